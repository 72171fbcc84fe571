"""One known series of days, and ways to write it down."""

import datetime
import statistics

import numpy as np
import pytest

LITRES = [24 * int(n) for n in np.random.default_rng(0).integers(3, 20, 40)]
DATES = [datetime.date(2026, 1, 1) + datetime.timedelta(n) for n in range(60)]
START = datetime.datetime(2026, 1, 1)


def diary(row="{date},{litres}", head="date,litres", litres=LITRES):
    rows = (row.format(date=date, litres=use) for date, use in zip(DATES, litres, strict=False))
    return "\n".join([head, *rows, ""])


def hourly():
    """The time, the meter's total then, and the use in the hour that follows."""
    total = 50_000
    for hour in range(24 * len(LITRES) + 1):
        use = LITRES[hour // 24 % len(LITRES)] // 24
        yield START + datetime.timedelta(hours=hour), total, use
        total += use


def table(head, rows):
    return "\n".join([head, *rows, ""])


def assert_finds(ran, litres=LITRES, unit=1):
    found = ran.json
    mean, sd = statistics.mean(litres) * unit, statistics.stdev(litres) * unit
    assert found["days"] == len(litres)
    assert (found["litres_per_day"], found["variation"]) == pytest.approx((mean, sd / mean))
    assert (found["lambda"], found["mu"]) == pytest.approx((2 * (mean / sd) ** 2, 2 * mean / sd**2))


def events():
    """Twelve uses a day: the time, the meter's total after it, the day's total so far, the use."""
    random, total = np.random.default_rng(5), 50_000
    for day, litres in enumerate(LITRES):
        minutes = [360, *sorted(random.choice(np.arange(361, 1320), 10, replace=False)), 1320]
        today = 0
        for minute, twelfths in zip(
            minutes, (1, 0.5, 1.5, 1, 2, 0.5, 0.5, 1, 1.5, 0.5, 1, 1), strict=True
        ):
            use = litres * twelfths / 12
            total, today = total + use, today + use
            yield START + datetime.timedelta(day, minutes=int(minute)), total, today, use
