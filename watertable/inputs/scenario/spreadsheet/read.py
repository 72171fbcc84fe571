"""A spreadsheet with one scenario a row, as settings."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, refuse
from watertable.inputs.files.sheets import Row, Sheet, read_sheets
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.spreadsheet.cells import CellReader
from watertable.inputs.scenario.spreadsheet.rows import scenario_rows
from watertable.inputs.scenario.spreadsheet.titles import UNREAD, column_keys, find_header

_PREFERRED = (".csv", ".tsv", ".xlsx", ".xlsm")


def read_rows(path: Path) -> Iterator[tuple[Place, Settings]]:
    """Yield each row's place and settings. Worksheets with no header are passed over."""
    found = False
    for sheet in read_sheets(path, fill_merged=True):
        if (header := find_header(sheet)) is None:
            continue
        keys = column_keys(sheet, header)
        rows = scenario_rows(sheet, keys, header)
        reader = CellReader(sheet, keys, rows)
        for row in rows:
            found = True
            yield sheet.place(row.number), _settings(sheet, keys, row, reader)
    if not found:
        raise refuse(
            Place(str(path), 1, column=""),
            "No row of keys with scenarios under it was found.",
            "Head the columns of a visible sheet with keys such as name, extends and tank.litres.",
        )


def is_unrelated_workbook(path: Path) -> bool:
    """Tell whether an .ods, .xls or .xlsb has a copy beside it, or holds no scenarios."""
    if path.suffix.lower() not in (".ods", ".xls", ".xlsb"):
        return False
    if any(path.with_suffix(suffix).is_file() for suffix in _PREFERRED):
        return True
    try:
        return not any(map(find_header, read_sheets(path)))
    except InputError:
        return False


def _settings(sheet: Sheet, keys: list[str], row: Row, reader: CellReader) -> Settings:
    settings = Settings()
    for column, cell in enumerate(row.cells):
        key, place = keys[column] if column < len(keys) else "", sheet.place(row.number, column)
        if not cell or key == UNREAD:
            continue
        try:
            settings.put_typed(key, place, reader.text(key, cell))
        except BadValueError as error:
            settings.problems.append(error.at(place, key))
            settings.incomplete = True
    if not settings.problems and _has_split_number(sheet, keys, row):
        cause = "This row has more cells than there are titles, as if a comma had split a number."
        mend = "Put a value that holds a comma in quotation marks, or delete the spare comma."
        settings.problems.append(Problem(sheet.place(row.number), None, cause, mend))
    return settings


def _has_split_number(sheet: Sheet, keys: list[str], row: Row) -> bool:
    """The rest of an unquoted 0,25 would vanish in a column that is not read."""
    if sheet.delimiter != "," or len(row.cells) <= len(keys):
        return False
    return any(
        key == UNREAD and before.isdecimal() and after.isdecimal()
        for key, (before, after) in zip(keys[1:], pairwise(row.cells), strict=False)
    )
