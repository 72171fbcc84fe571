"""The commands `new`, `check` and `schema`."""

from pathlib import Path
from typing import TYPE_CHECKING

from watertable.cli import options
from watertable.cli.streams import remark, result, result_json, warn
from watertable.errors import InputError, Place, Problem, refuse
from watertable.inputs.repeats import once_each

if TYPE_CHECKING:
    from watertable.inputs.scenario import Scenario


def new(file: options.File) -> None:
    """Write a commented, working scenario. It never overwrites."""
    from watertable.outputs.printing.folders import OURS

    write_new(file, (OURS / "scenario.yaml").read_bytes())


def write_new(file: Path, content: bytes) -> None:
    """Write a file and print its name, or refuse if it exists."""
    from watertable.inputs.files.atomic import create

    if not create(file, content):
        raise refuse(Place(str(file)), "This exists already.", "Choose another name.")
    result(str(file))


def check(
    paths: options.Paths,
    templates: options.TemplateFolder = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Validate scenarios, and report every problem at once."""
    from watertable.inputs.scenario.load import (
        Failure,
        check_base,
        find_files,
        is_base,
        read_despite_limit,
    )
    from watertable.outputs.printing.folders import search_path
    from watertable.programme.batch.folder import is_summary

    folders, files = search_path(templates), find_files(paths, skip=is_summary)
    problems = [problem for file in files if is_base(file) for problem in check_base(file)]
    warnings, notes, checked, count = [], list[Problem](), set[str](), 0
    for found in read_despite_limit([file for file in files if not is_base(file)], overrides or ()):
        try:
            if isinstance(found, Failure):
                raise found.error
            doubts = [*map(str, found.warnings), *_check_further(found, folders, checked)]
            warnings += [Problem(found.place, None, doubt, "") for doubt in doubts]
            notes += [Problem(found.place, None, note, "") for note in found.notes]
            count += 1
        except InputError as error:
            problems += error.problems
    warn((f"{w.place}: {w.cause}" for w in once_each(warnings)), strict=strict and not problems)
    if problems:
        raise InputError(*problems)
    for note in once_each(notes):
        remark(f"note: {note.place}: {note.cause}")
    result(f"No problems in {count} scenario{'s' * (count != 1)}.")


def _check_further(scenario: "Scenario", folders: tuple[Path, ...], checked: set[str]) -> list[str]:
    """Check what only the catalogues or the solver can tell, and return the warnings."""
    from watertable.outputs.languages.catalogue import catalogue_for

    problems: list[Problem] = []
    warnings: list[str] = []
    for code in sorted(set(scenario.languages) - checked):
        try:
            warnings += catalogue_for(scenario, code, folders).warnings
            checked.add(code)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    if scenario.task.household.capacity is None and not scenario.task.household.prices.water:
        from watertable.advice.advise import advise

        advise(scenario.task, place=scenario.place)  # refuses if nothing bounds the level
    return warnings


def schema() -> None:
    """Print the JSON Schema of a scenario, for editors."""
    from watertable.inputs.scenario.keys import json_schema

    result_json(json_schema())
