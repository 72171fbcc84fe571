"""One job for each pamphlet, keyed by everything that its files depend on."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from watertable.errors import Place
from watertable.inputs.files.sheets import SHEET_SUFFIXES
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.catalogue import catalogue_files, catalogue_for
from watertable.outputs.printing.folders import search_path
from watertable.programme.batch.folder import BatchFolder
from watertable.programme.folder import digest

_NO_TEMPLATES = (".po", ".yaml", ".yml", ".pdf", *SHEET_SUFFIXES)


@dataclass(frozen=True, slots=True)
class Options:
    """The command's options that a worker needs."""

    output: Path
    formats: tuple[str, ...] = ("pdf", "html")
    templates: Path | None = None
    strip: bool = False
    strict: bool = False


class Job(NamedTuple):
    """One pamphlet to make. `key` is a digest of all that its files depend on."""

    scenario: Scenario
    language: str
    key: str

    @property
    def name(self) -> str:
        """Its files' names, without their suffixes."""
        return f"{self.scenario.stem}.{self.language}"


class JobMaker:
    """Makes jobs, reading the templates and catalogues behind their keys only once."""

    def __init__(self, options: Options) -> None:
        self.folders = search_path(options.templates)
        package = Path(__file__).resolve().parents[2]
        output = BatchFolder(options.output)
        templates = (path for folder in self.folders for path in _templates(folder, output))
        # The source stands for the version, so that an edited checkout rebuilds too.
        self._common = _digest([*sorted(package.rglob("*.py")), *templates])
        self._common += repr((options.formats, options.strip))
        self._languages: dict[str, str] = {}

    def jobs(self, scenario: Scenario) -> list[Job]:
        """Return a job for each of the scenario's languages."""
        nowhere = Place("")
        content = repr(replace(scenario, place=nowhere, language_place=None, languages=()))
        jobs = []
        for code in scenario.languages:
            if code not in self._languages:
                catalogue_for(scenario, code, self.folders)  # to fail before any work is done
                self._languages[code] = _digest(catalogue_files(code, self.folders))
            parts = repr((self._common, code, self._languages[code], content))
            jobs.append(Job(scenario, code, digest(parts.encode())))
        return jobs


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
