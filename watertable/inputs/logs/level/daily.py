"""Add the steps of a level log up into each day's use.

Outside fills and emptyings every change is added with its sign. A sensor's noise and drift then
cancel, where adding only the falls would count them as use.
"""

from typing import NamedTuple

import numpy as np

from watertable.inputs.logs.level.fills import Movements
from watertable.inputs.logs.level.readings import Flags, Levels, Sensor, runs
from watertable.inputs.logs.types import DAY, HOUR
from watertable.model.demand import Floats

_WAKING = slice(6, 21)
_MOST_ESTIMATED = 0.5
"""A day counts only if the hours that were hidden usually hold at most this share of its use."""


class LevelDays(NamedTuple):
    """The use on each day that could be seen, and what hid the others."""

    litres: dict[int, float]
    hidden: set[int]
    """The days on which the water came in for too long to see the use."""
    creep: float
    """The litres by which the level rose over those days that ended higher without a fill."""
    held_full: bool
    """Whether a float valve kept the tank full while water was used."""
    hours_full: int
    """The waking hours in which it is full on nearly every day, and so could hide use."""


def level_days(levels: Levels, sensor: Sensor, moves: Movements, unknown: Flags) -> LevelDays:
    """Return the use on each whole day that no `unknown` or dry step touches."""
    hidden = moves.filling | moves.near_a_fill | moves.emptying
    lost = unknown | moves.dry
    at_the_top = _stays_full(levels, sensor, moves.filling) & ~hidden & ~lost
    # Only other days can show that a valve hid use. At an hour when the tank is nearly always full,
    # as in the night after a fill, it may just as well be that nobody draws.
    is_seen = _hours_seen(levels, at_the_top | hidden | lost)
    is_full = np.bincount(levels.hours, levels.lengths * (at_the_top - 0.5), 24) > 0
    hours_full = int((is_full & ~is_seen)[_WAKING].sum())
    at_the_top &= is_seen[levels.hours]
    held_full = _hides_use(levels, sensor, at_the_top, hidden | lost)
    if held_full:
        hidden = hidden | at_the_top
    usual = _usual_use(levels, hidden | lost)
    used = np.where(hidden, usual, -levels.changes)
    # When a fill starts, the level has on average fallen half a deadband since the last row.
    # A gradual fill also ends half a deadband above its last row.
    for start, end in runs(moves.filling):
        used[start] += sensor.deadband * (1 if end - start > 2 else 0.5)
    totals, estimated, expected = (_by_day(levels, x) for x in (used, usual * hidden, usual))
    spoilt = days_touched(levels, lost)
    whole = [day for day in totals if day not in spoilt]
    unseen = {day for day in whole if estimated[day] > _MOST_ESTIMATED * expected[day] > 0}
    litres = {day: max(totals[day], 0.0) for day in whole if day not in unseen}
    creep = -sum(min(totals[day], 0.0) for day in litres)
    return LevelDays(litres, unseen, creep, held_full, hours_full)


def days_touched(levels: Levels, steps: Flags) -> set[int]:
    """Return the days into which any of the flagged steps reaches."""
    seconds = levels.seconds
    spans = ((int(seconds[a] // DAY), int((seconds[b] - 1) // DAY)) for a, b in runs(steps))
    return {day for first, last in spans for day in range(first, last + 1)}


def _by_day(levels: Levels, amounts: Floats) -> dict[int, float]:
    """Share the steps' amounts out among the days that the log covers from end to end."""
    slack = max(HOUR, float(np.median(levels.lengths)))
    first = int(np.ceil((levels.seconds[0] - slack) / DAY))
    days = np.arange(first, int((levels.seconds[-1] + slack) // DAY) + 1)
    at_midnight = np.interp(days * DAY, levels.seconds, np.r_[0, np.cumsum(amounts)])
    return dict(zip(days.tolist(), np.diff(at_midnight).tolist(), strict=False))


def _hours_seen(levels: Levels, hidden: Flags) -> Flags:
    """Flag the hours of the day that are seen often enough to tell their usual use."""
    time = np.bincount(levels.hours, levels.lengths * ~hidden, 24)
    return np.asarray(time >= time.max() / 3)


def _usual_use(levels: Levels, hidden: Flags) -> Floats:
    """Return for each step the mean use at that hour, or else at the nearest hours that show it."""
    lengths, hours = levels.lengths, levels.hours
    time = np.bincount(hours[~hidden], lengths[~hidden], 24)
    if not time.any():
        return np.zeros_like(lengths)
    seen = np.flatnonzero(_hours_seen(levels, hidden))
    rates = np.bincount(hours[~hidden], -levels.changes[~hidden], 24)[seen] / time[seen]
    return np.asarray(np.maximum(np.interp(hours, seen, rates, period=24), 0) * lengths)


def _stays_full(levels: Levels, sensor: Sensor, filling: Flags) -> Flags:
    """Flag the steps after a fill that begin with the tank still full."""
    is_full = levels.litres[:-1] >= sensor.full - sensor.least_move
    stays = np.zeros_like(filling)
    for first, stop in runs(is_full):
        stays[first:stop] = filling[max(first - 1, 0) : stop].any()
    return stays


def _hides_use(levels: Levels, sensor: Sensor, steps: Flags, hidden: Flags) -> bool:
    """Tell whether these steps show far less use than the same hours do on other days."""
    usual = _usual_use(levels, hidden | steps)
    missing = usual + levels.changes
    by_fill = [missing[first:stop].sum() - sensor.deadband for first, stop in runs(steps)] or [0]
    # A valve does so after most fills. A day of little use does so after one.
    is_usual = np.median(by_fill) > 0.1 * DAY * usual.sum() / levels.lengths.sum()
    return bool(is_usual and sum(by_fill) > 0.4 * usual[steps].sum())
