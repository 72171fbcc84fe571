"""Open a workbook by what it is, whatever its name says, and keep it within the limits."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

from watertable.errors import BadValueError, InputError, Place, WatertableError, refuse
from watertable.inputs.files.libraries import require
from watertable.inputs.files.text import MEGABYTE
from watertable.inputs.files.workbooks.archive import XlsxParts, open_archive
from watertable.inputs.files.workbooks.types import Merge, Rows, Worksheet, too_large

_XLS_MARK = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 20_000_000
_LEAST_WIDTH = 8
"""What a row counts for, in cells, however empty it is."""


def read_workbook(path: Path, limit: int, *, fill_merged: bool) -> Iterator[tuple[str, Rows]]:
    """Yield each visible worksheet's name, and its rows that have something in them."""
    budget = _SizeBudget(limit)
    with _readable(path):
        for sheet in _worksheets(path, limit):
            rows = _filled_down(sheet.rows, sheet.merges()) if fill_merged else sheet.rows
            yield sheet.name, _within(budget, path, rows)


def count_xlsx_rows(path: Path, limit: int, stop: int, only: str | None) -> int | None:
    """Count the visible sheets' rows without parsing them. Return None for another kind of book.

    With `only`, count just the sheet of that name.
    """
    with _readable(path):
        if _is_xls(path):
            return None
        with open_archive(path, limit) as archive:
            if {"content.xml", "xl/workbook.bin"} & set(archive.namelist()):
                return None
            parts = XlsxParts(archive)
            return sum(
                parts.count_rows(name, stop)
                for name, sheet in parts.sheets.items()
                if sheet.member
                and not sheet.is_hidden
                and (only or name).casefold() == name.casefold()
            )


def _is_xls(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == _XLS_MARK


def _worksheets(path: Path, limit: int) -> Iterator[Worksheet]:
    if _is_xls(path):
        require("xlrd", "openpyxl")
        from watertable.inputs.files.workbooks.binary import xls_sheets

        yield from xls_sheets(path)
        return
    with open_archive(path, limit) as archive:
        yield from _archived_sheets(path, archive, limit)


def _archived_sheets(path: Path, archive: ZipFile, limit: int) -> Iterator[Worksheet]:
    if "content.xml" in archive.namelist():
        require("python_calamine")
        from watertable.inputs.files.workbooks.ods import ods_sheets

        return ods_sheets(archive, limit)
    if "xl/workbook.bin" in archive.namelist():
        require("python_calamine", "openpyxl", "xlrd")
        from watertable.inputs.files.workbooks.xlsb import xlsb_sheets

        return xlsb_sheets(archive, limit)
    require("openpyxl")
    from watertable.inputs.files.workbooks.xlsx import xlsx_sheets

    return xlsx_sheets(path, archive, limit)


class _SizeBudget:
    """A small file can stand for a great many cells, or repeat one long text in them all."""

    def __init__(self, limit: int) -> None:
        self.limit, self.cells, self.letters = limit, 0, 0

    def spend(self, cells: list[str]) -> None:
        self.cells += max(len(cells), _LEAST_WIDTH)
        self.letters += len("".join(cells))
        if self.cells > _MOST_CELLS:
            raise too_large(f"The workbook spans more than the limit of {_MOST_CELLS:,} cells")
        if self.letters > self.limit:
            raise too_large(f"The workbook's text is over the limit of {self.limit // MEGABYTE} MB")


def _within(budget: _SizeBudget, path: Path, rows: Rows) -> Rows:
    with _readable(path):
        for number, cells in rows:
            budget.spend(cells)
            if any(cells):
                yield number, cells


def _filled_down(rows: Rows, merges: Iterable[Merge]) -> Rows:
    """A cell merged over several rows shows its value in each, but stores it only in the first."""
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.first, []).append(merge)
    shown: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        if any(cells):
            shown = {column: entry for column, entry in shown.items() if number <= entry[0]}
            for column, (_, text) in shown.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
            for column, _, last in starting.get(number, ()):
                shown[column] = last, cells[column] if column < len(cells) else ""
        yield number, cells


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    """The libraries report a damaged workbook with whatever their parsers raise."""
    try:
        yield
    except (WatertableError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BadValueError as error:
        raise InputError(error.at(Place(str(path)))) from None
    except BaseException as error:  # a panic in calamine is no Exception
        kind = path.suffix.lower().removeprefix(".") or "xlsx"
        raise refuse(
            Place(str(path)),
            f"This is not a readable {kind} workbook ({str(error) or type(error).__name__}).",
            "Open it in a spreadsheet and save it as .xlsx, with no password.",
        ) from None
