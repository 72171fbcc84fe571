"""Run a batch: skip what is current, solve each distinct task once, and build the rest."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from watertable.advice.types import PrintedAdvice
from watertable.errors import InputError, Place, WatertableError, refuse
from watertable.inputs.files.atomic import UnwritableError
from watertable.inputs.scenario.load import Failure, find_files, is_base, read_all
from watertable.model.household import Task
from watertable.programme.batch import listing, work
from watertable.programme.batch.folder import (
    INDEX,
    PACK,
    SUMMARY,
    BatchFolder,
    Pamphlet,
    is_ours,
    is_summary,
)
from watertable.programme.batch.jobs import Job, JobMaker, Options
from watertable.programme.pool import Call, Pool


class JobResult(NamedTuple):
    """Whether a pamphlet was built, was up to date, or failed."""

    job: Job
    built: bool
    warnings: Sequence[str] = ()
    error: Exception | None = None


class Batch:
    """Reads the scenarios and locks the folder. `run` drafts, and `finish` publishes."""

    def __init__(
        self, paths: Sequence[Path], overrides: Sequence[str], options: Options, *, pack: bool
    ) -> None:
        self.options, self.pack, self.folder = options, pack, BatchFolder(options.output)
        self.jobs: list[Job] = []
        self.failures: list[Failure] = []
        self.solves = 0
        self.no_pdf: WatertableError | None = None
        """Why this machine can make no PDF, if so."""
        self.notes: set[str] = set()
        self.listings: list[Path] = []
        self._fresh: dict[str, Pamphlet] = {}
        for path in paths:
            if not path.exists():
                raise refuse(
                    Place(str(path)), "There is no such file or folder.", "Check the path."
                )
        job_maker = JobMaker(options)
        files = [file for file in find_files(paths, skip=is_summary) if not is_base(file)]
        for found in read_all(files, overrides):
            if isinstance(found, Failure):
                self.failures.append(found)
                continue
            try:
                self.jobs += job_maker.jobs(found)
            except InputError as error:
                self.failures.append(Failure(found.place, error))
        self.folder.require_listings_free(pack=pack)
        self._unlock = self.folder.lock()

    def run(self, pool: Pool, *, force: bool) -> Iterator[JobResult]:
        """Build what is not up to date, and yield each pamphlet's result as it is known."""
        tasks: dict[Task, list[Job]] = {}
        formats = self.options.formats
        for job in self.jobs:
            found = None if force else self.folder.current(job.name, job.key, formats)
            if found is None:
                tasks.setdefault(job.scenario.task, []).append(job)
            elif (warnings := found.receipt()["warnings"]) and self.options.strict:
                yield self._record(JobResult(job, False, error=work.strict_failure(warnings)))
            else:
                self._fresh[job.name] = found
                yield JobResult(job, False, warnings)
        yield from map(self._record, self._build(list(tasks.values()), pool))

    def finish(self) -> list[Path]:
        """List the pamphlets, publish everything or nothing, and unlock. Return stale files."""
        listed = {job: self._fresh[job.name] for job in self.jobs if job.name in self._fresh}
        folder, pack = self.folder, self.folder.path / PACK
        try:
            has_pack, drafted = listing.pack_is_current(folder, listed), [INDEX, SUMMARY]
            if self.pack and listed and not has_pack and not self.no_pdf:
                listing.write_pack(folder, listed)
                has_pack, drafted = True, [*drafted, PACK]
            listing.write_summary(folder, listed)
            listing.write_index(folder, listed, self.options.templates, pack=self.pack and has_pack)
            folder.publish(listed.values(), drafted)
            names = INDEX, SUMMARY, *[PACK] * (self.pack and has_pack)
            self.listings = [folder.path / name for name in names]
            return [*folder.stale(listed.values()), *[pack] * (is_ours(pack) and not has_pack)]
        finally:
            self._unlock()

    def namesakes(self) -> Iterator[tuple[Job, Job]]:
        """Yield each pair of a pamphlet and an earlier one of the same name, from one file."""
        first: dict[tuple[str, str, str], Job] = {}
        for job in self.jobs:
            key = job.scenario.place.file, job.scenario.title.casefold(), job.language
            if first.setdefault(key, job) is not job:
                yield job, first[key]

    def _record(self, done: JobResult) -> JobResult:
        if done.error:
            self.failures.append(Failure(done.job.scenario.place, done.error))
        return done

    def _build(self, unsolved: list[list[Job]], pool: Pool) -> Iterator[JobResult]:
        """Pamphlets go before further solves, so that few answers are held at once."""
        queue = deque(Call(jobs, work.solve, (jobs[0].scenario,)) for jobs in unsolved)
        self.solves += len(queue)
        for jobs, result in pool.run(queue):
            if isinstance(result, UnwritableError):  # the fault is the disk's, not the job's
                raise result
            if isinstance(result, Exception):
                yield from (
                    JobResult(job, False, error=_placed(result, jobs[0], job)) for job in jobs
                )
            elif isinstance(result, PrintedAdvice):
                queue.extendleft(
                    Call([job], work.build, (job, result, self.options)) for job in reversed(jobs)
                )
            else:
                yield self._built(jobs[0], result)

    def _built(self, job: Job, built: work.Built) -> JobResult:
        self._fresh[job.name] = Pamphlet(self.folder.draft, job.name)
        self.notes.update(filter(None, [built.printer_note]))
        self.no_pdf = self.no_pdf or built.no_pdf
        return JobResult(job, True, built.warnings)


def _placed(error: Exception, solved: Job, job: Job) -> Exception:
    """Return an error from a shared solve, made to point at this job's own scenario."""
    if isinstance(error, InputError) and job.scenario.place != solved.scenario.place:
        return InputError(*(replace(p, place=job.scenario.place) for p in error.problems))
    return error
