"""Read the values that say when: of supplies, of scrubs and of seasons.

Weekdays and months are one, a list, or a span such as "mar to jun". How often water comes is text
like "5 to 8", "alternate days" or "twice a week".
"""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.words import (
    DAY_NAMES,
    NUMBER,
    fold,
    in_english,
    respelt,
    with_english_weekdays,
)
from watertable.inputs.scenario.parsers.values import DAYS, SHARE, listed, number, scalar, text
from watertable.inputs.scenario.tree import Node
from watertable.model.household import WEEKDAYS, Supply

MAX_DAYS = 365
DAYS_IN_A_MONTH = 30
LOWER_END = "Of a range of supply days, the lower end is taken."
MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
ANY_DAY = "any"
RAIN = (
    "Rain is not modelled.",
    "Give the piped supply alone. For the wet months, add a season whose demand is only what the "
    "family then draws from this store.",
)
"""The cause and the mend of an error."""

_DASH = "[-‐‑‒–—]+"
_TO = rf"(?:\b(?:to|till|until|through)\b|{_DASH}|~|\.\.+)"
_MONTH = "(?:" + "|".join(name[:3] for name in MONTH_NAMES) + r")[^\W\d]*\.?"
_DATE = re.compile(
    r"\d+([-/.]) ?\d+\1 ?\d+.*|\d+/\d+|0\d-\d\d|4\d{4}"  # the last is a date's serial number
    rf"|\d+(?:st|nd|rd|th)?[-/. ]+{_MONTH}[-/ \d]*|{_MONTH}[-/ ]\d[\d, ]*",
    re.IGNORECASE,
)
_CLOCK = (
    r"(?:(?:\d\d? : \d\d(?: : \d\d)?|\d\d?\.[0-5]\d to \d\d?\.[0-5]\d)(?: hour| [ap] ?m)?"
    rf"|{NUMBER} (?:hour(?: \d\d)?|[ap] ?m|minute))"
)
_TIME_OF_DAY = re.compile(
    rf"\b(?:(?:for|at|from|between|of|desde|das|a las) )?"
    rf"(?:(?:{_CLOCK}|{NUMBER}) (?:to|or|and|as|a(?: las)?) )?{_CLOCK}\b"
    r"|\b(?:(?:per|at) )?(?:the )?(?:early )?(?:morning|evening|afternoon|night)s?\b"
)
"""In `plain_words`, an hour, a span of hours, or a part of the day."""
_FILLER = re.compile(r"\b(?:water|supply|comes?|it|we get|get|the|on|from|los|les|le|el|ke)\b")
_A_WEEK = re.compile(r"(\d) (?:times|day|x) (?:(?:per|a|/) )?week(?:ly)?|weekly(?: (\d) times)?")
_INITIALS = {"m": 0, "w": 2, "f": 4}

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

_INTERVALS = DAYS | {"month": DAYS_IN_A_MONTH, "year": MAX_DAYS}
_INTERVALS_IN_WORDS = {
    r"daily|day": 1,
    r"weekly|week": 7,
    r"fortnightly|fortnight": 14,
    r"monthly|month": 30,
    r"quarterly|4 times a year": 90,
    r"3 times a year": 120,
    r"half (to )?yearly|half a year|2 times (a year|yearly)": 180,
    r"yearly|year": 365,
}


class Gaps(NamedTuple):
    """How often each number of days passes between supplies."""

    counts: Mapping[int, float]
    a_week: float | None = None
    """The supply days a week, if the gaps were worked out from those."""
    is_lower_end: bool = False
    """A range of supply days was given, and its fewest were taken."""


def schedule_key(node: Node) -> str:
    """Return the key that `supply: ...` stands for, when it is not a mapping."""
    with suppress(BadValueError):
        if node.text is None or (not _gaps_in(node.text) and _names_a_weekday(node.text)):
            return "supply.days"
    return "supply.every_days"


def every_days(node: Node) -> Gaps:
    """Read the days between supplies from a number, a range or words like "twice a week"."""
    scalar(node, "Write a range like 5 to 8, or counts under supply.gaps.")
    if re.fullmatch(r"[-+]?\d{0,4}(\.\d+)?(e\d+)?", typed := text(node)):
        return Gaps({int(number(node, 1, MAX_DAYS, DAYS)): 1})
    if found := _gaps_in(typed):
        return found
    if re.search(r"\brain", typed.casefold()):
        raise BadValueError(*RAIN)
    if _names_a_weekday(typed):
        cause = f"{quote(typed)} is not a number of days between supplies."
        raise BadValueError(cause, "Give weekdays as supply.days.")
    raise BadValueError(
        f"{quote(typed)} does not say on which days water comes.",
        "Write it like daily, alternate days, Mon/Thu, 3 days a week, every 4 days or 5 to 8.",
    )


def gaps(node: Node) -> Gaps:
    """Read counted gaps, like {5: 3, 6: 10}."""
    counts: dict[int, float] = {}
    pairs = _pairs(node)
    for gap, count in pairs:
        days = int(number(Node(node.place, gap), 1, MAX_DAYS, DAYS))
        if days in counts:
            raise BadValueError(f"The gap of {days} days is listed twice.", "Add up its counts.")
        counts[days] = number(Node(node.place, count), 0, 1e9, SHARE)
    if len({"%" in count for _, count in pairs}) > 1:
        raise BadValueError("Counts and percentages are mixed.", "Use one or the other.")
    if not any(counts.values()):
        raise BadValueError("Every count is 0.", "Give how often each gap was seen.")
    return Gaps(counts)


def weekdays(node: Node) -> tuple[int, ...]:
    """Read weekdays in ascending order, Monday as 0."""
    return _weekdays_in(listed(node))


def months(node: Node) -> tuple[int, ...]:
    """Read months in the order given, January as 1. A span may pass the new year."""
    typed = listed(node)
    refuse_a_date(typed, "mar to jun, in whole months")
    spans = re.sub(rf" ?{_TO} ?", "-", fold(typed))
    items = re.sub(r"[,،;/&+|]|\b(and|every|on|from)\b", " ", spans).split() or [typed]
    found = [month for item in items for month in _span(list(map(_month, item.split("-"))), 12)]
    _refuse_twice([MONTH_NAMES[month].title() for month in found], "month")
    return tuple(month + 1 for month in found)


def scrub_day(node: Node) -> int | str | None:
    """Read a weekday, Monday as 0. "any" gives ANY_DAY, and "none" gives None."""
    word = text(node).casefold()
    if word in (ANY_DAY, "any day", "none", "no"):
        return ANY_DAY if word.startswith(ANY_DAY) else None
    with suppress(BadValueError):
        if len(days := _weekdays_in(word)) == 1:
            return days[0]
    mend = f"Use one of {', '.join(WEEKDAYS)}, or {ANY_DAY}."
    raise BadValueError(f"{quote(text(node))} is not a weekday.", mend)


def interval(node: Node) -> float:
    """Read the days between scrubs from "7", "2 weeks", "six months" or "twice a year"."""
    words = re.sub(r"^(1 times )?(an? |every )?", "", in_english(text(node)))
    for pattern, days in _INTERVALS_IN_WORDS.items():
        if re.fullmatch(pattern, words):
            return days
    typed = Node(node.place, words) if text(node)[:1].isalpha() else node
    try:
        return number(typed, 1, MAX_DAYS, _INTERVALS, "Write it like 7, 2 weeks or 6 months.")
    except BadValueError as error:
        raise BadValueError(error.cause, error.mend.replace(" from 1", " of days from 1")) from None


def schedule_in_words(supply: Supply) -> str:
    """Describe when water is due, like "every 3 to 4 days" or "on Mon, Thu"."""
    if supply.particular_weekdays:
        return "on " + ", ".join(WEEKDAYS[day].title() for day in supply.weekdays)
    gaps = [days for days, _ in supply.irregular] or [supply.every_days]
    if gaps == [1]:
        return "every day"
    return f"every {gaps[0]} to {gaps[-1]} days" if gaps[1:] else f"every {gaps[0]} days"


@lru_cache(maxsize=4096)
def plain_words(typed: str) -> str:
    """Return the English words of a text about supply, without remarks and stray marks."""
    words = respelt(in_english(re.sub(r"\.\.+", " to ", typed)))
    words = re.sub(r"(?:but |, |with )?(?:very )?(?:low|good|less|poor) pressure", "", words)
    return " ".join(re.sub(r"(?<!\d)\.(?!\d)|\babout\b|[!()\[\]]", " ", words).split())


def refuse_a_date(typed: str, example: str) -> None:
    """Refuse a date: a spreadsheet turns 5-8 into 8 May or 5 August, and the range is lost."""
    ends = re.split(r"(?i) (?:to|till|until|through|[-–—]) ", typed)
    if ends[1:] and any(map(_DATE.fullmatch, ends)):
        cause = f"{quote(typed)} is a span of dates, and dates are not read here."
        raise BadValueError(cause, f"Write it like {example}.")
    if _DATE.fullmatch(typed):
        raise BadValueError(
            f"{quote(typed)} is a date: a spreadsheet makes one of a range typed with a dash.",
            f'Type the range again with "to", like {example}.',
        )


def _pairs(node: Node) -> list[tuple[str, str]]:
    """Read (gap, count) pairs from a mapping or text. YAML takes `{5:3}` for a key alone."""
    typed = node.text or ""
    if node.is_mapping:
        entries = ((scalar(key), scalar(count)) for key, count in node.pairs())
        typed = ",".join(f"{key}{'' if ':' in key else ':'}{count}" for key, count in entries)
    pairs = [re.split("[:=]", entry) for entry in re.split("[,;\n]", typed)]
    if any(len(pair) != 2 or not all(map(str.strip, pair)) for pair in pairs):
        raise BadValueError(
            "Each gap needs its days and a count.",
            "Write it like {5: 3, 6: 10}, for 5 days three times and 6 days ten times.",
        )
    return [(gap.strip(), count.strip()) for gap, count in pairs]


@lru_cache(maxsize=4096)
def _gaps_in(typed: str) -> Gaps | None:
    """Read the days between supplies. Return None if the text is not of that sort."""
    words = plain_words(typed)
    if _ALL_DAY.fullmatch(words):
        return Gaps({1: 1})
    refuse_a_date(typed, "5 to 8")
    if hours := re.fullmatch(r"(?:every|1 times (?:per|every)) (24|48|72|96) hour", words):
        return Gaps({int(hours[1]) // 24: 1})
    is_of_each_day = _TIME_OF_DAY.search(words) and not re.search("daily|every|altern|week", words)
    if is_of_each_day or re.fullmatch(r"\d+ (week|month)ly", words):
        return None  # "2 hours a day" may be on each day of supply, and "2 weekly" a fortnight
    words = re.sub(r"\bevery (morning|evening|night)\b", "daily", words)
    words, is_open = _OR_MORE.subn("", _FILLER.sub(" ", _TIME_OF_DAY.sub(" ", words)))
    words, is_over = re.subn(r"^(more than|over|>) ", "", words)
    for pattern, replacement in _REWRITINGS:
        words = re.sub(pattern, replacement, " ".join(words.split())).strip()
    rate = _RATES[0].fullmatch(words) or _RATES[1].fullmatch(words)
    if rate and not re.search(r"\d day (per )?(1 )?day", words):
        ends = sorted(parse_number(end) for end in rate.group("low", "high") if end)
        found = _so_many_in(rate["period"], ends[0] + is_over, ends[-1] + is_over, typed)
        return found._replace(is_lower_end=True) if is_open or is_over else found
    gap = not (is_open or is_over) and _GAP.fullmatch(words)  # a longer gap has no cautious end
    return _so_far_apart(gap, typed) if gap and (gap["low"] or gap["period"]) else None


def _so_many_in(period: str, fewest: float, most: float, typed: str) -> Gaps:
    """Spread the supplies of a day, a week or a month as evenly as they can be."""
    limit = {"day": 6, "week": 7, "month": 31}[period]
    if not 0 < fewest <= most <= limit or _DAYS_IN[period] / fewest > MAX_DAYS:
        cause = f"{quote(typed)} is not a number of supply days a {period}."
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


def _so_far_apart(gap: re.Match[str], typed: str) -> Gaps:
    """Read "3", "5 to 8 days", "1-2 weeks" or "5 days to 2 weeks"."""
    first, last = parse_number(gap["low"] or "1"), parse_number(gap["high"] or gap["low"] or "1")
    period = gap["period"] or "day"
    low, high = first * _DAYS_IN[gap["first"] or period], last * _DAYS_IN[period]
    if low > high:
        raise BadValueError(f"{quote(typed)} runs backwards.", f"Write {high:g} to {low:g}.")
    if not 1 <= low <= high <= MAX_DAYS:
        limit = "below the limit of 1 day" if low < 1 else f"over the limit of {MAX_DAYS} days"
        raise BadValueError(f"{quote(typed)} is {limit}.", "Write it like daily, 3 or 5 to 8.")
    if gap["join"] == "or " and last > first + 1 and high > low + 1:
        mend = f"Write {low:g} to {high:g}, or give supply.gaps like {{{low:g}: 1, {high:g}: 1}}."
        raise BadValueError(f"{quote(typed)} leaves out the days between.", mend)
    if low == high:
        return Gaps(_spread(low, 1))
    return Gaps(dict.fromkeys(range(math.floor(low), math.ceil(high) + 1), 1))


@lru_cache(maxsize=4096)
def _weekdays_in(typed: str) -> tuple[int, ...]:
    """Read weekdays in any language of the sheets, in ascending order with Monday as 0.

    They may follow "except", or stand beside times of day or a count that agrees with them.
    """
    # The glossary reads a dash as "to", but Mon-Thu may be two days.
    dashed = re.sub(rf"(?<=[^\d\s]) ?{_DASH} ?(?=[^\d\s])", " dash ", fold(typed))
    with suppress(BadValueError):
        return _weekdays(plain_words(dashed), typed)
    return _weekdays(plain_words(with_english_weekdays(dashed)), typed)


def _names_a_weekday(typed: str) -> bool:
    """Tell whether any word of a text is a weekday."""
    words = in_english(with_english_weekdays(typed)).split()
    return any(_days_starting(word) or word in _INITIALS for word in words)


def _weekdays(words: str, typed: str) -> tuple[int, ...]:
    count = _A_WEEK.search(words := _TIME_OF_DAY.sub(" ", words))
    words = _FILLER.sub(" ", _A_WEEK.sub(" ", words).replace("dash feira", ""))
    words, is_except = re.subn(r"^\s*(daily|every day|always|all)?[ ,]*except\b", "", words)
    words = re.sub(r"\b(every|and|per|of|feira)\b|[,/;:،|]", " ", words)
    words = re.sub(r" +dash +", "-", re.sub(r" +(to|a) +(?=\w)", ">", words.strip()))
    days: list[int] = []
    for item in words.split() or [typed]:
        ends = [_weekday(word) for word in re.split("[->]", item)]
        if len(ends) == 2 and "-" in item:
            first, last = (WEEKDAYS[day] for day in ends)
            cause = f"{first}-{last} could be two days, or all the days between them."
            raise BadValueError(cause, f'Write "{first}, {last}" or "{first} to {last}".')
        days += _span(ends, 7)
    _refuse_twice([WEEKDAYS[day] for day in days], "weekday")
    found = set(range(7)) - set(days) if is_except else set(days)
    if not found or (count and int(count[1] or count[2] or len(found)) != len(found)):
        raise BadValueError(f"{quote(typed)} contradicts itself.", "Name the weekdays alone.")
    return tuple(sorted(found))


def _span(ends: list[int], period: int) -> list[int]:
    """Fill in what lies between two ends. Any other number of items is a list."""
    if len(ends) != 2:
        return ends
    return [(ends[0] + step) % period for step in range((ends[1] - ends[0]) % period + 1)]


def _refuse_twice(names: list[str], what: str) -> None:
    if twice := [name for name in names if names.count(name) > 1]:
        raise BadValueError(f"{twice[0]} is listed twice.", f"List each {what} once.")


def _days_starting(word: str) -> list[int]:
    start = word.removesuffix("s")
    return [i for i, day in enumerate(DAY_NAMES) if len(start) > 1 and day.startswith(start)]


def _weekday(word: str) -> int:
    if (day := next(iter(_days_starting(word)), _INITIALS.get(word))) is None:
        raise BadValueError(f"{quote(word)} is not a weekday.", f"Use {', '.join(WEEKDAYS)}.")
    return day


def _month(word: str) -> int:
    start = word.rstrip(".")
    for index, name in enumerate(MONTH_NAMES):
        if start.lstrip("0") == str(index + 1) or (len(start) > 2 and name.startswith(start)):
            return index
    mend = "Write it like mar to jun, or [dec, jan]."
    raise BadValueError(f"{quote(word)} is not a month.", mend)
