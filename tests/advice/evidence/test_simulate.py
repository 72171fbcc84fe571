import datetime
from dataclasses import replace

import pytest

from tests.households import IRREGULAR, NAMED, advice_for
from tests.samples import CONFIGS, DRUM
from watertable import Demand
from watertable.advice.evidence.simulate import on_log, on_sampled_demand
from watertable.advice.types import Policy
from watertable.model.household import Household, Prices, Supply
from watertable.model.table import Band, Rule

MONDAY = datetime.date(2026, 1, 5)


def log_text(uses):
    return "date,litres\n" + "".join(
        f"{MONDAY + datetime.timedelta(n)},{x:.1f}\n" for n, x in enumerate(uses)
    )


HOMES = (
    NAMED
    | IRREGULAR
    | {
        "guessed": replace(IRREGULAR["range"], uncertainty=0.3),
        "scrub-day": replace(NAMED["drum"], supply=Supply(reliability=0.8)).with_scrub_day(6),
    }
)


@pytest.mark.slow
@pytest.mark.parametrize("name", HOMES)
def test_sampled_demand_achieves_what_was_promised(name):
    advice = advice_for(HOMES[name])
    for measure, (value, low, high) in on_sampled_demand(advice, 200, 1000, seed=0).items():
        promised = getattr(advice.printed.outcomes, measure)
        assert value == pytest.approx(promised, abs=high - low + 1e-4 * promised), measure


@pytest.mark.slow
def test_intervals_cover_the_truth_19_times_in_20():
    advice = advice_for(NAMED["few-uses"])
    found = [on_sampled_demand(advice, 20, 60, seed)["enough_water"] for seed in range(200)]
    assert (
        180
        <= sum(low <= advice.printed.outcomes.enough_water <= high for _, low, high in found)
        <= 198
    )


def test_a_replay_worked_by_hand():
    household = Household(8, 1, Prices(1, 9, 0), 4, capacity=100, supply=Supply(2))
    keep = Band(0, 60, "top_up", 60), Band(60, 100, "leave", None)
    policy = Policy(
        (Rule(None, 2, False, keep), Rule(None, 4, True, (Band(0, 100, "empty", 100),))), None
    )
    # 100 → 70 → 60, on the line: leave → 20 → 10 short; refill to 100 → 90 → 50; top up → 0.
    got = on_log(household, policy, dict(enumerate([30, 10, 40, 30, 10, 40, 60], 1)), 3, seed=0)
    assert got["enough_water"].value == pytest.approx(6 / 7)
    assert got["litres_bought_per_day"].value == pytest.approx(210 / 7)
    assert got["litres_short_per_day"] == pytest.approx((10 / 7, None, None))


def test_a_replay_keeps_the_logs_weekdays_across_gaps():
    household = Household(8, 1, Prices(1, 9, 0), 7, capacity=10, supply=Supply(1, (2,)))
    policy = Policy((Rule("wed", 7, True, (Band(0, 10, "empty", 10),)),), None)
    # The tank lasts for Wednesday alone, so it matters that these days are Wednesdays.
    wednesdays = {MONDAY.toordinal() + 2 + 7 * week: 10.0 for week in (0, 1, 9, 30)}
    assert on_log(household, policy, wednesdays, 2, 0)["enough_water"].value == 1
    thursdays = {day + 1: litres for day, litres in wednesdays.items()}
    assert on_log(household, policy, thursdays, 2, 0)["enough_water"].value == 0


def test_a_log_shorter_than_a_cleaning_cycle_has_an_interval_and_no_scrub():
    household = Household(8, 1, Prices(1, 9, 0, cleaning=500), 180, capacity=100, supply=Supply(2))
    fill, scrub = (Band(0, 100, "top_up", 100),), (Band(0, 100, "empty", 100),)
    policy = Policy((Rule(None, 178, False, fill), Rule(None, 180, True, scrub)), None)
    got = on_log(household, policy, dict.fromkeys(range(1, 57), 60.0), 2, 0)
    assert got["enough_water"].low < got["enough_water"].value == 0.5 < got["enough_water"].high
    assert got["emptyings_per_month"] == (0, None, None)


@pytest.mark.slow
def test_the_command_is_seeded_and_shows_both(cli):
    command = "simulate", CONFIGS / "nairobi.yaml", "--homes", 50
    assert cli(*command).out == cli(*command).out != cli(*command, "--seed", 1).out
    found = cli(*command, "--json").json
    solved = cli("solve", CONFIGS / "nairobi.yaml", "--json").json
    assert found["promised"]["enough_water"] == solved["printed"]["enough_water"]
    assert found["enough_water"] == found["achieved"]["enough_water"]["value"]


@pytest.mark.slow
def test_a_thirstier_log_is_warned_of(cli, write):
    write("a.yaml", DRUM)
    uses = Demand(30, 0.3).sample(1000, seed=1)
    assert (
        cli("simulate", "a.yaml", "--log", write("log.csv", log_text(uses)), "--strict").code == 0
    )
    ran = cli("simulate", "a.yaml", "--log", write("log.csv", log_text(1.4 * uses)), "--json")
    assert ran.json["enough_water"] < 0.8
    assert "falls short of its promise" in ran.err
    assert cli("simulate", "a.yaml", "--unit", "L").code == 2
