"""What the days between two due supplies do to each level of a grid.

For a function that is linear between grid levels, E f((y − D)⁺) is exactly a convolution whose
weights are the second differences of L(y) = E(y − D)⁺.
"""

import numpy as np

from watertable.model.demand import Demand, Floats, tabulate


class Gap:
    """Arrays are indexed by the level y at the start of the gap."""

    def __init__(self, demand: Demand, days: int, levels: Floats, discount: float) -> None:
        self.days, self.size = days, levels.size
        self.discounts = discount ** np.arange(days)
        self.discount = discount**days
        self.unused = demand.over(days).atom
        """The chance that the level does not move."""
        self.leftover = np.empty((days, self.size))
        """Litres left at the end of each day."""
        self.short, self.discounted_short, self.enough = np.zeros((3, self.size))
        step = float(levels[1])
        wider = np.append(levels, levels[-1] + step)
        covered_before = np.ones(self.size)
        for day in range(days):
            total = demand.over(day + 1)
            covered, excess = tabulate(total, wider)
            self.leftover[day] = excess[:-1] + np.maximum(levels - total.mean, 0)
            short = excess[:-1] + np.maximum(total.mean - levels, 0)
            self.discounted_short += self.discounts[day] * (short - self.short)
            self.short = short
            # A day without use has enough water, even in a dry tank.
            self.enough += covered[:-1] + (1 - covered_before) * demand.atom
            covered_before = covered[:-1]
        # L is the excess plus a hinge at the mean. Differencing them apart loses no digits.
        hinge = np.maximum(1 - abs(levels - total.mean) / step, 0)
        weights = np.diff(excess, 2, prepend=0.0) / step + hinge
        reach = np.flatnonzero(weights > 1e-18).max(initial=0) + 1
        self._length = _fast_length(self.size + int(reach))
        self._spectrum = np.fft.rfft(weights[:reach], self._length)
        self._mirrored = self._spectrum.conj()

    def expect(self, values: Floats) -> Floats:
        """E values((y − D)⁺), along the last axis."""
        dry = values[..., :1]
        spectrum = np.fft.rfft(values - dry, self._length) * self._spectrum
        return np.fft.irfft(spectrum, self._length)[..., : self.size] + dry

    def push(self, mass: Floats) -> Floats:
        """Where a distribution of levels ends up: the transpose of `expect`."""
        spectrum = np.fft.rfft(mass, self._length) * self._mirrored
        after = np.fft.irfft(spectrum, self._length)[: self.size]
        after[0] += mass.sum() - after.sum()
        return after


def _fast_length(least: int) -> int:
    """A length with only small prime factors."""
    return min(odd << ((least - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15, 25))
