"""Use and supply from a tank's level.

Fills and emptyings are found first. Every other change is added up with its sign, so a sensor's
noise cancels, where adding only the falls would count it as use.
"""

from collections import defaultdict
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from watertable.errors import Place, refuse
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.supply import count_gaps
from watertable.inputs.logs.types import DAY, HOUR, Remarks, Use, counted
from watertable.model.demand import Floats

Flags = NDArray[np.bool_]

_BIN = HOUR // 2
_LONGEST_STEP = 3 * HOUR
_SOON = 6 * HOUR
"""A tank that is refilled this soon after reaching the bottom was emptied; it did not run dry."""
_SLOW_FILL = 4
"""Steps over which a rise may add up to a fill."""


def levels_of(log: Log) -> tuple[Floats, Floats]:
    """The time and the median level of each half hour."""
    bins = []
    for start, hour in log.hours.items():
        points = np.reshape(hour.points or [], (-1, 2))
        for half in (points[points[:, 0] < _BIN], points[points[:, 0] >= _BIN]):
            if half.size:
                bins.append((start + half[:, 0].mean(), np.median(half[:, 1])))
    seconds, levels = np.transpose(bins)
    return seconds, levels


def from_levels(seconds: Floats, litres: Floats, place: Place, remarks: Remarks) -> Use:
    if seconds.size < 24 or np.median(np.diff(seconds)) > _LONGEST_STEP:
        cause = "The level is read too seldom: a fill and a day's use could hide each other."
        raise refuse(place, cause, "Give a day or more of readings, at most three hours apart.")
    noise = _noise(seconds, litres)
    least_fill = max(6 * noise, 0.015 * litres.max())
    litres = _without_glitches(litres, least_fill)
    lengths, change = np.diff(seconds), np.diff(litres)
    fills = _fills(change, noise, least_fill)
    if _mostly_rises(seconds, litres, noise):
        raise refuse(
            place,
            "This mostly rises, like a meter's total or a sensor's distance to the water.",
            "For a meter say --kind total. Turn a distance into a depth, by taking it from the "
            "sensor's height.",
        )
    emptyings, dry = _at_the_bottom(seconds, litres, fills, noise)
    hidden = fills | emptyings
    unseen = (lengths > 0.75 * DAY) | ((lengths > _LONGEST_STEP) & (np.abs(change) > least_fill))
    used = np.where(hidden, _usual_use(seconds, change, hidden | unseen | dry), -change)
    day_of = (seconds[:-1] // DAY).astype(int)
    days = _whole_days(seconds, used, unseen | dry)
    remarks.notes.append(
        f"Found {counted(_episodes(fills), 'fill')} and {counted(_episodes(emptyings), 'emptying')}"
        ", during which use is taken to be as usual for the hour. A supply that the tank did not "
        "take is not seen."
    )
    if dry_days := len(set(day_of[dry])):
        told = remarks.warnings if 10 * dry_days > len(days) else remarks.notes
        told.append(
            f"Dropped {counted(dry_days, 'day')} on which the tank stood empty. The family may "
            "need more than the other days show."
        )
    if days and noise > 0.25 * np.mean(list(days.values())):
        remarks.warnings.append(
            f"The sensor's noise, about {noise:.0f} L, is large beside a day's use. It inflates "
            "the variation, and may hide small fills."
        )
    starts = fills & ~np.append(False, fills[:-1])
    lost = zip(seconds[:-1][unseen] // DAY, seconds[1:][unseen] // DAY, strict=True)
    unknown = {day for a, b in lost for day in range(int(a), int(b) + 1)}
    return Use(days, gaps=count_gaps({int(t // DAY) for t in seconds[1:][starts]}, unknown))


def _noise(seconds: Floats, litres: Floats) -> float:
    """The sd of a step when no water moves: that of the quieter hours, or the sensor's grain."""
    change, hours = np.diff(litres), seconds[1:] % DAY // HOUR
    spreads = [
        1.4826 * np.median(np.abs(steps - np.median(steps)))
        for steps in (change[hours == hour] for hour in np.unique(hours))
    ]
    grain = np.diff(np.unique(litres)).min(initial=np.inf) if np.ptp(litres) else 0.0
    return float(max(1.15 * np.quantile(spreads, 0.25), 0.4 * grain))


def _without_glitches(litres: Floats, least: float) -> Floats:
    """A lone reading far from its neighbours, where they agree, is a lost echo."""
    before, here, after = litres[:-2], litres[1:-1], litres[2:]
    away = np.minimum(np.abs(here - before), np.abs(here - after))
    is_lone = (away > least) & (np.abs(after - before) < away / 4)
    return np.concatenate((litres[:1], np.where(is_lone, (before + after) / 2, here), litres[-1:]))


def _fills(change: Floats, noise: float, least: float) -> Flags:
    """Each run of rising steps that adds up to a fill."""
    fills, start = np.zeros(change.size, dtype=bool), 0
    for is_rising, run in groupby(change > noise / 2):
        end = start + len(list(run))
        fills[start:end] = is_rising and change[start:end].sum() > least
        start = end
    # A slow fill can be lost in the noise step by step, but not over a few steps.
    slow = np.convolve(np.where(fills, 0, change), np.ones(_SLOW_FILL), "valid") > least
    return np.asarray(fills | (np.convolve(slow, np.ones(_SLOW_FILL)) > 0))


def _mostly_rises(seconds: Floats, litres: Floats, noise: float) -> bool:
    change = np.interp(seconds + 2 * HOUR, seconds, litres) - litres
    return bool((change > noise).sum() > (change < -noise).sum())


def _at_the_bottom(
    seconds: Floats, litres: Floats, fills: Flags, noise: float
) -> tuple[Flags, Flags]:
    """The steps in which the tank is being emptied, and those in which it stands dry."""
    floor = litres.min() if litres.min() < 0.05 * litres.max() else 0.0
    is_low = litres <= floor + 2 * noise + 0.005 * litres.max()
    falls = np.where(fills, 0, -np.diff(litres))
    by_day = np.bincount(((seconds[:-1] - seconds[0]) // DAY).astype(int), falls)
    a_day = float(np.median(by_day[by_day > 3 * noise])) if by_day.max() > 3 * noise else np.inf
    is_steep = falls > np.maximum(a_day / 4 * np.diff(seconds) / HOUR, 3 * noise)
    emptyings, dry = np.zeros((2, falls.size), dtype=bool)
    for fill in [*np.flatnonzero(fills & ~np.append(False, fills[:-1])), falls.size]:
        bottom = fill
        while bottom and not fills[bottom - 1] and is_low[bottom - 1] and is_low[fill]:
            bottom -= 1
        if seconds[fill] - seconds[bottom] > _SOON:
            dry[max(bottom - 1, 0) : fill] = True
            continue
        recent = np.arange(np.searchsorted(seconds, seconds[fill] - _SOON), fill)
        huge = recent[falls[recent] > a_day]
        start = min([*huge[:1], max(bottom - int(is_low[fill]), 0)])
        while start and is_steep[start - 1] and seconds[bottom] - seconds[start] < _LONGEST_STEP:
            start -= 1
        emptyings[start:fill] = is_low[fill] or falls[start:fill].sum() > a_day
    return emptyings, dry


def _usual_use(seconds: Floats, change: Floats, hidden: Flags) -> Floats:
    """For each step, the use at that hour when it can be seen, or else at the hours around it."""
    lengths = np.diff(seconds)
    hours = ((seconds[:-1] + lengths / 2) % DAY // HOUR).astype(int)
    time = np.bincount(hours[~hidden], lengths[~hidden], 24)
    seen = np.flatnonzero(time >= min(5 * HOUR, time.max()))
    rates = np.bincount(hours[~hidden], -change[~hidden], 24)[seen] / time[seen]
    return np.asarray(np.maximum(np.interp(hours, seen, rates, period=24), 0) * lengths)


def _whole_days(seconds: Floats, used: Floats, spoilt: Flags) -> dict[int, float]:
    totals, lost = defaultdict[int, float](float), set[int]()
    for (start, end), litres, is_spoilt in zip(pairwise(seconds), used, spoilt, strict=True):
        totals[int(start // DAY)] += litres
        if is_spoilt:
            lost.update(range(int(start // DAY), int((end - 1) // DAY) + 1))
    slack = max(HOUR, float(np.median(np.diff(seconds))))
    if seconds[0] % DAY > slack:
        lost.add(int(seconds[0] // DAY))
    if DAY - seconds[-1] % DAY > slack:
        lost.add(int(seconds[-1] // DAY))
    return {day: max(float(litres), 0.0) for day, litres in totals.items() if day not in lost}


def _episodes(flags: Flags) -> int:
    return int((flags & ~np.append(False, flags[:-1])).sum())
