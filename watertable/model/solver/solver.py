"""Choose a grid for a household, and run BiDS on it.

The level only falls between fills, so the grid need only reach the highest fill worth making.
It starts at a far quantile of the demand between supplies, and doubles while a fill comes near
its top. That lets it resolve demand finely however large the tank is.
"""

import math
import time
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from watertable import bids
from watertable.model.demand import Floats, chernoff_bound, store_demand
from watertable.model.grid.grid import Grid, cells_for, quick_cells, widest_cell
from watertable.model.household import Household
from watertable.model.schedule import Schedule, Stage, tries
from watertable.model.solver.dry_day_sweep import DryDaySweeper
from watertable.model.solver.sweep import Decision, Sweeper


@dataclass(frozen=True, slots=True)
class Accuracy:
    """How to solve, where the user does not leave it to us."""

    method: bids.Method = "bids"
    cells: int | None = None
    tolerance: float | None = None
    quick: bool = False
    """Long cycles may be stepped by days on fewer cells."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The optimum at one shortage price. It is read off the search's last sweep."""

    grid: Grid
    sweeper: Sweeper
    fixed_point: bids.FixedPoint

    @property
    def decisions(self) -> dict[Stage, Decision]:
        """The options on each day when water comes and may be kept, and after each emptying."""
        return self.sweeper.decisions

    @property
    def shortage(self) -> float:
        return self.sweeper.shortage

    @property
    def values(self) -> Floats:
        """The cost from an empty, clean tank, in each phase."""
        return self.fixed_point.value

    @cached_property
    def highest_fill(self) -> float:
        """No fill above this level is worth making, whatever the limit per supply."""
        highest = 0
        for decision in self.decisions.values():
            least = np.minimum.accumulate(decision.filled[::-1])[::-1]
            worth_more = np.flatnonzero(decision.filled > least + decision.tie)
            highest = max(highest, int(worth_more.max(initial=-1)) + 1)
        return float(self.grid.levels[highest])

    @property
    def is_unbounded(self) -> bool:
        """Whether a surplus costs nothing and nothing limits it, so that no fill is best."""
        household = self.grid.household
        if household.capacity or household.supply.max_litres or household.prices.water:
            return False
        fresh = (self.decisions[chain.fresh] for chain in self.grid.schedule.chains)
        return any(d.filled[-1] <= d.keep[0] + d.tie < d.filled[0] for d in fresh)


class Solver:
    """Solves one household at any shortage price, reusing its grids."""

    def __init__(
        self,
        household: Household,
        accuracy: Accuracy,
        grain: float | None = None,
        *,
        may_empty_early: bool = True,
    ) -> None:
        """The grid's top is a multiple of `grain`, so that a fill rounded up stays on it."""
        self.household, self.accuracy, self.grain = household, accuracy, grain
        self.schedule, self.may_empty_early = Schedule(household), may_empty_early
        self.demand = store_demand(household)
        self.decides_daily = bool(household.saving or household.load)
        """Cans and trips are no decision. The rule is made as if there were none."""
        self.seconds = 0.0
        self._grids: dict[tuple[float, int], Grid] = {}

    def solve(self, shortage: float) -> Solution:
        """Find the optimal rule if a missing litre costs `shortage`."""
        started = time.perf_counter()
        solution = self._grow(self.first_top(), shortage)
        is_too_high = solution.highest_fill < solution.grid.top / 2
        if self._is_coarse(solution.grid) and is_too_high and not self.decides_daily:
            top = 1.25 * solution.highest_fill + 4 * solution.grid.step
            solution = self._grow(top, shortage, snap=1)
        self.seconds += time.perf_counter() - started
        return solution

    def first_top(self) -> float:
        """Return the level up to which the grid reaches at first."""
        household, supply = self.household, self.household.supply
        if self.decides_daily and self.may_empty_early and household.may_empty_early:
            # `_above_grid` knows nothing of dry days, so this grid must cover the whole tank.
            return household.capacity or math.inf
        ample = chernoff_bound(self.demand.over(supply.longest_gap * tries(supply, 1e-3)), 1e-6)
        load = household.load.litres if household.load else 0.0
        return ample * math.exp(household.uncertainty) + load

    def grid_error(self, solution: Solution) -> float:
        """Estimate the relative error in cost on half the cells, if memory kept cells few."""
        grid = solution.grid
        if self.accuracy.cells or not self._is_coarse(grid):
            return 0.0
        other = self._on_grid(grid.top, solution.shortage, grid.cells // 2)
        floor = 1e-9 * float(solution.sweeper.upper()[0])
        return abs(float(other.values[0] - solution.values[0])) / (solution.values[0] + floor or 1)

    def _is_coarse(self, grid: Grid) -> bool:
        return not self.accuracy.cells and grid.step > 1.01 * widest_cell(self.household)

    def _grow(self, top: float, shortage: float, snap: float = 2) -> Solution:
        """Solve, raising the top until it binds nothing. Near the tank's top, use that."""
        capacity = self.household.capacity or math.inf
        while True:
            if self.grain:
                top = math.ceil(top / self.grain) * self.grain
            top = capacity if snap * top >= capacity else top
            solution = self._on_grid(top, shortage)
            if top == capacity or solution.highest_fill < 0.9 * top:
                return solution
            top *= 2

    def _on_grid(self, top: float, shortage: float, cells: int | None = None) -> Solution:
        usual = cells_for(self.schedule, top)
        if self.accuracy.quick and self.decides_daily:
            usual = quick_cells(self.schedule, top, usual)
        key = top, cells or self.accuracy.cells or usual
        if key not in self._grids:
            if len(self._grids) > 3:
                self._grids.popitem()
            self._grids[key] = Grid(self.schedule, *key)
        kind = DryDaySweeper if self.decides_daily else Sweeper
        sweeper = kind(self._grids[key], shortage, may_empty_early=self.may_empty_early)
        halving = self.accuracy.method == "bisect" and len(self.schedule.chains) == 1
        tolerance = self.accuracy.tolerance
        if tolerance is None and self.household.supply.hours:
            # The tap may meet nearly all use, and a cost near 0 is no scale for rounding error.
            tolerance = 1e-9 * float(sweeper.upper()[0] + sweeper.emptying[-1]) or None
        found = bids.search(
            partial(sweeper.sweep, with_slopes=not halving),
            upper=sweeper.upper(),
            guess=sweeper.guess(),
            modulus=self.household.discount ** min(gaps[0][0] for gaps in self.schedule.gaps),
            tolerance=tolerance,
            method=self.accuracy.method,
        )
        return Solution(self._grids[key], sweeper, found)
