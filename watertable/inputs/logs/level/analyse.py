"""Run the steps of reading a level log in order, and check them by rebuilding the level."""

import statistics
from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter
from scipy.optimize import isotonic_regression

from watertable.inputs.logs.level.daily import LevelDays, days_touched, level_days
from watertable.inputs.logs.level.faults import find_faults, usual_falls
from watertable.inputs.logs.level.fills import Movements, find_movements, rises
from watertable.inputs.logs.level.readings import (
    Flags,
    Levels,
    Sensor,
    deadband_of,
    flicker_of,
    half_hourly,
    noise_of,
    runs,
)
from watertable.inputs.logs.types import DAY, HOUR
from watertable.model.demand import Floats

_LONGEST_SILENCE = 9 * HOUR
"""What happened in a longer step is not known."""
_LONGEST_JUMP = 20
"""Readings. A value that sticks for a day has more."""
_MOST_DAYS_AT_ONCE = 5
"""A step that loses more days' use than this, and over a tenth of the tank, is not use."""


class Rebuilt(NamedTuple):
    """The level that the fills and the use account for."""

    litres: Floats
    """One value for each reading. Each day starts afresh, so that errors do not add up."""
    unexplained: set[int]
    """The days on which the log departs from it by more than a day's use."""
    vanished: float
    """The litres that were lost in falls too sudden to be use."""
    scatter: float
    """The root mean square of the departures on the other days, in litres."""


class Findings(NamedTuple):
    """Everything that was found in a log. `moves` and `rebuilt` follow the sound readings."""

    readings: Levels
    faults: Flags
    sensor: Sensor
    moves: Movements
    rebuilt: Rebuilt
    days: LevelDays
    silent_days: set[int]
    erratic_days: set[int]

    @property
    def sound(self) -> Levels:
        """The readings that are not faults."""
        return self.readings.only(~self.faults)


def analyse(rows: Levels, *, keep_erratic: bool) -> Findings:
    """Drop the faults, find the fills, add up the days, and rebuild the level from them."""
    deadband = deadband_of(rows)
    readings = half_hourly(rows, deadband)
    # Faults must not set the scale by which they are judged, so it starts from running medians.
    full = _full_level(readings._replace(litres=median_filter(readings.litres, 13)), 0.9)
    sensor = Sensor(noise_of(readings), deadband, full, full / 100)
    full = _full_level(readings.only(~find_faults(readings, sensor)), 0.98)
    sensor = sensor._replace(full=full, drift=full / 100)
    sensor, faults = _trusting(readings, sensor, find_faults(readings, sensor))
    sound = readings.only(~faults)
    silent = sound.lengths > max(_LONGEST_SILENCE, 1.5 * np.median(readings.lengths))
    rough_use = usual_falls(sound, sensor).in_all
    moves = find_movements(sound, sensor, rough_use, silent, np.diff(np.flatnonzero(~faults)) > 1)
    seen = [litres for litres in level_days(sound, sensor, moves, silent).litres.values() if litres]
    rebuilt = rebuild(sound, sensor, moves, silent, statistics.median(seen or [rough_use]))
    dates, day_of = np.unique(readings.days, return_inverse=True)
    mostly_faults = dates[np.bincount(day_of, faults) > np.bincount(day_of) / 2]
    erratic = rebuilt.unexplained | set(mostly_faults.tolist())
    unknown = silent | np.isin(sound.days[:-1], [] if keep_erratic else list(erratic))
    days = level_days(sound, sensor, moves, unknown)
    return Findings(
        readings, faults, sensor, moves, rebuilt, days, days_touched(sound, silent), erratic
    )


def _trusting(readings: Levels, sensor: Sensor, faults: Flags) -> tuple[Sensor, Flags]:
    """Take a sensor at its word if nearly all its rises are plainly fills.

    It then shows no drift, so a fill counts however small it is beside the tank. And if all
    its seeming faults are small jumps near the top, and its rises lie many hours apart as supplies
    do, those jumps are fills next to draws.
    """
    sound = readings.only(~faults)
    for noise in (flicker_of(sound), sensor.noise):
        exact = sensor._replace(noise=noise, drift=0.0)
        use = usual_falls(sound, exact).in_all
        paces = [sound.changes[start:end].max() for start, end in rises(sound, exact)]
        is_rare = 0 < len(paces) <= 2.5 * np.ptp(sound.seconds) / DAY
        if is_rare and np.quantile(paces, 0.1) > max(use / 10, exact.least_move):
            use = usual_falls(readings, exact).in_all
            jumps = [readings.litres[max(a - 1, 0) : b + 1] for a, b in runs(faults)]
            starts = readings.seconds[[start for start, _ in rises(readings, exact)]]
            is_water = np.all(np.diff(starts) > 8 * HOUR) and all(
                jump.size < _LONGEST_JUMP
                and np.ptp(jump) < 3 * use
                and sensor.full - use < jump.max() <= sound.litres.max()
                for jump in jumps
            )
            return exact, faults & (not is_water)
    return sensor, faults


def _full_level(levels: Levels, quantile: float) -> float:
    return float(np.quantile(levels.litres, quantile))


def rebuild(
    levels: Levels, sensor: Sensor, moves: Movements, silent: Flags, daily_use: float
) -> Rebuilt:
    """Rebuild the level from the fills, emptyings and use, and compare it with the readings.

    The rebuilt tank rises only in the fills, drops at once only in the emptyings, and otherwise
    falls no faster than this home could use water. Where the log departs from it, the log holds
    something that was not understood.
    """
    changes, sudden = levels.changes, max(_MOST_DAYS_AT_ONCE * daily_use, sensor.full / 10)
    for first, stop in runs(~(moves.filling | moves.emptying | silent)):
        falling = isotonic_regression(levels.litres[first : stop + 1], increasing=False).x
        steps = np.diff(falling)
        changes[first:stop] = np.where(-steps <= sudden, steps, 0)
    vanished = float((changes - levels.changes)[changes - levels.changes > sudden / 2].sum())
    missed = np.r_[0, np.cumsum(levels.changes - changes)]
    days, starts, day_of = np.unique(levels.days, return_index=True, return_inverse=True)
    missed -= missed[np.maximum(starts - 1, 0)][day_of]
    is_off = np.maximum.reduceat(np.abs(missed), starts) > max(daily_use, 2 * sensor.least_move)
    missed_on_average = np.bincount(day_of, missed) / np.bincount(day_of)
    missed -= np.where(is_off, 0, missed_on_average)[day_of]
    # Nobody cleans a tank twice in a day.
    emptied = Counter(int(levels.days[start]) for start, _ in runs(moves.emptying))
    unexplained = {*days[is_off].tolist(), *(day for day in emptied if emptied[day] > 1)}
    others = missed[~is_off[day_of]]
    scatter = float(np.sqrt(np.mean(others**2))) if others.size else 0.0
    return Rebuilt(levels.litres - missed, unexplained, vanished, scatter)


def is_upside_down(levels: Levels, sensor: Sensor) -> bool:
    """Tell whether the level rises slowly and falls quickly, which a tank's does not."""
    rising, falling = (
        sum(levels.seconds[end] - levels.seconds[start] for start, end in rises(way, sensor))
        for way in (levels, Levels(levels.seconds, -levels.litres))
    )
    return bool(rising > 2 * falling)
