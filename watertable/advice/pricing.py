"""The shortage price that a target, or `enough_water: best`, stands for."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property

from watertable.advice.judge import MOST_DAYS_LOST
from watertable.advice.scrub_day import ScrubRoutine
from watertable.model.household import Household
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_table
from watertable.model.solver.solver import Solution, Solver

_RUNG = 1.02
"""Prices are tried on a ladder that scales with the scenario's own, 2% apart."""
_LOOK_BELOW = (2, 3, 4, 6, 8, 11, 15)
_NEARLY = 2e-4
_PRICES_TRIED = 7
_FEWEST_DAYS, _FEWEST_GAPS = 21, 4
"""Cycles as long as both of these give much the same price as any that are longer."""


def lowest_price(
    household: Household, target: float, service_at: Callable[[float], float]
) -> float:
    """Return the lowest shortage price whose table reaches the target service level.

    It is never below the household's own price. If none will do, it is the lowest that does best.
    """
    scale = price_scale(household)
    floor = max(household.prices.shortage, household.prices.water) or 1e-4 * scale
    if household.prices.shortage and service_at(household.prices.shortage) >= target:
        return household.prices.shortage

    @cache
    def service(rung: int) -> float:
        return service_at(floor * _RUNG**rung)

    def rung_of(price: float) -> int:
        return max(0, round(math.log(price / floor, _RUNG)))

    # Climb in growing strides from a likely price.
    low, high, stride, top = -1, rung_of(16 * scale), 64, rung_of(1e7 * max(scale, floor))
    tried = [high]
    while service(high) < target and high < top:
        low, high, stride = high, min(high + stride, top), 2 * stride
        tried.append(high)
    if service(high) < target:
        target = max(map(service, tried)) - _NEARLY
        high = next(rung for rung in tried if service(rung) >= target)
        low = max((rung for rung in tried if rung < high), default=-1)
    while True:
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if service(middle) >= target else (middle, high)
        # Rounding makes the service level rise unevenly, so a lower price may still succeed.
        lower = (high - by for by in reversed(_LOOK_BELOW) if high >= by)
        better = next((rung for rung in lower if service(rung) >= target), None)
        if better is None:
            return floor * _RUNG**high
        low, high = max(better - 2, -1), better
        while low >= 0 and service(low) >= target:
            low, high = max(low - 4, -1), low


def price_scale(household: Household) -> float:
    """Return roughly what it costs to store a litre that is never used."""
    prices, gap = household.prices, max(household.supply.gaps)
    spare = prices.water + prices.flush + gap * prices.health_at(household.max_days)
    return spare or prices.cleaning / household.litres_per_day or prices.shortage or 1.0


class Pricing:
    """Finds the price at which the optimal rule adds most of the dry days that `best` allows.

    Its `solver` has a smaller max_days than the one given, where that gives the price sooner.
    """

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
            used = round(lost / MOST_DAYS_LOST, 6)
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
