"""What the user says about a log, and what comes of reading it."""

import datetime
import statistics
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from watertable.errors import InputError, Place, refuse
from watertable.inputs.files.numbers import DecimalMark

if TYPE_CHECKING:
    from watertable.inputs.logs.level.read import Findings

Kind = Literal["daily", "uses", "intervals", "total", "level", "supply"]
DateOrder = Literal["dmy", "mdy", "ymd"]

HOUR, DAY = 3600, 86400


@dataclass(frozen=True, slots=True)
class Tank:
    """What turns a level into litres."""

    litres: float | None = None
    heights: tuple[tuple[float, float], ...] = ()
    """(litres, cm) pairs from the bottom up."""


@dataclass(frozen=True, slots=True)
class Hints:
    """The user's options. Each settles something that would otherwise be detected."""

    column: str | None = None
    unit: str | None = None
    home: str | None = None
    home_column: str | None = None
    kind: Kind | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None
    time_zone: datetime.tzinfo | None = None
    """The home's zone, into which times with a known offset from UTC are moved."""
    first: datetime.date | None = None
    last: datetime.date | None = None
    drop_spikes: bool = False
    date_column: str | None = None
    tank: Tank = Tank()
    where: tuple[tuple[str, str], ...] = ()
    """Only the rows that have these values under these titles are read."""
    sensor_height: float | None = None
    """What a sensor that measures down to the water reads when the tank is empty."""
    dry_up_to: float | None = None
    """The highest pressure or flow that a dry pipe shows."""
    unrecorded_dry: bool = False
    """Whether the user knows that no water came on the days that have no record."""
    no_check: bool = False
    """Whether to give the figures, with a warning, even if the log fails its checks."""

    @property
    def is_explicit(self) -> bool:
        """Whether the user has said what the rows are, so that nothing about them is guessed."""
        return bool(self.kind and self.column and self.unit)

    @property
    def days(self) -> range:
        """The ordinals of the days between --from and --to."""
        first, last = self.first or datetime.date.min, self.last or datetime.date.max
        return range(first.toordinal(), last.toordinal() + 1)


@dataclass(slots=True)
class Remarks:
    """What the user should be told about how a log was read."""

    notes: list[str] = field(default_factory=list)
    """What was detected, and what was dropped."""
    warnings: list[str] = field(default_factory=list)
    """What was assumed, and what makes the figures doubtful."""


class Reporter:
    """A step of reading a log, which follows the user's hints and tells the user what it finds."""

    hints: Hints
    remarks: Remarks
    place: Place

    def note(self, text: str) -> None:
        self.remarks.notes.append(text)

    def warn(self, text: str) -> None:
        self.remarks.warnings.append(text)

    def refusal(self, cause: str, mend: str) -> InputError:
        return refuse(self.place, cause, mend)

    def object_to(self, cause: str, mend: str, *, overruled: bool) -> None:
        """Refuse the log, or only warn of the cause if the user's options overrule the check."""
        if not overruled:
            raise self.refusal(cause, mend)
        self.warn(cause)


@dataclass(frozen=True, slots=True)
class Use:
    """A log's water, in one unit."""

    days: dict[int, float]
    """Each whole day's use, by the date's ordinal, ascending."""
    overall: tuple[float, float] | None = None
    """For a meter: the mean daily use between all its readings, and the days that they span."""
    gaps: dict[int, int] | None = None
    """Where the log shows supplies: the days between them, and how often each was seen."""
    trace: "Findings | None" = None
    """How a level log was read, for drawing."""

    @property
    def mean(self) -> float:
        """The mean daily use."""
        return self.overall[0] if self.overall else statistics.fmean(self.days.values())

    def scaled(self, factor: float) -> "Use":
        """Return the same use in a unit that is `factor` times smaller."""
        overall = self.overall and (factor * self.overall[0], self.overall[1])
        return Use({day: factor * use for day, use in self.days.items()}, overall, self.gaps)


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, such as "1 day" or "1,200 days"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
