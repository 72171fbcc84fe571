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


class Calendar(NamedTuple):
    """All that a sheet shows, apart from its lines."""

    due: Supply
    """When water is due, and nothing about whether it comes."""
    max_days: int
    scrub_day: int | None
    carried: bool

    def stand_in(self, litres: float) -> Household:
        """A home with this calendar and a store of so many litres."""
        days, day = self.max_days, self.scrub_day
        return Household(8, 64 / litres, NO_PRICES, days, 0.99, litres, self.due, scrub_day=day)


def calendar_of(scenario: Scenario) -> Calendar:
    household, supply = scenario.task.household, scenario.task.household.supply
    due = Supply(supply.every_days, supply.weekdays, irregular=supply.irregular)
    return Calendar(due, household.max_days, household.scrub_day, scenario.carried)


@lru_cache(maxsize=256)
def schedule_of(calendar: Calendar) -> Schedule:
    return Schedule(calendar.stand_in(1.0))


def shared_calendars(calendars: Iterable[Calendar]) -> dict[Calendar, Calendar]:
    """For each, a daily one under which its homes scrub just when they must; as few as can be."""
    shared = {calendar: calendar for calendar in calendars}
    ages = {calendar: _scrub_ages(calendar) for calendar in shared if calendar.scrub_day is None}
    for calendar in shared.keys() - ages.keys():
        shared[calendar] = calendar._replace(due=Supply(weekdays=tuple(range(7))), max_days=7)
    waiting = sorted((one for one in ages if ages[one]), key=lambda one: ages[one].stop)
    while waiting:
        age, carried = ages[waiting[0]][-1], waiting[0].carried
        joined = [one for one in waiting if age in ages[one] and one.carried == carried]
        age = age if any(schedule_of(one).choices for one in joined) else 1
        shared |= dict.fromkeys(joined, Calendar(Supply(), age, None, carried))
        waiting = [one for one in waiting if one not in joined]
    return shared


def _scrub_ages(calendar: Calendar) -> range:
    """The ages n for which "scrub from day n" is this calendar's rule, on every weekday."""
    schedule = schedule_of(calendar)
    oldest_kept = max((stage.age for stage in schedule.choices), default=0)
    first_forced = min(map(schedule.first_forced_age, range(len(schedule.chains))))
    return range(oldest_kept + 1, first_forced + 1)
