"""Results to standard output, everything else to standard error, users' text as text."""

import io
import json
import os
import re
import sys
import warnings as python_warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from watertable.errors import InputWarning, WatertableError
from watertable.inputs.files.atomic import UnwritableError, write_atomically

if TYPE_CHECKING:
    from rich.console import Console

    from watertable.outputs.printing.pages import Pages

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_input_warnings: set[str] = set()
"""The warnings already shown about parts of input files that were not read."""
_notes: set[str] = set()
"""The notes that this command has already shown."""


def prepare_streams() -> None:
    """Write UTF-8 to files and pipes, and escape what a terminal's encoding lacks.

    On Windows, Python would give a pipe the local code page, in which a path may not be writable.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.getenv("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")


def console(*, stderr: bool = False) -> "Console":
    """Return a rich console that never takes text for markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def result(text: str) -> None:
    """Print a line on standard output, without control characters."""
    sys.stdout.write(_CONTROL.sub("?", text) + "\n")


def result_json(value: Any) -> None:
    """Print a value as JSON on standard output."""
    sys.stdout.write(json.dumps(value, indent=2, allow_nan=False) + "\n")


def write_pages(pages: "Pages", formats: Sequence[str], folder: Path, name: str) -> None:
    """Write each file, and print its path. One that cannot be written does not stop the rest."""
    if pages.pdf or pages.png:
        note_printer()
    errors = []
    for kind, data in pages.files(formats).items():
        try:
            write_atomically(folder / f"{name}.{kind}", data)
        except UnwritableError as error:
            errors.append(error)
        else:
            result(str(folder / f"{name}.{kind}"))
    if errors:
        raise errors[0]


def remark(text: str) -> None:
    """Print a line on standard error, without control characters."""
    sys.stderr.write(_CONTROL.sub("?", text) + "\n")
    sys.stderr.flush()


def note(notes: Iterable[object]) -> None:
    """Show each note once. Unlike a warning, a note never fails a command under --strict."""
    for text in map(str, notes):
        if text not in _notes:
            _notes.add(text)
            remark(f"note: {text}")


def note_printer() -> None:
    """Say so if PDFs are printed through a browser."""
    from watertable.outputs.printing.pdf import printer_note

    note(filter(None, [printer_note()]))


def warn(warnings: Iterable[object], *, strict: bool = False) -> None:
    """Show warnings. Under --strict, any warning then ends the command."""
    shown = list(dict.fromkeys(map(str, warnings)))
    for warning in shown:
        remark(f"warning: {warning}")
    if strict and (shown or _input_warnings):
        raise WatertableError("--strict makes a warning a failure.")


@contextmanager
def showing_input_warnings(*, as_errors: bool = False) -> Iterator[None]:
    """Show each InputWarning as our other warnings are shown, and count it under --strict."""
    usual = python_warnings.showwarning

    def show(message: Warning | str, *where: Any, **more: Any) -> None:
        if not isinstance(message, InputWarning):
            usual(message, *where, **more)
            return
        problems = [str(problem) for problem in message.problems]
        warn(problem for problem in problems if problem not in _input_warnings)
        _input_warnings.update(problems)

    _input_warnings.clear()
    _notes.clear()
    with python_warnings.catch_warnings():
        python_warnings.simplefilter("error" if as_errors else "always", InputWarning)
        python_warnings.showwarning = show
        yield
