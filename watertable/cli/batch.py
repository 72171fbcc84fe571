"""The command `batch`."""

import signal
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli import options
from watertable.cli.progress import progress
from watertable.cli.streams import note, remark, result, showing_input_warnings
from watertable.errors import InputError, Place, Problem
from watertable.inputs.repeats import once_each

if TYPE_CHECKING:
    from watertable.programme.batch.run import Batch
    from watertable.programme.pool import Pool


def batch(
    paths: options.Paths,
    output: options.Output = Path("pamphlets"),
    jobs: options.Jobs = None,
    pack: Annotated[bool, typer.Option("--pack", help="Also join them all in pack.pdf.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Rebuild what is up to date.")] = False,
    formats: options.SheetFormats = "pdf,html",
    languages: options.Languages = None,
    templates: options.TemplateFolder = None,
    strip: options.Strip = False,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Build many pamphlets, with an index and a summary."""
    from watertable.programme.pool import Pool, core_count

    kinds = options.sheet_formats_from(formats)
    if pack and "pdf" not in kinds:
        raise typer.BadParameter("It needs pdf among the formats.", param_hint="--pack")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    with Pool(jobs or core_count()) as pool:
        if force or not output.exists():  # nothing is up to date, so the workers will be needed
            pool.start("watertable.outputs.pamphlet.maker")

        from watertable.programme.batch.jobs import Options
        from watertable.programme.batch.run import Batch

        wanted = Options(output, kinds, templates, strip, strict)
        with showing_input_warnings(as_errors=strict):
            work = Batch(paths, options.with_languages(overrides, languages), wanted, pack=pack)
        built, current = _run(work, pool, force=force)
    note(work.notes)
    for path in work.finish():
        remark(f"warning: {path} is stale: this run did not make it. It is kept, but not listed.")
    result(f"{built} built, {current} up to date, {len(work.failures)} failed.")
    for path in work.listings:
        result(str(path))
    if work.no_pdf:
        raise work.no_pdf
    if work.failures:
        raise typer.Exit(1)


def _run(work: "Batch", pool: "Pool", *, force: bool) -> tuple[int, int]:
    _show_errors((failure.place, failure.error) for failure in work.failures)
    for job, first in work.namesakes():
        remark(
            f"warning: {job.scenario.place} has the same name as {first.scenario.place}, so its "
            f"files are {job.name}. Give each its own name, or the sheets may be mixed up."
        )
    built = current = 0
    with progress("", len(work.jobs)) as advance:
        for done in work.run(pool, force=force):
            if done.error:
                _show_errors([(done.job.scenario.place, done.error)])
            for warning in done.warnings:
                remark(f"warning: {done.job.name}: {warning}")
            built, current = built + done.built, current + (not done.built and not done.error)
            state = "failed" if done.error else "built" if done.built else "up to date"
            advance(f"{done.job.name}: {state}")
    return built, current


def _show_errors(errors: Iterable[tuple[Place, Exception]]) -> None:
    """Show each problem once, however many scenarios it stops."""
    stopped: dict[Problem, dict[Place, None]] = {}
    for place, error in errors:
        if not isinstance(error, InputError):
            remark(f"error: {place}: {error}")
            continue
        for problem in error.problems:
            stopped.setdefault(problem, {})[place] = None
    for problem in once_each(_naming_dependants(p, list(places)) for p, places in stopped.items()):
        remark(f"error: {problem}")


def _naming_dependants(problem: Problem, scenarios: list[Place]) -> Problem:
    """Add to a problem in a base file which scenarios extend that file."""
    others = [place for place in scenarios if place.file != problem.place.file]
    if not others:
        return problem
    more = f" and {len(others) - 1} more" if others[1:] else ""
    return replace(problem, cause=f"{problem.cause} (Needed by {others[0]}{more}.)")
