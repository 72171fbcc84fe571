"""How a survey's columns were read, and what was assumed or is doubtful, for the planner."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from watertable.errors import BadValueError, Problem, quote
from watertable.inputs.quantities.words import NUMBER
from watertable.inputs.survey.answers.meaning import Meaning, figure, middle
from watertable.inputs.survey.answers.other import PEOPLE
from watertable.inputs.survey.answers.supply import SUPPLY, Measure, SupplyInterpreter, is_count
from watertable.inputs.survey.answers.volumes import STORE_KEYS, VolumeInterpreter
from watertable.inputs.survey.columns import titled_key
from watertable.inputs.survey.figures import Column, Figures, Outcome
from watertable.inputs.survey.suggest import counts_part_of_a_family, is_size_of_each
from watertable.inputs.survey.table import shown

_MOST_ANSWERS = 20
_LONGEST_ANSWER = 40
_OUTLIERS = {PEOPLE: (30, 5), "tank.litres": (30_000, 30)}
"""An amount is doubted if it is over the first number, and over the second times the median."""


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


def _tally(meanings: Mapping[tuple[str, str, bool], int]) -> tuple[Answer, ...]:
    """Order counts of (answer, meaning, is_read) with the commonest first."""
    ranked = Counter(meanings).most_common()
    return tuple(Answer(answer, rows, meant, is_read) for (answer, meant, is_read), rows in ranked)


def _short(answer: str) -> str:
    text = " ".join(answer.split()) or "(blank)"
    return text if len(text) <= _LONGEST_ANSWER else text[: _LONGEST_ANSWER - 3] + "..."


def column_readings(
    figures: Figures, replaced: dict[tuple[str, str], str]
) -> Iterator[ColumnReading]:
    """Describe each column. `replaced` says what stood in for a (key, value) that is not known."""
    for key, source in figures.sources.items():
        if source.ticks:
            titles = [figures.table.titles[i] for i in source.columns]
            outcomes = (figures.outcome(key, row)[0] for row in figures.rows)
            ticked = Counter(
                (one.text if isinstance(one, Meaning) else "?" * bool(one), *_in_words(one))
                for one in outcomes
            )
            title = f"{titles[0]} (and the other days)"
            yield ColumnReading(title, key, "ticked weekdays", _tally(ticked))
            continue
        for column in (figures.columns[key, i] for i in source.columns):
            counts: Counter[tuple[str, str, bool]] = Counter()
            for answer, rows in column.counts.items():
                outcome = column.outcomes[answer]
                words, is_read = _in_words(outcome)
                if isinstance(outcome, Meaning):
                    words = replaced.get((key, outcome.text), words)
                counts[shown(answer[1]), words, is_read] += rows
            amounts = sorted((m.amount, m.words) for m in _meanings(column) if m.amount is not None)
            span = f"{amounts[0][1]} to {amounts[-1][1]}" if amounts else ""
            unit = "" if key == PEOPLE else column.interpreter.unit
            yield ColumnReading(column.title, key, unit, _tally(counts), span)


def assumptions(figures: Figures) -> Iterator[str]:
    """Say what was assumed where a title or an answer left something unsaid."""
    for (_, index), column in figures.columns.items():
        title, reader = quote(column.title), column.interpreter
        if example := _bare_gap(column):
            yield column.titled(
                f"In {title}, a bare number is read as the days between supplies: {example[0]} is "
                f'"{example[1]}". If it counts days a week, use --column '
                '"supply.days_a_week=TITLE"; if it is a code, --recode "TITLE: 1=daily, 2=...".'
            )
        has_bare = any(re.fullmatch(NUMBER, answer) for answer in column.uncoded)
        if index in figures.unit_columns:
            other = figures.table.titles[figures.unit_columns[index]]
            yield f"The unit of {title} is taken from {quote(other)}."
        elif isinstance(reader, VolumeInterpreter) and not reader.names_its_unit and has_bare:
            yield column.titled(
                f"{title} names no unit, so bare numbers are read as {reader.unit}. If they are "
                'not, say so like --unit "TITLE: gallons".'
            )
        for sentence in dict.fromkeys(s for one in _meanings(column) for s in one.assumptions):
            yield column.titled(f"In {title}: {sentence}")


def doubts(figures: Figures) -> Iterator[Problem]:
    """Warn of columns that may mean something else, and of amounts far beyond the others."""
    table = figures.table
    for (key, index), column in figures.columns.items():
        place = table.sheet.place(table.place.line, index)
        counts = [answer for answer in column.uncoded if key == SUPPLY and is_count(answer)]
        are_many = 4 * len(counts) > len(column.uncoded)
        if are_many and _bare_gap(column) and titled_key(column.title) != SUPPLY:
            yield Problem(
                place,
                key,
                f"The numbers in {quote(column.title)} are read as days between supplies, but "
                "they could be days a week or a month, or codes.",
                column.titled(
                    'Settle it with --column "supply.every_days=TITLE", --column '
                    '"supply.days_a_week=TITLE", --unit "TITLE: days a month" or --recode.'
                ),
            )
        is_alone = len(figures.sources[key].columns) == 1
        if is_alone and key == "tank.litres" and is_size_of_each(column.title):
            cause = f"{quote(column.title)} seems to give the size of one vessel of several."
            yield Problem(place, key, cause, "Map the total, or their count times it as A*B.")
        if is_alone and key == PEOPLE and counts_part_of_a_family(column.title):
            cause = f"{quote(column.title)} seems to count only part of each family."
            yield Problem(place, key, cause, "Map the total, or add up the parts as A+B.")
    for key in _OUTLIERS.keys() & figures.sources.keys():
        yield from _outliers(figures, key)


def _outliers(figures: Figures, key: str) -> Iterator[Problem]:
    outcomes = ((row, *figures.outcome(key, row)) for row in figures.rows)
    amounts = [(row, i, one.amount or 0) for row, one, i in outcomes if isinstance(one, Meaning)]
    typical, (least, times) = middle([amount for *_, amount in amounts]), _OUTLIERS[key]
    for row, column, amount in amounts:
        if amount > max(least, times * typical):
            unit = "L" if key in STORE_KEYS else "people"
            cause = f"{quote(f'{figure(amount)} {unit}')} is far more than other homes have."
            place = figures.table.sheet.place(row.number, column)
            yield Problem(place, key, cause, "Check it. If it is a code, name it with --missing.")


def _bare_gap(column: Column) -> tuple[str, str] | None:
    """Find a number that is read as a gap though nothing says it is one, and its meaning."""
    reader = column.interpreter
    if not isinstance(reader, SupplyInterpreter) or reader.measure is not Measure.UNSTATED:
        return None
    bare = {a: column.outcome(a) for a in set(column.uncoded) if is_count(a) and "to" not in a}
    read = [(a, meaning.words) for a, meaning in bare.items() if isinstance(meaning, Meaning)]
    return max(read, key=lambda pair: (pair[0].isdecimal(), pair[0]), default=None)


def _meanings(column: Column) -> list[Meaning]:
    return [outcome for outcome in column.outcomes.values() if isinstance(outcome, Meaning)]


def _in_words(outcome: Outcome) -> tuple[str, bool]:
    if isinstance(outcome, Meaning):
        return outcome.words, True
    if isinstance(outcome, BadValueError):
        is_code = "probably a code" in outcome.cause
        why = 'probably a code for "not known"' if is_code else "not understood"
        return f"skipped: {why}", False
    return "not answered", False
