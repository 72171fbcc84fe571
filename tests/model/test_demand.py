import math
import random

import numpy as np
import pytest
from scipy import integrate, stats

from tests import oracles
from watertable import Demand

LAMBDAS = pytest.mark.parametrize("lam", [0.1, 1, 3, 40, 700, 10_000])


def levels(demand):
    return np.linspace(max(demand.mean - 6 * demand.sd, 0), demand.mean + 8 * demand.sd, 41)


@LAMBDAS
def test_closed_forms_equal_the_mixture_of_gammas(lam):
    demand = Demand(lam, 0.7)
    y = levels(demand)
    counts, weights = oracles.mixture(lam)
    density = stats.gamma.pdf(y[:, None], counts, scale=1 / 0.7) @ weights
    assert demand.pdf(y) == pytest.approx(density, rel=1e-7, abs=1e-14)
    assert demand.cdf(y) == pytest.approx(oracles.cdf(y, lam, 0.7), abs=1e-9)
    left = oracles.leftover(y, lam, 0.7)
    assert demand.leftover(y) == pytest.approx(left, abs=1e-7 * demand.sd)
    assert demand.shortage(y) == pytest.approx(left - y + lam / 0.7, abs=1e-7 * demand.sd)


@LAMBDAS
def test_density_and_atom_have_the_right_moments(lam):
    demand = Demand(lam, 2)
    low, high = max(demand.mean - 12 * demand.sd, 0), demand.mean + 12 * demand.sd + 20
    mass, mean, square = (
        integrate.quad(lambda y, p=p: y**p * demand.pdf(y), low, high, limit=200)[0]
        for p in range(3)
    )
    assert mass + demand.atom == pytest.approx(1)
    assert mean == pytest.approx(lam / 2)
    assert square - mean**2 == pytest.approx(2 * lam / 4, rel=1e-4)


@LAMBDAS
def test_quantiles_invert_the_distribution(lam):
    demand, p = Demand(lam, 0.3), np.array([0.001, 0.3, 0.95, 0.9999])
    assert demand.cdf(demand.quantile(p)) == pytest.approx(np.maximum(p, math.exp(-lam)), abs=1e-9)
    assert list(demand.quantile([0, 1])) == [0, np.inf]
    assert demand.cdf(-1) == demand.pdf(-1) == demand.leftover(-1) == 0


@pytest.mark.parametrize("lam", [0.1, 3, 40])
def test_the_sampler_has_the_law_of_algorithm_1_and_of_the_density(lam):
    draw = random.Random(0)

    def one_day():
        total, clock = 0.0, draw.expovariate(lam)
        while clock < 1:
            total += draw.expovariate(2)
            clock += draw.expovariate(lam)
        return total

    demand = Demand(lam, 2)
    sample = demand.sample(50_000, seed=0)
    assert stats.ks_2samp(sample, [one_day() for _ in range(10_000)]).pvalue > 0.01
    assert (sample == 0).mean() == pytest.approx(math.exp(-lam), abs=0.004)
    y = np.linspace(0, sample.max() + 10, 20_001)
    used = integrate.cumulative_trapezoid(demand.pdf(y), y, initial=0) / (1 - demand.atom)
    assert stats.kstest(sample[sample > 0], lambda x: np.interp(x, y, used)).pvalue > 0.01


def test_the_sampler_is_seeded():
    demand = Demand(8, 0.1)
    assert (demand.sample(9, 1) == demand.sample(9, 1)).all()
    assert (demand.sample(9, 1) != demand.sample(9, 2)).any()


@pytest.mark.parametrize("figures", [(0, 1), (1, -1), (math.nan, 1), (math.inf, 1)])
def test_impossible_demand_is_refused(figures):
    with pytest.raises(ValueError, match="above 0"):
        Demand(*figures)
