"""The due supply days that can follow an emptying.

A phase is one of the schedule's supply weekdays, or its only one. An emptying in a given phase
fixes the age and the phase of every later due day, so the states form one chain for each phase.
"""

import math
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from watertable.household import Household, Supply

_NEGLIGIBLE = 1e-13


class Stage(NamedTuple):
    phase: int
    age: int
    gap: int
    """Days until the next due supply."""


class Chain(NamedTuple):
    fresh: Stage
    """The day of the emptying."""
    choices: tuple[Stage, ...]
    """Due days on which the water may be kept."""
    forced: tuple[Stage, ...]
    """Due days on which it may not. All but the first are reached only by missed supplies."""


def chains(household: Household) -> tuple[Chain, ...]:
    found = []
    for phase in range(len(household.supply.gaps)):
        stages = _stages(household.supply, phase)
        fresh, *choices = takewhile(lambda s: s.age + s.gap <= household.max_days, stages)
        start = 1 + len(choices)
        stop = start + tries(household.supply, _NEGLIGIBLE)
        forced = islice(_stages(household.supply, phase), start, stop)
        found.append(Chain(fresh, tuple(choices), tuple(forced)))
    return tuple(found)


def tries(supply: Supply, chance: float) -> int:
    """How many due supplies in a row are all missed with at most this chance."""
    if supply.reliability == 1:
        return 1
    return max(1, math.ceil(math.log(chance) / math.log1p(-supply.reliability)))


def first_forced_age(household: Household, phase: int) -> int:
    """The lowest age that can occur in this phase and leaves no choice."""
    gaps = household.supply.gaps
    age, before = 0, phase
    while age + gaps[phase] <= household.max_days:
        before = (before - 1) % len(gaps)
        age += gaps[before]
    return age


def _stages(supply: Supply, phase: int) -> Iterator[Stage]:
    gaps, age = supply.gaps, 0
    while True:
        yield Stage(phase, age, gaps[phase])
        age, phase = age + gaps[phase], (phase + 1) % len(gaps)
