"""A sheet that many homes share: a table whose levels are shares of the store."""

from collections.abc import Callable
from typing import NamedTuple

from watertable.household import Supply
from watertable.rules.table import Table, Threshold, tidy
from watertable.scenario import Scenario


class Calendar(NamedTuple):
    """All else that a sheet shows. Only homes that agree in it can share one."""

    due: Supply
    """When water is due, and nothing about whether it comes."""
    max_days: int
    scrub_day: int | None
    carried: bool


class Sheet(NamedTuple):
    calendar: Calendar
    table: Table
    """Its levels run from 0 to 1."""

    @property
    def lines(self) -> list[float]:
        """The shares to mark, highest first, the brim aside."""
        levels = {x for day in set(self.table.days) for threshold in day for x in threshold}
        return sorted((x for x in {*levels, *self.table.refills} if x and x < 1), reverse=True)

    @property
    def bother(self) -> tuple[int, int]:
        """Its lines, and how often the string is folded."""
        folds = (line.as_integer_ratio()[1].bit_length() - 1 for line in self.lines)
        return len(self.lines), max(folds, default=0)

    def in_litres(self, capacity: float) -> Table:
        return with_levels(self.table, lambda share: share * capacity, capacity)


def calendar_of(scenario: Scenario) -> Calendar:
    household, supply = scenario.task.household, scenario.task.household.supply
    due = Supply(supply.every_days, supply.weekdays, irregular=supply.irregular)
    return Calendar(due, household.max_days, household.scrub_day, scenario.carried)


def with_levels(table: Table, move: Callable[[float], float], top: float) -> Table:
    """The same table with every level moved. Lines that meet become one."""
    days = {
        day: tidy([Threshold(move(start), level and move(level)) for start, level in day], top)
        for day in set(table.days)
    }
    return Table(tuple(map(move, table.refills)), tuple(days[day] for day in table.days))
