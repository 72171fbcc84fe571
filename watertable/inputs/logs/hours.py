"""Stream a log's rows into one small record for each hour, so that memory follows its span."""

import math
import statistics
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from watertable.errors import BadValueError
from watertable.inputs.files.sheets import Row
from watertable.inputs.logs.amounts import litres_in, read_amount, times_as_large
from watertable.inputs.logs.columns import Columns
from watertable.inputs.logs.dates import Written
from watertable.inputs.logs.records import RecordReader
from watertable.inputs.logs.types import DAY, HOUR
from watertable.inputs.quantities.units import DEPTH_UNITS, LITRES_IN

_HOME_USE = (5, 5000)
"""Litres a day. The ends are a thousandfold apart, so litres and m³ never both fit."""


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


class Log(RecordReader[Hour]):
    """One home's amounts, gathered by the hour. Its `place` is the head of the water column."""

    def __init__(self, columns: Columns, rows: Iterable[Row]) -> None:
        """Read every row's time and amount, and report the rows that cannot be read."""
        super().__init__(columns, columns.home, columns.water)
        self.columns, self.is_level = columns, self.hints.kind == "level"
        self.place = columns.sheet.place(columns.rows[0].number, columns.water)
        self.timed = False
        """Whether its rows have times as well as dates."""
        self.hours = dict(records := self.read(rows))
        """By the second at which each starts, ascending."""
        if not self.hours:
            raise self.refusal("This column holds no amounts.", "Name another with --column.")
        if len(self.hours) < len(records):
            cause = "The same day is written in two ways, such as 2026-01-31 and 31/01/2026."
            raise self.refusal(cause, "Write all dates alike.")
        self.row_count = sum(hour.rows for hour in self.hours.values())
        self.stamp_count = sum(hour.seen.bit_count() for hour in self.hours.values())
        self.day_count = len({start // DAY for start in self.hours})
        self.span = first, last = min(self.hours) // DAY, max(self.hours) // DAY
        self.asked_span = max(first, self.hints.days.start), min(last, self.hints.days.stop - 1)
        """The first and last day that --from and --to leave."""

    def keep(self, row: Row, date: Written, second: int | None, offset: int | None) -> None:
        columns, header = self.columns, self.columns.header
        if header and columns.sheet.delimiter == "," and row.cell(len(header.cells)).isdecimal():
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

    def by_day(self, amount: Callable[[Hour], float]) -> dict[int, float]:
        """Return the sum of an amount over each date's hours."""
        sums = defaultdict[int, float](float)
        for start, hour in self.hours.items():
            sums[start // DAY] += amount(hour)
        return dict(sums)

    def usual_step(self) -> tuple[float, bool]:
        """Return the median seconds between rows, and whether most rows are that far apart."""
        stamps = (start + second for start, hour in self.hours.items() for second in hour.seconds())
        steps = [b - a for a, b in pairwise(islice(stamps, 20_000))] or [DAY]
        usual = statistics.median_low(steps)
        return usual, sum(abs(step - usual) <= usual / 10 for step in steps) >= 0.7 * len(steps)

    def litres_per_unit(self, mean: float) -> float:
        """Return the litres in its unit. If none is stated, guess from `mean`, the daily use."""
        unit = self.columns.unit
        if unit in DEPTH_UNITS:
            raise self.refusal(f"{unit} measures a tank's level, not water.", "Add --kind level.")
        if unit is None:
            low, high = _HOME_USE
            unit = next((u for u in ("L", "m3") if low <= mean * LITRES_IN[u] < high), None)
            if unit is None:
                cause = f"The log names no unit, and {mean:.4g} a day suits neither litres nor m3."
                raise self.refusal(cause, "Name it, like --unit L or --unit gal.")
            self.warn(
                f"The log names no unit. It is taken to be {unit}, which gives "
                f"{mean * LITRES_IN[unit]:.0f} L a day. Confirm or change that with --unit."
            )
        elif unit.split()[-1] == "gal":
            self.warn(
                "Gallons are taken to be US gallons. Say --unit usgal or --unit ukgal to be sure."
            )
        else:
            self.note(f"The unit is {unit}.")
        return litres_in(unit)
