"""What the reader of each kind of workbook gives."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from watertable.errors import BadValueError

Rows = Iterator[tuple[int, list[str]]]
"""Each row's number, from 1, and its cells."""


class Merge(NamedTuple):
    """A merged range: its first column, from 0, and the numbers of its first and last rows."""

    column: int
    first: int
    last: int


class Worksheet(NamedTuple):
    """A visible sheet. Its merged ranges are looked up only when they are asked for."""

    name: str
    rows: Rows
    merges: Callable[[], Iterable[Merge]]


def too_large(what: str) -> BadValueError:
    """Return the error for a workbook that passes one of the limits."""
    return BadValueError(
        f"{what}.",
        "Delete any stray cells far from the table, or save the sheet that you need as CSV.",
    )
