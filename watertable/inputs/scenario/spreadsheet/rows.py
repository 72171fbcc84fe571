"""Leave out the rows of a spreadsheet that are remarks, units or totals."""

import math
import re

from watertable.errors import BadValueError, Problem, quote, refuse, warn_of
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.files.tables import Table
from watertable.inputs.quantities.units import unit_in
from watertable.inputs.scenario.keys import TEXT_KEYS

# The units that a bare number has anyway, and words for what a column holds.
_USUAL_UNITS = re.compile(
    r"lpc?d|cm|d|days?|people|persons?|head|capita|each|per|a|in|of"
    r"|no|nos|number|count|text|code|file|share|fraction|units?|currency|rs|rupees?|ksh|inr|kes"
    r"|[$₹€£]"
)
_OTHER_UNITS = re.compile(r"%|percent|m|mm|ft|feet|inch\w*|weeks?|months?|1000l?")
_TOTAL = re.compile(r"(.+ )?(sub-?)?totals?( (\(|of |for |all\b).*)?|sum|कुल|योग|jumla", re.I)
_MEAN = re.compile(r"average|avg|mean|median", re.I)
_PASS_OVER = 'Delete the row, or start its first cell with "# ".'


def scenario_rows(table: Table, keys: list[str]) -> list[Row]:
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
        if any(map(_OTHER_UNITS.fullmatch, _words(cell))) or unit_in(cell) not in (None, "L"):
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
