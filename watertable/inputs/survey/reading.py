"""The record of how a survey was read, which the planner checks before trusting a plan."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

_MOST_ANSWERS = 20
_LONGEST_ANSWER = 40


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

    def in_words_first(self, count: int) -> tuple["ColumnReading", int]:
        """Move every answer that is not a plain number up to follow the `count` commonest.

        Rare answers in words are the likeliest to be misread. Also return how many come first.
        """
        rare = self.answers[count:]
        words = [one for one in rare if not (one.is_read and one.answer.isdecimal())]
        numbers = [one for one in rare if one.is_read and one.answer.isdecimal()]
        return self._replace(answers=(*self.answers[:count], *words, *numbers)), count + len(words)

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
            column, shown = (
                whole.in_words_first(most_answers) if all_words else (whole, most_answers)
            )
            unit = f" ({column.unit})" if column.unit else ""
            yield f'  "{" ".join(column.title.split())}" gives {column.key}{unit}'
            answers = column.commonest(shown)
            width = max((len(one.answer) for one in answers), default=0)
            for one in answers:
                yield f"    {one.answer:<{width}}  {one.rows:>5}  {one.meaning}"
            if rest := column.rest(shown):
                yield f"    and {rest}"


def tally(meanings: Mapping[tuple[str, str, bool], int]) -> tuple[Answer, ...]:
    """Order counts of (answer, meaning, is_read) with the commonest first."""
    ranked = Counter(meanings).most_common()
    return tuple(Answer(answer, rows, meant, is_read) for (answer, meant, is_read), rows in ranked)


def _short(answer: str) -> str:
    text = " ".join(answer.split()) or "(blank)"
    return text if len(text) <= _LONGEST_ANSWER else text[: _LONGEST_ANSWER - 3] + "..."
