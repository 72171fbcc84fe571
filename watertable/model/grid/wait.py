"""The wait for water after a missed supply on which the tank should have been emptied.

Nothing is decided during it, and but for the health price nothing in it depends on the age. So
there is one wait for each phase, found by going back from a run of misses too long to matter.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.gap import Gap
from watertable.model.grid.spell import Accounts, Duration
from watertable.model.household import Household
from watertable.model.schedule import NEGLIGIBLE, tries


class Wait(NamedTuple):
    """The days from a missed supply until water comes and the tank is emptied."""

    accounts: Accounts
    duration: Duration
    chances: Floats
    """The chance of ending in each phase."""
    discounted_chances: Floats

    def cost(self, household: Household, age: int) -> Floats:
        """Return the discounted cost without shortage, indexed by [home, level].

        The health price must be flat or linear from this age on.
        """
        prices, sums = household.prices, self.accounts
        health, rise = prices.health_at(age), prices.health_at(age + 1) - prices.health_at(age)
        return np.asarray(
            health * sums.discounted_left
            + rise * sums.discounted_left_by_day
            + prices.flush * sums.discounted_discarded
            + prices.cleaning * self.discounted_chances.sum()
        )


def waits_of(household: Household, gaps: Sequence[Gap], levels: Floats) -> list[Wait]:
    """Return the wait that starts in each phase, given the gap that follows each."""
    nothing = Accounts(*np.zeros(np.shape(gaps[0].accounts)))
    tank = nothing.discarded + levels
    emptied = np.array(nothing._replace(discarded=tank, discounted_discarded=tank))
    phases, found = np.eye(len(gaps)), list[Wait]()
    wait = Wait(nothing, Duration(0.0, 0.0, np.zeros(household.max_days)), phases[0], phases[0])
    misses = 0.0  # the last try is taken to succeed
    # Where all gaps are alike, as with daily supply, one phase's wait serves for every phase.
    distinct = 1 if len(set(gaps)) == 1 else len(gaps)
    for index in reversed(range(distinct + max(tries(household.supply, NEGLIGIBLE) - 2, 0))):
        gap, ends = gaps[index % len(gaps)], (1 - misses) * phases[(index + 1) % len(gaps)]
        days, day_numbers, lasts = wait.duration
        wait = Wait(
            gap.then(Accounts(*((1 - misses) * emptied + misses * np.array(wait.accounts)))),
            gap.duration_then(Duration(misses * days, misses * day_numbers, misses * lasts)),
            ends + misses * wait.chances,
            gap.discounted_chances.sum() * (ends + misses * wait.discounted_chances),
        )
        misses = 1 - household.supply.arrival_chances[-1]
        if index < distinct:
            found.insert(0, wait)
    for phase in range(distinct, len(gaps)):
        chances, discounted = np.roll(wait[2:], phase, axis=-1)
        found.append(wait._replace(chances=chances, discounted_chances=discounted))
    return found
