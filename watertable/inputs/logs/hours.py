"""Stream a log's rows into one small record for each hour, so that memory follows its span."""

import math
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from watertable.errors import BadValueError, InputError, Place, Problem, one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.amounts import is_amount, read_amount
from watertable.inputs.logs.cells.dates import Written, read_clock, read_stamp, settle_order
from watertable.inputs.logs.cells.units import times_as_large
from watertable.inputs.logs.layout.columns import Columns
from watertable.inputs.logs.types import DAY, HOUR, Hints, Remarks, counted

_MOST_PROBLEMS, _MOST_HOMES = 20, 8
_SPLIT = BadValueError(
    "This row has more cells than the header, as if a comma had split a number.",
    "Write numbers like 12.5 or 1200, or give every column a title.",
)


@dataclass(slots=True)
class Hour:
    """An hour's rows, reduced to what is needed to read them as amounts or as a running total."""

    seen: int = 0
    """Bit s is set if a row is stamped s seconds into the hour."""
    rows: int = 0
    total: float = 0.0
    repeated: float = 0.0
    """The part of `total` from rows whose stamp had been seen before."""
    zeros: int = 0
    first: tuple[int, float] | None = None
    last: tuple[int, float] | None = None
    peak: tuple[int, float] | None = None
    """The earliest, the latest and the highest value above 0, each after its second."""
    zero: tuple[int, float] | None = None
    points: "array[float] | None" = None
    """Every second and value in turn. Only a level log needs them."""

    def add(self, second: int, value: float) -> None:
        """Take in a row that is stamped `second` seconds into the hour."""
        if self.seen >> second & 1:
            self.repeated += value
        self.seen |= 1 << second
        self.rows += 1
        self.total += value
        if self.points is not None:
            self.points.extend((second, value))
        if value == 0:
            self.zeros, self.zero = self.zeros + 1, (second, 0.0)
            return
        if self.peak is None or value > self.peak[1]:
            self.peak = second, value
        if self.first is None or second < self.first[0]:
            self.first = second, value
        if self.last is None or second >= self.last[0]:
            self.last = second, value

    @property
    def is_copied(self) -> bool:
        """Whether it has several rows, all with the same stamp and amount."""
        once = self.total - self.repeated
        alike = math.isclose(self.total, self.rows * once) and self.first == self.last
        return self.rows > 1 and self.seen.bit_count() == 1 and alike

    def seconds(self) -> Iterator[int]:
        """Yield each second of the hour at which a row is stamped, in order."""
        rest = self.seen
        while rest:
            yield (rest & -rest).bit_length() - 1
            rest &= rest - 1


class Log(NamedTuple):
    """One home's rows, gathered by the hour."""

    hours: dict[int, Hour]
    """By the second at which each starts, ascending."""
    timed: bool
    """Whether its rows have times as well as dates."""
    place: Place
    """The head of the water column."""


def read_hours(
    sheet: Sheet, rows: Iterable[Row], columns: Columns, hints: Hints, remarks: Remarks
) -> Log:
    """Read every row's time and amount, and report the rows that cannot be read."""
    reader = _RowReader(sheet, columns, hints)
    for row in rows:
        if row.number >= columns.first_row:
            reader.take(row)
    place = sheet.place(columns.first_row, columns.water)
    hours = reader.finish(place, remarks)
    ordinals = settle_order(reader.dates, hints.date_order, remarks)
    starts = {ordinals[date] * DAY + hour * HOUR: record for (date, hour), record in hours.items()}
    if len(starts) < len(hours):
        cause = "The same day is written in two ways, such as 2026-01-31 and 31/01/2026."
        raise refuse(place, cause, "Write all dates alike.")
    return Log(dict(sorted(starts.items())), reader.timed, place)


class _RowReader:
    def __init__(self, sheet: Sheet, columns: Columns, hints: Hints) -> None:
        self.sheet, self.columns, self.wanted = sheet, columns, (hints.home or "").casefold()
        self.width, self.is_level = len(columns.titles), hints.kind == "level"
        self.hours: dict[tuple[Written, int], Hour] = {}
        self.dates: dict[Written, Place] = {}
        self.homes: dict[str, None] = {}
        """The first few in the log."""
        self.matches: dict[str, str] = {}
        """Those that --home may mean. Only the rows of the first are kept."""
        self.timed = False
        self.problems: list[Problem] = []
        self.dropped: dict[str, tuple[int, int]] = {}

    def take(self, row: Row) -> None:
        cells, columns = row.cells, self.columns
        if len(cells) < self.width:
            cells = cells + [""] * self.width
        stamp = read_stamp(cells[columns.date])
        if stamp is None:
            self._undated(row.number, cells)
            return
        if columns.home is not None and not self._is_ours(cells[columns.home]):
            return
        if columns.most_cells and "".join(row.cells[columns.most_cells :][:1]).isdecimal():
            self._fault(row.number, columns.water, _SPLIT)
        date, second = stamp
        if columns.clock is not None and cells[columns.clock]:
            second = read_clock(cells[columns.clock])
            if second is None:
                cause = f"{quote(cells[columns.clock])} is not a time."
                self._fault(row.number, columns.clock, BadValueError(cause, "Write it like 18:30."))
        try:
            value = read_amount(cells[columns.water], columns.decimal, columns.unit)
            if value and columns.unit and columns.unit_column is not None:
                value *= times_as_large(cells[columns.unit_column], columns.unit)
        except BadValueError as error:
            self._fault(row.number, columns.water, error)
            return
        if date not in self.dates:
            self.dates[date] = self.sheet.place(row.number, columns.date)
        if value is None or (value < 0 and not self.is_level):  # noise dips below an empty tank
            self._drop(row.number, "no amount" if value is None else "a negative amount")
            return
        self.timed = self.timed or second is not None
        hour, second = divmod(second or 0, HOUR)
        if (record := self.hours.get((date, hour))) is None:
            record = self.hours[date, hour] = Hour(points=array("d") if self.is_level else None)
        record.add(second, value)

    def finish(self, place: Place, remarks: Remarks) -> dict[tuple[Written, int], Hour]:
        if self.columns.home is not None:
            self._settle_home(self.sheet.place(place.line, self.columns.home), remarks)
        if self.problems:
            raise InputError(*self.problems)
        if not self.hours:
            raise refuse(place, "This column holds no amounts.", "Name another with --column.")
        for reason, (count, first) in self.dropped.items():
            told = remarks.notes if reason in ("no amount", "no date") else remarks.warnings
            told.append(f"Dropped {counted(count, 'row')} with {reason}, from row {first} on.")
        return self.hours

    def _is_ours(self, home: str) -> bool:
        if len(self.homes) <= _MOST_HOMES:
            self.homes[home] = None
        folded = home.casefold()
        if folded not in self.matches and folded.startswith(self.wanted):
            if self.wanted and folded == self.wanted:  # the whole name beats longer ones
                self.matches, self.hours, self.dates, self.dropped = {}, {}, {}, {}
                self.problems = []
            if (
                not (self.wanted and self.wanted in self.matches)
                and len(self.matches) <= _MOST_HOMES
            ):
                self.matches[folded] = home
        return folded == next(iter(self.matches), None)

    def _settle_home(self, place: Place, remarks: Remarks) -> None:
        if len(self.matches) == 1:
            remarks.notes.append(f"The home is {quote(*self.matches.values())}.")
            return
        homes = list(self.matches.values() or self.homes)
        listed = one_of(
            [*map(quote, homes[:_MOST_HOMES]), *["others"] * (len(homes) > _MOST_HOMES)]
        )
        cause = (
            "The home is ambiguous: the log has several."
            if self.matches
            else "No home has that name."
        )
        raise refuse(place, cause, f"Choose one with --home: {listed}.")

    def _undated(self, number: int, cells: list[str]) -> None:
        typed = cells[self.columns.date]
        if not is_amount(cells[self.columns.water]):
            self._drop(number, "no date")
        elif typed[:1].isdigit():
            error = BadValueError(f"{quote(typed)} is not a date.", "Write it like 2026-01-31.")
            self._fault(number, self.columns.date, error)
        else:
            self._drop(number, "an amount but no date")

    def _drop(self, number: int, reason: str) -> None:
        count, first = self.dropped.get(reason, (0, self.sheet.place(number).line or 0))
        self.dropped[reason] = count + 1, first

    def _fault(self, number: int, column: int, error: BadValueError) -> None:
        self.problems.append(
            error.at(self.sheet.place(number, column), self.columns.titles[column])
        )
        if len(self.problems) >= _MOST_PROBLEMS:
            raise InputError(*self.problems)
