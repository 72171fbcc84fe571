"""Choose a grid for a household, and run BiDS on it.

The level only falls between fills, so the grid need only reach the highest fill worth making.
It starts at a far quantile of the demand between supplies, and doubles while a fill comes near
its top. That lets it resolve demand finely however large the tank is.
"""

import math
import time
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from watertable import bids
from watertable.household import Household
from watertable.model.demand import Demand, Floats, chernoff_bound
from watertable.model.grid import Grid
from watertable.model.stages import chains, tries
from watertable.model.sweep import Sweeper

# The relative error in cost is at most about (cell / sd)² / 8.
_CELLS_PER_SD = 24
_FEWEST_CELLS = 1000
_MOST_CELLS = 60_000
_MOST_STATES = 3_000_000


@dataclass(frozen=True, slots=True)
class Accuracy:
    """The user's overrides."""

    method: bids.Method = "bids"
    cells: int | None = None
    tolerance: float | None = None


@dataclass(frozen=True, eq=False)
class Solution:
    sweeper: Sweeper
    fixed_point: bids.FixedPoint

    @property
    def grid(self) -> Grid:
        return self.sweeper.grid

    @property
    def values(self) -> Floats:
        """The cost from an empty, clean tank, in each phase."""
        return self.fixed_point.value

    @cached_property
    def highest_fill(self) -> float:
        """No fill above this level is worth making, whatever the limit per supply."""
        highest = 0
        for decision in self.sweeper.decisions.values():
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
        fresh = (self.sweeper.decisions[chain.fresh] for chain in self.grid.chains)
        return any(d.filled[-1] <= d.keep[0] + d.tie < d.filled[0] for d in fresh)


class Solver:
    """Solves one household at any shortage price, reusing its grids."""

    def __init__(
        self, household: Household, accuracy: Accuracy, grain: float | None = None
    ) -> None:
        """The grid's top is a multiple of `grain`, so that a fill rounded up stays on it."""
        self.household, self.accuracy, self.grain = household, accuracy, grain
        self.demand = Demand(household.lam, household.mu)
        self.seconds = 0.0
        self._grids: dict[tuple[float, int], Grid] = {}

    def solve(self, shortage: float) -> Solution:
        started = time.perf_counter()
        supply = self.household.supply
        longest_wait = max(supply.gaps) * tries(supply, 1e-3)
        solution = self._grow(chernoff_bound(self.demand.over(longest_wait), 1e-6), shortage)
        if self._is_coarse(solution.grid) and solution.highest_fill < solution.grid.top / 2:
            top = 1.25 * solution.highest_fill + 4 * solution.grid.step
            solution = self._grow(top, shortage, snap=1)
        self.seconds += time.perf_counter() - started
        return solution

    def grid_error(self, solution: Solution) -> float:
        """The relative change in cost on half the cells, where cells had to be few; else 0."""
        grid = solution.grid
        if self.accuracy.cells or not self._is_coarse(grid):
            return 0.0
        halved = Solver(self.household, replace(self.accuracy, cells=grid.cells // 2))
        other = halved._on_grid(grid.top, solution.sweeper.shortage)
        floor = 1e-9 * float(solution.sweeper.upper()[0])
        return abs(float(other.values[0] - solution.values[0])) / (solution.values[0] + floor or 1)

    def _is_coarse(self, grid: Grid) -> bool:
        return not self.accuracy.cells and grid.step > 1.01 * self.demand.sd / _CELLS_PER_SD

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

    def _on_grid(self, top: float, shortage: float) -> Solution:
        key = top, self.accuracy.cells or _cells_for(self.household, top)
        if key not in self._grids:
            if len(self._grids) > 3:
                self._grids.popitem()
            self._grids[key] = Grid(self.household, *key)
        sweeper = Sweeper(self._grids[key], shortage)
        halving = self.accuracy.method == "bisect" and len(sweeper.grid.chains) == 1
        found = bids.search(
            (lambda v: bids.Sweep(sweeper.values(v))) if halving else sweeper,
            upper=sweeper.upper(),
            modulus=self.household.discount ** min(self.household.supply.gaps),
            tolerance=self.accuracy.tolerance,
            method=self.accuracy.method,
        )
        return Solution(sweeper, found)


def grid_up_to(household: Household, top: float) -> Grid:
    return Grid(household, top, _cells_for(household, top))


def _cells_for(household: Household, top: float) -> int:
    """Enough cells up to `top` to resolve a day's demand, as far as memory allows."""
    wanted = 100 * math.ceil(top * _CELLS_PER_SD / Demand(household.lam, household.mu).sd / 100)
    return max(_FEWEST_CELLS, min(wanted, _MOST_CELLS, _MOST_STATES // _layers(household)))


def most_cells(household: Household) -> int:
    """The most that a user may ask for. They take about 2 GB."""
    return 10 * _MOST_STATES // _layers(household)


def _layers(household: Household) -> int:
    """How many arrays of levels a grid and a sweep go through."""
    stages = sum(1 + len(chain.choices) + len(chain.forced) for chain in chains(household))
    return stages + sum(set(household.supply.gaps))
