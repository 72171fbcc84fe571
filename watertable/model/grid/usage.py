"""What some days' use does to each level of a grid.

For a function that is linear between grid levels, E f((y − D)⁺) is exactly a convolution whose
weights are the second differences of L(y) = E(y − D)⁺. Convolutions are actions on spectra, so that
a sum over gaps of many lengths needs only one inverse transform.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Demand, Floats, tabulate

Spectrum = NDArray[np.complex128]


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
