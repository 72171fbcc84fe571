"""What more storage would bring. Homes are taken to fill to the top, before and after."""

import heapq
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from watertable.model.household import Household
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import DAYS_PER_YEAR
from watertable.programme.plan.assign import Planned

DRUMS = (10, 50, 100)
_WORTH_A_DRUM = 0.5
"""Dry days a year."""


class Drum(NamedTuple):
    row: int
    """Of the home that gets it."""
    dry_days_ended: float
    """A year."""


def best_drums(homes: Sequence[Planned], litres: float) -> list[Drum]:
    """Each drum in turn, to the home where it ends the most dry days.

    That is the best use of any number of them as long as a home's next drum helps less than its
    last, which fails only for a drum that is small beside a day's use.
    """

    @cache
    def share(household: Household, drums: int) -> float:
        larger = replace(household, capacity=(household.capacity or 0.0) + drums * litres)
        return Evaluator(larger).habit().enough_water

    # A home waits with all its dry days, which bound its gain, until it is worth working out.
    waiting = [(-one.served.habit.dry_days_per_year, i, 0, False) for i, one in enumerate(homes)]
    heapq.heapify(waiting)
    given: list[Drum] = []
    while waiting and len(given) < max(DRUMS) and -waiting[0][0] >= _WORTH_A_DRUM:
        gain, index, drums, is_exact = heapq.heappop(waiting)
        served = homes[index].served
        after = share(served.task.household, drums + 1)
        if is_exact:
            given.append(Drum(homes[index].home.row.number, -gain))
            heapq.heappush(waiting, (-DAYS_PER_YEAR * (1 - after), index, drums + 1, False))
        else:
            before = share(served.task.household, drums) if drums else served.habit.enough_water
            heapq.heappush(waiting, (-DAYS_PER_YEAR * (after - before), index, drums, True))
    return given
