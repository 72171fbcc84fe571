"""Errors that a user can mend, apart from faults in the program."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Place:
    """Where something was written: a line of a file, or a cell of a sheet."""

    file: str
    line: int | None = None
    sheet: str | None = None
    column: str | None = None
    """A column's letters; empty for a whole row; None outside a spreadsheet."""

    def __str__(self) -> str:
        parts = [self.file]
        if self.sheet is not None:
            parts.append(f"sheet {self.sheet}")
        if self.line is not None:
            parts.append(f"{'line' if self.column is None else 'row'} {self.line}")
        if self.column:
            parts.append(f"column {self.column}")
        return ", ".join(parts)


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing wrong with the input. `cause` and `mend` are whole sentences."""

    place: Place
    key: str | None
    cause: str
    mend: str

    def __str__(self) -> str:
        key = f"{self.key}: " if self.key else ""
        return f"{self.place}: {key}{self.cause}\n  Fix: {self.mend}"


class WatertableError(Exception):
    """A failure whose message tells the user what to do, such as a missing font."""


class InputError(WatertableError):
    """Bad input, with every problem that was found.

    Attributes:
        problems: Each has its `place` (file and line, or cell), its scenario `key` or None, and
            two sentences: the `cause` and the `mend`.
    """

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems: tuple[Problem, ...] = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InputWarning(InputError, UserWarning):
    """Part of a file was passed over. Where warnings are made errors, it is bad input."""


class BadValueError(ValueError):
    """A value that cannot be read, raised by code that does not know where it stands."""

    def __init__(self, cause: str, mend: str) -> None:
        super().__init__(cause, mend)
        self.cause = cause
        self.mend = mend

    def at(self, place: Place, key: str | None = None) -> Problem:
        return Problem(place, key, self.cause, self.mend)


def refuse(place: Place, cause: str, mend: str, key: str | None = None) -> InputError:
    """An error with a single problem."""
    return InputError(Problem(place, key, cause, mend))


def warn_of(*problems: Problem) -> None:
    """Warn once of a whole file, apart from its scenarios' warnings, which pamphlets print."""
    if problems:
        warnings.warn(InputWarning(*problems), stacklevel=2)


def quote(text: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def one_of(choices: Iterable[str]) -> str:
    """The words as "a, b or c"."""
    *first, last = choices
    return f"{', '.join(first)} or {last}" if first else last
