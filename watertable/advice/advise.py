"""From a task to its advice."""

import time
from dataclasses import replace

from watertable import notices
from watertable.advice.missed_target import what_would_reach
from watertable.advice.target import lowest_price
from watertable.advice.types import Advice, Policy, SolverReport
from watertable.bids import ConvergenceError
from watertable.errors import InputError, Place, WatertableError, refuse
from watertable.household import Task
from watertable.model.solver import Accuracy, Solver, most_cells
from watertable.notices import Notice
from watertable.outcomes.follow import outcomes_of
from watertable.rounding.choose import Followed, Rounded, Rounder
from watertable.rounding.optimal import optimal_table
from watertable.rules.table import rules_of
from watertable.scenario import Scenario

_AUTOMATIC = Accuracy()


def advise(scenario: Scenario, accuracy: Accuracy = _AUTOMATIC) -> Advice:
    if accuracy.cells and accuracy.cells > (most := most_cells(scenario.task.household)):
        cause = f"{accuracy.cells} cells need too much memory for this scenario."
        raise refuse(scenario.place, cause, f"Ask for at most {most}.", "--cells")
    try:
        return _advise(scenario, accuracy)
    except ConvergenceError as error:
        raise WatertableError(f"{error}\n  Fix: Ask for a larger --tolerance.") from error


def _advise(scenario: Scenario, accuracy: Accuracy) -> Advice:
    task = scenario.task
    solver, followed = Solver(task.household, accuracy, task.step), Followed()

    def share_at(price: float) -> float:
        return Rounder(solver.solve(price), followed).round(task.step).cycles.share

    price = task.household.prices.shortage
    if task.target is not None:
        price = lowest_price(task.household, task.target, share_at)
    solution = solver.solve(price)
    if solution.is_unbounded:
        raise _needs_a_tank(scenario.place)
    started = time.perf_counter()
    optimal = optimal_table(solution, whole_tank=True)
    seconds = solver.seconds + time.perf_counter() - started
    rounder = Rounder(solution, followed)
    printed = rounder.round(task.step)
    grid, found = solution.grid, solution.fixed_point
    outcomes, cost = outcomes_of(printed.cycles, grid, price), max(float(found.value[0]), 0.0)
    if cost * (1 - 1e-4) - found.error_bound <= outcomes.cost < cost:
        cost = outcomes.cost  # its levels lie between the grid's, and the optimum is no worse
    best = replace(outcomes_of(rounder.best, grid, price), cost=cost)
    return Advice(
        task=task,
        shortage_price=price,
        optimal=Policy(rules_of(optimal, grid.choices, task.household), best),
        printed=Policy(rules_of(printed.table, grid.choices, task.household), outcomes),
        step_litres=printed.step,
        solver=SolverReport(accuracy.method, found.sweeps, grid.cells, found.error_bound, seconds),
        warnings=_warnings(task, printed, solver.grid_error(solution)),
    )


def _warnings(task: Task, printed: Rounded, grid_error: float) -> tuple[Notice, ...]:
    found, share = [], printed.cycles.share
    if share < notices.LOW_SHARE:
        found.append(notices.low_share(share))
    if task.target is not None and share < task.target:
        found += [
            notices.target_missed(task.target, share),
            what_would_reach(task.household, task.target),
        ]
    if printed.spent > 1:
        found.append(notices.coarse_marks(printed.step, printed.extra_cost, printed.lost_share))
    if grid_error > 1e-3:
        found.append(notices.coarse_grid(grid_error))
    return tuple(found)


def _needs_a_tank(place: Place) -> InputError:
    return refuse(
        place if place.line else Place(place.file, 1),
        "Water is free and a surplus costs nothing, so nothing limits how much to store.",
        "Give the tank's size, like `tank: {litres: 200}`.",
        "tank.litres",
    )
