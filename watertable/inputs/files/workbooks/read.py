"""Open a workbook by what it is, whatever its name says, and keep it within the limits."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, WatertableError, refuse
from watertable.inputs.files.libraries import require
from watertable.inputs.files.sheets import SHEET_LIMIT, XLS_MARK, Row, Sheet
from watertable.inputs.files.text import first_bytes
from watertable.inputs.files.workbooks.archive import open_archive
from watertable.inputs.files.workbooks.book import Merge, Rows, SizeBudget, Worksheet
from watertable.inputs.files.workbooks.ods import ods_sheets


def read_workbook(path: Path, *, fill_merged: bool) -> Iterator[Sheet]:
    """Yield each visible worksheet, with its rows that have something in them."""
    budget = SizeBudget()
    with _readable(path):
        for sheet in _worksheets(path):
            rows = _filled_down(sheet.rows, sheet.merges) if fill_merged else sheet.rows
            count = sheet.quick_count and _readable(path)(sheet.quick_count)
            yield Sheet(str(path), sheet.name, None, _within(budget, path, rows), count)


def _worksheets(path: Path) -> Iterator[Worksheet]:
    if first_bytes(path, SHEET_LIMIT).startswith(XLS_MARK):
        require("xlrd", "openpyxl")
        from watertable.inputs.files.workbooks.xls import xls_sheets

        yield from xls_sheets(path)
        return
    with open_archive(path) as archive:
        if "content.xml" in archive.namelist():
            yield from ods_sheets(archive)
        elif "xl/workbook.bin" in archive.namelist():
            require("openpyxl", "xlrd")
            from watertable.inputs.files.workbooks.xlsb import xlsb_sheets

            yield from xlsb_sheets(archive)
        else:
            require("openpyxl")
            from watertable.inputs.files.workbooks.xlsx import XlsxBook

            yield from XlsxBook(archive).sheets()


def _within(budget: SizeBudget, path: Path, rows: Rows) -> Iterator[Row]:
    with _readable(path):
        for number, cells in rows:
            budget.spend(len("".join(cells)), len(cells))
            if any(cells):
                yield Row(number, cells)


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
    except WatertableError:
        raise
    except BadValueError as error:
        raise InputError(error.at(Place(str(path)))) from None
    except Exception as error:
        kind = path.suffix.lower().removeprefix(".") or "xlsx"
        raise refuse(
            Place(str(path)),
            f"This is not a readable {kind} workbook ({str(error) or type(error).__name__}).",
            "Open it in a spreadsheet and save it as .xlsx, with no password.",
        ) from None
