"""Find the steps in which a tank was filled, emptied or dry, and add up the others into daily use.

Outside fills and emptyings every change is added with its sign. A sensor's noise and drift then
cancel, where adding only the falls would count them as use.
"""

from itertools import pairwise

import numpy as np
from scipy.signal import find_peaks

from watertable.inputs.logs.level.readings import (
    LONGEST_STEP,
    SEVERAL_FAULTS,
    Flags,
    Levels,
    Sensor,
    runs,
    usual_falls,
)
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
_WAKING = slice(6, 21)
_MOST_ESTIMATED = 0.5
"""A day counts only if the hours that were hidden usually hold at most this share of its use."""


class Movements:
    """What the tank was doing apart from being used. Each array has a flag for each step.

    `silent` steps are left alone, and `bridged` ones pass over readings that were dropped.
    """

    def __init__(self, levels: Levels, sensor: Sensor, silent: Flags, bridged: Flags) -> None:
        self.levels, self.sensor, self.silent = levels, sensor, silent
        self.seconds, self.litres = seconds, litres = levels
        self.rough_use = usual_falls(levels, sensor).in_all
        """The litres used in a day."""
        self.filling = self._plainly_filling()
        # From a faulty sensor, a small abrupt rise is most likely half of an echo that was missed.
        # It is left among the ordinary steps, where it cancels the other half.
        if bridged.sum() >= SEVERAL_FAULTS:
            for start, end in self._minor_rises():
                steps = np.diff(litres[start : end + 1])
                self.filling[start:end] = steps.max() < 0.7 * steps.sum()
        slow = self._slowly_filling() & ~silent
        self.filling |= slow
        self.near_a_fill = np.zeros_like(slow)
        """Water may have been coming in, though use or noise masked the rise."""
        for start, end in runs(self.filling):
            is_gradual = seconds[end] - seconds[start] > LONGEST_STEP / 2 and end - start > 2
            may_be_masked = is_gradual and sensor.drift > 0
            margin = LONGEST_STEP if slow[start:end].any() else HOUR * may_be_masked
            first, stop = np.searchsorted(seconds, (seconds[start] - margin, seconds[end] + margin))
            self.near_a_fill[first:stop] = True
        self.emptying, self.dry = self._at_the_bottom(bridged)

    def supply_days(self) -> set[int]:
        """Return the days on which water came. A fill that merely crosses midnight counts once.

        A minor rise is not counted. It may be rain, a bucket or the sensor, and a false supply
        would make the gaps look short.
        """
        days: set[int] = set()
        for start, end in set(runs(self.filling)) - self._minor_rises():
            length = self.seconds[end] - self.seconds[start]
            under_way = self.seconds[start] + min(length / 4, 6 * HOUR)
            first = int(max(under_way, self.seconds[start + 1]) // DAY)
            days.update(range(first, first + max(round(length / DAY), 1)))
        return days

    def stays_full(self) -> Flags:
        """Flag the steps after a fill that begin with the tank still full."""
        stays = np.zeros_like(self.filling)
        for first, stop in runs(self.litres[:-1] >= self.sensor.nearly_full):
            stays[first:stop] = self.filling[max(first - 1, 0) : stop].any()
        return stays

    def _plainly_filling(self) -> Flags:
        seconds, litres = self.levels
        filling = np.zeros_like(self.silent)
        for first, stop in runs(~self.silent):
            stretch = Levels(seconds[first : stop + 1], litres[first : stop + 1])
            for start, end in rises(stretch, self.sensor):
                filling[first + start : first + end] = True
        # Where hardly any water is used, two fills that are days apart make one rise.
        times = (seconds[1:] + way * _LONGEST_PAUSE / 2 for way in (-1, 1))
        before, after = (np.interp(at, seconds, litres) for at in times)
        for start, end in runs(filling & (after - before < self.sensor.least_move / 2)):
            if seconds[end] - seconds[start] > 2 * LONGEST_STEP:
                filling[start:end] = False
        # A fill that stops short of full and soon goes on was only outrun by a large draw.
        for (start, end), (resumes, _) in pairwise(runs(filling)):
            length = 0 if litres[end] > self.sensor.nearly_full else seconds[end] - seconds[start]
            longest = np.clip(length, LONGEST_STEP, _LONGEST_PAUSE)
            filling[end:resumes] = seconds[resumes] - seconds[end] < longest
        return filling & ~self.silent

    def _slowly_filling(self) -> Flags:
        seconds, litres = self.levels
        slow = np.zeros_like(self.filling)
        for start, end in runs(self.filling):
            gain, length = litres[end] - litres[start], seconds[end] - seconds[start]
            slow[start:end] = length > LONGEST_STEP and gain / length < _SLOW * self.rough_use / DAY
        for (_, end), (resumes, _) in pairwise(runs(slow)):
            longest = _LONGEST_PAUSE * (1 if litres[end] > self.sensor.nearly_full else 2.5)
            slow[end:resumes] = seconds[resumes] - seconds[end] < longest
        return slow

    def _minor_rises(self) -> set[tuple[int, int]]:
        """Return the rises that are small beside the others and leave the tank short of full."""
        gains = {(a, b): self.litres[b] - self.litres[a] for a, b in runs(self.filling)}
        least = np.quantile(list(gains.values()) or [0], 0.8) / 4
        short = self.sensor.full - max(least, self.sensor.least_move)
        return {rise for rise in gains if gains[rise] < least and self.litres[rise[1]] <= short}

    def _at_the_bottom(self, bridged: Flags) -> tuple[Flags, Flags]:
        """Flag the steps in which the tank is being emptied, and those in which it stands dry."""
        seconds, filling, use = self.seconds, self.filling, self.rough_use
        is_low = self._is_at_the_outlet()
        emptying, dry = np.zeros((2, filling.size), dtype=bool)
        for first, stop in runs(is_low):
            if seconds[stop - 1] - seconds[first] > _SOON:
                dry[max(first - 1, 0) : stop - 1] = True
        falls = np.where(filling | dry, 0, -self.levels.changes)
        is_steep = falls > max(use / 3, self.sensor.least_move)
        for fill, _ in runs(filling):
            recent = np.arange(np.searchsorted(seconds, seconds[fill] - _SOON), fill)
            steep = recent[is_steep[recent]]
            # A quick emptying and refill jumps and comes back, so its low readings may be dropped.
            was_low = is_low[fill] or bridged[max(fill - 1, 0) : fill + 1].any()
            left = self.litres[fill]  # a day of heavy use leaves most of a large tank
            if falls[steep].sum() > (use / 2 if was_low else max(2 * use, left / 3)):
                emptying[steep[0] : fill] = True
        return emptying & ~filling, dry & ~filling

    def _is_at_the_outlet(self) -> Flags:
        """Flag the readings of an empty tank, whose outlet may be some way above its floor."""
        lowest = self.litres.min()
        is_lowest = self.litres <= lowest + 2 * self.sensor.tolerance
        stays = (self.seconds[stop - 1] - self.seconds[first] for first, stop in runs(is_lowest))
        limit = 0.25 if max(stays, default=0) > 1.25 * DAY else 0.05
        return np.asarray(is_lowest & (lowest < limit * self.sensor.full))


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


class LevelDays:
    """The use on each whole day that no `unknown` or dry step touches, and what hid the others."""

    def __init__(self, moves: Movements, unknown: Flags) -> None:
        self.levels, self.deadband = levels, deadband = moves.levels, moves.sensor.deadband
        hidden = moves.filling | moves.near_a_fill | moves.emptying
        lost = unknown | moves.dry
        at_the_top = moves.stays_full() & ~hidden & ~lost
        # Only other days can show that a valve hid use. At an hour when the tank is nearly always
        # full, as in the night after a fill, it may just as well be that nobody draws.
        is_seen = self._hours_seen(at_the_top | hidden | lost)
        is_full = np.bincount(levels.hours, levels.lengths * (at_the_top - 0.5), 24) > 0
        self.hours_full = int((is_full & ~is_seen)[_WAKING].sum())
        """The waking hours in which it is full on nearly every day, and so could hide use."""
        at_the_top &= is_seen[levels.hours]
        self.held_full = self._hides_use(at_the_top, hidden | lost)
        """Whether a float valve kept the tank full while water was used."""
        if self.held_full:
            hidden = hidden | at_the_top
        usual = self._usual_use(hidden | lost)
        used = np.where(hidden, usual, -levels.changes)
        # When a fill starts, the level has on average fallen half a deadband since the last row.
        # A gradual fill also ends half a deadband above its last row.
        for start, end in runs(moves.filling):
            used[start] += deadband * (1 if end - start > 2 else 0.5)
        totals, estimated, expected = map(self._by_day, (used, usual * hidden, usual))
        spoilt = levels.days_touched(lost)
        whole = [day for day in totals if day not in spoilt]
        self.hidden = {day for day in whole if estimated[day] > _MOST_ESTIMATED * expected[day] > 0}
        """The days on which the water came in for too long to see the use."""
        self.litres = {day: max(totals[day], 0.0) for day in whole if day not in self.hidden}
        self.creep = -sum(min(totals[day], 0.0) for day in self.litres)
        """The litres by which the level rose over those days that ended higher without a fill."""

    def _by_day(self, amounts: Floats) -> dict[int, float]:
        """Share the steps' amounts out among the days that the log covers from end to end."""
        seconds, slack = self.levels.seconds, max(HOUR, float(np.median(self.levels.lengths)))
        first = int(np.ceil((seconds[0] - slack) / DAY))
        days = np.arange(first, int((seconds[-1] + slack) // DAY) + 1)
        at_midnight = np.interp(days * DAY, seconds, np.r_[0, np.cumsum(amounts)])
        return dict(zip(days.tolist(), np.diff(at_midnight).tolist(), strict=False))

    def _hours_seen(self, hidden: Flags) -> Flags:
        """Flag the hours of the day that are seen often enough to tell their usual use."""
        time = np.bincount(self.levels.hours, self.levels.lengths * ~hidden, 24)
        return np.asarray(time >= time.max() / 3)

    def _usual_use(self, hidden: Flags) -> Floats:
        """Return each step's mean use at that hour, or else at the nearest hours that show it."""
        lengths, hours = self.levels.lengths, self.levels.hours
        time = np.bincount(hours[~hidden], lengths[~hidden], 24)
        if not time.any():
            return np.zeros_like(lengths)
        seen = np.flatnonzero(self._hours_seen(hidden))
        rates = np.bincount(hours[~hidden], -self.levels.changes[~hidden], 24)[seen] / time[seen]
        return np.asarray(np.maximum(np.interp(hours, seen, rates, period=24), 0) * lengths)

    def _hides_use(self, steps: Flags, hidden: Flags) -> bool:
        """Tell whether these steps show far less use than the same hours do on other days."""
        usual = self._usual_use(hidden | steps)
        missing = usual + self.levels.changes
        by_fill = [missing[first:stop].sum() - self.deadband for first, stop in runs(steps)] or [0]
        # A valve does so after most fills. A day of little use does so after one.
        is_usual = np.median(by_fill) > 0.1 * DAY * usual.sum() / self.levels.lengths.sum()
        return bool(is_usual and sum(by_fill) > 0.4 * usual[steps].sum())
