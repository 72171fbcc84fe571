"""The paper's Figure 1 as numbers: V, u* and f* by level, for each age."""

from typing import NamedTuple

import numpy as np

from watertable.advice.types import Policy
from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Solution
from watertable.model.solver.sweep import Sweeper
from watertable.model.tables.rules import Rule, marks_of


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
    decisions = sweeper.sweep(solution.values).decisions
    levels, found = np.linspace(0, top, 601), []
    for rule in optimal.rules:
        phase = household.supply.phases.index(rule.weekday)
        value = solution.values[phase] + sweeper.emptying
        if not rule.or_more:
            decision = decisions[Stage(phase, rule.age)]
            value = np.minimum(decision.empty, decision.keep)
        bands = [rule.band_at(level) for level in levels]
        flushed = np.array([band.action == "empty" for band in bands], dtype=float)
        wanted = np.array([band.fill_to or 0.0 for band in bands]) - levels * (1 - flushed)
        bought = np.clip(wanted, 0, household.supply.max_litres)
        value = np.interp(levels, sweeper.grid.levels, value)
        found.append(Curves(rule, levels, value, bought, flushed))
    return found
