"""The command `follow-up`."""

from pathlib import Path
from typing import Annotated

import typer

from watertable.cli import logs, options, survey
from watertable.cli.plan import SurveyFile
from watertable.cli.progress import working
from watertable.cli.streams import remark, result, result_json, warn
from watertable.errors import quote
from watertable.inputs.repeats import once_each

Folder = Annotated[Path, typer.Argument(metavar="PLAN", help="The plan's folder.", readable=False)]
Ward = Annotated[str | None, typer.Option("--by", metavar="TITLE", help="By default, the plan's.")]
Compare = Annotated[
    str | None,
    typer.Option("--compare", metavar="TITLE", help="Compare the groups in this column."),
]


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
    say = result if check and not json else remark
    say("\n".join(answers.reading.lines(20 if check else 5, all_words=check)))
    identified = f"Homes are identified by {quote(answers.reading.id_title or '')}."
    for note in (*answers.reading.notes, identified):
        say(f"note: {note}")
    warnings = [str(problem) for problem in once_each([*answers.warnings, *answers.left_out])]
    warn(warnings, strict=strict)
    matching = Matching(plan, answers)
    findings = Findings(matching, by, show or (), compare)
    unmatched = [f"IDs that did not match: {', '.join(matching.unmatched)}."] * bool(
        matching.unmatched
    )
    warn(unmatched, strict=strict)
    possible, no_pdf = printable(() if check else wanted)
    paths = [output / f"follow-up.{kind}" for kind in possible]
    for path in paths:
        html = findings.as_html(templates, warnings)
        write_atomically(path, Layout(html).write() if path.suffix == ".pdf" else html.encode())
    if json:
        result_json(findings.as_json(warnings + unmatched) | {"reading": answers.reading.as_json()})
    else:
        visits = f"Homes to visit again: {len(findings.visits):,}."
        result("\n".join([*findings.sentences(), visits, *map(str, paths)]))
    if no_pdf:
        raise no_pdf
