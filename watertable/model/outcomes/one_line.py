"""The service level in closed form, where every supply leaves the tank at the same level."""

import math

import numpy as np
from scipy import special

from watertable.model.grid.homes import homes_of
from watertable.model.household import Household
from watertable.model.supply_states import supply_states


def service_level_at(level: float, household: Household) -> float:
    """Return the share of days with enough water, if each dry spell starts at this level.

    A day has enough if the use since the supply is within the level, or if nothing is used that
    day. In the long run as many spells start in one phase as in any other.
    """
    homes, spells = homes_of(household), supply_states(household.supply).spells
    lasts = np.zeros(max(spell.lasts.size for spell in spells))
    for spell in spells:
        lasts[: spell.lasts.size] += spell.lasts
    uses = household.lam * np.arange(1, lasts.size + 1)[:, None]
    # The chance of having run out by the end of each day; `demand.py` derives the formula.
    ran_out = special.chndtr(2 * uses, 2, 2 * household.mu * level / homes.factors) @ homes.weights
    dry_days = lasts @ ran_out - math.exp(-household.lam) * (lasts[1:] @ ran_out[:-1])
    return float(1 - dry_days / lasts.sum())
