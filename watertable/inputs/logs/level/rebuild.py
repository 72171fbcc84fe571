"""Check what was found in a level log, by rebuilding the level from it.

The rebuilt tank rises only in the fills, drops at once only in the emptyings, and otherwise
falls no faster than this home could use water. Where the log departs from it, the log holds
something that was not understood.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

from watertable.inputs.logs.level.fills import Movements, rises
from watertable.inputs.logs.level.readings import Flags, Levels, Sensor, runs
from watertable.model.demand import Floats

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


def rebuild(
    levels: Levels, sensor: Sensor, moves: Movements, silent: Flags, daily_use: float
) -> Rebuilt:
    """Rebuild the level from the fills, emptyings and use, and compare it with the readings."""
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
