"""Which homes can read the same sheet.

"Scrub on Monday" or "scrub from day 5" says nothing about when water comes. So a sheet is written
for every day, as if supply were daily, and a home reads it on the days when it has water.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from watertable.inputs.scenario import Scenario
from watertable.model.household import NO_PRICES, Household, Supply
from watertable.model.schedule import Schedule


class Routine(NamedTuple):
    """All that a sheet shows, apart from its lines."""

    due: Supply
    """When water is due, and nothing about whether it comes."""
    max_days: int
    scrub_day: int | None
    carried: bool


def routine_of(scenario: Scenario) -> Routine:
    household, supply = scenario.task.household, scenario.task.household.supply
    due = Supply(supply.every_days, supply.weekdays, irregular=supply.irregular)
    return Routine(due, household.max_days, household.scrub_day, scenario.carried)


@lru_cache(maxsize=256)
def schedule_of(routine: Routine) -> Schedule:
    """Return the due days under a routine, for a store of size 1. Demand plays no part in them."""
    due, max_days, day, _ = routine
    return Schedule(Household(8, 64, NO_PRICES, max_days, 0.99, 1.0, due, scrub_day=day))


def shared_routines(routines: Iterable[Routine]) -> dict[Routine, Routine]:
    """For each, a daily one under which its homes scrub just when they must; as few as can be."""
    shared = {routine: routine for routine in routines}
    ages = {routine: _scrub_ages(routine) for routine in shared if routine.scrub_day is None}
    for routine in shared.keys() - ages.keys():
        shared[routine] = routine._replace(due=Supply(weekdays=tuple(range(7))), max_days=7)
    waiting = sorted((one for one in ages if ages[one]), key=lambda one: ages[one].stop)
    while waiting:
        age, carried = ages[waiting[0]][-1], waiting[0].carried
        joined = [one for one in waiting if age in ages[one] and one.carried == carried]
        age = age if any(schedule_of(one).choices for one in joined) else 1
        shared |= dict.fromkeys(joined, Routine(Supply(), age, None, carried))
        waiting = [one for one in waiting if one not in joined]
    return shared


def _scrub_ages(routine: Routine) -> range:
    """The ages n for which "scrub from day n" is this routine's rule, on every weekday."""
    schedule = schedule_of(routine)
    oldest_kept = max((stage.age for stage in schedule.choices), default=0)
    first_forced = min(map(schedule.first_forced_age, range(len(schedule.chains))))
    return range(oldest_kept + 1, first_forced + 1)
