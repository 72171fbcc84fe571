"""From a task to its advice: choose the fill table, then the low lines; evaluate; warn."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace

from watertable import notices
from watertable.advice.fill_table import choose_table
from watertable.advice.judge import outage_household
from watertable.advice.limits import check_size
from watertable.advice.low_lines import LowLines, choose_low_lines
from watertable.advice.remarks import notes_on, warnings_on
from watertable.advice.types import (
    Advice,
    ChosenTable,
    OutageCase,
    Policy,
    PrintedAdvice,
    ServiceLevel,
    SolverReport,
    policy_of,
)
from watertable.bids import ConvergenceError
from watertable.errors import Place, WatertableError, refuse
from watertable.model.household import Household, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_spells, optimal_table
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.tables.table import one_line

_AUTOMATIC = Accuracy()
_UNWRITTEN = Place("scenario")


def advise(task: Task, accuracy: Accuracy = _AUTOMATIC, place: Place = _UNWRITTEN) -> Advice:
    """Choose what to print, and find the optimum beside it. An error names `place`."""
    with _tolerance_explained():
        advice, chosen = _printed_advice(task, accuracy, place)
        optimal, report = _optimal_policy(chosen, advice.household, advice.printed.outcomes)
    printed = {field.name: getattr(advice, field.name) for field in fields(advice)}
    return Advice(**printed, optimal=optimal, solver=report)


def printed_advice(task: Task, place: Place = _UNWRITTEN) -> PrintedAdvice:
    """Choose what to print, which takes less time than `advise`. An error names `place`."""
    with _tolerance_explained():
        return _printed_advice(task, _AUTOMATIC, place)[0]


@contextmanager
def _tolerance_explained() -> Iterator[None]:
    try:
        yield
    except ConvergenceError as error:
        raise WatertableError(f"{error}\n  Fix: Ask for a larger --tolerance.") from error


def _printed_advice(
    task: Task, accuracy: Accuracy, place: Place
) -> tuple[PrintedAdvice, ChosenTable]:
    check_size(task.household, accuracy, place)
    chosen = choose_table(task, accuracy)
    solution, evaluator, capacity = chosen.solve(), chosen.evaluator, task.household.capacity
    if solution.is_unbounded:
        cause = "Water is free and a surplus costs nothing, so nothing limits how much to store."
        mend = "Give the tank's size, like `tank: {litres: 200}`."
        raise refuse(place if place.line else Place(place.file, 1), cause, mend, "tank.litres")
    price, schedule = solution.shortage, evaluator.schedule
    low = LowLines((), chosen.cycles.outcomes(price))
    household = replace(
        evaluator.household, saving=task.household.saving, backup=task.household.backup
    )
    if household.has_dry_day_options:
        evaluator = Evaluator(household)
        low = choose_low_lines(task, chosen.table, evaluator, price)
    is_habit = capacity is not None and chosen.table == one_line(schedule, capacity)
    habit = None
    if capacity is not None:
        habit = low.outcomes if is_habit and not low.rules else evaluator.habit(price)
    warnings = warnings_on(task, low, chosen.rounding_loss, chosen.step)
    if (error := chosen.solver.grid_error(solution)) > 1e-3:
        warnings.append(notices.coarse_grid(error))
    advice = PrintedAdvice(
        task=task,
        shortage_price=price,
        printed=policy_of(chosen.table, low.outcomes, schedule, low.rules),
        step_litres=chosen.step,
        warnings=tuple(warnings),
        habit=habit,
        is_habit=is_habit,
        notes=(*notes_on(task, chosen, low.outcomes, habit), *low.notes),
        outage=None if is_habit else _outage_case(chosen),
    )
    return advice, chosen


def _outage_case(chosen: ChosenTable) -> OutageCase | None:
    household = outage_household(chosen.evaluator.household)
    if household is None or household.capacity is None:
        return None
    evaluator = Evaluator(household)
    tables = chosen.table, one_line(evaluator.schedule, household.capacity)
    printed, habit = (ServiceLevel(evaluator.service_level(table)) for table in tables)
    return OutageCase(household.supply, printed, habit)


def _optimal_policy(
    chosen: ChosenTable, household: Household, printed: Outcomes
) -> tuple[Policy, SolverReport]:
    """Return the optimum at the chosen table's shortage price, with any saving and ordering."""
    solver, solution = chosen.solver, chosen.solve()
    started, spent = time.perf_counter(), solver.seconds
    # `best` may have found its price with a smaller max_days, so solve again with the real one.
    if solver.household != (whole := chosen.evaluator.household):
        solver = Solver(whole, solver.accuracy, solver.grain, may_empty_early=False)
        solution = solver.solve(solution.shortage)
    cycles = chosen.evaluator.follow(optimal_table(solution), solution.grid)
    outcomes, price = cycles.outcomes(solution.shortage), solution.shortage
    if (able := _with_usable_options(household, price)).has_dry_day_options:
        stepped = Solver(able, solver.accuracy, may_empty_early=solver.may_empty_early).solve(price)
        rules = optimal_table(stepped), optimal_spells(stepped)
        got = Evaluator(able).follow_by_day(*rules, stepped.grid).outcomes(price)
        # Under uncertainty neither rule is optimal for the real mix of homes, so either may win.
        if got.saving_days + got.loads_per_month > 0 and got.cost < outcomes.cost:
            solution, outcomes = stepped, got
    if household.backup and outcomes.money_per_month is None:
        outcomes = replace(outcomes, money_per_month=0.0)
    found, table = solution.fixed_point, optimal_table(solution, whole_tank=True)
    if not household.uncertainty:
        cost = max(float(found.value[0]), 0.0)
        # A printed level may lie between the grid's and cost a hair less. The optimum is no worse.
        is_grid_error = cost * (1 - 1e-4) - found.error_bound <= printed.cost < cost
        outcomes = replace(outcomes, cost=printed.cost if is_grid_error else cost)
    seconds, cells = spent + time.perf_counter() - started, solution.grid.cells
    report = SolverReport(solver.accuracy.method, found.sweeps, cells, found.error_bound, seconds)
    return policy_of(table, outcomes, solver.schedule), report


def _with_usable_options(household: Household, shortage: float) -> Household:
    """Drop a backup whose load costs more than all that it could replace."""
    backup, prices = household.backup, household.prices
    if backup and backup.price > backup.litres * max(shortage, prices.water):
        return replace(household, backup=None)
    return household
