"""A spreadsheet's row of titles, as keys."""

import difflib
import re
from itertools import islice

from watertable.errors import InputError, Problem, quote, warn_of
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.scenario.keys import (
    FOR_EACH,
    KEYS,
    SEASONS,
    SECTIONS,
    find_key,
    find_season_key,
    unknown_key,
)
from watertable.inputs.scenario.suggest import letters_of

UNREAD = "notes"
"""The key of every column that is its owner's alone."""

_EVERYDAY_NAMES = (
    *("saving", "backup", "prices.saving", "scrub_months"),
    *("tank.kind", "tank.filled_by", "pamphlet.disinfection"),
)
"""Columns like "Kind", "Use" or "Price" are often the owner's, so they only draw a warning."""
_HEADER_WITHIN = 30
_KEEP = "To keep a column for yourself, start its title with #."


def find_header(sheet: Sheet) -> Row | None:
    """Return the first row whose titles are keys, or None."""
    return next(filter(_is_header, islice(sheet.rows, _HEADER_WITHIN)), None)


def column_keys(sheet: Sheet, header: Row) -> list[str]:
    """Return each column's key, or "" for a column with no title."""
    keys, problems, strangers = list[str](), [], []
    for column, title in enumerate(header.cells):
        key = UNREAD if title.startswith("#") else _known(title) if title else ""
        place = sheet.place(header.number, column)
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
            first = sheet.place(header.number, keys.index(key)).column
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


def _is_header(row: Row) -> bool:
    known = {_known(title) for title in row.cells if title} - {None}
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
