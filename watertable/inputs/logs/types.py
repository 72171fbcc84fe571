"""What the user says about a log, and what comes of reading it."""

import datetime
import statistics
from dataclasses import dataclass, field
from typing import Literal

from watertable.inputs.files.numbers import DecimalMark

Kind = Literal["daily", "uses", "intervals", "total", "level", "supply"]
DateOrder = Literal["dmy", "mdy", "ymd"]

HOUR, DAY = 3600, 86400

Reading = tuple[int, float]
"""A second, and the meter's total then."""


@dataclass(frozen=True, slots=True)
class Tank:
    """What turns a level into litres."""

    litres: float | None = None
    heights: tuple[tuple[float, float], ...] = ()
    """(litres, cm) pairs from the bottom up."""


@dataclass(frozen=True, slots=True)
class Hints:
    """Each settles something that would otherwise be detected."""

    column: str | None = None
    unit: str | None = None
    home: str | None = None
    home_column: str | None = None
    kind: Kind | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None
    first: datetime.date | None = None
    last: datetime.date | None = None
    drop_spikes: bool = False
    date_column: str | None = None
    tank: Tank = Tank()


@dataclass(slots=True)
class Remarks:
    notes: list[str] = field(default_factory=list)
    """What was detected, and what was dropped."""
    warnings: list[str] = field(default_factory=list)
    """What was assumed, and what makes the figures doubtful."""


@dataclass(frozen=True, slots=True)
class Use:
    """A log's water, in one unit."""

    days: dict[int, float]
    """Each whole day's use, by the date's ordinal, ascending."""
    overall: tuple[float, float] | None = None
    """For a meter: the mean daily use between all its readings, and the days that they span."""
    gaps: dict[int, int] | None = None
    """Where the log shows supplies: the days between them, and how often each was seen."""

    @property
    def mean(self) -> float:
        return self.overall[0] if self.overall else statistics.fmean(self.days.values())

    def scaled(self, factor: float) -> "Use":
        overall = self.overall and (factor * self.overall[0], self.overall[1])
        return Use({day: factor * use for day, use in self.days.items()}, overall, self.gaps)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
