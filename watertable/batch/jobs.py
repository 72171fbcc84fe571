"""One job for each pamphlet, keyed by everything that its files depend on."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from watertable.errors import Place
from watertable.languages.catalogue import catalogue_files, catalogue_for
from watertable.printing.folders import search_path
from watertable.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Options:
    output: Path
    formats: tuple[str, ...] = ("pdf", "html")
    templates: Path | None = None
    strip: bool = False
    strict: bool = False


class Job(NamedTuple):
    scenario: Scenario
    language: str
    key: str

    @property
    def name(self) -> str:
        """Its files' names, without their suffixes."""
        return f"{self.scenario.stem}.{self.language}"


class JobMaker:
    def __init__(self, options: Options) -> None:
        self.folders = search_path(options.templates)
        package = Path(__file__).resolve().parent.parent
        output = options.output.resolve()
        templates = (
            path
            for folder in self.folders
            for path in sorted(folder.rglob("*"))
            if path.is_file()
            and path.suffix not in (".po", ".yaml")
            and not any(part.startswith(".") for part in path.relative_to(folder).parts)
            and not path.resolve().is_relative_to(output)
        )
        # The source stands for the version, so that an edited checkout rebuilds too.
        self._common = _digest([*sorted(package.rglob("*.py")), *templates])
        self._common += repr((options.formats, options.strip))
        self._languages: dict[str, str] = {}

    def jobs(self, scenario: Scenario) -> list[Job]:
        nowhere = Place("")
        content = repr(replace(scenario, place=nowhere, language_place=None, languages=()))
        jobs = []
        for code in scenario.languages:
            if code not in self._languages:
                catalogue_for(scenario, code, self.folders)  # to fail before any work is done
                self._languages[code] = _digest(catalogue_files(code, self.folders))
            parts = repr((self._common, code, self._languages[code], content))
            jobs.append(Job(scenario, code, hashlib.sha256(parts.encode()).hexdigest()))
        return jobs


def _digest(files: list[Path]) -> str:
    contents = [(path.name, hashlib.sha256(path.read_bytes()).hexdigest()) for path in files]
    return hashlib.sha256(repr(contents).encode()).hexdigest()
