"""The command `plan`."""

import math
import signal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli import logs, options, survey
from watertable.cli.progress import progress
from watertable.cli.streams import note_printer, remark, result, result_json, warn

if TYPE_CHECKING:
    from watertable.programme.plan.storage import Remedies
    from watertable.programme.plan.types import Plan

SurveyFile = Annotated[
    Path, typer.Argument(metavar="SURVEY", help="One row a home.", readable=False)
]
_option = partial(typer.Option, readable=False)
Base = Annotated[Path, _option(metavar="FILE", help="A scenario for the rest.")]
_KEEP = "Keep this plan's letters; by default, those of the plan in the output folder."
Previous = Annotated[Path | None, _option(metavar="DIR", help=_KEEP)]
MostSheets = Annotated[int | None, _option(metavar="N", min=1, help="At most so many; else 12.")]
Budget = Annotated[float | None, _option(metavar="X", min=0, help="Money to spend on drums.")]
DrumPrice = Annotated[float | None, _option(metavar="Y", help="What one drum costs.")]
WhatIf = Annotated[survey.Texts, _option(metavar="KEY=VALUE", help="A change to try. Repeatable.")]


def plan(
    survey_file: SurveyFile,
    base: Base,
    columns: survey.Columns = None,
    by: survey.By = None,
    id_title: survey.Id = None,
    show: survey.Show = None,
    missing: survey.Missing = None,
    recode: survey.Recode = None,
    units: survey.Unit = None,
    check: survey.Check = False,
    output: options.Output = Path("plan"),
    previous: Previous = None,
    most_sheets: MostSheets = None,
    budget: Budget = None,
    drum_price: DrumPrice = None,
    drum_litres: survey.DrumLitres = 200,
    what_if: WhatIf = None,
    formats: options.SheetFormats = "pdf",
    json: options.Json = False,
    sheet: logs.SheetName = None,
    jobs: options.Jobs = None,
    languages: options.Languages = None,
    templates: options.TemplateFolder = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """From a survey of homes to a few shared sheets, and who gets which."""
    wanted = options.sheet_formats_from(formats)
    _check_money(budget, drum_price)
    how = survey.reading_options(
        columns=columns,
        by=by,
        id_title=id_title,
        show=show,
        missing=missing,
        recode=recode,
        units=units,
        sheet=sheet,
        drum_litres=drum_litres,
    )
    source = survey_file, base, options.with_languages(overrides, languages), how, templates
    homes = survey.read(*source)
    warnings = survey.show_reading(homes, check=check, json=json, strict=strict)
    if check:
        return
    changed = {setting: survey.read(*source, forced=[setting]) for setting in what_if or ()}

    from watertable.programme.pool import Pool, core_count

    def add_warnings(more: list[str], *, strict: bool) -> None:
        warn(more, strict=strict)
        warnings.extend(more)

    workers = jobs or core_count()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    with Pool(workers if workers > 1 else 0, progress) as pool:
        pool.start("watertable.programme.plan.candidates")

        from watertable.outputs.printing.pages import needs_pdf
        from watertable.outputs.printing.pdf import printable
        from watertable.programme.plan import remarks, storage
        from watertable.programme.plan.assign import make_plan
        from watertable.programme.plan.folder import PlanFolder
        from watertable.programme.plan.previous import previous_plan
        from watertable.programme.plan.results import as_json
        from watertable.programme.plan.write import PlanWriter, main_files

        (possible, no_pdf), folder = printable(wanted), PlanFolder(output)
        with folder.drafting(main_files(possible)):
            last, lost_letters = previous_plan(previous, output)
            add_warnings(lost_letters, strict=False)
            made = make_plan(homes, pool, most_sheets, last)
            add_warnings(remarks.warnings_on(made), strict=strict)
            remedies = storage.remedies_for(
                made.homes, drum_litres, budget, drum_price, changed, pool
            )
            writer = PlanWriter(made, folder, templates, possible)
            add_warnings(writer.write(remedies, warnings, pool), strict=strict)
            kept = "belongs to an earlier plan. It was edited, so it is kept."
            add_warnings([f"{path} {kept}" for path in folder.publish()], strict=False)
    if needs_pdf(possible):
        note_printer()
    for note in remarks.notes_on(made):
        remark(f"note: {note}")
    if json:
        result_json(as_json(made, remedies, possible, warnings))
    else:
        _sum_up(made, remedies)
        result("\n".join(str(output / name) for name in main_files(possible)))
    if no_pdf:
        raise no_pdf


def _check_money(budget: float | None, price: float | None) -> None:
    if price is not None and not 0 < price < math.inf:
        raise typer.BadParameter("It must be a number above 0.", param_hint="--drum-price")
    if budget is not None and (price is None or not math.isfinite(budget / price)):
        raise typer.BadParameter("Give a number, and --drum-price with it.", param_hint="--budget")


def _sum_up(made: "Plan", remedies: "Remedies") -> None:
    from watertable.inputs.logs.types import counted
    from watertable.outputs.words import amount
    from watertable.programme.plan.types import copies_for

    short = sum(one.shortfall is not None for one in made.homes)
    result(
        f"{counted(len(made.homes), 'home')} planned with {counted(len(made.sheets), 'sheet')}; "
        f"{counted(len(made.survey.left_out), 'row')} skipped. "
        f"Storage is too small in {counted(short, 'home')}."
    )
    for letter, copies in copies_for(made.homes).items():
        result(f"  Sheet {letter}: {', '.join(f'{n} in {code}' for code, n in copies.items())}")
    if made.is_replanned:
        visits = sum(one.needs_visit for one in made.homes)
        result(f"Homes that need a visit since the previous plan: {visits:,}.")
    if remedies.budget is not None:
        ended = amount(sum(drum.dry_days_ended for drum in remedies.given))
        result(f"{counted(len(remedies.given), 'drum')} would end {ended} dry days a year.")
    for change in remedies.changes:
        verb = "add" if change.dry_days_ended < 0 else "end"
        result(
            f"{change.setting} would {verb} {amount(abs(change.dry_days_ended))} dry days a year."
        )
