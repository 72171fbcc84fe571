"""The habits that a table would replace, evaluated exactly and at the same prices."""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from watertable.advice.comparison import BESIDE_THE_OPTIMUM
from watertable.advice.search import least
from watertable.advice.types import Advice
from watertable.model.household import WEEKDAYS
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.schedule import Stage
from watertable.model.tables.rules import marks_of
from watertable.model.tables.table import one_line
from watertable.notices import significant

_MOST_AGES, _MOST_ROUNDS = 12, 3


class FixedRoutine(NamedTuple):
    """Fill to one level, and empty from one age on, or on one weekday, or when forced."""

    level: float
    age: int | None = None
    weekday: str | None = None


class RoutineResult(NamedTuple):
    """A routine that needs no table, and what it brings."""

    name: Literal["brim", "refill", "fixed"]
    routine: FixedRoutine
    outcomes: Outcomes
    is_as_good: bool
    """It comes as near to the table as the table must come to the optimum."""


def habits(advice: Advice) -> list[RoutineResult]:
    """Evaluate filling to the brim, refilling at every supply, and the best single level.

    Without a tank, the table's highest line stands for the brim.
    """
    household, printed = advice.household, advice.printed.outcomes
    highest = max(marks_of(advice.printed.rules), default=household.litres_per_day)
    brim = household.capacity or highest
    low = min(2 * highest, household.capacity or np.inf)
    evaluator = Evaluator(household.at_shortage_price(advice.shortage_price))

    def habit(name: Literal["brim", "refill", "fixed"], routine: FixedRoutine) -> RoutineResult:
        got = _outcomes(evaluator, routine)
        return RoutineResult(name, routine, got, BESIDE_THE_OPTIMUM.admits(got, printed, household))

    return [
        habit("brim", FixedRoutine(brim)),
        habit("refill", FixedRoutine(brim, age=1)),
        habit("fixed", _best_routine(evaluator, low)),
    ]


def _outcomes(evaluator: Evaluator, routine: FixedRoutine) -> Outcomes:
    names = evaluator.household.supply.phases

    def empties(stage: Stage) -> bool:
        is_the_day = routine.weekday is not None and names[stage.phase] == routine.weekday
        return is_the_day or stage.age >= (routine.age or np.inf)

    return evaluator.of_table(one_line(evaluator.schedule, routine.level, empties))


def _best_routine(evaluator: Evaluator, highest: float) -> FixedRoutine:
    def cost(routine: FixedRoutine) -> float:
        return _outcomes(evaluator, routine).cost

    @cache
    def best_for(age: int | None, weekday: str | None = None) -> FixedRoutine:
        level = _cheapest_level(lambda level: cost(FixedRoutine(level, age, weekday)), highest)
        return FixedRoutine(level, age, weekday)

    household, schedule = evaluator.household, evaluator.schedule
    if household.scrub_day is not None:
        return best_for(None, WEEKDAYS[household.scrub_day])
    forced = map(schedule.first_forced_age, range(len(schedule.chains)))
    ages = sorted({*forced, *(stage.age for stage in schedule.choices)})
    weekly = [best_for(None, day) for day in household.supply.phases if day]
    if len(ages) <= _MOST_AGES:
        return min([*weekly, *map(best_for, ages)], key=cost)
    # Long cycles are slow to evaluate, so improve the level and the age in turn.
    found = best_for(ages[-1])
    for _ in range(_MOST_ROUNDS):
        better = best_for(_cheapest_age(cost, found.level, ages))
        if cost(better) >= cost(found):
            break
        found = better
    return min([*weekly, found], key=cost)


def _cheapest_age(cost: Callable[[FixedRoutine], float], level: float, ages: list[int]) -> int:
    """Search a thinned list of ages that keeps the last, since the cost has one minimum."""
    ages = ages[:: -max(len(ages) // _MOST_AGES, 1)][::-1]
    return ages[least(lambda i: cost(FixedRoutine(level, ages[i])), range(len(ages)), None)]


def _cheapest_level(cost: Callable[[float], float], top: float) -> float:
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(cost, bounds=(0, top), method="bounded", options={"xatol": top / 400})
    return min((top, 0.0, min(significant(found.x), top)), key=cost)
