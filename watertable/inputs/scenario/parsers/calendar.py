"""Read weekdays and months: one, a list, or a span such as "mar to jun"."""

import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.scenario.parsers.language_names import is_word_for_and, weekday_of_name
from watertable.inputs.scenario.parsers.values import phrases, text
from watertable.inputs.scenario.tree import Node
from watertable.model.household import WEEKDAYS

ANY_DAY = "any"
MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
TO = r"(?:\b(?:to|till|until|through)\b|[-‐‑‒–—~]+|\.\.+)"
"""What stands between the ends of a span."""

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FEIRA = re.compile(r"[- ]feira\b", re.IGNORECASE)
"""The ending of Portuguese weekdays, whose hyphen makes no span."""
_MONTH = "(?:" + "|".join(name[:3] for name in MONTH_NAMES) + r")[^\W\d]*\.?"
_DATE = re.compile(
    r"\d+([-/.]) ?\d+\1 ?\d+.*|\d+/\d+|0\d-\d\d|4\d{4}"  # the last is a date's serial number
    rf"|\d+[-/. ]+{_MONTH}[-/ \d]*|{_MONTH}[-/ ]\d[\d, ]*",
    re.IGNORECASE,
)


def refuse_a_date(typed: str, example: str) -> None:
    """Refuse a date: a spreadsheet turns 5-8 into 8 May or 5 August, and the range is lost."""
    if _DATE.fullmatch(typed):
        raise BadValueError(
            f"{quote(typed)} is a date: a spreadsheet makes one of a range typed with a dash.",
            f'Type the range again with "to", like {example}.',
        )


def weekdays(node: Node) -> tuple[int, ...]:
    """Read weekdays in ascending order, Monday as 0."""
    days: list[int] = []
    spans = _spans(node)
    for index, ends in enumerate(spans):
        is_between = 0 < index < len(spans) - 1 and len(ends) == 1
        if is_between and not is_weekday(ends[0]) and is_word_for_and(ends[0]):
            continue
        if len(ends) == 2 and re.search("[-‐‑‒–—]", " ".join(phrases(node))):
            raise _two_days_or_a_span(*ends)
        found = [_weekday(word) for word in ends]
        for day in _from_to(found[0], found[1], 7) if len(found) == 2 else found:
            if day in days:
                raise BadValueError(f"{WEEKDAYS[day]} is listed twice.", "List each weekday once.")
            days.append(day)
    return tuple(sorted(days))


def is_weekday(word: str) -> bool:
    """Tell whether a word is an English weekday, or the start of one."""
    return bool(_days_starting(word))


def scrub_day(node: Node) -> int | str | None:
    """Read a weekday, Monday as 0. "any" gives ANY_DAY, and "none" gives None."""
    word = text(node).casefold()
    if word in (ANY_DAY, "any day", "none", "no"):
        return ANY_DAY if word.startswith(ANY_DAY) else None
    word = _FEIRA.sub("", word.removeprefix("every "))
    if not is_weekday(word) and weekday_of_name(word) is None:
        mend = f"Use one of {', '.join(WEEKDAYS)}, or {ANY_DAY}."
        raise BadValueError(f"{quote(text(node))} is not a weekday.", mend)
    return _weekday(word)


def months(node: Node) -> tuple[int, ...]:
    """Read months in the order given, January as 1. A span may pass the new year."""
    refuse_a_date((node.text or "").strip(), "mar to jun")
    found: list[int] = []
    for ends in _spans(node):
        numbers = [_month(word) for word in ends]
        for month in _from_to(numbers[0], numbers[1], 12) if len(numbers) == 2 else numbers:
            if month + 1 in found:
                cause = f"{MONTH_NAMES[month].title()} is listed twice."
                raise BadValueError(cause, "List each month once.")
            found.append(month + 1)
    return tuple(found)


def _spans(node: Node) -> list[list[str]]:
    """Split a list into its items, each one word or the two ends of a span."""
    typed = re.sub(rf" ?{TO} ?", "-", _FEIRA.sub("", " ".join(phrases(node))), flags=re.IGNORECASE)
    words = [word for word in typed.split() if word.casefold() not in ("every", "on", "from")]
    return [word.split("-") for word in words or [typed]]


def _from_to(first: int, last: int, period: int) -> list[int]:
    return [(first + step) % period for step in range((last - first) % period + 1)]


def _two_days_or_a_span(first: str, last: str) -> BadValueError:
    first, last = (WEEKDAYS[_weekday(word)] for word in (first, last))
    return BadValueError(
        f"{first}-{last} could be two days, or all the days between them.",
        f'Write "{first}, {last}" or "{first} to {last}".',
    )


def _days_starting(word: str) -> list[int]:
    start = word.casefold().rstrip(".").removesuffix("s")
    return [i for i, day in enumerate(_DAY_NAMES) if len(start) > 1 and day.startswith(start)]


def _weekday(word: str) -> int:
    if found := _days_starting(word):
        return found[0]
    if (day := weekday_of_name(word)) is None:
        raise BadValueError(f"{quote(word)} is not a weekday.", f"Use {', '.join(WEEKDAYS)}.")
    return day


def _month(word: str) -> int:
    start = ascii_digits(word).casefold().rstrip(".")
    for index, name in enumerate(MONTH_NAMES):
        if start.lstrip("0") == str(index + 1) or (len(start) > 2 and name.startswith(start)):
            return index
    raise BadValueError(
        f"{quote(word)} is not a month.", "Write it like mar to jun, or [dec, jan]."
    )
