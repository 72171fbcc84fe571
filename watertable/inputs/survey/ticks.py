"""Read a question about weekdays that an export has split into one column for each day."""

import re
from collections import defaultdict
from collections.abc import Sequence

from watertable.errors import BadValueError, quote
from watertable.inputs.quantities.words import (
    fold,
    in_english,
    is_unanswered,
    with_english_weekdays,
)
from watertable.model.household import WEEKDAYS

_LAST_WORD = re.compile(r"(.*?)[\s/._:|>\[(-]*([^\s/._:|>\[\]()?-]+)[\])]?", re.DOTALL)
_ENGLISH = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun)(s|r|rs|day|sday|nesday|rsday|urday)?s?", re.IGNORECASE
)
_TICKS = ("1", "1.0", "yes", "y", "x", "✓", "✔", "√", "checked", "selected")
_BLANKS = ("0", "0.0", "none", "n", "unchecked", "not selected")


def weekday_in(title: str, *, in_any_language: bool = True) -> str | None:
    """Return the weekday that a title ends with, like "mon" for "Supply days/Monday"."""
    match = _LAST_WORD.fullmatch(title[-300:])
    word = match[2] if match else ""
    if not _ENGLISH.fullmatch(word) and in_any_language:
        word = with_english_weekdays(in_english(word))
    return word[:3].lower() if _ENGLISH.fullmatch(word) and word[:3].lower() in WEEKDAYS else None


def tick_columns(titles: Sequence[str]) -> dict[str, dict[int, str]]:
    """Find each question that has a column for several weekdays, and the day of each column."""
    questions = defaultdict[str, list[int]](list)
    for column, title in enumerate(titles):
        if match := _LAST_WORD.fullmatch(title[-300:]):
            questions[match[1]].append(column)
    found = {}
    for question, columns in questions.items():
        is_a_week = bool(question) and len(columns) in (7, 8)  # the eighth is "none" or "other"
        named = {i: weekday_in(titles[i], in_any_language=is_a_week) for i in columns}
        days = {column: day for column, day in named.items() if day}
        if len(set(days.values())) == len(days) > 1:
            found[question] = days
    return found


def is_ticked(cell: str, day: str) -> bool:
    """Tell whether a cell of the column for `day` is ticked. A tick may be the day's own name."""
    if is_unanswered(cell):
        return False
    spellings = {fold(cell), in_english(cell)}
    if spellings.intersection(_BLANKS):
        return False
    if spellings.intersection(_TICKS) or weekday_in(cell) == day:
        return True
    raise BadValueError(
        f"{quote(cell)} is neither a tick nor a blank.",
        'Write 1 or 0, or say what the codes mean, like --recode "TITLE: 2=no".',
    )
