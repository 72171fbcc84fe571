"""Read a level log into daily use and gaps between supplies, or say why it cannot be trusted."""

import statistics
from collections.abc import Callable, Iterator

import numpy as np

from watertable.errors import BadValueError
from watertable.inputs.logs.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.level.analyse import Findings, analyse, is_upside_down
from watertable.inputs.logs.level.daily import days_touched
from watertable.inputs.logs.level.fills import supply_days
from watertable.inputs.logs.level.readings import LONGEST_STEP, Levels, rows_of, runs
from watertable.inputs.logs.supply import count_gaps
from watertable.inputs.logs.types import DAY, HOUR, LevelTrace, Remarks, Use, counted

_FEWEST_HOURS = 8
_NO_CHECK = "To have the figures anyway, add --no-check."
_FEWEST_STEADY_DAYS = 14


def read_levels(log: Log, show: Callable[[Use], None]) -> Use:
    """Return the use and the gaps. `show` is given them first, even if they are then refused."""
    rows, hints = rows_of(log).between(*log.asked_span), log.hints
    _refuse_too_few(log, rows)
    found = analyse(rows, keep_erratic=hints.no_check)
    sound, filling = found.sound, found.moves.filling
    doubtful = set() if hints.no_check else found.erratic_days
    came = supply_days(sound, found.sensor, filling) - doubtful
    fills = [(sound.seconds[start], sound.seconds[end]) for start, end in runs(filling)]
    trace = LevelTrace(*found.readings, found.faults, found.rebuilt.litres, fills)
    gaps = count_gaps(log, came, found.silent_days | doubtful)
    show(use := Use(found.days.litres, gaps=gaps, trace=trace))
    for doubt in _doubts_about(rows, found):
        log.object_to(doubt.cause, f"{doubt.mend} {_NO_CHECK}", overruled=hints.no_check)
    _remark_on(found, log.remarks, kept_erratic=hints.no_check)
    return use


def _refuse_too_few(log: Log, levels: Levels) -> None:
    hours = np.unique(levels.seconds // HOUR)
    if hours.size < _FEWEST_HOURS or np.ptp(levels.seconds) < DAY - LONGEST_STEP:
        cause = "The log has too few readings to show a day's use."
        raise log.refusal(cause, "Give a day or more of readings, at most three hours apart.")
    if not np.ptp(levels.litres):
        raise log.refusal("The level never changes.", "Name another column with --column.")


def _remark_on(found: Findings, remarks: Remarks, *, kept_erratic: bool) -> None:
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
    if days.hours_full >= 3:
        warnings.append(
            f"The tank stays full for {days.hours_full} waking hours on nearly every day. If a "
            "float valve holds it so, what is used then is not seen, and the mean is too low."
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


def _doubts_about(
    rows: Levels, found: Findings, *, offer_days: bool = True
) -> Iterator[BadValueError]:
    """Yield each reason why the figures should not be trusted, the most basic first.

    With `offer_days`, a noisy log is searched for a stretch of days that could be used.
    """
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
            _mend_for_noise(rows, found, recorded.tolist() if offer_days else []),
        )
    if is_upside_down(found.sound, found.sensor):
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


def _mend_for_noise(rows: Levels, found: Findings, recorded: list[int]) -> str:
    """Offer the longest stretch without an erratic day, if that stretch passes every check."""
    steady = runs(np.array([day not in found.erratic_days for day in recorded], dtype=bool))
    start, stop = max(steady, key=lambda run: run[1] - run[0], default=(0, 0))
    mend = "See the readings with --plot levels.png"
    if _FEWEST_STEADY_DAYS <= stop - start < len(recorded):
        first, last = recorded[start], recorded[stop - 1]
        part = rows.between(first, last)
        if np.ptp(part.litres) and not any(
            _doubts_about(part, analyse(part, keep_erratic=False), offer_days=False)
        ):
            return f"{mend}. The steady days are --from {iso(first)} --to {iso(last)}."
    return f"{mend}, and check how the sensor is mounted."
