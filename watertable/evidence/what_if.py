"""The same printed table in a world that differs from its scenario, and a larger tank."""

from dataclasses import replace
from typing import NamedTuple

from watertable.advice.advise import advise
from watertable.advice.types import Advice
from watertable.household import Household, Task
from watertable.model.solver import Accuracy, Solver, grid_up_to
from watertable.outcomes.follow import follow, outcomes_of
from watertable.outcomes.types import Outcomes
from watertable.rules.groups import marks_of
from watertable.rules.table import table_of
from watertable.scenario import Scenario


class Case(NamedTuple):
    name: str
    outcomes: Outcomes
    regret: float
    """How much more the table costs than the best rule for this case, as a share of that."""


class Tank(NamedTuple):
    litres: float
    outcomes: Outcomes
    """Of a table made for this tank, at the same prices."""


def cases(advice: Advice) -> list[Case]:
    base = advice.task.household.at_shortage_price(advice.shortage_price)
    reliability = max(base.supply.reliability - 0.15, 0.01, base.supply.reliability / 2)
    worlds = {
        "As assumed": base,
        "Demand 20% higher": replace(base, mu=base.mu / 1.2),
        "Demand 20% lower": replace(base, mu=base.mu / 0.8),
        f"Supply less reliable: {100 * reliability:.3g} times in 100": replace(
            base, supply=replace(base.supply, reliability=reliability)
        ),
        "Health price 10 times higher": _health_times(base, 10),
        "Health price 10 times lower": _health_times(base, 0.1),
    }
    found = []
    for name, world in worlds.items():
        outcomes = advice.printed.outcomes if world is base else _followed_in(world, advice)
        best = float(Solver(world, Accuracy()).solve(advice.shortage_price).values[0])
        regret = max(outcomes.cost / best - 1, 0.0) if best > 1e-9 * outcomes.cost else 0.0
        found.append(Case(name, outcomes, regret))
    return found


def larger_tanks(advice: Advice) -> list[Tank]:
    """This tank and two larger ones; none if the scenario gives no tank."""
    base = advice.task.household.at_shortage_price(advice.shortage_price)
    if base.capacity is None:
        return []
    tanks = [Tank(base.capacity, advice.printed.outcomes)]
    for litres in (1.5 * base.capacity, 2 * base.capacity):
        task = Task(replace(base, capacity=litres), step=advice.task.step)
        tanks.append(Tank(litres, advise(Scenario("", task)).printed.outcomes))
    return tanks


def _followed_in(world: Household, advice: Advice) -> Outcomes:
    fills = (band.fill_to or 0.0 for rule in advice.printed.rules for band in rule.bands)
    highest = max(fills) or max(marks_of(advice.printed.rules), default=world.litres_per_day)
    grid = grid_up_to(world, 1.05 * highest)
    table = table_of(advice.printed.rules, grid.choices)
    return outcomes_of(follow(grid, table), grid, advice.shortage_price)


def _health_times(household: Household, factor: float) -> Household:
    health = household.prices.health
    scaled = tuple(factor * q for q in health) if isinstance(health, tuple) else factor * health
    return replace(household, prices=replace(household.prices, health=scaled))
