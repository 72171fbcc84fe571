"""Run the steps of reading a level log in order, and gather what each finds."""

import statistics
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from watertable.inputs.logs.level.daily import LevelDays, days_touched, level_days
from watertable.inputs.logs.level.faults import find_faults, usual_falls
from watertable.inputs.logs.level.fills import Movements, find_movements
from watertable.inputs.logs.level.readings import (
    Flags,
    Levels,
    Sensor,
    deadband_of,
    half_hourly,
    noise_of,
)
from watertable.inputs.logs.level.rebuild import Rebuilt, rebuild
from watertable.inputs.logs.types import HOUR

_LONGEST_SILENCE = 9 * HOUR
"""What happened in a longer step is not known."""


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
    sensor = Sensor(noise_of(readings), deadband, full)
    sensor = sensor._replace(full=_full_level(readings.only(~find_faults(readings, sensor)), 0.98))
    faults = find_faults(readings, sensor)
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


def _full_level(levels: Levels, quantile: float) -> float:
    return float(np.quantile(levels.litres, quantile))
