"""Keep or empty, at levels above the solver's grid.

A household that follows the rule never gets there, but one may start there. No fill is worth
making so high, so one coarser sweep settles it, with the solver's values for the lower levels.
"""

import numpy as np

from watertable.model.demand import Demand, Floats, chernoff_bound
from watertable.model.grid.grid import Grid
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Solution
from watertable.model.solver.sweep import Sweeper

_CELLS, _GUESSED_CELLS = 2000, 400


def above_grid(solution: Solution) -> tuple[Floats, dict[Stage, Floats]]:
    """Levels above the grid, and at each of them what emptying saves, for each stage."""
    inner, household = solution.grid, solution.grid.household
    # Without a tank, stop at more than can be used before the water must be thrown out.
    usable = chernoff_bound(Demand(household.lam, household.mu).over(household.max_days), 1e-6)
    top = household.capacity or max(2 * inner.top, usable)
    if top <= inner.top or not inner.schedule.choices or not solution.sweeper.may_empty_early:
        return np.empty(0), {}
    grid = Grid(inner.schedule, top, _GUESSED_CELLS if household.uncertainty else _CELLS)
    sweeper = _HighSweeper(grid, solution)
    sweeper.values(solution.values)
    return grid.levels[sweeper.high], sweeper.savings


class _HighSweeper(Sweeper):
    def __init__(self, grid: Grid, solution: Solution) -> None:
        super().__init__(grid, solution.sweeper.shortage)
        self.inner, self.high = solution.sweeper, grid.levels > solution.grid.top
        self.savings: dict[Stage, Floats] = {}

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> Floats:
        leave, empty = after[0, 0], resets[stage.phase, 0] + self.emptying
        self.savings[stage] = (leave - empty)[self.high] - 1e-13 * leave.max()
        came, missed, exact = np.minimum(leave, empty), after[-1, 0], self.inner.decisions[stage]
        low, levels = self.grid.levels[~self.high], self.inner.grid.levels
        came[~self.high] = np.interp(low, levels, np.minimum(exact.keep, exact.empty))
        missed[~self.high] = np.interp(low, levels, exact.missed)
        return self.before_supply(came[None], missed[None])
