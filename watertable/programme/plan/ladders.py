"""A ladder: homes that differ only in the days of use that they store, each given a printed sheet.

Nothing is solved here. The sheets exist already, so following them is enough to choose among them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from watertable.advice import judge
from watertable.model.household import Household, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.schedule import Schedule
from watertable.model.tables.table import Table, one_line
from watertable.programme.plan.candidates import Trials
from watertable.programme.plan.promises import NO_LOW_LINES, LowLevels, low_lines_for
from watertable.programme.plan.scaling import shape_of, without_cleaning
from watertable.programme.plan.sheets import PlanSheet

_STEEPEST = 0.04
"""A step is halved if the service level rises by more, since promises are interpolated."""
_DAYS_FOLLOWED = 30
"""A plumbed tank is judged as if it were cleaned this often, which is quicker and as safe."""


class Span(NamedTuple):
    """The answer for every store between two rungs, with its outcomes at both."""

    fewest_days: float
    most_days: float
    sheet: PlanSheet | None = None
    """None if no printed sheet suits both rungs."""
    low_lines: LowLevels = NO_LOW_LINES
    ends: tuple[Outcomes, ...] = ()


def climb(
    task: Task, sheets: tuple[PlanSheet, ...], fewest_days: float, most_days: float, halvings: int
) -> list[Span]:
    """Answer for homes like the task's over a range of storage, given the sheets that they read.

    The first rungs are at powers of two, so that ladders for other sizes of family can reuse them.
    """
    home = task.household
    if task.plumbed and not home.supply.max_litres and home.scrub_day is None:
        home = replace(home, max_days=min(home.max_days, _DAYS_FOLLOWED))
    shape = shape_of(replace(task, household=home, lowest_fill=0.0))

    def spans(low: float, high: float, halvings: int) -> Iterator[Span]:
        middle = (low + high) / 2
        if halvings and 2**middle >= most_days:  # the upper half is not wanted
            yield from spans(low, middle, halvings - 1)
            return
        span, is_rough = _span(*(_rung(shape, 2**power, sheets) for power in (low, high)))
        if halvings and is_rough:
            yield from spans(low, middle, halvings - 1)
            yield from spans(middle, high, halvings - 1)
        else:
            yield span

    powers = range(math.floor(math.log2(fewest_days)), math.ceil(math.log2(most_days)))
    return [span for power in powers for span in spans(power, power + 1, halvings)]


class _Rung(NamedTuple):
    """One home on a ladder. It uses one litre a day."""

    task: Task
    days: float
    suitable: tuple[PlanSheet, ...]
    """The sheets that are safe for it, the best first."""

    def low_lines(self, sheet: PlanSheet) -> LowLevels:
        """Return the home's own saving and order lines under a sheet."""
        has_lines = self.task.household.has_dry_day_options
        return _low_lines(*self._followed(sheet)) if has_lines else NO_LOW_LINES

    def outcomes(self, sheet: PlanSheet, lines: LowLevels) -> Outcomes:
        """Return outcomes that are right in their dry days, saving days and loads."""
        task, table = self._followed(sheet)
        return _with_lines(task.household, table, lines)

    def _followed(self, sheet: PlanSheet) -> tuple[Task, Table]:
        """Return a task and a table with the home's dry spells, and few days to follow."""
        task, home = self.task, self.task.household
        if not sheet.is_one_level or home.supply.max_litres or not (task.best or task.target):
            return task, sheet.as_read(Schedule(home), self.days)
        home, level = without_cleaning(home), self.days * sheet.table.highest_fill
        return Task(home, task.target, best=task.best), one_line(Schedule(home), level)


def _rung(shape: Task, days: float, sheets: tuple[PlanSheet, ...]) -> _Rung:
    home = replace(shape.household, capacity=float(days))
    if backup := home.backup:
        # Loads that fill the store are all alike, and under an aim their price decides nothing.
        price = 1.0 if shape.best or shape.target else backup.price
        home = replace(home, backup=replace(backup, litres=min(backup.litres, days), price=price))
    filling = replace(shape, household=home.without_dry_day_options())
    return _Rung(replace(shape, household=home), days, _suitable(filling, sheets))


@lru_cache(maxsize=512)
def _suitable(task: Task, sheets: tuple[PlanSheet, ...]) -> tuple[PlanSheet, ...]:
    trials, plain = Trials(task), tuple(sheet for sheet in sheets if sheet.is_plain)
    if plain and (plain == sheets or trials.is_too_tight_for_lines()):
        return plain

    def rank(sheet: PlanSheet) -> tuple[bool, bool, float]:
        """Put first a sheet whose scrub day gives fewer dry days than the habit's.

        Next are those whose lines are worth marking, by their gain a line. The plain sheet comes
        before those whose lines are not.
        """
        if sheet.is_plain:
            return True, False, 0.0
        got, habit = trials.outcomes(sheet), trials.plain
        per_line = round(judge.gain(got, habit, task), 6) / max(len(sheet.lines), 1)
        return not judge.is_safer(got.enough_water, habit.enough_water), per_line < 1, -per_line

    safe = (x for x in sheets if x.is_plain or (trials.can_set(x) and trials.meets_the_aim(x)))
    return tuple(sorted(safe, key=rank))


@lru_cache(maxsize=1024)
def _low_lines(task: Task, table: Table) -> LowLevels:
    return low_lines_for(task, table, _evaluator_of(task.household))[0]


@lru_cache(maxsize=1024)
def _with_lines(household: Household, table: Table, lines: LowLevels) -> Outcomes:
    return _evaluator_of(household).of_table(table, 0, (lines.in_litres(household.capacity or 0),))


_evaluator_of = lru_cache(maxsize=8)(Evaluator)


def _span(low: _Rung, high: _Rung) -> tuple[Span, bool]:
    """Answer for the stores between two rungs, and say whether that answer is rough.

    The smaller store decides the sheet and the low lines, as it is the one at risk.
    """
    sheet = next((sheet for sheet in low.suitable if sheet in high.suitable), None)
    if sheet is None:
        return Span(low.days, high.days), bool(low.suitable or high.suitable)
    lines = low.low_lines(sheet)
    ends = low.outcomes(sheet, lines), high.outcomes(sheet, lines)
    is_steep = abs(ends[1].enough_water - ends[0].enough_water) > _STEEPEST
    is_rough = is_steep or low.suitable[0] != high.suitable[0] or high.low_lines(sheet) != lines
    return Span(low.days, high.days, sheet, lines, ends), is_rough
