"""Read a level log into daily use and gaps between supplies, or say why it cannot be trusted."""

import statistics
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from watertable.errors import BadValueError, InputError, Place, refuse
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.level.check import Rebuilt, is_upside_down, rebuild
from watertable.inputs.logs.level.daily import LevelDays, days_touched, level_days
from watertable.inputs.logs.level.faults import find_faults, usual_falls
from watertable.inputs.logs.level.fills import Movements, find_movements, supply_days
from watertable.inputs.logs.level.readings import (
    LONGEST_STEP,
    Flags,
    Levels,
    Sensor,
    deadband_of,
    half_hourly,
    noise_of,
    runs,
)
from watertable.inputs.logs.supply.gaps import count_gaps
from watertable.inputs.logs.types import DAY, HOUR, Hints, LevelTrace, Remarks, Use, counted

_LONGEST_SILENCE = 9 * HOUR
_FEWEST_HOURS, _FEWEST_STEADY_DAYS = 8, 14
_NO_CHECK = "To have the figures anyway, add --no-check."


class _Findings(NamedTuple):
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
        return self.readings.only(~self.faults)


def read_levels(
    rows: Levels, hints: Hints, place: Place, remarks: Remarks, show: Callable[[Use], None]
) -> Use:
    """Return the use and the gaps. `show` is given them first, even if they are then refused."""
    _refuse_too_few(rows, place)
    found = _analyse(rows, keep_erratic=hints.no_check)
    sound, filling = found.sound, found.moves.filling
    doubtful = set() if hints.no_check else found.erratic_days
    came = supply_days(sound, found.sensor, filling) - doubtful
    fills = [(sound.seconds[start], sound.seconds[end]) for start, end in runs(filling)]
    trace = LevelTrace(*found.readings, found.faults, found.rebuilt.litres, fills)
    gaps = count_gaps(came, found.silent_days | doubtful, remarks)
    show(use := Use(found.days.litres, gaps=gaps, trace=trace))
    for doubt in _doubts(rows, found):
        if not hints.no_check:
            raise InputError(BadValueError(doubt.cause, f"{doubt.mend} {_NO_CHECK}").at(place))
        remarks.warnings.append(doubt.cause)
    _remark_on(found, remarks, kept_erratic=hints.no_check)
    return use


def _refuse_too_few(levels: Levels, place: Place) -> None:
    hours = np.unique(levels.seconds // HOUR)
    if hours.size < _FEWEST_HOURS or np.ptp(levels.seconds) < DAY - LONGEST_STEP:
        cause = "The log has too few readings to show a day's use."
        raise refuse(place, cause, "Give a day or more of readings, at most three hours apart.")
    if not np.ptp(levels.litres):
        raise refuse(place, "The level never changes.", "Name another column with --column.")


def _analyse(rows: Levels, *, keep_erratic: bool) -> _Findings:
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
    return _Findings(
        readings, faults, sensor, moves, rebuilt, days, days_touched(sound, silent), erratic
    )


def _full_level(levels: Levels, quantile: float) -> float:
    return float(np.quantile(levels.litres, quantile))


def _doubts(rows: Levels, found: _Findings) -> Iterator[BadValueError]:
    """Yield each reason why the figures should not be trusted, the most basic first."""
    if np.mean((rows.lengths == 0) & (np.abs(rows.changes) > found.sensor.least_move)) > 0.25:
        yield BadValueError(
            "Many rows give different levels for the same time, so the log mixes several series.",
            "Choose one with --where TITLE=VALUE, or name the times with --date-column.",
        )
    if np.quantile(rows.lengths, 0.2) > LONGEST_STEP:
        yield BadValueError(
            "The level is read too seldom: a fill and a day's use could hide each other.",
            "Give readings that are at most three hours apart.",
        )
    recorded = np.unique(found.readings.days)
    seen = found.days.litres
    used = sum(seen.values())
    if 5 * len(found.erratic_days) > recorded.size or found.rebuilt.vanished > used / 2 > 0:
        yield BadValueError(
            f"The sensor is too noisy: on {len(found.erratic_days)} of {recorded.size} days the "
            "level jumps in ways that fills and use do not explain, as with false echoes.",
            _mend_for_noise(rows, found, recorded.tolist()),
        )
    if is_upside_down(found.sound, found.sensor):
        yield BadValueError(
            "This rises for far longer than it falls, like a meter's total or a sensor's distance "
            "down to the water.",
            "For a meter, say --kind total. For a distance, add --sensor-height with the reading "
            "for an empty tank.",
        )
    if len(found.days.hidden) > 3 * len(seen):
        yield BadValueError(
            "Water comes in during most of the hours in which it is used, so the fills hide the use.",
            "Measure the use with a meter on the tank's outlet, or keep a diary.",
        )
    if seen and found.rebuilt.scatter > 0.3 * (mean := statistics.fmean(seen.values())) > 0:
        yield BadValueError(
            f"The sensor is too noisy: its readings stray by {found.rebuilt.scatter:.0f} L from "
            f"the level that fills and use explain, and a day's use is only about {mean:.0f} L.",
            "Use a finer sensor, or keep a diary.",
        )
    if found.days.creep > used / 10:
        yield BadValueError(
            "The sensor is too noisy for so little use: on many days the level ends higher without "
            "a fill, as with drift or a slow inflow.",
            "Use a finer sensor, or keep a diary.",
        )


def _mend_for_noise(rows: Levels, found: _Findings, recorded: list[int]) -> str:
    """Offer the longest stretch without an erratic day, if that stretch passes every check."""
    steady = runs(np.array([day not in found.erratic_days for day in recorded]))
    start, stop = max(steady, key=lambda run: run[1] - run[0], default=(0, 0))
    mend = "See the readings with --plot levels.png"
    if _FEWEST_STEADY_DAYS <= stop - start < len(recorded):
        first, last = recorded[start], recorded[stop - 1]
        part = rows.between(first, last)
        if np.ptp(part.litres) and not any(_doubts(part, _analyse(part, keep_erratic=False))):
            return f"{mend}. The steady days are --from {iso(first)} --to {iso(last)}."
    return f"{mend}, and check how the sensor is mounted."


def _remark_on(found: _Findings, remarks: Remarks, *, kept_erratic: bool) -> None:
    """Say what was found and dropped. What could change the figures is a warning."""
    moves, days, notes, warnings = found.moves, found.days, remarks.notes, remarks.warnings
    if found.sensor.deadband:
        notes.append("Rows are written only when the level changes, so it is held between them.")
    if faults := len(runs(found.faults)):
        notes.append(
            f"Dropped {counted(faults, 'fault')} of the sensor, where the level jumped and came "
            "back, or stuck."
        )
    notes.append(
        f"Found {counted(len(runs(moves.filling)), 'fill')} and "
        f"{counted(len(runs(moves.emptying)), 'emptying')}, during which use is taken to be as "
        "usual for the hour. A supply that the tank did not take is not seen."
    )
    if found.erratic_days:
        warnings.append(
            f"{'Kept' if kept_erratic else 'Dropped'} {counted(len(found.erratic_days), 'day')}, "
            f"from {iso(min(found.erratic_days))} on, whose level fills and ordinary use do not "
            "explain. See them with --plot."
            + " If that water was really used, add --no-check."
            * (not kept_erratic)
        )
    if days.held_full or days.hidden:
        cause = (
            "A float valve holds the tank full, which hides"
            if days.held_full
            else "Slow fills hide"
        )
        (warnings if 4 * len(days.hidden) > len(days.litres) else notes).append(
            f"{cause} use. Dropped {counted(len(days.hidden), 'day')} on which much of it was "
            "hidden. The family may use more while the water is on."
        )
    if dry_days := len(days_touched(found.sound, moves.dry)):
        (warnings if 10 * dry_days > len(days.litres) else notes).append(
            f"Dropped {counted(dry_days, 'day')} on which the tank stood empty. The family may "
            "need more than the other days show."
        )
    if days.litres and found.sensor.noise > 0.25 * statistics.fmean(days.litres.values()):
        warnings.append(
            f"The sensor's noise, about {found.sensor.noise:.0f} L, is large beside a day's use. "
            "It inflates the variation, and may hide small fills."
        )
