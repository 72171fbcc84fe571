"""The saving line and the order line: their promise, and the rules by which they are chosen."""

import re
from dataclasses import astuple, replace
from functools import cache

import numpy as np
import pytest

from tests import oracles
from tests.households import (
    advice_for,
    between_days,
    json_rules,
    ordinary_task,
    random_household,
    with_dry_day_options,
)
from watertable import InputError
from watertable.advice.advise import advise
from watertable.advice.low_lines import candidate_lines
from watertable.model.household import NO_PRICES, Backup, Household, Saving, Supply, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.tables.dry_days import WHEN_EMPTY

TUESDAYS = Household(8, 8 / 450, NO_PRICES, 30, 0.99, 4000, Supply(1, (1,), 0.9), 0.3)


@cache
def advice_with_options(seed):
    task = ordinary_task(seed)
    home = replace(task.household, max_days=min(task.household.max_days, 30))  # for speed
    home = with_dry_day_options(home, seed, saving=seed % 3 > 0, backup=seed % 3 != 1)
    return advise(replace(task, household=home))


def assert_a_simulation_agrees(advice):
    home, told = advice.household.at_shortage_price(advice.shortage_price), advice.printed.outcomes
    days = max(504, 42 * round(home.max_days / 3))
    seen = oracles.simulate(
        home, json_rules(advice), 1000, days, low_lines=advice.printed.dry_day_rules
    )
    for name, figure, slack in (
        ("enough", told.enough_water, 0.001),
        ("saving", told.saving_days, 0.001),
        ("loads", told.loads_per_month * 12 / 365.25, 0.0005),
        ("short", told.litres_short_per_day, 0.1),
        ("bought", told.litres_bought_per_day, 0.01 * home.litres_per_day),
        ("fills", told.fills_per_month * 12 / 365.25, 0.003),
        ("water_age", told.water_age_days, 0.02 * told.water_age_days),
        ("cost", told.cost, 0.01 * told.cost),
    ):
        # Neighbouring homes use alike, so their differences show the noise without the uncertainty.
        error = np.diff(seen[name]).std() / (2 * 1000) ** 0.5
        assert seen[name].mean() == pytest.approx(figure, abs=4 * error + slack), name


def with_line(advice, evaluator, **line):
    rules = tuple(rule._replace(**line) for rule in advice.printed.dry_day_rules)
    cycles = evaluator.follow_low_lines(advice.printed.table, rules, tracks_age=False)
    return cycles.outcomes(advice.shortage_price)


@pytest.mark.slow
@pytest.mark.xdist_group("low lines")
@pytest.mark.parametrize("seed", range(21))
def test_the_promise_holds_for_every_form_of_supply(seed):
    assert_a_simulation_agrees(advice_with_options(seed))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("saving", "backup"),
    [
        (Saving(0.5, under=1000), Backup(1000, 20, 0, 0)),  # a load ends exactly on the saving line
        (Saving(0.5, under=4000), Backup(6000, 20, 1, 4000)),  # both lines are the brim
        (None, Backup(100, 20, 0, 10)),  # the line is lower than the grid can see
        (None, Backup(3000, 20, 14, 2000)),
    ],
)
def test_the_promise_holds_at_the_edges(saving, backup):
    assert_a_simulation_agrees(advice_for(replace(TUESDAYS, saving=saving, backup=backup), "best"))


@pytest.mark.slow
@pytest.mark.xdist_group("low lines")
@pytest.mark.parametrize("seed", [seed for seed in range(21) if seed != 11])  # 11 takes a minute
def test_no_other_single_line_is_better_by_its_rule(seed):
    advice = advice_with_options(seed)
    home, evaluator, rules = (
        advice.household,
        Evaluator(advice.household),
        advice.printed.dry_day_rules,
    )
    levels, chosen = (
        candidate_lines(advice.task, advice.printed.table.highest_fill),
        with_line(advice, evaluator),
    )
    if home.saving:

        def burden(got):
            return 1 - got.enough_water + got.saving_days / home.saving.days_per_dry_day

        never, *others = (with_line(advice, evaluator, save_under=x) for x in (None, *levels))
        best = min(never, *others, key=burden)
        is_printed = never.dry_days_per_year - best.dry_days_per_year >= 2
        # Where no pair suits both rules at once, the order line's comes first.
        if not (home.backup and best.enough_water < chosen.enough_water < 0.99):
            assert burden(chosen) == pytest.approx(burden(best if is_printed else never), abs=1e-4)
    if home.backup:
        tried = [with_line(advice, evaluator, order_under=x) for x in (WHEN_EMPTY, *levels)]
        most = max(got.enough_water for got in tried)
        aim = 0.99 if most >= 0.99 else most - 0.005
        assert chosen.enough_water >= aim - 1e-4
        assert any("aim" in str(warning) for warning in advice.warnings) == (most < 0.99)
        fewest = min(got.loads_per_month for got in tried if got.enough_water >= aim)
        assert chosen.loads_per_month <= fewest * (1.001 if len(rules) == 1 else 0.92)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_at_a_shortage_price_no_other_single_line_is_cheaper(seed):
    home = with_dry_day_options(random_household(seed), seed)
    advice, evaluator = advice_for(home), Evaluator(home)
    levels = (None, *candidate_lines(advice.task, advice.printed.table.highest_fill))
    costs = [
        with_line(advice, evaluator, **{line: x}).cost
        for line in ("save_under", "order_under")
        for x in levels
    ]
    assert advice.printed.outcomes.cost <= 1.001 * min(costs)
    assert advice.optimal.outcomes.cost <= 1.001 * advice.printed.outcomes.cost


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_neither_option_ever_raises_the_optimal_cost(seed):
    home = random_household(seed)

    def cost(**options):
        able = with_dry_day_options(home, seed, **options)
        return Solver(able, Accuracy()).solve(home.prices.shortage).values[0]

    neither, saving, backup = (
        cost(saving=False, backup=False),
        cost(backup=False),
        cost(saving=False),
    )
    assert max(saving, backup) <= 1.001 * neither
    assert cost() <= 1.001 * min(saving, backup)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_load_too_dear_to_order_changes_nothing(seed):
    home = random_household(seed)
    dear = replace(
        home, backup=Backup(home.capacity / 2, home.capacity * home.prices.shortage, seed % 3)
    )
    plain, offered = advice_for(home), advice_for(dear)
    assert offered.printed.dry_day_rules == ((None, None, None),)
    assert offered.printed.rules == plain.printed.rules
    assert astuple(offered.printed.outcomes) == pytest.approx(
        astuple(plain.printed.outcomes), 1e-3, 1e-4
    )
    assert offered.optimal.rules == plain.optimal.rules
    assert offered.optimal.outcomes.cost == pytest.approx(plain.optimal.outcomes.cost, rel=1e-4)
    stepped = Solver(dear, Accuracy()).solve(home.prices.shortage).values[0]
    assert stepped == pytest.approx(plain.optimal.outcomes.cost, rel=1e-3)


@pytest.mark.slow
def test_the_last_days_before_supply_get_a_lower_order_line():
    home = replace(TUESDAYS, capacity=3000, supply=Supply(1, (1,)), backup=Backup(2000, 20, 0))
    advice = advice_for(home, "best")
    lines = {rule.weekday: rule.order_under or 0 for rule in advice.printed.dry_day_rules}
    assert lines["mon"] < lines["thu"] == lines["tue"]
    assert_a_simulation_agrees(advice)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("backup", "limit"), [(Backup(3000, 20, 9), "too long"), (Backup(50, 20, 0), "too small")]
)
def test_what_keeps_an_order_line_from_its_aim_is_named(backup, limit):
    assert limit in str(advice_for(replace(TUESDAYS, backup=backup), "best").warnings[-1])


@pytest.mark.slow
def test_more_storage_is_not_blamed_where_better_loads_would_do():
    warnings = advice_for(replace(TUESDAYS, backup=Backup(50, 20, 9)), "best").warnings
    assert "too long" in str(warnings[-2]) and "too small" in str(warnings[-1])


@pytest.mark.slow
def test_a_home_that_seldom_needs_a_load_is_still_told_to_order_when_empty():
    advice = advice_for(replace(TUESDAYS, capacity=15_000, backup=Backup(3000, 20)), "best")
    assert advice.printed.dry_day_rules == ((None, None, WHEN_EMPTY),)


def test_no_low_line_is_at_the_brim_of_a_plumbed_tank():
    task = Task(TUESDAYS, marks=(500, 1000, 2500, 4000), plumbed=True, lowest_fill=1000)
    assert candidate_lines(task) == [500, 2500]


@pytest.mark.slow
def test_a_dear_order_line_names_a_cheaper_one_with_its_true_figures():
    home = replace(TUESDAYS, capacity=2500, supply=between_days(3, 6), backup=Backup(2000, 1500, 2))
    (note,) = advice_for(home, "best").notes
    level, loads, days = map(
        float, re.search(r"under: (\d+)` it is (\S+) loads and (\d+)", note).groups()
    )
    got = advice_for(
        replace(home, backup=replace(home.backup, under=level)), "best"
    ).printed.outcomes
    assert (round(got.loads_per_month, 1), round(got.dry_days_per_year)) == (loads, days)


@pytest.mark.slow
def test_a_saving_line_that_does_not_pay_is_explained():
    (note,) = advice_for(replace(TUESDAYS, saving=Saving(0.95)), "best").notes
    assert "would end" in note and "saving.days_per_dry_day" in note


def test_a_home_that_runs_short_is_told_of_both_keys():
    (note,) = advice_for(TUESDAYS, "best").notes
    assert "`saving" in note and "`backup`" in note


def test_dry_spells_too_long_to_plan_are_refused():
    home = replace(
        TUESDAYS, max_days=365, capacity=20_000, supply=between_days(1, 60, reliability=0.8)
    )
    with pytest.raises(InputError, match="wait_days"):
        advice_for(replace(home, backup=Backup(5000, 20, 14)), "best")
