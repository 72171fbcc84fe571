"""Excel 97's .xls, through xlrd, which keeps the errors and the formats that calamine drops."""

import io
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import xlrd

from watertable.inputs.files.cells import UnsavedFormula
from watertable.inputs.files.workbooks.binary import error_text, value_text
from watertable.inputs.files.workbooks.types import Merge, Rows, Worksheet

_BLANK = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def xls_sheets(path: Path) -> Iterator[Worksheet]:
    """Yield the visible sheets, loading one at a time."""
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "use_mmap": False}
    with xlrd.open_workbook(path, logfile=io.StringIO(), **options) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            if not sheet.visibility:
                yield Worksheet(sheet.name, _rows(sheet), partial(_merges, sheet))
            book.unload_sheet(index)


def _rows(sheet: Any) -> Rows:
    for row in range(sheet.nrows):
        kinds = enumerate(sheet.row_types(row))
        yield (
            row + 1,
            ["" if k in _BLANK else _text(sheet.book, sheet.cell(row, n)) for n, k in kinds],
        )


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


def _merges(sheet: Any) -> list[Merge]:
    return [Merge(column, top + 1, bottom) for top, bottom, column, _ in sheet.merged_cells]
