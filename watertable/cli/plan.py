"""The commands `plan` and `form`."""

import signal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli import logs, options
from watertable.cli.progress import progress
from watertable.cli.streams import remark, result, result_json, warn
from watertable.errors import Place, refuse
from watertable.inputs.repeats import once_each

if TYPE_CHECKING:
    from watertable.programme.plan.assign import Plan
    from watertable.programme.plan.survey.read import Asked, Survey


def plan(
    survey: Annotated[
        Path, typer.Argument(metavar="SURVEY", help="One row a home.", readable=False)
    ],
    base: Annotated[
        Path,
        typer.Option("--base", metavar="FILE", help="A scenario for the rest.", readable=False),
    ],
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="KEY=TITLE", help="A key's column, or a+b. Repeatable."),
    ] = None,
    by: Annotated[
        str | None, typer.Option("--by", metavar="TITLE", help="A list for each of its values.")
    ] = None,
    output: options.Output = Path("plan"),
    json: options.Json = False,
    sheet: logs.SheetName = None,
    drum_litres: Annotated[
        int, typer.Option(metavar="N", min=5, max=20_000, help="Of a drum that could be given.")
    ] = 200,
    jobs: options.Jobs = None,
    languages: options.Languages = None,
    templates: options.TemplateFolder = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """From a survey of homes to a few shared sheets, and who gets which."""
    from watertable.programme.plan.survey.columns import mappings_from
    from watertable.programme.plan.survey.read import Asked

    asked = Asked(mappings_from(columns or ()), by, sheet)
    homes = _read(survey, base, options.with_languages(overrides, languages), asked, templates)
    told = [f"{w.place}: {w.cause} {w.mend}".strip() for w in once_each(homes.warnings)]
    told += [f"skipped: {problem}" for problem in once_each(fault for _, fault in homes.skipped)]
    warn(told, strict=strict)

    from watertable.outputs.printing.pdf import pdf_trouble
    from watertable.programme.plan.assign import make_plan
    from watertable.programme.plan.folder import PlanFolder
    from watertable.programme.plan.results import as_json
    from watertable.programme.plan.storage import best_drums
    from watertable.programme.plan.write import FILES, write_plan
    from watertable.programme.pool import Pool, core_count

    folder, size = PlanFolder(output), jobs or core_count()
    if trouble := pdf_trouble():
        raise trouble
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    with Pool(size if size > 1 else 0, progress) as pool, folder.drafting(FILES) as draft:
        made = make_plan(homes, pool)
        drums = best_drums(made.homes, drum_litres)
        warn(write_plan(made, drums, drum_litres, draft, templates, pool), strict=strict)
        for path in folder.publish():
            remark(f"warning: {path} belongs to an earlier plan. It was edited, so it is kept.")
    if json:
        result_json(as_json(made, drums))
    else:
        _sum_up(made)
        result("\n".join(str(output / name) for name in FILES))


def _read(
    path: Path, base: Path, overrides: list[str], asked: "Asked", templates: Path | None
) -> "Survey":
    from watertable.inputs.scenario import Scenario
    from watertable.outputs.pamphlet.maker import PamphletMaker
    from watertable.programme.plan.survey.homes import read_base
    from watertable.programme.plan.survey.read import read_survey

    maker = PamphletMaker(templates)

    def has_catalogues(scenario: Scenario) -> None:
        for code in scenario.languages:
            maker.catalogue(scenario, code)

    return read_survey(path, read_base(base, overrides), asked, has_catalogues)


def _sum_up(made: "Plan") -> None:
    from watertable.inputs.logs.types import counted

    short = sum(one.served.is_short_of_storage for one in made.homes)
    result(
        f"{counted(len(made.homes), 'home')} planned with {counted(len(made.letters), 'sheet')}; "
        f"{counted(len(made.survey.skipped), 'row')} skipped. "
        f"Storage is too small in {counted(short, 'home')}."
    )
    for sheet, letter in made.letters.items():
        copies = ", ".join(f"{count} in {code}" for code, count in made.copies(sheet).items())
        result(f"  Sheet {letter}: {copies}")


def form(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The form to write.")],
) -> None:
    """Write a survey form for KoboToolbox or ODK. It never overwrites."""
    from watertable.inputs.files.atomic import create
    from watertable.programme.plan.survey.form import xlsform

    if file.suffix.lower() != ".xlsx":
        raise refuse(Place(str(file)), "An XLSForm is a workbook.", "End its name with .xlsx.")
    if not create(file, xlsform()):
        raise refuse(Place(str(file)), "This exists already.", "Choose another name.")
    result(str(file))
