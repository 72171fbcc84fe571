"""The homes that may get a sheet, when their use is not known exactly.

Each home's uses are scaled by its own fixed factor exp(u·Z). A mean over Z is taken by the
trapezoid rule, whose error on a normal weight falls faster than any power of its step. The step
follows how sharply outcomes change with Z, and one point lies on the 90th percentile.
"""

import math
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.household import Household

_NINTH_DECILE = 1.2815515655446004
_FARTHEST = 3.9
_FINEST = 0.25


class Homes(NamedTuple):
    """Each home's factor on its use, and its weight in a mean over homes."""

    factors: Floats
    weights: Floats
    heavy_user: int
    """The index of the home that uses more than nine in ten."""


ONE_HOME = Homes(np.ones(1), np.ones(1), 0)


def homes_of(household: Household) -> Homes:
    """Return the homes that stand for the household's uncertain demand."""
    if not household.uncertainty:
        return ONE_HOME
    supply = household.supply
    days = max(sum(days * chance for days, chance in gaps) for gaps in supply.gaps_by_phase)
    if supply.max_litres:  # a weak supply carries a deficit from one gap to the next
        days = max(days, household.max_days / 2)
    # The random spread of a gap's use, beside the uncertainty, smooths outcomes over Z.
    smoothness = math.sqrt(2 / (household.lam * days)) / household.uncertainty
    step = min(max(2 * smoothness / math.hypot(1, smoothness), _FINEST), _NINTH_DECILE)
    below, above = (int((_FARTHEST + sign * _NINTH_DECILE) / step) for sign in (1, -1))
    z = _NINTH_DECILE + step * np.arange(-below, above + 1)
    weights = np.exp(-(z**2) / 2)
    return Homes(np.exp(household.uncertainty * z), weights / weights.sum(), below)
