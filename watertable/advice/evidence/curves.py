"""Curves of the optimal rule: by level, as in the paper's Figure 1, and by shortage price."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from watertable.advice.fill_table import solver_for
from watertable.advice.types import Advice, Policy
from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Solution, optimal_table
from watertable.model.solver.sweep import Sweeper
from watertable.model.table import Rule, marks_of


class Curves(NamedTuple):
    """The optimal rule for one day. Each array has an entry for each of the `levels`."""

    rule: Rule
    levels: Floats
    value: Floats
    """V(x, t): the cost from here on, when water has come."""
    bought: Floats
    """u*(x, t)."""
    flushed: Floats
    """f*(x, t): 1 where the tank is emptied."""


def curves(solution: Solution, optimal: Policy) -> list[Curves]:
    """Compute each day's curves, up to the brim or to somewhat above the rule's highest line."""
    household = solution.grid.household
    highest = max(marks_of(optimal.rules), default=household.litres_per_day)
    top = min(household.capacity or np.inf, 1.5 * highest)
    price, early = solution.shortage, solution.sweeper.may_empty_early
    sweeper = Sweeper(Grid(solution.grid.schedule, top), price, may_empty_early=early)
    sweeper.sweep(solution.values)
    levels, found = np.linspace(0, top, 601), []
    for rule in optimal.rules:
        phase = household.supply.phases.index(rule.weekday)
        value = solution.values[phase] + sweeper.emptying
        if not rule.or_more:
            decision = sweeper.decisions[Stage(phase, rule.age)]
            value = np.minimum(decision.empty, decision.keep)
        bands = [rule.band_at(level) for level in levels]
        flushed = np.array([band.action == "empty" for band in bands], dtype=float)
        wanted = np.array([band.fill_to or 0.0 for band in bands]) - levels * (1 - flushed)
        bought = np.clip(wanted, 0, household.supply.max_litres)
        value = np.interp(levels, sweeper.grid.levels, value)
        found.append(Curves(rule, levels, value, bought, flushed))
    return found


_THRIFTIEST = 0.15
"""The share of days by which the curve may fall below the printed table."""
_MOST_STEPS = 12


def tradeoff(advice: Advice) -> list[Outcomes]:
    """Return the outcomes of unrounded optimal rules, from the thriftiest to the safest."""
    solver = solver_for(replace(advice.task, household=advice.household))
    evaluator = Evaluator(solver.household, solver.schedule)

    def at(price: float) -> Outcomes:
        solution = solver.solve(price)
        return evaluator.follow(optimal_table(solution), solution.grid).outcomes(price)

    price, lowest = advice.shortage_price, advice.printed.outcomes.enough_water - _THRIFTIEST
    found = [at(price)]
    for step in range(1, _MOST_STEPS):
        if (thriftier := at(price / 1.8**step)).enough_water < lowest:
            break
        found.insert(0, thriftier)
    safest = advice.habit.enough_water if advice.habit else 1.0
    for step in range(1, _MOST_STEPS):
        if found[-1].enough_water > safest - 2e-4:
            break
        found.append(at(price * 2.5**step))
    return found
