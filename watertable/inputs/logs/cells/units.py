"""A log's unit: a multiple of a known one, a doubtful one, or one that must be guessed."""

import re
from functools import lru_cache

from watertable.errors import BadValueError, Place, quote, refuse
from watertable.inputs.logs.types import Remarks
from watertable.inputs.quantities.units import (
    CM_IN,
    DEPTH_UNITS,
    LITRES_IN,
    VOLUME_PATTERNS,
    depth_unit_in,
    unit_in,
)

_BILLING = ("ccf", "mcf", "kgal")
_RATE = re.compile(
    r"\brate|flow_?rate|[gl]p[mhs]\b|(/|\bper) ?(s|sec|min|minute|h|hr|hour)\b", re.I
)
_MULTIPLE = re.compile(
    rf"(?<![a-z^])\d+\s*-?({'|'.join(VOLUME_PATTERNS.values())})\b|(?<![a-z])[x×*] ?\d"
    r"|thousand|hundred|million|(?<![a-z])(tens|dozens?|1?000s)\b|bucket|jerr[iy]|\b(can|pot|drum|barrel)s\b",
    re.IGNORECASE,
)
_HOME_USE = (5, 5000)
"""Litres a day. The ends are a thousandfold apart, so litres and m³ never both fit."""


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


def converted(amount: float, own: str, unit: str) -> float:
    """Return an amount in `unit` that was given in the unit `own`."""
    if own == unit:
        return amount
    if own in CM_IN and unit in CM_IN:
        return amount * CM_IN[own] / CM_IN[unit]
    if own in DEPTH_UNITS or unit in DEPTH_UNITS:
        cause = f"This cell is in {own}, but the column is read in {unit}."
        raise BadValueError(cause, "Correct it or --unit, or choose one series with --where.")
    return amount * litres_in(own) / litres_in(unit)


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


def litres_per_unit(stated: str | None, mean: float, place: Place, remarks: Remarks) -> float:
    """Return the litres in the log's unit. If none is stated, guess from `mean`, the daily use."""
    if stated in DEPTH_UNITS:
        raise refuse(place, f"{stated} measures a tank's level, not water.", "Add --kind level.")
    if stated is None:
        low, high = _HOME_USE
        stated = next((u for u in ("L", "m3") if low <= mean * LITRES_IN[u] < high), None)
        if stated is None:
            cause = f"The log names no unit, and {mean:.4g} a day suits neither litres nor m3."
            raise refuse(place, cause, "Name it, like --unit L or --unit gal.")
        remarks.warnings.append(
            f"The log names no unit. It is taken to be {stated}, which gives "
            f"{mean * LITRES_IN[stated]:.0f} L a day. Confirm or change that with --unit."
        )
    elif stated.split()[-1] == "gal":
        remarks.warnings.append(
            "Gallons are taken to be US gallons. Say --unit usgal or --unit ukgal to be sure."
        )
    else:
        remarks.notes.append(f"The unit is {stated}.")
    return litres_in(stated)
