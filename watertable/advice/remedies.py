"""What a family could change, beside following its sheet. These figures are never promised.

Sizes that reach a target are for the habit of filling to the top, with the scenario's scrub.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from watertable.advice.best import safest_scrub_routine
from watertable.advice.lines import with_levels
from watertable.advice.types import Policy, Remedy, RemedyName
from watertable.model.demand import chernoff_bound, store_demand
from watertable.model.grid.grid import Grid, cells_for
from watertable.model.household import WEEKDAYS, Household
from watertable.model.outcomes.cycles import DAYS_PER_YEAR
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Schedule, tries
from watertable.model.table import one_line
from watertable.notices import Notice, notice

LEAST_USE_WITH_LAUNDRY = 60
"""A store that gives fewer litres a day is for drinking and cooking, which cannot be put off."""
_MANY_DRY_DAYS, _FEWEST_ENDED = 5, 1
_SHARE_AT_TAP, _DRUM_LITRES = 0.2, 200.0
_MOST_CELLS = 8000


def remedies_for(household: Household, printed: Policy) -> Iterator[Remedy]:
    """Yield washing at the tap and one more drum, each with the same sheet, if they would help."""
    brim, now = household.capacity, printed.outcomes.runs_out
    if brim is None or DAYS_PER_YEAR * now <= _MANY_DRY_DAYS:
        return
    changes: list[tuple[RemedyName, float, Household]] = []
    if household.at_tap < _SHARE_AT_TAP and household.litres_per_day >= LEAST_USE_WITH_LAUNDRY:
        changes.append(("at_tap", _SHARE_AT_TAP, replace(household, at_tap=_SHARE_AT_TAP)))
    changes.append(("drum", _DRUM_LITRES, replace(household, capacity=brim + _DRUM_LITRES)))
    for name, amount, changed in changes:
        runs_out = _runs_out(changed, printed, brim)
        if DAYS_PER_YEAR * (now - runs_out) >= _FEWEST_ENDED:
            yield Remedy(name, amount, runs_out)


def _runs_out(household: Household, printed: Policy, old_brim: float) -> float:
    """The lines stay where they are, and "to the top" means the top of the new store."""
    evaluator, brim, rules = Evaluator(household), household.capacity or 0.0, printed.dry_day_rules
    table = with_levels(printed.table, lambda level: brim if level == old_brim else level, brim)
    if not any(rule.save_under or rule.order_under for rule in rules):
        return 1 - evaluator.service_level(table)
    if rules[1:]:
        return 1 - evaluator.follow_low_lines(table, rules, tracks_age=False).service_level
    return evaluator.of_pairs(table, rules)[0].runs_out


def what_would_reach(household: Household, target: float) -> list[Notice]:
    """Name what reaches a missed target: another weekday for the scrub if any, and more water."""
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
    reaches = partial(_habit_reaches, household, target)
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
    reaches = partial(_habit_reaches, household, share, flow=limit)
    if limit is not None and not reaches(ample):
        return None
    return _smallest(reaches, household.litres_per_day / 100, ample)


def _ample(household: Household, target: float) -> float:
    """A store beyond which more brings nothing."""
    supply, demand = household.supply, store_demand(household)
    wait = supply.longest_gap * tries(supply, (1 - target) / 100)
    days = wait + household.max_days * bool(supply.max_litres)
    return chernoff_bound(demand.over(days), 1e-9) * math.exp(4 * household.uncertainty)


def _habit_reaches(household: Household, share: float, litres: float, flow: float | None) -> bool:
    changed = replace(household, capacity=litres, supply=replace(household.supply, max_litres=flow))
    schedule = Schedule(changed)
    grid = Grid(schedule, litres, min(cells_for(schedule, litres), _MOST_CELLS))
    cycles = Evaluator(changed, schedule).follow(one_line(schedule, litres), grid)
    return cycles.service_level >= share


def _smallest(is_enough: Callable[[float], bool], low: float, high: float) -> float:
    """The least two-figure number above `low` that is enough, given that `high` is."""
    powers = range(math.floor(math.log10(low)) - 1, math.floor(math.log10(high)) + 1)
    sizes = [float(f"{digits}e{power}") for power in powers for digits in range(10, 100)]
    return sizes[
        bisect_left(sizes, True, bisect_right(sizes, low), bisect_left(sizes, high), key=is_enough)
    ]
