"""Stream a log's rows into one small record for each hour, so that memory follows its span."""

import math
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from watertable.errors import BadValueError, Place, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.logs.cells.amounts import read_amount
from watertable.inputs.logs.cells.dates import Written
from watertable.inputs.logs.cells.units import times_as_large
from watertable.inputs.logs.layout.columns import Columns
from watertable.inputs.logs.records import RecordReader
from watertable.inputs.logs.types import DAY, HOUR, Hints, Remarks


@dataclass(slots=True)
class Hour:
    """An hour's rows, reduced to what is needed to read them as amounts or as a running total."""

    offset: int | None
    """From UTC, in its first row."""
    seen: int = 0
    """Bit s is set if a row is stamped s seconds into the hour, or into its repeat after it."""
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

    def add(self, second: int, value: float, offset: int | None) -> None:
        """Take in a row that is stamped `second` seconds into the hour."""
        bit = second + HOUR * (offset != self.offset)  # when clocks go back, an hour comes twice
        if self.seen >> bit & 1:
            self.repeated += value
        self.seen |= 1 << bit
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
        rest = (self.seen | self.seen >> HOUR) & ((1 << HOUR) - 1)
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

    def span(self, hints: Hints | None = None) -> tuple[int, int]:
        """Return its first and last day, or with `hints` those that --from and --to leave."""
        first, last = min(self.hours) // DAY, max(self.hours) // DAY
        return (
            max(first, hints.first.toordinal()) if hints and hints.first else first,
            min(last, hints.last.toordinal()) if hints and hints.last else last,
        )


def read_hours(rows: Iterable[Row], columns: Columns, hints: Hints, remarks: Remarks) -> Log:
    """Read every row's time and amount, and report the rows that cannot be read."""
    reader, sample = _HourReader(columns, hints), columns.sample
    records = reader.read(rows, remarks)
    place = sample.sheet.place(sample.rows[0].number, columns.water)
    if not (hours := dict(records)):
        raise refuse(place, "This column holds no amounts.", "Name another with --column.")
    if len(hours) < len(records):
        cause = "The same day is written in two ways, such as 2026-01-31 and 31/01/2026."
        raise refuse(place, cause, "Write all dates alike.")
    return Log(hours, reader.timed, place)


class _HourReader(RecordReader[Hour]):
    def __init__(self, columns: Columns, hints: Hints) -> None:
        super().__init__(columns.sample, columns.home, columns.water, hints)
        self.columns, self.timed, self.is_level = columns, False, hints.kind == "level"

    def keep(self, row: Row, date: Written, second: int | None, offset: int | None) -> None:
        columns, header = self.columns, self.sample.header
        if (
            header
            and self.sample.sheet.delimiter == ","
            and row.cell(len(header.cells)).isdecimal()
        ):
            raise BadValueError(
                "This row has more cells than the header, as if a comma had split a number.",
                "Write numbers like 12.5 or 1200, or give every column a title.",
            )
        value = read_amount(row.cell(columns.water), columns.decimal, columns.unit)
        if value and columns.unit and columns.unit_column is not None:
            value *= times_as_large(row.cell(columns.unit_column), columns.unit)
        if value is None or (value < 0 and not self.is_level):  # noise dips below an empty tank
            self.drop(row, "no amount" if value is None else "a negative amount")
            return
        self.timed = self.timed or second is not None
        hour, second = divmod(second or 0, HOUR)
        if (key := (date, hour * HOUR)) not in self.records:
            self.records[key] = Hour(offset, points=array("d") if self.is_level else None)
        self.records[key].add(second, value, offset)
