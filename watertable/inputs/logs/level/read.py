"""Read a level log into daily use and gaps between supplies, or say why it cannot be trusted."""

import re
import statistics
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import isotonic_regression

from watertable.errors import BadValueError, quote
from watertable.inputs.logs.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.level.fills import LevelDays, Movements, rises
from watertable.inputs.logs.level.readings import (
    LONGEST_STEP,
    Flags,
    Levels,
    Sensor,
    find_faults,
    runs,
    sensor_of,
    usual_falls,
)
from watertable.inputs.logs.supply import count_gaps
from watertable.inputs.logs.types import DAY, HOUR, Use, counted
from watertable.inputs.quantities.units import CM_IN, DEPTH_UNITS
from watertable.model.demand import Floats

_FEWEST_HOURS = 8
_NO_CHECK = "To have the figures anyway, add --no-check."
_FEWEST_STEADY_DAYS = 14
_OVERFULL = 1.15
_DISTANCE = re.compile("dist(an|$|[^a-z])|abstand|ullage|air[ _]?gap", re.IGNORECASE)
_LONGEST_SILENCE = 9 * HOUR
"""What happened in a longer step is not known."""
_LONGEST_JUMP = 20
"""Readings. A value that sticks for a day has more."""
_MOST_DAYS_AT_ONCE = 5
"""A step that loses more days' use than this, and over a tenth of the tank, is not use."""


def read_levels(log: Log, show: Callable[[Use], None]) -> Use:
    """Return the use and the gaps. `show` is given them first, even if they are then refused."""
    points = np.concatenate(
        [np.reshape(hour.points or [], (-1, 2)) + np.r_[at, 0] for at, hour in log.hours.items()]
    )
    seconds, values = points[np.argsort(points[:, 0], kind="stable")].T
    rows = Levels(seconds, _in_litres(log, values)).between(*log.asked_span)
    hours = np.unique(rows.seconds // HOUR)
    if hours.size < _FEWEST_HOURS or np.ptp(rows.seconds) < DAY - LONGEST_STEP:
        cause = "The log has too few readings to show a day's use."
        raise log.refusal(cause, "Give a day or more of readings, at most three hours apart.")
    if not np.ptp(rows.litres):
        raise log.refusal("The level never changes.", "Name another column with --column.")
    found = Findings(rows, keep_erratic=log.hints.no_check)
    came = found.moves.supply_days() - found.dropped_days
    gaps = count_gaps(log, came, found.sound.days_touched(found.moves.silent) | found.dropped_days)
    show(use := Use(found.days.litres, gaps=gaps, trace=found))
    for doubt in _doubts_about(found):
        log.object_to(doubt.cause, f"{doubt.mend} {_NO_CHECK}", overruled=log.hints.no_check)
    _remark_on(log, found)
    return use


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


class Findings:
    """Everything that was found in a log. `moves` and `rebuilt` follow the `sound` readings."""

    def __init__(self, rows: Levels, *, keep_erratic: bool) -> None:
        """Drop the faults, find the fills, add up the days, and rebuild the level from them."""
        self.rows, deadband = rows, rows.deadband()
        self.readings = readings = rows.half_hourly(deadband)
        self.sensor, self.faults = _trusting(readings, sensor_of(readings, deadband))
        self.sound = readings.only(~self.faults)
        silent = self.sound.lengths > max(_LONGEST_SILENCE, 1.5 * np.median(readings.lengths))
        bridged = np.diff(np.flatnonzero(~self.faults)) > 1
        self.moves = moves = Movements(self.sound, self.sensor, silent, bridged)
        seen = [litres for litres in LevelDays(moves, silent).litres.values() if litres]
        self.rebuilt = Rebuilt(moves, statistics.median(seen or [moves.rough_use]))
        dates, day_of = np.unique(readings.days, return_inverse=True)
        mostly_faults = dates[np.bincount(day_of, self.faults) > np.bincount(day_of) / 2]
        self.erratic_days = self.rebuilt.unexplained | set(mostly_faults.tolist())
        self.dropped_days = set() if keep_erratic else self.erratic_days
        self.days = LevelDays(moves, silent | np.isin(self.sound.days[:-1], [*self.dropped_days]))

    @property
    def fills(self) -> list[tuple[float, float]]:
        """The seconds at which each fill began and ended."""
        return [(self.sound.seconds[a], self.sound.seconds[b]) for a, b in runs(self.moves.filling)]


def _trusting(readings: Levels, sensor: Sensor) -> tuple[Sensor, Flags]:
    """Take a sensor at its word if nearly all its rises are plainly fills.

    It then shows no drift, so a fill counts however small it is beside the tank. And if all
    its seeming faults are small jumps near the top, and its rises lie many hours apart as supplies
    do, those jumps are fills next to draws.
    """
    faults = find_faults(readings, sensor)
    sound = readings.only(~faults)
    for noise in (sound.flicker(), sensor.noise):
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


class Rebuilt:
    """The level that the fills, emptyings and use account for, compared with the readings.

    The rebuilt tank rises only in the fills, drops at once only in the emptyings, and otherwise
    falls no faster than this home could use water. Where the log departs from it, the log holds
    something that was not understood.
    """

    def __init__(self, moves: Movements, daily_use: float) -> None:
        levels, sensor = moves.levels, moves.sensor
        changes, sudden = levels.changes, max(_MOST_DAYS_AT_ONCE * daily_use, sensor.full / 10)
        for first, stop in runs(~(moves.filling | moves.emptying | moves.silent)):
            falling = isotonic_regression(levels.litres[first : stop + 1], increasing=False).x
            steps = np.diff(falling)
            changes[first:stop] = np.where(-steps <= sudden, steps, 0)
        lost = changes - levels.changes
        self.vanished = float(lost[lost > sudden / 2].sum())
        """The litres that were lost in falls too sudden to be use."""
        missed = np.r_[0, np.cumsum(-lost)]
        days, starts, day_of = np.unique(levels.days, return_index=True, return_inverse=True)
        missed -= missed[np.maximum(starts - 1, 0)][day_of]
        is_off = np.maximum.reduceat(np.abs(missed), starts) > max(daily_use, 2 * sensor.least_move)
        missed_on_average = np.bincount(day_of, missed) / np.bincount(day_of)
        missed -= np.where(is_off, 0, missed_on_average)[day_of]
        self.litres: Floats = levels.litres - missed
        """One value for each reading. Each day starts afresh, so that errors do not add up."""
        # Nobody cleans a tank twice in a day.
        emptied = Counter(int(levels.days[start]) for start, _ in runs(moves.emptying))
        self.unexplained = {*days[is_off].tolist(), *(day for day in emptied if emptied[day] > 1)}
        """The days on which the log departs from it by more than a day's use."""
        others = missed[~is_off[day_of]]
        self.scatter = float(np.sqrt(np.mean(others**2))) if others.size else 0.0
        """The root mean square of the departures on the other days, in litres."""


def _remark_on(log: Log, found: Findings) -> None:
    """Say what was found and dropped. What could change the figures is a warning."""
    moves, days, kept_erratic = found.moves, found.days, log.hints.no_check
    if found.sensor.deadband:
        log.note("Rows are written only when the level changes, so it is held between them.")
    if faults := len(runs(found.faults)):
        log.note(
            f"Dropped {counted(faults, 'fault')} of the sensor, where the level jumped and came "
            "back, or stuck."
        )
    log.note(
        f"Found {counted(len(found.fills), 'fill')} and "
        f"{counted(len(runs(moves.emptying)), 'emptying')}, during which use is taken to be as "
        "usual for the hour. A supply that the tank did not take is not seen."
    )
    if found.erratic_days:
        offer = "" if kept_erratic else " If that water was really used, add --no-check."
        log.warn(
            f"{'Kept' if kept_erratic else 'Dropped'} {counted(len(found.erratic_days), 'day')}, "
            f"from {iso(min(found.erratic_days))} on, whose level fills and ordinary use do not "
            f"explain. See them with --plot.{offer}"
        )
    if days.held_full or days.hidden:
        by_valve = "A float valve holds the tank full, which hides"
        cause = by_valve if days.held_full else "Slow fills hide"
        (log.warn if 4 * len(days.hidden) > len(days.litres) else log.note)(
            f"{cause} use. Dropped {counted(len(days.hidden), 'day')} on which much of it was "
            "hidden. The family may use more while the water is on."
        )
    if days.hours_full >= 3:
        log.warn(
            f"The tank stays full for {days.hours_full} waking hours on nearly every day. If a "
            "float valve holds it so, what is used then is not seen, and the mean is too low."
        )
    if dry_days := len(found.sound.days_touched(moves.dry)):
        (log.warn if 10 * dry_days > len(days.litres) else log.note)(
            f"Dropped {counted(dry_days, 'day')} on which the tank stood empty. The family may "
            "need more than the other days show."
        )
    if days.litres and found.sensor.noise > 0.25 * statistics.fmean(days.litres.values()):
        log.warn(
            f"The sensor's noise, about {found.sensor.noise:.0f} L, is large beside a day's use. "
            "It inflates the variation, and may hide small fills."
        )


def _doubts_about(found: Findings, *, offer_days: bool = True) -> Iterator[BadValueError]:
    """Yield each reason why the figures should not be trusted, the most basic first.

    With `offer_days`, a noisy log is searched for a stretch of days that could be used.
    """
    rows = found.rows
    # Even a fill cannot move the level this far in a minute.
    least = np.where(rows.lengths == 0, found.sensor.least_move, found.sensor.full / 10)
    if np.mean((rows.lengths <= 60) & (np.abs(rows.changes) > least)) > 0.25:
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
    is_erratic = (
        5 * len(found.erratic_days) > recorded.size or found.rebuilt.vanished > used / 2 > 0
    )
    if is_erratic or found.faults.mean() > 0.25:
        yield BadValueError(
            f"The sensor is too noisy: on {len(found.erratic_days)} of {recorded.size} days the "
            "level jumps in ways that fills and use do not explain, and "
            f"{found.faults.mean():.0%} of its readings are false echoes or dropouts.",
            _mend_for_noise(found, recorded.tolist() if offer_days else []),
        )
    if _is_upside_down(found.sound, found.sensor):
        yield BadValueError(
            "This rises for far longer than it falls, like a meter's total or a sensor's distance "
            "down to the water.",
            "For a meter, say --kind total. For a distance, add --sensor-height with the reading "
            "for an empty tank.",
        )
    if len(found.days.hidden) > 0.8 * len(seen):
        yield BadValueError(
            "Water comes in for so much of the time that the fills hide the use.",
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


def _is_upside_down(levels: Levels, sensor: Sensor) -> bool:
    """Tell whether the level rises slowly and falls quickly, which a tank's does not."""
    rising, falling = (
        sum(levels.seconds[end] - levels.seconds[start] for start, end in rises(way, sensor))
        for way in (levels, Levels(levels.seconds, -levels.litres))
    )
    return bool(rising > 2 * falling)


def _mend_for_noise(found: Findings, recorded: list[int]) -> str:
    """Offer the longest stretch without an erratic day, if that stretch passes every check."""
    steady = runs(np.array([day not in found.erratic_days for day in recorded], dtype=bool))
    start, stop = max(steady, key=lambda run: run[1] - run[0], default=(0, 0))
    mend = "See the readings with --plot levels.png"
    if _FEWEST_STEADY_DAYS <= stop - start < len(recorded):
        first, last = recorded[start], recorded[stop - 1]
        part = found.rows.between(first, last)
        if np.ptp(part.litres) and not any(
            _doubts_about(Findings(part, keep_erratic=False), offer_days=False)
        ):
            return f"{mend}. The steady days are --from {iso(first)} --to {iso(last)}."
    return f"{mend}, and check how the sensor is mounted."
