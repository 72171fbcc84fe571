"""Everything that the planner's report shows.

The printed table is followed in worlds that differ from its scenario, and set beside larger tanks,
the habits that it would replace, and the optimal rule by level and by shortage price.
"""

from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from watertable.advice.advise import advise, printed_advice
from watertable.advice.evidence.dry_days import LowLineEvidence, low_line_evidence
from watertable.advice.evidence.play import PlayedDay, play, sampled_uses
from watertable.advice.fill_table import solver_for
from watertable.advice.judge import BESIDE_THE_OPTIMUM, outage_household
from watertable.advice.low_lines import pairs_lines
from watertable.advice.rounding import unrounded
from watertable.advice.search import least
from watertable.advice.types import Advice, Policy
from watertable.bids import FixedPoint
from watertable.model.demand import Demand, Floats
from watertable.model.grid.grid import Grid
from watertable.model.household import WEEKDAYS, Household, Supply, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Accuracy, Solution
from watertable.model.solver.sweep import Sweeper
from watertable.model.table import Rule, marks_of, one_line
from watertable.notices import significant

_LONGER_RUNS = 1.5
"""Where a scenario gives its own runs of misses, they are tried this many times as long."""
_MOST_AGES = 12
_THRIFTIEST = 0.15
"""The share of days by which the trade-off curve may fall below the printed table."""
_MOST_STEPS = 12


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


def _corrected_task(advice: Advice) -> Task:
    """Return the task with the use that was solved for.

    A family's count of dry days is about the home as it is, so it must not correct a changed one.
    """
    return advice.calibration.applied_to(advice.task) if advice.calibration else advice.task


def larger_tanks(advice: Advice) -> list[TankSize]:
    """Advise on two larger tanks, to the same aim, and list them after the home's own."""
    task, capacity = _corrected_task(advice), advice.household.capacity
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
    best = unrounded(solution, evaluator).cost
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

    Each is followed exactly, and at the table's prices. Without a tank, the table's highest line
    stands for the brim.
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


class Curves(NamedTuple):
    """One day's optimal rule, as in the paper's Figure 1. Arrays are indexed as `levels` is."""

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


def tradeoff(advice: Advice) -> list[Outcomes]:
    """Return the outcomes of unrounded optimal rules, from the thriftiest to the safest."""
    solver = solver_for(replace(advice.task, household=advice.household))
    evaluator = Evaluator(solver.household, solver.schedule)

    def at(price: float) -> Outcomes:
        return unrounded(solver.solve(price), evaluator)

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


@dataclass(frozen=True, eq=False)
class Evidence:
    """The computed parts of a report."""

    demand: Demand
    month: list[PlayedDay]
    """One home's first 30 days, on sampled demand."""
    cases: list[WhatIf]
    tanks: list[TankSize]
    low_lines: LowLineEvidence
    fill_advice: Advice
    """The same fill table without saving or a backup. The fields below are about this."""
    curves: list[Curves]
    habits: list[RoutineResult]
    tradeoff: list[Outcomes]
    search: FixedPoint
    halving: FixedPoint
    """The same search by the paper's plain halving."""


def collect_evidence(advice: Advice) -> Evidence:
    """Compute everything that the report shows. Only the month of tank levels is sampled."""
    household, fill_advice = advice.household, advice
    if household.has_dry_day_options:
        task = _corrected_task(advice)
        fill_advice = advise(replace(task, household=task.household.without_dry_day_options()))
    task, price = replace(advice.task, household=fill_advice.household), fill_advice.shortage_price
    solution = solver_for(task).solve(price)
    demand, random = Demand(household.lam, household.mu), np.random.default_rng(0)
    month = islice(sampled_uses(household, np.ones(1), random), 30)
    return Evidence(
        demand=demand,
        month=list(play(household, advice.printed, list(month), random)),
        cases=cases(advice),
        tanks=larger_tanks(advice),
        low_lines=low_line_evidence(advice),
        fill_advice=fill_advice,
        curves=curves(solution, fill_advice.optimal),
        habits=habits(fill_advice),
        tradeoff=tradeoff(fill_advice),
        search=solution.fixed_point,
        halving=solver_for(task, Accuracy("bisect")).solve(price).fixed_point,
    )
