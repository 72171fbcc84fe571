"""Find the steps in which a tank was filled, was emptied for cleaning, or stood dry."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.signal import find_peaks

from watertable.inputs.logs.level.faults import SEVERAL_FAULTS
from watertable.inputs.logs.level.readings import LONGEST_STEP, Flags, Levels, Sensor, runs
from watertable.inputs.logs.types import DAY, HOUR
from watertable.model.demand import Floats

_SOON = 6 * HOUR
"""A tank that is refilled this soon after reaching the bottom did not stand dry."""
_SLOW = 4
"""A fill is slow if it rises by less than this many days' use in a day. Use can then mask it."""
_LONGEST_PAUSE = 16 * HOUR
"""Two slow fills this close are taken as one, which the day's use outran for a while.

The pause may be longer if the first stopped short of full.
"""


class Movements(NamedTuple):
    """What the tank was doing apart from being used. Each array has a flag for each step."""

    filling: Flags
    near_a_fill: Flags
    """Water may have been coming in, though use or noise masked the rise."""
    emptying: Flags
    dry: Flags


def find_movements(
    levels: Levels, sensor: Sensor, daily_use: float, silent: Flags, bridged: Flags
) -> Movements:
    """Classify the steps. `daily_use` need only be rough.

    `silent` steps are left alone, and `bridged` ones pass over readings that were dropped.
    """
    filling = _filling(levels, sensor, silent)
    # From a faulty sensor, a small abrupt rise is most likely half of an echo that was missed.
    # It is left among the ordinary steps, where it cancels the other half.
    if bridged.sum() >= SEVERAL_FAULTS:
        for start, end in _minor_rises(levels, sensor, filling):
            steps = np.diff(levels.litres[start : end + 1])
            filling[start:end] = steps.max() < 0.7 * steps.sum()
    slow = _slowly_filling(levels, sensor, filling, daily_use) & ~silent
    filling |= slow
    seconds, near = levels.seconds, np.zeros_like(slow)
    for start, end in runs(filling):
        is_gradual = seconds[end] - seconds[start] > LONGEST_STEP / 2 and end - start > 2
        margin = LONGEST_STEP if slow[start:end].any() else HOUR * (is_gradual and sensor.drift > 0)
        first, stop = np.searchsorted(seconds, (seconds[start] - margin, seconds[end] + margin))
        near[first:stop] = True
    return Movements(filling, near, *_at_the_bottom(levels, sensor, daily_use, filling, bridged))


def _filling(levels: Levels, sensor: Sensor, silent: Flags) -> Flags:
    seconds, litres = levels
    filling = np.zeros_like(silent)
    for first, stop in runs(~silent):
        stretch = Levels(seconds[first : stop + 1], litres[first : stop + 1])
        for start, end in rises(stretch, sensor):
            filling[first + start : first + end] = True
    # Where hardly any water is used, two fills that are days apart make one rise.
    before, after = (np.interp(seconds[1:] + x * _LONGEST_PAUSE / 2, *levels) for x in (-1, 1))
    for start, end in runs(filling & (after - before < sensor.least_move / 2)):
        if seconds[end] - seconds[start] > 2 * LONGEST_STEP:
            filling[start:end] = False
    # A fill that stops short of full and soon goes on was only outrun by a large draw.
    for (start, end), (resumes, _) in pairwise(runs(filling)):
        length = 0 if _ends_full(levels, sensor, end) else seconds[end] - seconds[start]
        longest = np.clip(length, LONGEST_STEP, _LONGEST_PAUSE)
        filling[end:resumes] = seconds[resumes] - seconds[end] < longest
    return filling & ~silent


def _slowly_filling(levels: Levels, sensor: Sensor, filling: Flags, daily_use: float) -> Flags:
    seconds, litres = levels
    slow = np.zeros_like(filling)
    for start, end in runs(filling):
        gain, length = litres[end] - litres[start], seconds[end] - seconds[start]
        slow[start:end] = length > LONGEST_STEP and gain / length < _SLOW * daily_use / DAY
    for (_, end), (resumes, _) in pairwise(runs(slow)):
        longest = _LONGEST_PAUSE * (1 if _ends_full(levels, sensor, end) else 2.5)
        slow[end:resumes] = seconds[resumes] - seconds[end] < longest
    return slow


def rises(levels: Levels, sensor: Sensor) -> list[tuple[int, int]]:
    """Return the first and last reading of each rise that is neither noise nor drift.

    A sensor drifts with the temperature, by a little and over hours. So a small rise counts only
    if it is quick, and a somewhat larger one only if it is more than a daily swing.
    """
    seconds, litres = levels
    # The padding lets a rise at the very end of the log count as a peak.
    peaks = find_peaks(np.r_[litres, -np.inf], prominence=sensor.least_move)[0].tolist()
    found, maybe_drift = [], set[tuple[int, int]]()
    for previous, peak in zip([0, *peaks], peaks, strict=False):
        trough = previous + int(np.argmin(litres[previous : peak + 1]))
        leg = litres[trough : peak + 1]
        in_an_hour = np.interp(seconds[trough : peak + 1] + HOUR, seconds, litres) - leg
        gain = leg[-1] - leg[0]
        pace = min(max(in_an_hour.max(), np.diff(leg).max(initial=0)), gain)
        if pace > sensor.least_move or gain > sensor.least_move + 2 * sensor.drift:
            start, end = _without_plateaus(leg, sensor, pace)
            found.append((trough + start, trough + end))
            a_day_before = np.interp(seconds[peak] - DAY, seconds, litres)
            if gain < 10 * sensor.drift and pace < 0.6 * gain and litres[peak] < a_day_before:
                maybe_drift.add(found[-1])
    is_daily = 4 * len(maybe_drift) > np.ptp(seconds) / DAY > 5
    return [rise for rise in found if not (is_daily and rise in maybe_drift)]


def _ends_full(levels: Levels, sensor: Sensor, reading: int) -> bool:
    return bool(levels.litres[reading] > sensor.full - sensor.least_move)


def supply_days(levels: Levels, sensor: Sensor, filling: Flags) -> set[int]:
    """Return the days on which water came. A fill that merely crosses midnight counts once.

    A minor rise is not counted. It may be rain, a bucket or the sensor, and a false supply would
    make the gaps look short.
    """
    days: set[int] = set()
    for start, end in set(runs(filling)) - _minor_rises(levels, sensor, filling):
        length = levels.seconds[end] - levels.seconds[start]
        under_way = levels.seconds[start] + min(length / 4, 6 * HOUR)
        first = int(max(under_way, levels.seconds[start + 1]) // DAY)
        days.update(range(first, first + max(round(length / DAY), 1)))
    return days


def _minor_rises(levels: Levels, sensor: Sensor, filling: Flags) -> set[tuple[int, int]]:
    """Return the rises that are small beside the others and leave the tank short of full."""
    gains = {(a, b): levels.litres[b] - levels.litres[a] for a, b in runs(filling)}
    least = np.quantile(list(gains.values()) or [0], 0.8) / 4
    short = sensor.full - max(least, sensor.least_move)
    return {rise for rise in gains if gains[rise] < least and levels.litres[rise[1]] <= short}


def _without_plateaus(leg: Floats, sensor: Sensor, pace: float) -> tuple[int, int]:
    """Trim from a rise the hours of noise or drift before the water came, and after it stopped."""
    margin = min(max(sensor.tolerance, pace / 4), (leg[-1] - leg[0]) / 3)
    end = int(np.argmax(leg >= leg[-1] - margin))
    start = int(np.flatnonzero(leg[:end] <= leg[0] + margin)[-1])
    is_rising = np.diff(leg) > max(sensor.noise, pace / 50)
    while start and is_rising[start - 1]:
        start -= 1
    while end < is_rising.size and is_rising[end]:
        end += 1
    return start, end


def _at_the_bottom(
    levels: Levels, sensor: Sensor, daily_use: float, filling: Flags, bridged: Flags
) -> tuple[Flags, Flags]:
    """Flag the steps in which the tank is being emptied, and those in which it stands dry."""
    seconds = levels.seconds
    is_low = _is_at_the_outlet(levels, sensor)
    emptying, dry = np.zeros((2, filling.size), dtype=bool)
    for first, stop in runs(is_low):
        if seconds[stop - 1] - seconds[first] > _SOON:
            dry[max(first - 1, 0) : stop - 1] = True
    falls = np.where(filling | dry, 0, -levels.changes)
    is_steep = falls > max(daily_use / 3, sensor.least_move)
    for fill, _ in runs(filling):
        recent = np.arange(np.searchsorted(seconds, seconds[fill] - _SOON), fill)
        steep = recent[is_steep[recent]]
        # A quick emptying and refill jumps and comes back, so its lowest readings may be dropped.
        was_low = is_low[fill] or bridged[max(fill - 1, 0) : fill + 1].any()
        left = levels.litres[fill]  # a day of heavy use leaves most of a large tank
        if falls[steep].sum() > (daily_use / 2 if was_low else max(2 * daily_use, left / 3)):
            emptying[steep[0] : fill] = True
    return emptying & ~filling, dry & ~filling


def _is_at_the_outlet(levels: Levels, sensor: Sensor) -> Flags:
    """Flag the readings of an empty tank, whose outlet may be some way above its floor."""
    lowest = levels.litres.min()
    is_lowest = levels.litres <= lowest + 2 * sensor.tolerance
    stays = (levels.seconds[stop - 1] - levels.seconds[first] for first, stop in runs(is_lowest))
    limit = 0.25 if max(stays) > 1.25 * DAY else 0.05
    return np.asarray(is_lowest & (lowest < limit * sensor.full))
