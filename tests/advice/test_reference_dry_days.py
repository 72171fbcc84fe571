"""Saving and ordering, against figures from an independent solver and simulation."""

from dataclasses import replace

import pytest

from tests.households import advice_for, between_days
from watertable.model.household import Backup, Household, Prices, Saving, Supply

pytestmark = pytest.mark.slow


def priced(lam, mu, shortage, max_days, tank, supply, **options):
    prices = Prices(0.03, shortage, (0.004,), 0.01, 20)
    return Household(lam, mu, prices, max_days, 0.95, tank, supply, **options)


def guessed(use, water, cleaning, max_days, tank, supply, **options):
    prices = Prices(water, 0, 0, 0, cleaning).with_implied_health(use)
    return Household(8, 8 / use, prices, max_days, 0.99, tank, supply, 0.3, **options)


OPTIMA = {
    267.1: priced(8, 0.05, 1, 7, 1000, Supply(1, (0, 3), 0.9), saving=Saving(0.5, price=0.2)),
    732.8: priced(10, 0.04, 4, 20, 2000, between_days(5, 9), backup=Backup(1000, 500, 1)),
    294.3: priced(8, 0.1, 8, 7, 500, Supply(1, (2, 6), 0.9), backup=Backup(100, 200, 0)),
    437.3: priced(
        *(8, 0.04, 3, 10, 1500, Supply(2, (), 0.8, missed_in_a_row=3)),
        saving=Saving(0.6, price=0.5),
        backup=Backup(750, 400, 2),
    ),
}
TWICE_WEEKLY = guessed(150, 0.007, 50, 7, 1000, Supply(1, (0, 3), 0.9), saving=Saving(0.5))
TANKER = guessed(300, 0, 0, 180, 2500, between_days(6, 12), backup=Backup(2000, 1500, 1))
TUESDAYS = guessed(450, 0.001, 0, 180, 4000, Supply(1, (1,), 0.9), backup=Backup(3000, 20, 1))


@pytest.mark.parametrize("method", ["bids", "bisect"])
@pytest.mark.parametrize("cost", OPTIMA)
def test_the_optimal_cost(cost, method):
    advice = advice_for(OPTIMA[cost], method=method)
    assert advice.optimal.outcomes.cost == pytest.approx(cost, rel=1e-3)
    assert advice.solver.error_bound < 1e-6 * cost
    assert advice.optimal.outcomes.cost < advice.printed.outcomes.cost < advice.habit.cost


@pytest.mark.parametrize(
    ("home", "shares", "others"),
    [
        (
            replace(TWICE_WEEKLY, saving=Saving(0.5, under=400)),
            (0.974, 0.106),
            (0, 249, 2.14, 2.32),
        ),
        (replace(TANKER, backup=Backup(2000, 1500, 1, 750)), (0.976, 0), (2.32, 3490, 4.27, 5.7)),
        (
            replace(TUESDAYS, saving=Saving(0.6, under=1500), backup=Backup(3000, 20, 2, 1000)),
            (0.98, 0.186),
            (0.707, 25.1, 4.93, 5.61),
        ),
    ],
)
def test_the_outcomes_of_fixed_lines(home, shares, others):
    advice = advice_for(home, "best")
    got = advice.printed.outcomes
    assert advice.is_habit
    assert (got.enough_water, got.saving_days) == pytest.approx(shares, abs=0.002)
    figures = got.loads_per_month, got.money_per_month, got.water_age_days, got.litres_short_per_day
    assert figures == pytest.approx(others, rel=0.02)


def test_one_saving_line_halves_the_dry_days():
    advice = advice_for(TWICE_WEEKLY, "best")
    got = advice.printed.outcomes
    assert advice.printed.dry_day_rules == ((None, 400, None),)
    assert (advice.habit.dry_days_per_year, advice.habit.saving_days) == pytest.approx(
        (19.5, 0), 0.02
    )
    assert (got.dry_days_per_year, 365.25 * got.saving_days) == pytest.approx((9.3, 39), rel=0.02)


def test_the_habit_orders_when_empty():
    habit = advice_for(TANKER, "best").habit
    assert (habit.dry_days_per_year, 12 * habit.loads_per_month) == pytest.approx((42, 13.5), 0.01)
