"""Each form of supply, beside a simulation and beside the forms that it must equal."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from tests import oracles
from tests.households import (
    IRREGULAR,
    NAMED,
    advice_for,
    between_days,
    json_rules,
    random_household,
)
from watertable.model.household import Household, Prices, Supply
from watertable.model.outcomes.evaluate import Evaluator

DRUM = NAMED["drum"]
FORMS = IRREGULAR | {
    "every two days": NAMED["alternate-days"],
    "weekdays": NAMED["twice-weekly"],
    "runs on a range, from a weak tap": replace(
        IRREGULAR["range-missed"],
        supply=between_days(1, 4, reliability=0.8, missed_in_a_row=2, max_litres=350),
    ),
    "scrub day": replace(DRUM, capacity=500, supply=Supply(reliability=0.75)).with_scrub_day(6),
    "scrub day with runs": IRREGULAR["runs"].with_scrub_day(2),
}


@pytest.mark.slow
@pytest.mark.parametrize("uncertainty", [0, 0.3])
@pytest.mark.parametrize("name", FORMS)
def test_a_simulation_of_the_printed_table_agrees(name, uncertainty):
    household = replace(FORMS[name], uncertainty=uncertainty)
    advice = advice_for(household)
    told, rules = advice.printed.outcomes, json_rules(advice)
    seen = {k: v.mean() for k, v in oracles.simulate(household, rules, 2000, 1008).items()}
    assert seen["enough"] == pytest.approx(told.enough_water, abs=0.003)
    assert seen["water_age"] == pytest.approx(told.water_age_days, rel=0.01)
    assert seen["discarded"] == pytest.approx(told.litres_discarded_per_day, rel=0.02)
    assert seen["fills"] * 365.25 / 12 == pytest.approx(told.fills_per_month, rel=0.01)
    assert seen["cost"] == pytest.approx(told.cost, rel=0.06)
    if uncertainty:
        thirsty = oracles.simulate(household, rules, 1000, 1008, factor=np.exp(0.3 * 1.28155))
        assert thirsty["enough"].mean() == pytest.approx(told.enough_water_low, abs=0.003)
    else:
        assert told.enough_water_low == told.enough_water


def test_the_age_of_a_tank_that_is_topped_up_daily():
    """A third is replaced each day, so the age settles where a = (a + 1)·2/3, at 2."""
    days, steady = 365, 10_000
    home = Household(steady, steady / 250, Prices(1, 9, 0), days, capacity=750)
    from_fresh = np.mean([2 * (1 - (2 / 3) ** day) for day in range(days)])
    habit = Evaluator(home).habit()
    assert habit.water_age_days == pytest.approx(from_fresh, rel=1e-3)
    assert habit.mean_age_days == pytest.approx((days - 1) / 2)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_forms_that_are_the_same_give_the_same_answer(seed):
    home = replace(random_household(seed), max_days=9)
    home = replace(home, supply=replace(home.supply, missed_in_a_row=None))
    plain = replace(home.supply, weekdays=(), every_days=4, irregular=())

    def answer(supply):
        advice = advice_for(replace(home, supply=supply))
        return advice.printed.rules, advice.printed.outcomes

    assert answer(plain.with_gaps({4: 1})) == answer(plain)
    assert answer(plain.with_gaps({2: 1, 3: 3, 7: 2})) == answer(
        plain.with_gaps({2: 2, 3: 6, 7: 4})
    )
    rules, outcomes = answer(home.supply)
    # Just off the special case, so that the code for runs is what answers.
    nearly = answer(replace(home.supply, missed_in_a_row=(1 + 1e-7) / home.supply.reliability))
    assert nearly[0] == rules
    assert nearly[1].cost == pytest.approx(outcomes.cost, rel=1e-5)
    table = advice_for(home).printed.table
    faint = Evaluator(replace(home, uncertainty=1e-6)).of_table(table)
    assert faint.enough_water == pytest.approx(outcomes.enough_water, abs=1e-3)


@pytest.mark.parametrize(("counts", "usual"), [({5: 1, 6: 1, 7: 1, 8: 1}, 7), ({2: 3, 9: 1}, 2)])
def test_water_is_kept_only_if_the_median_gap_fits(counts, usual):
    home = replace(IRREGULAR["range"], supply=Supply().with_gaps(counts))
    ages = [rule.age for rule in advice_for(home).printed.rules]
    assert ages[-2] + usual <= home.max_days < ages[-1] + usual


@pytest.mark.slow
def test_a_very_wide_range_fits_in_a_gigabyte():
    home = replace(IRREGULAR["range"], supply=between_days(1, 60), max_days=365, capacity=10_000)
    tracemalloc.start()
    try:
        advice = advice_for(home)
        assert tracemalloc.get_traced_memory()[1] < 0.7e9
    finally:
        tracemalloc.stop()
    seen = oracles.simulate(home, json_rules(advice), 400, 3000)["enough"].mean()
    assert seen == pytest.approx(advice.printed.outcomes.enough_water, abs=0.005)
