"""The distribution of the water's level, with its age beside it, and what a supply does to it.

Arrays are indexed by [chance or chance × age, home]. Age times chance moves as linearly as chance
does, so carrying it is exact: a day adds the chance to it, and a fill from x to y scales it by x/y.
Where the age is not wanted, arrays have only the chance.
"""

import math
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.gap import Gap
from watertable.model.grid.grid import Grid
from watertable.model.grid.levels import add_raised
from watertable.model.grid.usage import Spectrum
from watertable.model.tables.table import Thresholds

CHANCE, AGED = 0, 1


class Water:
    """A spread over the grid's levels, and point masses at exact levels.

    A tank that stands exactly on a mark belongs wholly to the band above, while the spread at a
    grid level is shared between the bands that its cell touches.
    """

    def __init__(self, grid: Grid, spread: Floats) -> None:
        self.grid, self.spread = grid, spread
        self.points: dict[float, Floats] = {}

    @classmethod
    def arrived(cls, grid: Grid, spread: Floats, unmoved: list[tuple[float, Floats]]) -> "Water":
        """Take the tanks that are empty, or were not used, out of a spread as point masses."""
        water = cls(grid, spread)
        for level, mass in unmoved:
            water.put(level, mass)
        for level, mass in water.points.items():
            _share_out(grid, water.spread, level, -mass)
        water.put(0.0, water.spread[..., 0].copy())
        water.spread[..., 0] = 0.0
        return water

    def put(self, level: float, mass: Floats) -> None:
        """Add a point mass at exactly this level."""
        self.points[level] = self.points[level] + mass if level in self.points else mass

    def add(self, other: "Water", chance: float) -> None:
        """Add another distribution, which holds with this chance."""
        self.spread += chance * other.spread
        for level, mass in other.points.items():
            self.put(level, chance * mass)

    def on_grid(self) -> Floats:
        """Return the whole distribution as a spread, with a last axis for the level."""
        spread = self.spread.copy()
        for level, mass in self.points.items():
            _share_out(self.grid, spread, level, mass)
        return spread


class Arrival:
    """The water that reaches one due day, summed over the due days before it."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.spectrum: Spectrum | complex = 0j
        self.unmoved: list[tuple[float, Floats]] = []

    def add(self, water: Water, spectrum: Spectrum, gap: Gap, length: int) -> None:
        """`spectrum` is that of the water when it set out on a gap of the `length`-th length."""
        moved = gap.movers[length] * spectrum
        if len(moved) > AGED:
            moved[AGED] += gap.days[length] * moved[CHANCE]
        self.spectrum += moved
        if (unused := gap.unused[length]) > 1e-12:
            for level, mass in water.points.items():
                if level and unused * mass[CHANCE].max() > 1e-12:
                    self.unmoved.append((level, unused * older(mass, gap.days[length])))

    def water(self) -> Water:
        """Return the sum of all that was added."""
        spread = self.grid.transform.mass(np.asarray(self.spectrum))
        return Water.arrived(self.grid, spread, self.unmoved)


def older(mass: Floats, days: int) -> Floats:
    """Return the same water so many days later."""
    return np.concatenate((mass[:AGED], mass[AGED:] + days * mass[CHANCE]))


def _share_out(grid: Grid, spread: Floats, level: float, mass: Floats) -> None:
    """Add a point mass to the two grid levels around it."""
    position = level / grid.step
    below = min(int(position), grid.cells - 1)
    spread[..., below] += mass * (below + 1 - position)
    if position != below:
        spread[..., below + 1] += mass * (position - below)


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
            after.put(level, (spread @ shares[: len(spread)])[..., 0])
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
                mass[AGED:] *= x / y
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
        spread[AGED:] *= self.grid.levels / (self.grid.levels + self.limit)
        add_raised(spread, self.limit / self.grid.step, onto)
