"""Read a survey: each row becomes a home's scenario, or is left out with its cause."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from watertable.errors import BadValueError, InputError, Place, Problem, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet, count_rows, read_sheets
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.settings import Settings, from_overrides
from watertable.inputs.survey import describe, suggest
from watertable.inputs.survey.answers.other import KIND
from watertable.inputs.survey.columns import Source, sources_in
from watertable.inputs.survey.figures import Figures
from watertable.inputs.survey.homes import ESSENTIALS, Base, HomeReader
from watertable.inputs.survey.labels import Labels, choose_labels, repeated_ids
from watertable.inputs.survey.options import ReadingOptions
from watertable.inputs.survey.reading import Reading
from watertable.inputs.survey.review import Review
from watertable.inputs.survey.subtitles import subtitles_in
from watertable.inputs.survey.table import SurveyTable
from watertable.inputs.survey.types import Home, LeftOut, Survey

_Entry = TypeVar("_Entry", Home, LeftOut)

MOST_ROWS = 20_000
_HEADER_WITHIN = 10
_SAMPLE = 50
_FIGURES = re.compile(r"demand|tank|supply")


def read_survey(
    path: Path,
    base: Base,
    options: ReadingOptions,
    check: Callable[[Scenario], None] = lambda _: None,
    forced: Sequence[str] = (),
) -> Survey:
    """Read the first worksheet that holds a survey.

    `check` raises InputError for a scenario in a language that cannot be printed. `forced` holds
    KEY=VALUE texts that overrule both the columns and the base.
    """
    if count_rows(path, MOST_ROWS + 1, options.sheet) > MOST_ROWS + 1:
        cause = f"This has more rows than the limit of {MOST_ROWS:,} a plan."
        raise refuse(Place(str(path)), cause, "Split it, by town or by zone.")
    refusals, wanted = [], (options.sheet or "").casefold()
    for sheet in read_sheets(path, fill_merged=True):
        head = list(islice(sheet.rows, _HEADER_WITHIN + _SAMPLE))
        if not head or (wanted and (sheet.name or "").casefold() != wanted):
            continue
        try:
            header, sources = _find_header(sheet, head, dict(options.mappings))
        except InputError as error:
            refusals.append(error)
            continue
        under = (row for row in chain(head, sheet.rows) if row.number > header.number)
        table = SurveyTable(sheet, header, [r for r in under if r.cells != header.cells], options)
        _take_subtitles(table, [row for row in head if row.number == header.number - 1], sources)
        return _read(table, sources, base, check, from_overrides(forced))
    cause = "No worksheet of that name has rows." if wanted else "It has no rows."
    raise refusals[0] if refusals else refuse(Place(str(path), 1), cause, "Check the file.")


def _find_header(
    sheet: Sheet, head: list[Row], mappings: dict[str, str]
) -> tuple[Row, dict[str, Source]]:
    """Find the first row whose titles name a figure. Headings may stand above it."""

    def words_in(row: Row) -> int:
        return sum(not cell[:1].isdigit() for cell in filter(None, row.cells))

    widest, fault = max(head[:_HEADER_WITHIN], key=words_in), None
    for row in head[:_HEADER_WITHIN]:
        try:
            sources = sources_in(row.cells, mappings)
        except BadValueError as error:
            fault = error if row is widest else fault
            continue
        # A heading over a group of columns, such as "Supply", is not their title.
        is_heading = row.number < widest.number and 2 * words_in(row) <= words_in(widest)
        if any(map(_FIGURES.match, sources)) and not (is_heading and _has_no_number(widest)):
            return row, sources
    if fault is None:
        found = suggest.guesses(widest.cells, head[head.index(widest) + 1 :], ())
        listed = ", ".join(quote(title) for title in widest.cells[:15] if title)
        mend = f"Name them, like --column tank.litres=TITLE. The titles are {listed}."
        cause = "No column is titled with a figure of a scenario."
        fault = BadValueError(cause, suggest.in_words(found) or mend)
    raise InputError(fault.at(sheet.place(widest.number)))


def _take_subtitles(table: SurveyTable, above: list[Row], sources: dict[str, Source]) -> None:
    """Heed units in the row above the titles, or in the one under them, which is no home."""
    for row in above:
        table.subtitles |= subtitles_in(row, sources)
    if table.rows and (units := subtitles_in(table.rows[0], sources)):
        table.subtitles |= units
        del table.rows[0]


def _has_no_number(row: Row) -> bool:
    return not any(cell[:1].isdigit() and cell[-1:].isdigit() for cell in row.cells)


def _read(
    table: SurveyTable,
    sources: dict[str, Source],
    base: Base,
    check: Callable[[Scenario], None],
    forced: Settings,
) -> Survey:
    review = Review(table)
    excluded = {row.number: why for row in table.rows if (why := review.exclusion(row))}
    rows = [row for row in table.rows if row.number not in excluded]
    figures = Figures(table, sources, rows)
    used = {i for source in figures.sources.values() for i in source.columns}
    used |= set(figures.unit_columns.values())
    labels = choose_labels(table, used, sources["name"].columns[0] if "name" in sources else None)
    reader, homes, left_out = HomeReader(figures, base, check, forced), [], []
    for row in table.rows:
        why = excluded.get(row.number)
        one = LeftOut(row, why, is_home=False) if why else reader.read(row)
        if isinstance(one, Home):
            homes.append(_labelled(one, table, labels))
        else:
            one = one._replace(ask=(), is_home=False) if review.declined(row) else one
            left_out.append(_labelled(one, table, labels))
    guesses = _unused_columns(table, sources, used)
    if not homes:
        raise _nothing_to_plan(table, guesses, left_out)
    warnings = [*describe.doubts(figures), *reader.warnings]
    warnings += filter(None, (review.doubt(home.row) for home in homes))
    if needed := [guess for guess in guesses if guess.key != KIND]:
        cause = "Some figures are the base's for every home, though columns seem to hold them."
        warnings.insert(0, Problem(table.place, None, cause, suggest.in_words(needed)))
    if labels.id is not None:
        warnings += repeated_ids(table, labels.id, rows)
    id_title = None if labels.id is None else table.titles[labels.id]
    notes = (*describe.assumptions(figures), *_notes(table, sources, id_title, guesses))
    notes += tuple(_notes_on_homes(homes))
    columns = tuple(describe.column_readings(figures, reader.replaced))
    reading = Reading(columns, notes, len(homes), len(left_out), id_title)
    shown = tuple(table.titles[i] for i in labels.shown)
    return Survey(
        table.titles, sources, labels.by, homes, left_out, warnings, id_title, shown, reading
    )


def _labelled(one: _Entry, table: SurveyTable, labels: Labels) -> _Entry:
    return one._replace(
        id=table.text(one.row, labels.id) or None,
        shown=tuple(table.text(one.row, column) for column in labels.shown),
        group=table.text(one.row, labels.by),
    )


def _unused_columns(
    table: SurveyTable, sources: Collection[str], used: Collection[int]
) -> list[suggest.Guess]:
    """Guess columns for the keys that no column gives and no option has ruled out."""
    settled = {*sources, *table.options.mappings}
    if settled & {"demand.lambda", "demand.mu"}:
        settled.add(ESSENTIALS["people"][0])
    settled.update(key for keys in ESSENTIALS.values() if settled & set(keys) for key in keys)
    guesses = suggest.guesses(table.titles, table.rows[:_SAMPLE], used)
    return [guess for guess in guesses if guess.key not in settled]


def _notes(
    table: SurveyTable, sources: Collection[str], id_title: str | None, guesses: list[suggest.Guess]
) -> Iterator[str]:
    for column, subtitle in table.subtitles.items():
        yield f"{quote(subtitle)} is taken as part of the title {quote(table.titles[column])}."
    for topic, keys in ESSENTIALS.items():
        if not set(keys) & set(sources):
            yield (
                f"No column gives the {'use' if topic == 'people' else topic}, so "
                f"every home has the base's."
            )
    for guess in (guess for guess in guesses if guess.key == KIND):
        yield f'The kind of store could be read too, with --column "{KIND}={guess.titles[0]}".'
    if table.options.id_title is None and id_title:
        yield f"Homes are identified by {quote(id_title)}. Name another column with --id."
    elif id_title is None:
        yield "No column identifies the homes, so the lists give their rows. Name one with --id."


def _notes_on_homes(homes: list[Home]) -> Iterator[str]:
    if rows := [home.row.number for home in homes if home.is_stretched]:
        yield (
            f"Water comes less often than max_days in {len(rows):,} of the homes, first in row "
            f"{rows[0]}. They scrub at every supply, and so keep water longer than that."
        )
    if rows := [home.row.number for home in homes if home.is_kind_guessed]:
        yield (
            f"The kind of store is not known in {len(rows):,} of the homes, first in row "
            f"{rows[0]}. The base gives none either, so it is taken from the store's size."
        )


def _nothing_to_plan(
    table: SurveyTable, guesses: list[suggest.Guess], left_out: list[LeftOut]
) -> InputError:
    if any(guess.key not in (KIND, "language") for guess in guesses):
        cause = "No home can be planned from the columns that are known."
        return refuse(table.place, cause, suggest.in_words(guesses))
    nothing = Problem(table.place, None, "No home can be planned.", "Give rows under the titles.")
    return InputError(*([one.problem for one in left_out] or [nothing]))
