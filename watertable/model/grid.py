"""Everything about a household on a grid that depends on no rule and on no shortage price."""

from typing import NamedTuple

import numpy as np

from watertable.household import Household
from watertable.model.demand import Demand, Floats
from watertable.model.gap import Gap
from watertable.model.stages import Chain, Stage, chains

# What is added up from one emptying to the next. The first two are discounted, and the cost is
# COST + shortage price × SHORT_PRICED. Only the first five are tabulated by level.
COST, SHORT_PRICED, SHORT, ENOUGH, DISCARDED, BOUGHT, DAYS, AGE, OVERDUE = range(9)
ACCOUNTS = 9


class Ending(NamedTuple):
    """From the first due day with no choice until water comes and the tank is emptied."""

    by_level: Floats
    calendar: Floats
    """DAYS, AGE and OVERDUE."""
    chances: Floats
    """Of emptying in each phase."""
    discounted_chances: Floats


class Grid:
    def __init__(self, household: Household, top: float, cells: int) -> None:
        self.household = household
        self.top, self.cells, self.step = top, cells, top / cells
        self.levels: Floats = np.linspace(0, top, cells + 1)
        self.chains = chains(household)
        self.choices = tuple(stage for chain in self.chains for stage in chain.choices)
        demand = Demand(household.lam, household.mu)
        self.gaps = {
            days: Gap(demand, days, self.levels, household.discount)
            for days in set(household.supply.gaps)
        }
        self.health = {
            stage: self._health(stage)
            for chain in self.chains
            for stage in (chain.fresh, *chain.choices)
        }
        """The discounted health cost of each stage's gap, by level."""
        self.endings = [self._ending(chain) for chain in self.chains]

    def calendar(self, stage: Stage) -> tuple[float, float, float]:
        """The days in a stage's gap, the sum of their ages, and how many are past max_days."""
        overdue = min(max(stage.age + stage.gap - self.household.max_days, 0), stage.gap)
        return stage.gap, stage.gap * (stage.age + (stage.gap - 1) / 2), overdue

    def _health(self, stage: Stage) -> Floats:
        gap, prices = self.gaps[stage.gap], self.household.prices
        by_day = [prices.health_at(stage.age + day) for day in range(stage.gap)]
        return np.asarray((gap.discounts * by_day) @ gap.leftover)

    def _ending(self, chain: Chain) -> Ending:
        prices, arrives = self.household.prices, self.household.supply.reliability
        phases = np.eye(len(self.chains))
        emptied = np.zeros((5, self.levels.size))
        emptied[COST] = prices.cleaning + prices.flush * self.levels
        emptied[DISCARDED] = self.levels
        # The last stage is so unlikely that water is taken to come then.
        *stages, last = chain.forced
        ending = Ending(emptied, np.zeros(3), phases[last.phase], phases[last.phase])
        for stage in reversed(stages):
            gap, here = self.gaps[stage.gap], arrives * phases[stage.phase]
            missed = gap.expect(ending.by_level)
            missed[:SHORT] *= gap.discount
            missed[:DISCARDED] += self._health(stage), gap.discounted_short, gap.short, gap.enough
            ending = Ending(
                arrives * emptied + (1 - arrives) * missed,
                (1 - arrives) * (ending.calendar + self.calendar(stage)),
                here + (1 - arrives) * ending.chances,
                here + (1 - arrives) * gap.discount * ending.discounted_chances,
            )
        return ending
