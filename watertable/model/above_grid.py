"""Keep or empty, at levels above the solver's grid.

A household that follows the rule never gets there, but one may start there. No fill is worth
making so high, so one coarser sweep settles it, with the solver's values for the lower levels.
"""

import numpy as np

from watertable.model.demand import Demand, Floats, chernoff_bound
from watertable.model.grid import Grid
from watertable.model.solver import Solution
from watertable.model.stages import Stage
from watertable.model.sweep import Decision, Sweeper

_CELLS = 2000


def above_grid(solution: Solution) -> tuple[Floats, dict[Stage, Floats]]:
    """Levels above the grid, and at each of them what emptying saves, for each stage."""
    inner, household = solution.grid, solution.grid.household
    # Without a tank, stop at more than can be used before the water must be thrown out.
    usable = chernoff_bound(Demand(household.lam, household.mu).over(household.max_days), 1e-6)
    top = household.capacity or max(2 * inner.top, usable)
    if top <= inner.top or not any(chain.choices for chain in inner.chains):
        return np.empty(0), {}
    grid = Grid(household, top, _CELLS)
    sweeper = Sweeper(grid, solution.sweeper.shortage)
    high, savings = grid.levels > inner.top, {}
    for start, chain in enumerate(grid.chains):
        before = sweeper.ending(start, solution.values)
        for stage in reversed(chain.choices):
            leave = sweeper.after_supply(stage, before)
            empty = solution.values[stage.phase] + sweeper.emptying
            savings[stage] = (leave - empty)[high] - 1e-13 * leave.max()
            stay = np.arange(leave.size)
            before = sweeper.before_supply(Decision(leave + sweeper.bill, leave, empty, stay, 0.0))
            exact = solution.sweeper.before_supply(solution.sweeper.decisions[stage])
            before[~high] = np.interp(grid.levels[~high], inner.levels, exact)
    return grid.levels[high], savings
