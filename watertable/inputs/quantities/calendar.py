"""Read weekdays and months: one, a list, or a span such as "mar to jun"."""

import re
from contextlib import suppress
from functools import lru_cache

from watertable.errors import BadValueError, quote
from watertable.inputs.quantities.words import (
    NUMBER,
    fold,
    in_english,
    respelt,
    with_english_weekdays,
)
from watertable.model.household import WEEKDAYS
from watertable.notices import DAY_NAMES

MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)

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
TIME_OF_DAY = re.compile(
    rf"\b(?:(?:for|at|from|between|of|desde|das|a las) )?"
    rf"(?:(?:{_CLOCK}|{NUMBER}) (?:to|or|and|as|a(?: las)?) )?{_CLOCK}\b"
    r"|\b(?:(?:per|at) )?(?:the )?(?:early )?(?:morning|evening|afternoon|night)s?\b"
)
"""In `plain_words`, an hour, a span of hours, or a part of the day."""
FILLER = re.compile(r"\b(?:water|supply|comes?|it|we get|get|the|on|from|los|les|le|el|ke)\b")
_A_WEEK = re.compile(r"(\d) (?:times|day|x) (?:(?:per|a|/) )?week(?:ly)?|weekly(?: (\d) times)?")
_INITIALS = {"m": 0, "w": 2, "f": 4}


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Return the English words of a text about supply, without remarks and stray marks."""
    words = respelt(in_english(re.sub(r"\.\.+", " to ", text)))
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


@lru_cache(maxsize=4096)
def weekdays_in(text: str) -> tuple[int, ...]:
    """Read weekdays in any language of the sheets, in ascending order with Monday as 0.

    They may follow "except", or stand beside times of day or a count that agrees with them.
    """
    # The glossary reads a dash as "to", but Mon-Thu may be two days.
    dashed = re.sub(rf"(?<=[^\d\s]) ?{_DASH} ?(?=[^\d\s])", " dash ", fold(text))
    with suppress(BadValueError):
        return _weekdays(plain_words(dashed), text)
    return _weekdays(plain_words(with_english_weekdays(dashed)), text)


def names_a_weekday(text: str) -> bool:
    """Tell whether any word of a text is a weekday."""
    words = in_english(with_english_weekdays(text)).split()
    return any(_days_starting(word) or word in _INITIALS for word in words)


def months_in(text: str) -> tuple[int, ...]:
    """Read months in the order given, January as 1. A span may pass the new year."""
    refuse_a_date(text, "mar to jun, in whole months")
    spans = re.sub(rf" ?{_TO} ?", "-", fold(text))
    items = re.sub(r"[,،;/&+|]|\b(and|every|on|from)\b", " ", spans).split() or [text]
    found = [month for item in items for month in _span(list(map(_month, item.split("-"))), 12)]
    _refuse_twice([MONTH_NAMES[month].title() for month in found], "month")
    return tuple(month + 1 for month in found)


def _weekdays(words: str, text: str) -> tuple[int, ...]:
    count = _A_WEEK.search(words := TIME_OF_DAY.sub(" ", words))
    words = FILLER.sub(" ", _A_WEEK.sub(" ", words).replace("dash feira", ""))
    words, is_except = re.subn(r"^\s*(daily|every day|always|all)?[ ,]*except\b", "", words)
    words = re.sub(r"\b(every|and|per|of|feira)\b|[,/;:،|]", " ", words)
    words = re.sub(r" +dash +", "-", re.sub(r" +(to|a) +(?=\w)", ">", words.strip()))
    days: list[int] = []
    for item in words.split() or [text]:
        ends = [_weekday(word) for word in re.split("[->]", item)]
        if len(ends) == 2 and "-" in item:
            first, last = (WEEKDAYS[day] for day in ends)
            cause = f"{first}-{last} could be two days, or all the days between them."
            raise BadValueError(cause, f'Write "{first}, {last}" or "{first} to {last}".')
        days += _span(ends, 7)
    _refuse_twice([WEEKDAYS[day] for day in days], "weekday")
    found = set(range(7)) - set(days) if is_except else set(days)
    if not found or (count and int(count[1] or count[2] or len(found)) != len(found)):
        raise BadValueError(f"{quote(text)} contradicts itself.", "Name the weekdays alone.")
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
    days = enumerate(map(str.lower, DAY_NAMES))
    return [i for i, day in days if len(start) > 1 and day.startswith(start)]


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
