"""Read through calamine an .xlsx that Excel opens and openpyxl does not."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS

from watertable.inputs.files.cells import ErrorCell, UnsavedFormula
from watertable.inputs.files.workbooks.archive import XlsxParts, column_index, member_named, xml_of
from watertable.inputs.files.workbooks.binary import value_text
from watertable.inputs.files.workbooks.calamine import BookLayout, Cells, calamine_sheets, present
from watertable.inputs.files.workbooks.types import Worksheet


def odd_xlsx_sheets(parts: XlsxParts, limit: int) -> Iterator[Worksheet]:
    """Yield the visible sheets. A scan of their cells finds the formats, errors and formulas."""
    layout, codes = BookLayout(limit), _formats(parts)
    shared = [len("".join(item.itertext())) for item in _part(parts, "sharedstrings.xml")]
    for name, sheet in parts.sheets.items():
        if sheet.is_hidden or not sheet.member:
            continue
        layout.start(name)
        layout.sheets[-1].merges += parts.merges(name)
        reader = partial(_reader, codes, parts.from_1904, parts.is_uncalculated(name))
        for row, element in _rows(parts, sheet.member):
            cells, column, letters = [], -1, 0
            for cell in element.iterfind("{*}c"):
                address = re.match("[A-Z]{1,3}", cell.get("r", "").upper())
                column = column_index(address[0]) if address else column + 1
                if text := reader(cell):
                    cells.append(Cells(range(column, column + 1), text))
                    letters += shared[int(cell.findtext("{*}v", ""))] if cell.get("t") == "s" else 0
            if cells:
                layout.add(range(row, row + 1), cells, letters)
    return calamine_sheets(parts.archive, layout)


def _rows(parts: XlsxParts, member: str) -> Iterator[tuple[int, Element]]:
    """Yield each row's index, from 0, and its element."""
    row = -1
    with parts.archive.open(member_named(parts.archive, member)) as xml:
        for _, element in iterparse(xml):
            if element.tag.rpartition("}")[2] == "row":
                row = int(element.get("r") or row + 2) - 1
                yield row, element
                element.clear()


def _reader(
    codes: dict[str, str], from_1904: bool, uncalculated: bool, cell: Element
) -> Callable[[Any], str] | None:
    """Return how to make the cell's text from calamine's value, or None for an empty cell."""
    kind, stored, formula = cell.get("t"), cell.findtext("{*}v"), cell.findtext("{*}f")
    if formula is not None and ((uncalculated and stored == "0") if stored else kind != "str"):
        return lambda _: UnsavedFormula(f"={formula}")
    if kind == "e":
        return lambda _: ErrorCell(stored or "#VALUE!")
    if not stored and cell.find("{*}is") is None:
        return None
    code = codes.get(cell.get("s") or "0", "General")
    is_text = kind in ("s", "str", "inlineStr")
    return lambda value: value_text(value if is_text else present(value), code, from_1904=from_1904)


def _formats(parts: XlsxParts) -> dict[str, str]:
    """Return the number format of each cell style, by the style's index as it is written."""
    styles = _part(parts, "styles.xml")
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[own.get("numFmtId", "")] = own.get("formatCode") or "General"
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): codes.get(style.get("numFmtId", ""), "General") for index, style in used}


def _part(parts: XlsxParts, ending: str) -> Element:
    """Return the root of a part that a workbook may lack, or else an empty element."""
    names = [name for name in parts.archive.namelist() if name.lower().endswith(ending)]
    name = min(names, key=len, default=None)
    is_there = name and parts.archive.getinfo(name).file_size
    return xml_of(parts.archive, name) if name and is_there else Element("none")
