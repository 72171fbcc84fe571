"""The table that a home would get by itself, if only eighths of its store could be marked."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from watertable.advice.advise import choose_table
from watertable.advice.comparison import gains
from watertable.advice.followable import lines_of
from watertable.model.household import Task
from watertable.model.tables.table import Table
from watertable.programme.plan.routines import Style, routine_of
from watertable.programme.plan.scaling import in_eighths
from watertable.programme.plan.serving import NOISE, Judge, OwnTable
from watertable.programme.plan.sheets import EIGHTHS, PlanSheet, single_line, with_levels


def own_table(task: Task, style: Style) -> OwnTable:
    """Choose a home's fill table, as if it neither saved water nor ordered any."""
    task = in_eighths(replace(task, household=task.household.without_dry_day_options()))
    if (judge := Judge(task)).is_too_tight_for_lines():
        plain = single_line(routine_of(task.household, style), 1.0)
        return OwnTable(task, plain, judge.habit, judge.habit)
    chosen = choose_table(task)
    evaluator, litres = chosen.evaluator, task.marks[-1]
    task = replace(task, household=evaluator.household)
    table = with_levels(chosen.table, lambda level: round(8 * level / litres) / 8, 1.0)
    sheet = PlanSheet(routine_of(task.household, style), table)
    own = OwnTable(task, sheet, evaluator.of_table(chosen.table), evaluator.habit())
    if task.plumbed:
        return own if task.best or judge.can_set(sheet) else _as_one_line(own)
    return _with_fewer_fills(own) if task.best and task.household.prices.fill else own


def _as_one_line(own: OwnTable) -> OwnTable:
    """A target or a price may ask for lines that a valve cannot follow. Take the lowest as safe."""
    judge = Judge(own.task, own.habit)
    singles = filter(judge.can_set, (single_line(own.sheet.routine, x) for x in EIGHTHS))
    floor = min(own.outcomes.enough_water, own.habit.enough_water) - NOISE
    *lower, plain = singles
    sheet = next((one for one in lower if judge.outcomes(one).enough_water >= floor), plain)
    return replace(
        own, sheet=sheet, outcomes=own.habit if sheet.is_plain else judge.outcomes(sheet)
    )


def _with_fewer_fills(own: OwnTable) -> OwnTable:
    """Round the table for finer marks, if the search among eighths found no saving of money.

    In a large store eighths are so coarse that the search can miss two lines that save fills.
    """
    task, judge = own.task, Judge(own.task, own.habit)
    _, money, _ = gains(own.outcomes, own.habit, task)
    if money >= 1:
        return own
    fine = choose_table(replace(task, marks=(), scrub_day_is_fixed=True))
    _, money, _ = earned = gains(fine.evaluator.of_table(fine.table), own.habit, task)
    if money < 1:
        return own

    def least_kept(sheet: PlanSheet) -> float:
        pairs = zip(gains(judge.outcomes(sheet), own.habit, task), earned, strict=True)
        return min(kept / whole for kept, whole in pairs if whole >= 1)

    rounded = (PlanSheet(own.sheet.routine, x) for x in _roundings(fine.table, task.marks[-1]))
    allowed = (one for one in rounded if judge.earns_its_lines(one) and judge.is_safe(one))
    sheet = max((own.sheet, *allowed), key=least_kept)
    return own if sheet == own.sheet else replace(own, sheet=sheet, outcomes=judge.outcomes(sheet))


def _roundings(table: Table, litres: float) -> Iterator[Table]:
    """Yield the table with each of its lines moved to the eighth below or above."""
    lines = lines_of(table, litres)
    nearest = ({math.floor(8 * x / litres) or 1, math.ceil(8 * x / litres)} for x in lines)
    for counts in product(*map(sorted, nearest)):
        moved = {0.0: 0.0, litres: 1.0} | {x: n / 8 for x, n in zip(lines, counts, strict=True)}
        yield with_levels(table, moved.__getitem__, 1.0)
