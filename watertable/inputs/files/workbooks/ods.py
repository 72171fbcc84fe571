"""OpenDocument's .ods, which stores beside each value the text that it is shown as."""

import datetime
import re
from contextlib import suppress
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from watertable.inputs.files.cells import (
    ErrorCell,
    UnsavedFormula,
    date_text,
    duration_text,
    is_error,
    number_text,
)
from watertable.inputs.files.text import plain_spaces
from watertable.inputs.files.workbooks.archive import chunks
from watertable.inputs.files.workbooks.book import HeldBook, Merge, Worksheet

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_PERCENT = re.compile(r"(-?\d+(?:[.,]\d+)?) ?%")
_NUMBER = re.compile(r"\d(?:[\d.,' ]*\d)?")
_DURATION = re.compile(r"P(?:(\d{1,6})D)?T(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d+)?)S)?")
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?")
_HIDING = f"*[@{_TABLE}display='false']"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")


def ods_sheets(archive: ZipFile) -> list[Worksheet]:
    """Return the visible sheets."""
    held, hiding_styles, row = HeldBook(), set[str](), None
    styled = {"content.xml", "styles.xml"} & set(archive.namelist())
    scales = any(b"display-factor" in chunk for name in styled for chunk in chunks(archive, name))
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                name, style = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name")
                held.start(name, is_hidden=not name or style in hiding_styles)
                row = 0
            elif event == "end" and element.tag == f"{_TABLE}table-row" and row is not None:
                rows = range(row, row + _count(element, f"{_TABLE}number-rows-repeated"))
                _add_row(held, rows, element, scales)
                row = rows.stop
                element.clear()
            elif event == "end" and element.tag == f"{_STYLE}style" and element.findall(_HIDING):
                hiding_styles.add(element.get(f"{_STYLE}name", ""))
    if row is None:
        raise ValueError("it has no sheet")
    return held.sheets


def _add_row(held: HeldBook, rows: range, row: Element, scales: bool) -> None:
    runs, column, spaces = [], 0, 0
    for cell in (child for child in row if child.tag in _CELLS):
        columns = range(column, column + _count(cell, f"{_TABLE}number-columns-repeated"))
        column = columns.stop
        if (span := _count(cell, f"{_TABLE}number-rows-spanned")) > 1:
            held.merges.append(Merge(columns.start, rows.start + 1, rows.start + span))
        if (text := _text(cell, scales)) is not None:
            runs.append((columns, text))
            spaces += sum(_count(run, f"{_TEXT}c") for run in cell.iter(f"{_TEXT}s")) * len(columns)
    held.add(rows, runs, spaces)


def _text(cell: Element, scales: bool) -> str | None:
    """Return the cell's text, or None for an empty cell."""
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = plain_spaces("\n".join(map(_words, paragraphs))).strip()
    failed = any(name.endswith("}value-type") and said == "error" for name, said in cell.items())
    if failed or (formula and is_error(shown)):
        return ErrorCell(shown or "#VALUE!")
    if formula and not paragraphs and not any(name.endswith("value") for name in cell.attrib):
        return UnsavedFormula("=" + formula.partition("=")[2])
    if kind in (None, "string", "void"):
        stored = plain_spaces(cell.get(f"{_OFFICE}string-value", "")).strip()
        return (stored or shown) if kind or formula or shown else None
    if (time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))) and kind == "time":
        parts = zip(time.groups("0"), (86400, 3600, 60, 1), strict=True)
        seconds = sum(float(count) * size for count, size in parts)
        return duration_text(seconds).zfill(8)
    if truth := cell.get(f"{_OFFICE}boolean-value"):
        return str(truth.lower() == "true")
    if number := cell.get(f"{_OFFICE}value"):
        value = float(number)
        percentage = _is_percentage(value, shown, kind)
        if not percentage and _is_in_thousands(value, shown, scales):
            shown = ""  # its unit is not the value's
        return number_text(value, shown, percentage=percentage)
    written = cell.get(f"{_OFFICE}date-value", "")
    if _MOMENT.fullmatch(written):
        with suppress(ValueError):
            return date_text(datetime.datetime.fromisoformat(written), shows_time=":" in shown)
    others = cell.get(f"{_OFFICE}time-value") or cell.get(f"{_OFFICE}string-value")
    return written or others or ErrorCell("#VALUE!")


def _is_in_thousands(value: float, shown: str, scales: bool) -> bool:
    """Tell whether the text shows the value in thousands or millions, as "0.1 kL" shows 100.

    "1.500" may show 1500 either way. `scales` says whether any style in the book divides.
    """
    # A fraction, an exponent or a telephone number has several runs of digits, and is not divided.
    numbers = _NUMBER.findall(re.sub(r"(?<=[mt])\^?3", "", shown))
    if len(numbers) != 1:
        return False
    digits, last_group = re.sub(r"\D", "", numbers[0]), re.split(r"\D", numbers[0])[-1]
    if len(digits) > 15 or not value:
        return False
    units = {1.0, 10.0 ** -len(last_group) if last_group != digits else 1.0}

    def shows(number: float) -> bool:
        return any(abs(int(digits) * unit - number) <= 0.501 * unit for unit in units)

    is_divided = any(shows(abs(value) / factor) for factor in (1e3, 1e6, 1e9))
    is_ambiguous = scales and len(last_group) == 3 < len(digits)
    return is_divided and (is_ambiguous or not shows(abs(value)))


def _is_percentage(value: float, shown: str, kind: str) -> bool:
    """Whether 0.95 is shown as 95%. A cell's kind and its style may disagree."""
    if not (match := _PERCENT.fullmatch(shown)):
        return kind == "percentage"
    seen = float(match[1].replace(",", "."))
    return seen == 0 or abs(seen - 100 * value) <= abs(seen - value)


def _words(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_words(child) + (child.tail or "") for child in element)


def _count(element: Element, attribute: str) -> int:
    if (count := int(element.get(attribute, 1))) < 0:
        raise ValueError("a count is negative")
    return count
