"""What would reach a target that no table reaches."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace

from watertable import notices
from watertable.household import Household
from watertable.model.demand import Demand, chernoff_bound
from watertable.model.grid import Grid
from watertable.model.stages import tries
from watertable.notices import Notice
from watertable.outcomes.follow import follow
from watertable.rules.table import Table, Threshold


def what_would_reach(household: Household, target: float) -> Notice:
    """Sizes are found for the fullest rule: fill to the brim, and empty only when forced."""
    supply, demand = household.supply, Demand(household.lam, household.mu)
    wait = max(supply.gaps) * tries(supply, (1 - target) / 100)
    ample = chernoff_bound(demand.over(wait + household.max_days * bool(supply.max_litres)), 1e-9)
    tank, limit = min(household.capacity or ample, ample), supply.max_litres

    def reaches(litres: float, flow: float | None) -> bool:
        changed = replace(household, capacity=litres, supply=replace(supply, max_litres=flow))
        cells = min(max(400, math.ceil(8 * litres / demand.sd)), 8000)
        grid = Grid(changed, litres, cells)
        brim = Table((litres,) * len(grid.chains), ((Threshold(0.0, litres),),) * len(grid.choices))
        return follow(grid, brim).share >= target

    if reaches(tank, limit):
        return notices.needs_patience()
    if reaches(ample, limit):
        return notices.needs_tank(_smallest(lambda litres: reaches(litres, limit), tank, ample))
    if limit is not None and reaches(tank, None):
        return notices.needs_flow(_smallest(lambda flow: reaches(tank, flow), limit, tank))
    litres = _smallest(lambda litres: reaches(litres, None), tank, ample)
    return notices.needs_tank_and_flow(litres)


def _smallest(is_enough: Callable[[float], bool], low: float, high: float) -> float:
    """The least two-figure number above `low` that is enough, given that `high` is."""
    powers = range(math.floor(math.log10(low)) - 1, math.floor(math.log10(high)) + 1)
    sizes = [float(f"{digits}e{power}") for power in powers for digits in range(10, 100)]
    return sizes[
        bisect_left(sizes, True, bisect_right(sizes, low), bisect_left(sizes, high), key=is_enough)
    ]
