"""Which homes can read the same sheet.

"Scrub on Monday" or "scrub from day 5" says nothing about when water comes. So a sheet is written
for every day, as if supply were daily, and a home reads it on the days when it has water.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.store_keys import FEWEST_DAYS_FOR_MONTHS
from watertable.inputs.scenario.stores import Kind
from watertable.model.household import NO_PRICES, Household, Supply
from watertable.model.schedule import Schedule

_DAILY, _EVERY_WEEKDAY = Supply(), Supply(weekdays=tuple(range(7)))


class Style(NamedTuple):
    """What decides a sheet's pictures and cards. The fields are named as in `SharedSheet`."""

    carried: bool = False
    kind: Kind | None = None
    filled_by: str | None = None
    saving: bool = False
    backup: bool = False
    scrub_months: tuple[int, ...] = ()
    disinfection: str | None = None


class Routine(NamedTuple):
    """All that a sheet shows, apart from its lines: when to scrub, and in what kind of store."""

    due: Supply
    """When water is due, and nothing about whether it comes."""
    max_days: int
    scrub_day: int | None
    style: Style = Style()

    @property
    def carried(self) -> bool:
        """Whether the family fetches its water."""
        return self.style.carried

    def can_read(self, sheet: "Routine", *, any_day: bool = False) -> bool:
        """Say whether a home with this routine scrubs when it must, under that sheet's routine.

        With `any_day`, every weekday is as good a scrub day for the home as its own.
        """
        if sheet == self or sheet.style != self.style:
            return sheet == self
        if sheet.scrub_day is None:
            return sheet.due == _DAILY and sheet.max_days in _scrub_ages(self)
        is_weekly = sheet.due == _EVERY_WEEKDAY and _scrubs_weekly(self)
        return is_weekly and (any_day or sheet.scrub_day == self.scrub_day)


def style_of(scenario: Scenario, *, saving: bool, backup: bool) -> Style:
    """Return the style of a home's sheet. A store of several kinds is shown as its largest."""
    kind = max(scenario.vessels, key=lambda vessel: vessel.litres).kind
    months, dose = scenario.scrub_months, scenario.disinfection
    return Style(scenario.carried, kind, scenario.filled_by, saving, backup, months, dose)


def routine_of(household: Household, style: Style) -> Routine:
    """Return a home's own routine."""
    supply = household.supply
    due = Supply(supply.every_days, supply.weekdays, irregular=supply.irregular)
    return Routine(due, household.max_days, household.scrub_day, style)


@lru_cache(maxsize=1024)
def schedule_of(routine: Routine) -> Schedule:
    """Return the due days under a routine, for a store of size 1. Demand plays no part in them."""
    due, max_days, day, _ = routine
    return Schedule(Household(8, 64, NO_PRICES, max_days, 0.99, 1.0, due, scrub_day=day))


def shared_routines(
    routines: Iterable[Routine], printed: Iterable[Routine] = ()
) -> dict[Routine, Routine]:
    """Give each routine a daily one that it can read, using as few as can be.

    Those that are `printed` already come first. A routine that can read none keeps its own.
    """
    shared = {routine: routine for routine in routines}
    daily = [routine for routine in printed if routine.due == _DAILY]
    # Taking the latest age of the range that ends first gives the fewest ages (interval piercing).
    for own in sorted(shared, key=lambda routine: _scrub_ages(routine).stop):
        if _scrubs_weekly(own):
            shared[own] = own._replace(due=_EVERY_WEEKDAY, max_days=7)
        elif ages := _scrub_ages(own):
            latest = Routine(_DAILY, ages[-1], None, own.style)
            shared[own] = next(filter(own.can_read, daily), latest)
            daily.append(shared[own])
    return shared


def _scrubs_weekly(routine: Routine) -> bool:
    return routine.scrub_day is not None and bool(schedule_of(routine).choices)


@lru_cache(maxsize=1024)
def _scrub_ages(routine: Routine) -> range:
    """Return the ages n for which "scrub from day n" is this routine's rule on every weekday."""
    schedule = schedule_of(routine)
    if not schedule.choices:  # a home that scrubs at every supply is spared all counting
        return range(1, 2)
    if routine.scrub_day is not None:
        return range(0)
    if routine.max_days >= FEWEST_DAYS_FOR_MONTHS:
        return range(routine.max_days, routine.max_days + 1)
    oldest_kept = max(stage.age for stage in schedule.choices)
    first_forced = min(map(schedule.first_forced_age, range(len(schedule.chains))))
    return range(oldest_kept + 1, first_forced + 1)
