"""Read a survey: each row becomes a home's scenario, or is skipped with its cause."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from watertable.errors import BadValueError, InputError, Place, Problem, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet, count_rows, read_sheets
from watertable.inputs.scenario import Scenario
from watertable.programme.plan.survey.columns import Source, column_titled, sources_in
from watertable.programme.plan.survey.homes import Base, Home, HomeReader
from watertable.programme.plan.survey.suggest import suggestions

MOST_ROWS = 20_000
_HEADER_WITHIN = 10
_FIGURES = re.compile(r"demand|tank|supply")


@dataclass(frozen=True)
class Survey:
    """A survey once it is read: its homes, and the rows that could not be planned."""

    titles: list[str]
    sources: dict[str, Source]
    by: int | None
    """The column by whose values the field lists are split."""
    homes: list[Home]
    skipped: list[tuple[Row, Problem]]
    warnings: list[Problem]


class Asked(NamedTuple):
    """How to read the survey."""

    mappings: dict[str, str]
    by: str | None = None
    sheet: str | None = None


def read_survey(path: Path, base: Base, asked: Asked, check: Callable[[Scenario], None]) -> Survey:
    """Read the first worksheet that holds a survey. `check` may refuse a home's scenario."""
    if count_rows(path, MOST_ROWS + 1) > MOST_ROWS + 1:
        cause = f"This has more rows than the limit of {MOST_ROWS:,} a plan."
        raise refuse(Place(str(path)), cause, "Split it, by town or by zone.")
    refusals = []
    for sheet in read_sheets(path, fill_merged=True):
        head = list(islice(sheet.rows, _HEADER_WITHIN + 50))
        if not head or (asked.sheet and (sheet.name or "").casefold() != asked.sheet.casefold()):
            continue
        try:
            header, sources = _find_header(sheet, head, asked.mappings)
        except InputError as error:
            refusals.append(error)
            continue
        rows = [
            r
            for r in chain(head, sheet.rows)
            if r.number > header.number and r.cells != header.cells
        ]
        return _read(sheet, header, rows, sources, base, asked, check)
    cause = "No worksheet of that name has rows." if asked.sheet else "It has no rows."
    raise refusals[0] if refusals else refuse(Place(str(path), 1), cause, "Check the file.")


def _find_header(
    sheet: Sheet, head: list[Row], mappings: dict[str, str]
) -> tuple[Row, dict[str, Source]]:
    """Find the first row whose titles name a figure. Headings may stand above it."""
    widest = max(
        head[:_HEADER_WITHIN],
        key=lambda row: sum(not c[:1].isdigit() for c in filter(None, row.cells)),
    )
    fault = BadValueError(
        "No column is titled with a figure of a scenario.", _suggested_options(widest, head, ())
    )
    for row in head[:_HEADER_WITHIN]:
        try:
            sources = sources_in(row.cells, mappings)
        except BadValueError as error:
            fault = error if row is widest else fault
            continue
        if any(map(_FIGURES.match, sources)):
            return row, sources
    raise InputError(fault.at(sheet.place(widest.number)))


def _suggested_options(header: Row, rows: Sequence[Row], settled: Sequence[str]) -> str:
    under = [row for row in rows if row.number > header.number][:50]
    known = {key.split(".")[0] for key in settled}
    found = [
        o for key, o in suggestions(header.cells, under).items() if key.split(".")[0] not in known
    ]
    if found:
        return f"Say which columns hold them, perhaps with: {' '.join(found)}"
    listed = ", ".join(quote(title) for title in header.cells[:15] if title)
    return (
        "" if settled else f"Name them, like --column tank.litres=TITLE. The titles are {listed}."
    )


def _read(
    sheet: Sheet,
    header: Row,
    rows: list[Row],
    sources: dict[str, Source],
    base: Base,
    asked: Asked,
    check: Callable[[Scenario], None],
) -> Survey:
    place = sheet.place(header.number)
    try:
        by = None if asked.by is None else column_titled(asked.by, header.cells)
    except BadValueError as error:
        raise InputError(error.at(place, "--by")) from None
    survey = Survey(header.cells, sources, by, [], [], [])
    if mend := _suggested_options(header, rows, [*sources, *asked.mappings]):
        cause = "Some figures are the base's for every home, though columns seem to hold them."
        survey.warnings.append(Problem(place, None, cause, mend))
    reader = HomeReader(sheet, header.cells, sources, rows, base, check)
    for row in rows:
        try:
            home = reader.read(row)
        except InputError as error:
            survey.skipped.append((row, _at_row(error.problems[0], sheet, row)))
            continue
        survey.homes.append(home)
        here = sheet.place(row.number)
        survey.warnings.extend(Problem(here, None, str(w), "") for w in home.scenario.warnings)
    if not survey.homes and mend:
        raise refuse(place, "No home can be planned from the columns that are known.", mend)
    if not survey.homes:
        nothing = Problem(place, None, "No home can be planned.", "Give rows under the titles.")
        raise InputError(*([problem for _, problem in survey.skipped] or [nothing]))
    return survey


def _at_row(problem: Problem, sheet: Sheet, row: Row) -> Problem:
    """Place a problem at this row, though it was found in the base or in an identical row."""
    if problem.place.file == sheet.file:
        return replace(problem, place=replace(problem.place, line=row.number))
    return replace(
        problem, place=sheet.place(row.number), cause=f"{problem.cause} ({problem.place})"
    )
