"""From a task to its advice: choose the fill table, then the low lines; evaluate; warn."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace

from watertable import notices
from watertable.advice.best import best_table
from watertable.advice.comparison import BESIDE_THE_OPTIMUM, Loss
from watertable.advice.limits import check_size
from watertable.advice.low_lines import LowLines, choose_low_lines
from watertable.advice.missed_target import what_would_reach
from watertable.advice.notes import notes_on
from watertable.advice.one_setting import one_setting_table
from watertable.advice.optimum import optimal_policy
from watertable.advice.outage import outage_household
from watertable.advice.rounding.choose import round_solution
from watertable.advice.scrub_day import safest_scrub_routine
from watertable.advice.target import lowest_price
from watertable.advice.types import (
    Advice,
    ChosenTable,
    OutageCase,
    PrintedAdvice,
    ServiceLevel,
    policy_of,
)
from watertable.bids import ConvergenceError
from watertable.errors import Place, WatertableError, refuse
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Accuracy, Solver
from watertable.model.tables.table import one_line
from watertable.notices import Notice

_AUTOMATIC = Accuracy()
_UNWRITTEN = Place("scenario")


def advise(task: Task, accuracy: Accuracy = _AUTOMATIC, place: Place = _UNWRITTEN) -> Advice:
    """Choose what to print, and find the optimum beside it. An error names `place`."""
    with _tolerance_explained():
        advice, chosen = _printed_advice(task, accuracy, place)
        optimal, report = optimal_policy(chosen, advice.household, advice.printed.outcomes)
    printed = {field.name: getattr(advice, field.name) for field in fields(advice)}
    return Advice(**printed, optimal=optimal, solver=report)


def printed_advice(task: Task, place: Place = _UNWRITTEN) -> PrintedAdvice:
    """Choose what to print, which takes less time than `advise`. An error names `place`."""
    with _tolerance_explained():
        return _printed_advice(task, _AUTOMATIC, place)[0]


def choose_table(task: Task, accuracy: Accuracy = _AUTOMATIC) -> ChosenTable:
    """Choose the fill table: by `best`, for the task's target, or at its shortage price."""
    household = task.household.without_dry_day_options()
    if task.best:
        routine = safest_scrub_routine(household, may_move=not task.scrub_day_is_fixed)
        task = replace(task, household=routine.evaluator.household)
        return best_table(task, solver_for(task, accuracy), routine)
    solver = solver_for(task, accuracy)
    evaluator = Evaluator(household, solver.schedule)
    if task.plumbed:
        return one_setting_table(task, solver, evaluator)

    def at(price: float) -> ChosenTable:
        return round_solution(solver, price, task, evaluator)

    if task.target is None:
        return at(household.prices.shortage)
    return at(lowest_price(household, task.target, lambda price: at(price).cycles.service_level))


def solver_for(task: Task, accuracy: Accuracy = _AUTOMATIC) -> Solver:
    """Return the solver of the task's fills and emptyings, which neither saves nor orders."""
    household = task.household.without_dry_day_options()
    # Under `best`, only a health price that the planner gave can ask for extra scrubs.
    early = not task.best or household.prices.health_is_given
    grain = household.capacity if task.marks else task.step
    return Solver(household, accuracy, grain, may_empty_early=early)


def warnings_on(task: Task, low: LowLines, rounding_loss: Loss, step: float) -> list[Notice]:
    """Return the warnings about a fill table with these low lines, on marks `step` apart."""
    found, reached = [], low.outcomes.enough_water
    if reached < notices.LOW_SHARE:
        found.append(notices.low_share(reached))
    if task.target is not None and reached < task.target:
        found.append(notices.target_missed(task.target, reached))
        if not low.warnings:
            found += what_would_reach(task.household.without_dry_day_options(), task.target)
    if BESIDE_THE_OPTIMUM.spent(rounding_loss) > 1:
        found.append(notices.coarse_marks(step, rounding_loss.cost, rounding_loss.dry_days))
    return [*found, *low.warnings]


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
