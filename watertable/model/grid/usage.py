"""What some days' use does to each level of a grid.

For a function that is linear between grid levels, E f((y − D)⁺) is exactly a convolution whose
weights are the second differences of L(y) = E(y − D)⁺. Convolutions are actions on spectra, so that
a sum over gaps of many lengths needs only one inverse transform.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Demand, Floats, chernoff_bound, store_demand, tabulate
from watertable.model.grid.homes import Homes
from watertable.model.household import Household

Spectrum = NDArray[np.complex128]

_MOST_DENSE = 110
"""Up to so many levels, a product with a matrix is quicker than a Fourier transform."""


class Usage(NamedTuple):
    """The effect of 1, 2, ... days of use, indexed by [day, home, level at the start]."""

    covered: Floats
    """The chance that the water has lasted."""
    left: Floats
    short: Floats
    weights: Floats
    """The chance of falling by 0, 1, ... cells."""

    def mixed(self, chances: Floats) -> "Usage":
        """Mix the homes into one, whose factor is drawn afresh with these chances."""
        return Usage(*((chances @ by_home)[:, None] for by_home in self))


def usage_of(demand: Demand, days: Floats, factors: Floats, levels: Floats) -> Usage:
    """Tabulate the demand of each number of days, scaled by each home's factor."""
    step = float(levels[1])
    wider = np.append(levels, levels[-1] + step) / factors[:, None]
    covered, excess = np.empty((2, days.size, *wider.shape))
    for index, length in enumerate(days.tolist()):
        covered[index], excess[index] = tabulate(demand.over(length), wider)
    excess *= factors[:, None]
    spare = levels - np.outer(days * demand.mean, factors)[..., None]
    # L is the excess plus a hinge at the mean. Differencing them apart loses no digits.
    weights = np.diff(excess, 2, prepend=0.0) / step + np.maximum(1 - abs(spare) / step, 0)
    excess = excess[..., :-1]
    left, short = excess + np.maximum(spare, 0), excess - np.minimum(spare, 0)
    return Usage(covered[..., :-1], left, short, weights)


class Transform:
    """Turns arrays into spectra and back, along their last axis, which is the level.

    A spectrum has one more entry than its Fourier part, for what the dry tank adds: the value at
    level 0, or the total mass. Every kernel passes that entry on unchanged.
    """

    def __init__(self, weights: Floats) -> None:
        self.size = weights.shape[-1]
        reach = np.flatnonzero(weights.max(axis=(0, 1)) > 1e-18).max(initial=0) + 1
        self.length = _fast_length(self.size + int(reach))

    def kernel(self, weights: Floats) -> Spectrum:
        """Multiplying values' spectrum by it takes their expectation; its conjugate moves mass."""
        return self._spectrum(weights, 1.0)

    def of_values(self, values: Floats) -> Spectrum:
        """Return the spectrum of a function of the level."""
        return self._spectrum(values - values[..., :1], values[..., 0])

    def values(self, spectrum: Spectrum) -> Floats:
        """Return the function of the level that has this spectrum."""
        return self._levels(spectrum) + spectrum[..., -1:].real

    def of_mass(self, mass: Floats) -> Spectrum:
        """Return the spectrum of a distribution of the level."""
        spectrum = self._spectrum(mass, 0.0)
        spectrum[..., -1] = spectrum[..., 0]
        return spectrum

    def mass(self, spectrum: Spectrum) -> Floats:
        """Return the distribution with this spectrum. What fell below 0 is put at 0."""
        mass = self._levels(spectrum)
        mass[..., 0] += spectrum[..., -1].real - mass.sum(axis=-1)
        return mass

    def _spectrum(self, by_level: Floats, dry: Floats | float) -> Spectrum:
        spectrum = np.empty((*by_level.shape[:-1], self.length // 2 + 2), complex)
        np.fft.rfft(by_level, self.length, out=spectrum[..., :-1])
        spectrum[..., -1] = dry
        return spectrum

    def _levels(self, spectrum: Spectrum) -> Floats:
        return np.fft.irfft(spectrum[..., :-1], self.length)[..., : self.size]


def _fast_length(least: int) -> int:
    """A length with only small prime factors."""
    return min(odd << ((least - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15, 25, 27))


def first_days(household: Household) -> tuple[float, ...]:
    """Return the share of uses drawn from the store if water comes, and if not; one if equal."""
    return (household.supply.share_from_store, 1.0) if household.supply.hours else (1.0,)


class OneDay:
    """One day's effect, indexed by [kind of day, home, level in the morning].

    The first kind is an ordinary day. The second, where the household can save, is a saving day.
    `share` is one of `first_days`. With `mixed`, one home has its factor drawn afresh each day.
    """

    def __init__(
        self,
        household: Household,
        homes: Homes,
        levels: Floats,
        share: float,
        *,
        mixed: bool = False,
    ) -> None:
        self.cans, self.levels = household.cans, levels
        self.demand = store_demand(household).over(share)
        kinds = (1.0, household.saving_factor) if household.saving else (1.0,)
        self.factors = np.outer(kinds, homes.factors)
        flat = usage_of(self.demand, np.ones(1), self.factors.ravel(), levels)
        usage = Usage(*(by_level.reshape(*self.factors.shape, -1) for by_level in flat))
        usage = usage.mixed(homes.weights) if mixed else usage
        self.enough, self.left, self.short, self.weights = usage
        self.transform = Transform(self.weights)
        self.kernels = self.transform.kernel(self.weights)
        self.runs_out = np.where(levels, 1 - self.enough, 1.0)
        """The chance that the tank is empty by the evening."""

    @cached_property
    def figures(self) -> Floats:
        """Along a last axis: enough, short, drawn, left, 1 on a saving day, and cans or trips."""
        cans = np.zeros(self.left.shape)
        is_saving = cans + np.arange(len(cans))[:, None, None]
        if self.cans:
            for index, factor in np.ndenumerate(self.factors):
                wanted = _cans_lacking(self.demand, self.levels / factor, self.cans.litres / factor)
                cans[index] = self.cans.reliability * wanted
        drawn = self.levels - self.left
        return np.stack((self.enough, self.short, drawn, self.left, is_saving, cans), axis=-1)

    def evening(self, mass: Floats) -> Floats:
        """Move distributions, [kind of day, home, any, level], and sum over the kinds."""
        if self.levels.size <= _MOST_DENSE:
            return np.asarray((mass @ self._matrices[: len(mass)]).sum(axis=0))
        movers = self.kernels[: len(mass), :, None].conj()
        return self.transform.mass((movers * self.transform.of_mass(mass)).sum(axis=0))

    @cached_property
    def _matrices(self) -> Floats:
        size = self.levels.size
        padded = np.concatenate((self.weights[..., ::-1], 0 * self.weights[..., 1:]), axis=-1)
        moves = np.lib.stride_tricks.sliding_window_view(padded, size, -1)[..., ::-1, :].copy()
        moves[..., 0] += 1 - self.weights.cumsum(axis=-1)
        return np.asarray(moves)


def _cans_lacking(demand: Demand, levels: Floats, litres: float) -> Floats:
    """Return E⌈(D − y)⁺ / litres⌉ at each level y, which is the sum of P(D > y + j·litres)."""
    most = chernoff_bound(demand, 1e-12)
    litres = min(litres, most)
    # The sum is taken from the top down, on a lattice whose step divides a can.
    parts = math.ceil(16 * litres / max(demand.sd, 1 / demand.mu))
    lattice = np.arange(parts * (math.ceil(most / litres) + 1)) * litres / parts
    beyond = (1 - demand.cdf(lattice)).reshape(-1, parts)
    return np.asarray(np.interp(levels, lattice, beyond[::-1].cumsum(axis=0)[::-1].ravel()))
