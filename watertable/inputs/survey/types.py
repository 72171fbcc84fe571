"""A survey once it is read: its homes, and how its columns were read, for the planner."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from watertable.errors import Problem
from watertable.inputs.files.sheets import Row
from watertable.inputs.scenario import Scenario

Topic = Literal["people", "storage", "supply", "other"]
"""What a field worker may have to ask a home again."""
_MOST_ANSWERS = 20
_LONGEST_ANSWER = 40


class Home(NamedTuple):
    """A row of the survey that can be planned."""

    row: Row
    scenario: Scenario
    people: float | None
    """None where its use is given in litres a day."""
    scrubs_any_day: bool
    """It has a scrub day, and every weekday would do as well."""
    id: str | None = None
    shown: tuple[str, ...] = ()
    """Its cells under `Survey.shown_titles`."""
    group: str = ""
    """Its cell in the column that splits the field lists."""
    phone: str = ""
    """Its cell in the column of phone numbers, which no list or page may show."""


class LeftOut(NamedTuple):
    """A row of the survey that cannot be planned. Its labels are as for a Home."""

    row: Row
    problem: Problem
    """The first thing that is wrong with it."""
    ask: tuple[Topic, ...] = ()
    is_home: bool = True
    """False for a row that calls for no visit, such as a total or a rejected submission."""
    stores_nothing: bool = False
    id: str | None = None
    shown: tuple[str, ...] = ()
    group: str = ""
    phone: str = ""
    with_drum: Home | None = None
    """If it stores nothing and is otherwise readable, the home that it would be with one drum."""


class Answer(NamedTuple):
    """One distinct answer of a column, and what it was taken to mean."""

    answer: str
    rows: int
    meaning: str
    is_read: bool


class ColumnReading(NamedTuple):
    """How one column was read."""

    title: str
    key: str
    unit: str
    answers: tuple[Answer, ...]
    """Every distinct answer, the commonest first."""
    span: str = ""
    """The least and the most that were read, for a column of amounts."""

    def commonest(self, count: int) -> tuple[Answer, ...]:
        """Return the commonest answers, with long ones cut short."""
        return tuple(one._replace(answer=_short(one.answer)) for one in self.answers[:count])

    def rest(self, count: int) -> str:
        """Sum up the answers that are not among the `count` commonest; empty if there are none."""
        if not (others := self.answers[count:]):
            return ""
        rows = sum(one.rows for one in others)
        words = f"other answers in {rows:,} {'row' if rows == 1 else 'rows'}"
        return f"{words}; the column runs from {self.span}" if self.span else words


class Reading(NamedTuple):
    """Each column that was used, what was assumed, and how many rows were read."""

    columns: tuple[ColumnReading, ...]
    notes: tuple[str, ...]
    """What was assumed. Unlike warnings, these pass under --strict."""
    homes: int
    skipped: int
    id_title: str | None

    def as_json(self) -> dict[str, Any]:
        """Return the record as JSON data, with the commonest answers of each column."""
        columns = [
            {
                "title": column.title,
                "key": column.key,
                "unit": column.unit or None,
                "distinct_answers": len(column.answers),
                "answers": [one._asdict() for one in column.answers[:_MOST_ANSWERS]],
            }
            for column in self.columns
        ]
        counts = {"homes": self.homes, "skipped": self.skipped}
        return {"columns": columns, "id": self.id_title, **counts, "notes": list(self.notes)}

    def lines(self, most_answers: int, *, all_words: bool = False) -> Iterator[str]:
        """Write the record for a terminal. `all_words` adds each rarer answer but plain numbers."""
        yield "How the survey was read (answer, rows, meaning):"
        for whole in self.columns:
            head, rare = whole.answers[:most_answers], whole.answers[most_answers:]
            # Rare answers in words are the likeliest to be misread.
            words = [a for a in rare if all_words and not (a.is_read and a.answer.isdecimal())]
            ordered = dict.fromkeys((*head, *words, *rare))
            column, shown = whole._replace(answers=tuple(ordered)), most_answers + len(words)
            unit = f" ({column.unit})" if column.unit else ""
            yield f'  "{" ".join(column.title.split())}" gives {column.key}{unit}'
            answers = column.commonest(shown)
            width = max((len(one.answer) for one in answers), default=0)
            for one in answers:
                yield f"    {one.answer:<{width}}  {one.rows:>5}  {one.meaning}"
            if rest := column.rest(shown):
                yield f"    and {rest}"


@dataclass(frozen=True)
class Survey:
    """The homes of a survey, the rows that could not be planned, and how it was read."""

    titles: list[str]
    by: int | None
    """The column by whose values the field lists are split."""
    homes: list[Home]
    left_out: list[LeftOut]
    warnings: list[Problem]
    id_title: str | None
    shown_titles: tuple[str, ...]
    reading: Reading


def _short(answer: str) -> str:
    text = " ".join(answer.split()) or "(blank)"
    return text if len(text) <= _LONGEST_ANSWER else text[: _LONGEST_ANSWER - 3] + "..."
