"""Read what homes report at a later visit: dry days, money, and whether the sheet is still up."""

from pathlib import Path
from typing import Any, NamedTuple

from watertable.errors import BadValueError, Problem, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.scenario.parsers.dry_days import middle_of
from watertable.inputs.survey.answers.meaning import FOLLOW_UP_KEYS, value_of
from watertable.inputs.survey.answers.other import DRY_DAYS, OF_DAYS
from watertable.inputs.survey.figures import Figures
from watertable.inputs.survey.labels import Labels
from watertable.inputs.survey.options import ReadingOptions
from watertable.inputs.survey.table import SurveyTable, open_survey
from watertable.inputs.survey.types import Reading
from watertable.model.household import RECALL_DAYS, Reported


class Revisit(NamedTuple):
    """One home's answers. Each is None where it is blank or cannot be read."""

    row: Row
    id: str
    reported: Reported | None
    spent: float | None
    on_wall: bool | None


class FollowUp(NamedTuple):
    """The answers of a later visit, the rows that hold none, and how they were read."""

    table: SurveyTable
    answers: list[Revisit]
    left_out: list[Problem]
    warnings: list[Problem]
    reading: Reading


def read_follow_up(path: Path, options: ReadingOptions) -> FollowUp:
    """Read the first worksheet that has a column of dry days."""
    table = open_survey(path, options, DRY_DAYS)
    if not table.homes:
        raise refuse(table.place, "No home has answered.", "Give rows under the titles.")
    figures = Figures(table, (DRY_DAYS, OF_DAYS, *FOLLOW_UP_KEYS))
    labels = Labels(table, [i for _, i in figures.columns])
    if labels.id is None:
        raise refuse(table.place, "No column identifies the homes.", "Name one with --id.")
    warnings, left_out = list(labels.repeated_ids()), list(table.excluded.values())
    answers = [_revisit(figures, row, table.text(row, labels.id), warnings) for row in table.homes]
    columns, notes = tuple(figures.readings({})), tuple(figures.assumptions())
    reading = Reading(columns, notes, len(answers), len(left_out), labels.id_title)
    return FollowUp(table, answers, left_out, warnings, reading)


def _revisit(figures: Figures, row: Row, home_id: str, warnings: list[Problem]) -> Revisit:
    found: dict[str, Any] = {OF_DAYS: figures.of_days or RECALL_DAYS}
    for key in sorted(figures.sources, key=DRY_DAYS.__eq__):  # the count needs its period first
        outcome, column = figures.outcome(key, row)
        try:
            if isinstance(outcome, BadValueError):
                raise outcome
            if outcome and key != DRY_DAYS:
                found[key] = value_of(key, outcome.text)
            elif outcome and (days := found[OF_DAYS]):
                found[key] = Reported(middle_of(value_of(key, outcome.text), days), int(days))
        except BadValueError as error:
            found[key] = None
            warnings.append(error.at(figures.table.sheet.place(row.number, column), key))
    spent = found["spent"].amount if found.get("spent") else None
    return Revisit(row, home_id, found.get(DRY_DAYS), spent, found.get("on_wall"))
