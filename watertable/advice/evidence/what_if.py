"""The same printed table in a world that differs from its scenario, and a larger tank."""

from dataclasses import replace
from typing import NamedTuple

from watertable.advice.advise import advise, solver_for
from watertable.advice.types import Advice
from watertable.model.household import Household, Supply
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.optimal import optimal_table

_RUN, _RELIABILITY_IN_RUNS = 2.5, 0.9
"""Misses in a row; and the reliability that is tried with them where supply never fails."""


class WhatIf(NamedTuple):
    name: str
    outcomes: Outcomes
    regret: float
    """How much more the table costs than the best rule for this case, as a share of that."""


class TankSize(NamedTuple):
    litres: float
    outcomes: Outcomes
    """Of a table made for this tank, to the same target or at the same shortage price."""
    habit: Outcomes


def cases(advice: Advice) -> list[WhatIf]:
    base = advice.task.household.at_shortage_price(advice.shortage_price)
    worse, in_runs = _less_reliable(base.supply), _in_runs(base.supply)
    worlds = {
        "As assumed": base,
        "Demand 20% higher": replace(base, mu=base.mu / 1.2),
        "Demand 20% lower": replace(base, mu=base.mu / 0.8),
        f"Supply less reliable: {100 * worse.reliability:.3g} times in 100": replace(
            base, supply=worse
        ),
        f"Outages in runs: {in_runs.missed_in_a_row:.2g} supplies missed in a row, and water "
        f"{100 * in_runs.reliability:.3g} times in 100": replace(base, supply=in_runs),
    }
    if base.prices.health_is_given:
        worlds["Health price 10 times higher"] = _health_times(base, 10)
        worlds["Health price 10 times lower"] = _health_times(base, 0.1)
    found = []
    for name, world in worlds.items():
        evaluator = Evaluator(world)
        is_base = world is base
        outcomes = advice.printed.outcomes if is_base else evaluator.of_table(advice.printed.table)
        best = _best_cost(advice, evaluator)
        regret = max(outcomes.cost / best - 1, 0.0) if best > 1e-9 * outcomes.cost else 0.0
        found.append(WhatIf(name, outcomes, regret))
    return found


def larger_tanks(advice: Advice) -> list[TankSize]:
    """This tank and two larger ones; none if the scenario gives no tank."""
    task, household = advice.task, advice.task.household
    if household.capacity is None or advice.habit is None:
        return []
    tanks = [TankSize(household.capacity, advice.printed.outcomes, advice.habit)]
    for litres in (1.5 * household.capacity, 2 * household.capacity):
        larger = replace(task, household=replace(household, capacity=litres), marks=())
        found = advise(larger)
        assert found.habit is not None
        tanks.append(TankSize(litres, found.printed.outcomes, found.habit))
    return tanks


def _best_cost(advice: Advice, evaluator: Evaluator) -> float:
    price = advice.shortage_price
    solution = solver_for(replace(advice.task, household=evaluator.household)).solve(price)
    return float(evaluator.follow(optimal_table(solution), solution.grid).cost(price)[0])


def _less_reliable(supply: Supply) -> Supply:
    reliability, run = max(supply.reliability - 0.15, 0.01, supply.reliability / 2), None
    if supply.missed_in_a_row is not None:
        run = max(supply.missed_in_a_row, 1 / reliability)
    return replace(supply, reliability=reliability, missed_in_a_row=run)


def _in_runs(supply: Supply) -> Supply:
    reliability = supply.reliability if supply.reliability < 1 else _RELIABILITY_IN_RUNS
    run = max(_RUN, round(1.5 * (supply.missed_in_a_row or 1 / reliability), 1))
    return replace(supply, reliability=reliability, missed_in_a_row=run)


def _health_times(household: Household, factor: float) -> Household:
    health = household.prices.health
    scaled = tuple(factor * q for q in health) if isinstance(health, tuple) else factor * health
    return replace(household, prices=replace(household.prices, health=scaled))
