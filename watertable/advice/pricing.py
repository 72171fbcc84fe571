"""The shortage price that `enough_water: best` stands for.

It is the price at which the optimal rule adds most of the dry days that `best` allows.
"""

import math
from dataclasses import replace
from functools import cached_property

from watertable.advice.comparison import BESIDE_THE_HABIT
from watertable.advice.scrub_day import ScrubRoutine
from watertable.advice.target import price_scale
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_table
from watertable.model.solver.solver import Solution, Solver

_PRICES_TRIED = 7
_FEWEST_DAYS, _FEWEST_GAPS = 21, 4
"""Cycles as long as both of these give much the same price as any that are longer."""


class Pricing:
    """Finds the price. `solver` has shorter cycles than the one given, where that is quicker."""

    def __init__(self, solver: Solver, routine: ScrubRoutine) -> None:
        self.solver, self.evaluator, self.routine = solver, routine.evaluator, routine
        household = solver.household
        days = max(_FEWEST_DAYS, _FEWEST_GAPS * max(household.supply.gaps))
        age_matters = household.prices.health_is_given or household.supply.max_litres
        if household.max_days > 1.5 * days and not age_matters:
            shorter = replace(household, max_days=days)
            self.solver = Solver(shorter, solver.accuracy, solver.grain, may_empty_early=False)
            self.evaluator = Evaluator(shorter, self.solver.schedule)

    @cached_property
    def solution(self) -> Solution:
        """The optimum at that price. The dry days that it adds fall as the price rises."""
        when_full = self.routine.evaluator.service_level(self.routine.table)
        solution = self.solver.solve(16 * price_scale(self.solver.household))
        low, high, safe = 0.0, math.inf, None
        for attempt in range(1, _PRICES_TRIED + 1):
            price = solution.shortage
            lost = when_full - unrounded(solution, self.evaluator).enough_water
            used = round(lost / BESIDE_THE_HABIT.dry_days, 6)
            if used <= 1:
                high, safe = price, solution
            else:
                low = price
            if 0.5 <= used <= 1 or high < 1.3 * low or attempt == _PRICES_TRIED:
                break
            price *= min(max(used / 0.8, 0.2), 30)
            solution = self.solver.solve(price if low < price < high else math.sqrt(low * high))
        # If no price was high enough, the last is nearest. Each table is checked for itself.
        solution = safe or solution
        self.evaluator.share_grid(solution.grid)  # the tables to be tried can use it too
        return solution


def unrounded(solution: Solution, evaluator: Evaluator) -> Outcomes:
    """Return the outcomes of following the optimal rule itself."""
    return evaluator.follow(optimal_table(solution), solution.grid).outcomes(solution.shortage)
