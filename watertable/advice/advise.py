"""From a task to its advice: solve, round, evaluate, warn."""

import time
from dataclasses import replace

from watertable import notices
from watertable.advice.best import best_table
from watertable.advice.comparison import BESIDE_THE_OPTIMUM
from watertable.advice.missed_target import what_would_reach
from watertable.advice.notes import notes_on
from watertable.advice.rounding.choose import round_solution
from watertable.advice.target import lowest_price
from watertable.advice.types import Advice, ChosenTable, Policy, SolverReport
from watertable.bids import ConvergenceError
from watertable.errors import Place, WatertableError, refuse
from watertable.model.grid.grid import most_cells
from watertable.model.household import WEEKDAYS, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_table
from watertable.model.solver.solver import Accuracy, Solution, Solver
from watertable.model.tables.table import Table, one_line, rules_of
from watertable.notices import Notice

_AUTOMATIC = Accuracy()
_UNWRITTEN = Place("scenario")


def advise(task: Task, accuracy: Accuracy = _AUTOMATIC, place: Place = _UNWRITTEN) -> Advice:
    """Solve a task and choose the table to print. An error names `place` as its source."""
    capacity = task.household.capacity
    solver = solver_for(task, accuracy)
    _check_cells(solver, place)
    evaluator = Evaluator(task.household, solver.schedule)
    try:
        printed = (best_table if task.best else _priced_table)(task, solver, evaluator)
    except ConvergenceError as error:
        raise WatertableError(f"{error}\n  Fix: Ask for a larger --tolerance.") from error
    solution = printed.solution
    if solution.is_unbounded:
        cause = "Water is free and a surplus costs nothing, so nothing limits how much to store."
        mend = "Give the tank's size, like `tank: {litres: 200}`."
        raise refuse(place if place.line else Place(place.file, 1), cause, mend, "tank.litres")
    price = solution.shortage
    outcomes = printed.cycles.outcomes(price)
    optimal, report = _optimal(solver, solution, evaluator, outcomes)
    is_habit = capacity is not None and printed.table == one_line(solver.schedule, capacity)
    habit = outcomes if is_habit else evaluator.habit(price) if capacity else None
    return Advice(
        task=task,
        shortage_price=price,
        optimal=optimal,
        printed=_policy(printed.table, outcomes, solver),
        step_litres=printed.step,
        solver=report,
        warnings=_warnings(task, printed, solver.grid_error(solution)),
        habit=habit,
        is_habit=is_habit,
        notes=notes_on(task, outcomes, habit),
    )


def solver_for(task: Task, accuracy: Accuracy = _AUTOMATIC) -> Solver:
    """Return the solver that finds the task's fill levels and emptyings."""
    household = task.household
    # Under `best`, only a health price that the planner gave can ask for extra scrubs.
    early = not task.best or household.prices.health_is_given
    grain = household.capacity if task.marks else task.step
    return Solver(household, accuracy, grain, may_empty_early=early)


def _priced_table(task: Task, solver: Solver, evaluator: Evaluator) -> ChosenTable:
    """At the task's own shortage price, or at the lowest that meets its target."""

    def at(price: float) -> ChosenTable:
        return round_solution(solver.solve(price), task, evaluator)

    if task.target is None:
        return at(task.household.prices.shortage)
    return at(
        lowest_price(task.household, task.target, lambda price: at(price).cycles.service_level)
    )


def _optimal(
    solver: Solver, solution: Solution, evaluator: Evaluator, printed: Outcomes
) -> tuple[Policy, SolverReport]:
    started, found = time.perf_counter(), solution.fixed_point
    table = optimal_table(solution, whole_tank=True)
    seconds = solver.seconds + time.perf_counter() - started
    cycles = evaluator.follow(optimal_table(solution), solution.grid)
    outcomes = cycles.outcomes(solution.shortage)
    if not solver.household.uncertainty:
        cost = max(float(found.value[0]), 0.0)
        # A printed level may lie between the grid's, and the optimum is no worse.
        is_beaten = cost * (1 - 1e-4) - found.error_bound <= printed.cost < cost
        outcomes = replace(outcomes, cost=printed.cost if is_beaten else cost)
    method, cells = solver.accuracy.method, solution.grid.cells
    report = SolverReport(method, found.sweeps, cells, found.error_bound, seconds)
    return _policy(table, outcomes, solver), report


def _policy(table: Table, outcomes: Outcomes, solver: Solver) -> Policy:
    day = solver.household.scrub_day
    scrub_day = None if day is None else WEEKDAYS[day]
    return Policy(rules_of(table, solver.schedule), outcomes, scrub_day, table)


def _warnings(task: Task, printed: ChosenTable, grid_error: float) -> tuple[Notice, ...]:
    found, share = [], printed.cycles.service_level
    if share < notices.LOW_SHARE:
        found.append(notices.low_share(share))
    if task.target is not None and share < task.target:
        found.append(notices.target_missed(task.target, share))
        found.append(what_would_reach(task.household, task.target))
    if BESIDE_THE_OPTIMUM.spent(loss := printed.rounding_loss) > 1:
        found.append(notices.coarse_marks(printed.step, loss.cost, loss.dry_days))
    if grid_error > 1e-3:
        found.append(notices.coarse_grid(grid_error))
    return tuple(found)


def _check_cells(solver: Solver, place: Place) -> None:
    if (cells := solver.accuracy.cells) and cells > (most := most_cells(solver.schedule)):
        cause = f"{cells} cells need too much memory for this scenario."
        raise refuse(place, cause, f"Ask for at most {most}.", "--cells")
