"""The best level to fill to from every level at once: a running minimum."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats

Indices = NDArray[np.intp]


class BestFill(NamedTuple):
    """Both arrays are indexed by the level before filling."""

    cost: Floats
    """The least cost within reach of each level."""
    to: Indices
    """The lowest grid level that has it; the last within reach, if the limit binds."""


def best_fill(cost: Floats, reach: float, tie: float, fee: float = 0.0) -> BestFill:
    """Find the cheapest level within `reach` above each level. `cost` is by level.

    `reach` is in cells and need not be whole. Costs within `tie` count as equal. The `fee` is paid
    for any fill at all.
    """
    least, to = _cheapest_within(cost, reach, tie)
    if not fee:
        return BestFill(least, to)
    stays = cost <= least + fee + tie
    return BestFill(np.minimum(cost, least + fee), np.where(stays, np.arange(cost.size), to))


def _cheapest_within(cost: Floats, reach: float, tie: float) -> BestFill:
    if reach >= cost.size - 1:
        least = np.minimum.accumulate(cost[::-1])[::-1]
        return BestFill(least, next_true(cost <= least + tie))
    least, to, covered = cost.copy(), np.arange(cost.size), 0
    while covered < int(reach):  # each pass doubles the window
        shift = min(covered + 1, int(reach) - covered)
        to[:-shift] = np.where(least[shift:] < least[:-shift] - tie, to[shift:], to[:-shift])
        least[:-shift] = np.minimum(least[:-shift], least[shift:])
        covered += shift
    index = np.arange(cost.size)
    at_limit = np.interp(index + reach, index, cost)
    to = np.where(at_limit < least - tie, np.minimum(index + int(reach), cost.size - 1), to)
    return BestFill(np.minimum(least, at_limit), to)


def next_true(flags: NDArray[np.bool_]) -> Indices:
    """Return for each position the first flagged one at or after it, or else the last."""
    flagged = np.arange(flags.size)
    flagged[~flags] = flags.size - 1
    return np.minimum.accumulate(flagged[::-1])[::-1]
