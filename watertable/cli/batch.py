"""The command `batch`."""

import signal
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from watertable.cli import options
from watertable.cli.progress import progress
from watertable.cli.streams import note, remark, result, showing_input_warnings
from watertable.errors import InputError, Place, Problem
from watertable.inputs.repeats import once_each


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

        wanted = Options(output, kinds, templates, strip, strict, pack, force)
        with showing_input_warnings(as_errors=strict):
            work = Batch(paths, options.with_languages(overrides, languages), wanted)
        _show_errors((failure.place, failure.error) for failure in work.unread)
        for job, first in work.namesakes():
            remark(
                f"warning: {job.scenario.place} has the same name as {first.scenario.place}, so "
                f"its files are {job.name}. Give each its own name, or the sheets may be mixed up."
            )
        count = Counter(failed=len(work.unread))
        with progress("", len(work.jobs)) as advance:
            for job, done in work.run(pool):
                if done.error:
                    _show_errors([(job.scenario.place, done.error)])
                for warning in done.warnings:
                    remark(f"warning: {job.name}: {warning}")
                count[done.state] += 1
                advance(f"{job.name}: {done.state}")
    note(work.notes)
    listings, stale = work.finish()
    for path in stale:
        remark(f"warning: {path} is stale: this run did not make it. It is kept, but not listed.")
    result(f"{count['built']} built, {count['up to date']} up to date, {count['failed']} failed.")
    for path in listings:
        result(str(path))
    if work.no_pdf:
        raise work.no_pdf
    if count["failed"]:
        raise typer.Exit(1)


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
