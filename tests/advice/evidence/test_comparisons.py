from dataclasses import replace

import numpy as np
import pytest

from tests import oracles
from tests.households import NAMED, PAPER, advice_for, json_rules
from watertable.advice.evidence.collect import (
    cases,
    collect_evidence,
    habits,
    larger_tanks,
    tradeoff,
)
from watertable.model.household import Backup
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.table import one_line

ALTERNATE = NAMED["alternate-days"]


def routine_rules(level, age):
    def rule(at, action):
        bands = [{"from": 0, "action": action, "fill_to": level}]
        return {"weekday": None, "age": at, "or_more": action == "empty", "bands": bands}

    return [*(rule(at, "top_up") for at in range(1, age)), rule(age, "empty")]


def assert_simulation_agrees(household, rules, outcomes):
    seen = oracles.simulate(household, rules, homes=1500)
    for promised, by_home in (
        (outcomes.cost, seen["cost"]),
        (outcomes.enough_water, seen["enough"]),
    ):
        assert by_home.mean() == pytest.approx(promised, abs=4 * by_home.std() / 1500**0.5 + 1e-3)


@pytest.mark.slow
def test_habits_match_a_simulation_and_the_best_routine_is_best():
    brim, refill, fixed = habits(advice_for(ALTERNATE))
    assert_simulation_agrees(ALTERNATE, routine_rules(1000, 8), brim.outcomes)
    assert_simulation_agrees(ALTERNATE, routine_rules(1000, 1), refill.outcomes)
    assert_simulation_agrees(ALTERNATE, routine_rules(*fixed.routine[:2]), fixed.outcomes)
    for level in (600, 800, 1000):
        for age in (2, 4, 6, 8):
            other = oracles.simulate(ALTERNATE, routine_rules(level, age), homes=400)["cost"]
            assert fixed.outcomes.cost < other.mean() + 4 * other.std() / 20


@pytest.mark.slow
def test_with_many_ages_no_routine_on_a_coarse_grid_is_better():
    home = replace(ALTERNATE, max_days=40)
    evaluator, best = Evaluator(home), habits(advice_for(home))[-1]
    for level in (500, 750, 1000):
        for age in (4, 8, 12, 16, 24, 40):
            table = one_line(evaluator.schedule, level, lambda stage, age=age: stage.age >= age)
            assert best.outcomes.cost <= 1.002 * evaluator.of_table(table).cost


def test_a_habit_is_as_good_only_where_it_is():
    assert [habit.is_as_good for habit in habits(advice_for(PAPER))] == [False] * 3
    small_tank = replace(ALTERNATE, capacity=250)
    assert habits(advice_for(small_tank))[0].is_as_good


@pytest.mark.slow
def test_what_ifs_follow_the_same_table_in_another_world():
    advice, prices = advice_for(ALTERNATE), ALTERNATE.prices
    worlds = [
        ALTERNATE,
        replace(ALTERNATE, mu=8 / 240),
        replace(ALTERNATE, mu=8 / 160),
        replace(ALTERNATE, supply=replace(ALTERNATE.supply, reliability=0.75)),
        replace(ALTERNATE, supply=replace(ALTERNATE.supply, missed_in_a_row=2.5)),
        replace(ALTERNATE, prices=replace(prices, health=0.02)),
        replace(ALTERNATE, prices=replace(prices, health=0.0002)),
    ]
    for world, case in zip(worlds, cases(advice), strict=True):
        assert_simulation_agrees(world, json_rules(advice), case.outcomes)
        best = advice_for(world).optimal.outcomes.cost
        assert case.regret == pytest.approx(case.outcomes.cost / best - 1, abs=1e-3)


def test_larger_tanks_are_compared_at_the_same_target():
    small = replace(ALTERNATE, capacity=400).at_shortage_price(0)
    shares = [tank.outcomes.enough_water for tank in larger_tanks(advice_for(small, 0.9))]
    assert shares[0] < 0.9 <= min(shares[2:])


def test_the_tradeoff_runs_from_thrifty_to_as_safe_as_the_habit():
    advice = advice_for(replace(ALTERNATE, capacity=2000))
    curve = tradeoff(advice)
    for name in ("enough_water", "litres_discarded_per_day"):
        values = [getattr(outcomes, name) for outcomes in curve]
        assert values == sorted(values)
    assert curve[0].enough_water < advice.printed.outcomes.enough_water - 0.02
    assert curve[-1].enough_water == pytest.approx(advice.habit.enough_water, abs=5e-4)


def test_larger_tanks():
    tanks = larger_tanks(advice_for(replace(ALTERNATE, capacity=400)))
    assert [tank.litres for tank in tanks] == [400, 600, 800]
    assert tanks[2].outcomes == advice_for(replace(ALTERNATE, capacity=800)).printed.outcomes


def test_the_papers_figure_has_four_zones_at_every_age_with_a_choice():
    *choices, forced = collect_evidence(advice_for(replace(PAPER, capacity=None))).curves
    assert forced.value == pytest.approx(30.158 + 0.5 * forced.levels, abs=1e-3)
    assert len(choices) == 5
    for curves in choices:
        zones = np.where(curves.flushed, "E", np.where(curves.bought > 0, "T", "L"))
        assert "".join(zones[np.append(True, zones[1:] != zones[:-1])]) == "ETLE"
        assert curves.value[zones == "E"] == pytest.approx(forced.value[zones == "E"], abs=0.02)
        assert (curves.value <= forced.value + 1e-9).all()


@pytest.mark.slow
def test_what_ifs_doubt_the_cans_and_the_running_tap():
    plain = replace(ALTERNATE, capacity=500, backup=Backup(20, 5, kind="cans"))
    home = replace(plain, at_tap=0.2, supply=replace(plain.supply, hours=4))
    advice = advice_for(home)
    found = {case.name: case.outcomes for case in cases(advice)}
    sold_out = found["Backup less reliable: 85 times in 100"]
    assert 1 - sold_out.enough_water == pytest.approx(0.15 * advice.printed.outcomes.runs_out)
    seen = oracles.simulate(plain, json_rules(advice), homes=1000)
    no_tap = found["Nothing used at the running tap"]
    assert no_tap.runs_out == pytest.approx(seen["runs_out"].mean(), rel=0.03)
    assert all(case.enough_water == 1 for case in found.values() if case is not sold_out)
