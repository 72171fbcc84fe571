"""Saving, backups and the running tap in the day-by-day simulator, against cases worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from watertable.advice.evidence.play import Use, play
from watertable.advice.evidence.simulate import on_log
from watertable.advice.types import Policy
from watertable.model.household import WEEKDAYS, Backup, Household, Prices, Saving, Supply
from watertable.model.table import WHEN_EMPTY, Band, DryDayRule, Rule

HOME = Household(8, 1, Prices(1, 9, 0), 7, capacity=100, supply=Supply(1, (2,)))
REFILL = Policy((Rule("wed", 7, True, (Band(0, 100, "empty", 100),)),), None)


def days_from_wednesday(litres, *rules, **options):
    """Water comes on the first day and the eighth, and each day's usual demand is the same."""
    policy, uses = (
        replace(REFILL, dry_day_rules=rules),
        [Use(np.array([float(litres)]), np.zeros(1))] * 9,
    )
    return list(play(replace(HOME, **options), policy, uses, np.random.default_rng(0)))


def column(days, name):
    return [getattr(day, name)[0] for day in days]


def test_a_level_on_the_saving_line_is_not_under_it():
    days = days_from_wednesday(20, DryDayRule(None, 60, None), saving=Saving(0.5))
    assert column(days, "morning") == [100, 80, 60, 40, 30, 20, 10, 100, 80]
    assert column(days, "saved") == [0, 0, 0, 1, 1, 1, 1, 0, 0]
    assert not any(column(days, "short"))


@pytest.mark.parametrize(
    ("wait", "mornings", "arrivals"),
    [
        (0, [100, 70, 70, 70, 70, 70, 70, 100, 70], [2, 3, 4, 5, 6]),
        # Nothing is ordered on the day of an arrival, and Wednesday cancels Tuesday's order.
        (1, [100, 70, 40, 40, 10, 30, 0, 100, 70], [3, 5]),
        (5, [100, 70, 40, 10, 0, 0, 0, 100, 70], []),
    ],
)
def test_one_load_is_on_its_way_at_a_time(wait, mornings, arrivals):
    days = days_from_wednesday(30, DryDayRule(None, None, 50), backup=Backup(30, 5, wait))
    assert column(days, "morning") == mornings
    assert np.flatnonzero(column(days, "load_came")).tolist() == arrivals


def test_a_load_stops_at_the_brim_is_fresh_and_comes_before_the_choice_to_save():
    options = {"backup": Backup(500, 5, 0), "saving": Saving(0.5)}
    _, day, *_ = days_from_wednesday(60, DryDayRule(None, 50, 50), **options)
    assert (day.morning[0], day.delivered[0], day.saved[0], day.age[0]) == (100, 60, False, 1)
    assert day.water_age[0] == pytest.approx(0.4)


def test_each_weekday_has_its_own_order_line():
    rules = (DryDayRule(day, None, 95 if day == "sat" else WHEN_EMPTY) for day in WEEKDAYS)
    days = days_from_wednesday(10, *rules, backup=Backup(10, 5, 0))
    assert np.flatnonzero(column(days, "load_came")).tolist() == [3]


def test_a_log_is_replayed_with_saving_and_with_the_whole_price_of_a_load():
    home = replace(HOME, saving=Saving(0.5), backup=Backup(500, 40, 1))
    policy = replace(REFILL, dry_day_rules=(DryDayRule(None, 50, 50),))
    # The mornings are 100, 70, 40 (order and save), 100, 70, 40 (order and save), and 100.
    got = on_log(home, policy, dict.fromkeys(range(3, 10), 30.0), 2, seed=0)
    weeks = 365.25 / 12 / 7
    assert got["saving_days"].value == pytest.approx(2 / 7)
    assert got["loads_per_month"].value == pytest.approx(2 * weeks)
    assert got["money_per_month"].value == pytest.approx((100 + 2 * 40) * weeks)


def test_a_load_that_does_not_come_is_ordered_again_the_next_day():
    class Draws:
        """Every draw is 0.9 for four days, and then 0. Each day draws twice."""

        values = iter([0.9] * 8)

        def random(self, size):
            return np.full(size, next(self.values, 0.0))

    home = replace(HOME, backup=Backup(30, 5, 1, reliability=0.5))
    policy = replace(REFILL, dry_day_rules=(DryDayRule(None, None, 50),))
    days = list(play(home, policy, [Use(np.array([30.0]), np.zeros(1))] * 7, Draws()))
    assert column(days, "morning") == [100, 70, 40, 10, 0, 30, 0]


def test_a_log_is_replayed_with_cans_and_the_running_tap():
    supply = Supply(1, (2,), hours=8)
    home = replace(HOME, supply=supply, at_tap=0.25, backup=Backup(20, 3, kind="cans"))
    # The store gives 15 L on Wednesday and then 30 L a day: 5 L short on Saturday, and 30 L after.
    got = on_log(home, REFILL, dict.fromkeys(range(3, 10), 40.0), 2, seed=0)
    weeks, cans, piped = 365.25 / 12 / 7, 1 + 3 * 2, 100 + 7 * 10 + 15
    assert (got["enough_water"].value, got["runs_out"].value) == pytest.approx((1, 4 / 7))
    assert got["loads_per_month"].value == pytest.approx(cans * weeks)
    assert got["litres_bought_per_day"].value == pytest.approx(piped / 7)
    assert got["money_per_month"].value == pytest.approx((piped + 3 * cans) * weeks)
