"""A log's first rows, from which its columns of time and of homes are told apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from copy import copy
from itertools import compress, pairwise

from watertable.errors import BadValueError, one_of, quote, refuse
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.files.sheets import Row, Sheet, column_letters
from watertable.inputs.files.tables import Table, find_titles
from watertable.inputs.logs import titles
from watertable.inputs.logs.amounts import is_amount, split_unit, unit_of_label
from watertable.inputs.logs.dates import is_count, read_clock, read_stamp, utc_offset
from watertable.inputs.logs.types import Hints, Remarks, Reporter
from watertable.inputs.quantities.units import depth_unit_in, unit_in

YES = {"yes", "y", "true", "1", "x", "✓", "✔", "came", "on", "sí", "si", "sim", "oui", "ja"}
YES |= {"ndiyo", "हाँ", "हां", "نعم"}
NO = {"no", "n", "false", "0", "-", "–", "✗", "none", "off", "dry", "não", "nao", "non", "nein"}
NO |= {"hapana", "नहीं", "لا"}
_MOST_SERIES = 30


class Sample(Table, Reporter):
    """The titles and the first dated rows. `above` holds the rows before those, titles included.

    A column with no title goes by its letter.
    """

    def __init__(self, sheet: Sheet, head: Sequence[Row], hints: Hints, remarks: Remarks) -> None:
        start = first_record(head, hints)
        start = (first_record(head, hints, untitled=True) or 0) if start is None else start
        above, width = head[:start], sum(map(bool, head[start].cells))
        wide = [row for row in above if sum(map(bool, row.cells)) >= min(width, 2)]
        super().__init__(sheet, find_titles(reversed(wide[-2:])), head[start:], above)
        self.hints, self.remarks = hints, remarks
        names = self.titles
        self.titles = []
        for i in range(max(len(names), *(len(row.cells) for row in self.rows))):
            name = "".join(names[i : i + 1]) or column_letters(i)
            self.titles.append(f"{name} #{i + 1}" if name in self.titles else name)
        self.date, self.clock = self._time_columns(hints.date_column)
        self.times = [i for i in (self.clock, self.date) if i is not None]
        stamps = [read_stamp(row.cell(self.date)) for row in self.rows]
        self.rows = list(compress(self.rows, stamps))
        self.dates = dict.fromkeys((stamp[0] for stamp in stamps if stamp), self.place)
        self.filled = [i for i in range(len(self.titles)) if self.cells(i)]
        self.others = [i for i in self.filled if i not in self.times]
        """The columns that hold something other than the time."""

    def numbers(self, column: int) -> list[float | None]:
        """Return each row's number, read well enough to compare columns but not to count water."""
        return [_roughly(row.cell(column), self.sheet.delimiter) for row in self.rows]

    def varies(self, column: int) -> bool:
        """Tell whether the column holds more than one value."""
        return len(set(self.cells(column))) > 1

    def repeats(self, column: int) -> bool:
        """Tell whether the column's values recur, on two rows each or more."""
        return 2 * len(set(self.cells(column))) <= len(self.rows)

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
            raise self.refusal(cause, mend)
        kinds = {i: len(set(self.cells(i))) for i in dated}
        clocks = (
            i
            for i in self.mostly(lambda cell: read_clock(cell) is not None)
            if re.search("(?i):|m", self.cells(i)[0]) or re.search("(?i)time|zeit", self.titles[i])
        )
        clock = next((i for i in clocks if not titles.NOT_WATER.search(self.titles[i])), None)
        return next(i for i in dated if kinds[i] >= 0.8 * max(kinds.values())), clock

    def home_column(self, among: list[int]) -> int | None:
        """Return the column that says which home each row is of, if there is one."""
        if self.hints.home_column is not None:
            return self.column(self.hints.home_column, "--home-column")
        texts = [
            i
            for i in among
            if not unit_in(self.titles[i])
            and not re.search("size", self.titles[i], re.IGNORECASE)
            and not (self.is_yes_or_no(i) and not self.cells(i)[0].isdigit())
        ]
        labels = self.titled(titles.SENSOR if self.hints.kind == "supply" else titles.LABEL, texts)
        labels = [i for i in labels if not re.search("(?i)reading|event|fixture", self.titles[i])]
        homes = self.titled(titles.HOME, texts) + [i for i in labels if self.repeats(i)]
        if self.hints.home is not None and not homes:
            cause = "No column is plainly the home's."
            raise refuse(self.place, cause, "Name it with --home-column.", "--home")
        return homes[0] if homes else None

    def refuse_mixed_series(self, water: int, home: int | None) -> None:
        """Refuse a log that mixes several series in one column, such as a depth and a percentage.

        Another column then says which of them each row belongs to.
        """
        own = copy(self)
        own.rows = [row for row in self.rows if row.cell(water)] or self.rows
        if home is not None:
            own.rows = [row for row in own.rows if row.cell(home) == own.rows[0].cell(home)]
        for column in (i for i in self.others if i not in (water, home)):
            counts = Counter(own.cells(column))
            names = [name for name, count in counts.most_common() if count >= 5]
            is_label = 2 <= len(names) <= len(counts) <= _MOST_SERIES
            if is_label and own._parts_series(column, water):
                title, listed = self.titles[column], one_of(map(quote, names[:8]))
                self.object_to(
                    f"The rows mix several series: {quote(title)} is {listed}.",
                    f"Choose one, as with --where {quote(f'{title}={names[0]}')}. If they are one "
                    "series, add --no-check.",
                    overruled=self.hints.no_check,
                )
                return

    def _parts_series(self, column: int, water: int) -> bool:
        """Tell whether a column's values mark different series, as opposed to describing one."""
        labels = [row.cell(column) for row in self.rows]
        if titles.UNIT.search(self.titles[column]):
            if all(unit_of_label(label) for label in labels if label):
                return False  # volumes are converted row by row
            if len(set(map(depth_unit_in, labels)) - {None}) > 1:
                return True
        stamps = [tuple(map(row.cell, self.times)) for row in self.rows]
        is_timed = self.clock is not None or ":" in stamps[0][0] or self.hints.kind is not None
        # Rows of different series share their times, but time and label together tell them apart.
        shares_times = len(set(stamps)) < 0.7 * len(stamps)
        label_tells_apart = len(set(zip(stamps, labels, strict=True))) > 0.875 * len(stamps)
        if is_timed and shares_times and label_tells_apart:
            return True
        # A level or a total moves little from row to row, unless the rows hop between series.
        values, by_label = self.numbers(water), defaultdict[str, list[float | None]](list)
        for label, value in zip(labels, values, strict=True):
            by_label[label].append(value)
        hops = sum(a != b for a, b in pairwise(labels))
        apart, together = sum(map(_travel, by_label.values())), _travel(values)
        is_running = self.hints.kind in ("level", "total")
        return is_running and 4 * hops > len(labels) and 3 * apart < together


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


def _roughly(cell: str, delimiter: str | None) -> float | None:
    try:
        return parse_number(split_unit(cell)[0], "," if delimiter == ";" and "," in cell else ".")
    except BadValueError:
        return None


def _travel(values: Sequence[float | None]) -> float:
    return sum(abs(b - a) for a, b in pairwise(x for x in values if x is not None))
