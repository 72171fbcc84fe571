"""The commands `plan` and `follow-up`."""

import math
import re
import signal
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from watertable.cli import logs, options, survey
from watertable.cli.progress import progress, working
from watertable.cli.streams import note, note_printer, result, result_json, warn
from watertable.errors import quote
from watertable.inputs.repeats import once_each

_LONGEST_CUT = 90

SurveyFile = Annotated[
    Path, typer.Argument(metavar="SURVEY", help="One row a home.", readable=False)
]
_option = partial(typer.Option, readable=False)
Base = Annotated[Path, _option(metavar="FILE", help="A scenario for the rest.")]
_KEEP = "Keep this plan's letters; by default, those of the plan in the output folder."
Previous = Annotated[Path | None, _option(metavar="DIR", help=_KEEP)]
MostSheets = Annotated[int | None, _option(metavar="N", min=1, help="At most so many; else 12.")]
Budget = Annotated[float | None, _option(metavar="X", min=0, help="Money to spend on drums.")]
Drums = Annotated[int | None, _option(metavar="N", min=0, help="Drums to give, without a budget.")]
Phone = Annotated[str | None, _option(metavar="TITLE", help="Write an SMS for each number in it.")]
CutDays = Annotated[str | None, _option(metavar="DAYS", help='Ration a cut: 5, or "DATE to DATE".')]
DrumPrice = Annotated[float | None, _option(metavar="Y", help="What one drum costs.")]
WhatIf = Annotated[survey.Texts, _option(metavar="KEY=VALUE", help="A change to try. Repeatable.")]
Folder = Annotated[Path, typer.Argument(metavar="PLAN", help="The plan's folder.", readable=False)]
Ward = Annotated[str | None, _option(metavar="TITLE", help="By default, the plan's.")]
Compare = Annotated[str | None, _option(metavar="TITLE", help="Compare the groups in this column.")]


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
    drums: Drums = None,
    drum_litres: survey.DrumLitres = 200,
    what_if: WhatIf = None,
    phone: Phone = None,
    cut: CutDays = None,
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
    _check_drums(budget, drum_price, drums)
    cut_days = None if cut is None else _days_of_cut(cut)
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
        phone=phone,
    )
    source = survey_file, base, options.with_languages(overrides, languages), how, templates
    with working("Reading the survey"):
        homes = survey.read(*source)
        changed = {setting: survey.read(*source, forced=[setting]) for setting in what_if or ()}
    warnings = survey.show_reading(homes, check=check, json=json, strict=strict)
    if check:
        return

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
        from watertable.programme.plan.cut import Cut
        from watertable.programme.plan.folder import PlanFolder
        from watertable.programme.plan.previous import previous_plan
        from watertable.programme.plan.results import PlanResults
        from watertable.programme.plan.write import PlanWriter, main_files

        (possible, no_pdf), folder = printable(wanted), PlanFolder(output)
        files = main_files(possible, messages=phone is not None, cut=cut is not None)
        with folder.drafting(files):
            last, lost_letters = previous_plan(previous, output)
            add_warnings(lost_letters, strict=False)
            made = make_plan(homes, pool, most_sheets, last)
            add_warnings(remarks.warnings_on(made), strict=strict)
            changes = [storage.change_from(x, made, read, pool) for x, read in changed.items()]
            remedies = storage.Remedies(made, changes, drum_litres, drums, budget, drum_price)
            results = PlanResults(made, remedies, cut_days and Cut(*cut_days, remedies.stores))
            if phone is not None:
                add_warnings(list(results.without_number()), strict=strict)
            writer = PlanWriter(results, folder, templates, possible)
            add_warnings(writer.write(warnings, pool, messages=phone is not None), strict=strict)
            kept = "belongs to an earlier plan. It was edited, so it is kept."
            add_warnings([f"{path} {kept}" for path in folder.publish()], strict=False)
    if needs_pdf(possible):
        note_printer()
    note(remarks.notes_on(made))
    if json:
        result_json(results.as_json(possible, warnings))
    else:
        result("\n".join([*results.sentences(), *(str(output / name) for name in files)]))
    if no_pdf:
        raise no_pdf


def follow_up(
    plan_folder: Folder,
    survey_file: SurveyFile,
    output: options.Output = Path("follow-up"),
    compare: Compare = None,
    columns: survey.Columns = None,
    by: Ward = None,
    id_title: survey.Id = None,
    show: survey.Show = None,
    missing: survey.Missing = None,
    recode: survey.Recode = None,
    units: survey.Unit = None,
    check: survey.Check = False,
    sheet: logs.SheetName = None,
    formats: options.Formats = "html",
    json: options.Json = False,
    templates: options.TemplateFolder = None,
    strict: options.Strict = False,
) -> None:
    """Set what a plan's homes report at a later visit beside what they were promised."""
    from watertable.inputs.files.atomic import write_atomically
    from watertable.inputs.survey.follow_up import read_follow_up
    from watertable.outputs.printing.pdf import Layout, printable
    from watertable.programme.follow_up.findings import Findings
    from watertable.programme.follow_up.homes import Matching, StoredPlan

    wanted, plan = options.formats_from(formats), StoredPlan(plan_folder)
    how = survey.reading_options(
        columns=columns, id_title=id_title, missing=missing, recode=recode, units=units, sheet=sheet
    )
    with working("Reading the survey"):
        answers = read_follow_up(survey_file, how)
    identified = f"Homes are identified by {quote(answers.reading.id_title or '')}."
    survey.show_columns(answers.reading, identified, check=check, json=json)
    warnings = [str(problem) for problem in once_each([*answers.warnings, *answers.left_out])]
    warn(warnings, strict=strict)
    matching = Matching(plan, answers)
    findings = Findings(matching, by, show or (), compare)
    ids = ", ".join(matching.unmatched)
    unmatched = [f"IDs that did not match: {ids}."] if ids else []
    warn(unmatched, strict=strict)
    possible, no_pdf = printable(() if check else wanted)
    paths = [output / f"follow-up.{kind}" for kind in possible]
    html = findings.as_html(templates, warnings) if paths else ""
    for path in paths:
        write_atomically(path, Layout(html).write() if path.suffix == ".pdf" else html.encode())
    if json:
        result_json(findings.as_json(warnings + unmatched))
    else:
        visits = f"Homes to visit again: {len(findings.visits):,}."
        result("\n".join([*findings.sentences(), visits, *map(str, paths)]))
    if no_pdf:
        raise no_pdf


def _check_drums(budget: float | None, price: float | None, drums: int | None) -> None:
    if budget is not None and drums is not None:
        raise typer.BadParameter("Give either this or --budget.", param_hint="--drums")
    if price is not None and not 0 < price < math.inf:
        raise typer.BadParameter("It must be a number above 0.", param_hint="--drum-price")
    if budget is not None and (price is None or not math.isfinite(budget / price)):
        raise typer.BadParameter("Give a number, and --drum-price with it.", param_hint="--budget")


def _days_of_cut(text: str) -> tuple[int, date | None]:
    """Read --cut as a number of days, with the first if it is dated. Both dates are included."""
    days, first = 0, None
    if number := re.fullmatch(r"\s*(\d{1,3})\s*(days?)?\s*", text):
        days = int(number[1])
    elif dates := re.fullmatch(r"\s*([\d-]{10})(?:\s+(?:to|-)\s+([\d-]{10}))?\s*", text):
        with suppress(ValueError):
            first = date.fromisoformat(dates[1])
            days = (date.fromisoformat(dates[2] or dates[1]) - first).days + 1
    if not 1 <= days <= _LONGEST_CUT:
        like = '5, or the first and the last like "2027-03-04 to 2027-03-08"'
        raise typer.BadParameter(f"Give 1 to {_LONGEST_CUT} days like {like}.", param_hint="--cut")
    return days, first
