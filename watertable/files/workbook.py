"""The cells of an xlsx workbook, as the text that they stand for."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from watertable.errors import InputError, Place, refuse
from watertable.files.cells import StoredNumber, UnsavedFormula
from watertable.files.text import MEGABYTE, check_size, plain_spaces

Rows = Iterator[tuple[int, list[str]]]

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]+(\d{1,7})"')


def read_workbook(path: Path, limit: int, *, fill_merged: bool) -> Iterator[tuple[str, Rows]]:
    """Each visible worksheet's name and rows."""
    import openpyxl

    with _readable(path), _archive(path, limit) as archive:
        formulas = any(b"</f>" in part or b":f>" in part for part in _sheet_xml(archive))
        book = openpyxl.load_workbook(path, read_only=True, data_only=True)
        # openpyxl gives a formula or its result, never both.
        source = openpyxl.load_workbook(path, read_only=True) if formulas else None
    with closing(book), closing(source or book):
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                rows = _rows(path, sheet, source[sheet.title] if source else None)
                yield sheet.title, _filled_down(rows, _merged(path, sheet)) if fill_merged else rows


def count_workbook_rows(path: Path, limit: int, stop: int) -> int:
    """Count rows that hold a value, without the cost of parsing them."""
    count, open_row = 0, False
    with _readable(path), _archive(path, limit) as archive:
        for part in _sheet_xml(archive):
            *rows, rest = [b"</v>" in row or b"</is>" in row for row in part.split(b"</row>")]
            if rows:
                count += (rows[0] or open_row) + sum(rows[1:])
            open_row = rest or (open_row and not rows)
            if count > stop:
                break
    return count


def _rows(path: Path, sheet: Any, source: Any) -> Rows:
    sheet.reset_dimensions()  # some programs record too small a size
    if source is not None:
        source.reset_dimensions()
    written = source.iter_rows() if source is not None else None
    with _readable(path):
        for number, row in enumerate(sheet.iter_rows(), 1):
            pairs = zip(row, next(written) if written else row, strict=True)
            cells = [_text(cell, typed) for cell, typed in pairs]
            if any(cells):
                yield number, cells


def _merged(path: Path, sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """By its first row, the first column and last row of each merged range.

    openpyxl tells these only if it loads a whole workbook into memory.
    """
    from openpyxl.utils import column_index_from_string

    ranges, tail = set(), b""
    with _readable(path), sheet._get_source() as xml:
        while part := xml.read(1 << 22):
            ranges.update(_MERGED.findall(tail + part))
            tail = part[-100:]
    found: dict[int, list[tuple[int, int]]] = {}
    for letters, first, last in ranges:
        found.setdefault(int(first), []).append(
            (column_index_from_string(letters.decode()) - 1, int(last))
        )
    return found


def _filled_down(rows: Rows, merged: dict[int, list[tuple[int, int]]]) -> Rows:
    """A cell merged over several rows shows its value in each, but stores it only in the first."""
    shown: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        for column, (last, text) in shown.items():
            if number <= last:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
        for column, last in merged.get(number, ()):
            shown[column] = last, cells[column] if column < len(cells) else ""
        yield number, cells


def _text(cell: Any, typed: Any) -> str:
    value = cell.value
    if value is None:
        # A formula whose result is empty text has the type "str".
        if typed.data_type == "f" and cell.data_type != "str":
            return UnsavedFormula(getattr(typed.value, "text", typed.value))
        return ""
    if isinstance(value, datetime.datetime):
        shows_time = "h" in cell.number_format.lower()
        midnight = value.time() == datetime.time()
        return str(value.date() if midnight and not shows_time else value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        if cell.number_format.endswith("%"):
            return StoredNumber(f"{value * 100:.13g}%")
        return StoredNumber(f"{value:.15g}")
    return plain_spaces(str(value)).strip()


def _archive(path: Path, limit: int) -> zipfile.ZipFile:
    check_size(path, limit)
    archive = zipfile.ZipFile(path)
    if sum(member.file_size for member in archive.infolist()) > limit:
        archive.close()
        raise refuse(
            Place(str(path)),
            f"Unpacked, the workbook is over the limit of {limit // MEGABYTE} MB.",
            "Split it, or save the sheet that you need as CSV.",
        )
    return archive


def _sheet_xml(archive: zipfile.ZipFile) -> Iterator[bytes]:
    for name in archive.namelist():
        if "worksheets/" in name and name.endswith(".xml"):
            with archive.open(name) as member:
                while part := member.read(1 << 22):
                    yield part


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    """openpyxl reports a damaged workbook with whatever its parsers raise."""
    # Its warnings are about styles and extensions, which hold no values.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise refuse(
            Place(str(path)),
            f"This is not a readable xlsx workbook ({error}).",
            "Open it in a spreadsheet and save it as .xlsx, with no password.",
        ) from None
