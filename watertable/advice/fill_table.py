"""Choose the fill table, as if the family neither saved water nor had a backup."""

from collections.abc import Callable
from dataclasses import replace

from watertable.advice.best import FillSearch, safest_scrub_routine
from watertable.advice.judge import earns
from watertable.advice.lines import chosen_on_marks, fill_marks, single_line
from watertable.advice.rounding import round_solution, unrounded
from watertable.advice.search import least, lowest_passing, lowest_price
from watertable.advice.types import ChosenTable
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.table import Table, one_line

_AUTOMATIC = Accuracy()
_GRID_ERROR = 5e-5
"""By so much the printed service level, found on a grid, may be below the closed form's."""


def choose_table(task: Task, accuracy: Accuracy = _AUTOMATIC) -> ChosenTable:
    """Choose the fill table: by `best`, for the task's target, or at its shortage price."""
    household = task.household.without_dry_day_options()
    if task.best:
        routine = safest_scrub_routine(household, may_move=not task.scrub_day_is_fixed)
        task = replace(task, household=routine.evaluator.household)
        return FillSearch(task, solver_for(task, accuracy), routine).choose()
    solver = solver_for(task, accuracy)
    evaluator = Evaluator(household, solver.schedule)
    if task.plumbed:
        return _one_setting_table(task, solver, evaluator)

    def at(price: float) -> ChosenTable:
        return round_solution(solver, price, task, evaluator)

    if task.target is None:
        return at(household.prices.shortage)
    return at(lowest_price(household, task.target, lambda price: at(price).cycles.service_level))


def raised_table(task: Task, chosen: ChosenTable, suits: Callable[[Table], bool]) -> Table:
    """Return the lowest single line above the chosen table's that suits; at the last, the habit.

    Under `best`, a line that has been raised must still be worth marking.
    """
    evaluator, brim = chosen.evaluator, task.household.capacity or 0.0
    marks = [mark for mark in fill_marks(task, brim)[0] if mark >= chosen.table.highest_fill]
    table_at, settings, _ = single_line(chosen.table, marks, 0.0)
    if (lowest := lowest_passing(lambda i: suits(table_at(i)), settings, 0)) is None:
        return one_line(evaluator.schedule, brim)
    table, full, of_table = table_at(lowest), table_at(settings[-1]), evaluator.of_table
    if task.best and table != full and not earns(of_table(table), of_table(full), task):
        return full if suits(full) else one_line(evaluator.schedule, brim)
    return table


def solver_for(task: Task, accuracy: Accuracy = _AUTOMATIC) -> Solver:
    """Return the solver of the task's fills and emptyings, which neither saves nor orders."""
    household = task.household.without_dry_day_options()
    # Under `best`, only a health price that the planner gave can ask for extra scrubs.
    early = not task.best or household.prices.health_is_given
    grain = household.capacity if task.marks else task.step
    return Solver(household, accuracy, grain, may_empty_early=early)


def _one_setting_table(task: Task, solver: Solver, evaluator: Evaluator) -> ChosenTable:
    """Choose a valve's one line: the lowest that reaches any target, or a higher, cheaper one."""
    household, target = evaluator.household, task.target
    brim, price = household.capacity or 0.0, household.prices.shortage
    habit = one_line(evaluator.schedule, brim)

    def among(marks: list[float]) -> Table:
        table_at, settings, middle = single_line(habit, marks, brim / 2)
        if target is not None:
            least_level = target + _GRID_ERROR
            lowest = lowest_passing(
                lambda i: evaluator.service_level(table_at(i)) >= least_level, settings, middle
            )
            settings = settings[-1 if lowest is None else lowest :]
        if not price:
            return table_at(settings.start)
        return table_at(least(lambda i: evaluator.of_table(table_at(i)).cost, settings, None))

    table, step, is_corrected = chosen_on_marks(task, brim, among)
    if target is not None:
        price = lowest_price(
            household, target, lambda p: unrounded(solver.solve(p), evaluator).enough_water
        )
    solution, cycles = solver.solve(price), evaluator.follow(table)
    return ChosenTable(
        table, cycles, evaluator, step, solver, lambda: solution, is_corrected=is_corrected
    )
