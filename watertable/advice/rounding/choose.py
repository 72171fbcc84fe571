"""Choose the table to print: the shortest, on the coarsest marks, that is nearly optimal."""

from collections.abc import Iterator
from typing import NamedTuple

from watertable.advice.rounding.propose import Direction, Proposer
from watertable.advice.rounding.regret import Regret
from watertable.model.demand import Floats
from watertable.model.household import Task
from watertable.model.outcomes.cycles import Cycles
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Stage
from watertable.model.solver.optimal import by_weekday, optimal_table
from watertable.model.solver.solver import Solution
from watertable.model.tables.marks import drawn_height, marks_to_try
from watertable.model.tables.table import Table

ALLOWED_COST = ALLOWED_SHARE = 0.01
_MARGIN = 0.95
"""The part of the allowance that is spent; the rest covers the grid's error."""
_DIRECTIONS: tuple[Direction, ...] = ("cheaper", "up", "down")


class Rounded(NamedTuple):
    table: Table
    cycles: Cycles
    step: float
    extra_cost: float
    """Relative to the unrounded rule, in the phase where that is worst."""
    lost_share: float

    @property
    def spent(self) -> float:
        """The part of the allowance that the table uses."""
        return max(self.extra_cost / ALLOWED_COST, self.lost_share / ALLOWED_SHARE)


def round_solution(solution: Solution, task: Task, evaluator: Evaluator) -> Rounded:
    """On the task's own marks if it has any, where the best may miss the allowance."""
    tried = []
    for rounded in _Rounder(solution, evaluator).attempts(task):
        if rounded.spent <= _MARGIN:
            return rounded
        tried.append(rounded)
    least = min(rounded.spent for rounded in tried)
    return next(r for r in tried if r.spent <= (1 if least <= 1 else 1.02 * least))


class _Rounder:
    def __init__(self, solution: Solution, evaluator: Evaluator) -> None:
        self.grid, self.evaluator = solution.grid, evaluator
        self.shortage, household = solution.sweeper.shortage, solution.grid.household
        optimal = by_weekday(optimal_table(solution), self.grid.schedule)
        seen: dict[Stage, Floats] = {}
        self.unrounded = evaluator.follow(optimal, self.grid, seen)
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
        loss = ALLOWED_COST * daily / float(self.unrounded.rates.sum())
        self.proposer = Proposer(solution, optimal, regret, self.height, loss)

    def attempts(self, task: Task) -> Iterator[Rounded]:
        for marks in marks_to_try(task, self.height, self.grid.top):
            for direction in _DIRECTIONS if task.step or task.marks else _DIRECTIONS[:2]:
                for table in self.proposer.tables_on(marks, direction):
                    yield self._judge(table, marks.step)
            if marks.step < self.grid.step / 5:
                return

    def _judge(self, table: Table, step: float) -> Rounded:
        cycles = self.evaluator.follow(table, self.grid)
        extra = (cycles.cost(self.shortage) - self.costs) / (self.costs + self.floor)
        return Rounded(table, cycles, step, float(extra.max()), self.unrounded.share - cycles.share)
