"""Read a spreadsheet with one scenario a row: its titles as keys, its rows, and their cells."""

import difflib
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from watertable.errors import BadValueError, InputError, Place, Problem, quote, refuse, warn_of
from watertable.inputs.files.cells import StoredNumber, require_value
from watertable.inputs.files.numbers import (
    DecimalMark,
    ambiguous,
    ascii_digits,
    could_be_thousands,
    parse_number,
)
from watertable.inputs.files.sheets import Row, Sheet, column_letters, read_sheets
from watertable.inputs.files.tables import Table, find_titles, read_table
from watertable.inputs.quantities.units import unit_in
from watertable.inputs.quantities.words import in_english
from watertable.inputs.scenario.keys import (
    FOR_EACH,
    KEYS,
    SEASONS,
    SECTIONS,
    TEXT_KEYS,
    find_key,
    find_season_key,
    unknown_key,
)
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.suggest import letters_of
from watertable.inputs.scenario.tree import Node

_PREFERRED = (".csv", ".tsv", ".xlsx", ".xlsm")
UNREAD = "notes"
"""The key of every column that is its owner's alone."""

_EVERYDAY_NAMES = (
    *("saving", "backup", "prices.saving", "scrub_months"),
    *("supply.hours", "demand.at_tap", "reported"),
    *("tank.kind", "tank.filled_by", "pamphlet.disinfection"),
)
"""Columns like "Kind", "Use" or "Price" are often the owner's, so they only draw a warning."""
_KEEP = "To keep a column for yourself, start its title with #."
# The units that a bare number has anyway, and words for what a column holds.
_USUAL_UNITS = re.compile(
    r"lpc?d|cm|d|days?|h|hrs?|hours?|mins?|minutes?|people|persons?|head|capita|each|per|a|in|of"
    r"|no|nos|number|count|text|code|file|share|fraction|units?|currency|rs|rupees?|ksh|inr|kes"
    r"|[$₹€£]"
)
_OTHER_UNITS = re.compile(r"%|percent|m|mm|ft|feet|inch\w*|weeks?|months?|1000l?")
_TOTAL = re.compile(r"(.+ )?(sub-?)?totals?( (\(|of |for |all\b).*)?|sum|कुल|योग|jumla", re.I)
_MEAN = re.compile(r"average|avg|mean|median", re.I)
_PASS_OVER = 'Delete the row, or start its first cell with "# ".'
_NUMBER = re.compile(r"\d(?:[\d.,]*\d)?")
_ROUNDED_OFF = re.compile(r"\d([.,]\d+)?E\+\d\d")
_LISTS = ("tank.containers", "supply.gaps", "scrub_months")
"""Keys in whose values a comma may part two numbers."""


class CellReader:
    """A reader of cells that settles decimal marks by the sheet's other numbers."""

    def __init__(self, sheet: Sheet, keys: list[str], rows: list[Row]) -> None:
        figures = [
            cell
            for row in rows
            for n, cell in _figures(keys, row).items()
            if not _is_list(keys[n], cell)
        ]
        typed = {_mark(cell) for cell in figures if not isinstance(cell, StoredNumber)}
        self._points_may_group = "," in typed or (sheet.delimiter == ";" and "." not in typed)
        self._commas_group = "." in typed and "," not in typed
        # A stored number hides how it was typed, so it speaks only for litres: 1.5 L is no tank.
        self._commas_group_litres = "," not in typed and "." in set(map(_mark, figures))

    def text(self, key: str, cell: str) -> str:
        """Return a cell as the text that would be typed for its key in a scenario file."""
        if not key:
            raise BadValueError(
                f"{quote(cell)} stands under no key.",
                "Give the column a title. In a CSV, put a value that holds a comma in quotation "
                "marks.",
            )
        require_value(cell)
        if isinstance(cell, StoredNumber):
            return cell.shown if key in TEXT_KEYS else _with_unit(key, cell)
        if key == "contact" and _ROUNDED_OFF.fullmatch(cell):
            raise BadValueError(
                f"{quote(cell)} is a number that a spreadsheet has rounded: digits are lost.",
                "Format the column as text, and type it again.",
            )
        return (
            cell if key in TEXT_KEYS else _NUMBER.sub(lambda m: self._plain(key, cell, m[0]), cell)
        )

    def _plain(self, key: str, cell: str, number: str) -> str:
        if self._points_may_group and could_be_thousands(number, "."):
            raise ambiguous(ascii_digits(number))
        groups = self._commas_group or (
            self._commas_group_litres and re.search("litres|under", key)
        )
        if groups and could_be_thousands(number, ",") and not _is_list(key, cell):
            return number.replace(",", "")
        return number


def read_rows(path: Path) -> Iterator[tuple[Place, Settings]]:
    """Yield each row's place and settings. Worksheets with no header are passed over."""
    found = False
    for sheet in read_sheets(path, fill_merged=True):
        table = read_table(sheet, _is_header)
        if not (table and _is_header(table.header)):
            continue
        keys = _column_keys(table)
        rows = _scenario_rows(table, keys)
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
    return None if find_key(title) in ("saving", "backup", "reported") else find_key(title)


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


def _scenario_rows(table: Table, keys: list[str]) -> list[Row]:
    """Return the rows that are scenarios, and warn of a row of units or totals."""
    sheet = table.sheet
    rows = [row for row in table.rows if not next(filter(None, row.cells)).startswith("# ")]
    kept, others = list[Row](), []
    for row in rows:
        kind = None
        if row is rows[0] and _is_units(keys, row):
            _require_usual_units(sheet, keys, row)
            kind = "units"
        elif _is_totals(keys, row, kept, is_last=row is rows[-1]):
            kind = "totals"
        if kind:
            cause = f"This is a row of {kind}, so it is not read as a scenario."
            others.append(Problem(sheet.place(row.number), None, cause, _PASS_OVER))
        else:
            kept.append(row)
    warn_of(*others)
    return kept


def is_labelled_total(row: Row) -> bool:
    """Tell whether a row starts with a word like "Total"."""
    return _TOTAL.fullmatch(next(filter(None, row.cells)).strip(" :.")) is not None


def _figures(keys: list[str], row: Row) -> dict[int, str]:
    pairs = enumerate(zip(keys, row.cells, strict=False))
    return {n: cell for n, (key, cell) in pairs if cell and key and key not in TEXT_KEYS}


def _cell(keys: list[str], row: Row, key: str) -> str:
    return dict(zip(keys, row.cells, strict=False)).get(key, "")


def _words(cell: str) -> list[str]:
    return re.findall(r"[%$₹€£]|\w+", cell.casefold())


def _is_units(keys: list[str], row: Row) -> bool:
    """Every figure is made of units alone, or of dashes, or of a currency's code."""
    cells = [_words(cell) for n, cell in _figures(keys, row).items() if keys[n] != "language"]
    words = [word for cell in cells for word in cell]
    units = [
        w for w in words if unit_in(w) or _USUAL_UNITS.fullmatch(w) or _OTHER_UNITS.fullmatch(w)
    ]
    return (
        bool(set(units) - {"no", "1000"})
        and all(word in units or (len(word) == 3 and word.isalpha()) for word in words)
        and not any(cell[0].startswith("1000") for cell in cells if cell)
        and not _cell(keys, row, "extends").lower().endswith((".yaml", ".yml"))
    )


def _require_usual_units(sheet: Sheet, keys: list[str], row: Row) -> None:
    for column, cell in _figures(keys, row).items():
        other_time = {"supply.hours": "minute", "backup.minutes": "hour"}.get(keys[column])
        is_other = other_time in in_english(cell).split() or unit_in(cell) not in (None, "L")
        if is_other or any(map(_OTHER_UNITS.fullmatch, _words(cell))):
            raise refuse(
                sheet.place(row.number, column),
                f"This is a row of units, and {quote(cell)} would not be applied to its column.",
                "Write the unit beside each number, like 2 kL, 26/kL or 95%, and delete this row.",
                keys[column],
            )


def _is_totals(keys: list[str], row: Row, above: list[Row], *, is_last: bool) -> bool:
    """A row that names a base is a scenario, even if it is called "Total"."""
    label = next(filter(None, row.cells)).strip(" :.")
    if not above or _cell(keys, row, "extends").strip(" :.") not in ("", label):
        return False
    if is_labelled_total(row):
        return True
    usual = [key for key in ("name", "extends") if _cell(keys, above[0], key)]
    if all(_cell(keys, row, key) for key in usual):
        return False
    return bool(_MEAN.fullmatch(label)) or (
        is_last and len(above) > 1 and _adds_up(keys, row, above)
    )


def _adds_up(keys: list[str], row: Row, above: list[Row]) -> bool:
    figures = _figures(keys, row)
    try:
        sums = {n: sum(_number(other, n) for other in above) for n in figures}
        return bool(sums) and all(math.isclose(_number(row, n), sums[n]) for n in sums)
    except BadValueError:
        return False


def _number(row: Row, column: int) -> float:
    return parse_number(row.cell(column).rstrip("%") or "0", ".")


def _is_list(key: str, cell: str) -> bool:
    return key in _LISTS or cell.startswith(("[", "{"))


def _mark(cell: str) -> DecimalMark | None:
    """Return the decimal mark that this cell surely has, or None."""
    for number in _NUMBER.findall(cell):
        if re.fullmatch(r"\d+,\d+", number) and not could_be_thousands(number, ","):
            return ","
        if re.fullmatch(r"[\d,]+\.\d+", number) and not could_be_thousands(number, "."):
            return "."
    return None


def _with_unit(key: str, cell: StoredNumber) -> str:
    """2 shown as "2 kL" is 2 kL. Words that the key does not know are only for show."""
    if key in KEYS and re.search(r"[^\W\d]", cell.unit):
        with suppress(BadValueError):
            value = KEYS[key].read(Node(Place(""), f"{cell} {cell.unit}"))
            if not getattr(value, "currency_sign", ""):
                return f"{cell} {cell.unit}"
    return str(cell)
