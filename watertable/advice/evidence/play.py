"""Follow a table day by day, in many homes at once."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.advice.types import Policy
from watertable.model.demand import Floats
from watertable.model.household import Household, Supply

Flags = NDArray[np.bool_]


class PlayedDay(NamedTuple):
    """Each entry is a home."""

    missed: Flags
    """Water was due, and did not come."""
    emptied: Flags
    discarded: Floats
    bought: Floats
    morning: Floats
    """The level once any filling is done."""
    evening: Floats
    short: Floats
    age: NDArray[np.int64]
    """Days since emptying."""
    water_age: Floats
    """Of the water that is drawn today."""


def play(
    household: Household, policy: Policy, uses: Iterable[Floats], random: np.random.Generator
) -> Iterator[PlayedDay]:
    """One PlayedDay for each array of demands.

    The first is the week's earliest supply day. Water comes on it, to an empty, clean tank.
    """
    supply, before, tap = household.supply, None, None
    for use in uses:
        tap = tap or _Tap(supply, use.size, random)
        due, comes, weekday = tap.next_day()
        level = np.zeros(use.size) if before is None else before.evening
        age = np.full(use.size, household.max_days + 7) if before is None else before.age + 1
        emptied, aim = np.zeros(use.size, dtype=bool), np.zeros(use.size)
        for days in np.unique(age[comes]):
            homes, bands = comes & (age == days), policy.rule_for(days, weekday).bands
            index = np.searchsorted([band.start for band in bands], level[homes], "right") - 1
            emptied[homes] = np.take([band.action == "empty" for band in bands], index)
            aim[homes] = np.take([band.fill_to or 0.0 for band in bands], index)
        kept = np.where(emptied, 0.0, level)
        morning = np.minimum(np.maximum(kept, aim), kept + (supply.max_litres or np.inf))
        litre_days = 0.0 if before is None else kept * (before.water_age + 1)
        before = PlayedDay(
            missed=due & ~comes,
            emptied=emptied,
            discarded=level - kept,
            bought=morning - kept,
            morning=morning,
            evening=np.maximum(morning - use, 0),
            short=np.maximum(use - morning, 0),
            age=np.where(emptied, 0, age),
            water_age=litre_days / (morning + 1e-300),
        )
        yield before


class _Tap:
    """Each home has its own gaps and misses. Weekdays are the same for all."""

    def __init__(self, supply: Supply, homes: int, random: np.random.Generator) -> None:
        self.supply, self.random, self.phase, self.has_begun = supply, random, -1, False
        self.days_to_go, self.came = np.zeros(homes, dtype=int), np.ones(homes, dtype=bool)

    def next_day(self) -> tuple[Flags, Flags, str | None]:
        """Where water is due, where it comes, and the latest supply weekday."""
        due, chances = self.days_to_go == 0, self.supply.arrival_chances
        lucky = self.random.random(due.size) < np.where(self.came, chances[0], chances[-1])
        comes = due & (lucky | (not self.has_begun))
        if due.any():
            self.phase, self.has_begun = (self.phase + 1) % len(self.supply.phases), True
            days, weights = zip(*self.supply.gaps_by_phase[self.phase], strict=True)
            gaps = self.random.choice(days, int(due.sum()), p=weights) if days[1:] else days[0]
            self.days_to_go[due], self.came[due] = gaps, comes[due]
        self.days_to_go -= 1
        return due, comes, self.supply.phases[self.phase]
