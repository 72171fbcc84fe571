"""A known home's tank, as sensors with all their faults log it."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from tests.inputs.logs.level.tanks import (
    MINUTES,
    clean_log,
    home,
    log,
    on_change,
    troubled_log,
    with_drift,
    with_faults,
    with_silence,
)
from tests.samples import DRUM

LEVEL = "--kind", "level"
TANK, CM = 2000, 160
SHAPE = "--tank", "2000 L, 160 cm"
KNOWN = home(3, days=40)
HOURLY = KNOWN.read_every(60, noise=3)
IN_CM = log(HOURLY, "depth (cm)", CM / TANK)


def assert_known(ran, known=KNOWN, within=0.03):
    assert ran.json["litres_per_day"] == pytest.approx(known.use, rel=within)
    assert ran.json["gaps"] == known.gaps


def invented_gaps(found, known):
    return (Counter(found["gaps"]) - Counter(known.gaps)).total()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("minutes", "noise", "how"),
    [
        (10, 6, {"scrubs": True}),
        (60, 6, {"scrubs": True}),
        (2, 20, {"scrubs": True}),
        (60, 12, {}),
        (15, 0, {"scrubs": True}),
        (5, 4, {"gaps": (1, 1, 1, 2)}),
        (10, 6, {"gaps": (5, 6, 7), "flow": 4, "scrubs": True}),
    ],
    ids=str,
)
def test_demand_and_gaps_come_back(fit, minutes, noise, how):
    known = home(0, **how)
    found = fit(log(known.read_every(minutes, noise)), *LEVEL).json
    assert found["litres_per_day"] == pytest.approx(known.use, rel=0.05)
    assert found["variation"] == pytest.approx(known.daily_use.std() / known.use, rel=0.15)
    # After a day of next to no use, a fill is too small to see.
    assert invented_gaps(found, known) <= 0.05 * len(known.came)
    assert sum(found["gaps"].values()) >= 0.9 * (len(known.came) - 1)


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "hour"), [*((2, hour) for hour in range(24)), (21, 20)])
def test_a_log_with_no_fault_is_read_within_3_percent(fit, seed, hour):
    daily_use, every, content, drawn = clean_log(seed, hour)
    found = fit(content, *LEVEL).json
    assert found["litres_per_day"] == pytest.approx(daily_use.mean(), rel=0.03), drawn
    assert (found["days"], list(found["gaps"])) == (daily_use.size, [str(every)])


def test_a_days_use_and_the_fill_after_it_are_no_fault(fit):
    found = fit(clean_log(19, 15)[2], *LEVEL).json
    assert (found["gaps"], "fault" in "".join(found["notes"])) == ({"1": 41}, False)


@pytest.mark.parametrize("tank", [600, 3000, 40_000])
@pytest.mark.parametrize("hour", [0, 3, 9, 13, 19, 23])
def test_a_day_of_little_use_is_neither_a_float_valve_nor_a_missed_supply(fit, tank, hour):
    daily_use = np.tile([320, 16, 160, 48, 240, 80], 5)
    used = np.r_[0, np.cumsum(np.outer(daily_use, [0] * 5 + [1 / 16] * 16 + [0] * 3))]
    hours = np.arange(used.size)
    last_fill = np.maximum(hours - (hours - hour) % 24, 0)
    found = fit(log((60 * hours, tank - used + used[last_fill])), *LEVEL).json
    assert found["litres_per_day"] == pytest.approx(daily_use.mean(), rel=0.01)
    assert (found["days"], list(found["gaps"]), found["warnings"]) == (30, ["1"], [])


def test_a_tank_that_is_full_every_morning_draws_a_warning(fit):
    day = 900 - 12 * np.clip(np.arange(24) - 10, 0, 11)
    ran = fit(log((60 * np.arange(720), np.tile(np.r_[[768] * 5, day[5:]], 30))), *LEVEL)
    assert "the mean is too low" in "".join(ran.json["warnings"])


@pytest.mark.slow
def test_a_troubled_log_gives_the_home_back_or_is_refused(fit):
    refused, seen = 0, Counter()
    for seed in range(40):
        known, content, troubles = troubled_log(seed)
        seen.update(troubles)
        if (ran := fit(content, *LEVEL)).code == 2:
            refused += 1
            continue
        assert ran.json["litres_per_day"] == pytest.approx(known.use, rel=0.1), (seed, troubles)
        # A slow fill may run on into the next day, and a silence takes its gaps with it.
        allowed = max(2, len(known.came) // 5) if "slow fills" in troubles else 1
        assert invented_gaps(ran.json, known) <= allowed, (seed, troubles)
        assert 3 * sum(ran.json["gaps"].values()) >= len(known.came), (seed, troubles)
    assert refused <= 40 / 5
    assert len(seen) == 6


@pytest.mark.slow
@pytest.mark.parametrize(
    "value",
    [lambda _: 2400, lambda _: 0, lambda _: 65535, lambda _: -127, lambda x: x / 2],
    ids=["echo", "dropout", "overflow", "error code", "half"],
)
def test_a_jump_that_comes_back_is_the_sensors(fit, value):
    ran = fit(log(with_faults(HOURLY, value, 15, 4)), *LEVEL)
    assert_known(ran)
    assert "faults of the sensor" in ran.err


@pytest.mark.slow
@pytest.mark.parametrize("value", [0, 2600, None], ids=["at 0", "too high", "frozen"])
def test_days_with_a_stuck_sensor_are_unknown(fit, value):
    times, levels = HOURLY
    stuck = (times > 10.6 * MINUTES) & (times < 14.6 * MINUTES)
    levels = np.where(stuck, levels[stuck][0] if value is None else value, levels)
    found = fit(log((times, levels)), *LEVEL).json
    assert found["litres_per_day"] == pytest.approx(
        np.delete(KNOWN.daily_use, range(10, 15)).mean(), rel=0.02
    )
    assert (found["days"], invented_gaps(found, KNOWN)) == (35, 0)


def test_a_silence_is_neither_use_nor_a_drought(fit):
    found = fit(log(with_silence(HOURLY, 12.5, 9)), *LEVEL).json
    assert (found["days"], invented_gaps(found, KNOWN)) == (30, 0)


@pytest.mark.slow
@pytest.mark.parametrize("flow", [25, 1.2])
def test_rows_written_only_on_change(fit, flow):
    known = home(3, (4, 5), flow=flow)
    assert_known(fit(log(on_change(known.read_every(15), 20)), *LEVEL), known, within=0.08)


@pytest.mark.slow
def test_drift_between_a_few_draws_is_no_fill(fit):
    known = home(1, (5,), draws=3, tank=2500)
    assert_known(fit(log(with_drift(known.read_every(30, 0.3), 12)), *LEVEL), known, within=0.05)


@pytest.mark.slow
def test_a_trickle_over_two_days_in_five(fit):
    times = np.arange(0, 40 * MINUTES + 1, 60)
    daily_use = np.random.default_rng(0).uniform(70, 150, 40)
    used = np.repeat(daily_use, 24) * np.tile(np.r_[[0] * 6, [1 / 16] * 16, 0, 0], 40)
    inflow = np.tile(np.r_[[0] * 72, [11.5] * 48], 8)
    ran = fit(log((times, 900 + np.r_[0, np.cumsum(inflow - used)])), *LEVEL)
    assert ran.json["litres_per_day"] == pytest.approx(daily_use.mean(), rel=0.05)
    assert ran.json["gaps"] == {"1": 8, "4": 7}
    assert "warning: Slow fills hide use" in ran.err


@pytest.mark.slow
def test_use_while_a_float_valve_holds_the_level(fit):
    known = home(0, valve_hours=10)
    ran = fit(log(known.read_every(30, 2)), *LEVEL)
    assert_known(ran, known, within=0.06)
    assert "float valve" in ran.err


@pytest.mark.slow
def test_days_with_an_empty_tank_are_not_days_of_little_use(fit):
    known = home(1, (6, 7), tank=800)
    ran = fit(log(known.read_every(60, 2)), *LEVEL)
    assert "on which the tank stood empty" in ran.err
    assert_known(ran, known, within=0.1)


@pytest.mark.slow
def test_depths_need_the_tanks_shape(fit, follow, write):
    write("tank.yaml", DRUM.replace("200", str(TANK)).replace("88", str(CM)))
    for content, shape in (
        (log(HOURLY, "depth_cm", CM / TANK, 0), SHAPE[1]),
        (log(HOURLY, "Level (m)", CM / TANK / 100, 3), "tank.yaml"),
        (log(HOURLY, "level %", 100 / TANK), "2000L"),
        (log(HOURLY, "level", 100 / TANK, row="{time},{level}%"), "2000L"),
        (log(HOURLY, "level", CM / TANK, row="{time},{level} cm"), SHAPE[1]),
    ):
        ran = fit(content, *LEVEL)
        assert (ran.code, "--tank" in ran.err) == (2, True)
        assert_known(fit(content, *LEVEL, "--tank", shape))
    too_deep = follow(IN_CM, *LEVEL, "--tank", "1000 L, 80 cm", offer="--no-check")
    assert_known(too_deep)
    assert "does not suit this tank" in too_deep.err


@pytest.mark.slow
@pytest.mark.parametrize("title", ["water_volume_litres", "state (L)", "litres in tank"])
def test_a_level_is_never_added_up(follow, title):
    assert_known(follow(log(HOURLY, title), offer="--kind level"))


@pytest.mark.slow
@pytest.mark.parametrize("title", ["distance (cm)", "sensor (cm)"])
def test_a_distance_down_to_the_water(fit, title):
    content = log((HOURLY[0], 180 - HOURLY[1] * CM / TANK), title)
    ran = fit(content, *LEVEL, *SHAPE)
    assert (ran.code, "--sensor-height" in ran.err) == (2, True)
    assert_known(fit(content, *LEVEL, *SHAPE, "--sensor-height", "180"))


@pytest.mark.slow
def test_a_meter_is_sent_to_its_own_kind(follow):
    content = log((HOURLY[0], 5000 + HOURLY[0] / 6), "water (L)")
    assert follow(content, *LEVEL, offer="--kind total").json["litres_per_day"] == 240


@pytest.mark.slow
def test_a_level_read_once_a_day_is_read_only_on_request(follow):
    ran = follow(log(KNOWN.read_every(MINUTES)), *LEVEL, offer="--no-check")
    assert "warning: The level is read too seldom" in ran.err
    assert ran.json["days"] > 20


@pytest.mark.slow
def test_a_noisy_spell_is_refused_and_the_steady_days_are_offered(fit, follow):
    times, levels = HOURLY
    wild = np.random.default_rng(0).uniform(0, 2400, times.size)
    content = log((times, np.where(times < 18 * MINUTES, wild, levels)))
    assert "too noisy" in fit(content, *LEVEL, "--plot", "levels.svg").err
    drawn = Path("levels.svg").read_text(encoding="utf-8")
    assert all(words in drawn for words in ("reading dropped", "fill found", "rebuilt level"))
    found = follow(content, *LEVEL, offer=r"--from \S+ --to [\d-]+").json
    assert found["litres_per_day"] == pytest.approx(KNOWN.daily_use[18:].mean(), rel=0.1)
    assert "warning: The sensor is too noisy" in follow(content, *LEVEL, offer="--no-check").err


@pytest.mark.slow
def test_noise_as_large_as_the_use_is_refused(fit):
    ran = fit(log(home(0, tank=5000, use=30).read_every(60, 25)), *LEVEL)
    assert (ran.code, "too noisy" in ran.err) == (2, True), ran.err


@pytest.mark.slow
def test_a_fall_too_sudden_to_be_use_is_left_out_unless_confirmed(fit):
    known = home(2, (7,), tank=4000)
    times, levels = known.read_every(60, 3)
    levels -= 1500 * ((times > 16.5 * MINUTES) & (times < 21.05 * MINUTES))
    ran = fit(log((times, levels)), *LEVEL)
    assert (ran.json["days"], "add --no-check" in ran.err) == (59, True)
    assert fit(log((times, levels)), *LEVEL, "--no-check").json["days"] == 60


@pytest.mark.slow
@pytest.mark.parametrize("seconds_apart", ["00", "07"])
def test_two_quantities_in_one_column(follow, seconds_apart):
    rows = [
        f"{time},depth,{cm}\n{time[:-2]}{seconds_apart},percent,{float(cm) / 1.6:.0f}"
        for time, cm in (line.split(",") for line in IN_CM.splitlines()[1:])
    ]
    content = "\n".join(["time,code,value", *rows])
    assert_known(follow(content, *LEVEL, *SHAPE, "--unit", "cm", offer='--where "code=depth"'))


def test_a_column_of_unix_times_is_not_water(fit):
    lines = IN_CM.splitlines()[1:]
    rows = (f"{1767225600000 + 3600000 * hour},{line}" for hour, line in enumerate(lines))
    content = "\n".join(["event_time,written,value", *rows])
    assert_known(fit(content, *LEVEL, *SHAPE, "--unit", "cm"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_any_short_or_wild_log_gets_an_answer_or_a_fix(fit, seed):
    random = np.random.default_rng(seed)
    count = int(random.choice([3, 9, 30, 200]))
    times = np.cumsum(random.choice([1, 60, 60, 600, 3000], count))
    for levels in (random.choice([0, 0, 500, 1000], count), random.normal(0, 50, count)):
        for flags in ((), ("--no-check",)):
            ran = fit(log((times, levels)), *LEVEL, *flags)
            assert ran.code == 0 or (ran.code, "Fix:" in ran.err) == (2, True), ran.err


def test_an_empty_column_is_refused(fit):
    ran = fit(log(HOURLY, "level (L),spare", row="{time},{level},"), *LEVEL, "--column", "spare")
    assert ran.code == 2
    assert "This column holds no amounts." in ran.err


def test_a_sensor_height_under_every_reading_is_refused(fit):
    hours = np.arange(24 * 20)
    readings = 60 * hours, 40_000 - 20 * (hours % 24)
    ran = fit(log(readings), *LEVEL, "--sensor-height", "200")
    assert ran.code == 2
    assert "--sensor-height with the reading for an empty tank" in ran.err
