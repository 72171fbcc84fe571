from dataclasses import replace

import pytest

from tests.households import NAMED
from watertable.advice import judge
from watertable.advice.judge import gains
from watertable.model.household import Task
from watertable.model.outcomes.cycles import Outcomes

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


def test_each_limit_on_dry_days_keeps_a_margin():
    assert judge.is_safe(0.9852, 0.99) and not judge.is_safe(0.98505, 0.99)
    assert judge.is_safe(0.9803, 0.99, in_outages=True)
    assert not judge.is_safe(0.9801, 0.99, in_outages=True)


def test_a_table_may_be_hardly_dearer_unless_a_health_price_is_given():
    unpriced = Task(replace(HOME, prices=replace(HOME.prices, health_is_given=False)))
    dearer = replace(HABIT, money_per_month=205)
    assert judge.is_no_worse(replace(HABIT, money_per_month=203), HABIT, unpriced)
    assert not judge.is_no_worse(dearer, HABIT, unpriced)
    assert judge.is_no_worse(dearer, HABIT, Task(HOME))
    assert not judge.is_no_worse(replace(HABIT, water_age_days=3.3), HABIT, Task(HOME))


@pytest.mark.parametrize(
    ("own", "shared", "target", "keeps"),
    [
        (0.97, 0.961, None, True),
        (0.97, 0.959, None, False),
        (0.97, 0.964, 0.965, False),
        (0.902, 0.899, None, False),
    ],
)
def test_sharing_a_sheet_never_breaks_a_promise(own, shared, target, keeps):
    own, shared = (replace(HABIT, enough_water=share) for share in (own, shared))
    assert judge.keeps_the_promise(shared, own, Task(HOME, target)) == keeps


def test_only_younger_water_earns_a_line_in_a_plumbed_tank():
    assert gains(TABLE, HABIT, Task(HOME)) == pytest.approx((2, 0.5, 1.5))
    assert gains(TABLE, HABIT, Task(HOME, plumbed=True)) == (0, 0, 1.5)
