"""Find a table in a sheet: its row of titles, its row of units, and its columns by their titles.

Logs, surveys and spreadsheets of scenarios differ only in what they know as a title or a unit.
"""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice

from watertable.errors import BadValueError, InputError, one_of, quote
from watertable.inputs.files.sheets import Row, Sheet, column_letters

GROUP_ENDS = re.compile(r"[/.:-]")
"""What a form's export puts between a group's name and a question's, as in water/storage."""
_TITLES_WITHIN = 30
_MOST_LISTED = 15


class Table:
    """A sheet's titles and the rows under them. Columns count from 0."""

    def __init__(
        self, sheet: Sheet, header: Row | None, rows: Iterable[Row], above: Sequence[Row] = ()
    ) -> None:
        self.sheet, self.header, self.rows = sheet, header, list(rows)
        self.titles = header.cells if header else []
        self.above = above
        """The headings over the titles."""
        self.place = sheet.place((header or self.rows[0]).number)

    def cells(self, column: int, rows: Iterable[Row] | None = None) -> list[str]:
        """Return the cells of a column that are not blank, in all rows or in those given."""
        return [cell for row in (self.rows if rows is None else rows) if (cell := row.cell(column))]

    def column(self, title: str, option: str, aliases: Iterable[str] = ()) -> int:
        """Return the column that the user named in an option, or raise InputError."""
        try:
            return column_titled(title, self.titles, aliases)
        except BadValueError as error:
            raise InputError(error.at(self.place, option)) from None

    def listed(self, columns: Sequence[int]) -> str:
        """Write the columns' titles as a list for a message."""
        return one_of(quote(self.titles[column]) for column in columns[:_MOST_LISTED])

    def take_units(self, is_units: Callable[[Row], object]) -> Row | None:
        """Remove and return the row under the titles, if it names units and so is no record."""
        first = self.rows[0] if self.rows else None
        return self.rows.pop(0) if first and not _has_number(first) and is_units(first) else None


def read_table(sheet: Sheet, are_titles: Callable[[Row], object]) -> Table | None:
    """Read the rows under a sheet's titles, apart from repeats of those. None if it has no rows.

    If no row passes `are_titles`, the likeliest stands in, so that an error can list its titles.
    """
    head = list(islice(sheet.rows, _TITLES_WITHIN))
    if (header := find_titles(head, are_titles)) is None:
        return None
    index = head.index(header)
    rows = (row for row in chain(head[index:], sheet.rows) if row.cells != header.cells)
    return Table(sheet, header, rows, head[:index])


def find_titles(
    rows: Iterable[Row], are_titles: Callable[[Row], object] = lambda _: False
) -> Row | None:
    """Return the first row that passes `are_titles`, or else the first with the most words.

    A heading over a group of columns, such as "Supply", is not their title, even if it passes.
    """
    head = list(islice(rows, _TITLES_WITHIN))
    if not head:
        return None
    widest = max(head, key=_words_in)
    for row in head:
        is_sparse = row.number < widest.number and 2 * _words_in(row) <= _words_in(widest)
        if are_titles(row) and (_has_number(widest) or not is_sparse):
            return row
    return widest


def column_titled(wanted: str, titles: Sequence[str], aliases: Iterable[str] = ()) -> int:
    """Find the column with this title, or with one of its `aliases`, or with these letters.

    Case, spacing and the names of groups are ignored if need be.
    """
    names = {plain_title(name) for name in (wanted, *aliases)}
    found = (
        [i for i, title in enumerate(titles) if title == wanted]
        or [i for i, title in enumerate(titles) if plain_title(title) in names]
        or [i for i in range(len(titles)) if column_letters(i) == wanted.strip().upper()]
        or [i for i, t in enumerate(titles) if plain_title(GROUP_ENDS.split(t)[-1]) in names]
    )
    if not found or not wanted:
        close = difflib.get_close_matches(wanted, [title[:200] for title in titles], 1, 0.5)
        listed = ", ".join(quote(title) for title in titles[:_MOST_LISTED] if title)
        mend = f"Did you mean {quote(close[0])}?" if close else f"The titles are {listed}."
        raise BadValueError(f"No column is titled {quote(wanted)}.", mend)
    if found[1:]:
        letters = one_of(map(column_letters, found))
        cause = f"{len(found)} columns are titled {quote(wanted)}."
        raise BadValueError(cause, f"Give each a title of its own, or name one as {letters}.")
    return found[0]


def plain_title(title: str) -> str:
    """Remove the differences of case, spacing and underscores."""
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", title)).strip().casefold()


def _words_in(row: Row) -> int:
    return sum(not cell[0].isdigit() for cell in row.cells if cell)


def _has_number(row: Row) -> bool:
    return any(cell[:1].isdigit() and cell[-1:].isdigit() for cell in row.cells)
