"""A log's first rows, from which its columns are told apart."""

import re
from collections.abc import Callable, Sequence

from watertable.errors import BadValueError, one_of, quote, refuse
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.amounts import is_amount, split_unit
from watertable.inputs.logs.cells.dates import is_count, read_clock, read_stamp
from watertable.inputs.logs.layout import titles

HEAD = 5000
"""The rows in a sample."""
YES = {
    "yes",
    "y",
    "true",
    "1",
    "x",
    "✓",
    "✔",
    "came",
    "on",
    "sí",
    "si",
    "sim",
    "oui",
    "ja",
    "ndiyo",
}
YES |= {"हाँ", "हां", "نعم"}
NO = {"no", "n", "false", "0", "-", "–", "✗", "none", "off", "dry", "não", "nao", "non", "nein"}
NO |= {"hapana", "नहीं", "لا"}


class Sample:
    """The header and the rows under it. Columns count from 0."""

    def __init__(self, sheet: Sheet, header: Row | None, rows: Sequence[Row]) -> None:
        self.sheet, self.header, self.rows = sheet, header, rows
        width = max(len(row.cells) for row in (*rows, *filter(None, [header])))
        names = [*(header.cells if header else ()), *[""] * width]
        self.titles = [names[i] or str(sheet.place(1, i).column) for i in range(width)]
        self.place = sheet.place((header or rows[0]).number)
        self.filled = [i for i in range(width) if self.cells(i)]

    def cells(self, column: int) -> list[str]:
        """Return the column's cells that are not empty."""
        return [r.cells[column] for r in self.rows if column < len(r.cells) and r.cells[column]]

    def numbers(self, column: int) -> list[float | None]:
        """Return each row's number, read well enough to compare columns but not to count water."""
        cells = (row.cells[column] if column < len(row.cells) else "" for row in self.rows)
        return [_roughly(cell, self.sheet.delimiter) for cell in cells]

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
        some = {i: [c for c in self.cells(i) if re.search(r"\d", c)][:200] for i in self.filled}
        return [i for i, cs in some.items() if 2 * sum(bool(test(c)) for c in cs) > len(cs)]

    def named(self, title: str, flag: str) -> int:
        """Return the column with the title or letter that the user gave in the option `flag`."""
        letters = [self.sheet.place(1, i).column or "" for i in range(len(self.titles))]
        for names in (self.titles, letters):
            folded = [" ".join(name.casefold().split()) for name in names]
            if (wanted := " ".join(title.casefold().split())) in folded:
                return folded.index(wanted)
        cause = f"No column is titled {quote(title)}."
        raise refuse(self.place, cause, f"Use {self.listed(self.filled)}.", flag)

    def listed(self, columns: Sequence[int]) -> str:
        """Write the columns' titles as a list for a message."""
        return one_of(quote(self.titles[column]) for column in columns[:12])

    def time_columns(self, asked: str | None) -> tuple[int, int | None]:
        """Return the column of dates, and the column of times if there is a separate one.

        The date on which a file was exported hardly changes, so such a column is passed over.
        """
        counts = self.mostly(is_count)
        dated = [i for i in self.mostly(read_stamp) if i not in counts]
        dated += self.titled(titles.TIME, counts)
        if asked is not None:
            dated = [i for i in self.mostly(read_stamp) if i == self.named(asked, "--date-column")]
        if not dated:
            cause = f"{'That column does not hold' if asked else 'No column holds'} mostly dates."
            mend = "Write each row's date like 2026-01-31, or name the column with --date-column."
            raise refuse(self.place, cause, mend)
        kinds = {i: len(set(self.cells(i))) for i in dated}
        clocks = (
            i
            for i in self.mostly(lambda cell: read_clock(cell) is not None)
            if re.search("(?i):|m", self.cells(i)[0]) or re.search("(?i)time|zeit", self.titles[i])
        )
        clock = next((i for i in clocks if not titles.NOT_WATER.search(self.titles[i])), None)
        return next(i for i in dated if kinds[i] >= 0.8 * max(kinds.values())), clock


def first_record(head: Sequence[Row], *, needs_amount: bool = True) -> int | None:
    """Return the index of the first row with a date and a number. Headings may hold dates too."""
    timed: set[int] = set()
    for index, row in enumerate(head):
        dates = [
            i for i, c in enumerate(row.cells) if read_stamp(c) and (i in timed or not is_count(c))
        ]
        if dates and (
            any(is_amount(c) for i, c in enumerate(row.cells) if i != dates[0])
            if needs_amount
            else all(has_date(later, dates[0]) for later in head[index + 1 : index + 2])
        ):
            while index and has_date(head[index - 1], dates[0]):  # days with nothing written
                index -= 1
            return index
        timed |= {i for i, cell in enumerate(row.cells) if titles.TIME.search(cell)}
    return None


def dated_sample(
    sheet: Sheet, head: Sequence[Row], start: int, date_column: str | None
) -> tuple[Sample, int, int | None]:
    """Return the dated rows from `start` on, with the columns of their date and time."""
    width = sum(map(bool, head[start].cells))
    above = [row for row in head[:start] if sum(map(bool, row.cells)) >= min(width, 2)]
    header = max(reversed(above[-2:]), key=_likeness_to_header, default=None)
    date, clock = Sample(sheet, header, head[start:]).time_columns(date_column)
    return Sample(sheet, header, [row for row in head[start:] if has_date(row, date)]), date, clock


def has_date(row: Row, column: int) -> bool:
    """Tell whether the row has a date in this column."""
    return column < len(row.cells) and read_stamp(row.cells[column]) is not None


def _likeness_to_header(row: Row) -> int:
    return sum(bool(cell) and not is_amount(cell) and not read_stamp(cell) for cell in row.cells)


def _roughly(cell: str, delimiter: str | None) -> float | None:
    try:
        return parse_number(split_unit(cell)[0], "," if delimiter == ";" and "," in cell else ".")
    except BadValueError:
        return None
