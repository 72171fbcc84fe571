"""A ladder: homes that differ only in the days of use that they store, each given a printed sheet.

Nothing is solved here. The sheets exist already, so following them is enough to choose among them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from watertable.advice.comparison import BESIDE_THE_HABIT, gain
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.programme.plan.promises import LowLevels, low_lines_for
from watertable.programme.plan.serving import Judge
from watertable.programme.plan.sheets import PlanSheet

_WIDEST_STEP = 2
"""The ratio of one rung's storage to the last, before any step is halved."""
_STEEPEST = 0.04
"""A step is halved if the service level rises by more, since promises are interpolated."""
_DAYS_FOLLOWED = 30
"""A plumbed tank is followed as if it were cleaned this often, which is quicker.

That changes no dry day, but for a load's water above the line, which is then tipped out sooner.
"""


class Span(NamedTuple):
    """The answer for every store between two rungs, with its outcomes at both."""

    fewest_days: float
    most_days: float
    sheet: PlanSheet | None = None
    """None if no printed sheet suits both rungs."""
    low_lines: LowLevels = LowLevels()
    ends: tuple[Outcomes, ...] = ()


def climb(
    task: Task, sheets: list[PlanSheet], fewest_days: float, most_days: float, halvings: int
) -> list[Span]:
    """Answer for homes like the task's over a range of storage, given the sheets that they read."""
    home = task.household
    if task.plumbed and not home.supply.max_litres and home.scrub_day is None:
        home = replace(home, max_days=min(home.max_days, _DAYS_FOLLOWED))
    task = replace(task, household=home, lowest_fill=0.0)

    def spans(low: _Rung, high: _Rung, halvings: int) -> Iterator[Span]:
        span = _span(low, high)
        if halvings and _is_rough(span, low, high):
            middle = _Rung(task, math.sqrt(low.days * high.days), sheets)
            yield from spans(low, middle, halvings - 1)
            yield from spans(middle, high, halvings - 1)
        else:
            yield span

    steps = max(math.ceil(round(math.log(most_days / fewest_days, _WIDEST_STEP), 6)), 1)
    days = (fewest_days * (most_days / fewest_days) ** (step / steps) for step in range(steps + 1))
    rungs = (_Rung(task, stored, sheets) for stored in days)
    return [span for low, high in pairwise(rungs) for span in spans(low, high, halvings)]


class _Rung:
    """One home on a ladder."""

    def __init__(self, task: Task, days: float, sheets: list[PlanSheet]) -> None:
        self.days, self.capacity = days, days * task.household.litres_per_day
        self.task = replace(task, household=replace(task.household, capacity=self.capacity))
        self._judge = Judge(self.task)
        self._lines: dict[PlanSheet, LowLevels] = {}
        if self._judge.is_too_tight_for_lines() and any(sheet.is_plain for sheet in sheets):
            sheets = [sheet for sheet in sheets if sheet.is_plain]
        self.suitable = sorted(filter(self._suits, sheets), key=self._rank)
        """The sheets that are safe for it, the best first."""

    def low_lines(self, sheet: PlanSheet) -> LowLevels:
        """Return the home's own saving and order lines under a sheet."""
        if self.task.household.has_dry_day_options and sheet not in self._lines:
            self._lines[sheet], _ = low_lines_for(self.task, sheet, self._evaluator)
        return self._lines.get(sheet, LowLevels())

    def outcomes(self, sheet: PlanSheet, lines: LowLevels) -> Outcomes:
        """Return the outcomes of a sheet together with these low lines."""
        if not self.task.household.has_dry_day_options:
            return self._judge.outcomes(sheet)
        table = sheet.as_read(self._evaluator.schedule, self.capacity)
        return self._evaluator.of_table(table, dry_day_rules=(lines.in_litres(self.capacity),))

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self.task.household)

    def _suits(self, sheet: PlanSheet) -> bool:
        judge, target = self._judge, self.task.target
        if sheet.is_plain or not judge.can_set(sheet):
            return sheet.is_plain
        if self.task.best:
            return judge.is_safe(sheet)
        got = judge.outcomes(sheet)
        return got.enough_water >= target if target else got.cost <= judge.habit.cost

    def _rank(self, sheet: PlanSheet) -> tuple[bool, bool, float]:
        """A safer scrub comes first, then sheets that earn their lines, the plain one, the rest."""
        if sheet.is_plain:
            return True, False, 0.0
        got, habit = self._judge.outcomes(sheet), self._judge.habit
        is_safer = got.enough_water > habit.enough_water + BESIDE_THE_HABIT.dry_days
        per_line = round(gain(got, habit, self.task), 6) / max(len(sheet.lines), 1)
        return not is_safer, per_line < 1, -per_line


def _span(low: _Rung, high: _Rung) -> Span:
    """The smaller store decides the sheet and the low lines, as it is the one at risk."""
    sheet = next((sheet for sheet in low.suitable if sheet in high.suitable), None)
    if sheet is None:
        return Span(low.days, high.days)
    lines = low.low_lines(sheet)
    ends = low.outcomes(sheet, lines), high.outcomes(sheet, lines)
    return Span(low.days, high.days, sheet, lines, ends)


def _is_rough(span: Span, low: _Rung, high: _Rung) -> bool:
    if span.sheet is None:
        return bool(low.suitable or high.suitable)
    rise = abs(span.ends[1].enough_water - span.ends[0].enough_water)
    is_best_at_both = low.suitable[0] == high.suitable[0]
    return rise > _STEEPEST or not is_best_at_both or high.low_lines(span.sheet) != span.low_lines
