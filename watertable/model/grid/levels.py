"""Sets of levels, and additions of water, as operations on a grid of evenly spaced levels."""

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats

Region = tuple[float, ...]
"""A set of levels, given by its ascending boundaries. Levels just under the last are inside it.

So (400,) means "under 400 litres", (100, 400) "from 100 to under 400", and () no level at all.
"""


def holds(region: Region, litres: float) -> bool:
    """Tell whether a level is inside the region."""
    return sum(litres < boundary for boundary in region) % 2 == 1


def weights_of(region: Region, levels: Floats) -> Floats:
    """Return the part of each grid level's cell that is inside the region.

    The first and last levels are taken as exact, since tanks stand exactly empty or full.
    """
    inside = np.zeros(levels.size)
    for boundary in region:
        under = np.clip((boundary - levels) / levels[1] + 0.5, 0, 1)
        under[0], under[-1] = boundary > 0, boundary > levels[-1]
        inside = under - inside  # each boundary swaps inside and outside below it
    return inside


def region_of(flags: NDArray[np.bool_], step: float) -> Region:
    """Return the region that holds the cells of the flagged grid levels."""
    changes = (np.flatnonzero(flags[1:] != flags[:-1]) + 0.5) * step
    return (*changes.tolist(), *[np.inf] * bool(flags[-1]))


def add_raised(mass: Floats, cells: float, onto: Floats) -> None:
    """Add a distribution to `onto`, moved up by so many cells, but no higher than the top."""
    whole, part = divmod(cells, 1)
    shift = int(whole)
    fits = max(mass.shape[-1] - shift - 1, 0)
    higher = part * mass[..., :fits]
    onto[..., shift : shift + fits] += mass[..., :fits] - higher
    onto[..., shift + 1 :] += higher
    onto[..., -1] += mass[..., fits:].sum(axis=-1)


def after_rise(values: Floats, cells: float) -> Floats:
    """Return for each level the value so many cells higher, but no higher than the top."""
    whole, part = divmod(cells, 1)
    above = np.arange(values.shape[-1]) + int(whole)
    lower, upper = (values.take(index, axis=-1, mode="clip") for index in (above, above + 1))
    return np.asarray(lower + part * (upper - lower))
