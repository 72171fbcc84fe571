"""A spreadsheet with one scenario a row, as settings. Its titles are keys."""

import difflib
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, quote, refuse, warn_of
from watertable.inputs.files.sheets import Row, Sheet, column_letters, read_sheets
from watertable.inputs.files.tables import Table, find_titles, read_table
from watertable.inputs.scenario.keys import (
    FOR_EACH,
    KEYS,
    SEASONS,
    SECTIONS,
    find_key,
    find_season_key,
    unknown_key,
)
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.spreadsheet.cells import CellReader
from watertable.inputs.scenario.spreadsheet.rows import scenario_rows
from watertable.inputs.scenario.suggest import letters_of

_PREFERRED = (".csv", ".tsv", ".xlsx", ".xlsm")
UNREAD = "notes"
"""The key of every column that is its owner's alone."""

_EVERYDAY_NAMES = (
    *("saving", "backup", "prices.saving", "scrub_months"),
    *("tank.kind", "tank.filled_by", "pamphlet.disinfection"),
)
"""Columns like "Kind", "Use" or "Price" are often the owner's, so they only draw a warning."""
_KEEP = "To keep a column for yourself, start its title with #."


def read_rows(path: Path) -> Iterator[tuple[Place, Settings]]:
    """Yield each row's place and settings. Worksheets with no header are passed over."""
    found = False
    for sheet in read_sheets(path, fill_merged=True):
        table = read_table(sheet, _is_header)
        if not (table and _is_header(table.header)):
            continue
        keys = _column_keys(table)
        rows = scenario_rows(table, keys)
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
        return not any(_is_header(find_titles(one.rows, _is_header)) for one in read_sheets(path))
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


def _column_keys(table: Table) -> list[str]:
    """Return each column's key, or "" for a column with no title."""
    keys, problems, strangers = list[str](), [], []
    for column, title in enumerate(table.titles):
        key = UNREAD if title.startswith("#") else _known(title) if title else ""
        place = table.sheet.place(table.place.line, column)
        meant = _nearly(title) if key is None else None
        if meant and ("." in title or not meant.startswith(_EVERYDAY_NAMES)):
            mend = f"Did you mean {meant}?" if meant in KEYS else unknown_key(title).mend
            problems.append(Problem(place, title[:60], "There is no such key.", f"{mend} {_KEEP}"))
        elif key is None:
            cause = f"{quote(title)} is no key, so its column is not read."
            hint = (
                f"did you mean {meant}?" if meant in KEYS else "`watertable schema` lists the keys."
            )
            mend = f"If it should count, {hint} {_KEEP}"
            strangers.append(Problem(place, None, cause, mend))
        elif key not in ("", UNREAD) and key in keys:
            first = column_letters(keys.index(key))
            cause = f"This key is given twice: here and in column {first}."
            problems.append(Problem(place, key, cause, "Keep one of the columns."))
        keys.append(UNREAD if key is None else key)
    if problems:
        raise InputError(*problems)
    warn_of(*strangers)
    return keys


def _known(title: str) -> str | None:
    head, _, rest = title.partition(".")
    if rest and find_key(head) == FOR_EACH and find_key(rest):
        return f"{FOR_EACH}.{find_key(rest)}"
    if rest and find_key(head) == SEASONS:
        season, _, key = rest.partition(".")
        name = find_season_key(key)
        return name and f"{SEASONS}.{season}.{name}"
    return None if find_key(title) in ("saving", "backup") else find_key(title)


def _is_header(row: Row | None) -> bool:
    known = {_known(title) for title in (row.cells if row else ()) if title} - {None}
    # A title line such as "Notes" or "Name, Ward survey" is not one.
    return len(known) > 1 or known == {"extends"}


def _nearly(title: str) -> str | None:
    """Return the key or section that a title misspells, shortens or adds a unit to."""
    bare = re.sub(r"\s*[(\[].*|[\s:*?]+$", "", title[:80])
    exact = (find_key(f"{section}.{bare}") for section in ("", *SECTIONS))
    if found := next((key for key in exact if key and key != UNREAD), None):
        return found
    names = {letters_of(key): key for key in KEYS if key != UNREAD}
    if close := difflib.get_close_matches(letters_of(bare), names, 1, 0.85):
        return names[close[0]]
    head, _, rest = bare.partition(".")
    sections = {letters_of(name): name for name in (*SECTIONS, FOR_EACH, SEASONS)}
    close = difflib.get_close_matches(letters_of(head), sections, 1, 0.75) if rest else []
    return sections[close[0]] if close else None
