"""From paths to scenarios: files, folders, spreadsheets, `for_each` and `--set`."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from watertable.errors import InputError, Place, Problem, one_of, refuse
from watertable.inputs.files.sheets import SHEET_SUFFIXES, count_rows
from watertable.inputs.scenario.build import build_scenario
from watertable.inputs.scenario.checks import problems_of
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.settings import Bases, Season, Settings, by_season, from_overrides
from watertable.inputs.scenario.spreadsheet import is_unrelated_workbook, read_rows
from watertable.inputs.scenario.stems import Stems, slug
from watertable.inputs.scenario.tree import Node
from watertable.inputs.scenario.types import Scenario

BATCH_LIMIT = 100_000
_YAML_SUFFIXES = (".yaml", ".yml")


class TooManyError(InputError):
    """The files make more scenarios than one batch may have."""

    file = ""
    """The one with which they pass the limit."""


@dataclass(frozen=True, slots=True)
class Failure:
    """A scenario that could not be read or built."""

    place: Place
    error: Exception


def load_scenario(path: str | os.PathLike[str], *, overrides: Sequence[str] = ()) -> Scenario:
    """Load the one scenario in a file. The parameters are those of `load_scenarios`.

    Raises:
        InputError: also if the file holds several, as rows, seasons or `for_each` values.
    """
    first, *rest = load_scenarios(path, overrides=overrides)
    seasons = dict.fromkeys(scenario.season for scenario in (first, *rest))
    if rest and len(seasons) == len(rest) + 1 and all(s.place == first.place for s in rest):
        raise refuse(
            Place(str(path)),
            f"This file has a table for each of {len(seasons)} seasons, and one is wanted here.",
            f"Choose {one_of(seasons)}, like `--set season={first.season}`.",
            "seasons",
        )
    if rest:
        raise refuse(
            Place(str(path)),
            f"This file holds {len(rest) + 1} scenarios, and only one is wanted here.",
            "Use `watertable batch`, or put one row in a file of its own."
            if first.place.line
            else "Choose one value for each for_each key with --set, or use `watertable batch`.",
        )
    return first


def load_scenarios(
    path: str | os.PathLike[str], *, overrides: Sequence[str] = ()
) -> list[Scenario]:
    """Load every scenario in a file: one for each row, season and choice of `for_each` values.

    Args:
        path: a YAML file, or a spreadsheet (CSV, TSV, XLSX, XLS, XLSB or ODS).
        overrides: texts like "tank.litres=200", as `--set` takes them. A later one wins.

    Raises:
        InputError: with every problem in the file, each with its place, key, cause and mend.
    """
    found = list(read_all([Path(path)], overrides))
    errors = [f.error for f in found if isinstance(f, Failure) and isinstance(f.error, InputError)]
    if errors:
        raise InputError(*(problem for error in errors for problem in error.problems))
    return [scenario for scenario in found if isinstance(scenario, Scenario)]


def find_files(paths: Sequence[Path], skip: Callable[[Path], bool] = lambda _: False) -> list[Path]:
    """List the given files, and the scenario files in the given folders, each once."""
    files: dict[str, Path] = {}
    for path in paths:
        for file in _walk(path, skip) if os.path.isdir(path) else [path]:  # noqa: PTH112
            files.setdefault(os.path.realpath(file), file)
    if not files:
        cause = "There is no scenario file here."
        raise refuse(Place(str(paths[0])), cause, "Name YAML files, spreadsheets or their folder.")
    return list(files.values())


def is_base(path: Path) -> bool:
    """Tell whether a file is only there to be extended: its name starts with an underscore."""
    return path.name.startswith("_") and path.suffix.lower() in _YAML_SUFFIXES


def check_base(path: Path) -> list[Problem]:
    """List the problems of a file that others extend. It need not be complete."""
    settings = Bases().read(path)
    settings.incomplete = True
    seasons = (Given(season.settings, Place(str(path))) for season in by_season(settings))
    return [problem for given in seasons for problem in problems_of(given)]


def read_all(files: Sequence[Path], overrides: Sequence[str]) -> Iterator[Scenario | Failure]:
    """Yield each scenario or its failure, in order, with file stems that never clash."""
    stems = Stems()
    for place, settings in _gather(files, from_overrides(overrides)):
        seen: set[str] = set()
        choices = settings.combinations()
        for choice, season in ((c, one) for c, chosen in choices for one in by_season(chosen)):
            try:
                scenario = _build(place, season, choice)
            except InputError as error:
                if str(error) not in seen:  # one wrong line spoils many combinations alike
                    seen.add(str(error))
                    yield Failure(place, error)
                continue
            identity = f"{Path(place.file).name} {scenario.title} {scenario.fingerprint}"
            yield replace(scenario, stem=stems.claim(scenario.stem, scenario.languages, identity))


def read_despite_limit(
    files: Sequence[Path], overrides: Sequence[str]
) -> Iterator[Scenario | Failure]:
    """Yield as `read_all` does, but let a file that passes the limit hide no other's problems."""
    try:
        yield from read_all(files, overrides)
    except TooManyError as error:
        yield Failure(Place(error.file), error)
        others = [file for file in files if str(file) != error.file]
        yield from read_despite_limit(others, overrides) if len(files) <= BATCH_LIMIT else ()


def _walk(folder: Path, skip: Callable[[Path], bool]) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise refuse(Place(error.filename), "The folder cannot be read.", "Check its permissions.")

    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            path = Path(parent, name)
            wanted = path.suffix.lower() in (*_YAML_SUFFIXES, *SHEET_SUFFIXES)
            if (
                wanted
                and not name.startswith((".", "~$", "_"))
                and not (skip(path) or is_unrelated_workbook(path))
            ):
                yield path


def _gather(files: Sequence[Path], overrides: Settings) -> list[tuple[Place, Settings]]:
    """Read all settings, and refuse too large a batch before any `for_each` is expanded."""
    bases, gathered, total = Bases(), [], 0
    if len(files) > BATCH_LIMIT:
        raise _too_many(files[BATCH_LIMIT])
    for path in files:
        for place, settings in _read(path, bases, BATCH_LIMIT - total):
            settings = overrides.forced_on(settings)
            total += settings.count
            if total > BATCH_LIMIT:
                lists = [axis[0].place for axis in settings.axes.values()]
                raise _too_many(path, lists[0] if lists else place)
            gathered.append((place, settings))
    return gathered


def _read(path: Path, bases: Bases, room: int) -> Iterator[tuple[Place, Settings]]:
    place = Place(str(path))
    if path.suffix.lower() not in (*SHEET_SUFFIXES, ".numbers", ".fods"):
        yield place, bases.read(path)
        return
    try:
        if count_rows(path, room + 1) <= room + 1:  # one row is the header
            for row, settings in read_rows(path):
                yield row, bases.extend(settings, (path,))
            return
    except InputError as error:
        yield place, Settings(problems=list(error.problems), incomplete=True)
        return
    raise _too_many(path)


def _too_many(file: Path, place: Place | None = None) -> TooManyError:
    cause = f"This makes more scenarios than the limit of {BATCH_LIMIT:,} a batch."
    mend = "Shorten the for_each lists, or split the work into several runs."
    error = TooManyError(Problem(place or Place(str(file)), None, cause, mend))
    error.file = str(file)
    return error


def _build(place: Place, season: Season, choice: dict[str, Node]) -> Scenario:
    stem = name = Path(place.file).stem
    if place.line is not None:  # a row
        name, named = f"{stem} row {place.line}", season.settings.values.get("name")
        own_name = named.text if named and named.place.file == place.file else None
        stem = slug(own_name or "") or slug(name)
    words = {k: _words(node) for k, node in choice.items() if k not in ("language", "season")}
    if words:
        stem = f"{stem}-{slug(' '.join(words.values()))}"
    variant = ", ".join(f"{key} {value}" for key, value in words.items() if key != "name")[:200]
    if season.name:
        stem = f"{stem}-{season.short_name}"
        variant = f"{variant}, {season.name}" if variant else season.name
    scenario = build_scenario(season.settings, place, name, stem, variant)
    return replace(scenario, months=season.months, season=season.short_name)


def _words(node: Node) -> str:
    return " ".join(map(_words, node.items)) if node.text is None else node.text
