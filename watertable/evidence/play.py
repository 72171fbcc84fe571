"""Follow a table day by day, in many homes at once."""

from collections.abc import Iterable, Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.advice.types import Policy
from watertable.household import Household, Supply
from watertable.model.demand import Floats


class Day(NamedTuple):
    """Each entry is a home."""

    missed: NDArray[np.bool_]
    """Water was due, and did not come."""
    emptied: NDArray[np.bool_]
    discarded: Floats
    bought: Floats
    morning: Floats
    """The level once any filling is done."""
    evening: Floats
    short: Floats
    age: NDArray[np.int64]


def play(
    household: Household, policy: Policy, uses: Iterable[Floats], random: np.random.Generator
) -> Iterator[Day]:
    """One Day for each array of demands.

    The first is the week's earliest supply day. Water comes on it, to an empty, clean tank.
    """
    supply, before = household.supply, None
    for use, (due, weekday) in zip(uses, _calendar(supply), strict=False):
        level = np.zeros(use.size) if before is None else before.evening
        age = np.full(use.size, household.max_days) if before is None else before.age + 1
        comes = due & ((random.random(use.size) < supply.reliability) | (before is None))
        emptied, aim = np.zeros(use.size, dtype=bool), np.zeros(use.size)
        for days in np.unique(age[comes]):
            homes, bands = comes & (age == days), policy.rule_for(days, weekday).bands
            index = np.searchsorted([band.start for band in bands], level[homes], "right") - 1
            emptied[homes] = np.take([band.action == "empty" for band in bands], index)
            aim[homes] = np.take([band.fill_to or 0.0 for band in bands], index)
        kept = np.where(emptied, 0.0, level)
        morning = np.minimum(np.maximum(kept, aim), kept + (supply.max_litres or np.inf))
        before = Day(
            missed=due & ~comes,
            emptied=emptied,
            discarded=level - kept,
            bought=morning - kept,
            morning=morning,
            evening=np.maximum(morning - use, 0),
            short=np.maximum(use - morning, 0),
            age=np.where(emptied, 0, age),
        )
        yield before


def _calendar(supply: Supply) -> Iterator[tuple[bool, str | None]]:
    pairs = zip(supply.phases, supply.gaps, strict=True)
    return cycle([(day == 0, name) for name, gap in pairs for day in range(gap)])
