"""Read volumes of water, like 500, "250 gallons", "2 drums" or "1000 L tank + 2 x 200"."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress

from watertable.errors import BadValueError, Place, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.scenario.keys import KEYS
from watertable.inputs.scenario.parsers.containers import MOST_VESSELS
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.inputs.scenario.tree import parse_value
from watertable.programme.plan.survey.answers.meaning import Meaning, UnitError, figure
from watertable.programme.plan.survey.answers.units import (
    DAYS_IN,
    LITRES_IN,
    UNIT,
    VESSEL,
    Unit,
    period_in,
    unit_in,
)
from watertable.programme.plan.survey.answers.words import NUMBER, in_english, respelt

STORE_KEYS = ("tank.litres", "tank.containers")
USE_KEYS = ("demand.litres_per_day", "demand.litres_per_person")
VOLUME_KEYS = (
    *(*STORE_KEYS, *USE_KEYS),
    *("supply.max_litres", "backup.litres", "backup.under", "saving.under"),
)

_WIDEST_RANGE = 1.5
"""A range whose ends are further apart than this ratio is too vague to plan for."""
_FILLER = re.compile(
    r"\b(about|a|an|every|big|large|on (the )?roof|u / g|plastic|blue|black|steel"
    r"|metal|clay|cement|concrete|pvc|water|storage|"
    r"capacity|overhead|over head|roof|rooftop|underground|ground|nos?|pcs)\b"
    r"|[()=:!?]|(?<!\d)\.(?!\d)"
)
_PERIOD = re.compile(r" (?:(?:per|a|/|every) (?:day|week|month|year)|daily|weekly|monthly)\b")
_PER_PERSON = re.compile(r"(?:per|/|every) (?:people|head|p|c)\b|percapita|perperson|\bpp\b")
_AMOUNT = rf"(?P<size>{NUMBER})(?: (?:to )?(?P<unit>{UNIT}))?"
_COUNT, _VESSEL = rf"(?P<count>{NUMBER})", rf"(?P<vessel>{VESSEL})"
_TERMS = [
    re.compile(pattern)
    for pattern in (
        rf"{_COUNT} (?:x )?{_VESSEL}",
        rf"{_VESSEL}(?: (?:x |to )?(?P<count>\d))?",
        rf"(?:{_COUNT} (?:x )?)?{_VESSEL} (?:of |x |to |@ )?{_AMOUNT}",
        rf"(?:{_COUNT} (?:x |of )?)?{_AMOUNT}(?: (?:of |per )?{_VESSEL})?",
        rf"{_AMOUNT}(?: {_VESSEL})? x {_COUNT}",
    )
]
_EXAMPLE = "Write it like 500, 250 gallons, 2 drums or 1000 + 2 x 200."


class VolumeInterpreter:
    """Reads a column of volumes into litres, or into litres a day for a column of use."""

    def __init__(self, key: str, title: str, typical: float, sizes: Mapping[str, float]) -> None:
        self.key, self._sizes, self._typical = key, sizes, typical
        self._unit: Unit | UnitError
        self._period: str | None = None
        try:
            self._unit = unit_in(title, typical, sizes)
            if key in USE_KEYS:
                self._period = period_in(in_english(title))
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
        if self.key == "tank.containers" and self.unit == "litres":
            with suppress(BadValueError):
                KEYS[self.key].read(parse_value(answer, Place("")).unquoted())
                return Meaning(self.key, answer, answer)
        words, days = respelt(in_english(answer)), DAYS_IN[self._period or "day"]
        if self.key in USE_KEYS and (own := _PERIOD.search(words)):
            words, days = words.replace(own[0], ""), DAYS_IN[period_in(own[0]) or "day"]
        used: list[str] = []
        litres = self._litres(answer, words, used) / days
        key = "tank.litres" if self.key in STORE_KEYS else self.key
        shown = f"{figure(litres)} L" + (" a day" if key in USE_KEYS else "")
        assumed = "\n".join(dict.fromkeys(filter(None, map(self._assumption, used))))
        return Meaning(key, f"{litres:.15g}", shown, float(f"{litres:.15g}"), assumed)

    def _litres(self, answer: str, words: str, used: list[str]) -> float:
        """`used` gains the word of each unit or vessel whose size was relied on."""
        number, after = split_amount(answer)
        if number and (unit := in_english(after.rstrip("."))) in ("", *LITRES_IN):
            litres = self._amount(number, unit, used)
            is_odd = 0 < litres < 10 and self._typical >= 100 and not unit
            if litres < 0 or (is_odd and self.key in STORE_KEYS):
                cause = f"{quote(answer)} is too little to be the litres of a store."
                raise BadValueError(cause, "Add its unit, like 2 drums or 2 kL.")
            return litres
        words = re.sub(rf"\b({VESSEL}) tank\b| / to$", r"\1", words)
        words = re.sub(r"(?:to |, |\( )?(\d+) nos(?: \))?$", r"x \1", words)
        if explained := re.fullmatch(r"([^()]+) \( ([^()]+) \)", words):
            with suppress(BadValueError):
                said, again = (self._sum(answer, part, used) for part in explained.groups())
                if math.isclose(said, again):  # like "3 drums (600 L)"
                    return said
        return self._sum(answer, words, used)

    def _sum(self, answer: str, words: str, used: list[str]) -> float:
        """Add up the vessels that English words list."""
        if re.search(r"\d [(=:] \d", words):
            raise BadValueError(f"{quote(answer)} gives figures that may not agree.", _EXAMPLE)
        words = re.sub(r"(\d+) (?:and )?(?:a )?(?:half|1 / 2)\b", r"\1.5", words)
        words = re.sub(
            r"\bhalf\b|\b1 / 2\b",
            "0.5",
            re.sub(r"^to (?=\d)", "", words) if answer[:1] == "~" else words,
        )
        words = " ".join(_FILLER.sub(" ", words).split())
        if re.fullmatch(rf"none(?: {VESSEL}| store)?", words):
            return 0.0
        if ends := re.fullmatch(rf"({NUMBER})(?: {UNIT})? (?:to|or) ({NUMBER})( \w+)?", words):
            low, high = (self._term(answer, f"{n}{ends[3] or ''}", used) for n in ends.group(1, 2))
            if not low <= high <= _WIDEST_RANGE * low:
                raise BadValueError(f"{quote(answer)} is too wide a range.", "Give one figure.")
            used.append("range")
            return high if self.key in USE_KEYS else low
        if re.search(r"\d \d", answer.replace("1/2", "")):
            raise BadValueError(f"{quote(answer)} could be one number or two.", _EXAMPLE)
        words = re.sub(rf"(?<=\d )({VESSEL}) (?=\d+ {VESSEL})", r"\1 and ", words)
        terms = re.split(r" (?:, and|and|with|,|;) ", words)
        return math.fsum(self._term(answer, term, used) for term in terms)

    def _term(self, answer: str, term: str, used: list[str]) -> float:
        """Read one kind of vessel: how many there are, and the size of each."""
        match = next(filter(None, (pattern.fullmatch(term) for pattern in _TERMS)), None)
        if match is None:
            raise BadValueError(f"{quote(answer)} is not a volume of water.", _EXAMPLE)
        count, size, unit, vessel = map(match.groupdict().get, ("count", "size", "unit", "vessel"))
        many = self._number(count or "1", 1.0)
        if size and many > MOST_VESSELS:
            if unit or not re.fullmatch(r"[1-9]", size):
                raise BadValueError(f"{quote(answer)} counts too many vessels.", _EXAMPLE)
            return int(size) * self._amount(count or "", "", used)  # like "200 x 3"
        if size:
            if many >= 10 > self._number(size, 1.0) and not unit:
                cause = f"{quote(answer)} does not say which number is the litres."
                raise BadValueError(cause, "Add the unit, like 5 x 20 L.")
            is_total = many > 1 and vessel and not re.search(r"\b(of|x|@)\b", term)
            is_each = "every" in in_english(answer) or term.endswith(vessel or "")
            each = self._amount(size, unit or "", used)
            is_usual = each == self._sizes.get("jerrycan" if vessel == "can" else vessel or "")
            if is_total and not (is_each or is_usual):
                cause = f"{quote(answer)} could give the size of each, or of all."
                raise BadValueError(cause, "Write it like 2 x 500.")
            return many * each
        if many >= 50:  # "1000 tank" gives its size
            return self._amount(count or "", "", used)
        if vessel is None or vessel not in self._sizes:
            raise BadValueError(
                f"{quote(answer)} does not say how much a {vessel} holds.",
                f'Give its litres, or a size for all with --recode "TITLE: {vessel}=20 L".',
            )
        used.append(vessel)
        return many * self._sizes[vessel]

    def _amount(self, number: str, unit: str, used: list[str]) -> float:
        if unit:
            each = self._sizes[unit]
        elif isinstance(self._unit, UnitError):
            raise UnitError(self._unit.cause, self._unit.mend)
        else:
            each, unit = self._unit.litres, self._unit.word
            if each >= 20 and self._number(number, each) >= 100 and self.key in STORE_KEYS:
                cause = f"{quote(number)} is too many for {self._unit.name}, and may be litres."
                raise BadValueError(cause, "Add its unit, like 500 L.")
        used.append(unit)
        return self._number(number, each) * each

    @staticmethod
    def _number(typed: str, litres_each: float) -> float:
        """Nobody measures a store to the millilitre, so 1,500 L is fifteen hundred."""
        if litres_each < 5 and re.fullmatch(r"[1-9],\d{3}", typed):
            return float(typed.replace(",", ""))
        return parse_number(typed)

    def _assumption(self, word: str) -> str:
        if word == "range":
            return f"Of a range, the {'upper' if self.key in USE_KEYS else 'lower'} end is taken."
        if word == "gallon" and self._sizes[word] == LITRES_IN[word]:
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
