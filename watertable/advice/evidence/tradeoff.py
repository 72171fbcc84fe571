"""What less water tipped out costs in dry days: the best rule at each shortage price."""

from dataclasses import replace

from watertable.advice.advise import solver_for
from watertable.advice.types import Advice
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_table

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
