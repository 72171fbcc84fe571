"""What would reach a target that no table reaches.

Sizes are found for the habit of filling to the top, with the scrub where the scenario has it.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace

from watertable.advice.scrub_day import safest_scrub_routine
from watertable.model.demand import chernoff_bound, store_demand
from watertable.model.grid.grid import Grid, cells_for
from watertable.model.household import WEEKDAYS, Household
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Schedule, tries
from watertable.model.tables.table import one_line
from watertable.notices import Notice, notice

_MOST_CELLS = 8000


def what_would_reach(household: Household, target: float) -> list[Notice]:
    """Return the remedies: another weekday for the scrub if that is enough, and more water."""
    remedies = [_more_water(household, target)]
    if household.capacity is not None:
        # The remedy is to set `scrub_day`, which means a scrub every week.
        evaluator, table, weekday = safest_scrub_routine(household, weekly=True)
        if weekday is not None and evaluator.service_level(table) >= target:
            day = WEEKDAYS[weekday]
            remedies.insert(0, notice("Scrubbing on {weekday} would reach the aim.", weekday=day))
    return remedies


def _more_water(household: Household, target: float) -> Notice:
    ample, limit = _ample(household, target), household.supply.max_litres
    tank = min(household.capacity or ample, ample)

    def reaches(litres: float, flow: float | None) -> bool:
        return _habit_service_level(household, litres, flow) >= target

    if reaches(tank, limit):
        return notice("Later days count for too little. A discount nearer 1 would reach the aim.")
    if limit is None or reaches(ample, limit):
        litres = _smallest(lambda litres: reaches(litres, limit), tank, ample)
        return notice("A tank of {litres} L would reach the aim.", litres=litres)
    if reaches(tank, None):
        flow = _smallest(lambda flow: reaches(tank, flow), limit, tank)
        return notice("Getting up to {flow} L at each supply would reach the aim.", flow=flow)
    litres = _smallest(lambda litres: reaches(litres, None), tank, ample)
    flow = _smallest(lambda flow: reaches(litres, flow), limit, litres)
    return notice(
        "A tank of {litres} L, with up to {flow} L at each supply, would reach the aim.",
        litres=litres,
        flow=flow,
    )


def litres_needed(household: Household, share: float) -> float | None:
    """Return the least two-figure store that reaches a share of days; None if the flow is weak."""
    ample, limit = _ample(household, share), household.supply.max_litres

    def reaches(litres: float) -> bool:
        return _habit_service_level(household, litres, limit) >= share

    if limit is not None and not reaches(ample):
        return None
    return _smallest(reaches, household.litres_per_day / 100, ample)


def _ample(household: Household, target: float) -> float:
    """A store beyond which more brings nothing."""
    supply, demand = household.supply, store_demand(household)
    wait = supply.longest_gap * tries(supply, (1 - target) / 100)
    days = wait + household.max_days * bool(supply.max_litres)
    return chernoff_bound(demand.over(days), 1e-9) * math.exp(4 * household.uncertainty)


def _habit_service_level(household: Household, litres: float, flow: float | None) -> float:
    changed = replace(household, capacity=litres, supply=replace(household.supply, max_litres=flow))
    schedule = Schedule(changed)
    grid = Grid(schedule, litres, min(cells_for(schedule, litres), _MOST_CELLS))
    return Evaluator(changed, schedule).follow(one_line(schedule, litres), grid).service_level


def _smallest(is_enough: Callable[[float], bool], low: float, high: float) -> float:
    """The least two-figure number above `low` that is enough, given that `high` is."""
    powers = range(math.floor(math.log10(low)) - 1, math.floor(math.log10(high)) + 1)
    sizes = [float(f"{digits}e{power}") for power in powers for digits in range(10, 100)]
    return sizes[
        bisect_left(sizes, True, bisect_right(sizes, low), bisect_left(sizes, high), key=is_enough)
    ]
