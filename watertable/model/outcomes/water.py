"""The distribution of the water's level, with its age beside it.

Arrays are indexed by [chance or chance × age, home]. Age times chance moves as linearly as chance
does, so carrying it is exact: a day adds the chance to it, and a fill from x to y scales it by x/y.
"""

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.gap import Gap
from watertable.model.grid.grid import Grid
from watertable.model.grid.usage import Spectrum

CHANCE, AGED = 0, 1


class Water:
    """A spread over the grid's levels, and point masses at exact levels.

    A tank that stands exactly on a mark belongs wholly to the band above, while the spread at a
    grid level is shared between the bands that its cell touches.
    """

    def __init__(self, grid: Grid, spread: Floats | None = None) -> None:
        self.grid = grid
        shape = 2, grid.homes.factors.size, grid.levels.size
        self.spread = np.zeros(shape) if spread is None else spread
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
        moved[AGED] += gap.days[length] * moved[CHANCE]
        self.spectrum = self.spectrum + moved
        if (unused := gap.unused[length]) > 1e-12:
            ageing = unused * np.array([[1, 0], [gap.days[length], 1]])
            for level, mass in water.points.items():
                if level and unused * mass[CHANCE].max() > 1e-12:
                    self.unmoved.append((level, ageing @ mass))

    def water(self) -> Water:
        """Return the sum of all that was added."""
        spread = self.grid.transform.mass(np.asarray(self.spectrum))
        return Water.arrived(self.grid, spread, self.unmoved)


def _share_out(grid: Grid, spread: Floats, level: float, mass: Floats) -> None:
    """Add a point mass to the two grid levels around it."""
    position = level / grid.step
    below = min(int(position), grid.cells - 1)
    spread[..., below] += mass * (below + 1 - position)
    if position != below:
        spread[..., below + 1] += mass * (position - below)
