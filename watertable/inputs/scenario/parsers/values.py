"""Read one value: a number with its unit, a price, a share, a weekday, a list."""

import re
import unicodedata
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from watertable.errors import BadValueError, one_of, quote
from watertable.inputs.files.numbers import ascii_digits, parse_number
from watertable.inputs.scenario.parsers.currencies import code_of_sign, codes_like
from watertable.inputs.scenario.parsers.language_names import code_of_name
from watertable.inputs.scenario.tree import Node

Units = dict[str, float]

LITRES: Units = (
    dict.fromkeys(("", "l", "lt", "ltr", "ltrs", "litre", "litres", "liter", "liters"), 1.0)
    | dict.fromkeys(("kl", "m3", "m³", "m^3", "kilolitre", "kilolitres", "kiloliters"), 1000.0)
    | {"ml": 0.001}
)
CENTIMETRES: Units = {"": 1.0, "cm": 1.0, "mm": 0.1, "m": 100.0}
DAYS: Units = {"": 1.0, "d": 1.0, "day": 1.0, "days": 1.0, "week": 7.0, "weeks": 7.0}
SHARE: Units = {"": 1.0, "%": 0.01}
BARE: Units = {"": 1.0}

MAX_DAYS = 365
DAYS_IN_A_MONTH = 30
BEST = "best"
NUMBER_WORDS = {
    word: count
    for count, word in enumerate(
        re.findall(r"\w+", "one two three four five six seven eight nine ten"), 1
    )
}

_INTERVALS: Units = (
    DAYS
    | dict.fromkeys(("month", "months"), DAYS_IN_A_MONTH)
    | dict.fromkeys(("year", "years"), MAX_DAYS)
)
_INTERVALS_IN_WORDS = {
    r"daily|day": 1,
    r"weekly|week": 7,
    r"fortnightly|fortnight": 14,
    r"monthly|month": 30,
    r"quarterly|four times a year": 90,
    r"(three times|thrice) a year": 120,
    r"half[ -]yearly|half a year|twice a year|twice yearly": 180,
    r"yearly|annually|year": 365,
}

_CODE = re.compile(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,4}){0,2}")
_AMOUNT = re.compile(r"([+-]?[\d.,][\d.,'_ ]*(?:[eE][+-]?\d+)?)?(.*)", re.DOTALL)
_STEPS = re.compile(r"\d.{0,40}(, |[;:]|\b(then|to|and|for|above|over|after)\b).{0,40}\d")
_LARGEST_PRICE = 1e12


class Price(NamedTuple):
    """A price, with the currency sign that was typed and whether a volume was named."""

    amount: float
    currency_sign: str = ""
    has_unit: bool = False


def scalar(node: Node) -> str:
    """Return a single value as it was typed, and refuse a list or a mapping."""
    if node.text is None:
        kind = "a mapping" if node.is_mapping else "a list"
        raise BadValueError(f"This is {kind}, where one value belongs.", "Give a single value.")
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
    if not number or unit.casefold() not in units:
        named = next((u for u in units if u), None)
        example = "20" if named is None else f"20{'%' if named == '%' else ' ' + named}"
        raise BadValueError(
            f"{quote(typed)} is not a number{' with a known unit' if number and named else ''}.",
            mend or f"Write a finite number, such as {example.replace(' l', ' L')}.",
        )
    return _tidy(parse_number(number) * units[unit.casefold()])


def number(
    low: float, high: float, units: Units = BARE, *, whole: bool = False, how: str = ""
) -> Callable[[Node], float]:
    """Make a parser of numbers from `low` to `high`. `how` is the mend for what is no number."""

    def read(node: Node) -> float:
        value = quantity(scalar(node), units, how)
        kind = "a whole number" if whole else "a number"
        mend = f"Give {kind} from {low:.10g} to {high:.10g}."
        if units is SHARE and 1 < value <= 100 and "%" not in scalar(node):
            mend += f" For a percentage, write {value:g}%."
        if not low <= value <= high:
            side, limit = ("below", low) if value < low else ("over", high)
            raise BadValueError(f"{quote(scalar(node))} is {side} the limit of {limit:.10g}.", mend)
        if whole and not value.is_integer():
            raise BadValueError(f"{quote(scalar(node))} is not a whole number.", mend)
        return value

    return read


def price(node: Node) -> Price:
    """Read a price per litre, or per some volume: 26/kL, 40/20L, ₹26 per m3."""
    amount, *volume = re.split(r"/|\bper\b", scalar(node), maxsplit=1, flags=re.IGNORECASE)
    paid = _money(amount)
    if not volume:
        return paid
    count, unit = split_amount(volume[0])
    litres = quantity(f"{count or 1} {unit}", LITRES) if unit.casefold() in LITRES and unit else 0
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


def load_price(node: Node) -> Price:
    """Read the price of a load. With a volume, like 131/kL, it is per litre and `has_unit`."""
    each = r"(?i)\s*(/|\b(per|a)\b)\s*(load|trip|tanker|truck|delivery)$"
    return price(Node(node.place, re.sub(each, "", scalar(node))))


def interval(node: Node) -> float:
    """Read the days between scrubs from "7", "2 weeks", "six months" or "twice a year"."""
    words = re.sub(r"^(once )?(an? |every |each )?", "", text(node).casefold())
    for pattern, days in _INTERVALS_IN_WORDS.items():
        if re.fullmatch(pattern, words):
            return days
    words = re.sub("^[a-z]+", lambda word: str(NUMBER_WORDS.get(word[0], word[0])), words)
    how = "Write it like 7, 2 weeks or 6 months."
    try:
        return number(1, MAX_DAYS, _INTERVALS, whole=True, how=how)(Node(node.place, words))
    except BadValueError as error:
        raise BadValueError(error.cause, error.mend.replace(" from 1", " of days from 1")) from None


def saving_use(node: Node) -> float:
    """Read the share of its usual water that a family uses on a saving day."""
    how = "Give the share that is still used, like 60%."
    if text(node).casefold() == "half":
        return 0.5
    return number(0.01, 0.99, SHARE, how=how)(node)


def wait(node: Node) -> float:
    """Read the days that a load takes to come, as a number or as "same day" or "next day"."""
    words = text(node).casefold().removeprefix("the ").replace("-", " ")
    if words in ("same day", "next day"):
        return float(words == "next day")
    how = "Give one number of days, like 2. If the wait varies, give the longer."
    return number(0, 14, DAYS, whole=True, how=how)(node)


def order_line(node: Node) -> float:
    """Read the litres under which a load is ordered. "empty" is 0."""
    is_empty = text(node).casefold().removeprefix("when ") == "empty"
    return 0.0 if is_empty else number(0, 1e9, LITRES)(node)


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
    return number(0.01, 0.9999, SHARE)(node)


def yes_or_no(node: Node) -> bool:
    """Read yes or no, in any of their usual spellings."""
    typed = text(node).casefold()
    if typed not in ("yes", "y", "true", "1", "no", "n", "false", "0"):
        raise BadValueError(f"{quote(text(node))} is neither yes nor no.", "Write yes or no.")
    return typed in ("yes", "y", "true", "1")


def languages(node: Node) -> tuple[str, ...]:
    """Read one or more languages as their codes, each once."""
    words: list[str] = []
    for phrase in phrases(node):
        parts = phrase.split()
        is_one_name = not all(map(_CODE.fullmatch, parts)) and code_of_name(phrase)
        words += [phrase] if is_one_name else parts
    return tuple(dict.fromkeys(map(language_code, words)))


def language_code(word: str) -> str:
    """Return a code such as hi or pt_BR in its usual case, from a code or a language's name."""
    if not _CODE.fullmatch(word):
        if code := code_of_name(word):
            return code
        raise BadValueError(
            f"{quote(word)} is not a language code or name.",
            "Use a code such as en, hi or sw, or a name such as Hindi.",
        )
    language, *rest = re.split("[-_]", word)
    return "_".join([language.lower(), *(p.title() if len(p) == 4 else p.upper() for p in rest)])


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
    litres, centimetres = number(0, 1e9, LITRES), number(0, 2000, CENTIMETRES)
    found = sorted({(litres(p.items[0]), centimetres(p.items[1])) for p in pairs} | {(0.0, 0.0)})
    if any(a[0] >= b[0] or a[1] >= b[1] for a, b in pairwise(found)):
        raise BadValueError(
            "More litres must stand higher in the tank, and these marks do not.",
            "Measure each height up from the inside bottom.",
        )
    return tuple(found)


def _money(typed: str) -> Price:
    typed = ascii_digits(typed).strip()
    if typed.casefold() == "free":
        return Price(0.0)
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


def phrases(node: Node) -> list[str]:
    """Return the items of a list, or of text such as "wed, sun" or "wed and sun"."""
    typed = ",".join(text(item) for item in (_list(node) if node.text is None else [node]))
    found = [part.strip() for part in re.split(r"(?i)[,،;/&+|]|\band\b", typed) if part.strip()]
    if not found:
        raise BadValueError("Nothing is listed.", "List at least one, or remove the key.")
    return found
