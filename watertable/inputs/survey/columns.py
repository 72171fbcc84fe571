"""Find which columns of a survey hold which scenario keys.

An export may split a question about weekdays into one column for each day, with ticks.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from watertable.errors import BadValueError, Place, quote, refuse
from watertable.inputs.files.tables import GROUP_ENDS, column_titled, plain_title
from watertable.inputs.quantities.words import (
    fold,
    in_english,
    is_unanswered,
    with_english_weekdays,
)
from watertable.inputs.scenario.keys import KEYS, find_key, rivals, unknown_key
from watertable.inputs.survey.answers.meaning import FOLLOW_UP_KEYS
from watertable.inputs.survey.answers.other import HOURS, PEOPLE
from watertable.inputs.survey.answers.supply import DAYS_A_WEEK, SCHEDULE_KEYS, SUPPLY
from watertable.inputs.survey.form import ALL_QUESTIONS
from watertable.model.household import WEEKDAYS

SUMMED = ("demand.people", "demand.litres_per_day", "tank.litres")
_NOT_FOR_A_HOME = ("extends", "season", "tank.height_cm", "tank.marks")
_QUESTIONS = {plain_title(question.label): question.name for question in ALL_QUESTIONS}
_LAST_WORD = re.compile(r"(.*?)[\s/._:|>\[(-]*([^\s/._:|>\[\]()?-]+)[\])]?", re.DOTALL)
_ENGLISH = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun)(s|r|rs|day|sday|nesday|rsday|urday)?s?", re.IGNORECASE
)
_TICKS = ("1", "1.0", "yes", "y", "x", "✓", "✔", "√", "checked", "selected")
_BLANKS = ("0", "0.0", "none", "n", "unchecked", "not selected")


class Source(NamedTuple):
    """Where a key's value stands: one column, several to add up, or one for each weekday."""

    columns: tuple[int, ...]
    ticks: tuple[str, ...] = ()
    """The weekday that each column ticks with a 1."""
    products: tuple[tuple[int, ...], ...] = ()
    """The pairs among `columns` that are multiplied: a count of vessels, and the size of each."""


def mappings_from(options: Sequence[str]) -> dict[str, str]:
    """Parse `--column KEY=TITLE` options into the title for each key."""
    mappings: dict[str, str] = {}
    for option in options:
        typed, equals, title = option.partition("=")
        place, key = Place(f"--column {quote(option)}"), _key_of(typed)
        if not equals:
            raise refuse(place, "It has no =.", "Write KEY=TITLE, like tank.litres=storage.")
        if key is None:
            cause = "A column cannot hold this key." if find_key(typed) else "There is no such key."
            hint = "Name one like tank.litres." if find_key(typed) else unknown_key(typed).mend
            raise refuse(place, cause, hint, typed[:60])
        if key in mappings:
            raise refuse(place, "This key is given twice.", "Keep one, or write a+b.", key)
        for other in SCHEDULE_KEYS if key == HOURS else _replaced_by(key):
            if mappings.get(other) == title.strip():  # a later option says better what it holds
                del mappings[other]
        mappings[key] = title.strip()
    return mappings


def sources_in(titles: Sequence[str], mappings: Mapping[str, str]) -> dict[str, Source]:
    """Find the columns of the mapped keys, and of keys that stand as titles.

    A key that is mapped to an empty title is read from no column.
    """
    sources = {key: _mapped(key, title, titles) for key, title in mappings.items() if title}
    used = {column for source in sources.values() for column in source.columns}
    settled = set(mappings).union(*map(_replaced_by, sources))
    for column, title in enumerate(titles):
        key = titled_key(title)
        if key is None or key in settled or column in used:
            continue
        if key in sources and key not in ("name", "contact", "notes"):
            first = titles[sources[key].columns[0]]
            raise BadValueError(
                f"Both {quote(first)} and {quote(title)} are titled as {key}.",
                f"Retitle one of them, or choose with --column {key}=TITLE.",
            )
        sources.setdefault(key, Source((column,)))
    if "supply.days" not in settled | set(sources):
        for question, ticks in tick_columns(titles).items():
            key, is_a_week = titled_key(question), len(ticks.columns) == 7
            if key == "supply.days" or (key == SUPPLY and is_a_week and SUPPLY not in sources):
                sources["supply.days"] = ticks
    return sources


def titled_key(title: str) -> str | None:
    """Return the key that a title names, directly or as a question of our form, if any."""
    starts = [0, *(match.end() for match in GROUP_ENDS.finditer(title[:300]))]
    for ending in (title[start:] for start in starts):
        asked = _QUESTIONS.get(plain_title(ending))
        key = _key_of(asked or ending)
        # A bare word such as "language" may mean something else in a group of another form.
        if key and (ending == title or asked or "." in key or key == "name"):
            return key
    return None


def labels_of(name: str) -> list[str]:
    """Return the label of the form's question of this name, by which an export may title it."""
    return [question.label for question in ALL_QUESTIONS if question.name == name.lower()]


def _key_of(typed: str) -> str | None:
    if re.fullmatch(r"supply[ .]days (a|per) week", plain_title(typed)):
        return DAYS_A_WEEK
    if (name := plain_title(typed).replace(" ", "_")) in FOLLOW_UP_KEYS:
        return name
    key = find_key(typed)
    return key if key == SUPPLY or (key in KEYS and key not in _NOT_FOR_A_HOME) else None


def _replaced_by(key: str) -> set[str]:
    """Return the keys whose own columns are passed over once this key is mapped."""
    return set(SCHEDULE_KEYS) - {key} if key in SCHEDULE_KEYS else rivals(key)


def _mapped(key: str, title: str, titles: Sequence[str]) -> Source:
    is_one = plain_title(title) in map(plain_title, titles)  # such as "Aged 5+"
    if key in (SUPPLY, "supply.days") and not is_one:
        for question, ticks in tick_columns(titles).items():
            if plain_title(title) in map(plain_title, (question, GROUP_ENDS.split(question)[-1])):
                return ticks
    parts = [title] if is_one else _split(title, "+", titles)
    days = tuple(filter(None, map(weekday_in, parts))) if key in (SUPPLY, "supply.days") else ()
    is_ticked = len(set(days)) == len(parts) > 1
    if parts[1:] and key not in SUMMED and not is_ticked:
        raise BadValueError(f"Columns cannot be added up for {key}.", "Name one column.")
    factors = [_split(part, "*", titles) for part in parts]
    if any(len(term) > 1 + (key in SUMMED and key != PEOPLE) for term in factors):
        mend = "Multiply one count by one size, like tank.litres=A*B."
        raise BadValueError(f"These columns cannot be multiplied for {key}.", mend)
    terms = [tuple(column_titled(one, titles, labels_of(one)) for one in term) for term in factors]
    columns = sum(terms, ())
    if len(set(columns)) < len(columns):
        raise BadValueError(f"A column is added twice for {key}.", "Name each column once.")
    return Source(columns, days if is_ticked else (), tuple(term for term in terms if term[1:]))


def _split(text: str, sign: str, titles: Sequence[str]) -> list[str]:
    """Split a+b or a*b into titles, which may hold the sign themselves, like "Adults (18+)"."""
    pieces, known, parts = text.split(sign), set(map(plain_title, titles)), []
    while pieces:
        ends = range(len(pieces), 0, -1)
        end = next((end for end in ends if plain_title(sign.join(pieces[:end])) in known), 1)
        parts.append(sign.join(pieces[:end]).strip())
        pieces = pieces[end:]
    return parts


def weekday_in(title: str, *, in_any_language: bool = True) -> str | None:
    """Return the weekday that a title ends with, like "mon" for "Supply days/Monday"."""
    match = _LAST_WORD.fullmatch(title[-300:])
    word = match[2] if match else ""
    if not _ENGLISH.fullmatch(word) and in_any_language:
        word = with_english_weekdays(word)
    return word[:3].lower() if _ENGLISH.fullmatch(word) and word[:3].lower() in WEEKDAYS else None


def tick_columns(titles: Sequence[str]) -> dict[str, Source]:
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
            found[question] = Source(tuple(days), tuple(days.values()))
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
