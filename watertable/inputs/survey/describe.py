"""Describe how a survey's columns were read, and say what in them is assumed or doubtful."""

import re
from collections import Counter
from collections.abc import Iterator

from watertable.errors import BadValueError, Problem, quote
from watertable.inputs.quantities.words import NUMBER, in_english
from watertable.inputs.survey.answers.meaning import Meaning, figure, middle
from watertable.inputs.survey.answers.other import PEOPLE
from watertable.inputs.survey.answers.supply import (
    SUPPLY,
    Measure,
    SupplyInterpreter,
    is_count,
)
from watertable.inputs.survey.answers.volumes import STORE_KEYS, VolumeInterpreter
from watertable.inputs.survey.columns import titled_key
from watertable.inputs.survey.figures import Column, Figures, Outcome
from watertable.inputs.survey.reading import ColumnReading, tally
from watertable.inputs.survey.suggest import counts_part_of_a_family
from watertable.inputs.survey.table import shown

_MAY_BE_NO_GAP = r"=|code|categ|option|choice|frequen|frecuen|often|\bday\b|times|level|class|type"
_OUTLIERS = {PEOPLE: (30, 5), "tank.litres": (30_000, 30)}
"""An amount is doubted if it is over the first number, and over the second times the median."""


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
            yield ColumnReading(title, key, "ticked weekdays", tally(ticked))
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
            yield ColumnReading(column.title, key, unit, tally(counts), span)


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
        place, words = table.sheet.place(table.place.line, index), in_english(column.title)
        counts = [answer for answer in column.uncoded if key == SUPPLY and is_count(answer)]
        largest = max((int(a) for a in counts if re.fullmatch(r"\d\d?", a)), default=0)
        are_many = 4 * len(counts) > len(column.uncoded)
        is_doubtful = are_many and (largest == 7 or re.search(_MAY_BE_NO_GAP, words))
        if is_doubtful and _bare_gap(column) and titled_key(column.title) != SUPPLY:
            yield Problem(
                place,
                key,
                f"The numbers in {quote(column.title)} are read as days between supplies, but "
                "they could be days a week, or codes.",
                column.titled(
                    'Settle it with --column "supply.every_days=TITLE", --column '
                    '"supply.days_a_week=TITLE" or --recode.'
                ),
            )
        is_alone = key == PEOPLE and len(figures.sources[key].columns) == 1
        if is_alone and counts_part_of_a_family(column.title):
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
        return (
            'skipped: probably a code for "not known"' if is_code else "skipped: not understood",
            False,
        )
    return "not answered", False
