"""A sheet that many homes share: a table whose levels are eighths of the store."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from watertable.model.household import WEEKDAYS
from watertable.model.schedule import Schedule, Stage
from watertable.model.solver.optimal import by_weekday
from watertable.model.tables.rules import Rule
from watertable.model.tables.table import EMPTY, Table, Threshold, fill_to, one_line, rules_of, tidy
from watertable.outputs.pamphlet.content import SharedSheet
from watertable.programme.plan.routines import Routine, schedule_of

EIGHTHS = tuple(count / 8 for count in range(1, 9))
"""The levels that a worker can find by folding a string three times."""


class PlanSheet(NamedTuple):
    """A table for any home that can read its routine. Its levels are fractions of the store."""

    routine: Routine
    table: Table

    @property
    def lines(self) -> list[float]:
        """The fractions to mark, highest first, without the brim."""
        levels = {x for day in set(self.table.days) for threshold in day for x in threshold}
        return sorted((x for x in {*levels, *self.table.refills} if x and x < 1), reverse=True)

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
        return SharedSheet(self.rules, due, max_days, scrub_day, **style._asdict())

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


def with_levels(table: Table, move: Callable[[float], float], top: float) -> Table:
    """Return the same table with every level moved. Lines that meet become one."""
    days = {
        day: tidy([Threshold(move(start), level and move(level)) for start, level in day], top)
        for day in set(table.days)
    }
    return Table(
        tuple(map(move, table.refills)), tuple(days[day] for day in table.days), table.stages
    )
