"""A sheet that many homes share: a table whose levels are shares of the store."""

import math
from collections.abc import Callable
from typing import NamedTuple

from watertable.model.schedule import Schedule, Stage
from watertable.model.solver.optimal import by_weekday
from watertable.model.tables.rules import Rule
from watertable.model.tables.table import EMPTY, Table, Threshold, fill_to, one_line, rules_of, tidy
from watertable.programme.plan.routines import Routine, schedule_of


class PlanSheet(NamedTuple):
    calendar: Routine
    table: Table
    """Its levels run from 0 to 1."""

    @property
    def lines(self) -> list[float]:
        """The shares to mark, highest first, the brim aside."""
        levels = {x for day in set(self.table.days) for threshold in day for x in threshold}
        return sorted((x for x in {*levels, *self.table.refills} if x and x < 1), reverse=True)

    @property
    def marking_effort(self) -> tuple[int, int]:
        """Its lines, and how often the string is folded."""
        folds = (line.as_integer_ratio()[1].bit_length() - 1 for line in self.lines)
        return len(self.lines), max(folds, default=0)

    @property
    def rules(self) -> tuple[Rule, ...]:
        return rules_of(self.table, schedule_of(self.calendar))

    def as_read(self, home: Schedule) -> Table:
        """What it tells a home, in litres, on the days when that home has water."""
        own, litres = schedule_of(self.calendar), home.household.capacity or 0.0
        weekdays = own.supply.weekdays
        phases = [weekdays.index(day) if weekdays else 0 for day in home.supply.weekdays] or [0]
        days = self.table.by_stage
        read = (days.get(Stage(phases[stage.phase], stage.age), EMPTY) for stage in home.choices)
        table = Table(
            tuple(self.table.refills[phase] for phase in phases), tuple(read), home.choices
        )
        return with_levels(table, lambda share: share * litres, litres)


def single_line(routine: Routine, share: float) -> PlanSheet:
    return PlanSheet(routine, one_line(schedule_of(routine), share))


def written_out(table: Table, home: Schedule, routine: Routine) -> PlanSheet:
    """A home's table for another routine. A day that it lacks takes the next one's rule."""
    wider, is_weekly = schedule_of(routine), routine.scrub_day is not None

    def day_of(schedule: Schedule, stage: Stage) -> int:
        return schedule.days_since_scrub_day(stage.phase) if is_weekly else stage.age

    known = {day_of(home, stage): day for stage, day in zip(home.choices, table.days, strict=True)}
    refill = max(table.refills)
    days = (
        known.get(
            min((d for d in known if d >= day_of(wider, stage)), default=max(known, default=0)),
            fill_to(refill),
        )
        for stage in wider.choices
    )
    return PlanSheet(
        routine,
        by_weekday(Table((refill,) * len(wider.chains), tuple(days), wider.choices), wider),
    )


def folded(share: float, finer: int = 0) -> float:
    """The nearest sixteenth; for a low line, the nearest 4 to 7 parts of a string folded again."""
    if share <= 0:
        return 0.0
    parts = 2.0 ** (max(4, 2 - math.floor(math.log2(share))) + finer)
    return min(round(share * parts) / parts, 1.0)


def with_levels(table: Table, move: Callable[[float], float], top: float) -> Table:
    """The same table with every level moved. Lines that meet become one."""
    days = {
        day: tidy([Threshold(move(start), level and move(level)) for start, level in day], top)
        for day in set(table.days)
    }
    return Table(
        tuple(map(move, table.refills)), tuple(days[day] for day in table.days), table.stages
    )
