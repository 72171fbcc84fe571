"""Choose the table to print: the shortest, on the coarsest marks, that is nearly optimal."""

from collections.abc import Iterator
from typing import NamedTuple

from watertable.advice.comparison import BESIDE_THE_OPTIMUM, Loss
from watertable.advice.rounding.propose import Direction, Proposer
from watertable.advice.rounding.regret import Regret
from watertable.advice.types import ChosenTable
from watertable.model.household import Task
from watertable.model.outcomes.cycles import Cycles
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.solver.optimal import by_weekday, optimal_table
from watertable.model.solver.solver import Solution, Solver
from watertable.model.tables.marks import drawn_height, marks_to_try
from watertable.model.tables.table import Table

_GOOD_ENOUGH = 0.95
"""The first table that spends at most this part of the allowance ends the search."""
_DIRECTIONS: tuple[Direction, ...] = ("cheaper", "up", "down")


class _Rounded(NamedTuple):
    table: Table
    cycles: Cycles
    step: float
    loss: Loss
    """Beside the unrounded rule. The cost is that of the phase where it is worst."""

    @property
    def spent(self) -> float:
        return BESIDE_THE_OPTIMUM.spent(self.loss)


def round_solution(solver: Solver, price: float, task: Task, evaluator: Evaluator) -> ChosenTable:
    """Round the optimum at a price. On the task's own marks, it may miss the allowance."""
    solution, tried = solver.solve(price), []
    for rounded in _Rounder(solution, evaluator).attempts(task):
        if rounded.spent <= _GOOD_ENOUGH:
            break
        tried.append(rounded)
    else:
        least = min(rounded.spent for rounded in tried)
        rounded = next(r for r in tried if r.spent <= (1 if least <= 1 else 1.02 * least))
    table, cycles, step, loss = rounded
    return ChosenTable(table, cycles, evaluator, step, solver, lambda: solution, loss)


class _Rounder:
    def __init__(self, solution: Solution, evaluator: Evaluator) -> None:
        self.grid, self.evaluator = solution.grid, evaluator
        self.shortage, household = solution.shortage, solution.grid.household
        optimal = by_weekday(optimal_table(solution), self.grid.schedule)
        seen = evaluator.levels_found(optimal, self.grid)
        self.unrounded = evaluator.follow(optimal, self.grid)
        self.costs = solution.values + solution.fixed_point.error_bound
        if household.uncertainty or household.scrub_day is not None:
            # The solver's cost is then for homes, or a rule, that differ a little from these.
            self.costs = self.unrounded.cost(self.shortage)
        self.floor = 1e-11 * float(solution.sweeper.upper()[0]) + 1e-300  # if the optimum is 0
        self.height = drawn_height(household.capacity, optimal.highest_fill)
        starts = self.unrounded.rates / self.unrounded.rates.sum()
        for start, chain in zip(starts, self.grid.schedule.chains, strict=True):
            for stage in seen.keys() & chain.choices:
                seen[stage] *= 0.9 * start + 0.1 / starts.size
        daily = (1 - household.discount) * (float(self.costs[0]) + self.floor)
        regret = Regret(solution, seen, self.height) if optimal.days else None
        loss = BESIDE_THE_OPTIMUM.cost * daily / float(self.unrounded.rates.sum())
        self.proposer = Proposer(solution, optimal, regret, self.height, loss)

    def attempts(self, task: Task) -> Iterator[_Rounded]:
        for marks in marks_to_try(task, self.height, self.grid.top):
            for direction in _DIRECTIONS if task.step or task.marks else _DIRECTIONS[:2]:
                for table in self.proposer.tables_on(marks, direction):
                    yield self._judge(table, marks.step)
            if marks.step < self.grid.step / 5:
                return

    def _judge(self, table: Table, step: float) -> _Rounded:
        cycles = self.evaluator.follow(table, self.grid)
        extra = (cycles.cost(self.shortage) - self.costs) / (self.costs + self.floor)
        loss = Loss(self.unrounded.service_level - cycles.service_level, float(extra.max()))
        return _Rounded(table, cycles, step, loss)
