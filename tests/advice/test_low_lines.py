"""The saving line and the order line: their promise, and the rules by which they are chosen."""

from dataclasses import astuple, replace
from functools import cache
from itertools import product

import numpy as np
import pytest

import watertable
from tests import oracles
from tests.households import (
    advice_for,
    as_it_lives,
    between_days,
    ordinary_task,
    random_household,
    with_dry_day_options,
)
from tests.samples import SHIPPED
from watertable import InputError
from watertable.advice.advise import advise, printed_advice
from watertable.advice.lines import lines_of
from watertable.advice.low_lines import LowLineSearch, candidate_lines
from watertable.model.household import NO_PRICES, Backup, Household, Saving, Supply, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.table import WHEN_EMPTY, DryDayRule, one_line
from watertable.outputs.results import rules_as_json

TUESDAYS = Household(8, 8 / 450, NO_PRICES, 30, 0.99, 4000, Supply(1, (1,), 0.9), 0.3)
SEEDS = range(42)


def living_task(seed):
    """A home under `best` or a target, which draws on every key of saving and backup."""
    task, random = ordinary_task(seed), np.random.default_rng([seed, 5])
    home = replace(task.household, max_days=min(task.household.max_days, 14))  # for speed
    home = with_dry_day_options(home, seed, saving=seed % 3 > 0, backup=seed % 3 != 1)
    home = as_it_lives(home, seed) if seed % 2 else home
    if home.saving and random.random() < 0.3:
        home = replace(home, saving=replace(home.saving, most_days=30))
    if home.load and (kind := random.integers(6)) < 3:
        budgets = {"budget_share": 0.6}, {"budget_share": 2.0}, {"budget": home.load.price}
        home = replace(home, backup=replace(home.load, **budgets[kind]))
    target = 0.95 if random.random() < 0.3 else None
    landmarks = (home.capacity / 4, home.capacity / 2)[: random.integers(3)]
    return replace(task, household=home, target=target, best=not target, landmarks=landmarks)


@cache
def advice_with_options(seed):
    return printed_advice(living_task(seed))


def in_a_year(got):
    """The days on which the store runs out, the saving days and the loads."""
    return 365.25 * got.runs_out, 365.25 * got.saving_days, 12 * got.loads_per_month


def said(advice):
    return " ".join(map(str, (*advice.warnings, *advice.notes)))


def assert_the_limits_hold(advice):
    home, (rule,) = advice.household, advice.printed.dry_day_rules
    dry, saving, loads = in_a_year(advice.printed.outcomes)
    habit_dry, _, habit_loads = in_a_year(advice.habit)
    assert max(rule.save_under or 0, rule.order_under or 0) <= 0.75 * home.capacity + 1e-6
    if advice.task.plumbed:
        assert max(lines_of(advice.printed.table, home.capacity), default=0) <= 0.75 * home.capacity
    if home.saving:
        assert saving <= home.saving.most_days
        assert saving <= 5 or not lines_of(advice.printed.table, home.capacity)
    if not (load := home.load):
        assert rule.order_under is None
        return
    assert (rule.order_under or 0) <= max(home.capacity - 0.75 * load.litres, 0) + 1e-3
    assert dry <= habit_dry + 0.02 or loads <= habit_loads + 0.02
    if load.budget is not None:
        assert loads * load.price <= 12 * load.budget + 0.02 * load.price
    elif load.budget_share or advice.task.best:
        assert loads <= (load.budget_share or 1) * habit_loads + 0.02


def assert_a_simulation_agrees(advice):
    home, told = advice.household.at_shortage_price(advice.shortage_price), advice.printed.outcomes
    days, rules = max(504, 42 * round(home.max_days / 3)), rules_as_json(advice.printed.rules)
    seen = oracles.simulate(home, rules, 1000, days, low_lines=advice.printed.dry_day_rules)
    for name, figure, slack in (
        ("enough", told.enough_water, 0.001),
        ("runs_out", told.runs_out, 0.001),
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
@pytest.mark.parametrize("seed", SEEDS)
def test_chosen_lines_keep_every_limit(seed):
    assert_the_limits_hold(advice_with_options(seed))


@pytest.mark.slow
@pytest.mark.xdist_group("low lines")
def test_those_homes_get_every_kind_of_line():
    rules = [advice_with_options(seed).printed.dry_day_rules[0] for seed in SEEDS]
    assert sum(bool(rule.save_under) for rule in rules) >= 4
    assert {(rule.order_under or 0) > WHEN_EMPTY for rule in rules} == {True, False}


def sump(use, litres, supply, **options):
    return Household(8, 8 / use, NO_PRICES, 60, 0.99, litres, supply, **options)


def drums(use, supply, target=None, **options):
    home = Household(8, 8 / use, NO_PRICES, 7, 0.99, 400, supply, **options)
    return Task(home, target, best=not target, marks=(100, 200, 300, 400), landmarks=(200,))


SATURDAYS, THRICE_WEEKLY = Supply(1, (5,)), Supply(1, (0, 2, 4), 0.95)
TEMPTED = {
    "to order at the brim": drums(
        160, Supply(3, (), 0.8, missed_in_a_row=3), 0.98, backup=Backup(400, 80, 0)
    ),
    "to order what cannot fit": Task(
        sump(700, 4000, SATURDAYS, backup=Backup(4000, 1000, 2)), 0.99, plumbed=True
    ),
    "to save on most days": drums(200, Supply(3), saving=Saving(0.5)),
    "to save in a half-empty sump": Task(
        sump(250, 5000, SATURDAYS, saving=Saving(0.5)), 0.95, plumbed=True
    ),
    "to buy what the tap would give": Task(
        sump(420, 5000, THRICE_WEEKLY, backup=Backup(4000, 1000, 0)), 0.9, plumbed=True
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPTED)
def test_the_limits_hold_where_the_aim_pulls_against_them(name):
    assert_the_limits_hold(printed_advice(TEMPTED[name]))


@pytest.mark.slow
def test_the_fill_line_is_raised_no_further_than_the_limits_need():
    task = TEMPTED["to save in a half-empty sump"]
    alone = printed_advice(replace(task, household=task.household.without_dry_day_options()))
    advice = printed_advice(task)
    (before,), (after,) = (lines_of(one.printed.table, 5000) for one in (alone, advice))
    assert before < after < 5000
    evaluator = Evaluator(task.household)
    lower = one_line(evaluator.schedule, after - advice.step_litres)
    assert (
        evaluator.of_table(lower).dry_days_per_year > 2 > advice.printed.outcomes.dry_days_per_year
    )


def test_a_home_that_would_save_too_often_is_told_a_store_that_is_enough():
    task = TEMPTED["to save on most days"]
    *_, too_often, storage = printed_advice(task).warnings
    assert "more than 90 days" in str(too_often)
    litres = dict(storage.figures)["litres"]
    larger = printed_advice(Task(replace(task.household, capacity=litres), best=True))
    assert 400 < litres <= 800 and "save water on more" not in said(larger)
    assert larger.printed.outcomes.saving_days > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("saving", "backup", "warning"),
    [
        (Saving(0.5, under=3500), None, "saving.under is too high. It should be at most 3000 L"),
        (Saving(0.5, under=2900), None, "more than 90 days"),
        (None, Backup(3000, 20, 1, 2000), "backup.under is too high. It should be at most 1750 L"),
        (None, Backup(4000, 20, 0, 2500), "of each load does not fit"),
        (None, Backup(2000, 20, 1, 1500, budget_share=1.0), "more than the budget"),
    ],
)
def test_a_fixed_line_that_breaks_a_limit_is_obeyed_with_a_warning(saving, backup, warning):
    advice = printed_advice(Task(replace(TUESDAYS, saving=saving, backup=backup), best=True))
    assert advice.printed.dry_day_rules == (
        (None, saving and saving.under, backup and backup.under),
    )
    assert warning in " ".join(map(str, advice.warnings))


@pytest.mark.slow
def test_fixed_lines_leave_the_fill_line_alone_with_a_warning():
    task = TEMPTED["to save in a half-empty sump"]
    fixed, alone = (
        printed_advice(replace(task, household=replace(task.household, saving=saving)))
        for saving in (Saving(0.5, under=500), None)
    )
    assert fixed.printed.rules == alone.printed.rules
    assert "Filling to the top" in said(fixed)


def every_pair(task):
    """Each allowed pair's figures for a year, with none passed over."""
    home, evaluator = task.household, Evaluator(task.household)
    levels = [x for x in candidate_lines(task) if x <= 0.75 * home.capacity]
    orders = [WHEN_EMPTY, *(x for x in levels if x <= home.capacity - 0.75 * home.load.litres)]
    pairs = list(product([None, *levels], orders))
    table = one_line(evaluator.schedule, home.capacity)
    figures = evaluator.of_pairs(table, [DryDayRule(None, *pair) for pair in pairs])
    years = dict(zip(pairs, map(in_a_year, figures), strict=True))

    def is_allowed(save, order):
        (dry, saving, loads), (before, _, unaided) = years[save, order], years[None, order]
        return not save or (saving <= 89 and (before - dry >= 2 or loads <= 0.9 * unaided))

    return {pair: year for pair, year in years.items() if is_allowed(*pair)}


@pytest.mark.slow
@pytest.mark.parametrize("share", [1, 1.5, 3, None])
@pytest.mark.parametrize(
    ("use", "litres", "supply", "load", "wait"),
    [
        (250, 2500, between_days(5, 8, reliability=0.9), 2000, 1),
        (240, 1500, between_days(3, 5, reliability=0.85), 1000, 1),
        (200, 1000, Supply(1, (0, 3), 0.85), 500, 0),
    ],
)
def test_the_choice_is_that_of_a_search_through_every_pair(use, litres, supply, load, wait, share):
    backup = Backup(load, 100, wait, budget_share=share)
    home = Household(8, 8 / use, NO_PRICES, 7, 0.99, litres, supply, 0.3, None, Saving(0.5), backup)
    marks = tuple(litres * tenth / 10 for tenth in range(1, 11))
    task = Task(home, 0.99, marks=marks, landmarks=marks)  # so no line needs a mark
    years = every_pair(task)
    habit = years[None, WHEN_EMPTY][2]

    def best_for(loads):
        affordable = (pair for pair in years if years[pair][2] <= loads)
        return min(affordable, key=lambda pair: years[pair][0] + years[pair][1] / 5)

    most = 0.99 * (share or 1e9) * habit
    sums = sorted(loads for _, _, loads in years.values() if 0.99 * habit < loads <= most)
    frontier = [best_for(loads) for loads in (0.99 * habit, *sums)]
    expected = next((pair for pair in frontier if years[pair][0] <= 3.61), frontier[-1])
    evaluator = Evaluator(home)
    (rule,) = LowLineSearch(task, one_line(evaluator.schedule, litres), evaluator).rules
    assert rule[1:] == expected


@pytest.mark.slow
@pytest.mark.parametrize(("landmark", "line"), [(450, 450), (100, 400)])
def test_a_line_moves_to_a_boundary_between_vessels_if_that_keeps_the_gain(landmark, line):
    home = Household(8, 8 / 150, NO_PRICES, 7, 0.99, 1000, Supply(1, (0, 3), 0.9), 0.3)
    task = Task(replace(home, saving=Saving(0.5)), best=True, landmarks=(landmark,))
    assert printed_advice(task).printed.dry_day_rules == ((None, line, None),)


@pytest.mark.slow
def test_one_line_serves_both_actions_if_that_keeps_the_gain():
    home = Household(
        8, 8 / 240, NO_PRICES, 7, 0.99, 1500, between_days(3, 5, reliability=0.85), 0.3
    )
    task = Task(replace(home, saving=Saving(0.5), backup=Backup(1000, 20, 1)), 0.99)
    one, two = (
        printed_advice(replace(task, landmarks=landmarks)).printed
        for landmarks in ((), tuple(candidate_lines(task)))
    )
    assert [len(set(policy.dry_day_rules[0][1:])) for policy in (one, two)] == [1, 2]
    assert one.outcomes.enough_water >= 0.99


@pytest.mark.slow
def test_kathmandu_ends_three_quarters_of_its_dry_days_for_the_habits_loads():
    advice = printed_advice(watertable.load_scenario(SHIPPED / "kathmandu.yaml").task)
    (dry, _, loads), (habit_dry, _, habit_loads) = map(
        in_a_year, (advice.printed.outcomes, advice.habit)
    )
    assert (dry, habit_dry) == pytest.approx((4, 17), abs=0.5)
    assert loads <= habit_loads
    assert_a_simulation_agrees(advice)


@pytest.mark.slow
@pytest.mark.parametrize(
    "overrides",
    [[], ["backup.budget=50%", "demand.people=6"], ["enough_water=98%", "saving.use=95%"]],
)
def test_each_choice_is_picked_by_the_settings_that_it_names(overrides):
    def task(*settings):
        every = ["max_days=14", *overrides, *settings]
        return watertable.load_scenario(SHIPPED / "kathmandu.yaml", overrides=every).task

    advice = advise(task())
    habit, same, twice, _ = advice.choices
    assert same.money_per_month <= habit.money_per_month < twice.money_per_month
    assert twice.money_per_month <= 2 * habit.money_per_month
    for choice in advice.choices[1:]:
        picked = printed_advice(task(*choice.settings)).printed
        assert picked.dry_day_rules == ((None, choice.save_under, choice.order_under),)
        assert in_a_year(picked.outcomes) == pytest.approx(in_a_year(choice), rel=0.01, abs=0.15)
        assert choice.is_printed == (picked.dry_day_rules == advice.printed.dry_day_rules)
    burdens = [point.runs_out + point.saving_days / 5 for point in advice.frontier]
    assert len(burdens) > 1 and burdens == sorted(burdens, reverse=True)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cans", "fetch"])
@pytest.mark.parametrize("target", [None, 0.95])
def test_cans_and_trips_change_no_line_and_hide_no_warning(kind, target):
    home = replace(TUESDAYS, capacity=3000, saving=Saving(0.5))
    without, advice = (
        advice_for(replace(home, backup=backup), target or "best")
        for backup in (None, Backup(20, 5, kind=kind))
    )
    assert advice.printed.rules == without.printed.rules
    assert advice.printed.dry_day_rules == without.printed.dry_day_rules
    assert advice.printed.outcomes.enough_water == advice.optimal.outcomes.enough_water == 1
    assert "often run out" in str(advice.warnings[0])
    assert advice.warnings[1:] == without.warnings[1:]
    assert not advice.choices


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
def test_only_at_a_shortage_price_do_the_last_days_before_supply_get_a_lower_order_line():
    home = replace(TUESDAYS, capacity=3000, supply=Supply(1, (1,)), backup=Backup(2000, 2000, 1))
    advice = advice_for(home.at_shortage_price(30))
    lines = {rule.weekday: rule.order_under or 0 for rule in advice.printed.dry_day_rules}
    assert lines["sun"] < lines["thu"] == lines["tue"]
    assert_a_simulation_agrees(advice)
    assert len(advice_for(home, 0.99).printed.dry_day_rules) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("backup", "obstacles"),
    [
        (Backup(2000, 20, 9), ["too long"]),
        (Backup(50, 20, 0), ["too small"]),
        (Backup(50, 20, 9), ["too long", "too small"]),
        (Backup(2000, 20, 0, budget_share=1.0), ["budget"]),
        (Backup(6000, 20, 0), ["More storage"]),
    ],
)
def test_what_keeps_an_order_line_from_its_target_is_named(backup, obstacles):
    warnings = printed_advice(Task(replace(TUESDAYS, backup=backup), 0.99)).warnings
    named = [str(warning) for warning in warnings if "reach the aim" in str(warning)]
    assert all(words in warning for words, warning in zip(obstacles, named, strict=True))


@pytest.mark.slow
def test_a_home_that_seldom_needs_a_load_is_still_told_to_order_when_empty():
    advice = advice_for(replace(TUESDAYS, capacity=15_000, backup=Backup(3000, 20)), "best")
    assert advice.printed.dry_day_rules == ((None, None, WHEN_EMPTY),)


def test_at_a_shortage_price_no_low_line_is_at_the_brim_of_a_plumbed_tank():
    task = Task(TUESDAYS, marks=(500, 1000, 2500, 4000), plumbed=True, lowest_fill=1000)
    assert candidate_lines(task) == [500, 2500]


@pytest.mark.slow
def test_without_saving_the_habits_money_buys_only_ordering_when_empty():
    advice = advice_for(replace(TUESDAYS, backup=Backup(2000, 1500, 1)), "best")
    assert advice.printed.dry_day_rules == ((None, None, WHEN_EMPTY),)
    assert "buys only ordering when empty" in said(advice)
    assert advice.choices[2].runs_out < 0.7 * advice.habit.runs_out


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
