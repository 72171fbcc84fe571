"""Poisson rectangular pulse (PRP) demand: Poisson(λ) uses, each exponential with mean 1/μ.

Demand D is at most y exactly when M ≥ N, for independent N ~ Poisson(λ) and M ~ Poisson(μy).
So everything follows from the law of K = M − N. With p_i = P(K = i), which are Bessel terms,

    P(D > y)     = P(K < 0), a noncentral chi-square probability,
    μ·E(y − D)⁺  = E K⁺ = (μy − λ)·P(K ≥ 0) + λ(p_0 + p_1).

This sums the Poisson mixture of incomplete gamma functions in closed form.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from watertable.model.household import Household

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Demand:
    """Litres used in a day. `litres` and `probability` may have any shape, which results keep.

    Args:
        lam: λ, the mean number of uses a day.
        mu: μ, per litre: one over the mean litres of a use.
    """

    lam: float
    mu: float

    def __post_init__(self) -> None:
        if not (0 < self.lam < math.inf and 0 < self.mu < math.inf):
            raise ValueError(f"lam and mu must be above 0 and finite, not {self.lam}, {self.mu}.")

    @property
    def mean(self) -> float:
        return self.lam / self.mu

    @property
    def sd(self) -> float:
        return math.sqrt(2 * self.lam) / self.mu

    @property
    def atom(self) -> float:
        """The chance of using no water at all."""
        return math.exp(-self.lam)

    def over(self, days: float) -> "Demand":
        """Return the total demand of so many days, which need not be whole."""
        return Demand(self.lam * days, self.mu)

    def pdf(self, litres: ArrayLike) -> Floats:
        """The density per litre, apart from the atom, so its integral is 1 − atom."""
        y = np.asarray(litres, dtype=float)
        a = self.mu * np.clip(y, 1e-300, 1e200)
        z = 2 * np.sqrt(a) * math.sqrt(self.lam)
        scaled = np.exp(-((np.sqrt(a) - math.sqrt(self.lam)) ** 2)) * special.i1e(z)
        return np.where(y < 0, 0.0, 2 * self.lam * self.mu * scaled / z)

    def cdf(self, litres: ArrayLike) -> Floats:
        """P(D ≤ y): the chance that so many litres are enough."""
        return tabulate(self, litres)[0]

    def leftover(self, litres: ArrayLike) -> Floats:
        """L(y) = E(y − D)⁺: the litres expected to be left of so many."""
        y = np.asarray(litres, dtype=float)
        return np.asarray(tabulate(self, y)[1] + np.maximum(y - self.mean, 0))

    def shortage(self, litres: ArrayLike) -> Floats:
        """E(D − y)⁺: the litres expected to be lacking."""
        y = np.asarray(litres, dtype=float)
        return np.asarray(tabulate(self, y)[1] + np.maximum(self.mean - y, 0))

    def quantile(self, probability: ArrayLike) -> Floats:
        """The fewest litres that are enough with this probability."""
        p = np.asarray(probability, dtype=float)
        if not ((p >= 0) & (p <= 1)).all():
            raise ValueError("A probability must be from 0 to 1.")
        low, high = np.zeros(p.shape), np.full(p.shape, chernoff_bound(self, 1e-17))
        for _ in range(64):
            middle = (low + high) / 2
            enough = self.cdf(middle) >= p
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return np.where(p <= self.atom, 0.0, np.where(p == 1, np.inf, high))

    def sample(self, size: int | tuple[int, ...], seed: int | np.random.Generator) -> Floats:
        """Draw daily litres of shape `size`. A generator as `seed` is used, and so moves on."""
        generator = np.random.default_rng(seed)
        return generator.gamma(generator.poisson(self.lam, size), 1 / self.mu)


def tabulate(demand: Demand, litres: ArrayLike) -> tuple[Floats, Floats]:
    """P(D ≤ y), and the smaller of leftover and shortage, which is accurate in both tails."""
    y = np.asarray(litres, dtype=float)
    a, lam = demand.mu * np.maximum(y, 0), demand.lam
    distance = (np.sqrt(a) - math.sqrt(lam)) ** 2
    cdf, excess = np.array(a > lam, dtype=float), np.zeros(y.shape)
    cdf[np.isnan(y)] = excess[np.isnan(y)] = np.nan
    near = (distance < 60) & (y >= 0)  # elsewhere the tail is below 1e-26
    a, scale = a[near], np.exp(-distance[near])
    z, above = 2 * np.sqrt(a * lam), a > lam
    p0, p1 = scale * special.i0e(z), scale * special.i1e(z) * np.sqrt(a / lam)
    tail = special.chndtr(2 * np.minimum(a, lam), 2, 2 * np.maximum(a, lam))
    tail = np.where(above, tail, tail + p0)
    cdf[near] = np.where(above, 1 - tail, tail)
    excess[near] = np.maximum(lam * (p0 + p1) - abs(a - lam) * tail, 0) / demand.mu
    return cdf, excess


def store_demand(household: Household) -> Demand:
    """Return what the household draws from its store on an ordinary day without supply."""
    return Demand(household.lam, household.mu / (1 - household.at_tap))


def chernoff_bound(demand: Demand, chance: float) -> float:
    """Litres that demand exceeds with at most this chance."""
    return (math.sqrt(demand.lam) + math.sqrt(-math.log(chance))) ** 2 / demand.mu
