"""Tell the water's level from what the sensor adds to it: uneven times, noise and faults.

A tank falls slowly and is filled now and then. So where the level jumps away and jumps back, the
readings in between are false echoes or dropouts, whatever their values are.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from watertable.inputs.logs.types import DAY, HOUR
from watertable.model.demand import Floats

Flags = NDArray[np.bool_]

LONGEST_STEP = 3 * HOUR
"""With readings further apart than this, a fill and the use around it can hide each other."""
_BIN = HOUR // 2
_HOLD_EVERY = _BIN // 3
SEVERAL_FAULTS = 5
_BRIEF, _LONGEST_FAULT = 8 * HOUR, 30 * DAY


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

    def days_touched(self, steps: Flags) -> set[int]:
        """Return the days into which any of the flagged steps reaches."""
        spans = ((self.seconds[a] // DAY, (self.seconds[b] - 1) // DAY) for a, b in runs(steps))
        return {day for first, last in spans for day in range(int(first), int(last) + 1)}

    def deadband(self) -> float:
        """Return the change that makes the logger write a row, or 0 if it writes by the clock.

        A logger that writes on change pauses on most days, and seldom repeats a value.
        """
        lengths, moves = self.lengths, np.abs(self.changes)
        usual = np.median(lengths)
        pauses = lengths > max(1.4 * usual, HOUR)
        days = np.unique(self.days).size
        if 2 * np.unique(self.days[1:][pauses]).size < days or np.mean(moves == 0) > 0.2:
            return 0.0
        return float(np.quantile(moves[moves > 0], 0.1))

    def half_hourly(self, deadband: float) -> "Levels":
        """Return the middle reading of each half hour that has any.

        Where rows are written on change, the level is first held from each row until the next.
        """
        seconds, litres = self._held(deadband) if deadband else self
        bins = seconds // _BIN
        _, starts, counts = np.unique(bins, return_index=True, return_counts=True)
        middle = np.lexsort((litres, bins))[starts + counts // 2]
        return Levels(seconds[middle], litres[middle])

    def _held(self, deadband: float) -> "Levels":
        """Repeat each row until the next, except through a pause that the logger slept through."""
        lengths, starts = self.lengths, np.unique(self.days[:-1], return_index=True)[1]
        longest_by_day = np.maximum.reduceat(lengths, starts)
        is_unusual = lengths > 1.5 * np.median(longest_by_day)
        has_moved = np.abs(self.changes) > 3 * deadband
        is_silence = (lengths > DAY + 2 * HOUR) | (is_unusual & has_moved)
        counts = np.append(np.where(is_silence, 1, np.ceil(lengths / _HOLD_EVERY)), 1).astype(int)
        row = np.repeat(np.arange(counts.size), counts)
        repeat = np.arange(row.size) - (np.cumsum(counts) - counts)[row]
        return Levels(self.seconds[row] + repeat * _HOLD_EVERY, self.litres[row])

    def noise(self) -> float:
        """Estimate the sensor's noise from the spread of the steps in the day's quieter hours."""
        changes, hours = self.changes, self.seconds[1:] % DAY // HOUR
        spreads = [
            1.4826 * np.median(np.abs(steps - np.median(steps)))
            for steps in (changes[hours == hour] for hour in np.unique(hours))
        ]
        return float(max(1.15 * np.quantile(spreads, 0.25), self.flicker()))

    def flicker(self) -> float:
        """Return the noise that comes of rounding alone: a sensor flickers by one of its units."""
        rises = self.changes[self.changes > 0]
        units = np.diff(np.unique(self.litres))
        return float(units.min(initial=rises.min())) / 4 if rises.size else 0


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
    def nearly_full(self) -> float:
        """The level above which the tank may well be full."""
        return self.full - self.least_move

    @property
    def tolerance(self) -> float:
        """Two readings that differ by no more than this may be of the same level."""
        return max(2 * self.noise, self.deadband / 2) + 0.3 * self.drift


def sensor_of(readings: Levels, deadband: float) -> Sensor:
    """Return what the half-hourly readings show of their sensor."""
    # Faults must not set the scale by which they are judged, so it starts from running medians.
    full = float(np.quantile(median_filter(readings.litres, 13), 0.9))
    rough = Sensor(readings.noise(), deadband, full, full / 100)
    full = float(np.quantile(readings.litres[~find_faults(readings, rough)], 0.98))
    return rough._replace(full=full, drift=full / 100)


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Return the start and the stop of each run of true flags."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


class Falls(NamedTuple):
    """How far the level falls on one day, in litres."""

    in_one_step: float
    in_all: float


def usual_falls(levels: Levels, sensor: Sensor) -> Falls:
    """Return the median of the days' largest falls, and of their whole falls."""
    falls = -levels.changes
    starts = np.unique(levels.days[:-1], return_index=True)[1]
    largest = np.maximum.reduceat(falls, starts)
    whole = np.add.reduceat(np.where(falls < -sensor.least_move / 2, 0, falls), starts)
    whole = np.maximum(whole, largest)
    used = whole > sensor.tolerance
    if not used.any():
        return Falls(sensor.least_move, sensor.least_move)
    return Falls(float(np.median(largest[used])), float(np.median(whole[used])))


def find_faults(levels: Levels, sensor: Sensor) -> Flags:
    """Flag each reading that is a fault of the sensor.

    The first pass drops only what plainly comes back. What is left shows how much this home
    draws, which is needed to judge the doubtful jumps. Those are judged last, between readings
    that are by then sound, because a fill just before a dropout looks like a jump and its return.
    """
    plain = _FaultFinder(levels, sensor, Falls(0.0, math.inf), must_match=True).faults()
    usual = usual_falls(levels.only(~plain), sensor)
    # A sensor has the benefit of the doubt until it has shown several certain faults.
    for largest_draw in (max(4 * usual.in_all, sensor.full / 5), 2 * usual.in_one_step):
        limits = Falls(largest_draw, usual.in_all)
        faults = _frozen(levels, sensor, usual)
        for must_match in (True, True, False, True):
            finder = _FaultFinder(levels.only(~faults), sensor, limits, must_match)
            faults[~faults] = finder.faults()
        if len(runs(faults & plain)) < SEVERAL_FAULTS:
            break
    return faults


class _FaultFinder:
    """Walks through the readings, and looks for the way back from each jump.

    With `must_match`, the level must come back to about where it was. Without it, a fill may
    have come during the fault. The `limits` are the largest fall that is believed to be one draw,
    and a typical day's use.
    """

    def __init__(self, levels: Levels, sensor: Sensor, limits: Falls, must_match: bool) -> None:
        self.seconds, self.litres = levels
        self.sensor, self.must_match = sensor, must_match
        self.is_jump = np.abs(levels.changes) > sensor.least_move
        self.largest_draw = min(limits.in_one_step, 0.6 * sensor.full)
        self.beyond_a_draw = max(self.largest_draw, limits.in_all)
        self.beyond_a_day = max(self.beyond_a_draw, 2 * limits.in_all, sensor.full / 4)
        half_a_day = math.ceil(DAY / 2 / np.median(levels.lengths))
        self.local_median = median_filter(self.litres, 2 * half_a_day + 1, mode="mirror")
        self.median = float(np.median(self.litres))

    def faults(self) -> Flags:
        faults = np.zeros(self.litres.size, dtype=bool)
        # The ends of the log have a neighbour on one side only.
        ends = np.r_[0:2, -2:0]
        if not self.must_match:
            faults[ends] = np.abs(self.litres - self.local_median)[ends] > self.beyond_a_day
        for before in np.flatnonzero(self.is_jump).tolist():
            if not faults[before] and (after := self._way_back(before)):
                faults[before + 1 : after] = True
        return faults

    def _way_back(self, before: int) -> int | None:
        """Return the first sound reading after the jump, or None if the jump is the water's."""
        seconds, litres = self.seconds, self.litres
        first = before + 1
        may_last = abs(litres[first] - litres[before]) > self.beyond_a_day
        may_last |= litres[first] <= self.sensor.tolerance
        end = np.searchsorted(seconds, seconds[first] + (_LONGEST_FAULT if may_last else _BRIEF))
        for last in (first + np.flatnonzero(self.is_jump[first:end])).tolist():
            away, ends = litres[first : last + 1], litres[[before, last + 1]]
            if np.abs(away - ends[0]).min() <= self.sensor.least_move:
                break
            # A draw that a fill makes good comes back too, but the level then goes on rising.
            rises_on = np.diff(litres[last + 1 : last + 3]).sum() > self.sensor.least_move / 2
            if rises_on and 0 < ends[0] - away.min() <= self.largest_draw:
                break
            if seconds[last] - seconds[first] < _BRIEF:
                is_fault = self._is_brief_fault(away, ends, self.local_median[first])
            else:
                is_fault = self._is_long_fault(away, ends)
            if is_fault:
                return int(last + 1)
        return None

    def _is_brief_fault(self, away: Floats, ends: Floats, median: float) -> bool:
        distance, fall = _distance(away, ends), ends[0] - ends[1]
        if distance <= self.sensor.least_move or not _strays_from(median, away, ends):
            return False
        comes_back = bool(distance > (1 if fall < self.largest_draw else 3) * max(fall, -3 * fall))
        if distance > self.beyond_a_draw and (comes_back or not self.must_match):
            return True
        return comes_back and not self._could_be_water(away, ends)

    def _could_be_water(self, away: Floats, ends: Floats) -> bool:
        """A draw next to a fill also comes back, because every fill stops at the same level."""
        if abs(max(away.max(), ends.max()) - self.sensor.full) > self.sensor.least_move:
            return False
        if away.min() < ends.max():
            return bool(ends[0] - away.min() <= self.largest_draw)
        # The first draw after a fill seldom undoes it exactly.
        is_steady = np.ptp(away) <= 2 * self.sensor.tolerance
        return not (is_steady and _distance(away, ends) > 3 * abs(ends[0] - ends[1]))

    def _is_long_fault(self, away: Floats, ends: Floats) -> bool:
        distance, fall = _distance(away, ends), ends[0] - ends[1]
        is_stuck = np.ptp(away) <= self.sensor.least_move
        if is_stuck and away.max() <= self.sensor.tolerance and fall > -self.sensor.tolerance:
            return distance > self.sensor.least_move
        is_far = distance > self.beyond_a_day and _strays_from(self.median, away, ends)
        return bool(is_far and (distance > 2 * abs(fall) or (is_stuck and not self.must_match)))


def _distance(away: Floats, ends: Floats) -> float:
    """Return how far the nearest of the readings lies outside the range of the two ends."""
    return float(np.maximum(away - ends.max(), ends.min() - away).min())


def _strays_from(median: float, away: Floats, ends: Floats) -> bool:
    """Tell a fault between sound readings from sound readings between two faults."""
    return bool(np.abs(away - median).mean() > np.abs(ends - median).min())


def _frozen(levels: Levels, sensor: Sensor, usual: Falls) -> Flags:
    """Flag a value that is repeated for over a day by a sensor that has stopped measuring.

    Either the sensor is otherwise never still, or the level afterwards shows the use it missed.
    """
    frozen, is_still = np.zeros(levels.litres.size, dtype=bool), levels.changes == 0
    long = [(a, b) for a, b in runs(is_still) if levels.seconds[b] - levels.seconds[a] > DAY + HOUR]
    repeats = sum(last - first for first, last in long)
    is_restless = is_still.sum() - repeats < 0.3 * (is_still.size - repeats)
    for first, last in long:
        missed = -levels.changes[last : last + 1].sum()
        if levels.litres[first] > 0.05 * sensor.full:  # an empty tank may well read exactly 0
            frozen[first + 1 : last + 1] = is_restless or missed > 2 * usual.in_all
    return frozen
