"""One job for each pamphlet, keyed by everything that its files depend on."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from watertable.errors import InputError, Place, refuse
from watertable.inputs.files.sheets import SHEET_SUFFIXES
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.load import Failure, find_files, is_base, read_all
from watertable.outputs.languages.catalogue import catalogue_files, catalogue_for
from watertable.outputs.printing.folders import search_path
from watertable.programme.batch.folder import BatchFolder, is_summary
from watertable.programme.folder import digest

_NO_TEMPLATES = (".po", ".yaml", ".yml", ".pdf", *SHEET_SUFFIXES)


@dataclass(frozen=True, slots=True)
class Options:
    """What the command asks of a batch."""

    output: Path
    formats: tuple[str, ...] = ("pdf", "html")
    templates: Path | None = None
    strip: bool = False
    strict: bool = False
    pack: bool = False
    force: bool = False


class Job(NamedTuple):
    """One pamphlet to make. `key` is a digest of all that its files depend on."""

    scenario: Scenario
    language: str
    key: str

    @property
    def name(self) -> str:
        """Its files' names, without their suffixes."""
        return f"{self.scenario.stem}.{self.language}"


def read_jobs(
    paths: Sequence[Path], overrides: Sequence[str], options: Options
) -> tuple[list[Job], list[Failure]]:
    """Return a job for each language of each scenario, and the scenarios that cannot be used.

    The templates and catalogues behind the jobs' keys are read only once.
    """
    for path in paths:
        if not path.exists():
            raise refuse(Place(str(path)), "There is no such file or folder.", "Check the path.")
    folders, output = search_path(options.templates), BatchFolder(options.output)
    package = Path(__file__).resolve().parents[2]
    templates = (path for folder in folders for path in _templates(folder, output))
    # The source stands for the version, so that an edited checkout rebuilds too.
    common = _digest([*sorted(package.rglob("*.py")), *templates]), options.formats, options.strip
    catalogues: dict[str, str] = {}

    def job_for(scenario: Scenario, code: str) -> Job:
        if code not in catalogues:
            catalogue_for(scenario, code, folders)  # to fail before any work is done
            catalogues[code] = _digest(catalogue_files(code, folders))
        content = replace(scenario, place=Place(""), language_place=None, languages=())
        return Job(scenario, code, digest(repr((common, code, catalogues[code], content)).encode()))

    jobs, failures = [], []
    files = [file for file in find_files(paths, skip=is_summary) if not is_base(file)]
    for found in read_all(files, overrides):
        if isinstance(found, Failure):
            failures.append(found)
            continue
        try:
            jobs += [job_for(found, code) for code in found.languages]
        except InputError as error:
            failures.append(Failure(found.place, error))
    return jobs, failures


def _templates(folder: Path, output: BatchFolder) -> Iterator[Path]:
    """Yield the files that a pamphlet may be made from, leaving out the batch's own output."""
    seen = {os.path.realpath(folder), os.path.realpath(output.path)}
    for parent, folders, names in os.walk(folder, followlinks=True):
        inside = {os.path.realpath(Path(parent, name)): name for name in sorted(folders)}
        folders[:] = [name for real, name in inside.items() if real not in seen and name[0] != "."]
        seen.update(inside)
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            if (
                path.suffix.lower() not in _NO_TEMPLATES
                and path.is_file()
                and not output.holds(path)
            ):
                yield path


def _digest(files: list[Path]) -> str:
    return digest(repr([(path.name, digest(path.read_bytes())) for path in files]).encode())
