"""The optimal policy that is shown beside the printed one, and how BiDS found it."""

import time
from dataclasses import replace

from watertable.advice.types import ChosenTable, Policy, SolverReport, policy_of
from watertable.model.household import Household
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_spells, optimal_table
from watertable.model.solver.solver import Solver


def optimal_policy(
    chosen: ChosenTable, household: Household, printed: Outcomes
) -> tuple[Policy, SolverReport]:
    """Return the optimum at the chosen table's shortage price, with any saving and ordering."""
    solver, solution = chosen.solver, chosen.solve()
    started, spent = time.perf_counter(), solver.seconds
    if solver.household != (whole := chosen.evaluator.household):  # it had shorter cycles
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
