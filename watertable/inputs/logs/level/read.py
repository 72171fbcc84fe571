"""Read a level log into daily use and gaps between supplies, or say why it cannot be trusted."""

import statistics
from collections.abc import Callable

import numpy as np

from watertable.errors import BadValueError, InputError, Place, refuse
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.level.analyse import Findings, analyse
from watertable.inputs.logs.level.daily import days_touched
from watertable.inputs.logs.level.doubts import doubts_about
from watertable.inputs.logs.level.fills import supply_days
from watertable.inputs.logs.level.readings import (
    LONGEST_STEP,
    Levels,
    runs,
)
from watertable.inputs.logs.supply.gaps import count_gaps
from watertable.inputs.logs.types import DAY, HOUR, Hints, LevelTrace, Remarks, Use, counted

_FEWEST_HOURS = 8
_NO_CHECK = "To have the figures anyway, add --no-check."


def read_levels(
    rows: Levels, hints: Hints, place: Place, remarks: Remarks, show: Callable[[Use], None]
) -> Use:
    """Return the use and the gaps. `show` is given them first, even if they are then refused."""
    _refuse_too_few(rows, place)
    found = analyse(rows, keep_erratic=hints.no_check)
    sound, filling = found.sound, found.moves.filling
    doubtful = set() if hints.no_check else found.erratic_days
    came = supply_days(sound, found.sensor, filling) - doubtful
    fills = [(sound.seconds[start], sound.seconds[end]) for start, end in runs(filling)]
    trace = LevelTrace(*found.readings, found.faults, found.rebuilt.litres, fills)
    gaps = count_gaps(came, found.silent_days | doubtful, remarks)
    show(use := Use(found.days.litres, gaps=gaps, trace=trace))
    for doubt in doubts_about(rows, found):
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
