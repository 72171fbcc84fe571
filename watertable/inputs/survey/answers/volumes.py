"""Read a column of volumes of water, in the unit and over the period that its title names."""

import re
from collections.abc import Mapping
from contextlib import suppress

from watertable.errors import BadValueError, Place, quote
from watertable.inputs.quantities.words import in_english, respelt
from watertable.inputs.scenario.keys import KEYS
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.inputs.scenario.tree import parse_value
from watertable.inputs.survey.answers.meaning import Meaning, UnitError, figure
from watertable.inputs.survey.answers.units import (
    DAYS_IN,
    FEWEST_LITRES,
    LITRES_IN,
    Unit,
    period_in,
    unit_in,
)
from watertable.inputs.survey.answers.vessels import RANGE, VolumeAnswer

STORE_KEYS = ("tank.litres", "tank.containers")
USE_KEYS = ("demand.litres_per_day", "demand.litres_per_person")
VOLUME_KEYS = (
    *(*STORE_KEYS, *USE_KEYS),
    *("supply.max_litres", "backup.litres", "backup.under", "saving.under"),
)

_PERIOD = re.compile(r" (?:(?:per|a|/|every) (?:day|week|month|year)|daily|weekly|monthly)\b")
_PER_PERSON = re.compile(r"(?:per|/|every) (?:people|head|p|c)\b|percapita|perperson|\bpp\b")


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
        words, days = respelt(in_english(answer.lstrip("~"))), DAYS_IN[self._period or "day"]
        is_use = self.key in USE_KEYS
        if is_use and (own := _PERIOD.search(words)):
            words, days = words.replace(own[0], ""), DAYS_IN[period_in(own[0]) or "day"]
        volume = VolumeAnswer(answer, self._unit, self._sizes)
        number, after = split_amount(answer)
        if number and (unit := in_english(after.rstrip("."))) in ("", *LITRES_IN):
            litres = volume.amount(number.rstrip("."), unit)
            self._refuse_if_odd(answer, litres, is_bare=not unit)
        else:
            litres = (max if is_use else min)(volume.span(words))
        text = f"{litres / days:.15g}"
        key = "tank.litres" if self.key in STORE_KEYS else self.key
        shown = f"{figure(float(text))} L" + " a day" * is_use
        assumed = tuple(filter(None, map(self._assumption, volume.relied_on)))
        return Meaning(key, text, shown, float(text), assumed)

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
        if word == RANGE:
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
