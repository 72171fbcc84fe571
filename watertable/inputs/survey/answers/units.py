"""Units of volume, and the unit and period that a column's title gives its numbers."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from watertable.inputs.quantities.units import UNITS
from watertable.inputs.quantities.words import in_english
from watertable.inputs.survey.answers.meaning import UnitError, figure

LITRES_IN = {unit.word: unit.litres for unit in UNITS.values()}
VESSELS = ("drum", "jerrycan", "bucket", "pot", "can", "container", "tank")
UNIT, VESSEL = (f"(?:{'|'.join(names)})" for names in (LITRES_IN, VESSELS))
JERRYCAN_LITRES = 20.0
DAYS_IN = {"day": 1.0, "week": 7.0, "fortnight": 14.0, "month": 365 / 12, "year": 365.0}

_NAMES = {unit.word: unit.name for unit in UNITS.values()}
_SIZE = r"(\d+(?:\.\d\d?)?|\d+,000)"
_MOST_VESSELS = 15
"""A column whose middle number is larger holds litres, though its title names a vessel."""
FEWEST_LITRES = 10
_COUNTS = (
    r"how many|number|\bnone (\. )?of\b|\bnum\b|\bn\b|\bnos\b|count|#|cuant|combien|idadi|\bqty"
)
_SIZES = r"capaci|volum|size|tamano"
_NO_VOLUME = re.compile(
    r"\b(cm|mm|m|ft|feet|inch\w*|met(re|er)s?|height|depth|diameter|width|percent|cl|cc|oz|quarts?|pints?|cubic|loads?|trips?|price|cost|bill)\b|%"
)


class Unit(NamedTuple):
    """What a bare number in a column of volumes stands for."""

    litres: float
    name: str
    word: str = ""
    """Its word in LITRES_IN or VESSELS; empty if the title names none."""


def unit_in(title: str, typical: float, sizes: Mapping[str, float]) -> Unit:
    """Find the unit of a column whose middle number is `typical`, or raise UnitError.

    `sizes` gives the litres in each unit, and in each vessel whose size is known.
    """
    words = in_english(title)
    words = re.sub(r"\bgallon \( (uk|imp|imperial)\b", "ukgallon (", words)
    words = re.sub(r"\b(can|pot) (?=the|you|your|be|it|this|store|hold)\b", "", words)
    words = re.sub(r"\( (and \. g|eg|for example|such as|incl|excl)[^)]*\)?", "", words)
    if multiple := _multiple(words, typical, sizes):
        return multiple
    units = list(dict.fromkeys(re.findall(rf"\b{UNIT}\b", words)))
    if not units:  # written as one word, like "tankgallons"
        units = [word for word in ("gallon", "litre") if word in words.replace("liter", "litre")]
    if len(units) > 1:
        raise _unclear(f"The title names both {_NAMES[units[0]]} and {_NAMES[units[1]]}.")
    if units:
        return Unit(sizes[units[0]], _NAMES[units[0]], units[0])
    vessels = re.findall(rf"\b{VESSEL}\b", words)
    is_few = 0 < typical <= _MOST_VESSELS and not re.search(_SIZES, words)
    in_brackets = re.search(rf"(?:\(|\bper) ({VESSEL})\b", words)
    if vessels and (is_few or (typical < 50 and (in_brackets or re.search(_COUNTS, words)))):
        vessel = in_brackets[1] if in_brackets else vessels[0]
        if vessel in sizes and (in_brackets or len(set(vessels)) == 1):
            return Unit(sizes[vessel], f"{vessel}s of {figure(sizes[vessel])} L", vessel)
        raise _unclear("The numbers seem to count vessels, or to be in a unit that is not named.")
    if _NO_VOLUME.search(words) or re.search(r"how many day|day of|\( day \)", words):
        raise _unclear("The title does not speak of a volume of water.")
    if 0 < typical < FEWEST_LITRES:
        raise _unclear("The title names no unit, and the numbers are too small to be litres.")
    return Unit(1.0, "litres")


def period_in(words: str) -> str | None:
    """Find the period, a key of DAYS_IN, that English words speak of."""
    words = re.sub(r"\b(last|past|per) 7 day", "week", re.sub("daily|24 hour", "day", words))
    words = re.sub(r"\b(last|past|per) 30 day|/ mo\b", "month", words)
    if re.search(r"quarter|bimonth|bimestr|\b(?!1 )\d+ (day|week|month)\b|billing|\bhour", words):
        raise _unclear("It is not clear over what period the water is used.")
    named = [period for period in DAYS_IN if re.search(rf"(\b|per){period}", words)]
    rates = [
        p for p in named if re.search(rf"(per|a|/|every) {p}|{p}ly|{p} (\w+ )?(use|cons)", words)
    ]
    if len(found := rates or named) > 1:
        raise _unclear(f"The title names both a {found[0]} and a {found[1]}.")
    return found[0] if found else None


def _multiple(words: str, typical: float, sizes: Mapping[str, float]) -> Unit | None:
    """Find a unit like that of "Number of 20 L jerrycans" or "Storage (thousands of litres)"."""
    words = re.sub(r"(' |(?<![\d,.]))000( s)?\b", "1000 ", words)
    sized = rf"{_SIZE} +(?:s )?(?:to |of )?({UNIT})\b"
    of_vessels = re.search(rf"{sized} (?:\w+ )?{VESSEL}\b", words) or re.search(
        rf"{VESSEL} (?:of |\( |to |, )?{sized}", words
    )
    match = (
        re.search(rf"(?:^|\( |\b(?:per|x|units of) ){sized}(?: \)| every|$)", words)
        or re.search(rf"\b(1000|100) +(?:s )?of ({UNIT})\b", words)
        or (of_vessels if of_vessels and float(of_vessels[1].replace(",", "")) >= 5 else None)
    )
    if after := re.search(rf"\b({UNIT}) (?:\( |, )?(?:x |per )?(1000|100)\b", words):
        size, word = float(after[2]), after[1]
    elif match:
        size, word = float(match[1].replace(",", "")), match[2]
    elif re.search(r"(?:\(|\bper|\bx) (1000|100)\b", words):
        raise _unclear("The title names a multiple, but not of what.")
    else:
        return None
    if of_vessels and typical >= 50 and not re.search(_COUNTS, words):
        return None
    return Unit(size * sizes[word], f"units of {figure(size * sizes[word])} L", word)


def _unclear(cause: str) -> UnitError:
    return UnitError(
        cause,
        'Say what 1 stands for, like --unit "TITLE: litres", "TITLE: m3" or "TITLE: 20 L". If the '
        'numbers are codes, add --recode "TITLE: 1=200, 2=500".',
    )
