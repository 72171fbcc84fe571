"""Excel's .xls, through xlrd."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from watertable.inputs.files.cells import ErrorCell, UnsavedFormula
from watertable.inputs.files.workbooks.book import Merge, Rows, Worksheet
from watertable.inputs.files.workbooks.xlsx import value_text

_BLANK = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def error_text(code: int) -> ErrorCell:
    """Return the error that a binary workbook stores as this code."""
    return ErrorCell(xlrd.error_text_from_code.get(code, "#VALUE!"))


def xls_sheets(path: Path) -> Iterator[Worksheet]:
    """Yield the visible sheets, loading one at a time."""
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "use_mmap": False}
    with xlrd.open_workbook(path, logfile=io.StringIO(), **options) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            if not sheet.visibility:
                merges = (Merge(left, top + 1, end) for top, end, left, _ in sheet.merged_cells)
                yield Worksheet(sheet.name, _rows(sheet), merges)
            book.unload_sheet(index)


def _rows(sheet: Any) -> Rows:
    for row in range(sheet.nrows):
        kinds = enumerate(sheet.row_types(row))
        cells = ["" if k in _BLANK else _text(sheet.book, sheet.cell(row, n)) for n, k in kinds]
        yield row + 1, cells


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_text(cell.value)
    # A program that cannot calculate saves empty text for each result, and names no user.
    if cell.value == "" and book.user_name.strip() in ("", "None"):
        return UnsavedFormula("=…")
    value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    code = style and style.format_str
    if not code:  # some built-in dates have a code only in their own locale
        code = "yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "General"
    return value_text(value, code, from_1904=bool(book.datemode))
