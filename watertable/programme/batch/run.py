"""Run a batch: skip what is current, solve each distinct task once, and build the rest."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from watertable.advice.types import PrintedAdvice
from watertable.errors import InputError, WatertableError
from watertable.inputs.files.atomic import UnwritableError
from watertable.inputs.scenario import Scenario
from watertable.model.household import Task
from watertable.outputs.printing.pages import needs_pdf
from watertable.outputs.results import all_warnings
from watertable.programme.batch import listing
from watertable.programme.batch.folder import INDEX, PACK, SUMMARY, BatchFolder, Pamphlet, is_ours
from watertable.programme.batch.jobs import Job, Options, read_jobs
from watertable.programme.pool import Call, Pool

if TYPE_CHECKING:
    from watertable.outputs.pamphlet.maker import PamphletMaker

_NO_STRIP = "It has no measuring strip, because the tank's height is not given."


class JobResult(NamedTuple):
    """What became of a pamphlet."""

    state: Literal["built", "up to date", "failed"]
    warnings: Sequence[str] = ()
    error: Exception | None = None
    no_pdf: WatertableError | None = None
    """Why its worker can make no PDF. The HTML is then written, asked for or not."""
    printer_note: str | None = None


class Batch:
    """Reads the scenarios and locks the folder. `run` drafts, and `finish` publishes."""

    def __init__(self, paths: Sequence[Path], overrides: Sequence[str], options: Options) -> None:
        self.options, self.folder = options, BatchFolder(options.output)
        self.jobs, self.unread = read_jobs(paths, overrides, options)
        self.no_pdf: WatertableError | None = None
        """Why this machine can make no PDF, if so."""
        self.notes: set[str] = set()
        self._fresh: dict[str, Pamphlet] = {}
        why = "A batch would overwrite this file, which it did not write."
        listings = INDEX, SUMMARY, *[PACK] * options.pack
        self.folder.require_free(listings, lambda name: is_ours(options.output / name), why)
        self._unlock = self.folder.lock()

    def run(self, pool: Pool) -> Iterator[tuple[Job, JobResult]]:
        """Build what is not up to date, and yield each pamphlet's result as it is known."""
        options, tasks = self.options, dict[Task, list[Job]]()
        for job in self.jobs:
            found = not options.force and self.folder.current(job.name, job.key, options.formats)
            if not found:
                tasks.setdefault(job.scenario.task, []).append(job)
            elif (warnings := found.receipt()["warnings"]) and options.strict:
                yield job, JobResult("failed", error=_strict_failure(warnings))
            else:
                self._fresh[job.name] = found
                yield job, JobResult("up to date", warnings)
        queue = deque(Call(jobs, _solve, (jobs[0].scenario,)) for jobs in tasks.values())
        for jobs, result in pool.run(queue):
            if isinstance(result, UnwritableError):  # the fault is the disk's, not the job's
                raise result
            if isinstance(result, Exception):
                for job in jobs:
                    yield job, JobResult("failed", error=_placed(result, jobs[0], job))
            elif isinstance(result, PrintedAdvice):
                # Pamphlets go before further solves, so that few answers are held at once.
                queue.extendleft(Call([job], _build, (job, result, options)) for job in jobs[::-1])
            else:
                self._fresh[jobs[0].name] = Pamphlet(self.folder.draft, jobs[0].name)
                self.notes.update(filter(None, [result.printer_note]))
                self.no_pdf = self.no_pdf or result.no_pdf
                yield jobs[0], result

    def finish(self) -> tuple[list[Path], list[Path]]:
        """List the pamphlets, publish everything or nothing, and unlock.

        Return the listings, and then the stale files.
        """
        listed = {job: self._fresh[job.name] for job in self.jobs if job.name in self._fresh}
        folder, options, pack = self.folder, self.options, self.folder.path / PACK
        try:
            has_pack, drafted = listing.pack_is_current(folder, listed), [INDEX, SUMMARY]
            if options.pack and listed and not has_pack and not self.no_pdf:
                listing.write_pack(folder, listed)
                has_pack, drafted = True, [*drafted, PACK]
            listing.write_summary(folder, listed)
            listing.write_index(folder, listed, options.templates, pack=options.pack and has_pack)
            folder.publish(listed.values(), drafted)
            names = INDEX, SUMMARY, *[PACK] * (options.pack and has_pack)
            stale = [*folder.stale(listed.values()), *[pack] * (is_ours(pack) and not has_pack)]
            return [folder.path / name for name in names], stale
        finally:
            self._unlock()

    def namesakes(self) -> Iterator[tuple[Job, Job]]:
        """Yield each pair of a pamphlet and an earlier one of the same name, from one file."""
        first: dict[tuple[str, str, str], Job] = {}
        for job in self.jobs:
            key = job.scenario.place.file, job.scenario.title.casefold(), job.language
            if first.setdefault(key, job) is not job:
                yield job, first[key]


def _placed(error: Exception, solved: Job, job: Job) -> Exception:
    """Return an error from a shared solve, made to point at this job's own scenario."""
    if isinstance(error, InputError) and job.scenario.place != solved.scenario.place:
        return InputError(*(replace(p, place=job.scenario.place) for p in error.problems))
    return error


def _solve(scenario: Scenario) -> PrintedAdvice:
    """In a worker, compute the advice that all pamphlets with this scenario's task share."""
    from watertable.advice.advise import printed_advice

    return printed_advice(scenario.task, scenario.place)


def _build(job: Job, advice: PrintedAdvice, options: Options) -> JobResult:
    """In a worker, draft a pamphlet's files and its receipt."""
    from watertable.outputs.printing.pdf import printable, printer_note

    scenario, strip = job.scenario, options.strip and bool(job.scenario.heights)
    formats, no_pdf = printable(options.formats)
    maker = _maker(options.templates)
    made = maker.make(scenario, advice, job.language, formats=formats, strip=strip)
    warnings = [*map(str, all_warnings(scenario, advice)), *made.warnings]
    if options.strip and not strip:
        warnings.append(_NO_STRIP)
    if options.strict and warnings:
        raise _strict_failure(warnings)
    row = listing.summary_row(scenario, advice, job.language)
    BatchFolder(options.output).store(job.name, job.key, made.files(formats), warnings, row)
    note = printer_note() if needs_pdf(formats) else None
    return JobResult("built", warnings, no_pdf=no_pdf, printer_note=note)


def _strict_failure(warnings: list[str]) -> WatertableError:
    """Return the error for a pamphlet that has warnings under --strict."""
    return WatertableError(f"--strict makes a warning a failure. {' '.join(warnings)}")


@cache
def _maker(templates: Path | None) -> "PamphletMaker":
    from watertable.outputs.pamphlet.maker import PamphletMaker

    return PamphletMaker(templates)
