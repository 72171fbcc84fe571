"""What must hold for any household. Each seed is one at random."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from tests import oracles
from tests.households import advice_for, json_rules, random_household
from watertable.model.household import Prices
from watertable.model.solver.solver import Accuracy, Solver

pytestmark = pytest.mark.parametrize("seed", range(30))


@cache
def case(seed):
    return random_household(seed), advice_for(random_household(seed))


@pytest.mark.slow
def test_bands_cover_every_level_and_no_fill_exceeds_the_tank(seed):
    household, advice = case(seed)
    for rule in (*advice.optimal.rules, *advice.printed.rules):
        assert (rule.bands[0].start, rule.bands[-1].end) == (0, household.capacity)
        assert all(a.start < a.end == b.start for a, b in pairwise(rule.bands))
        for band in rule.bands:
            assert (band.fill_to is None) == (band.action == "leave")
            assert (band.fill_to or 0) <= household.capacity
            assert band.action != "top_up" or band.fill_to >= band.end
        assert not rule.or_more or [band.action for band in rule.bands] == ["empty"]


@pytest.mark.slow
def test_water_is_not_kept_past_max_days_when_supply_comes(seed):
    household, advice = case(seed)
    on_time = replace(household, supply=replace(household.supply, reliability=1, irregular=()))
    seen = oracles.simulate(on_time, json_rules(advice), homes=50, days=90)
    assert seen["oldest"].max() <= household.max_days


@pytest.mark.slow
def test_a_larger_tank_never_costs_more(seed):
    household, advice = case(seed)
    larger = advice_for(replace(household, capacity=1.7 * household.capacity))
    assert larger.optimal.outcomes.cost <= 1.001 * advice.optimal.outcomes.cost


@pytest.mark.slow
def test_scaling_every_price_leaves_the_advice(seed):
    household, advice = case(seed)
    p, by = household.prices, 137
    health = tuple(by * q for q in p.health) if isinstance(p.health, tuple) else by * p.health
    prices = Prices(
        by * p.water, by * p.shortage, health, by * p.flush, by * p.cleaning, by * p.fill
    )
    scaled = advice_for(replace(household, prices=prices))
    assert scaled.printed.rules == advice.printed.rules
    assert scaled.printed.outcomes.cost == pytest.approx(by * advice.printed.outcomes.cost)


@pytest.mark.slow
def test_the_printed_table_is_nearly_optimal_and_never_better(seed):
    household, advice = case(seed)
    best, printed = advice.optimal.outcomes, advice.printed.outcomes
    # The advice never reports an optimum above the table's cost, so ask the solver itself.
    least = Solver(household, Accuracy()).solve(household.prices.shortage).values[0]
    assert (1 - 1e-4) * least <= printed.cost <= 1.01 * least
    assert best.cost == pytest.approx(least, rel=1e-4)
    assert printed.enough_water >= best.enough_water - 0.01
