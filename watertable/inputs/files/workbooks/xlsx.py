"""Excel's .xlsx, through openpyxl, which streams its rows."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import IO, Any
from zipfile import ZipFile

import openpyxl
from openpyxl.utils import column_index_from_string

from watertable.inputs.files.cells import ErrorCell, UnsavedFormula, cell_text
from watertable.inputs.files.workbooks.archive import chunks, links, xml_of
from watertable.inputs.files.workbooks.plain_xlsx import is_strict, plain_copy
from watertable.inputs.files.workbooks.types import Merge, Rows, Worksheet, too_large

_LAST_ROW = 1_048_576
_MERGED = re.compile(rb"""mergeCell\s+ref=["']\$?([A-Z]{1,3})\$?(\d{1,7}):[$A-Z]+(\d{1,7})["']""")
_FORMULA = re.compile(rb"</(\w+:)?f>")
_RESULT = re.compile(rb"f>\s*<(\w+:)?v>(?!0?<)")


def xlsx_sheets(path: Path, archive: ZipFile) -> Iterator[Worksheet]:
    # Its warnings are about styles and extensions, which hold no values.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    main = next(name for name in links(archive, "").values() if re.search(r"book\d*\.xml$", name))
    outline, members = xml_of(archive, main), links(archive, main)
    parts = {
        sheet.get("name"): members.get(link, "")
        for sheet in outline.iterfind("{*}sheets/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }
    # A program that cannot calculate may save 0 for every result, and ask for a calculation.
    asks = any(e.get("fullCalcOnLoad") in ("1", "true") for e in outline.iterfind("{*}calcPr"))
    with ExitStack() as stack:
        file, book = _load(stack, path, archive, strict=is_strict(outline))
        formulas = None  # openpyxl gives a formula or its result, never both
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            part = parts[sheet.title]
            if formulas is None and any(map(_FORMULA.search, chunks(archive, part))):
                formulas = stack.enter_context(closing(openpyxl.load_workbook(file, True)))
            uncalculated = asks and not any(map(_RESULT.search, chunks(archive, part)))
            rows = _rows(sheet, formulas and formulas[sheet.title], uncalculated=uncalculated)
            yield Worksheet(sheet.title, rows, partial(_merges, archive, part))


def _load(stack: ExitStack, path: Path, archive: ZipFile, *, strict: bool) -> tuple[IO[bytes], Any]:
    def load(file: IO[bytes]) -> tuple[IO[bytes], Any]:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        return file, stack.enter_context(closing(book))

    if not strict:
        try:
            return load(stack.enter_context(path.open("rb")))
        except (TypeError, ValueError, LookupError):  # it is fussier about styles than Excel is
            pass
    return load(stack.enter_context(plain_copy(archive)))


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


def _merges(archive: ZipFile, part: str) -> list[Merge]:
    """openpyxl tells these only if it loads a whole workbook into memory."""
    ranges, tail = set(), b""
    for chunk in chunks(archive, part):
        ranges.update(_MERGED.findall(tail + chunk))
        tail = chunk[-100:]
    return [
        Merge(column_index_from_string(letters.decode()) - 1, int(first), int(last))
        for letters, first, last in ranges
    ]
