"""Everything that the planner's report shows."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from watertable.advice.advise import advise
from watertable.advice.evidence.curves import Curves, curves, tradeoff
from watertable.advice.evidence.dry_days import LowLineEvidence, low_line_evidence
from watertable.advice.evidence.habits import RoutineResult, habits
from watertable.advice.evidence.play import PlayedDay, play, sampled_uses
from watertable.advice.evidence.what_if import TankSize, WhatIf, cases, corrected_task, larger_tanks
from watertable.advice.fill_table import solver_for
from watertable.advice.types import Advice
from watertable.bids import FixedPoint
from watertable.model.demand import Demand
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.solver.solver import Accuracy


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
        task = corrected_task(advice)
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
