"""What one day's rule does to the water, when supply comes."""

import math
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.grid.levels import add_raised
from watertable.model.outcomes.water import AGED, CHANCE, Water
from watertable.model.tables.table import Thresholds


class Actions(NamedTuple):
    """The chance of emptying and of filling, and the litres; each by home, or by level."""

    emptied: Floats
    discarded: Floats
    filled: Floats
    bought: Floats


class Move:
    """The rule as weights on the grid's levels, which serve any distribution."""

    def __init__(self, grid: Grid, day: Thresholds) -> None:
        self.grid, self.day = grid, day
        self.starts = [threshold.start for threshold in day]
        self.limit = grid.household.supply.max_litres or math.inf
        levels = grid.levels
        emptied, self.stays, self.cut_short = np.zeros((3, levels.size))
        rest, reaching = np.ones(levels.size), dict[float, Floats]()
        for (_, level), end in zip(day, [*self.starts[1:], math.inf], strict=True):
            inside = self._take_below(rest, end)
            if level is None:
                emptied += inside
                continue
            if self.limit < level:
                self.cut_short += self._take_below(inside, level - self.limit)
            if level:
                reaching[level] = reaching.get(level, 0.0) + self._take_below(inside, level)
            self.stays += inside
        self.is_cut_short = bool(self.cut_short.any())
        bought = self.limit * self.cut_short if self.is_cut_short else 0 * levels
        bought += sum(share * (level - levels) for level, share in reaching.items())
        filled = self.cut_short + sum(reaching.values())
        self.actions = np.array(Actions(emptied, emptied * levels, filled, bought))
        self.reaching = {
            level: np.array([share, share * levels / level])[..., None]
            for level, share in reaching.items()
        }

    def apply(self, water: Water, chance: float, after: Water) -> Actions:
        """Add to `after` the water that is kept, if supply comes with this chance."""
        spread = water.spread if chance == 1 else chance * water.spread
        actions = Actions(*(self.actions @ spread[CHANCE].T))
        after.spread += spread * self.stays
        if self.is_cut_short:
            self._raise(spread * self.cut_short, after.spread)
        for level, shares in self.reaching.items():
            after.put(level, (spread @ shares)[..., 0])
        emptied, discarded, filled, bought = actions
        for x, mass in water.points.items():
            mass = chance * mass
            aim = self.day[bisect_right(self.starts, x) - 1].level
            if aim is None:
                emptied += mass[CHANCE]
                discarded += mass[CHANCE] * x
                continue
            if (y := min(max(x, aim), x + self.limit)) > x:
                filled += mass[CHANCE]
                bought += mass[CHANCE] * (y - x)
                mass[AGED] *= x / y
            after.put(y, mass)
        return actions

    def _take_below(self, shares: Floats, level: float) -> Floats:
        """Remove the part of `shares` that lies below a level, and return it."""
        position = level / self.grid.step + 0.5 if level < self.grid.top else shares.size
        whole = int(position)
        taken = np.zeros(shares.size)
        taken[: whole + 1] = shares[: whole + 1]
        if whole < shares.size:
            taken[whole] *= position - whole
        shares -= taken
        return taken

    def _raise(self, spread: Floats, onto: Floats) -> None:
        """Add the spread, moved up by the limit per supply."""
        spread[AGED] *= self.grid.levels / (self.grid.levels + self.limit)
        add_raised(spread, self.limit / self.grid.step, onto)
