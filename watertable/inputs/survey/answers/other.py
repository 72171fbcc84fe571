"""Read the answers that are neither volumes nor supply: people, and any other key."""

import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.vessels import kinds_named
from watertable.inputs.quantities.words import LITRES_IN_WORD, NUMBER, UNIT, in_english
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.inputs.survey.answers.meaning import Meaning, UnitError, figure

PEOPLE = "demand.people"
ROLES = ("adult", "child", "infant", "elder", "man", "woman", "boy", "girl")

_ROLE = f"(?:{'|'.join(ROLES)}|tenants?|[acmf])"
_FILLER = re.compile(
    r"\b(about|we are|a family of|family of|nos?|people|(live|living|stay|staying)( here)?)\b"
    r"|^'|[.,!]$"
)
_PARTS = re.compile(
    rf"\d+(?: {_ROLE})?(?: and \d+(?: {_ROLE})?)*"
    rf"|\d+ {_ROLE}(?: (?:, |and |/ )?\d+ {_ROLE})+"
    rf"|{_ROLE} (?:to |: |= )?\d+(?: (?:, |and |; )?{_ROLE} (?:to |: |= )?\d+)+"
)
_WITH_REMARK = re.compile(r"(\d+) \( (.+) \)")
KIND = "tank.kind"
_SHARES = ("supply.reliability", "saving.use", "demand.uncertainty", "demand.variation")
_DURATIONS = ("max_days", "backup.wait_days")
_PRICES_BY_VOLUME = ("prices.water", "prices.shortage", "prices.flush", "prices.saving")
_OPTIONAL = ("saving.use", "backup.price")
"""An answer of "no" to one of these says that the home does not save, or buys no loads."""


class PeopleInterpreter:
    """Reads a column that counts people."""

    unit = "people"

    def meaning(self, answer: str) -> Meaning:
        """Read a count, a sum of counts, or a narrow range, of which the upper end is taken."""
        number, after = split_amount(answer)
        words = " ".join(_FILLER.sub(" ", in_english(answer.lstrip("~"))).split())
        ends = re.fullmatch(r"(\d+) (?:to|or) (\d+)", words)
        people, assumed = _count(words), []
        if number[-1:].isdigit() and not after:
            people = parse_number(number)
        elif ends and int(ends[2]) - int(ends[1]) == 1:
            people, assumed = float(ends[2]), ["Of a range, the upper end is taken."]
        if people is None or people < 0:
            raise BadValueError(f"{quote(answer)} is not a number of people.", "Give one number.")
        shown = f"{figure(people)} {'person' if people == 1 else 'people'}"
        return Meaning(PEOPLE, f"{people:.15g}", shown, people, tuple(assumed))


def _count(words: str) -> float | None:
    if words in ("none", "alone", "lives alone"):
        return float(words != "none")
    numbers = [float(number) for number in re.findall(r"\d+", words)]
    if _PARTS.fullmatch(words) or re.fullmatch(rf"\d+ \( and \d+ {_ROLE} \)", words):
        return sum(numbers)
    remark = _WITH_REMARK.fullmatch(words)
    if remark and not re.search(
        r"^and|excl|famil(y|ies) of|^(families|households|adult)$", remark[2]
    ):
        return numbers[0] if sum(numbers[1:]) <= numbers[0] else None
    return None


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
            self._suffix = f"/{float(per[1] or 1) * LITRES_IN_WORD[per[2]]:.10g} L"
        self.unit = "hours" if self._in_hours else self._suffix.strip().replace("/", "per ")

    def meaning(self, answer: str) -> Meaning:
        """Read an answer. Whether its value is allowed is checked with the whole scenario."""
        words = in_english(answer)
        if self.key == KIND:
            kind = next(
                iter(kinds_named(answer)), answer
            )  # of several, the one that is usually largest
            return Meaning(KIND, kind, kind)
        if self.key in _OPTIONAL and words == "none":
            return Meaning(self.key.partition(".")[0], "", "none")
        if self._in_hours and re.fullmatch(NUMBER, words):
            if not words.isdecimal() or int(words) % 24:
                raise UnitError("The title speaks of hours, but this is in days.", "Give days.")
            answer = str(int(words) // 24)
        elif re.fullmatch(NUMBER, words):
            answer += self._suffix
        return Meaning(self.key, answer, answer)
