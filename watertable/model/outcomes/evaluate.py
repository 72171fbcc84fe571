"""What any table brings to a household, computed exactly."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.household import Household
from watertable.model.outcomes.cycles import Cycles
from watertable.model.outcomes.move import Move
from watertable.model.outcomes.types import Outcomes
from watertable.model.outcomes.walk import Walk
from watertable.model.schedule import Schedule, Stage
from watertable.model.tables.rules import Rule
from watertable.model.tables.table import Table, one_line, table_of


class Evaluator:
    """Keeps its grids and its answers, so that asking about many tables is cheap.

    `cost` is at the household's own shortage price, unless another is given.
    """

    def __init__(self, household: Household, schedule: Schedule | None = None) -> None:
        self.household, self.schedule = household, schedule or Schedule(household)
        self._grids: dict[float, Grid] = {}
        self._known: dict[tuple[Grid, Table], Cycles] = {}
        self._move = lru_cache(64)(Move)

    def of_table(self, table: Table, shortage: float | None = None) -> Outcomes:
        price = self.household.prices.shortage if shortage is None else shortage
        return self.follow(table).outcomes(price)

    def of_rules(self, rules: Sequence[Rule], shortage: float | None = None) -> Outcomes:
        return self.of_table(table_of(rules, self.schedule), shortage)

    def habit(self, shortage: float | None = None) -> Outcomes:
        """Fill to the brim at every supply, and empty only when forced."""
        if self.household.capacity is None:
            raise ValueError("Without a tank there is no brim to fill to.")
        return self.of_table(one_line(self.schedule, self.household.capacity), shortage)

    def follow(
        self, table: Table, grid: Grid | None = None, seen: dict[Stage, Floats] | None = None
    ) -> Cycles:
        """`seen` receives, for each due day, the chance that water comes and finds each level."""
        grid = grid or self._grid_for(table)
        if seen is not None or (grid, table) not in self._known:
            days = table.by_stage
            walks = [Walk(grid, partial(self._move, grid)) for _ in table.refills]
            for walk, chain, refill in zip(walks, self.schedule.chains, table.refills, strict=True):
                walk.run(chain, refill, days, seen)
            self._known[grid, table] = Cycles(grid, walks)
        return self._known[grid, table]

    def share_grid(self, grid: Grid) -> None:
        """Use a grid that has been built already, wherever one with its top is wanted."""
        self._grids.setdefault(grid.top, grid)

    def _grid_for(self, table: Table) -> Grid:
        """The level never passes the highest fill. Tables that fill alike share a grid."""
        household, highest = self.household, table.highest_fill
        if limit := household.supply.max_litres:
            supplies = 1 + max(len(chain.choices) for chain in self.schedule.chains)
            highest = min(highest, limit * (supplies + 1))
        whole = household.capacity or household.litres_per_day
        # A grid of a few times the height takes no more cells than the fewest, or not many more.
        top = whole * 4.0 ** math.ceil(
            math.log(max(highest, 1e-3 * household.litres_per_day) / whole, 4) - 1e-12
        )
        if top not in self._grids:
            self._grids[top] = Grid(self.schedule, top)
        return self._grids[top]
