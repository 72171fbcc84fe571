"""Read one value: a number with its unit, a price, a share, a language, a list."""

import re
import unicodedata
from functools import cache
from itertools import pairwise
from typing import Literal, NamedTuple

from watertable.errors import BadValueError, one_of, quote
from watertable.inputs.files.numbers import ascii_digits, parse_number
from watertable.inputs.quantities.units import CM_IN
from watertable.inputs.quantities.words import LITRES_IN_WORD, NUMBER, fold, in_english
from watertable.inputs.scenario.parsers.currencies import code_of_sign, codes_like
from watertable.inputs.scenario.tree import Node

Units = dict[str, float]

# Each unit stands under its word in the vocabulary of `in_english`.
LITRES: Units = {"": 1.0} | LITRES_IN_WORD
CENTIMETRES: Units = {"": 1.0} | CM_IN | {"inch": CM_IN["in"], "inches": CM_IN["in"]}
DAYS: Units = {"": 1.0, "day": 1.0, "week": 7.0}
SHARE: Units = {"": 1.0, "%": 0.01}
BARE: Units = {"": 1.0}

BEST = "best"

_CODE = re.compile(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,4}){0,2}")
_AMOUNT = re.compile(r"([+-]?[\d.,][\d.,'_ ]*(?:[eE][+-]?\d+)?)?(.*)", re.DOTALL)
_STEPS = re.compile(r"\d.{0,40}(, |[;:]|\b(then|to|and|for|above|over|after)\b).{0,40}\d")
_LARGEST_PRICE = 1e12
# The usual names of languages, some of which CLDR lacks. They need no locale data.
_LANGUAGES = {
    "ar": "arabic العربية عربي عربى",
    "bn": "bengali bangla বাংলা",
    "en": "english",
    "es": "spanish español castellano",
    "fr": "french français",
    "hi": "hindi हिन्दी हिंदी",
    "kn": "kannada ಕನ್ನಡ",
    "mr": "marathi मराठी",
    "ne": "nepali nepalese नेपाली",
    "pt": "portuguese português",
    "sw": "swahili kiswahili",
    "ta": "tamil தமிழ்",
    "te": "telugu తెలుగు",
    "ur": "urdu اردو اُردُو",
}
_COMMON = {fold(name): code for code, names in _LANGUAGES.items() for name in names.split()}


class Price(NamedTuple):
    """A price, with the currency sign that was typed and whether a volume was named."""

    amount: float
    currency_sign: str = ""
    has_unit: bool = False


FREE = Price(0.0)


def scalar(node: Node, mend: str = "Give a single value.") -> str:
    """Return a single value as it was typed, and refuse a list or a mapping."""
    if node.text is None:
        kind = "a mapping" if node.is_mapping else "a list"
        raise BadValueError(f"This is {kind}, where one value belongs.", mend)
    return node.text


def text(node: Node) -> str:
    """Read free text, and put it on one line."""
    typed = " ".join(scalar(node).split())
    if any(unicodedata.category(c) in ("Cc", "Cs") for c in typed):
        raise BadValueError("The text holds a control character.", "Delete it.")
    return typed


def printed_text(node: Node) -> str:
    """Read text that is short enough to print on a sheet."""
    if len(typed := text(node)) > 1000:
        raise BadValueError("The text is over 1000 characters long.", "Shorten it.")
    return typed


def quantity(typed: str, units: Units, mend: str = "") -> float:
    """Read a number with one of `units`, and convert it to the unit that is worth 1."""
    number, unit = split_amount(typed)
    size = units.get(unit.casefold()) or units.get(in_english(unit.rstrip(".")))
    if not number or size is None:
        named = "L" if units is LITRES else next((u for u in units if u), "")
        raise BadValueError(
            f"{quote(typed)} is not a number{' with a known unit' if number and named else ''}.",
            mend or f"Write a finite number, such as {f'20 {named}'.replace(' %', '%').strip()}.",
        )
    return _tidy(parse_number(number) * size)


def number(node: Node, low: float, high: float, units: Units = BARE, how: str = "") -> float:
    """Read a number from `low` to `high`. Days are whole. `how` is the mend for no number."""
    typed, whole = scalar(node), "day" in units
    value = quantity(typed, units, how)
    mend = f"Give a {'whole number' if whole else 'number'} from {low:.10g} to {high:.10g}."
    if units is SHARE and 1 < value <= 100 and "%" not in typed:
        mend += f" For a percentage, write {value:g}%."
    if not low <= value <= high:
        side, limit = ("below", low) if value < low else ("over", high)
        raise BadValueError(f"{quote(typed)} is {side} the limit of {limit:.10g}.", mend)
    if whole and not value.is_integer():
        raise BadValueError(f"{quote(typed)} is not a whole number.", mend)
    return int(value) if whole else value


def price(node: Node) -> Price:
    """Read a price per litre, or per some volume: 26/kL, 40/20L, ₹26 per m3."""
    amount, *volume = re.split(r"/|\bper\b", scalar(node), maxsplit=1, flags=re.IGNORECASE)
    paid = _money(amount)
    if not volume:
        return paid
    count, unit = split_amount(volume[0])
    litres = quantity(f"{count or 1} {unit}", LITRES) if in_english(unit) in LITRES_IN_WORD else 0
    if not 1e-6 <= litres <= 1e12:
        raise BadValueError(
            f"{quote(volume[0].strip())} is not a volume.", "Write it like 26/kL, 40/20L or 26/m3."
        )
    return Price(_tidy(paid.amount / litres), paid.currency_sign, has_unit=True)


def tariff(node: Node) -> Price:
    """Read a price, and tell someone who has a stepped tariff what to give instead."""
    try:
        return price(node)
    except BadValueError:
        if node.items or _STEPS.search(node.text or ""):
            raise BadValueError(
                "This is a tariff in steps, which is not modelled.",
                "Give the price of the last litre: that of the step which the home's monthly use "
                "reaches, like 26/kL.",
            ) from None
        raise


def money(node: Node) -> Price:
    """Read an amount that is paid once, not by volume."""
    if "/" in scalar(node):
        raise BadValueError("This is paid once, not by volume.", "Give a plain amount, such as 20.")
    return _money(scalar(node))


def duration(node: Node, most_hours: float, unit_minutes: float) -> float:
    """Read a time like 3, "90 min" or "1 h 30". A bare number and the result are in this unit."""
    words = in_english(text(node)).removeprefix("about ")
    words = re.sub(r" ((per|a|/|every) (day|trip|supply)|daily)$", "", words)
    words = re.sub(r"^half (an )?", "0.5 ", re.sub(r"^an hour", "1 hour", words))
    words = re.sub(r" (and )?(a )?half\b", ".5", words)
    if words in ("always", "24 / 7", "24 x 7", "none"):
        words = "0" if words == "none" else "24 hour"
    if both := re.fullmatch(r"(\d+) (?:hour|:) (?:and )?([0-5]?\d)(?: minute| hour)?", words):
        words = f"{60 * int(both[1]) + int(both[2])} minute"
    if not (match := re.fullmatch(rf"({NUMBER})(?: (hour|minute))?", words)):
        mend = "Give one length of time, 0 or more, like 3 hours or 90 min."
        raise BadValueError(f"{quote(text(node))} is not a length of time.", mend)
    minutes = parse_number(match[1]) * {"hour": 60, "minute": 1}.get(match[2], unit_minutes)
    if minutes > 60 * most_hours:
        cause = f"{quote(text(node))} is over the limit of {most_hours:g} hours."
        raise BadValueError(cause, "Give the time on one day, like 3 hours or 90 min.")
    return _tidy(minutes / unit_minutes)


def health(node: Node) -> Price | tuple[Price, ...]:
    """Read one health price, or a list of them by the water's age."""
    if node.text is not None:
        return price(node)
    by_age = tuple(price(item) for item in _list(node))
    if any(a.amount > b.amount for a, b in pairwise(by_age)):
        raise BadValueError(
            "The list falls, but older water is never healthier.",
            "List prices from age 0 on, each at least the one before.",
        )
    return by_age


def enough_water(node: Node) -> float | str:
    """Read a share of days, or BEST."""
    if (typed := text(node)).casefold() == BEST:
        return BEST
    if not split_amount(typed)[0]:
        raise BadValueError(
            f"{quote(typed)} is not a share of days.", "Write it like 95%, or best."
        )
    return number(node, 0.01, 0.9999, SHARE)


def yes_or_no(node: Node) -> bool:
    """Read yes or no, in any of their usual spellings."""
    typed = "yes" if text(node) in ("y", "Y") else in_english(text(node))
    if typed not in ("yes", "1", "none", "n", "0"):
        raise BadValueError(f"{quote(text(node))} is neither yes nor no.", "Write yes or no.")
    return typed in ("yes", "1")


def languages(node: Node) -> tuple[str, ...]:
    """Read one or more languages as their codes, each once."""
    words: list[str] = []
    for phrase in map(str.strip, re.split(r"(?i)[,،;/&+|]|\band\b", listed(node))):
        parts = phrase.split()
        is_one_name = not all(map(_CODE.fullmatch, parts)) and _code_of_name(phrase)
        words += [phrase] if is_one_name else parts
    if not words:
        raise BadValueError("Nothing is listed.", "List at least one, or remove the key.")
    return tuple(dict.fromkeys(map(language_code, words)))


def language_code(word: str) -> str:
    """Return a code such as hi or pt_BR in its usual case, from a code or a language's name."""
    if not _CODE.fullmatch(word):
        if code := _code_of_name(word):
            return code
        raise BadValueError(
            f"{quote(word)} is not a language code or name.",
            "Use a code such as en, hi or sw, or a name such as Hindi.",
        )
    language, *rest = re.split("[-_]", word)
    return "_".join([language.lower(), *(p.title() if len(p) == 4 else p.upper() for p in rest)])


def _code_of_name(name: str) -> str | None:
    """Return the code of a language's name, like "Hindi" or "Spanish (Mexico)", or None."""
    if regional := re.fullmatch(r"([^()]+)\(([^()]+)\)", name):
        language = _code_of_name(regional[1])
        country = _english_names("territories").get(fold(regional[2]))
        if language and country:
            return f"{language}_{country}"
    name = fold(name)  # each of these tables is slower to load than the last
    return _COMMON.get(name) or _english_names("languages").get(name) or _own_names().get(name)


@cache
def _english_names(what: Literal["languages", "territories"]) -> dict[str, str]:
    from babel import Locale

    return {fold(name): code for code, name in getattr(Locale("en"), what).items()}


@cache
def _own_names() -> dict[str, str]:
    from babel import Locale, localedata

    codes = sorted(code for code in localedata.locale_identifiers() if len(code) <= 3)
    return {fold(name): code for code in codes if (name := Locale(code).languages.get(code))}


def currency(node: Node) -> str:
    """Read an ISO currency code or a sign with one meaning, and suggest a code for the rest."""
    code = code_of_sign(text(node)) or text(node).upper()
    if code == "INR":  # the default needs no currency data
        return code
    from babel.numbers import is_currency

    if not is_currency(code):
        like = codes_like(text(node))
        mend = f"Did you mean {one_of(like)}?" if like else "Use one such as INR, KES or USD."
        raise BadValueError(f"{quote(text(node))} is not an ISO currency code.", mend)
    return code


def paper(node: Node) -> str:
    """Read a paper size."""
    if (size := text(node).title()) not in ("A4", "A5", "Letter"):
        raise BadValueError(f"{quote(text(node))} is not a paper size.", "Use A4, A5 or Letter.")
    return size


def marks(node: Node) -> tuple[tuple[float, float], ...]:
    """Read measured [litres, cm] pairs, and return them ascending from (0, 0)."""
    pairs = _list(node)
    if any(pair.is_mapping or len(pair.items) != 2 for pair in pairs):
        raise BadValueError(
            "Each mark must be a [litres, cm] pair.", "Write it like [[10, 14], [20, 31]]."
        )
    litres_and_cm = (pair.items for pair in pairs)
    read = {(number(a, 0, 1e9, LITRES), number(b, 0, 2000, CENTIMETRES)) for a, b in litres_and_cm}
    found = sorted(read | {(0.0, 0.0)})
    if any(a[0] >= b[0] or a[1] >= b[1] for a, b in pairwise(found)):
        raise BadValueError(
            "More litres must stand higher in the tank, and these marks do not.",
            "Measure each height up from the inside bottom.",
        )
    return tuple(found)


def _money(typed: str) -> Price:
    typed = ascii_digits(typed).strip()
    if typed.casefold() == "free":
        return FREE
    match = re.fullmatch(
        r"(-?)([^\d.,+-]+\.?(?!\d)|[Rr][Ss]\.|[^\d.,+-]*)\s*(.*)", typed, re.DOTALL
    )
    assert match is not None  # every part may be empty
    amount, after = split_amount(match[1] + match[3])
    if not amount or (match[2] and after):
        raise BadValueError(f"{quote(typed)} is not a price.", "Write it like 0.25 or 26/kL.")
    value = parse_number(amount)
    if value < 0:
        raise BadValueError("A price cannot be negative.", "Give 0 or more.")
    if value > _LARGEST_PRICE or 0 < value < 1e-15:
        raise BadValueError("This price is out of range.", "Give 0, or from 1e-15 to 1e12.")
    return Price(value, (match[2] or after).strip(" ."))


def split_amount(typed: str) -> tuple[str, str]:
    """Split "20 L" into its number and the rest. Either may be empty."""
    match = _AMOUNT.fullmatch(ascii_digits(typed).strip())
    assert match is not None  # every part may be empty
    return (match[1] or "").strip(), match[2].strip()


def _tidy(value: float) -> float:
    """Drop float dust, so that 95% is the same number as 0.95."""
    return float(f"{value:.15g}")


def _list(node: Node) -> tuple[Node, ...]:
    if node.is_mapping or not node.items:
        raise BadValueError("This must be a list with something in it.", "Write it as [a, b].")
    return node.items


def listed(node: Node) -> str:
    """Return text as it is, or the items of a list with commas between them."""
    return ", ".join(map(text, _list(node) if node.text is None else [node]))
