"""The habits that a table would replace, evaluated exactly and at the same prices."""

from functools import cache, partial
from typing import Literal, NamedTuple

import numpy as np

from watertable.advice.judge import BESIDE_THE_OPTIMUM
from watertable.advice.search import least
from watertable.advice.types import Advice
from watertable.model.household import WEEKDAYS
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Stage
from watertable.model.table import marks_of, one_line
from watertable.notices import significant

_MOST_AGES = 12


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
        return RoutineResult(name, routine, got, BESIDE_THE_OPTIMUM.admits(got, printed))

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


def _best_routine(evaluator: Evaluator, top: float) -> FixedRoutine:
    from scipy.optimize import minimize_scalar

    def cost(routine: FixedRoutine) -> float:
        return _outcomes(evaluator, routine).cost

    @cache
    def best_for(age: int | None, weekday: str | None = None) -> FixedRoutine:
        at = partial(FixedRoutine, age=age, weekday=weekday)
        found = minimize_scalar(
            lambda x: cost(at(x)), bounds=(0, top), options={"xatol": top / 400}
        )
        return min(map(at, (top, 0.0, min(significant(found.x), top))), key=cost)

    household, schedule = evaluator.household, evaluator.schedule
    if household.scrub_day is not None:
        return best_for(None, WEEKDAYS[household.scrub_day])
    forced = map(schedule.first_forced_age, range(len(schedule.chains)))
    ages = sorted({*forced, *(stage.age for stage in schedule.choices)})
    weekly = [best_for(None, day) for day in household.supply.phases if day]
    if len(ages) <= _MOST_AGES:
        return min([*weekly, *map(best_for, ages)], key=cost)
    # Long cycles are slow to evaluate. The cost has one minimum, and often at the last age.
    ages = ages[:: -(len(ages) // _MOST_AGES)][::-1]
    age = ages[least(lambda i: cost(best_for(ages[i])), range(len(ages)), len(ages) - 1)]
    return min([*weekly, best_for(age)], key=cost)
