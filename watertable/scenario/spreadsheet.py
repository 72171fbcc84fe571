"""A spreadsheet with one scenario a row, as settings."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, quote, refuse
from watertable.files.cells import StoredNumber, UnsavedFormula
from watertable.files.numbers import ambiguous, could_be_thousands
from watertable.files.sheets import Row, Sheet, read_sheets
from watertable.scenario.keys import FOR_EACH, TEXT_KEYS, find_key, unknown_key
from watertable.scenario.settings import Settings

_HEADER_WITHIN = 30
_NUMBER = re.compile(r"\d[\d.,]*")


def read_rows(path: Path) -> Iterator[tuple[Place, Settings]]:
    """Each row's place and settings. Worksheets with no header, such as notes, are passed over."""
    found = False
    for sheet in read_sheets(path, fill_merged=True):
        header = next(filter(_is_header, islice(sheet.rows, _HEADER_WITHIN)), None)
        if header is None:
            continue
        keys = _keys(sheet, header)
        rows = [row for row in sheet.rows if row.cells != header.cells]
        doubt = _points_may_group(sheet, keys, rows)
        for row in rows:
            if not next(filter(None, row.cells)).startswith("# "):
                found = True
                yield sheet.place(row.number), _settings(sheet, keys, row, doubt)
    if not found:
        raise refuse(
            Place(str(path), 1, column=""),
            "No row of keys with scenarios under it was found.",
            "Head the columns with keys such as name, extends and tank.litres.",
        )


def _known(title: str) -> str | None:
    head, _, rest = title.partition(".")
    if rest and find_key(head) == FOR_EACH and find_key(rest):
        return f"{FOR_EACH}.{find_key(rest)}"
    return find_key(title)


def _is_header(row: Row) -> bool:
    titles = [cell for cell in row.cells if cell]
    known = {_known(title) for title in titles} - {None}
    if len(known) == 1:  # a title line such as "Notes" or "Name, Ward survey" is not one
        return len(titles) == 1 and known == {"extends"}
    return len(known) > 1


def _keys(sheet: Sheet, header: Row) -> list[str]:
    """Each column's key; "" for a column with no title, "notes" for one titled "#..."."""
    keys, problems = list[str](), []
    for column, title in enumerate(header.cells):
        key = "notes" if title.startswith("#") else _known(title) if title else ""
        place = sheet.place(header.number, column)
        if key is None:
            error = unknown_key(title)
            mend = f"{error.mend} To keep a column for yourself, start its title with #."
            problems.append(Problem(place, title[:60], error.cause, mend))
        elif key not in ("", "notes") and key in keys:
            first = sheet.place(header.number, keys.index(key)).column
            cause = f"This key is given twice: here and in column {first}."
            problems.append(Problem(place, key, cause, "Keep one of the columns."))
        keys.append(key or "")
    if problems:
        raise InputError(*problems)
    return keys


def _points_may_group(sheet: Sheet, keys: list[str], rows: list[Row]) -> bool:
    """Whether the file comes from where 1.000 is a thousand."""
    point = False
    for row in rows:
        for key, cell in zip(keys, row.cells, strict=False):
            if key not in TEXT_KEYS and not cell.startswith("["):
                for number in _NUMBER.findall(cell):
                    if re.fullmatch(r"\d+,\d+", number) and not could_be_thousands(number, ","):
                        return True
                    point |= "." in number and not could_be_thousands(number, ".")
    return sheet.delimiter == ";" and not point


def _settings(sheet: Sheet, keys: list[str], row: Row, doubt: bool) -> Settings:
    settings = Settings()
    for column, cell in enumerate(row.cells):
        key, place = keys[column] if column < len(keys) else "", sheet.place(row.number, column)
        if not cell or key == "notes":
            continue
        try:
            _check_cell(key, cell, doubt)
        except BadValueError as error:
            settings.problems.append(error.at(place, key))
            settings.incomplete = True
        else:
            settings.put_typed(key, place, str(cell))
    return settings


def _check_cell(key: str, cell: str, doubt: bool) -> None:
    if not key:
        raise BadValueError(
            f"{quote(cell)} stands under no key.",
            "Give the column a title. In a CSV, put a value that holds a comma in quotation marks.",
        )
    if isinstance(cell, UnsavedFormula) and key not in ("name", "contact"):
        raise cell.error()
    if doubt and key not in TEXT_KEYS and not isinstance(cell, StoredNumber):
        for number in _NUMBER.findall(cell):
            if could_be_thousands(number, "."):
                raise ambiguous(number)
