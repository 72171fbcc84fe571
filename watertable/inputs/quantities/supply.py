"""Read how often water comes, from text like "5 to 8", "alternate days" or "twice a week"."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.calendar import FILLER, TIME_OF_DAY, plain_words, refuse_a_date
from watertable.inputs.quantities.words import NUMBER
from watertable.model.household import WEEKDAYS, Supply

MAX_DAYS = 365
DAYS_IN_A_MONTH = 30
LOWER_END = "Of a range of supply days, the lower end is taken."

_DAYS_IN = {"day": 1, "week": 7, "month": DAYS_IN_A_MONTH}
_ALL_DAY = re.compile(
    r"(?:daily |always )?(24 (hour )?((/|x|per|by) )?7( day)?|7 (day )?/ 7|24 hour( / 24)?)"
    r"( daily| (a|per|every|/) day| supply| water)?"
)
# These leave only numbers, "per", "times" and the names of periods.
_REWRITINGS = (
    (r"^(a )?(gap|interval) of | (gap|interval)$|\b(between|entre)\b|^of\b", ""),
    (r"(?<=[a-z]) to (?=[a-z])|(?<=\d) to (?=day|week|times)|(?<=\d) (st|nd|rd|th)\b", " "),
    (r"(?<=\d) a (?=\d)|(?<=\d) times (or|to) (?=\d+ times)", " to "),
    (r"(?<![.\d])[,;]|\b(and|to)$|^(to|and) (?=[a-z])", " "),
    (r"^(daily )?always( daily)?$|^all 7 day$", "daily"),
    (r"^(every )?(day )?alternate$", "alternate day"),
    (r"\b(alternate|other|second)\b", "per 2"),
    (r"(?<=\d) (and )?(a )?half\b", ".5"),
    (r"\bthird\b", "3"),
    (r"\bfourth\b", "4"),
    (r"\bfifth\b", "5"),
    (r"\bfortnight(ly)?\b", "per 2 week"),
    (r"(?<=day |mes )(per|/) 7( day)?$", "per week"),
    (r"\bdaily\b", "per day"),
    (r"\b(week|month)ly\b", r"per \1"),
    (r"\b(a|of|every|after)\b|/", "per"),
    (r"\bper( per)+\b", "per"),
)
_OR_MORE = re.compile(
    r"^(at least|minimum( of)?|> =|≥|per menos|pelo menos|to moins)"
    r"| (or|and) (more|above|over|mas|mais|and)\b|(?<=\d) and(?= [a-z])"  # "4+" reads "4 and"
)
_PERIOD = "(?P<period>day|week|month)"
_ENDS = rf"(?P<low>{NUMBER})(?: (?:to |or |and )?(?P<high>{NUMBER}))?"
_RATES = (
    re.compile(rf"(?:per )?{_ENDS} (?:(?:day|times|x) (?:per )?|per )(?:1 )?{_PERIOD}"),
    re.compile(rf"(?:per )?{_PERIOD}(?: per)? {_ENDS} (?:day|times|x)"),
)
_GAP = re.compile(
    r"(?:1 (?:times|day|x) (?!to|or|and))?(?:per ?)?"
    rf"(?:(?P<low>{NUMBER})(?: (?P<first>day|week)(?= (?:to|or|and) ))?"
    rf"(?: (?P<join>to |or |and )?(?P<high>{NUMBER}))? ?)?{_PERIOD}?(?: per)?(?: 1 times)?"
)


class Gaps(NamedTuple):
    """How often each number of days passes between supplies."""

    counts: Mapping[int, float]
    a_week: float | None = None
    """The supply days a week, if the gaps were worked out from those."""
    is_lower_end: bool = False
    """A range of supply days was given, and its fewest were taken."""


@lru_cache(maxsize=4096)
def gaps_in(text: str) -> Gaps | None:
    """Read the days between supplies. Return None if the text is not of that sort."""
    words = plain_words(text)
    if _ALL_DAY.fullmatch(words):
        return Gaps({1: 1})
    refuse_a_date(text, "5 to 8")
    if hours := re.fullmatch(r"(?:every|1 times (?:per|every)) (24|48|72|96) hour", words):
        return Gaps({int(hours[1]) // 24: 1})
    is_of_each_day = TIME_OF_DAY.search(words) and not re.search("daily|every|altern|week", words)
    if is_of_each_day or re.fullmatch(r"\d+ (week|month)ly", words):
        return None  # "2 hours a day" may be on each day of supply, and "2 weekly" a fortnight
    words = re.sub(r"\bevery (morning|evening|night)\b", "daily", words)
    words, is_open = _OR_MORE.subn("", FILLER.sub(" ", TIME_OF_DAY.sub(" ", words)))
    words, is_over = re.subn(r"^(more than|over|>) ", "", words)
    for pattern, replacement in _REWRITINGS:
        words = re.sub(pattern, replacement, " ".join(words.split())).strip()
    rate = _RATES[0].fullmatch(words) or _RATES[1].fullmatch(words)
    if rate and not re.search(r"\d day (per )?(1 )?day", words):
        ends = sorted(parse_number(end) for end in rate.group("low", "high") if end)
        found = _so_many_in(rate["period"], ends[0] + is_over, ends[-1] + is_over, text)
        return found._replace(is_lower_end=True) if is_open or is_over else found
    gap = not (is_open or is_over) and _GAP.fullmatch(words)  # a longer gap has no cautious end
    return _so_far_apart(gap, text) if gap and (gap["low"] or gap["period"]) else None


def schedule_in_words(supply: Supply) -> str:
    """Describe when water is due, like "every 3 to 4 days" or "on Mon, Thu"."""
    if supply.particular_weekdays:
        return "on " + ", ".join(WEEKDAYS[day].title() for day in supply.weekdays)
    gaps = [days for days, _ in supply.irregular] or [supply.every_days]
    if gaps == [1]:
        return "every day"
    return f"every {gaps[0]} to {gaps[-1]} days" if gaps[1:] else f"every {gaps[0]} days"


def not_a_schedule(text: str) -> BadValueError:
    """Make the error for a text that gives neither gaps nor weekdays."""
    return BadValueError(
        f"{quote(text)} does not say on which days water comes.",
        "Write it like daily, alternate days, Mon/Thu, 3 days a week, every 4 days or 5 to 8.",
    )


def _so_many_in(period: str, fewest: float, most: float, text: str) -> Gaps:
    """Spread the supplies of a day, a week or a month as evenly as they can be."""
    limit = {"day": 6, "week": 7, "month": 31}[period]
    if not 0 < fewest <= most <= limit or _DAYS_IN[period] / fewest > MAX_DAYS:
        cause = f"{quote(text)} is not a number of supply days a {period}."
        raise BadValueError(cause, f"Give a number from 1 to {limit}, or weekdays like Mon/Thu.")
    days, count = _DAYS_IN[period], min(fewest, _DAYS_IN[period])
    a_week = count * 7 / days
    if period == "month" and days % count and math.isclose(a_week, round(a_week), rel_tol=0.1):
        days, count = 7, round(a_week)  # four a month is said of a weekly supply
    is_lower_end = fewest < most and period != "day"
    return Gaps(_spread(days, count), count if days == 7 else None, is_lower_end)


def _spread(days: float, supplies: float) -> dict[int, float]:
    """Return the two whole gaps, and how often each comes, whose mean is `days` / `supplies`."""
    gap, longer = divmod(days, supplies)
    return {int(gap): supplies - longer, int(gap) + 1: longer}


def _so_far_apart(gap: re.Match[str], text: str) -> Gaps:
    """Read "3", "5 to 8 days", "1-2 weeks" or "5 days to 2 weeks"."""
    first, last = parse_number(gap["low"] or "1"), parse_number(gap["high"] or gap["low"] or "1")
    period = gap["period"] or "day"
    low, high = first * _DAYS_IN[gap["first"] or period], last * _DAYS_IN[period]
    if low > high:
        raise BadValueError(f"{quote(text)} runs backwards.", f"Write {high:g} to {low:g}.")
    if not 1 <= low <= high <= MAX_DAYS:
        limit = "below the limit of 1 day" if low < 1 else f"over the limit of {MAX_DAYS} days"
        raise BadValueError(f"{quote(text)} is {limit}.", "Write it like daily, 3 or 5 to 8.")
    if gap["join"] == "or " and last > first + 1 and high > low + 1:
        mend = f"Write {low:g} to {high:g}, or give supply.gaps like {{{low:g}: 1, {high:g}: 1}}."
        raise BadValueError(f"{quote(text)} leaves out the days between.", mend)
    if low == high:
        return Gaps(_spread(low, 1))
    return Gaps(dict.fromkeys(range(math.floor(low), math.ceil(high) + 1), 1))
