"""From a task to its advice: correct the use, choose the fill table, then the low lines.

Warnings say what is wrong. Notes say what a planner should know, though nothing is.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import cache

from watertable.advice.calibration import calibrate
from watertable.advice.fill_table import choose_table, raised_table
from watertable.advice.frontier import AIM_UNDER_BEST
from watertable.advice.judge import outage_household
from watertable.advice.limits import check_size
from watertable.advice.low_lines import LowLineSearch, pairs_lines
from watertable.advice.remedies import LEAST_USE_WITH_LAUNDRY, remedies_for, what_would_reach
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
from watertable.model.household import WEEKDAYS, Household, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import Accuracy, Solver, optimal_spells, optimal_table
from watertable.model.table import Table, keeps_habit, one_line
from watertable.notices import Notice, notice, on_dry_days, significant

_AUTOMATIC = Accuracy()
_UNWRITTEN = Place("scenario")
_DAYS_IN_A_LARGE_STORE = 8
"""A smaller store is followed on the usual grid, which is quick enough for it."""
_NOTABLE = 0.01


def advise(task: Task, accuracy: Accuracy = _AUTOMATIC, place: Place = _UNWRITTEN) -> Advice:
    """Choose what to print, and find the optimum beside it. An error names `place`."""
    with _tolerance_explained():
        advice, chosen, low = _printed_advice(task, accuracy, place)
        optimal, report = _optimal_policy(chosen, advice)
    printed = {field.name: getattr(advice, field.name) for field in fields(advice)}
    # Fixed lines never raise the fill line, so they pick a choice only where it was not raised.
    may_fix = low.table == chosen.table
    if advice.habit and (choices := low.choices(advice.habit, may_fix_lines=may_fix)):
        dearest = max(choice.loads_per_month for choice in choices)
        printed |= {"choices": choices, "frontier": low.points(1.05 * dearest)}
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
    given: Task, accuracy: Accuracy, place: Place
) -> tuple[PrintedAdvice, ChosenTable, LowLineSearch]:
    check_size(given.household, accuracy, place)
    calibration = calibrate(given)
    task = calibration.applied_to(given) if calibration else given
    chosen = choose_table(task, replace(accuracy, quick=pairs_lines(task)))
    solution, capacity = chosen.solve(), task.household.capacity
    if solution.is_unbounded:
        cause = "Water is free and a surplus costs nothing, so nothing limits how much to store."
        mend = "Give the tank's size, like `tank: {litres: 200}`."
        raise refuse(place if place.line else Place(place.file, 1), cause, mend, "tank.litres")
    low, price = _low_lines(task, chosen), solution.shortage
    table, evaluator = low.table, low.evaluator
    outcomes = low.outcomes if low.rules else chosen.cycles.outcomes(price)
    is_habit = capacity is not None and table == one_line(evaluator.schedule, capacity)
    habit = None
    if capacity is not None:
        is_unchanged = is_habit and keeps_habit(low.rules, task.household)
        habit = outcomes if is_unchanged else evaluator.habit(price)
    printed = policy_of(table, outcomes, evaluator.schedule, low.rules)
    warnings = _warnings_on(task, chosen, low, outcomes)
    advice = PrintedAdvice(
        task=given,
        shortage_price=price,
        printed=printed,
        step_litres=chosen.step,
        warnings=(*(calibration.warnings if calibration else ()), *warnings),
        habit=habit,
        is_habit=is_habit,
        notes=(*_notes_on(task, chosen, outcomes, habit), *low.notes()),
        outage=None if is_habit else _outage_case(chosen.evaluator.household, table),
        remedies=tuple(remedies_for(low.household, printed)),
        calibration=calibration,
        is_corrected=chosen.is_corrected,
    )
    return advice, chosen, low


def _low_lines(task: Task, chosen: ChosenTable) -> LowLineSearch:
    """Choose the low lines, first raising the fill line as far as their limits demand."""
    evaluator, saving, backup = chosen.evaluator, task.household.saving, task.household.backup
    if saving or backup:
        household = replace(evaluator.household, saving=saving, backup=backup)
        is_large = (household.capacity or 0.0) > _DAYS_IN_A_LARGE_STORE * household.litres_per_day
        evaluator = Evaluator(household, quick=is_large and chosen.solver.accuracy.quick)

    @cache
    def under(table: Table) -> LowLineSearch:
        return LowLineSearch(task, table, evaluator, chosen.solve().shortage, by_weekday=True)

    if not under(chosen.table).wants_higher_fill:
        return under(chosen.table)
    return under(raised_table(task, chosen, lambda table: not under(table).wants_higher_fill))


def _outage_case(usual: Household, table: Table) -> OutageCase | None:
    household = outage_household(usual)
    if household is None or household.capacity is None:
        return None
    evaluator = Evaluator(household)
    tables = table, one_line(evaluator.schedule, household.capacity)
    printed, habit = (ServiceLevel(evaluator.service_level(one)) for one in tables)
    return OutageCase(household.supply, printed, habit)


def _optimal_policy(chosen: ChosenTable, advice: PrintedAdvice) -> tuple[Policy, SolverReport]:
    """Return the optimum at the chosen table's shortage price, with any saving and ordering."""
    solver, solution = chosen.solver, chosen.solve()
    household, printed = advice.household, advice.printed.outcomes
    started, spent = time.perf_counter(), solver.seconds
    # `best` may have found its price with a smaller max_days, so solve again with the real one.
    if solver.household != (whole := chosen.evaluator.household):
        solver = Solver(whole, solver.accuracy, solver.grain, may_empty_early=False)
        solution = solver.solve(solution.shortage)
    price, cans = solution.shortage, household.cans
    evaluator = Evaluator(replace(whole, backup=cans)) if cans else chosen.evaluator
    outcomes = evaluator.follow(optimal_table(solution), solution.grid).outcomes(price)
    able, load = household, household.load
    if load and load.price > load.litres * max(price, household.prices.water):
        able = replace(household, backup=None)  # a load costs more than all that it could replace
    if able.saving or able.load:
        stepped = Solver(able, solver.accuracy, may_empty_early=solver.may_empty_early).solve(price)
        rules = optimal_table(stepped), optimal_spells(stepped)
        evaluator = Evaluator(able, quick=solver.accuracy.quick)
        got = evaluator.follow_by_day(*rules, stepped.grid).outcomes(price)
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


def _warnings_on(
    task: Task, chosen: ChosenTable, low: LowLineSearch, printed: Outcomes
) -> Iterator[Notice]:
    """Yield the warnings about a sheet. They go by the days on which the store runs out."""
    reached, household, loss = 1 - printed.runs_out, task.household, chosen.rounding_loss
    yield from on_dry_days(reached, task.target, has_cans=bool(household.cans))
    if task.target is not None and reached < task.target:
        unaided = household.without_dry_day_options()
        yield from low.obstacles() or what_would_reach(unaided, task.target)
    if low.table == chosen.table and loss.spent > 1:
        yield notice(
            "Marks {step} L apart are too coarse. The table costs {percent}% more than the best "
            "rule. Extra days short, in 100: {days}.",
            step=chosen.step,
            percent=significant(100 * max(loss.cost, 0.0)),
            days=round(100 * max(loss.dry_days, 0.0), 1),
        )
    yield from low.warnings()
    yield from low.storage_needed()
    if (error := chosen.solver.grid_error(chosen.solve())) > 1e-3:
        yield notice(
            "The calculation is rough: the cost may be off by about {percent}%.",
            percent=significant(100 * error, 2),
        )


def _notes_on(
    task: Task, chosen: ChosenTable, printed: Outcomes, habit: Outcomes | None
) -> Iterator[str]:
    """Yield the notes on a fill table, whose outcomes with any low lines are `printed`."""
    household, scrub_day = task.household, chosen.scrub_moved_to
    if task.best and household.prices.shortage:
        yield "prices.shortage is not used: `enough_water: best` sets its own."
    if scrub_day is not None:
        yield (
            f"The scrub is set on {WEEKDAYS[scrub_day].title()}, so that the weak supply can "
            "refill the tank before the longest gap. `scrub_day` names another day."
        )
    if habit is None:
        return
    if not task.best and (added := printed.runs_out - habit.runs_out) > _NOTABLE:
        yield (
            f"This table adds {100 * added:.1f} dry days in 100 beside the habit of filling to the "
            f"top: {printed.runs_out_days_per_year:.0f} a year in place of "
            f"{habit.runs_out_days_per_year:.0f}. `enough_water: best` adds half a day in 100 at "
            "most."
        )
    runs_short = max(habit.enough_water, printed.enough_water) < AIM_UNDER_BEST
    if runs_short and not household.has_dry_day_options:
        may_save = household.litres_per_day >= LEAST_USE_WITH_LAUNDRY
        saving = "If the family can put off laundry, add `saving: {use: 50%}`. " * may_save
        yield (
            f"Even filled to the top, this store runs short on {habit.dry_days_per_year:.0f} days "
            f"a year. {saving}If water can be bought or fetched, add `backup`."
        )
