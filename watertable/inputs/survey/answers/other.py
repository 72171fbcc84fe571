"""Read the answers that are neither volumes nor supply: people, and any other key."""

import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.vessels import form_named, kinds_named
from watertable.inputs.quantities.words import LITRES_IN_WORD, NUMBER, UNIT, in_english
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.inputs.survey.answers.meaning import Meaning, UnitError, figure, value_of
from watertable.inputs.survey.answers.supply import gives_hours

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
HOURS, DRY_DAYS, OF_DAYS = "supply.hours", "reported.dry_days", "reported.of_days"
_SHARES = (
    *("supply.reliability", "backup.reliability", "saving.use", "enough_water"),
    *("demand.uncertainty", "demand.variation", "demand.at_tap", "backup.budget"),
)
_DURATIONS = ("max_days", "backup.wait_days", OF_DAYS)
_PRICES_BY_VOLUME = ("prices.water", "prices.shortage", "prices.flush", "prices.saving")
_OPTIONAL = ("saving.use", "backup.price", "backup.kind")
"""An answer of "no" to one of these says that the home does not save, or has no backup."""
_BAND_OF_HOURS = re.compile(
    rf"(?:(?P<low>{NUMBER}) (?:(?:to|or|a) {NUMBER}|or more|and)|(?:less than|under|<) {NUMBER}"
    rf"|(?:more than|over|at least|>) (?P<over>{NUMBER}))(?P<unit> hour| minute)?( (a|per|/) day)?"
)
_PERIOD = re.compile(r"(?:(\d+) )?\b(day|week|fortnight|month|year)(?:ly)?\b")
_DAYS_IN = {"day": 1, "week": 7, "fortnight": 14, "month": 30, "year": 365}


class PeopleInterpreter:
    """Reads a column that counts people, or vessels."""

    def __init__(self, unit: str = "people") -> None:
        self.unit = unit

    def meaning(self, answer: str) -> Meaning:
        """Read a count, a sum of counts, or a narrow range, of which the upper end is taken."""
        number, after = split_amount(answer)
        words = " ".join(_FILLER.sub(" ", in_english(answer.lstrip("~"))).split())
        ends = re.fullmatch(r"(\d+) (?:to|or) (\d+)", words)
        people, assumed = _count(words), []
        if number[-1:].isdigit() and not after:
            people = parse_number(number)
        elif ends and self.unit == "people" and int(ends[2]) - int(ends[1]) == 1:
            people, assumed = float(ends[2]), ["Of a range, the upper end is taken."]
        if people is None or people < 0:
            raise BadValueError(
                f"{quote(answer)} is not a number of {self.unit}.", "Give one number."
            )
        shown = f"{figure(people)} {self.unit}"
        shown = {"1 people": "1 person", "1 vessels": "1 vessel"}.get(shown, shown)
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
    """Reads a column as a scenario would, with the unit that its title names."""

    def __init__(self, key: str, title: str) -> None:
        self.key, self._suffix, words = key, "", in_english(title)
        self._in_hours = key in _DURATIONS and bool(re.search(r"\bhour\b", words))
        # Of several periods, as in "days a week", the numbers are counted over the longest.
        count, period = max(_PERIOD.findall(words), key=_length, default=("", ""))
        named = re.findall(r"\b(hour|minute)\b", words)
        self._is_other_time = key == HOURS and bool(named) and not gives_hours(title)
        self.of_days = 0
        """The period over which the title says that dry days are counted, if it says."""
        if key in _SHARES and re.search(r"%|percent|per 100|pct|porcent", words):
            self._suffix = "%"
        elif key in _DURATIONS and period and not re.search(r"\bday\b", words):
            self._suffix = f" {period}s"
        elif key in (HOURS, "backup.minutes") and named:
            self._suffix = f" {named[-1]}s"
        elif key == "backup.budget" and period in ("week", "year"):
            self._suffix = f"/{period}"
        elif key == DRY_DAYS and period and _length((count, period)) > 1:
            self.of_days = _length((count, period))
        elif key in _PRICES_BY_VOLUME and (
            per := re.search(rf"(?:per|/|of|for)(?: a)?(?: (\d+))? ({UNIT})\b", words)
        ):
            self._suffix = f"/{float(per[1] or 1) * LITRES_IN_WORD[per[2]]:.10g} L"
        self.unit = "hours" if self._in_hours else self._suffix.strip().replace("/", "per ")
        self.unit = f"of {self.of_days} days" if self.of_days else self.unit

    def meaning(self, answer: str) -> Meaning:
        """Read an answer. Whether it suits the other keys is checked with the whole scenario."""
        words, assumed = in_english(answer), []
        if self.key in _OPTIONAL and re.fullmatch(r"none( backup)?|(go|goes|do) without", words):
            return Meaning(self.key.partition(".")[0], "", "none")
        if self._is_other_time:
            mend = 'If it gives those, add --unit "TITLE: hours a day".'
            raise UnitError("The title does not speak of the hours that water runs on a day.", mend)
        if self.key == KIND and (kinds := kinds_named(answer)):
            answer = form_named(answer) or kinds[0]  # of several, the one that is usually largest
        elif self.key == HOURS and (band := _BAND_OF_HOURS.fullmatch(words)):
            answer = words = (band["low"] or band["over"] or "0") + (band["unit"] or "")
            assumed.append("Of a range, the lower end is taken.")
        elif self.key == "spent" and words == "none":
            answer = "0"
        if self._in_hours and re.fullmatch(NUMBER, words):
            if not words.isdecimal() or int(words) % 24:
                raise UnitError("The title speaks of hours, but this is in days.", "Give days.")
            answer = str(int(words) // 24)
        elif re.fullmatch(NUMBER, words):
            answer += self._suffix
        value = value_of(self.key, answer)
        shown = value if self.key == "backup.kind" else answer
        return Meaning(self.key, answer, shown, assumptions=tuple(assumed))


def _length(period: tuple[str, str]) -> int:
    return int(period[0] or 1) * _DAYS_IN[period[1]]
