"""Everything that the planner's report shows."""

from dataclasses import dataclass

import numpy as np

from watertable.advice.advise import solver_for
from watertable.advice.evidence.curves import Curves, curves
from watertable.advice.evidence.habits import RoutineResult, habits
from watertable.advice.evidence.play import PlayedDay, play
from watertable.advice.evidence.tradeoff import tradeoff
from watertable.advice.evidence.what_if import TankSize, WhatIf, cases, larger_tanks
from watertable.advice.types import Advice
from watertable.bids import FixedPoint
from watertable.model.demand import Demand
from watertable.model.outcomes.types import Outcomes
from watertable.model.solver.solver import Accuracy


@dataclass(frozen=True, eq=False)
class Evidence:
    curves: list[Curves]
    demand: Demand
    month: list[PlayedDay]
    """One home's first 30 days, on sampled demand."""
    habits: list[RoutineResult]
    cases: list[WhatIf]
    tanks: list[TankSize]
    tradeoff: list[Outcomes]
    search: FixedPoint
    halving: FixedPoint
    """The same search by the paper's plain halving."""


def collect_evidence(advice: Advice) -> Evidence:
    household, price = advice.task.household, advice.shortage_price
    solution = solver_for(advice.task).solve(price)
    demand, random = Demand(household.lam, household.mu), np.random.default_rng(0)
    return Evidence(
        curves=curves(solution, advice.optimal),
        demand=demand,
        month=list(play(household, advice.printed, demand.sample((30, 1), random), random)),
        habits=habits(advice),
        cases=cases(advice),
        tanks=larger_tanks(advice),
        tradeoff=tradeoff(advice),
        search=solution.fixed_point,
        halving=solver_for(advice.task, Accuracy("bisect")).solve(price).fixed_point,
    )
