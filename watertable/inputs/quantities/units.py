"""The units of volume and of depth, with their spellings."""

import re
import unicodedata
from typing import NamedTuple


class Unit(NamedTuple):
    """A unit of volume."""

    litres: float
    word: str
    """Its word in the small vocabulary of `words.in_english`."""
    name: str
    spellings: str
    """Separated by commas. Those that are safe only after a number are in the glossary."""


_GALLON, _CUBIC_FOOT = 3.785411784, 28.316846592
# In a title that names several, the first of this table counts.
UNITS = {
    "ccf": Unit(2831.6846592, "ccf", "hundreds of cubic feet", "hcf"),
    "mcf": Unit(28316.846592, "mcf", "thousands of cubic feet", "mcf"),
    "kgal": Unit(3785.411784, "kgal", "thousands of US gallons", "tgal"),
    "hL": Unit(100.0, "hl", "hL", "hectolitre, hectoliter, hectolitro"),
    "ukgal": Unit(
        4.54609,
        "ukgallon",
        "imperial gallons",
        "igal, uk gal, uk gallon, imp gal, imp gallon, imperial gal, imperial gallon, gal uk, "
        "gallons uk, gal imp, gallons imperial",
    ),
    "usgal": Unit(_GALLON, "usgallon", "US gallons", "us gal, us gallon, gal us, gallons us"),
    "gal": Unit(
        _GALLON,
        "gallon",
        "gallons",
        "galón, galon, galones, gallones, galão, galões, galoni, गैलन, গ্যালন, گیلن, جالون, غالون, "
        "بالجالون",
    ),
    "dL": Unit(0.1, "dl", "dL", "decilitre, deciliter, decilitro"),
    "mL": Unit(0.001, "ml", "mL", "millilitre, milliliter, millilitro"),
    "kL": Unit(1000.0, "kl", "m³", "kls, kilo litre, kilo liter, kilolitro"),
    "m3": Unit(
        1000.0,
        "kl",
        "m³",
        "m^3, cbm, cu m, cubic m, cubic metre, cubic meter, metro cúbico, metros cúbicos, "
        "mètre cube, mètres cubes, घन मीटर, متر مكعب, بالمتر المكعب",
    ),
    "ft3": Unit(
        _CUBIC_FOOT, "cuft", "cubic feet", "ft^3, cf, cft, cu ft, cubic ft, cubic feet, cubic foot"
    ),
    "L": Unit(
        1.0,
        "litre",
        "litres",
        "lt, ltr, liter, litro, lita, लीटर, लिटर, লিটার, ಲೀಟರ್, லிட்டர், లీటర్లు, లీటర్, لیٹر, لتر, "
        "لترات, باللتر",
    ),
}
LITRES_IN = {symbol: unit.litres for symbol, unit in UNITS.items()}
CM_IN = {"cm": 1.0, "mm": 0.1, "m": 100.0, "in": 2.54}
DEPTH_UNITS = (*CM_IN, "%")

_DEPTHS = {
    "%": "%|percent(?:age)?|pct",
    "cm": "cm|centimet(?:re|er)s?",
    "mm": "mm|millimet(?:re|er)s?",
    "m": "m|met(?:re|er)s",
    "in": "inch(?:es)?|in$",
}


def spellings_of(symbol: str) -> list[str]:
    """List the ways to write a unit, in lower case: also as one word, and in the plural."""
    listed = [symbol.casefold(), UNITS[symbol].word, *UNITS[symbol].spellings.split(", ")]
    forms = [form for spelling in listed for form in (spelling, spelling.replace(" ", ""))]
    plurals = [f"{form}s" for form in forms if re.search("(lt|ltr|gal|lon|re|er|ro)$", form)]
    return [form for form in dict.fromkeys(forms + plurals) if form != "cum"]  # or "cumulative"


def _patterns() -> dict[str, str]:
    """Add the multiples of water bills, like "thousands of gallons", to each unit's spellings."""
    found = {symbol: "|".join(map(re.escape, spellings_of(symbol))) for symbol in UNITS}
    thousand, hundred = "(?:thousands?|1 ?000s?)", "(?:hundreds?|100s?)"
    gallons, feet = (f"(?:{found[symbol]})" for symbol in ("gal", "ft3"))
    found["ccf"] += f"|{hundred} ?(?:of )?{feet}|{feet} (?:in |x ?)?{hundred}"
    found["mcf"] += f"|{thousand} ?(?:of )?{feet}"
    found["kgal"] += f"|(?:[kt] ?|kilo|(?:x ?)?{thousand} ?(?:of )?(?:us )?){gallons}"
    found["kgal"] += f"|{gallons} (?:in |x ?)?{thousand}"
    found["L"] += "|lpd"
    return found


VOLUME_PATTERNS = _patterns()
"""A regular expression for each unit of volume, in lower case."""


def unit_in(text: str) -> str | None:
    """Return the symbol of the unit of volume that a title or a label names, if it names one."""
    return _named(VOLUME_PATTERNS, text)


def depth_unit_in(text: str) -> str | None:
    """Return the unit of depth, or the percent sign, that the text names."""
    return _named(_DEPTHS, text.replace("%", " % "))


def _named(patterns: dict[str, str], text: str) -> str | None:
    text = unicodedata.normalize("NFKC", text)  # such as full-width brackets
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)  # volumeLitres is two words, but not mL
    words = " ".join(re.split(r"[\s_.,/()\[\]-]+", text.casefold())).strip()
    return next((u for u, s in patterns.items() if re.search(rf"(^| )({s})( |$)", words)), None)
