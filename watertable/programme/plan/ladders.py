"""A ladder: homes that differ only in the days of use that they store, each given a printed sheet.

Nothing is solved here. The sheets exist already, so following them is enough to choose among them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from watertable.advice import judge
from watertable.advice.frontier import highest_lines
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import PairOutcomes
from watertable.programme.plan.candidates import Trials
from watertable.programme.plan.promises import LowLevels, low_line_search
from watertable.programme.plan.scaling import SharedEvaluator, shape_of
from watertable.programme.plan.sheets import PlanSheet

_STEEPEST = 0.04
"""A step is halved if the service level rises by more, since promises are interpolated."""
_DAYS_FOLLOWED = 30
"""A plumbed tank is judged as if it were cleaned this often, which is quicker and as safe."""


class Span(NamedTuple):
    """The answer for every store between two rungs, with its outcomes at both."""

    fewest_days: float
    most_days: float
    sheet: PlanSheet
    low_lines: LowLevels
    ends: tuple[PairOutcomes, ...]


def climb(
    task: Task, sheets: tuple[PlanSheet, ...], fewest_days: float, most_days: float, halvings: int
) -> list[Span]:
    """Answer for homes like the task's over a range of storage, given the sheets that they read.

    The last sheet is plain. The first rungs are at powers of two, so that ladders for other sizes
    of family can reuse them.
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
        span, is_rough = _span(*(_rung(_storing(shape, 2.0**x), sheets) for x in (low, high)))
        if halvings and is_rough:
            yield from spans(low, middle, halvings - 1)
            yield from spans(middle, high, halvings - 1)
        else:
            yield span

    powers = range(math.floor(math.log2(fewest_days)), math.ceil(math.log2(most_days)))
    return [span for power in powers for span in spans(power, power + 1, halvings)]


class _Rung:
    """One home on a ladder. It uses one litre a day."""

    def __init__(self, task: Task, sheets: tuple[PlanSheet, ...]) -> None:
        self.task, self.days = task, task.household.capacity or 0.0
        self._sheets, self.has_options = sheets, task.household.has_dry_day_options
        self._search = cache(lambda sheet: low_line_search(_following(task, sheet), sheet))

    def suits(self, sheet: PlanSheet) -> bool:
        """Say whether a sheet is safe for it, and leaves it room for its low lines."""
        if sheet not in self.ranked or sheet.is_plain or not self.has_options:
            return sheet in self.ranked
        return not self._search(sheet).wants_higher_fill

    @cached_property
    def ranked(self) -> tuple[PlanSheet, ...]:
        """The sheets that are safe for it, the best first."""
        filling = self.task.household.without_dry_day_options()
        return _suitable(replace(self.task, household=filling), self._sheets)

    def low_lines(self, sheet: PlanSheet) -> LowLevels:
        """Return the home's own saving and order lines under a sheet."""
        return LowLevels.of(self._search(sheet).rules if self.has_options else (), self.days)

    def outcomes(self, sheet: PlanSheet, lines: LowLevels) -> PairOutcomes:
        """Return what a sheet brings it with these low lines."""
        if self.has_options:
            _, save, order = lines.in_litres(self.days)
            return self._search(sheet).pairs([save], order)[0].figures
        level = SharedEvaluator(_following(self.task, sheet).household).service_level(sheet)
        return PairOutcomes(1 - level, 0.0, 0.0, 0.0)


_rung = lru_cache(maxsize=128)(_Rung)


def _following(task: Task, sheet: PlanSheet) -> Task:
    """A home that is given a sheet with a count of days keeps no scrub day."""
    if sheet.routine.scrub_day is not None:
        return task
    return replace(task, household=replace(task.household, scrub_day=None))


def _storing(shape: Task, days: float) -> Task:
    """Give a home a store, and drop what its lines do not depend on, so that ladders share it."""
    home = replace(shape.household, capacity=days)
    if backup := home.backup:
        if (shape.best or shape.target) and backup.budget is None:
            backup = replace(backup, price=float(backup.price > 0))
        # Loads that fill the store, and may be ordered only when it is empty, are all alike.
        if backup.is_ordered and backup.litres >= days and highest_lines(home)[1] < days / 8:
            backup = replace(backup, litres=2 * days)
    return replace(shape, household=replace(home, backup=backup))


@lru_cache(maxsize=512)
def _suitable(task: Task, sheets: tuple[PlanSheet, ...]) -> tuple[PlanSheet, ...]:
    if not sheets[1:] or (trials := Trials(task)).is_too_tight_for_lines():
        return sheets[-1:]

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


def _span(low: _Rung, high: _Rung) -> tuple[Span, bool]:
    """Answer for the stores between two rungs, and say whether that answer is rough.

    The smaller store decides the sheet and the low lines, as it is the one at risk.
    """
    sheet = next(sheet for sheet in low.ranked if low.suits(sheet) and high.suits(sheet))
    lines = low.low_lines(sheet)
    ends = low.outcomes(sheet, lines), high.outcomes(sheet, lines)
    is_steep = abs(ends[0].runs_out - ends[1].runs_out) > _STEEPEST
    is_rough = is_steep or sheet != next(filter(high.suits, high.ranked))
    return Span(low.days, high.days, sheet, lines, ends), is_rough or high.low_lines(sheet) != lines
