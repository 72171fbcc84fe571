from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from tests import oracles
from tests.households import NAMED, PAPER, advice_for
from watertable import InputError
from watertable.model.household import NO_PRICES, Backup, Household, Prices, Saving, Supply
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.solver.sweep import best_fill


def solved(household, **accuracy):
    return Solver(household, Accuracy(**accuracy)).solve(household.prices.shortage)


@pytest.mark.parametrize("lam", [0.5, 40, 10_000])
@pytest.mark.parametrize("gamma", [0, 0.8, 0.9999])
def test_one_day_of_storage_is_the_newsvendor(lam, gamma):
    c, p, flush, mu = 0.25, 2.0, 0.5, lam / 20
    level = brentq(lambda y: oracles.cdf(y, lam, mu) - (p - c) / (p + gamma * flush), 0, 500)
    left = oracles.leftover(level, lam, mu)
    cost = (c * level + p * (left - level + 20) + gamma * flush * left) / (1 - gamma)
    optimal = advice_for(Household(lam, mu, Prices(c, p, 15, flush), 1, gamma)).optimal
    assert optimal.outcomes.cost == pytest.approx(cost, rel=1e-4)
    assert optimal.rules[0].bands[0].fill_to == pytest.approx(level, abs=(2 * lam) ** 0.5 / mu / 20)


@pytest.mark.slow
@pytest.mark.parametrize(
    "supply",
    [
        Supply(),
        Supply(2),
        Supply(2, reliability=0.7),
        Supply(max_litres=12),
        Supply(1, (0, 2, 5)),
        Supply(1, (2, 6), 0.8, 36),
    ],
    ids=str,
)
@pytest.mark.parametrize("health", [0.02, (0.01, 0.01, 0.05, 0.2)])
def test_plain_value_iteration_agrees(supply, health):
    household = Household(4, 0.4, Prices(0.1, 1.5, health, 0.05, 1), 7, 0.85, 48, supply)
    # Over a gap the oracle interpolates every day, and so has a grid error of its own.
    exact = oracles.value_iteration(household, cells=96)
    for method in ("bids", "bisect"):
        assert solved(household, cells=96, method=method).values[0] == pytest.approx(
            exact, rel=2e-5 if supply.gaps == (1,) else 2e-4
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        {"saving": Saving(0.5)},
        {"backup": Backup(15, 6, 0)},
        {"backup": Backup(15.2, 6, 2), "saving": Saving(0.6, price=0.4)},
        {"backup": Backup(15, 6, 0, reliability=0.6)},
        {"backup": Backup(40, 9, 1, reliability=0.6), "supply": Supply(1, (2, 6), 0.8, 20)},
        {"backup": Backup(5, 1, kind="cans"), "saving": Saving(0.5)},
        {"at_tap": 0.3},
        {"at_tap": 0.3, "saving": Saving(0.5)},
        {"supply": Supply(1, reliability=0.7, hours=8)},
        {"supply": Supply(1, (0, 2, 5), hours=12)},
        {"supply": Supply(2, (), 0.7, hours=8), "saving": Saving(0.5), "backup": Backup(15, 6)},
    ],
    ids=lambda keys: "-".join(keys),
)
def test_value_iteration_agrees_on_dry_days_and_the_running_tap(keys):
    plain = Household(4, 0.4, Prices(0.1, 1.5, 0.02, 0.05, 1), 7, 0.85, 32, Supply(3, (), 0.8))
    household = replace(plain, **keys)
    exact = oracles.value_iteration(household, cells=64)
    assert exact != pytest.approx(solved(plain, cells=64).values[0], rel=0.01)
    for method in ("bids", "bisect"):
        found = solved(household, cells=64, method=method).values[0]
        assert found == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize("name", NAMED)
@pytest.mark.parametrize("method", ["bids", "bisect"])
def test_the_error_bound_is_honest(name, method):
    rough = solved(NAMED[name], cells=200, method=method, tolerance=0.5)
    exact = solved(NAMED[name], cells=200)
    assert abs(rough.values - exact.values).max() <= rough.fixed_point.error_bound + 1e-5 <= 0.51


@pytest.mark.parametrize("gamma", [0.8, 0.999])
def test_few_sweeps_whatever_the_discount(gamma):
    assert (
        solved(replace(PAPER, discount=gamma), cells=400, tolerance=1e-6).fixed_point.sweeps <= 10
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lam", "litres", "tank", "max_days", "gamma"),
    [
        (0.1, 5, 10, 3, 0.99),
        (8, 20, 10_000, 30, 0.99),
        (10_000, 20, 10_000, 7, 0.9999),
        (10_000, 900, None, 2, 0),
        (2, 100, None, 365, 0.999),
    ],
)
def test_the_automatic_grid_is_right_to_a_thousandth(lam, litres, tank, max_days, gamma):
    household = Household(lam, lam / litres, Prices(0.02, 1, 1e-3, 0.01, 9), max_days, gamma, tank)
    automatic = solved(household)
    # A finer grid that reaches higher, forced by a tank that no rule would fill.
    wider = replace(household, capacity=min(tank or np.inf, 2 * automatic.grid.top))
    fine = solved(wider, cells=6 * automatic.grid.cells)
    assert automatic.values[0] == pytest.approx(fine.values[0], rel=1e-3)


@pytest.mark.parametrize("aim", [0.95, "best"])
def test_a_tap_that_meets_all_use_is_solved(aim):
    household = Household(8, 0.2, NO_PRICES, 14, 0.99, 750, Supply(hours=20), 0.3)
    assert advice_for(household, aim).printed.outcomes.enough_water == pytest.approx(1)


def test_free_water_without_loss_needs_a_tank():
    with pytest.raises(InputError, match=r"tank\.litres"):
        advice_for(Household(8, 0.1, Prices(0, 1, 0), 7))
    bounded = advice_for(Household(8, 0.1, Prices(0, 1, 0.01, 0.01), 7))
    assert 80 < bounded.printed.rules[-1].bands[0].fill_to < 1000


def test_cells_beyond_memory_are_refused():
    with pytest.raises(InputError, match="too much memory"):
        advice_for(replace(PAPER, max_days=365), cells=1_000_000)


@pytest.mark.parametrize("reach", [0, 1, 5, 13, 99])
def test_the_running_minimum_takes_the_lowest_best_level(reach):
    cost = np.random.default_rng(reach).integers(0, 6, 40).astype(float)
    windows = [cost[i : i + reach + 1] for i in range(40)]
    least, to = best_fill(cost, reach, tie=1e-12)
    assert list(least) == [window.min() for window in windows]
    assert list(to) == [i + window.argmin() for i, window in enumerate(windows)]
