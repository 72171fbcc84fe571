"""Read a column of volumes of water, in the unit and over the period that its title names."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.quantities.units import UNITS
from watertable.inputs.quantities.vessels import (
    FEWEST_LITRES,
    VESSEL,
    VESSELS,
    Form,
    Kind,
    VesselReader,
    Vessels,
    form_named,
    kinds_named,
    litres_of,
)
from watertable.inputs.quantities.words import LITRES_IN_WORD, NUMBER, UNIT, in_english, respelt
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.inputs.survey.answers.meaning import Meaning, UnitError, figure, value_of

STORE_KEYS = ("tank.litres", "tank.containers")
USE_KEYS = ("demand.litres_per_day", "demand.litres_per_person")
VOLUME_KEYS = (
    *(*STORE_KEYS, *USE_KEYS),
    *("supply.max_litres", "backup.litres", "backup.under", "saving.under"),
)

_RANGE = "range"
_ENDS = re.compile(rf"(?:about )?({NUMBER})( {UNIT})? (?:to|or) ({NUMBER})( {UNIT}| {VESSEL})?")
_WIDEST_RANGE = 1.5
"""A range whose ends are further apart than this ratio is too vague to plan for."""
_PERIOD = re.compile(r" (?:(?:per|a|/|every) (?:day|week|month|year)|daily|weekly|monthly)\b")
_PER_PERSON = re.compile(r"(?:per|/|every) (?:people|head|p|c)\b|percapita|perperson|\bpp\b")
DAYS_IN = {"day": 1.0, "week": 7.0, "fortnight": 14.0, "month": 365 / 12, "year": 365.0}

_NAMES = {unit.word: unit.name for unit in UNITS.values()}
_SIZE = r"(\d+(?:\.\d\d?)?|\d+,000)"
_LARGEST_COUNT = 15
"""A column whose middle number is larger holds litres, though its title names a vessel."""
_COUNTS = (
    r"how many|number|\bnone (\. )?of\b|\bnum\b|\bn\b|\bnos\b|count|#|cuant|combien|idadi|\bqty"
)
_SIZES = r"capaci|volum|size|tamano"
_NO_VOLUME = re.compile(
    r"\b(cm|mm|m|ft|feet|inch\w*|met(re|er)s?|height|depth|diameter|width|percent|cl|cc|oz|quarts?|pints?|cubic|loads?|trips?|price|cost|bill)\b|%"
)


class VolumeInterpreter:
    """Reads a column of volumes into litres, or into litres a day for a column of use."""

    def __init__(
        self, key: str, title: str, typical: float, sizes: Mapping[str, float], own_title: str = ""
    ) -> None:
        """`title` gives the unit. `own_title` names the vessels, also beside --unit."""
        self.key, self._sizes, self._typical = key, sizes, typical
        self._unit: Unit | UnitError
        self._period: str | None = None
        self._named = _vessel_in(own_title)
        self._is_count = bool(self._named[0] or re.search(_COUNTS, in_english(own_title)))
        try:
            self._unit = _unit_in(title, typical, sizes)
            if key in USE_KEYS:
                self._period = _period_in(in_english(title))
            if key == "demand.litres_per_day" and _PER_PERSON.search(in_english(title)):
                cause = "The title speaks of each person's use, but this key is the whole home's."
                raise UnitError(cause, 'Map it with --column "demand.litres_per_person=TITLE".')
            self.unit = self._unit.name + (f" a {self._period or 'day'}" if key in USE_KEYS else "")
        except UnitError as error:
            self._unit, self.unit = error, "as each answer says"

    @property
    def names_its_unit(self) -> bool:
        """Tell whether the title says what the numbers are, so that nothing is assumed."""
        return isinstance(self._unit, Unit) and bool(self._unit.word)

    def meaning(self, answer: str) -> Meaning:
        """Read an answer. A unit in the answer comes before the title's."""
        words, days = respelt(in_english(answer.lstrip("~"))), DAYS_IN[self._period or "day"]
        if self.key == "tank.containers" and self.unit == "litres" and "gallon" not in words:
            with suppress(BadValueError):
                value_of(self.key, answer)
                return Meaning(self.key, answer, answer)
        is_use = self.key in USE_KEYS
        if is_use and (own := _PERIOD.search(words)):
            words, days = words.replace(own[0], ""), DAYS_IN[_period_in(own[0]) or "day"]
        store, used = self._store(answer, words)
        text = f"{litres_of(store) / days:.15g}"
        key = "tank.litres" if self.key in STORE_KEYS else self.key
        shown = f"{figure(float(text))} L" + " a day" * is_use
        assumed = tuple(filter(None, map(self._assumption, used)))
        named = (some if some.kind else Vessels(*some[:2], *self._named) for some in store)
        return Meaning(key, text, shown, float(text), assumed, tuple(named))

    def _store(self, answer: str, words: str) -> tuple[list[Vessels], list[str]]:
        """Return the answer's vessels, and the word of each size on which they rely."""
        bare = self._unit if isinstance(self._unit, Unit) else Unit(1.0, "litres")
        reader = VesselReader(answer, {**self._sizes, "": bare.litres})
        number, after = split_amount(answer)
        is_plain = bool(number) and (unit := in_english(after.rstrip("."))) in ("", *LITRES_IN_WORD)
        try:
            litres = reader.amount(number.rstrip("."), unit) if is_plain else 0
            store = [Vessels(1, litres)] if is_plain else self._listed(reader, words)
        except BadValueError as error:
            if not (lacking := set(reader.relied_on) - {"", *self._sizes}):
                raise
            mend = f'Give its litres, or a size for all with --recode "TITLE: {min(lacking)}=20 L".'
            raise BadValueError(error.cause, mend) from None
        if "" in reader.relied_on and isinstance(self._unit, UnitError):
            raise UnitError(self._unit.cause, self._unit.mend)
        if is_plain:
            self._refuse_if_odd(answer, litres, is_bare=not unit)
            if not unit and (bare.word in VESSELS or (self._is_count and bare.is_multiple)):
                store = [Vessels(litres / bare.litres, bare.litres)]
        return store, [word or bare.word for word in reader.relied_on]

    def _listed(self, reader: VesselReader, words: str) -> list[Vessels]:
        """Read a list of vessels, or take the cautious end of a narrow range."""
        if ends := _ENDS.fullmatch(words):
            low = reader.read(ends[1] + (ends[2] or ends[4] or ""))
            high = reader.read(ends[3] + (ends[4] or ends[2] or ""))
            if not litres_of(low) <= litres_of(high) <= _WIDEST_RANGE * litres_of(low):
                raise reader.error("is too wide a range")
            reader.relied_on.append(_RANGE)
            return high if self.key in USE_KEYS else low
        store = reader.read(words)
        if "" in reader.relied_on and any(n == 1 and 0 < x < FEWEST_LITRES for n, x, *_ in store):
            raise reader.error("has a number that is too small for litres")
        if reader.doubt:
            raise reader.doubt
        return store

    def _refuse_if_odd(self, answer: str, litres: float, *, is_bare: bool) -> None:
        """Refuse a store that seems to be in another unit than the rest of its column."""
        each = self._unit.litres if isinstance(self._unit, Unit) else 1.0
        is_doubted = is_bare and self.key in STORE_KEYS
        if litres < 0 or (is_doubted and 0 < litres < FEWEST_LITRES and self._typical >= 100):
            cause = f"{quote(answer)} is too little to be a number of litres."
            raise BadValueError(cause, "Add its unit, like 2 drums or 2 kL.")
        if is_doubted and each >= 100 and litres / each >= 100:
            cause = f"{quote(answer)} is too many for {self.unit}, and may be litres."
            raise BadValueError(cause, "Add its unit, like 500 L.")

    def _assumption(self, word: str) -> str:
        if word == _RANGE:
            return f"Of a range, the {'upper' if self.key in USE_KEYS else 'lower'} end is taken."
        if word == "gallon" and self._sizes[word] == LITRES_IN_WORD[word]:
            return (
                "A gallon is taken to be the US one, 3.785 L. For the imperial one, add "
                '--recode "TITLE: gallon=4.546 L".'
            )
        if word == "drum":
            return f"A drum is taken to hold {figure(self._sizes[word])} L (--drum-litres)."
        if word == "jerrycan":
            size = figure(self._sizes[word])
            return f'A jerrycan is taken to hold {size} L (--recode "TITLE: jerrycan={size} L").'
        return ""


class Unit(NamedTuple):
    """What a bare number in a column of volumes stands for."""

    litres: float
    name: str
    word: str = ""
    """The English word for its unit or vessel; empty if the title names none."""
    is_multiple: bool = False


def _unit_in(title: str, typical: float, sizes: Mapping[str, float]) -> Unit:
    """Find the unit of a column whose middle number is `typical`, or raise UnitError.

    `sizes` gives the litres in each unit, and in each vessel whose size is known.
    """
    words = _title_words(title)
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
    is_few = 0 < typical <= _LARGEST_COUNT and not re.search(_SIZES, words)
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


def _title_words(title: str) -> str:
    """Return a title's English words, without its examples and without "can" as a verb."""
    words = in_english(title)
    words = re.sub(r"\bgallon \( (uk|imp|imperial)\b", "ukgallon (", words)
    words = re.sub(r"\b(can|pot) (?=the|you|your|be|it|this|store|hold)\b", "", words)
    return re.sub(r"\( (and \. g|eg|for example|such as|incl|excl)[^)]*\)?", "", words)


def _vessel_in(title: str) -> tuple[Kind | None, Form | None]:
    """Return the kind and form of a column's vessels, if its title names just one vessel."""
    words = _title_words(re.sub(r"(?i)\b(?<!jerry )can\b", "", title))
    kinds, names = kinds_named(words.replace("none", "")), set(re.findall(rf"\b{VESSEL}\b", words))
    is_mixed = len(names) > 1 or re.search(r"equival|except|other than|\bincl|\bexcl", words)
    return (None, None) if len(kinds) != 1 or is_mixed else (kinds[0], form_named(words))


def _period_in(words: str) -> str | None:
    """Find the period, a key of DAYS_IN, that English words speak of."""
    words = re.sub(r"\b(last|past|per) 7 day", "week", re.sub("daily|24 hour", "day", words))
    words = re.sub(r"\b(last|past|per) 30 day|/ mo\b", "month", words)
    if re.search(r"quarter|bimonth|bimestr|\b(?!1 )\d+ (day|week|month)\b|billing|\bhour", words):
        raise _unclear("It is not clear over what period the water is used.")
    named = [period for period in DAYS_IN if re.search(rf"(\b|per){period}", words)]
    as_rate = r"(per|a|/|every) {0}|{0}ly|{0} (\w+ )?(use|cons)"
    rates = [period for period in named if re.search(as_rate.format(period), words)]
    if len(found := rates or named) > 1:
        raise _unclear(f"The title names both a {found[0]} and a {found[1]}.")
    return found[0] if found else None


def _multiple(words: str, typical: float, sizes: Mapping[str, float]) -> Unit | None:
    """Find a unit like that of "Number of 20 L jerrycans" or "Storage (thousands of litres)"."""
    words = re.sub(r"(' |(?<![\d,.]))000( s)?\b", "1000 ", words)
    sized = rf"{_SIZE} +(?:s )?(?:to |of )?({UNIT})\b"
    of_vessels = re.search(rf"{sized} (?:\w+ )?{VESSEL}\b", words)
    of_vessels = of_vessels or re.search(rf"{VESSEL} (?:of |\( |to |, )?{sized}", words)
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
    litres = size * sizes[word]
    return Unit(litres, f"units of {figure(litres)} L", word, is_multiple=True)


def _unclear(cause: str) -> UnitError:
    return UnitError(
        cause,
        'Say what 1 stands for, like --unit "TITLE: litres", "TITLE: m3" or "TITLE: 20 L". If the '
        'numbers are codes, add --recode "TITLE: 1=200, 2=500".',
    )
