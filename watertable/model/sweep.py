"""One BiDS sweep of the water model.

On a due day at age t, let G(y) be the cost from level y once any filling is done, and W(x) the
cost from level x before it is known whether water comes. With reliability r and gap g,

    G(y) = shortage and health costs of the g days + γ^g · E W'((y − D_g)⁺)
    V(x) = min{ min_{x ≤ y ≤ x + limit} c·(y − x) + G(y),   v + cleaning + c_f·x }
    W(x) = r·V(x) + (1 − r)·G(x)

where W' belongs to the next due day. Υ(v) is the first branch of V at x = 0 and age 0.
"""

import math
from typing import NamedTuple

import numpy as np

from watertable import bids
from watertable.model.demand import Floats
from watertable.model.fill import Indices, best_fill
from watertable.model.grid import COST, SHORT_PRICED, Grid
from watertable.model.stages import Stage

_TIE = 1e-13
"""Costs this close, relative to the largest, differ only by rounding."""


class Decision(NamedTuple):
    """The options on one due day, by level."""

    filled: Floats
    """c·y + G(y)."""
    keep: Floats
    empty: Floats
    to: Indices
    tie: float

    @property
    def empties(self) -> np.typing.NDArray[np.bool_]:
        return self.empty < self.keep - self.tie


class Sweeper:
    """Υ for one household. `decisions` are those of the latest sweep."""

    def __init__(self, grid: Grid, shortage: float) -> None:
        self.grid, self.shortage = grid, shortage
        self.decisions: dict[Stage, Decision] = {}
        prices, limit = grid.household.prices, grid.household.supply.max_litres
        self.reach = math.inf if limit is None else limit / grid.step
        self.bill = prices.water * grid.levels
        self.emptying = prices.cleaning + prices.flush * grid.levels
        self._short = {days: shortage * gap.discounted_short for days, gap in grid.gaps.items()}

    def __call__(self, v: Floats) -> bids.Sweep:
        return bids.Sweep(self.values(v), [self._slope(start) for start in range(v.size)])

    def upper(self) -> Floats:
        """No rule need cost more than never filling, and emptying at every supply."""
        household = self.grid.household
        daily = self.shortage * household.litres_per_day + household.prices.cleaning
        return np.full(len(self.grid.chains), daily / (1 - household.discount))

    def values(self, v: Floats) -> Floats:
        """Υ(v)."""
        image = np.empty(v.size)
        for start, chain in enumerate(self.grid.chains):
            before = self.ending(start, v)
            for stage in reversed(chain.choices):
                before = self.before_supply(self._decide(stage, before, v))
            image[start] = self._decide(chain.fresh, before, v).keep[0]
        return image

    def ending(self, start: int, v: Floats) -> Floats:
        """W on the first due day that leaves no choice."""
        by_level, _, _, weights = self.grid.endings[start]
        return np.asarray(by_level[COST] + self.shortage * by_level[SHORT_PRICED] + weights @ v)

    def after_supply(self, stage: Stage, later: Floats) -> Floats:
        """G, from the next due day's W."""
        gap = self.grid.gaps[stage.gap]
        return self.grid.health[stage] + self._short[stage.gap] + gap.discount * gap.expect(later)

    def before_supply(self, decision: Decision) -> Floats:
        """W."""
        arrives = self.grid.household.supply.reliability
        value = np.minimum(decision.keep, decision.empty)
        if arrives < 1:
            value += (1 - arrives) * (decision.filled - self.bill - value)
        return value

    def _decide(self, stage: Stage, later: Floats, v: Floats) -> Decision:
        filled = self.bill + self.after_supply(stage, later)
        tie = _TIE * float(filled.max())
        least, to = best_fill(filled, self.reach, tie)
        decision = Decision(filled, least - self.bill, v[stage.phase] + self.emptying, to, tie)
        self.decisions[stage] = decision
        return decision

    def _slope(self, start: int) -> Floats:
        """The expected discount factor at the next emptying, by its phase."""
        grid, arrives = self.grid, self.grid.household.supply.reliability
        chain, slope = grid.chains[start], np.zeros(len(grid.chains))
        mass = np.zeros(grid.levels.size)
        mass[self.decisions[chain.fresh].to[0]] = 1.0
        gap = grid.gaps[chain.fresh.gap]
        for stage in chain.choices:
            mass = gap.discount * gap.push(mass)
            decision, gap = self.decisions[stage], grid.gaps[stage.gap]
            emptied = mass * decision.empties
            slope[stage.phase] += arrives * emptied.sum()
            kept = np.bincount(decision.to, mass - emptied, mass.size)
            mass = arrives * kept + (1 - arrives) * mass
            if mass.sum() < 1e-17:
                return slope
        ending = grid.endings[start].discounted_chances
        return np.asarray(slope + gap.discount * mass.sum() * ending)
