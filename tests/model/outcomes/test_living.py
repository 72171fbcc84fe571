"""Unsure loads, cans, trips and the running tap, against independent simulations."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from tests import oracles
from tests.households import as_it_lives, between_days, ordinary_home, with_dry_day_options
from watertable.advice.evidence.simulate import on_sampled_demand
from watertable.advice.types import policy_of
from watertable.model.household import NO_PRICES, Backup, Household, Prices, Saving, Supply
from watertable.model.outcomes.cycles import DAYS_PER_MONTH, DAYS_PER_YEAR
from watertable.model.outcomes.evaluate import Evaluator, habit_runs_out
from watertable.model.solver.solver import Accuracy, Solver, optimal_spells, optimal_table
from watertable.model.table import WHEN_EMPTY, DryDayRule, one_line
from watertable.outputs.results import rules_as_json


def home(mu, litres, supply, **keys):
    return Household(8, mu, NO_PRICES, 90, 0.99, litres, supply, 0.3, **keys)


def at_the_brim(household, save_under=None, order_under=None):
    evaluator, rule = Evaluator(household), DryDayRule(None, save_under, order_under)
    return evaluator.of_table(one_line(evaluator.schedule, household.capacity), None, (rule,))


TANKER = home(0.032, 2500, between_days(5, 8, reliability=0.9), saving=Saving(0.5))
DRUMS = home(0.08, 520, between_days(3, 7, reliability=0.9), saving=Saving(0.6))
TWICE_A_WEEK = home(0.053333, 1000, Supply(1, (0, 3), 0.9))
BUCKETS = home(0.04, 120, Supply(reliability=0.9, hours=8))
CANS = Backup(20, 20, kind="cans")


@pytest.mark.parametrize(
    ("household", "keys", "lines", "a_year"),
    [
        (
            TANKER,
            {"backup": Backup(2000, 1500, reliability=0.7)},
            (750, 250),
            (6.7, 6.7, 41.7, 3.8),
        ),
        (DRUMS, {"backup": CANS}, (200,), (0, 69.6, 127.1, 264.6)),
        (DRUMS, {"backup": replace(CANS, reliability=0.8)}, (200,), (13.9, 69.6, 127.1, 211.7)),
        (TWICE_A_WEEK, {"at_tap": 0.2}, (), (9, 9, 0, 0)),
        (TWICE_A_WEEK, {"at_tap": 0.2, "saving": Saving(0.5)}, (400,), (5, 5, 22.7, 0)),
        (BUCKETS, {}, (), (143.9, 143.9, 0, 0)),
        (BUCKETS, {"backup": Backup(40, 0, kind="fetch")}, (), (0, 143.9, 0, 447.7)),
        (TWICE_A_WEEK, {"supply": Supply(1, (0, 3), 0.9, hours=4)}, (), (16.6, 16.6, 0, 0)),
    ],
)
def test_reference_figures(household, keys, lines, a_year):
    """Dry days, days run out, saving days and loads, from 20,000 simulated years of other code."""
    got = at_the_brim(replace(household, **keys), *lines)
    days = got.dry_days_per_year, got.runs_out_days_per_year, DAYS_PER_YEAR * got.saving_days
    assert (*days, 12 * got.loads_per_month) == pytest.approx(a_year, rel=0.02, abs=0.2)


@pytest.mark.parametrize("litres", [0.5, 20, 1e6])
def test_cans_in_a_day_follow_the_gamma_mixture(litres):
    household = Household(3, 0.05, NO_PRICES, 1, 0.99, 50, backup=Backup(litres, 2, kind="cans"))
    cans = (1 - oracles.cdf(np.arange(50, 1500, litres), 3, 0.05)).sum() * DAYS_PER_MONTH
    got = Evaluator(household).habit()
    assert (got.loads_per_month, got.money_per_month) == pytest.approx((cans, 2 * cans), rel=1e-3)
    assert (got.enough_water, got.enough_water_low, got.litres_short_per_day) == (1, 1, 0)


@pytest.mark.parametrize("hours", [16, 24])
def test_a_tap_that_runs_all_day_gives_all_the_water(hours):
    household = Household(8, 0.08, Prices(0.1, 1, 0.01), 7, 0.99, 50, Supply(hours=hours))
    got = Evaluator(household).habit()
    assert got.litres_bought_per_day == pytest.approx(100 + 50 / 7)
    assert got.money_per_month == pytest.approx(0.1 * (100 + 50 / 7) * DAYS_PER_MONTH)
    assert (got.runs_out, got.water_age_days) == pytest.approx((0, 0), abs=1e-9)
    assert got.fills_per_month == pytest.approx(DAYS_PER_MONTH / 7)


def test_a_tank_left_exactly_on_its_saving_line_does_not_save_the_next_morning():
    supply, rule = Supply(2, hours=16), DryDayRule(None, 300, None)
    evaluator = Evaluator(Household(8, 0.08, NO_PRICES, 2, 0.99, 500, supply, saving=Saving(0.5)))
    got = evaluator.of_table(one_line(evaluator.schedule, 300), None, (rule,))
    assert got.saving_days == pytest.approx(0, abs=1e-6)


def drawn_case(seed):
    """A home that draws on every key, with a fill line and low lines."""
    household = ordinary_home(seed)
    litres = min(household.capacity, 5 * household.litres_per_day)
    household = replace(household, capacity=litres, max_days=min(household.max_days, 21))
    household = with_dry_day_options(household, seed, saving=seed % 3 > 0, backup=seed % 4 > 0)
    household = as_it_lives(household.at_shortage_price(1.0), seed)
    order = (WHEN_EMPTY, litres / 5)[seed % 5 > 1] if household.load else None
    rule = DryDayRule(None, 0.4 * litres if household.saving else None, order)
    evaluator = Evaluator(household)
    return evaluator, one_line(evaluator.schedule, litres * (0.8, 1)[seed // 2 % 2]), rule


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(28))
def test_both_simulators_achieve_the_promise(seed):
    evaluator, table, rule = drawn_case(seed)
    household, told = evaluator.household, evaluator.of_table(table, None, (rule,))
    policy, homes = policy_of(table, told, evaluator.schedule, (rule,)), 800
    seen = oracles.simulate(household, rules_as_json(policy.rules), homes, 504, low_lines=[rule])
    for name, figure in (
        ("enough", told.enough_water),
        ("runs_out", told.runs_out),
        ("saving", told.saving_days),
        ("loads", told.loads_per_month / DAYS_PER_MONTH),
        ("spilled", told.litres_spilled_per_day),
        ("short", told.litres_short_per_day),
        ("bought", told.litres_bought_per_day),
        ("fills", told.fills_per_month / DAYS_PER_MONTH),
        ("water_age", told.water_age_days),
        ("cost", told.cost),
    ):
        # Neighbouring homes use alike, so their differences show the noise without the uncertainty.
        error = np.diff(seen[name]).std() / (2 * homes) ** 0.5
        assert seen[name].mean() == pytest.approx(figure, abs=4 * error + figure / 100 + 1e-3), name
    advice = SimpleNamespace(household=household, shortage_price=1.0, printed=policy)
    for name, (value, low, high) in on_sampled_demand(advice, 100, 500, seed).items():
        figure = getattr(told, name)
        assert value == pytest.approx(figure, abs=high - low + figure / 200 + 0.01), name


@pytest.mark.parametrize("seed", range(14))
def test_following_the_optimum_costs_what_the_solver_says(seed):
    household = replace(drawn_case(seed)[0].household, uncertainty=0, scrub_day=None)
    for one in (household.without_dry_day_options(), household):
        solution = Solver(one, Accuracy(cells=300)).solve(1.0)
        evaluator, table = Evaluator(one), optimal_table(solution)
        if one.saving or one.load:
            cycles = evaluator.follow_by_day(table, optimal_spells(solution), solution.grid)
        else:
            cycles = evaluator.follow(table, solution.grid)
        assert cycles.cost(1.0) == pytest.approx(solution.values, rel=2e-3)


@pytest.mark.parametrize("seed", range(28))
def test_many_pairs_at_once_agree_with_each_alone(seed):
    evaluator, table, rule = drawn_case(seed)
    saves = {None, rule.save_under, rule.save_under and 0.7 * table.highest_fill}
    orders = {None, rule.order_under, rule.order_under and table.highest_fill / 2}
    pairs = [DryDayRule(None, save, order) for save in saves for order in orders]
    for pair, quick in zip(pairs, evaluator.of_pairs(table, pairs), strict=True):
        exact = evaluator.of_table(table, None, (pair,))
        for name, value in quick._asdict().items():
            assert value == pytest.approx(getattr(exact, name), rel=0.01, abs=2e-3), (pair, name)


@pytest.mark.slow
@pytest.mark.parametrize("supply", [between_days(7, 9, max_litres=900), Supply(2, (), 0.9, 260)])
def test_the_shortcuts_for_long_cycles_stay_near_the_exact_figures(supply):
    household = home(0.08, 2000, supply, saving=Saving(0.5), backup=Backup(600, 50))
    exact, quick = Evaluator(household), Evaluator(household, quick=True)
    table, pair = one_line(exact.schedule, 1500), DryDayRule(None, 400, 100)
    told = exact.of_table(table, None, (pair,))
    assert told.runs_out_days_per_year > 1
    for got in (quick.of_table(table, None, (pair,)), *quick.of_pairs(table, [pair])):
        for name in ("runs_out", "saving_days", "loads_per_month"):
            assert getattr(got, name) == pytest.approx(getattr(told, name), rel=0.025), name


@pytest.mark.parametrize("seed", range(28))
def test_the_habit_at_each_factor_is_that_of_a_home_with_that_use(seed):
    household, factors = drawn_case(seed)[0].household, np.array([0.5, 1, 2.5])
    homes = (replace(household, mu=household.mu / factor, uncertainty=0) for factor in factors)
    expected = [Evaluator(one).habit().runs_out for one in homes]
    assert habit_runs_out(household, factors) == pytest.approx(expected, rel=0.01, abs=1e-3)
