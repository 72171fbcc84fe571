"""Read when water comes. A bare number means what the column's title says that it counts."""

import re
from enum import Enum

from watertable.errors import BadValueError, Place, quote
from watertable.inputs.quantities.calendar import plain_words, refuse_a_date
from watertable.inputs.quantities.supply import LOWER_END, schedule_in_words
from watertable.inputs.quantities.words import NUMBER, in_english
from watertable.inputs.scenario.parsers.calendar import schedule_key
from watertable.inputs.scenario.tree import Node
from watertable.inputs.survey.answers.meaning import Meaning, UnitError, value_of
from watertable.model.household import WEEKDAYS, Supply

_WEEK = (
    r"week|\b(?:per|of|last|past|max|/) (?:the )?7\b|\b[01] to 7\b|\bday 7\b|\b[dp]p?w\b"
    r"|\bday (?:/ |per )?(?:w|sem)\b(?! /)|mon to fri|\b0 and 7"
)
_BETWEEN = (
    r"between|\bgap|interval|\bcycle|\bapart\b|\bwait|\bentre\b|the next\b(?! (w|m))|अंतर|baada"
)
_WITHOUT = (
    r"without|\b(none|not) (\w+ )?(water|supply|get|rece|come|have|avail)|with none|\boff\b"
    r"|\bdry\b(?! (season|month))|outage|(?<!un)interrup|unavail|shortage"
    r"|\bration|\bcuts?\b|\bmissed"
    r"|\bsin\b|\bsans\b|\bsem agua|\bbila\b|बिना|\bsince\b|\bago\b"
)
_HOURS = r"how many hour|\( hour|of hour|per hour|supply (times|timing)$|times of (supply|day)"
_WHICH_DAYS = r"which day|what day|weekday|mon to fri|day of (the )?week"
_ONCE_IN = r"\b1 times per\b|after how many|how many day .*(take|until|before|to come)"
_NO_PERIOD = (
    r"year|fortnight|day (with|of|con|avec|com) |day .*(get|receive|have|avail)"
    r"|how many day .*(comes?|runs?|flows?|supplied)\b|(number|none)( \.)? of (supply|water) day"
)
SUPPLY = "supply"
"""The key of a column of supply in words, which may be weekdays or days between supplies."""
DAYS_A_WEEK = "supply.days_a_week"
SCHEDULE_KEYS = (SUPPLY, "supply.days", "supply.every_days", "supply.gaps", DAYS_A_WEEK)

_COUNT = re.compile(
    rf"(?:of )?((?:at least |more than |> (?:= )?)?{NUMBER}(?: (?:to|or|a) {NUMBER}| or more"
    r"| and)?)(?: (?:to )?(day|times|x))?( or more)?"
)


class Measure(Enum):
    """What the numbers of a supply column count."""

    UNSTATED = "weekdays, or days between supplies"
    GAP = "days between supplies"
    GAP_IN_WEEKS = "weeks between supplies"
    A_DAY = "supplies a day"
    A_WEEK = "supply days a week"
    A_MONTH = "supply days a month"
    HOURS = "hours or minutes"
    DAYS_WITHOUT = "days without water"
    DAYS_OF_NO_PERIOD = "days with water, in a period that it does not name"
    WEEKDAY = "weekdays"


READABLE = {
    Measure.GAP: "every {} days",
    Measure.GAP_IN_WEEKS: "every {} weeks",
    Measure.A_DAY: "{} times a day",
    Measure.A_WEEK: "{} days a week",
    Measure.A_MONTH: "{} days a month",
}
"""How a scenario would say a number that is counted in each measure that gives a schedule."""


def measure_in(title: str) -> Measure:
    """Tell from a title what the numbers under it count.

    The tests run from the most telling words to the vaguest, since a title like "hours of supply
    a week" has both.
    """
    words = in_english(re.sub(r"(?i)(?<=every)[\W_]+(?=days|weeks)", " so many ", title))
    if "weekly" in words and re.search(r"daily|alternate|monthly", words):  # a list of examples
        words = re.sub(r"daily|weekly|monthly|(\d times (per|a) )week", "", words)
    counted = re.search(r"hour|\bmin(ute)?s?\b|duration|how long|days?\b|daysp|\btimes", words)
    is_between = re.search(_BETWEEN, words) or re.search(r"\bevery\b(?! (week|month|day))", words)
    if (counted and counted[0].startswith(("hour", "min"))) or re.search(_HOURS, words):
        return Measure.HOURS
    if re.search(_WITHOUT, words):
        return Measure.DAYS_WITHOUT
    if is_between and not re.search(r"(day|times) (per|a|/|per a) week|\b0 and 7", words):
        in_weeks = re.search(r"\bweek\b", words) and not re.search(r"\bday\b", words)
        return Measure.GAP_IN_WEEKS if in_weeks else Measure.GAP
    if counted and counted[0] in ("duration", "how long") and "day per week" not in words:
        return Measure.HOURS
    is_count = re.search(r"how many|number|\bnone\b|\bnum\b|count|#|cuant|combien|quant", words)
    if not is_count and re.search(_WHICH_DAYS, words):
        return Measure.WEEKDAY
    if re.search(_WEEK, words):
        return Measure.A_WEEK
    if re.search(r"month|\b(?:per|of|last|past|/) (?:the )?30\b", words):
        return Measure.A_MONTH
    if re.search(r"(times|supplies|frequency) .*((per|a|/|every) day|daily)", words):
        return Measure.A_DAY
    if re.search(_ONCE_IN, words):
        return Measure.GAP
    if re.search(_NO_PERIOD, words):
        return Measure.DAYS_OF_NO_PERIOD
    return Measure.UNSTATED


def gives_hours(title: str) -> bool:
    """Tell whether a title speaks of the time for which the tap runs on one day."""
    words = re.sub(r"(last|past|typical|normal) (\d+ )?(week|month)", "", in_english(title))
    is_other = re.search(rf"week|month|year|{_WITHOUT}|{_BETWEEN}", words)
    return bool(re.search(r"\b(hour|minute)\b", words)) and not is_other


def is_count(answer: str) -> bool:
    """Tell whether an answer is a number, like 3 or "3 days", that depends on its title."""
    return _COUNT.fullmatch(plain_words(answer)) is not None


class SupplyInterpreter:
    """Reads a column of supply."""

    def __init__(self, key: str, title: str) -> None:
        self.key, self.stated = key, measure_in(title)
        by_key = {DAYS_A_WEEK: Measure.A_WEEK, "supply.every_days": Measure.GAP}.get(key)
        is_vague = self.stated in (Measure.UNSTATED, Measure.DAYS_OF_NO_PERIOD, Measure.WEEKDAY)
        self.measure = by_key if by_key and is_vague else self.stated
        if key == "supply.days" and self.measure not in READABLE:
            self.measure = Measure.WEEKDAY
        agrees = (by_key, Measure.GAP_IN_WEEKS) if by_key is Measure.GAP else (by_key,)
        self._contradicts_key = by_key is not None and self.measure not in agrees
        self.unit = self.measure.value

    def meaning(self, answer: str) -> Meaning:
        """Read an answer as a scenario would, once a bare number has its title's measure."""
        words = plain_words(answer)
        if self.key == "supply.gaps":
            return _checked(self.key, answer)
        if words in ("0", "0 day", "none", "none connection", "none tap"):
            raise BadValueError(
                f"{quote(answer)} says that no water comes.",
                "Give the days on which the family fetches or buys water.",
            )
        count = _COUNT.fullmatch(words)
        if count:
            refuse_a_date(answer, "5 to 8")
        return _checked(SUPPLY, self._counted(answer, count) if count else answer)

    def _counted(self, answer: str, count: re.Match[str]) -> str:
        if self.measure is Measure.UNSTATED and count[2] in ("times", "x"):
            cause = f"{quote(answer)} does not say in what period."
            raise BadValueError(cause, "Write it like 2 times a week.")
        if self._contradicts_key and self.measure in READABLE:
            raise UnitError(
                f"The title speaks of {self.measure.value}, which {self.key} does not hold.",
                'Map it with --column "supply=TITLE", or overrule the title with --unit.',
            )
        is_in_days = self.measure is Measure.GAP_IN_WEEKS and count[2] == "day"
        measure = Measure.GAP if is_in_days or self.measure is Measure.UNSTATED else self.measure
        if measure not in READABLE:
            raise UnitError(
                f"The title speaks of {self.measure.value}, and such numbers do not say how often "
                "water comes.",
                'If they are hours a day, add --column "supply.hours=TITLE". If they count days, '
                'add --column "supply=TITLE", and --unit "TITLE: days a week" or '
                '--unit "TITLE: days between supplies".',
            )
        return READABLE[measure].format(count[1] + (count[3] or ""))


def _checked(key: str, text: str) -> Meaning:
    """Read the text as a scenario would, and describe the result."""
    key = schedule_key(Node(Place(""), text).unquoted()) if key == SUPPLY else key
    value = value_of(key, text)
    if key == "supply.days":
        days = " ".join(WEEKDAYS[day] for day in value)
        return Meaning(key, days, schedule_in_words(Supply(weekdays=value)))
    words = schedule_in_words(supply := Supply().with_gaps(value.counts))
    if supply.irregular and value.a_week:
        words = f"{value.a_week:.3g} days a week ({words})"
    return Meaning(key, text, words, assumptions=(LOWER_END,) * value.is_lower_end)
