"""Units of volume, as titles and cells name them."""

import re

from watertable.errors import BadValueError, Place, refuse
from watertable.logs.types import Remarks

LITRES_IN = {
    "L": 1.0,
    "dL": 0.1,
    "mL": 0.001,
    "kL": 1000.0,
    "m3": 1000.0,
    "gal": 3.785411784,
    "usgal": 3.785411784,
    "ukgal": 4.54609,
    "ft3": 28.316846592,
}
_LITRE = "lit(?:re|er|ro)s?"
_SPELLINGS = {
    "ukgal": "(?:uk|imp|imperial) ?gal(?:lon)?s?",
    "usgal": "us ?gal(?:lon)?s?",
    "gal": "gal(?:lon)?s?",
    "dL": f"dl|deci{_LITRE}",
    "mL": f"ml|milli{_LITRE}",
    "kL": f"kl|kilo{_LITRE}",
    "m3": r"m\^?3|m³|cbm|cubic met(?:re|er)s?",
    "ft3": r"ft\^?3|ft³|cf|cu ?ft|cubic f(?:ee|oo)t",
    "L": f"l|ltrs?|lpd|{_LITRE}|lita|लीटर",
}
_RATE = re.compile(
    r"\brate|flow_?rate|[gl]p[mhs]\b|(/|\bper) ?(s|sec|min|minute|h|hr|hour)\b", re.I
)
_MULTIPLE = re.compile(
    rf"(?<![a-z^])\d+\s*-?({'|'.join(_SPELLINGS.values())})\b|(?<![a-z])[x×*] ?\d"
    r"|bucket|jerr[iy]|\b(can|pot|drum|barrel)s\b",
    re.IGNORECASE,
)
_HOME_USE = (5, 5000)
"""Litres a day. The ends are a thousandfold apart, so litres and m³ never both fit."""


def unit_in(text: str) -> str | None:
    words = " ".join(re.split(r"[\s_.,/()\[\]-]+", _apart(text).casefold()))
    return next((u for u, s in _SPELLINGS.items() if re.search(rf"(^| )({s})( |$)", words)), None)


def asked_unit(text: str) -> str | None:
    """A unit as a user gives it, which may be a multiple, such as 20L for buckets."""
    match = re.fullmatch(r"\s*(\d{1,7}(?:\.\d+)?)?\s*(\D.*)", text)
    unit = unit_in(match[2]) if match else None
    if not match or not unit or float(match[1] or 1) == 0:
        return None
    return f"{match[1] or ''} {'usgal' if unit == 'gal' else unit}".strip()


def litres_in(unit: str) -> float:
    count, _, name = unit.rpartition(" ")
    return float(count or 1) * LITRES_IN[name]


def doubt_about(title: str) -> BadValueError | None:
    """Why the unit in a column's title cannot be taken at its word."""
    if _RATE.search(title):
        mend = "Use a column of volumes, or give the litres that 1 stands for, like --unit 0.25L."
        return BadValueError("This column holds a rate of flow, not a volume.", mend)
    if _MULTIPLE.search(title):
        mend = "Give the litres that 1 stands for, like --unit 20L or --unit L."
        return BadValueError("The unit is ambiguous: this may count containers or multiples.", mend)
    return None


def litres_per_unit(stated: str | None, mean: float, place: Place, remarks: Remarks) -> float:
    """`mean` is the log's daily use, in its own unit."""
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
    elif stated == "gal":
        remarks.warnings.append(
            "Gallons are taken to be US gallons. Say --unit usgal or --unit ukgal to be sure."
        )
    else:
        remarks.notes.append(f"The unit is {stated}.")
    return litres_in(stated)


def _apart(title: str) -> str:
    """Split volumeLitres into words, but not mL."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title)
