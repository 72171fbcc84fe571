"""The same printed table in a world that differs from its scenario, and a larger tank."""

from dataclasses import replace
from typing import NamedTuple

from watertable.advice.advise import printed_advice
from watertable.advice.fill_table import solver_for
from watertable.advice.judge import outage_household
from watertable.advice.low_lines import pairs_lines
from watertable.advice.types import Advice
from watertable.model.household import Household, Supply, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.solver import optimal_table

_LONGER_RUNS = 1.5
"""Where a scenario gives its own runs of misses, they are tried this many times as long."""


class WhatIf(NamedTuple):
    """The printed sheet, followed in a world that may differ from its scenario."""

    name: str
    outcomes: Outcomes
    regret: float
    """How much more the fill table costs than the best one for this world, as a share of that.

    Neither side saves water or orders loads.
    """


class TankSize(NamedTuple):
    """What a tank of some size brings, with a sheet made for it and with the habit."""

    litres: float
    outcomes: Outcomes
    habit: Outcomes


def cases(advice: Advice) -> list[WhatIf]:
    """Evaluate the printed sheet as assumed, and then with each assumption made wrong."""
    base = advice.household.at_shortage_price(advice.shortage_price)
    worse = replace(base, supply=_less_reliable(base.supply))
    in_runs = outage_household(base) or replace(base, supply=_in_longer_runs(base.supply))
    run = in_runs.supply.missed_in_a_row or 1 / in_runs.supply.reliability
    worlds = {
        "As assumed": base,
        "Demand 20% higher": replace(base, mu=base.mu / 1.2),
        "Demand 20% lower": replace(base, mu=base.mu / 0.8),
        f"Supply less reliable: {100 * worse.supply.reliability:.3g} times in 100": worse,
        f"Outages in runs: {run:.2g} supplies missed in a row, and water "
        f"{100 * in_runs.supply.reliability:.3g} times in 100": in_runs,
    }
    if base.backup:
        backup = replace(base.backup, reliability=_lowered(base.backup.reliability))
        name = f"Backup less reliable: {100 * backup.reliability:.3g} times in 100"
        worlds[name] = replace(base, backup=backup)
    if base.tap_litres_per_day:
        supply = replace(base.supply, hours=0.0)
        worlds["Nothing used at the running tap"] = replace(base, supply=supply, at_tap=0.0)
    if base.prices.health_is_given:
        worlds["Health price 10 times higher"] = _health_times(base, 10)
        worlds["Health price 10 times lower"] = _health_times(base, 0.1)
    return [_followed_in(world, name, advice) for name, world in worlds.items()]


def corrected_task(advice: Advice) -> Task:
    """Return the task with the use that was solved for.

    A family's count of dry days is about the home as it is, so it must not correct a changed one.
    """
    return advice.calibration.applied_to(advice.task) if advice.calibration else advice.task


def larger_tanks(advice: Advice) -> list[TankSize]:
    """Advise on two larger tanks, to the same aim, and list them after the home's own."""
    task, capacity = corrected_task(advice), advice.household.capacity
    if capacity is None or advice.habit is None:
        return []
    tanks = [TankSize(capacity, advice.printed.outcomes, advice.habit)]
    for litres in (1.5 * capacity, 2 * capacity):
        larger = replace(task.household, capacity=litres)
        found = printed_advice(replace(task, household=larger, marks=(), landmarks=()))
        assert found.habit is not None
        tanks.append(TankSize(litres, found.printed.outcomes, found.habit))
    return tanks


def _followed_in(world: Household, name: str, advice: Advice) -> WhatIf:
    policy, price, plain = advice.printed, advice.shortage_price, world.without_dry_day_options()
    evaluator = Evaluator(plain)
    outcomes = fill_only = evaluator.of_table(policy.table)
    if world == advice.household.at_shortage_price(price):
        outcomes = policy.outcomes
    elif world.has_dry_day_options:
        with_options = Evaluator(world, quick=pairs_lines(advice.task))
        outcomes = with_options.of_table(policy.table, price, policy.dry_day_rules)
    solution = solver_for(replace(advice.task, household=plain)).solve(price)
    best = float(evaluator.follow(optimal_table(solution), solution.grid).cost(price)[0])
    regret = max(fill_only.cost / best - 1, 0.0) if best > 1e-9 * fill_only.cost else 0.0
    return WhatIf(name, outcomes, regret)


def _lowered(reliability: float) -> float:
    return max(reliability - 0.15, 0.01, reliability / 2)


def _less_reliable(supply: Supply) -> Supply:
    reliability, run = _lowered(supply.reliability), None
    if supply.missed_in_a_row is not None:
        run = max(supply.missed_in_a_row, 1 / reliability)
    return replace(supply, reliability=reliability, missed_in_a_row=run)


def _in_longer_runs(supply: Supply) -> Supply:
    reliability = supply.reliability if supply.reliability < 1 else 0.95
    run = _LONGER_RUNS * (supply.missed_in_a_row or 1 / reliability)
    return replace(supply, reliability=reliability, missed_in_a_row=run)


def _health_times(household: Household, factor: float) -> Household:
    health = household.prices.health
    scaled = tuple(factor * q for q in health) if isinstance(health, tuple) else factor * health
    return replace(household, prices=replace(household.prices, health=scaled))
