"""Put a level log's rows on an even footing: in litres, with at most one in each half hour."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.errors import quote
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, HOUR
from watertable.inputs.quantities.units import CM_IN, DEPTH_UNITS
from watertable.model.demand import Floats

Flags = NDArray[np.bool_]

LONGEST_STEP = 3 * HOUR
"""With readings further apart than this, a fill and the use around it can hide each other."""
_BIN = HOUR // 2
_HOLD_EVERY = _BIN // 3
_OVERFULL = 1.15
_DISTANCE = re.compile("dist(an|$|[^a-z])|abstand|ullage|air[ _]?gap", re.IGNORECASE)


class Levels(NamedTuple):
    """A tank's level over time. A step is the time from one reading to the next."""

    seconds: Floats
    litres: Floats

    def only(self, kept: Flags) -> "Levels":
        """Return the readings that are flagged."""
        return Levels(self.seconds[kept], self.litres[kept])

    def between(self, first: int, last: int) -> "Levels":
        """Return the readings from the start of one day to the end of another."""
        return self.only((self.seconds >= first * DAY) & (self.seconds <= (last + 1) * DAY))

    @property
    def lengths(self) -> Floats:
        """The seconds that each step lasts."""
        return np.diff(self.seconds)

    @property
    def changes(self) -> Floats:
        """The litres by which the level rises in each step."""
        return np.diff(self.litres)

    @property
    def hours(self) -> NDArray[np.int64]:
        """The hour of the day in the middle of each step."""
        return ((self.seconds[:-1] + self.lengths / 2) % DAY // HOUR).astype(np.int64)

    @property
    def days(self) -> NDArray[np.int64]:
        """The ordinal of each reading's date."""
        return (self.seconds // DAY).astype(np.int64)


class Sensor(NamedTuple):
    """What a log shows of the sensor that wrote it. Amounts are in litres."""

    noise: float
    """The standard deviation of a step in which no water moves."""
    deadband: float
    """The change that makes it write a row. It is 0 if rows are written by the clock."""
    full: float
    """The highest level that it reads regularly."""
    drift: float
    """How far it may wander slowly, as with the temperature."""

    @property
    def least_move(self) -> float:
        """The smallest change that is surely not noise."""
        return max(6 * self.noise, 2.2 * self.deadband, 1.5 * self.drift, 1e-9)

    @property
    def tolerance(self) -> float:
        """Two readings that differ by no more than this may be of the same level."""
        return max(2 * self.noise, self.deadband / 2) + 0.3 * self.drift


def rows_of(log: Log) -> Levels:
    """Return the second and the litres of every row, in order of time."""
    hours = [
        np.reshape(hour.points or [], (-1, 2)) + np.r_[at, 0] for at, hour in log.hours.items()
    ]
    points = np.concatenate(hours)
    seconds, values = points[np.argsort(points[:, 0], kind="stable")].T
    return Levels(seconds, _in_litres(log, values))


def deadband_of(rows: Levels) -> float:
    """Return the change that makes the logger write a row, or 0 if it writes by the clock.

    A logger that writes on change pauses on most days, and seldom repeats a value.
    """
    lengths, moves = rows.lengths, np.abs(rows.changes)
    usual = np.median(lengths)
    pauses = lengths > max(1.4 * usual, HOUR)
    days = np.unique(rows.days).size
    if 2 * np.unique(rows.days[1:][pauses]).size < days or np.mean(moves == 0) > 0.2:
        return 0.0
    return float(np.quantile(moves[moves > 0], 0.1))


def half_hourly(rows: Levels, deadband: float) -> Levels:
    """Return the middle reading of each half hour that has any.

    Where rows are written on change, the level is first held from each row until the next.
    """
    seconds, litres = _held(rows, deadband) if deadband else rows
    bins = seconds // _BIN
    _, starts, counts = np.unique(bins, return_index=True, return_counts=True)
    middle = np.lexsort((litres, bins))[starts + counts // 2]
    return Levels(seconds[middle], litres[middle])


def noise_of(levels: Levels) -> float:
    """Estimate the sensor's noise from the spread of the steps in the quieter hours of the day."""
    changes, hours = levels.changes, levels.seconds[1:] % DAY // HOUR
    spreads = [
        1.4826 * np.median(np.abs(steps - np.median(steps)))
        for steps in (changes[hours == hour] for hour in np.unique(hours))
    ]
    return float(max(1.15 * np.quantile(spreads, 0.25), flicker_of(levels)))


def flicker_of(levels: Levels) -> float:
    """Return the noise that comes of rounding alone: a sensor flickers by one of its units."""
    rises = levels.changes[levels.changes > 0]
    return (
        float(np.diff(np.unique(levels.litres)).min(initial=rises.min())) / 4 if rises.size else 0
    )


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Return the start and the stop of each run of true flags."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _held(rows: Levels, deadband: float) -> Levels:
    """Repeat each row until the next, except through a pause that the logger slept through."""
    lengths = rows.lengths
    longest_by_day = np.maximum.reduceat(lengths, np.unique(rows.days[:-1], return_index=True)[1])
    is_unusual = lengths > 1.5 * np.median(longest_by_day)
    has_moved = np.abs(rows.changes) > 3 * deadband
    is_silence = (lengths > DAY + 2 * HOUR) | (is_unusual & has_moved)
    counts = np.append(np.where(is_silence, 1, np.ceil(lengths / _HOLD_EVERY)), 1).astype(int)
    row = np.repeat(np.arange(counts.size), counts)
    repeat = np.arange(row.size) - (np.cumsum(counts) - counts)[row]
    return Levels(rows.seconds[row] + repeat * _HOLD_EVERY, rows.litres[row])


def _in_litres(log: Log, values: Floats) -> Floats:
    """Return the litres in the tank for each of the sensor's values."""
    hints, tank, unit, title = log.hints, log.hints.tank, log.columns.unit, log.columns.title
    if hints.sensor_height is not None:
        values = hints.sensor_height - values
    elif _DISTANCE.search(title) and not hints.no_check:
        raise log.refusal(
            f"{quote(title)} seems to be the distance down to the water, not its depth.",
            "Add --sensor-height with the reading for an empty tank. If it is a depth, add "
            "--no-check.",
        )
    if unit is None:
        raise log.refusal(
            "The level has no unit: it may be litres, a depth or a percentage.",
            "Add --unit L; or --unit cm (or mm, m, in, %) with --tank '1000 L, 120 cm'.",
        )
    if unit not in DEPTH_UNITS:
        return values * log.litres_per_unit(0.0)
    shape = ((0.0, 0.0), (tank.litres, 100.0)) if unit == "%" and tank.litres else tank.heights
    if not shape:
        raise log.refusal(
            f"A level in {unit} cannot be turned into litres without the tank's shape.",
            "Add --tank '1000 L, 120 cm', with the depth when full, or name a scenario there.",
        )
    litres, heights = np.transpose(shape)
    depths = values * CM_IN.get(unit, 1.0)
    # The very highest readings may be false echoes, which say nothing of the tank.
    high = float(np.quantile(values, 0.8))
    if not heights[-1] / 20 < high * CM_IN.get(unit, 1.0) < _OVERFULL * heights[-1]:
        cause = f"The level is often about {high:.4g} {unit}, which does not suit this tank."
        mend = "Correct --unit or --tank. If both are right, add --no-check."
        log.object_to(cause, mend, overruled=hints.no_check)
    log.note(f"The level is in {unit}, and is turned into litres by the tank's shape.")
    above = np.maximum(depths - heights[-1], 0) * np.diff(litres)[-1] / np.diff(heights)[-1]
    return np.asarray(np.interp(depths, heights, litres) + above)
