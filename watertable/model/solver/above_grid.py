"""Keep or empty, at levels above the solver's grid.

A household that follows the rule never gets there, but one may start there. No fill is worth
making so high, so one coarser sweep settles it, with the solver's values for the lower levels.
"""

import numpy as np

from watertable.model.demand import Demand, Floats, chernoff_bound
from watertable.model.grid.grid import Grid
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Solution
from watertable.model.solver.sweep import Decision, Sweeper

_CELLS, _GUESSED_CELLS = 2000, 400


def above_grid(solution: Solution) -> tuple[Floats, dict[Stage, Floats]]:
    """Return the levels above the grid and, for each stage, what emptying saves at each."""
    inner, household = solution.grid, solution.grid.household
    # Without a tank, stop at more than can be used before the water must be thrown out.
    usable = chernoff_bound(Demand(household.lam, household.mu).over(household.max_days), 1e-6)
    top = household.capacity or max(2 * inner.top, usable)
    if top <= inner.top or not inner.schedule.choices or not solution.sweeper.may_empty_early:
        return np.empty(0), {}
    grid = Grid(inner.schedule, top, _GUESSED_CELLS if household.uncertainty else _CELLS)
    sweeper = _HighSweeper(grid, solution)
    decisions = sweeper.sweep(solution.values).decisions
    savings = {s: (d.keep - d.empty - d.tie)[sweeper.high] for s, d in decisions.items()}
    return grid.levels[sweeper.high], savings


class _HighSweeper(Sweeper):
    def __init__(self, grid: Grid, solution: Solution) -> None:
        super().__init__(grid, solution.shortage)
        self.inner, self.high = solution, grid.levels > solution.grid.top

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> tuple[Floats, Decision]:
        """Keep or empty without filling. The low levels of `after` take the solver's values."""
        leave, empty = after[0, 0].copy(), resets[stage.phase, 0] + self.emptying
        came, exact = np.minimum(leave, empty), self.inner.decisions[stage]
        low, levels = self.grid.levels[~self.high], self.inner.grid.levels
        came[~self.high] = np.interp(low, levels, np.minimum(exact.keep, exact.empty))
        after[-1, 0, ~self.high] = np.interp(low, levels, exact.missed)
        return came[None], exact._replace(keep=leave, empty=empty, tie=1e-13 * leave.max())
