"""A log's first rows, from which its columns are told apart."""

import re
import statistics
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from watertable.errors import BadValueError, refuse
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.files.sheets import Row, Sheet, column_letters
from watertable.inputs.files.tables import Table, find_titles
from watertable.inputs.logs.cells.amounts import is_amount, split_unit
from watertable.inputs.logs.cells.dates import is_count, read_clock, read_stamp, utc_offset
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.types import Hints

HEAD = 5000
"""The rows in a sample."""
YES = {"yes", "y", "true", "1", "x", "✓", "✔", "came", "on", "sí", "si", "sim", "oui", "ja"}
YES |= {"ndiyo", "हाँ", "हां", "نعم"}
NO = {"no", "n", "false", "0", "-", "–", "✗", "none", "off", "dry", "não", "nao", "non", "nein"}
NO |= {"hapana", "नहीं", "لا"}


class Pair(NamedTuple):
    """A running total, and the column of its rises, which are `ratio` times as large."""

    total: int
    steps: int
    ratio: float


class Sample(Table):
    """The titles and the first dated rows. `above` holds the rows before those, titles included.

    A column with no title goes by its letter.
    """

    def __init__(self, sheet: Sheet, head: Sequence[Row], hints: Hints) -> None:
        start = first_record(head, hints)
        start = (first_record(head, hints, untitled=True) or 0) if start is None else start
        above, width = head[:start], sum(map(bool, head[start].cells))
        wide = [row for row in above if sum(map(bool, row.cells)) >= min(width, 2)]
        super().__init__(sheet, find_titles(reversed(wide[-2:])), head[start:], above)
        names = self.titles
        self.titles = []
        for i in range(max(len(names), *(len(row.cells) for row in self.rows))):
            name = "".join(names[i : i + 1]) or column_letters(i)
            self.titles.append(f"{name} #{i + 1}" if name in self.titles else name)
        self.date, self.clock = self._time_columns(hints.date_column)
        self.rows = [row for row in self.rows if read_stamp(row.cell(self.date))]
        self.filled = [i for i in range(len(self.titles)) if self.cells(i)]
        self.others = [i for i in self.filled if i not in (self.date, self.clock)]
        """The columns that hold something other than the time."""

    def numbers(self, column: int) -> list[float | None]:
        """Return each row's number, read well enough to compare columns but not to count water."""
        return [_roughly(row.cell(column), self.sheet.delimiter) for row in self.rows]

    def varies(self, column: int) -> bool:
        """Tell whether the column holds more than one value."""
        return len(set(self.cells(column))) > 1

    def is_yes_or_no(self, column: int) -> bool:
        """Tell whether every cell of the column is a word for yes or no."""
        return {cell.casefold() for cell in self.cells(column)} <= YES | NO | {"na", "n/a"}

    def titled(self, pattern: re.Pattern[str], among: Sequence[int]) -> list[int]:
        """Return those of the columns whose title matches the pattern."""
        return [column for column in among if pattern.search(self.titles[column])]

    def mostly(self, test: Callable[[str], object]) -> list[int]:
        """Return the columns in which most of the cells that have a digit pass the test."""
        columns = map(self.cells, range(len(self.titles)))
        some = dict(enumerate([c for c in cs if re.search(r"\d", c)][:200] for cs in columns))
        return [i for i, cs in some.items() if 2 * sum(bool(test(c)) for c in cs) > len(cs)]

    def pair_with(self, column: int, numeric: Sequence[int]) -> Pair | None:
        """Return the running total and its rises of which this column is one half, if any."""
        for other in (i for i in numeric if i != column):
            for total, steps in ((column, other), (other, column)):
                if ratio := _ratio(self._both(total, steps)):
                    return Pair(total, steps, ratio)
        return None

    def moves_with(self, one: int, other: int) -> bool:
        """Tell whether two columns are one quantity in two units."""
        rows = self._both(one, other)
        if len(rows) < 4 or not np.ptp(rows, axis=0).all():
            return False
        return bool(abs(np.corrcoef(np.transpose(rows))[0, 1]) > 0.98)

    def _both(self, one: int, other: int) -> list[tuple[float, float]]:
        pairs = zip(self.numbers(one), self.numbers(other), strict=True)
        return [(a, b) for a, b in pairs if a is not None and b is not None]

    def _time_columns(self, asked: str | None) -> tuple[int, int | None]:
        """Return the column of dates, and the column of times if there is a separate one.

        The date on which a file was exported hardly changes, so such a column is passed over.
        """
        counts = self.mostly(is_count)
        dated = [i for i in self.mostly(read_stamp) if i not in counts]
        dated += self.titled(titles.TIME, counts)
        # Of bare numbers, only Unix time is too long to be anything else.
        unix = [i for i in counts if utc_offset(self.cells(i)[0]) == 0 and self.varies(i)]
        dated = dated or (unix if len(unix) == 1 else [])
        if asked is not None:
            dated = [i for i in self.mostly(read_stamp) if i == self.column(asked, "--date-column")]
        if not dated:
            cause = f"{'That column does not hold' if asked else 'No column plainly holds'} dates."
            mend = "Write each row's date like 2026-01-31, or name the column with --date-column."
            if counts:
                mend = (
                    f"If the numbers in {self.listed(counts)} are Unix time or a spreadsheet's "
                    "days, name the column with --date-column. Else add dates like 2026-01-31."
                )
            raise refuse(self.place, cause, mend)
        kinds = {i: len(set(self.cells(i))) for i in dated}
        clocks = (
            i
            for i in self.mostly(lambda cell: read_clock(cell) is not None)
            if re.search("(?i):|m", self.cells(i)[0]) or re.search("(?i)time|zeit", self.titles[i])
        )
        clock = next((i for i in clocks if not titles.NOT_WATER.search(self.titles[i])), None)
        return next(i for i in dated if kinds[i] >= 0.8 * max(kinds.values())), clock


def first_record(head: Sequence[Row], hints: Hints, *, untitled: bool = False) -> int | None:
    """Return the index of the first row with a date and a number. Headings may hold dates too.

    A bare number counts as a date only under a title that says so, or with `untitled`.
    """
    timed: set[int] = set()
    for index, row in enumerate(head):
        dates = [
            i
            for i, cell in enumerate(row.cells)
            if read_stamp(cell) and (untitled or i in timed or not is_count(cell))
        ]
        if dates and (
            any(is_amount(c) for i, c in enumerate(row.cells) if i != dates[0])
            if hints.kind != "supply"
            else all(read_stamp(later.cell(dates[0])) for later in head[index + 1 : index + 2])
        ):
            while index and read_stamp(head[index - 1].cell(dates[0])):  # days with nothing written
                index -= 1
            return index
        timed |= {i for i, cell in enumerate(row.cells) if titles.TIME.search(cell)}
    return None


def _ratio(rows: list[tuple[float, float]]) -> float | None:
    """Sorted by their total, rows are in order, however they came and whatever homes they mix."""
    rows = sorted(rows, key=lambda row: (row[0], -row[1]))
    ratios = [step / (b - a) for (a, _), (b, step) in pairwise(rows) if b > a and step > 0]
    if len(ratios) < 2 or len({step for _, step in rows}) < 2:
        return None
    usual = statistics.median(ratios)
    agree = sum(abs(ratio - usual) <= 0.02 * usual for ratio in ratios)
    return float(f"{usual:.3g}") if 10 * agree > 8 * len(ratios) else None


def _roughly(cell: str, delimiter: str | None) -> float | None:
    try:
        return parse_number(split_unit(cell)[0], "," if delimiter == ";" and "," in cell else ".")
    except BadValueError:
        return None
