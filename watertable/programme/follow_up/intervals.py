"""95% intervals for counts of dry days. Most homes report none, and a few report many."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, stdtrit

from watertable.model.household import DAYS_IN_A_RUN, RECALL_DAYS

DAYS = RECALL_DAYS
"""Every count is of the days in four weeks."""
_USUAL_DISPERSION = 0.4
"""A count's variance over the most that its mean allows, where a sample says little about it."""
_USUAL_CHANGE = 7.0
"""The standard deviation of a home's change in days, where a sample says little about it."""
_LEAST_SHARE = 0.003


class Estimate(NamedTuple):
    """A mean in days, with its 95% interval."""

    value: float
    low: float
    high: float

    def minus(self, other: "Estimate") -> "Estimate":
        """Return the difference from the mean of other homes, by Newcombe's square-and-add."""
        value = self.value - other.value
        below = math.hypot(self.value - self.low, other.high - other.value)
        above = math.hypot(self.high - self.value, other.value - other.low)
        return Estimate(value, value - below, value + above)


def mean_days(counts: Sequence[float]) -> Estimate:
    """Return the mean of counts from 0 to DAYS, with Wilson's interval for overdispersed shares.

    Student's interval would miss up to half the time in a small group with few dry homes. Only
    those homes show the dispersion, so it is weighed by their number against the usual one.
    """
    shares, homes = np.divide(counts, DAYS), len(counts)
    mean = float(shares.mean())
    weight = max(min(int((shares > 0).sum()), int((shares < 1).sum())) - 1, 0)
    own = float(shares.var(ddof=1)) / (mean * (1 - mean)) if weight else 0.0
    dispersion = (weight * own + _USUAL_DISPERSION) / (weight + 1)
    k = stdtrit(homes + 1, 0.975) ** 2 * dispersion / homes
    middle, half = (mean + k / 2) / (1 + k), math.sqrt(k * mean * (1 - mean) + k * k / 4) / (1 + k)
    low, high = max(middle - half, 0), min(middle + half, 1)
    return Estimate(DAYS * mean, float(DAYS * low), float(DAYS * high))


def mean_change(changes: Sequence[float]) -> Estimate:
    """Return the mean of homes' changes in days, with Student's interval.

    One usual change is added to the variance, so that a few like answers do not seem certain.
    """
    homes, mean = len(changes), float(np.mean(changes))
    variance = float(np.var(changes)) + _USUAL_CHANGE**2 / homes
    half = float(stdtrit(homes + 1, 0.975)) * math.sqrt(variance / homes)
    return Estimate(mean, mean - half, mean + half)


def is_beyond_chance(reported: float, promised: float) -> bool:
    """Tell whether a home that is as promised would report so many dry days under 1 time in 20.

    Dry days come in runs, so the binomial tail counts runs in place of days.
    """
    runs, of_runs = reported / DAYS_IN_A_RUN, DAYS / DAYS_IN_A_RUN
    share = max(promised / DAYS, _LEAST_SHARE)
    return runs > 0 and bool(betainc(runs, of_runs - runs + 1, share) < 0.05)
