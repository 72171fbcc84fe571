"""A quick estimate of what a rule costs on each day, used to propose short tables.

It weighs the solver's action values by how often the optimal rule sees each level. It is right
to first order only, so every proposal is then followed exactly.
"""

import numpy as np

from watertable.model.demand import Floats
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Solution
from watertable.model.tables.rules import Band
from watertable.model.tables.table import Thresholds, bands_of

_STRAY = 0.02
"""Weight spread over all levels in the picture, so that rare ones get sound advice too."""


class Regret:
    """Scores a day's rule at every stage with a choice. Arrays are indexed by [level, stage]."""

    def __init__(self, solution: Solution, seen: dict[Stage, Floats], height: float) -> None:
        self.grid = grid = solution.grid
        self.prices, self.limit = grid.household.prices, grid.household.supply.max_litres
        shown = grid.levels <= height
        weight = np.array([seen.get(stage, 0 * grid.levels) for stage in grid.schedule.choices])
        weight += _STRAY / len(weight) * shown / shown.sum()
        decisions, resets = solution.decisions, solution.values + self.prices.cleaning
        # Subtracting each day's reset value keeps the sums small.
        self.filled = np.array(
            [decisions[s].filled - resets[s.phase] for s in grid.schedule.choices]
        )
        self.mass, self.litres = _running(weight), _running(weight * grid.levels)
        self.left = _running(weight * self.filled)
        if self.limit is not None:
            raised = np.arange(grid.levels.size) + self._node(self.limit)
            self.cut_short = _running(weight * self.filled[:, np.minimum(raised, grid.cells)])
        self._known: dict[Band, Floats] = {}

    def of(self, day: Thresholds) -> Floats:
        """Return the rule's cost by stage, less an amount that depends only on the stage."""
        total = np.zeros(len(self.filled))
        for band in bands_of(day, 0.0, None):
            if band not in self._known:
                self._known[band] = self._of_band(band)
            total += self._known[band]
        return total

    def _of_band(self, band: Band) -> Floats:
        low, high = self._node(band.start), self.grid.cells + 1
        if band.end is not None and band.end < self.grid.top:
            high = self._node(band.end)
        litres = self.litres[high] - self.litres[low]
        if band.action == "empty":
            return np.asarray(self.prices.flush * litres)
        if band.fill_to is None:
            return np.asarray(self.left[high] - self.left[low] - self.prices.water * litres)
        total = self.prices.fill * (self.mass[high] - self.mass[low]) - self.prices.water * litres
        if self.limit is not None and band.fill_to - self.limit > band.start:
            middle = min(self._node(band.fill_to - self.limit), high)
            total += self.cut_short[middle] - self.cut_short[low]
            low = middle
        at_level = self.filled[:, self._node(band.fill_to)]
        return np.asarray(total + at_level * (self.mass[high] - self.mass[low]))

    def _node(self, litres: float) -> int:
        return min(round(litres / self.grid.step), self.grid.cells)


def _running(rows: Floats) -> Floats:
    """Sums of the first 0, 1, 2, ... levels, indexed by [level, stage]."""
    sums = np.zeros((len(rows), rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    return sums.T
