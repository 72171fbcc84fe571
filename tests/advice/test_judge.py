from dataclasses import replace

import pytest

from tests.households import NAMED
from watertable.advice.judge import Allowance, Loss, gains, loss_of
from watertable.model.household import Task
from watertable.model.outcomes.types import Outcomes

HOME = NAMED["drum"]  # 100 L a day
HABIT = Outcomes(50, 0.99, 140, 1, 40, 200, 4, 3, 0, 3.0, 0.98, 30)
TABLE = replace(
    HABIT,
    cost=51,
    enough_water=0.98,
    litres_discarded_per_day=20,
    money_per_month=190,
    water_age_days=1.5,
)


def test_a_loss_is_measured_in_each_limits_own_unit():
    assert loss_of(TABLE, HABIT, HOME) == pytest.approx(Loss(0.01, 0.02, -0.2, -0.05, -1.5))


def test_an_allowance_keeps_a_margin_and_ignores_what_it_does_not_limit():
    assert Allowance(dry_days=0.011).admits(TABLE, HABIT, HOME)
    assert not Allowance(dry_days=0.0101).admits(TABLE, HABIT, HOME)
    assert not Allowance(dry_days=0.011, cost=0.01).admits(TABLE, HABIT, HOME)
    assert not Allowance(money=1).admits(TABLE, replace(HABIT, money_per_month=0), HOME)


def test_only_younger_water_earns_a_line_in_a_plumbed_tank():
    assert gains(TABLE, HABIT, Task(HOME)) == pytest.approx((2, 0.5, 1.5))
    assert gains(TABLE, HABIT, Task(HOME, plumbed=True)) == (0, 0, 1.5)
