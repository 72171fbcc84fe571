from dataclasses import replace
from functools import cache

import pytest

from tests import oracles
from tests.households import NAMED, advice_for, json_rules, ordinary_home
from watertable.model.household import NO_PRICES, Household, Prices, Supply
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.tables.groups import marks_of
from watertable.model.tables.table import one_line

SUMP = Household(8, 8 / 275, NO_PRICES, 30, 0.99, 5000, Supply(reliability=0.85), 0.3)


@cache
def best_for(seed):
    return advice_for(ordinary_home(seed), "best")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(42))
def test_a_best_table_meets_all_four_conditions(seed):
    home, advice = ordinary_home(seed), best_for(seed)
    table, habit = advice.printed.outcomes, advice.habit
    lines = [mark for mark in marks_of(advice.printed.rules) if mark != home.capacity]
    assert habit.enough_water - 0.005 <= table.enough_water <= habit.enough_water + 1e-4
    assert len(lines) <= 3
    assert advice.is_habit == (not lines) == (table == habit)
    spent, before = table.money_per_month or 0, habit.money_per_month or 0
    less_waste = habit.litres_discarded_per_day - table.litres_discarded_per_day
    younger = habit.water_age_days - table.water_age_days
    earns = less_waste >= 0.05 * home.litres_per_day or spent < 0.95 * before or younger >= 0.5
    assert earns == bool(lines)
    assert spent <= 1.02 * before
    assert younger >= -0.25
    assert table.emptyings_per_month == pytest.approx(habit.emptyings_per_month, rel=1e-6)


def test_ordinary_homes_include_both_answers():
    assert 10 <= sum(best_for(seed).is_habit for seed in range(42)) <= 32


@pytest.mark.slow
@pytest.mark.parametrize(
    "prices", [NO_PRICES, Prices(0.026, 0, 0, 0.01, 300).with_implied_health(275)]
)
def test_a_sump_does_as_well_as_the_best_known_single_line(prices):
    home = replace(SUMP, prices=prices)
    advice, evaluator = advice_for(home, "best"), Evaluator(home)
    line = evaluator.of_table(one_line(evaluator.schedule, 1500))
    assert (line.litres_discarded_per_day, line.water_age_days) == pytest.approx(
        (37, 3.3), rel=0.02
    )
    table = advice.printed.outcomes
    assert table.litres_discarded_per_day <= line.litres_discarded_per_day
    assert table.water_age_days <= line.water_age_days
    seen = oracles.simulate(home, json_rules(advice), 1000, 540)
    assert seen["enough"].mean() == pytest.approx(table.enough_water, abs=0.003)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(0, 42, 4))
def test_the_currency_never_changes_the_advice(seed):
    def in_units_of(rate):
        prices = Prices(0.026 * rate, 0, 0, 0.01 * rate, 40 * rate, fill=seed % 3 * rate)
        home = ordinary_home(seed)
        home = replace(home, prices=prices.with_implied_health(home.litres_per_day))
        return advice_for(home, "best").printed.rules

    assert in_units_of(1) == in_units_of(0.0085) == in_units_of(190)


def test_a_target_that_adds_dry_days_is_noted():
    roomy = replace(NAMED["alternate-days"], capacity=2000).at_shortage_price(0)
    assert "dry days in 100 beside the habit" in advice_for(roomy, 0.95).notes[0]
    assert not advice_for(roomy, 0.995).notes


@pytest.mark.parametrize("seed", [13, 79, 212])
def test_nobody_looks_up_a_line_by_both_weekday_and_count(seed):
    advice = best_for(seed)
    lines = {}
    for rule in advice.printed.rules:
        if not rule.or_more:
            assert lines.setdefault(rule.age, rule.bands) == rule.bands
