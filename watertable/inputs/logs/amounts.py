"""The amounts in a log's cells, and their units, which may be multiples of known ones."""

import math
import re
from functools import lru_cache

from watertable.errors import BadValueError, quote
from watertable.inputs.files.cells import StoredNumber, UnsavedFormula
from watertable.inputs.files.numbers import DecimalMark, parse_number
from watertable.inputs.quantities.units import (
    CM_IN,
    DEPTH_UNITS,
    LITRES_IN,
    VOLUME_PATTERNS,
    depth_unit_in,
    unit_in,
)

_LARGEST = 1e15
_WITH_UNIT = re.compile(r"(.*?\d)\s*([^\W\d][^\d]*3?|%)")
_BILLING = ("ccf", "mcf", "kgal")
_RATE = re.compile(
    r"\brate|flow_?rate|[gl]p[mhs]\b|(/|\bper) ?(s|sec|min|minute|h|hr|hour)\b", re.I
)
_MULTIPLE = re.compile(
    rf"(?<![a-z^])\d+\s*-?({'|'.join(VOLUME_PATTERNS.values())})\b|(?<![a-z])[x×*] ?\d"
    r"|thousand|hundred|million|(?<![a-z])(tens|dozens?|1?000s)\b|bucket|jerr[iy]|\b(can|pot|drum|barrel)s\b",
    re.IGNORECASE,
)


def split_unit(cell: str) -> tuple[str, str | None]:
    """Split a cell such as "120 L" or "95%" into its number and its unit, if it has one."""
    if isinstance(cell, StoredNumber) and cell.unit and (shown := _unit_named(cell.unit)):
        return cell.removesuffix("%"), shown
    match = _WITH_UNIT.fullmatch(cell)
    unit = _unit_named(match[2]) if match else None
    return (match[1], unit) if match and unit else (cell, None)


def _unit_named(text: str) -> str | None:
    return unit_in(text) or (text if text in DEPTH_UNITS else None)


def is_amount(cell: str) -> bool:
    """Tell whether the cell is a number, with or without a unit, or a formula for one."""
    try:
        parse_number(split_unit(cell)[0], ".")
    except BadValueError:
        return isinstance(cell, UnsavedFormula)
    return True


def read_amount(cell: str, decimal: DecimalMark | None, unit: str | None) -> float | None:
    """Read an amount in `unit`. Return None for a cell with no digit, such as "n/a"."""
    if isinstance(cell, UnsavedFormula):
        raise cell.error()
    if len(cell) < 16 and cell.isdecimal():
        return float(cell)
    if not any(map(str.isdigit, cell)):
        return None
    number, own = split_unit(cell)
    amount = parse_number(number, "." if isinstance(cell, StoredNumber) else decimal)
    if own and not unit:
        raise BadValueError(f"Only some cells name a unit, as {quote(cell)} does.", "Add --unit.")
    if not math.fabs(amount) < _LARGEST:
        raise BadValueError(f"{quote(cell)} is too large.", "Correct it, or leave the cell empty.")
    if not (own and unit) or own == unit:
        return amount
    if own in CM_IN and unit in CM_IN:
        return amount * CM_IN[own] / CM_IN[unit]
    if own in DEPTH_UNITS or unit in DEPTH_UNITS:
        cause = f"This cell is in {own}, but the column is read in {unit}."
        raise BadValueError(cause, "Correct it or --unit, or choose one series with --where.")
    return amount * litres_in(own) / litres_in(unit)


@lru_cache(maxsize=256)
def unit_of_label(text: str) -> str | None:
    """Read a text that is only a unit. It may be a multiple, such as 10 CF, or 20L for buckets."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text.strip())
    before = re.fullmatch(r"[x×*]?\s*(?P<n>\d{1,7}(?:\.\d+)?)\s*[x×*]?\s*(?P<unit>\D.*)", text)
    after = re.fullmatch(r"(?P<unit>\D.*?)\s*[x×*]\s*(?P<n>\d{1,7}(?:\.\d+)?)", text)
    count, name = match.group("n", "unit") if (match := before or after) else ("", text)
    if not (unit := unit_in(name)) or doubt_about(name) or float(count or 1) == 0:
        return None
    return f"{count} {unit}".strip()


def asked_unit(text: str) -> str | None:
    """Read a unit that the user gives as an option, where a gallon is a US gallon."""
    if unit := unit_of_label(text):
        return re.sub(r"\bgal", "usgal", unit)
    return depth_unit_in(text) if text.strip().isalpha() or text.strip() == "%" else None


def times_as_large(label: str, unit: str) -> float:
    """Return the size of a row's own unit, divided by that of the log's."""
    if label and not unit_of_label(label):
        raise BadValueError(
            f"{quote(label)} is not a unit of volume.", "Correct it, or add --unit."
        )
    own = unit_of_label(label) or unit
    return 1.0 if (own, unit) == ("gal", "ukgal") else litres_in(own) / litres_in(unit)


def litres_in(unit: str) -> float:
    """Return the litres that one of this unit stands for."""
    count, _, name = unit.rpartition(" ")
    return float(count or 1) * LITRES_IN[name]


def doubt_about(title: str) -> BadValueError | None:
    """Return the reason, if any, why the unit in a column's title cannot be taken at its word."""
    if _RATE.search(title):
        mend = "Use a column of volumes, or give the litres that 1 stands for, like --unit 0.25L."
        return BadValueError("This column holds a rate of flow, not a volume.", mend)
    is_billing = unit_in(title) in _BILLING and not re.search("uk|imp", title, re.IGNORECASE)
    if _MULTIPLE.search(title) and not is_billing:
        mend = "Give the litres that 1 stands for, like --unit 20L or --unit L."
        return BadValueError("The unit is ambiguous: this may count containers or multiples.", mend)
    return None
