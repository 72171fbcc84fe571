"""A known home's tank, as a noisy sensor logs it."""

import datetime
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from tests.inputs.logs.series import START, table
from tests.samples import DRUM

TANK, CM = 2000, 160


def home(seed, gaps=(2, 3, 3, 5), minutes=10, noise=6, flow=25, scrubs=True, days=90, tank=TANK):
    """The readings, the mean daily use, and the gaps between supplies."""
    random = np.random.default_rng(seed)
    came = np.cumsum(random.choice(gaps, days))
    came, level, used, readings = came[came < days], float(tank), 0.0, []
    for day in range(days):
        uses = np.bincount(random.integers(330, 1320, random.poisson(10)), minlength=1440)
        uses, start = random.gamma(uses, 20), int(random.integers(300, 600))
        is_scrub = scrubs and day in came[::3]
        for minute in range(1440):
            if day in came and is_scrub and start - 45 <= minute < start - 20:
                level = max(level - tank / 20, 0)
            if day in came and start <= minute < start + tank / flow:
                level = min(level + flow, tank)
            level, used = max(level - uses[minute], 0), used + uses[minute]
            if minute % minutes == 0:
                readings.append((START + datetime.timedelta(day, minutes=minute), level))
    noisy = [(time, litres + random.normal(0, noise)) for time, litres in readings]
    return (
        noisy,
        used / days,
        {str(k): n for k, n in Counter(b - a for a, b in pairwise(came)).items()},
    )


def log(readings, title="level (L)", scale=1.0, digits=1):
    return table(f"time,{title}", (f"{t},{litres * scale:.{digits}f}" for t, litres in readings))


@pytest.mark.slow
@pytest.mark.parametrize(
    "how",
    [
        {},
        {"minutes": 60},
        {"minutes": 2, "noise": 20},
        {"minutes": 60, "noise": 12, "scrubs": False},
        {"minutes": 15, "noise": 0},
        {"gaps": (1, 1, 1, 2), "minutes": 5, "noise": 4, "scrubs": False},
        {"gaps": (5, 6, 7), "flow": 4},
    ],
    ids=str,
)
@pytest.mark.parametrize("seed", [0, 1])
def test_demand_and_gaps_come_back(fit, how, seed):
    readings, use, gaps = home(seed, **how)
    found = fit(log(readings), "--kind", "level").json
    assert found["litres_per_day"] == pytest.approx(use, rel=0.05)
    assert found["variation"] == pytest.approx((2 / 10) ** 0.5, rel=0.25)
    # After a day of next to no use, a fill is too small to see.
    wrong = (Counter(found["gaps"]) - Counter(gaps)) + (Counter(gaps) - Counter(found["gaps"]))
    assert wrong.total() <= 0.05 * sum(gaps.values())


@pytest.fixture(scope="module")
def month():
    return home(3, days=40, minutes=30)


@pytest.mark.slow
def test_depths_need_the_tanks_shape(fit, write, month):
    readings, use, gaps = month
    write("tank.yaml", DRUM.replace("200", str(TANK)).replace("88", str(CM)))
    for title, scale, digits, shape in (
        ("depth_cm", CM / TANK, 0, "2000 L, 160 cm"),
        ("Level (m)", CM / TANK / 100, 3, "tank.yaml"),
        ("level %", 100 / TANK, 1, "2000L"),
    ):
        content = log(readings, title, scale, digits)
        ran = fit(content, "--kind", "level")
        assert (ran.code, "--tank" in ran.err) == (2, True)
        found = fit(content, "--kind", "level", "--tank", shape).json
        assert (found["litres_per_day"], found["gaps"]) == (pytest.approx(use, rel=0.05), gaps)
    wrong = fit(log(readings, "depth (cm)"), "--kind", "level", "--tank", "2000 L, 160 cm")
    assert (wrong.code, "--unit" in wrong.err) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize("title", ["water_volume_litres", "state (L)", "litres in tank", "depth"])
def test_a_level_is_never_added_up(fit, month, title):
    ran = fit(log(month[0], title))
    assert (ran.code, "--kind level" in ran.err) == (2, True)


def test_what_is_no_level_is_refused(fit, month):
    for readings in (
        [(time, TANK + 100 - litres) for time, litres in month[0]],
        [(time, 5 * n) for n, (time, _) in enumerate(month[0])],
        month[0][::48],
    ):
        assert fit(log(readings), "--kind", "level").code == 2


def test_lost_echoes_and_silences_are_not_use(fit, month):
    readings, use, gaps = month
    spoilt = [(t, 0 if n % 97 == 50 else x) for n, (t, x) in enumerate(readings)]
    found = fit(log(spoilt[:700] + spoilt[900:]), "--kind", "level").json
    assert found["litres_per_day"] == pytest.approx(use, rel=0.08)
    assert all(count <= gaps[gap] for gap, count in found["gaps"].items())


@pytest.mark.slow
def test_days_with_an_empty_tank_are_not_days_of_little_use(fit):
    readings, use, _ = home(4, (6, 7), 60, 2, scrubs=False, days=60, tank=800)
    ran = fit(log(readings), "--kind", "level")
    assert "warning: Dropped" in ran.err
    assert ran.json["litres_per_day"] == pytest.approx(use, rel=0.15)
