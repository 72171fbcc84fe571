"""A home whose use and supplies are known, and the faults that a real sensor adds to its log."""

import datetime
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tests.inputs.logs.series import START, table

MINUTES = 1440


class Home(NamedTuple):
    litres: np.ndarray
    """What the tank holds in each minute."""
    daily_use: np.ndarray
    came: list[int]

    @property
    def use(self):
        return self.daily_use.mean()

    @property
    def gaps(self):
        return {str(gap): n for gap, n in Counter(b - a for a, b in pairwise(self.came)).items()}

    def read_every(self, minutes, noise=0.0, seed=0):
        """The minute and the level of each reading."""
        times = np.arange(0, self.litres.size + 1, minutes)
        levels = self.litres[np.minimum(times, self.litres.size - 1)]
        return times, levels + np.random.default_rng(seed).normal(0, noise, times.size)


def home(seed, gaps=(2, 3, 3, 5), *, days=60, tank=2000, use=200, draws=10, flow=25, **more):
    """`flow` is in litres a minute. The tap closes once the tank is full, unless `valve_hours`."""
    random = np.random.default_rng(seed)
    came = [int(day) for day in np.cumsum(random.choice(gaps, days)) if day < days]
    counts = random.poisson(draws, days)
    minutes = np.repeat(np.arange(days), counts) * MINUTES + random.integers(
        330, 1320, counts.sum()
    )
    drawn = np.bincount(minutes, random.exponential(use / draws, minutes.size), days * MINUTES)
    starts = [day * MINUTES + int(random.integers(120, 600)) for day in came]
    change, litres, level = -drawn, np.empty(drawn.size), float(tank)
    for start in starts[::3] if more.get("scrubs") else ():
        change[start - 45 : start - 20] -= tank / 20
    for first, stop in pairwise([0, *starts, drawn.size]):
        full = first
        if first:
            filling = level + np.cumsum(change[first:stop] + flow)
            full += int(np.argmax(np.append(filling, tank) >= tank))
            litres[first:full], level = filling[: full - first], min(filling[-1], tank)
            closes = min(max(full, first + 60 * more.get("valve_hours", 0)), stop)
            litres[full:closes], full = tank, closes
        litres[full:stop] = np.maximum(level + np.cumsum(change[full:stop]), 0)
        level = litres[stop - 1]
    return Home(litres, drawn.reshape(days, MINUTES).sum(axis=1), came)


def with_faults(readings, value, count, longest, seed=0):
    """`count` runs of up to `longest` readings, each replaced by `value(true levels)`."""
    random, levels = np.random.default_rng(seed), readings[1].copy()
    for start in random.integers(3, levels.size - longest - 3, count):
        run = slice(start, start + random.integers(1, longest + 1))
        levels[run] = value(readings[1][run])
    return readings[0], levels


def with_drift(readings, litres):
    """The sensor reads high in the afternoon's heat, and low at night."""
    times, levels = readings
    return times, levels + litres * np.sin(2 * np.pi * (times / MINUTES - 0.375))


def with_silence(readings, first_day, days):
    times, levels = readings
    kept = (times < first_day * MINUTES) | (times >= (first_day + days) * MINUTES)
    return times[kept], levels[kept]


def on_change(readings, deadband):
    times, levels = readings
    kept = [0]
    for index, level in enumerate(levels):
        if abs(level - levels[kept[-1]]) >= deadband:
            kept.append(index)
    return times[kept], levels[kept]


def log(readings, title="level (L)", scale=1.0, digits=1, row="{time},{level}"):
    rows = (
        row.format(time=START + datetime.timedelta(minutes=int(t)), level=f"{x * scale:.{digits}f}")
        for t, x in zip(*readings, strict=True)
    )
    return table(f"time,{title}", rows)


def troubled_log(seed):
    """A home, its log with a random choice of troubles, and their names."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    names = "echoes", "dropouts", "drift", "slow fills", "silences", "on change"
    troubles = [name for name in names if random.random() < 0.5]
    gaps, use = pick((2, 3, 3, 5), (5,), (3, 4), (1, 2, 2, 3), (4, 7)), pick(110, 200, 450)
    tank = use * (max(gaps) + 2) * pick(1.3, 2)
    flow = use * max(gaps) / pick(600, 900) if "slow fills" in troubles else tank / pick(20, 90)
    scrubs = "slow fills" not in troubles and pick(True, False)
    known = home(seed, gaps, tank=tank, use=use, draws=pick(8, 20), flow=flow, scrubs=scrubs)
    readings = known.read_every(pick(10, 30, 60), tank * pick(0.0005, 0.002, 0.004), seed)
    if "drift" in troubles:
        readings = with_drift(readings, tank * pick(0.005, 0.01))
    if "echoes" in troubles:
        echo = pick(lambda _: 1.2 * tank, lambda x: x + 0.3 * tank, lambda x: x / 2)
        readings = with_faults(readings, echo, pick(10, 40), 5, seed)
    if "dropouts" in troubles:
        readings = with_faults(readings, lambda _: 0, pick(5, 20), pick(2, 6), seed + 1)
    if "on change" in troubles:
        readings = on_change(readings, tank * pick(0.01, 0.02))
    for _ in range(2 * ("silences" in troubles)):
        readings = with_silence(readings, random.uniform(3, 55), pick(0.5, 1.5, 4))
    return known, log(readings), troubles


def clean_log(seed, hour):
    """The litres used on each day, the days of the fills, and a log that has no fault.

    Each fill starts in this `hour`, and stops when the tank is full. Days differ as real ones do.
    """
    random = np.random.default_rng([seed, hour])

    def pick(*options):
        return options[random.integers(len(options))]

    days, every, use, step = 42, pick(1, 1, 2, 3), pick(60, 160, 500), pick(10, 15, 30, 60)
    daily_use = random.gamma(4, use / 4, days)
    # The family gets up and goes to bed at slightly different times each day.
    awake = random.uniform(random.normal(330, 40, days), random.normal(1290, 40, days), (30, days))
    shares = random.dirichlet(np.ones(30), days).T
    minutes = (awake + MINUTES * np.arange(days)).astype(int)
    drawn = np.bincount(minutes.ravel(), (shares * daily_use).ravel(), days * MINUTES)
    most = float(np.convolve(daily_use, np.ones(every + 1)).max())
    tank, flow = most * pick(1.1, 2, 5, 15, 50), use * every / pick(1, 10, 40)
    start, litres, level, is_open = 60 * hour + pick(1, 20, 45), [], tank, False
    for minute, draw in enumerate(drawn.tolist()):
        is_open |= minute % (every * MINUTES) == start
        level = min(level - draw + flow * is_open, tank)
        is_open &= level < tank
        litres.append(level)
    readings = Home(np.array(litres), daily_use, []).read_every(step)
    return daily_use, every, log(readings, digits=pick(0, 1)), (use, step, tank / use, flow)
