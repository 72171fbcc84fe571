"""Excel's .xlsx, through openpyxl, which streams its rows."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import openpyxl

from watertable.errors import BadValueError
from watertable.inputs.files.cells import ErrorCell, UnsavedFormula, cell_text
from watertable.inputs.files.libraries import require
from watertable.inputs.files.workbooks.archive import XlsxParts
from watertable.inputs.files.workbooks.types import Rows, Worksheet, too_large

_LAST_ROW = 1_048_576
_OBJECTIONS = (TypeError, ValueError, LookupError, AttributeError, OSError, SyntaxError)
"""What openpyxl raises for a style, filter or other part that it is fussier about than Excel."""


def xlsx_sheets(path: Path, archive: ZipFile, limit: int) -> Iterator[Worksheet]:
    """Yield the visible sheets. Wherever openpyxl gives up, calamine takes over."""
    parts, given = XlsxParts(archive), set[str]()
    fallback = partial(_fallback, parts, limit)
    # openpyxl passes in silence over a sheet whose member is spelt differently.
    if not parts.is_strict and {s.member for s in parts.sheets.values()} <= {*archive.namelist()}:
        try:
            for sheet in _streamed(path, parts):
                given.add(sheet.name)
                yield sheet._replace(rows=_resumed(sheet, fallback))
            return
        except _OBJECTIONS:
            pass
    yield from (sheet for sheet in fallback() if sheet.name not in given)


def _fallback(parts: XlsxParts, limit: int) -> Iterator[Worksheet]:
    require("python_calamine", "xlrd")
    from watertable.inputs.files.workbooks.odd_xlsx import odd_xlsx_sheets

    return odd_xlsx_sheets(parts, limit)


def _resumed(sheet: Worksheet, fallback: Callable[[], Iterator[Worksheet]]) -> Rows:
    """Yield a sheet's rows. If they fail part of the way, take the rest from the fallback."""
    last = 0
    try:
        for last, cells in sheet.rows:
            yield last, cells
    except BadValueError:
        raise
    except _OBJECTIONS:
        for again in fallback():
            if again.name == sheet.name:
                yield from (row for row in again.rows if row[0] > last)


def _streamed(path: Path, parts: XlsxParts) -> Iterator[Worksheet]:
    # Its warnings are about styles and extensions, which hold no values.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    with ExitStack() as stack:
        file = stack.enter_context(path.open("rb"))
        load = partial(openpyxl.load_workbook, file, read_only=True, keep_links=False)
        book = stack.enter_context(closing(load(data_only=True)))
        formulas = None  # openpyxl gives a formula or its result, never both
        for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
            name = sheet.title
            if formulas is None and parts.has_formulas(name):
                formulas = stack.enter_context(closing(load()))
            typed = formulas and formulas[name]
            rows = _rows(sheet, typed, uncalculated=parts.is_uncalculated(name))
            yield Worksheet(name, rows, partial(parts.merges, name))


def _rows(sheet: Any, formulas: Any, *, uncalculated: bool) -> Rows:
    sheet.reset_dimensions()  # some programs record too small a size
    if formulas is not None:
        formulas.reset_dimensions()
    written = formulas.iter_rows() if formulas is not None else None
    for number, row in enumerate(sheet.iter_rows(), 1):
        pairs = zip(row, next(written) if written else row, strict=True)
        if row:
            yield number, [_text(cell, typed, uncalculated) for cell, typed in pairs]
        elif number > _LAST_ROW:
            raise too_large(f"A sheet has a cell past Excel's limit of {_LAST_ROW:,} rows")


def _text(cell: Any, typed: Any, uncalculated: bool) -> str:
    value = cell.value
    if typed.data_type == "f":
        # A formula whose result is empty text has the type "str".
        unsaved = cell.data_type != "str" if value is None else uncalculated and value == 0
        if unsaved:
            return UnsavedFormula(getattr(typed.value, "text", typed.value))
    if value is None:
        return ""
    return ErrorCell(value) if cell.data_type == "e" else cell_text(value, cell.number_format or "")
