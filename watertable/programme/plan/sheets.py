"""A sheet that many homes share: a table in eighths of the store, and the homes that can read it.

"Scrub on Monday" or "scrub from day 5" says nothing about when water comes. So a sheet is written
for every day, as if supply were daily, and a home reads it on the days when it has water.
"""

from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import lru_cache
from typing import NamedTuple

from watertable.advice.lines import lines_of, with_levels
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.stores import FEWEST_DAYS_FOR_MONTHS
from watertable.model.household import NO_PRICES, WEEKDAYS, Household, Supply
from watertable.model.schedule import Schedule, Stage
from watertable.model.table import (
    EMPTY,
    Rule,
    Table,
    Threshold,
    by_weekday,
    fill_to,
    one_line,
    rules_of,
)
from watertable.outputs.pamphlet.content import SharedSheet, Style

_DAILY, _EVERY_WEEKDAY = Supply(), Supply(weekdays=tuple(range(7)))
EIGHTHS = tuple(count / 8 for count in range(1, 9))
"""The levels that a worker can find by folding a string three times."""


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


def style_of(scenario: Scenario) -> Style:
    """Return the style that a home needs. A store of several kinds is shown as its largest."""
    home = scenario.task.household
    return Style(
        carried=scenario.carried,
        kind=max(scenario.vessels, key=lambda vessel: vessel.litres).kind,
        filled_by=scenario.filled_by,
        scrub_months=scenario.scrub_months,
        disinfection=scenario.disinfection,
        saving=bool(home.saving),
        backup=bool(home.backup),
        backup_kind=home.backup.kind if home.backup else "load",
        at_tap=bool(home.at_tap),
    )


def with_cards(style: Style, other: Style) -> Style:
    """Add the other style's cards for saving, a backup and washing at the tap, if it lacks them."""
    backup = style if style.backup else other
    cards = replace(style, saving=style.saving or other.saving, at_tap=style.at_tap or other.at_tap)
    return replace(cards, backup=backup.backup, backup_kind=backup.backup_kind)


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


class PlanSheet(NamedTuple):
    """A table for any home that can read its routine. Its levels are fractions of the store."""

    routine: Routine
    table: Table

    @property
    def lines(self) -> list[float]:
        """The fractions to mark, highest first, without the brim."""
        return lines_of(self.table, 1.0)[::-1]

    @property
    def is_plain(self) -> bool:
        """Whether it says only to fill to the top, and to scrub when that is due."""
        return self == single_line(self.routine, 1.0)

    @property
    def is_one_level(self) -> bool:
        """Whether it fills to the same level at every supply, and scrubs only when that is due."""
        return self == single_line(self.routine, self.table.refills[0])

    @property
    def fill_range(self) -> tuple[float, float] | None:
        """Its lowest and highest fill, if every day's rule is just to fill to some level."""
        days = {*self.table.days, *map(fill_to, self.table.refills)}
        if any(day != fill_to(day[0].level or 1.0) for day in days):
            return None
        return min(day[0].level or 1.0 for day in days), self.table.highest_fill

    @property
    def effort(self) -> int:
        """A rank among sheets that serve: fewer lines come first, and then lower ones."""
        return 8 * len(self.lines) + round(8 * self.table.highest_fill)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """Its table as people read it."""
        return rules_of(self.table, schedule_of(self.routine))

    @property
    def content(self) -> SharedSheet:
        """What the pamphlet prints."""
        due, max_days, day, style = self.routine
        scrub_day = None if day is None else WEEKDAYS[day]
        return SharedSheet(self.rules, due, max_days, scrub_day, **asdict(style))

    @property
    def code(self) -> str:
        """The sheet code, which two sheets share just when they print alike."""
        return _code_of(self)

    @property
    def calendar(self) -> Routine:
        """The name by which templates written for version 0.2.0 know the routine."""
        return self.routine

    def as_read(self, home: Schedule, top: float) -> Table:
        """Return what the sheet tells a home whose store holds `top`, on the days with water.

        If the home's schedule has another scrub day, the sheet's week is turned to match it.
        """
        weekdays = self.routine.due.weekdays
        turn = (self.routine.scrub_day or 0) - (home.household.scrub_day or 0)
        phases = [
            weekdays.index((day + turn) % 7) if weekdays else 0 for day in home.supply.weekdays
        ] or [0]
        days = self.table.by_stage
        read = (days.get(Stage(phases[stage.phase], stage.age), EMPTY) for stage in home.choices)
        refills = tuple(self.table.refills[phase] for phase in phases)
        return with_levels(Table(refills, tuple(read), home.choices), lambda x: x * top, top)


@lru_cache(maxsize=4096)
def _code_of(sheet: PlanSheet) -> str:
    return sheet.content.code


@lru_cache(maxsize=4096)
def single_line(routine: Routine, fraction: float) -> PlanSheet:
    """Return the sheet that fills to one level whenever water comes."""
    return PlanSheet(routine, one_line(schedule_of(routine), fraction))


def plain_for_any_supply(routine: Routine) -> PlanSheet:
    """Return a plain sheet for the same store and `max_days` that is right whenever water comes.

    It scrubs at the first supply in the second half of `max_days`, as the next may be too late.
    """
    days = routine.max_days
    days = days if days >= FEWEST_DAYS_FOR_MONTHS else days // 2 + 1
    return single_line(Routine(_DAILY, days, None, routine.style), 1.0)


def written_out(own: PlanSheet, routine: Routine) -> PlanSheet:
    """Rewrite a home's sheet for a daily routine. A day that it lacks takes the next one's rule."""
    home, wider = schedule_of(own.routine), schedule_of(routine)

    def days_since_scrub(schedule: Schedule, stage: Stage) -> int:
        is_weekly = routine.scrub_day is not None
        return schedule.days_since_scrub_day(stage.phase) if is_weekly else stage.age

    known = {days_since_scrub(home, stage): day for stage, day in own.table.by_stage.items()}
    refill = max(own.table.refills)

    def rule_for(stage: Stage) -> tuple[Threshold, ...]:
        later = (day for day in known if day >= days_since_scrub(wider, stage))
        return known[min(later, default=max(known))] if known else fill_to(refill)

    table = Table((refill,) * len(wider.chains), tuple(map(rule_for, wider.choices)), wider.choices)
    return PlanSheet(routine, by_weekday(table, wider))
