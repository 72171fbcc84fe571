"""Read any other key as a scenario would, with the unit that its column's title names."""

import re

from watertable.inputs.quantities.words import NUMBER, in_english
from watertable.inputs.scenario.stores import kinds_in
from watertable.inputs.survey.answers.meaning import Meaning, UnitError
from watertable.inputs.survey.answers.units import LITRES_IN, UNIT

KIND = "tank.kind"
_SHARES = ("supply.reliability", "saving.use", "demand.uncertainty", "demand.variation")
_DURATIONS = ("max_days", "backup.wait_days")
_PRICES_BY_VOLUME = ("prices.water", "prices.shortage", "prices.flush", "prices.saving")
_OPTIONAL = ("saving.use", "backup.price")
"""An answer of "no" to one of these says that the home does not save, or buys no loads."""
_LARGEST_FIRST = ("sump", "roof", "drum", "pot")


class OtherInterpreter:
    """Reads a column for a key that has no reader of its own."""

    def __init__(self, key: str, title: str) -> None:
        self.key, self._suffix, words = key, "", in_english(title)
        self._in_hours = key in _DURATIONS and bool(re.search(r"\bhour\b", words))
        if key in (*_SHARES, "enough_water") and re.search(r"%|percent|per 100|pct|porcent", words):
            self._suffix = "%"
        elif key in _DURATIONS and not re.search(r"\bday\b", words):
            period = re.search(r"\b(week|month)\b", words)
            self._suffix = f" {period[1]}s" if period else ""
        elif key in _PRICES_BY_VOLUME and (
            per := re.search(rf"(?:per|/|of|for)(?: a)?(?: (\d+))? ({UNIT})\b", words)
        ):
            self._suffix = f"/{float(per[1] or 1) * LITRES_IN[per[2]]:.10g} L"
        self.unit = "hours" if self._in_hours else self._suffix.strip().replace("/", "per ")

    def meaning(self, answer: str) -> Meaning:
        """Read an answer. Whether its value is allowed is checked with the whole scenario."""
        words = in_english(answer)
        if self.key == KIND:
            kind = kind_in(answer) or answer
            return Meaning(KIND, kind, kind)
        if self.key in _OPTIONAL and words == "none":
            return Meaning(self.key.partition(".")[0], "", "none")
        if self.key == "supply.carried" and words in ("yes", "none"):
            answer = "yes" if words == "yes" else "no"
        elif self.key == "saving.use" and words == "half":
            answer = "50%"
        elif self._in_hours and re.fullmatch(NUMBER, words):
            if not words.isdecimal() or int(words) % 24:
                raise UnitError("The title speaks of hours, but this is in days.", "Give days.")
            answer = str(int(words) // 24)
        elif re.fullmatch(NUMBER, words):
            answer += self._suffix
        return Meaning(self.key, answer, answer)


def kind_in(answer: str) -> str | None:
    """Find the kind of store that an answer names; of several, the one that is usually largest."""
    return next(iter(kinds_named(answer)), None)


def kinds_named(answer: str) -> list[str]:
    """List the kinds of store that an answer names, from the one that is usually largest."""
    words = in_english(answer).split()
    if {"none", "not", "without"}.intersection(words):
        return []
    plain = re.sub(r"under ground|\bu[./]?g\b", "underground", answer.casefold())
    words += re.findall(r"[^\W_]+", plain)
    named = {kind for word in words for kind in kinds_in(word) or ()}
    return [kind for kind in _LARGEST_FIRST if kind in named]
