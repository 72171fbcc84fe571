"""`enough_water: best`, held to each of its conditions."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from tests import oracles
from tests.households import NAMED, advice_for, json_rules, ordinary_home, ordinary_task
from watertable.advice.advise import advise, printed_advice
from watertable.advice.judge import outage_household
from watertable.model.household import NO_PRICES, Household, Prices, Saving, Supply, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Schedule
from watertable.model.table import marks_of, one_line, rules_of
from watertable.outputs.results import rules_as_json

SUMP = Household(8, 8 / 275, NO_PRICES, 180, 0.99, 5000, Supply(reliability=0.85), 0.3)
WEAK_FLOW = Household(8, 8 / 150, NO_PRICES, 10, 0.99, 1000, Supply(1, (0, 1, 2), max_litres=400))
SEEDS = range(70)


@cache
def best_for(seed):
    return advise(ordinary_task(seed))


def lines_in(advice):
    return [mark for mark in marks_of(advice.printed.rules) if mark != advice.household.capacity]


def in_runs(home):
    supply = replace(
        home.supply, reliability=min(home.supply.reliability, 0.95), missed_in_a_row=2.5
    )
    return replace(home, supply=supply)


@pytest.mark.slow
@pytest.mark.xdist_group("best")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_best_table_is_safe_and_earns_its_lines(seed):
    advice = best_for(seed)
    home, table, habit = advice.household, advice.printed.outcomes, advice.habit
    assert table.enough_water >= habit.enough_water - 0.005
    assert advice.is_habit == (table == habit)
    if not lines_in(advice):
        return
    spent, before = table.money_per_month or 0, habit.money_per_month or 0
    less_waste = habit.litres_discarded_per_day - table.litres_discarded_per_day
    younger = habit.water_age_days - table.water_age_days
    saves = less_waste >= 0.1 * home.litres_per_day or spent < 0.9 * before
    assert younger >= 1 or (saves and not advice.task.plumbed)
    assert younger >= -0.25
    if not home.prices.health_is_given:
        assert spent <= 1.02 * before
        assert table.emptyings_per_month == pytest.approx(habit.emptyings_per_month, rel=1e-6)


@pytest.mark.slow
@pytest.mark.xdist_group("best")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_best_table_can_be_followed(seed):
    advice = best_for(seed)
    task, lines, brim = advice.task, lines_in(advice), advice.household.capacity
    assert len(lines) <= (1 if task.plumbed else 3)
    assert all(b - a >= 0.1 * brim - 1e-6 for a, b in pairwise((*lines, brim)))
    kept = [rule for rule in advice.printed.rules if rule.bands[0].action != "empty"]
    if task.plumbed and lines:
        assert brim / 4 <= lines[0] <= 0.75 * brim and lines[0] > task.lowest_fill
        assert {rule.bands[0].fill_to for rule in advice.printed.rules} == set(lines)
    if advice.printed.scrub_day is None and len({rule.bands for rule in kept}) > 1:
        assert max(rule.age for rule in kept) < 14
        assert len({(rule.age, rule.bands) for rule in kept}) == len({rule.age for rule in kept})


@pytest.mark.slow
@pytest.mark.xdist_group("best")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_best_table_survives_outages_in_a_simulation(seed):
    advice = best_for(seed)
    home = advice.household
    assert (advice.outage is None) == (advice.is_habit or bool(home.supply.missed_in_a_row))
    if advice.outage is None:
        return
    schedule = Schedule(home)
    habit = rules_as_json(rules_of(one_line(schedule, home.capacity), schedule))
    # Both meet the same supplies and uses, so their difference is measured closely.
    ours, theirs = (
        oracles.simulate(in_runs(home), rules, 1500, 480)["enough"].mean()
        for rules in (json_rules(advice), habit)
    )
    told = advice.outage.habit.enough_water - advice.outage.printed.enough_water
    assert told <= 0.01
    assert theirs - ours == pytest.approx(told, abs=0.0015)


@pytest.mark.slow
@pytest.mark.xdist_group("best")
def test_ordinary_homes_include_every_kind_of_answer():
    with_lines = [best_for(seed) for seed in SEEDS if lines_in(best_for(seed))]
    assert 10 <= len(with_lines) <= 60
    assert any(advice.task.plumbed for advice in with_lines)


@pytest.mark.slow
def test_a_dear_fill_earns_a_second_line_that_saves_fills():
    prices = Prices(0, 0, 0, 0, 0, fill=10).with_implied_health(60)
    advice = advice_for(Household(8, 8 / 60, prices, 3, 0.99, 500, uncertainty=0.3), "best")
    low, high = lines_in(advice)
    assert low + 50 <= high <= 450
    seen = oracles.simulate(advice.household, json_rules(advice), 500, 210)
    assert seen["enough"].mean() >= advice.habit.enough_water - 0.006
    assert 365.25 / 12 * seen["fills"].mean() < 0.9 * advice.habit.fills_per_month


@pytest.mark.parametrize(
    ("line", "as_assumed", "in_outages", "age"),
    [(1400, 1.6, 11.2, 3.6), (2200, 0.1, 3.5, 6.2), (5000, 0.0, 0.1, 14.5)],
)
def test_a_sump_has_the_independently_simulated_figures(line, as_assumed, in_outages, age):
    table = one_line(Schedule(SUMP), line)
    usual, outage = (Evaluator(home).of_table(table) for home in (SUMP, outage_household(SUMP)))
    assert usual.dry_days_per_year == pytest.approx(as_assumed, abs=0.1)
    assert outage.dry_days_per_year == pytest.approx(in_outages, abs=0.2)
    assert usual.water_age_days == pytest.approx(age, abs=0.1)


@pytest.mark.slow
def test_a_sump_keeps_enough_for_an_outage():
    assert lines_in(advise(Task(SUMP, best=True, plumbed=True))) == [2200]


@pytest.mark.slow
def test_a_line_above_three_quarters_is_not_worth_a_plumber():
    home = replace(SUMP, capacity=2600)
    assert lines_in(advise(Task(home, best=True))) == [2000]
    advice = advise(Task(home, best=True, plumbed=True))
    assert advice.is_habit and advice.is_corrected
    assert not advise(Task(replace(SUMP, capacity=3000), best=True, plumbed=True)).is_corrected


def test_water_tipped_out_earns_no_line_in_a_plumbed_tank():
    home = replace(SUMP, max_days=3, capacity=3500)
    assert not advise(Task(home, best=True)).is_habit
    assert advise(Task(home, best=True, plumbed=True)).is_habit


@pytest.mark.parametrize(("reliability", "tried", "run"), [(1, 0.95, 2.5), (0.3, 0.3, None)])
def test_the_outage_case_never_shortens_the_runs(reliability, tried, run):
    supply = outage_household(replace(SUMP, supply=Supply(reliability=reliability))).supply
    assert (supply.reliability, supply.missed_in_a_row) == (tried, run)


def test_a_weak_flow_is_not_scrubbed_before_the_longest_gap():
    assert Evaluator(WEAK_FLOW).habit().enough_water == pytest.approx(0.61, abs=0.01)
    advice = advice_for(WEAK_FLOW, "best")
    assert advice.printed.scrub_day == "mon"
    assert "Mon" in advice.notes[0]
    seen = oracles.simulate(advice.household, json_rules(advice), 500, 210)["enough"].mean()
    assert seen == pytest.approx(advice.printed.outcomes.enough_water, abs=0.004)
    assert seen >= 0.95


def test_a_longer_interval_also_moves_its_scrub():
    advice = advice_for(replace(WEAK_FLOW, max_days=24), "best")
    assert advice.printed.outcomes.enough_water > advice.habit.enough_water + 0.05
    seen = oracles.simulate(advice.household, json_rules(advice), 300, 252)
    assert seen["enough"].mean() == pytest.approx(advice.printed.outcomes.enough_water, abs=0.005)
    assert seen["oldest"].max() <= 24
    assert "Mon" in advice.notes[0]


@pytest.mark.slow
def test_a_line_that_estimates_place_for_a_weak_flow_is_safe():
    home = replace(SUMP, max_days=90, supply=Supply(reliability=0.85, max_litres=1000))
    advice = printed_advice(Task(replace(home, saving=Saving(0.5)), best=True, plumbed=True))
    assert lines_in(advice)
    assert advice.printed.outcomes.enough_water >= advice.habit.enough_water - 0.005
    assert advice.outage.printed.enough_water >= advice.outage.habit.enough_water - 0.01


def test_a_named_scrub_day_stays():
    task = Task(WEAK_FLOW.with_scrub_day(2), best=True, scrub_day_is_fixed=True)
    assert advise(task).printed.scrub_day == "wed"


@pytest.mark.slow
def test_a_missed_target_names_the_scrub_day_that_would_reach_it():
    warnings = advice_for(WEAK_FLOW, 0.95).warnings
    assert any(dict(warning.figures).get("weekday") == "mon" for warning in warnings)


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
