"""The table for a roof tank or sump under a target or a shortage price: one line, set once."""

from watertable.advice.followable import fill_marks
from watertable.advice.lines import single_line
from watertable.advice.pricing import unrounded
from watertable.advice.search import least, lowest_passing
from watertable.advice.target import lowest_price
from watertable.advice.types import ChosenTable
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Solver
from watertable.model.tables.table import one_line

_GRID_ERROR = 5e-5
"""By so much the printed service level, found on a grid, may be below the closed form's."""


def one_setting_table(task: Task, solver: Solver, evaluator: Evaluator) -> ChosenTable:
    """Choose the lowest line that reaches any target, or a higher one if that costs less."""
    household, target = evaluator.household, task.target
    marks, step = fill_marks(task, household.capacity or 0.0)
    table_at, settings, middle = single_line(
        one_line(evaluator.schedule, marks[-1]), marks, marks[-1] / 2
    )
    price = household.prices.shortage
    if target is not None:
        lowest = lowest_passing(
            lambda i: evaluator.service_level(table_at(i)) >= target + _GRID_ERROR, settings, middle
        )
        settings = settings[-1 if lowest is None else lowest :]
    setting = settings.start
    if price:
        setting = least(lambda i: evaluator.of_table(table_at(i)).cost, settings, None)
    if target is not None:
        price = lowest_price(
            household, target, lambda p: unrounded(solver.solve(p), evaluator).enough_water
        )
    table, solution = table_at(setting), solver.solve(price)
    return ChosenTable(table, evaluator.follow(table), evaluator, step, solver, lambda: solution)
