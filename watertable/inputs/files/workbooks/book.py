"""What the reader of each kind of workbook gives, and the limits on its size.

A small file can stand for a great many cells, or repeat one long text in them all.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.files.sheets import SHEET_LIMIT
from watertable.inputs.files.text import MEGABYTE

Rows = Iterator[tuple[int, list[str]]]
"""Each row's number, from 1, and its cells."""
Runs = list[tuple[range, str]]
"""A row's texts, each with the columns, from 0, that hold it."""
_MOST_CELLS, _MOST_HELD = 20_000_000, 5_000_000
_LEAST_WIDTH = 8
"""What a row counts for, in cells, however empty it is."""


class Merge(NamedTuple):
    """A merged range: its first column, from 0, and the numbers of its first and last rows."""

    column: int
    first: int
    last: int


class Worksheet(NamedTuple):
    """A visible sheet. Its merged ranges may be looked up only when they are iterated over."""

    name: str
    rows: Rows
    merges: Iterable[Merge]
    quick_count: Callable[[int], int] | None = None


class SizeBudget:
    """Counts a workbook's cells and text, and refuses as soon as a limit is passed."""

    def __init__(self) -> None:
        self._cells, self._letters = 0, 0

    def spend(self, letters: int, width: int) -> None:
        """Count a row of that many cells, with that many letters of text."""
        self._cells += max(width, _LEAST_WIDTH)
        self._letters += letters
        if self._cells > _MOST_CELLS:
            raise too_large(f"The workbook spans more than the limit of {_MOST_CELLS:,} cells")
        if self._letters > SHEET_LIMIT:
            most = SHEET_LIMIT // MEGABYTE
            raise too_large(f"The workbook's text is over the limit of {most} MB")


class HeldBook:
    """A workbook that is read whole, and so has a lower limit. Its hidden sheets count too."""

    def __init__(self) -> None:
        self.sheets: list[Worksheet] = []
        """The visible sheets that have any cell."""
        self._budget = SizeBudget()
        self._earlier_cells = self._height = self._width = 0

    def start(self, name: str, *, is_hidden: bool) -> None:
        """Begin the next sheet."""
        self._earlier_cells += self._height * self._width
        self._height = self._width = 0
        self._name, self._is_hidden = name, is_hidden
        self._rows: list[tuple[range, list[str]]] = []
        self.merges: list[Merge] = []

    def add(self, rows: range, runs: Runs, spaces: int = 0) -> None:
        """Add equal rows, from 0, to the latest sheet. Each has `spaces` that its texts omit."""
        if not (rows and runs):
            return
        width = max(columns.stop for columns, _ in runs)
        self._height = max(self._height, rows.stop)
        self._width = max(self._width, width)
        if self._earlier_cells + self._height * self._width > _MOST_HELD:
            raise too_large(
                f"The sheet {quote(self._name)} spans {self._height:,} rows and {self._width:,} "
                f"columns; the limit is {_MOST_HELD:,} cells a workbook"
            )
        letters = spaces + sum(len(text) * len(columns) for columns, text in runs)
        self._budget.spend(letters * len(rows), width)
        cells = [""] * width
        for columns, text in runs:
            cells[columns.start : columns.stop] = [text] * len(columns)
        if not (self._rows or self._is_hidden):
            self.sheets.append(Worksheet(self._name, _numbered(self._rows), self.merges))
        self._rows.append((rows, cells))


def _numbered(held: list[tuple[range, list[str]]]) -> Rows:
    """This runs only when the rows are read, by which time `held` has them all."""
    for rows, cells in held:
        for row in rows:
            yield row + 1, cells.copy()


def too_large(what: str) -> BadValueError:
    """Return the error for a workbook that passes one of the limits."""
    return BadValueError(
        f"{what}.",
        "Delete any stray cells far from the table, or save the sheet that you need as CSV.",
    )
