"""Choose the table to print: the shortest, on the coarsest marks, that is nearly optimal."""

from collections.abc import Iterator
from typing import NamedTuple

from watertable.model.demand import Floats
from watertable.model.grid import Grid
from watertable.model.solver import Solution
from watertable.model.stages import Stage
from watertable.outcomes.follow import Cycles, follow
from watertable.rounding.optimal import optimal_table
from watertable.rounding.propose import Direction, Proposer
from watertable.rounding.regret import Regret
from watertable.rules.marks import Marks, drawn_height, round_steps
from watertable.rules.table import Table

ALLOWED_COST = ALLOWED_SHARE = 0.01
_MARGIN = 0.95
"""The part of the allowance that is spent; the rest covers the grid's error."""
_DIRECTIONS: tuple[Direction, ...] = ("cheaper", "up", "down")

Followed = dict[tuple[Grid, Table], Cycles]
"""Tables that have been followed already, at any shortage price."""


class Rounded(NamedTuple):
    table: Table
    cycles: Cycles
    step: float
    extra_cost: float
    """Relative to the optimum, in the phase where that is worst."""
    lost_share: float

    @property
    def spent(self) -> float:
        """The part of the allowance that the table uses."""
        return max(self.extra_cost / ALLOWED_COST, self.lost_share / ALLOWED_SHARE)


class Rounder:
    def __init__(self, solution: Solution, followed: Followed) -> None:
        self.solution, self.grid, self.followed = solution, solution.grid, followed
        self.shortage, household = solution.sweeper.shortage, solution.grid.household
        optimal, seen = optimal_table(solution), dict[Stage, Floats]()
        self.best = follow(self.grid, optimal, seen)
        self.costs = solution.values + solution.fixed_point.error_bound
        self.floor = 1e-11 * float(solution.sweeper.upper()[0]) + 1e-300  # if the optimum is 0
        fills = [part.level or 0.0 for shape in optimal.shapes for part in shape]
        self.height = drawn_height(household.capacity, max(*optimal.fresh, *fills, 0.0))
        starts = self.best.rates / self.best.rates.sum()
        for start, chain in zip(starts, self.grid.chains, strict=True):
            for stage in seen.keys() & chain.choices:
                seen[stage] *= household.supply.reliability * (0.9 * start + 0.1 / starts.size)
        daily = (1 - household.discount) * (float(self.costs[0]) + self.floor)
        regret = Regret(solution, seen, self.height) if optimal.shapes else None
        loss = ALLOWED_COST * daily / float(self.best.rates.sum())
        self.proposer = Proposer(solution, optimal, regret, self.height, loss)

    def round(self, step: float | None) -> Rounded:
        """On marks `step` apart if it is given, where the best may miss the allowance."""
        tried = []
        for rounded in self._attempts(step):
            if rounded.spent <= _MARGIN:
                return rounded
            tried.append(rounded)
        least = min(rounded.spent for rounded in tried)
        return next(r for r in tried if r.spent <= (1 if least <= 1 else 1.02 * least))

    def _attempts(self, chosen: float | None) -> Iterator[Rounded]:
        for step in [chosen] if chosen else round_steps(self.height):
            marks = Marks(step, self.grid.top, self.grid.household.capacity)
            for direction in _DIRECTIONS if chosen else _DIRECTIONS[:2]:
                for table in self.proposer.tables_on(marks, direction):
                    yield self._judge(table, step)
            if step < self.grid.step / 5:
                return

    def _judge(self, table: Table, step: float) -> Rounded:
        if (self.grid, table) not in self.followed:
            self.followed[self.grid, table] = follow(self.grid, table)
        cycles = self.followed[self.grid, table]
        extra = (cycles.cost(self.shortage) - self.costs) / (self.costs + self.floor)
        return Rounded(table, cycles, step, float(extra.max()), self.best.share - cycles.share)
