"""Tell from the title of a supply column what its numbers count."""

import re
from enum import Enum

from watertable.inputs.quantities.words import in_english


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


READABLE = (Measure.GAP, Measure.GAP_IN_WEEKS, Measure.A_DAY, Measure.A_WEEK, Measure.A_MONTH)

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
_NO_PERIOD = (
    r"year|fortnight|day (with|of|con|avec|com) |day .*(get|receive|have|avail)"
    r"|how many day .*(comes?|runs?|flows?|supplied)\b|(number|none)( \.)? of (supply|water) day"
)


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
    if counted and counted[0].startswith(("hour", "min")):
        return Measure.HOURS
    if re.search(_HOURS, words):
        return Measure.HOURS
    if re.search(_WITHOUT, words):
        return Measure.DAYS_WITHOUT
    if is_between and not re.search(r"(day|times) (per|a|/|per a) week|\b0 and 7", words):
        in_weeks = re.search(r"\bweek\b", words) and not re.search(r"\bday\b", words)
        return Measure.GAP_IN_WEEKS if in_weeks else Measure.GAP
    if counted and counted[0] in ("duration", "how long") and "day per week" not in words:
        return Measure.HOURS
    is_count = re.search(r"how many|number|\bnone\b|\bnum\b|count|#|cuant|combien|quant", words)
    if not is_count and re.search(
        r"which day|what day|weekday|mon to fri|day of (the )?week", words
    ):
        return Measure.WEEKDAY
    if re.search(_WEEK, words):
        return Measure.A_WEEK
    if re.search(r"month|\b(?:per|of|last|past|/) (?:the )?30\b", words):
        return Measure.A_MONTH
    if re.search(r"(times|supplies|frequency) .*((per|a|/|every) day|daily)", words):
        return Measure.A_DAY
    if re.search(
        r"\b1 times per\b|after how many|how many day .*(take|until|before|to come)", words
    ):
        return Measure.GAP
    if re.search(_NO_PERIOD, words):
        return Measure.DAYS_OF_NO_PERIOD
    return Measure.UNSTATED
