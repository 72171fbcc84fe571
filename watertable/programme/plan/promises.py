"""What a home is promised: the outcomes of the sheet that it gets, with its own low lines."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from watertable.advice.limits import check_size
from watertable.advice.low_lines import LowLineSearch, pairs_lines
from watertable.errors import Place
from watertable.model.household import Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Accuracy
from watertable.model.table import WHEN_EMPTY, DryDayRule, DryDayRules, dry_day_rule_on
from watertable.notices import Notice
from watertable.programme.plan.scaling import in_eighths, resized
from watertable.programme.plan.sheets import PlanSheet


class LowLevels(NamedTuple):
    """A home's saving and order lines, as fractions of its store. None means no such line."""

    save_under: float | None = None
    order_under: float | None = None
    """0 means "when the store is empty"."""

    @classmethod
    def of(cls, rules: DryDayRules, capacity: float) -> "LowLevels":
        """Return the lines of the rules for a store of this size."""
        _, *levels = dry_day_rule_on(rules, None)
        return cls(*(0.0 if x == WHEN_EMPTY else x and round(x / capacity, 12) for x in levels))

    def in_litres(self, capacity: float) -> DryDayRule:
        """Return the rule for a store of this size."""
        save, order = (None if x is None else round(x * capacity, 6) for x in self)
        return DryDayRule(None, save, WHEN_EMPTY if order == 0 else order)


NO_LOW_LINES = LowLevels()


@dataclass(frozen=True)
class Promise:
    """The outcomes for one home, beside those of its habit."""

    outcomes: Outcomes
    habit: Outcomes
    low_lines: LowLevels = NO_LOW_LINES
    warnings: tuple[Notice, ...] = ()
    """What its low lines draw, such as what keeps them from reaching the aim."""

    def resized(self, factor: float) -> "Promise":
        """Return the promise for a home of the same shape that is so many times as large."""
        outcomes, habit = resized(self.outcomes, factor), resized(self.habit, factor)
        return replace(self, outcomes=outcomes, habit=habit)


def low_line_search(task: Task, sheet: PlanSheet) -> LowLineSearch:
    """Start the search for a home's low lines under a sheet.

    They are eighths, but a store that is counted in several vessels has them on its own marks.
    """
    is_paired, capacity = pairs_lines(task), task.household.capacity or 0.0
    evaluator = Evaluator(task.household, quick=is_paired)
    task = task if task.marks and task.landmarks and is_paired else in_eighths(task)
    return LowLineSearch(task, sheet.as_read(evaluator.schedule, capacity), evaluator)


def promise_with_low_lines(task: Task, sheet: PlanSheet, place: Place) -> Promise:
    """Choose a home's saving and order lines for this sheet, and follow them all together."""
    check_size(task.household, Accuracy(), place)
    search = low_line_search(task, sheet)
    lines = LowLevels.of(search.rules, task.household.capacity or 0.0)
    warnings = (*search.obstacles(), *search.warnings())
    return Promise(search.outcomes, search.evaluator.habit(), lines, warnings)
