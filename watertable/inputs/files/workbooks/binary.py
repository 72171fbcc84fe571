"""Excel's binary values, whose errors are codes and whose dates count days, and its .xls files.

Those are read through xlrd, which keeps the errors and the formats that calamine drops.
"""

import io
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import xlrd
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from watertable.inputs.files.cells import ErrorCell, UnsavedFormula, cell_text
from watertable.inputs.files.workbooks.types import Merge, Rows, Worksheet

_LAST_DAY = 2_957_000
"""Near the end of the year 9999."""
_is_date = lru_cache(maxsize=256)(is_date_format)
_BLANK = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def error_text(code: int) -> ErrorCell:
    """Return the error that Excel stores as this code."""
    return ErrorCell(xlrd.error_text_from_code.get(code, "#VALUE!"))


def value_text(value: object, code: str, *, from_1904: bool) -> str:
    """Write a value as text. A number whose format is that of a date counts days."""
    if isinstance(value, int | float) and not isinstance(value, bool) and _is_date(code):
        if not 0 <= value < _LAST_DAY:
            return ErrorCell("#VALUE!")
        epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        value = from_excel(value, epoch, timedelta=is_timedelta_format(code))
    return cell_text(value, code)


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
