"""Find the readings that are the sensor's doing, and not the water's.

A tank falls slowly and is filled now and then. So where the level jumps away and jumps back, the
readings in between are false echoes or dropouts, whatever their values are.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from watertable.inputs.logs.level.readings import Flags, Levels, Sensor, runs
from watertable.inputs.logs.types import DAY, HOUR
from watertable.model.demand import Floats

SEVERAL_FAULTS = 5
_BRIEF, _LONGEST_FAULT = 8 * HOUR, 30 * DAY


class UsualFalls(NamedTuple):
    """How far the level falls on a typical day, in litres."""

    in_one_step: float
    in_all: float


def usual_falls(levels: Levels, sensor: Sensor) -> UsualFalls:
    """Return the median of the days' largest falls, and of their whole falls."""
    falls = -levels.changes
    starts = np.unique(levels.days[:-1], return_index=True)[1]
    largest = np.maximum.reduceat(falls, starts)
    whole = np.add.reduceat(np.where(falls < -sensor.least_move / 2, 0, falls), starts)
    whole = np.maximum(whole, largest)
    used = whole > sensor.tolerance
    if not used.any():
        return UsualFalls(sensor.least_move, sensor.least_move)
    return UsualFalls(float(np.median(largest[used])), float(np.median(whole[used])))


def find_faults(levels: Levels, sensor: Sensor) -> Flags:
    """Flag each reading that is a fault of the sensor.

    The first pass drops only what plainly comes back. What is left shows how much this home
    draws, which is needed to judge the doubtful jumps. Those are judged last, between readings
    that are by then sound, because a fill just before a dropout looks like a jump and its return.
    """
    plain = _FaultFinder(levels, sensor, None, must_match=True).faults()
    usual = usual_falls(levels.only(~plain), sensor)
    # A sensor has the benefit of the doubt until it has shown several certain faults.
    for largest_draw in (max(4 * usual.in_all, sensor.full / 5), 2 * usual.in_one_step):
        limits = _Limits(largest_draw, usual.in_all)
        faults = _frozen(levels, sensor, usual)
        for must_match in (True, True, False, True):
            finder = _FaultFinder(levels.only(~faults), sensor, limits, must_match)
            faults[~faults] = finder.faults()
        if len(runs(faults & plain)) < SEVERAL_FAULTS:
            break
    return faults


class _Limits(NamedTuple):
    """The largest fall that is believed to be one draw, and a typical day's use, in litres."""

    largest_draw: float
    daily_use: float


class _FaultFinder:
    """Walks through the readings, and looks for the way back from each jump.

    With `must_match`, the level must come back to about where it was. Without it, a fill may
    have come during the fault.
    """

    def __init__(
        self, levels: Levels, sensor: Sensor, limits: _Limits | None, must_match: bool
    ) -> None:
        self.seconds, self.litres = levels
        self.sensor, self.must_match = sensor, must_match
        self.is_jump = np.abs(levels.changes) > sensor.least_move
        largest_draw, daily_use = limits or (0.0, math.inf)
        self.largest_draw = min(largest_draw, 0.6 * sensor.full)
        self.beyond_a_draw = max(self.largest_draw, daily_use)
        self.beyond_a_day = max(self.beyond_a_draw, 2 * daily_use, sensor.full / 4)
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


def _frozen(levels: Levels, sensor: Sensor, usual: UsualFalls) -> Flags:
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
