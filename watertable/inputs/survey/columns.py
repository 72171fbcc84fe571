"""Find which columns of a survey hold which scenario keys."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from watertable.errors import BadValueError, Place, quote, refuse
from watertable.inputs.scenario.keys import KEYS, find_key, rivals, unknown_key
from watertable.inputs.survey.answers.supply import DAYS_A_WEEK, SCHEDULE_KEYS, SUPPLY
from watertable.inputs.survey.questions import QUESTIONS
from watertable.inputs.survey.ticks import tick_columns, weekday_in

SUMMED = ("demand.people", "demand.litres_per_day", "tank.litres")
_NOT_FOR_A_HOME = ("extends", "season", "tank.height_cm", "tank.marks")
_GROUP_ENDS = re.compile(r"[/.:-]")


class Source(NamedTuple):
    """Where a key's value stands: one column, several to add up, or one for each weekday."""

    columns: tuple[int, ...]
    ticks: tuple[str, ...] = ()
    """The weekday that each column ticks with a 1."""


def mappings_from(options: Sequence[str]) -> dict[str, str]:
    """Parse `--column KEY=TITLE` options into the title for each key."""
    mappings = {}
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
        mappings[key] = title.strip()
    return mappings


def sources_in(titles: Sequence[str], mappings: dict[str, str]) -> dict[str, Source]:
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
            key, is_a_week = titled_key(question), len(ticks) == 7
            if key == "supply.days" or (key == SUPPLY and is_a_week and SUPPLY not in sources):
                sources["supply.days"] = Source(tuple(ticks), tuple(ticks.values()))
    return sources


def titled_key(title: str) -> str | None:
    """Return the key that a title names, directly or as a question of our form, if any."""
    starts = [0, *(match.end() for match in _GROUP_ENDS.finditer(title[:300]))]
    for ending in (title[start:] for start in starts):
        asked = next((q.name for q in QUESTIONS if _fold(q.label) == _fold(ending)), None)
        key = _key_of(asked or ending)
        # A bare word such as "language" may mean something else in a group of another form.
        if key and (ending == title or asked or "." in key or key == "name"):
            return key
    return None


def column_titled(wanted: str, titles: Sequence[str]) -> int:
    """Find the column with this title, ignoring case, spacing and group prefixes if need be."""
    names = [_fold(wanted), *(_fold(q.label) for q in QUESTIONS if q.name == wanted.lower())]
    found = (
        [i for i, title in enumerate(titles) if title == wanted]
        or [i for i, title in enumerate(titles) if _fold(title) in names]
        or [i for i, title in enumerate(titles) if _fold(_GROUP_ENDS.split(title)[-1]) in names]
    )
    if len(found) > 1:
        cause = f"{len(found)} columns are titled {quote(wanted)}."
        raise BadValueError(cause, "Give each a title of its own.")
    if not found or not wanted:
        close = difflib.get_close_matches(wanted, [title[:200] for title in titles], 1, 0.5)
        listed = ", ".join(quote(title) for title in titles[:15] if title)
        mend = f"Did you mean {quote(close[0])}?" if close else f"The titles are {listed}."
        raise BadValueError(f"No column is titled {quote(wanted)}.", mend)
    return found[0]


def _key_of(typed: str) -> str | None:
    if re.fullmatch(r"supply[ .]days (a|per) week", _fold(typed)):
        return DAYS_A_WEEK
    key = find_key(typed)
    return key if key == SUPPLY or (key in KEYS and key not in _NOT_FOR_A_HOME) else None


def _replaced_by(key: str) -> set[str]:
    """Return the keys whose own columns are passed over once this key is mapped."""
    return set(SCHEDULE_KEYS) - {key} if key in SCHEDULE_KEYS else rivals(key)


def _mapped(key: str, title: str, titles: Sequence[str]) -> Source:
    is_one = _fold(title) in map(_fold, titles)  # such as "Aged 5+"
    if key in (SUPPLY, "supply.days") and not is_one:
        for question, ticks in tick_columns(titles).items():
            if _fold(title) in (_fold(question), _fold(_GROUP_ENDS.split(question)[-1])):
                return Source(tuple(ticks), tuple(ticks.values()))
    parts = [title] if is_one else _addends(title, titles)
    days = tuple(filter(None, map(weekday_in, parts))) if key in (SUPPLY, "supply.days") else ()
    is_ticked = len(set(days)) == len(parts) > 1
    if parts[1:] and key not in SUMMED and not is_ticked:
        raise BadValueError(f"Columns cannot be added up for {key}.", "Name one column.")
    columns = tuple(column_titled(part, titles) for part in parts)
    if len(set(columns)) < len(columns):
        raise BadValueError(f"A column is added twice for {key}.", "Name each column once.")
    return Source(columns, days if is_ticked else ())


def _addends(text: str, titles: Sequence[str]) -> list[str]:
    """Split a+b into titles, which may hold a plus themselves, like "Adults (18+)"."""
    pieces, known, parts = text.split("+"), set(map(_fold, titles)), []
    while pieces:
        ends = range(len(pieces), 0, -1)
        end = next((end for end in ends if _fold("+".join(pieces[:end])) in known), 1)
        parts.append("+".join(pieces[:end]).strip())
        pieces = pieces[end:]
    return parts


def _fold(title: str) -> str:
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", title)).strip().casefold()
