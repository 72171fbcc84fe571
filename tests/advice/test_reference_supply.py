"""Answers from a separate solver on 3,000 cells, and from simulating 20,000 homes."""

from dataclasses import replace

import pytest

from tests.households import IRREGULAR, advice_for

# The optimal rule's cost, share of days with enough water, and fresh levels.
OPTIMAL = {
    "range": (513.549, 0.985, [1593.3]),
    "range-missed": (324.078, 0.966, [603.4]),
    "counted-gaps": (428.214, 0.958, [2563.0]),
    "runs": (781.115, 0.91, [1069.6, 1100, 1100]),
    "cost-per-fill": (132.171, 0.972, [107.5]),
}
# Share, litres tipped out, money and age; then, at an uncertainty of 30%, the mean and low shares.
HABIT = {
    "range": (0.9999, 50.63, 292.3, 5.235, 0.9899, 0.972),
    "range-missed": (0.9952, 45.99, 181.0, 2.958, 0.9881, 0.968),
    "counted-gaps": (0.9985, 56.62, 210.8, 7.204, 0.9907, 0.973),
    "runs": (0.9499, 45.73, 273.9, 4.634, 0.9465, 0.908),
    "cost-per-fill": (1.0, 14.3, 308.8, 1.91, 1.0, 1.0),
}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["bids", "bisect"])
@pytest.mark.parametrize("name", OPTIMAL)
def test_the_optimal_rule(name, method):
    cost, share, fresh = OPTIMAL[name]
    optimal = advice_for(IRREGULAR[name], method=method).optimal
    assert optimal.outcomes.cost == pytest.approx(cost, rel=1e-4)
    assert optimal.outcomes.enough_water == pytest.approx(share, abs=0.002)
    last = [rule.bands[0].fill_to for rule in optimal.rules if rule.or_more]
    assert last == pytest.approx(fresh, abs=IRREGULAR[name].capacity / 200)


@pytest.mark.slow
@pytest.mark.parametrize("name", HABIT)
def test_the_habit(name):
    share, *others, mean, low = HABIT[name]
    habit = advice_for(IRREGULAR[name]).habit
    assert habit.enough_water == pytest.approx(share, abs=0.002)
    found = habit.litres_discarded_per_day, habit.money_per_month, habit.water_age_days
    assert found == pytest.approx(others, rel=0.01)
    guessed = advice_for(replace(IRREGULAR[name], uncertainty=0.3)).habit
    assert (guessed.enough_water, guessed.enough_water_low) == pytest.approx((mean, low), abs=0.002)


def test_a_cost_per_fill_gives_four_thresholds():
    expected = [
        ({"top_up": 0, "leave": 29.96}, 89.28),
        ({"empty": 0, "top_up": 7.68, "leave": 25.56}, 75.04),
        ({"empty": 0, "top_up": 16.8, "leave": 23.04}, 63.56),
    ]
    optimal = advice_for(IRREGULAR["cost-per-fill"]).optimal
    for age, (starts, level) in enumerate(expected, 1):
        bands = optimal.rule_for(age).bands
        assert {band.action: band.start for band in bands} == pytest.approx(starts, abs=0.6)
        assert bands[-2].fill_to == pytest.approx(level, abs=0.6)
    last = optimal.rule_for(6).bands
    assert [band.action for band in last] == ["empty", "leave", "empty"]
    assert [band.start for band in last] == pytest.approx([0, 22.12, 97.04], abs=0.6)
