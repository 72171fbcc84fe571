"""What the saving line and the order line bring, beside other ways of getting through dry days."""

from typing import NamedTuple

import numpy as np

from watertable.advice.low_lines import candidate_lines, pairs_lines
from watertable.advice.types import PrintedAdvice
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.table import WHEN_EMPTY, habit_rule, keeps_habit

_POINTS = 7
"""The number of heights at which a line is tried for a plot."""


class LowLineEvidence(NamedTuple):
    """Outcomes of the printed fill table with other low lines. All are empty without the keys."""

    alternatives: dict[str, Outcomes]
    """Rules of thumb, by their English names."""
    by_saving_line: list[Outcomes]
    """The saving line rises from none, and the order line stays as printed."""
    by_order_line: list[Outcomes]
    """The order line rises from the empty store, and the saving line stays as printed."""


def changes_dry_days(advice: PrintedAdvice) -> bool:
    """Tell whether the sheet departs from the habit of never saving and ordering when empty."""
    return not keeps_habit(advice.printed.dry_day_rules, advice.household)


def without_low_lines(advice: PrintedAdvice) -> Outcomes:
    """Return the outcomes of the fill table for a family that keeps its habit on dry days."""
    if not changes_dry_days(advice):
        return advice.printed.outcomes
    if advice.is_habit and advice.habit:
        return advice.habit
    evaluator = Evaluator(advice.household, quick=pairs_lines(advice.task))
    rules = (habit_rule(advice.household),)
    return evaluator.of_table(advice.printed.table, advice.shortage_price, rules)


def low_line_evidence(advice: PrintedAdvice) -> LowLineEvidence:
    """Evaluate the printed fill table exactly with each low line moved or dropped."""
    household, printed = advice.household, advice.printed.dry_day_rules
    if not printed or household.capacity is None:
        return LowLineEvidence({}, [], [])
    evaluator = Evaluator(household, quick=pairs_lines(advice.task))

    def moved(**lines: float | None) -> Outcomes:
        rules = tuple(rule._replace(**lines) for rule in printed)  # type: ignore[arg-type]
        if rules == printed:
            return advice.printed.outcomes
        return evaluator.of_table(advice.printed.table, advice.shortage_price, rules)

    quarter, heights = household.capacity / 4, _heights(advice)
    saving = [moved(save_under=line) for line in (None, *heights)] if household.saving else []
    orders = [moved(order_under=x) for x in (WHEN_EMPTY, *heights)] if household.load else []
    alternatives = {}
    if saving:
        alternatives["Never saving" + ", ordering as printed" * bool(orders)] = saving[0]
    if orders:
        alternatives["Ordering when empty" + ", saving as printed" * bool(saving)] = orders[0]
    if saving and orders:
        alternatives["Never saving, and ordering when empty"] = without_low_lines(advice)
    action = "Saving and ordering" if saving and orders else "Saving" if saving else "Ordering"
    alternatives[f"{action} at a quarter full"] = moved(
        save_under=quarter if saving else None, order_under=quarter if orders else None
    )
    return LowLineEvidence(alternatives, saving, orders)


def _heights(advice: PrintedAdvice) -> list[float]:
    """Pick levels that can be marked, up to well above the printed low lines, which are kept."""
    rules = advice.printed.dry_day_rules
    printed = {rules[0].save_under or 0.0, max(rule.order_under or 0.0 for rule in rules)}
    top = max(1.75 * max(printed), 3 * advice.household.litres_per_day)
    marks = candidate_lines(advice.task, advice.printed.table.highest_fill)
    marks = [mark for mark in marks if mark <= top] or marks[:1]
    picks = np.linspace(0, len(marks) - 1, min(len(marks), _POINTS)).round().astype(int)
    return sorted({marks[pick] for pick in picks} | {x for x in printed if x > WHEN_EMPTY})
