"""OpenDocument's .ods, which stores beside each value the text that it is shown as."""

import datetime
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from watertable.inputs.files.cells import (
    ErrorCell,
    UnsavedFormula,
    date_text,
    is_error,
    number_text,
)
from watertable.inputs.files.text import plain_spaces
from watertable.inputs.files.workbooks.calamine import BookLayout, Cells, calamine_sheets, present
from watertable.inputs.files.workbooks.types import Merge, Worksheet

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_PERCENT = re.compile(r"(-?\d+(?:[.,]\d+)?) ?%")
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")


def ods_sheets(archive: ZipFile, limit: int) -> Iterator[Worksheet]:
    layout, row = BookLayout(limit), 0
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                layout.start(element.get(f"{_TABLE}name", ""))
                row = 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows = range(row, row + _count(element, f"{_TABLE}number-rows-repeated"))
                _scan_row(layout, rows, element)
                row = rows.stop
                element.clear()
    if not layout.sheets:
        raise ValueError("it has no sheet")
    return calamine_sheets(archive, layout)


def _scan_row(layout: BookLayout, rows: range, row: Element) -> None:
    cells, column, letters = [], 0, 0
    for cell in (child for child in row if child.tag in _CELLS):
        columns = range(column, column + _count(cell, f"{_TABLE}number-columns-repeated"))
        column = columns.stop
        if (span := _count(cell, f"{_TABLE}number-rows-spanned")) > 1:
            layout.sheets[-1].merges.append(Merge(columns.start, rows.start + 1, rows.start + span))
        if text := _reader(cell):
            cells.append(Cells(columns, text))
            letters += _size(cell) * len(columns)
    if cells:
        layout.add(rows, cells, letters)


def _reader(cell: Element) -> Callable[[Any], str] | None:
    """How to make the cell's text from calamine's value. None for an empty cell."""
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = plain_spaces("\n".join(map(_words, paragraphs))).strip()
    failed = any(name.endswith("}value-type") and said == "error" for name, said in cell.items())
    if failed or (formula and is_error(shown)):
        return lambda _: ErrorCell(shown or "#VALUE!")
    if formula and not paragraphs and not any(name.endswith("value") for name in cell.attrib):
        return lambda _: UnsavedFormula("=" + formula.partition("=")[2])
    if kind in (None, "string", "void"):
        stored = plain_spaces(cell.get(f"{_OFFICE}string-value", "")).strip()
        return (lambda _: stored or shown) if kind or formula or shown else None
    return partial(_value_text, shown, kind=kind)


def _value_text(shown: str, value: Any, *, kind: str) -> str:
    if isinstance(value, datetime.date):
        return date_text(value, shows_time=":" in shown)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value, shown, percentage=_is_percentage(value, shown, kind))
    return str(present(value))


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


def _size(cell: Element) -> int:
    spaces = sum(_count(run, f"{_TEXT}c") for run in cell.iter(f"{_TEXT}s"))
    return spaces + sum(map(len, (*cell.itertext(), *cell.attrib.values())))


def _count(element: Element, attribute: str) -> int:
    if (count := int(element.get(attribute, 1))) < 0:
        raise ValueError("a count is negative")
    return count
