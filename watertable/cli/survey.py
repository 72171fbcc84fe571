"""The options of `plan` that say how to read a survey, what it prints of that, and `form`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli.scenarios import write_new
from watertable.cli.streams import remark, result, result_json, warn
from watertable.errors import Place, refuse
from watertable.inputs.repeats import once_each
from watertable.inputs.survey.options import ReadingOptions
from watertable.inputs.survey.options import reading_options as reading_options

if TYPE_CHECKING:
    from watertable.inputs.survey.types import Reading, Survey

_ANSWERS_SHOWN, _ANSWERS_CHECKED = 5, 20


def _option(name: str, metavar: str, words: str) -> object:
    return typer.Option(name, metavar=metavar, help=words)


Texts = list[str] | None
Columns = Annotated[
    Texts, _option("--column", "KEY=TITLE", "A key's column, a+b or a*b. Repeatable.")
]
By = Annotated[str | None, _option("--by", "TITLE", "A list for each of its values.")]
Id = Annotated[str | None, _option("--id", "TITLE", "The column that identifies a home.")]
Show = Annotated[Texts, _option("--show", "TITLE", "A further column for the lists. Repeatable.")]
Missing = Annotated[
    Texts, _option("--missing", "99,999", 'Answers that mean "not known"; or none.')
]
Recode = Annotated[
    Texts, _option("--recode", "TEXT", 'What codes mean: "TITLE: 1=daily, 4=weekly". Repeatable.')
]
Unit = Annotated[Texts, _option("--unit", "TEXT", 'A column\'s unit: "TITLE: m3". Repeatable.')]
Check = Annotated[bool, typer.Option("--check", help="Show how the survey is read; plan nothing.")]
DrumLitres = Annotated[
    int,
    typer.Option(
        "--drum-litres", metavar="N", min=5, max=20_000, help="Of a drum, in answers and as a gift."
    ),
]


def read(
    path: Path,
    base: Path,
    overrides: Sequence[str],
    options: ReadingOptions,
    templates: Path | None,
    forced: Sequence[str] = (),
) -> "Survey":
    """Read a survey over its base. `overrides` change the base; `forced` overrule columns too."""
    from watertable.inputs.scenario import Scenario
    from watertable.inputs.survey.homes import read_base
    from watertable.inputs.survey.read import read_survey
    from watertable.outputs.languages.catalogue import catalogue_for
    from watertable.outputs.printing.folders import search_path

    folders, found = search_path(templates), set[str]()

    def require_catalogues(scenario: Scenario) -> None:
        for code in set(scenario.languages) - found:
            catalogue_for(scenario, code, folders)
            found.add(code)

    return read_survey(path, read_base(base, overrides), options, require_catalogues, forced)


def show_columns(reading: "Reading", *more_notes: str, check: bool, json: bool) -> None:
    """Show each column's answers, and what was assumed.

    Under --check this is the command's result, and so goes to standard output.
    """
    show = result if check and not json else remark
    show("\n".join(reading.lines(_ANSWERS_CHECKED if check else _ANSWERS_SHOWN, all_words=check)))
    for note in (*reading.notes, *more_notes):
        show(f"note: {note}")


def show_reading(survey: "Survey", *, check: bool, json: bool, strict: bool) -> list[str]:
    """Show how a survey was read, and return its warnings, which end the command if `strict`."""
    reading = survey.reading
    if not (check and json):
        show_columns(reading, check=check, json=json)
    warnings = [f"{w.place}: {w.cause} {w.mend}".strip() for w in once_each(survey.warnings)]
    warnings += [f"skipped: {one}" for one in once_each(one.problem for one in survey.left_out)]
    if check and json:
        result_json(_as_checked(survey, warnings))
    warn(warnings, strict=strict)
    if check and not json:
        result(f"Homes that can be planned: {reading.homes:,}. Rows skipped: {reading.skipped:,}.")
    return warnings


def _as_checked(survey: "Survey", warnings: list[str]) -> dict[str, object]:
    from watertable.inputs.quantities.supply import schedule_in_words
    from watertable.outputs.results import JSON_FORMAT

    homes = [
        {
            "row": home.row.number,
            "id": home.id,
            "people": home.people,
            "litres_per_day": round(household.litres_per_day, 6),
            "litres": household.capacity,
            "supply": schedule_in_words(household.supply),
            "languages": home.scenario.languages,
        }
        for home, household in ((home, home.scenario.task.household) for home in survey.homes)
    ]
    skipped = [
        {"row": one.row.number, "id": one.id, "cause": one.problem.cause, "ask": one.ask}
        for one in survey.left_out
    ]
    found = {"reading": survey.reading.as_json(), "homes": homes, "skipped": skipped}
    return {"format": JSON_FORMAT, **found, "warnings": warnings}


def form(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The form to write.")],
    follow_up: Annotated[
        bool, typer.Option("--follow-up", help="The form for a later visit.")
    ] = False,
) -> None:
    """Write a survey form for KoboToolbox or ODK. It never overwrites."""
    from watertable.inputs.survey.form import xlsform

    if file.suffix.lower() != ".xlsx":
        raise refuse(Place(str(file)), "An XLSForm is a workbook.", "End its name with .xlsx.")
    write_new(file, xlsform(follow_up=follow_up))
