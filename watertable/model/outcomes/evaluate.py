"""What any table brings to a household, computed exactly."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import special

from watertable.model.demand import Floats, store_demand
from watertable.model.grid.grid import Grid, cells_for, quick_cells
from watertable.model.grid.homes import Homes, homes_of
from watertable.model.household import Household
from watertable.model.outcomes.cycles import Cycles
from watertable.model.outcomes.dry_day_walk import DryDayWalk, spell_rules
from watertable.model.outcomes.pairs import PairOutcomes, pair_outcomes, runs_out_by_home
from watertable.model.outcomes.types import Outcomes
from watertable.model.outcomes.walk import CHANCE, Move, Walk
from watertable.model.schedule import Schedule, Stage
from watertable.model.supply_states import supply_states
from watertable.model.tables.dry_days import WHEN_EMPTY, DryDayRule, DryDayRules, SpellRules
from watertable.model.tables.table import Table, one_line


class Evaluator:
    """Follows tables for one household. It keeps its grids and answers, so many tables are cheap.

    The `cost` of an outcome is at the household's own shortage price, unless another is given.
    With `quick`, long cycles are stepped on fewer cells, to about a tenth of a dry day a year.
    """

    def __init__(
        self, household: Household, schedule: Schedule | None = None, *, quick: bool = False
    ) -> None:
        self.household, self.schedule = household, schedule or Schedule(household)
        self.quick = quick
        self._grids: dict[tuple[float, bool], Grid] = {}
        self._known: dict[tuple[Grid, Table], Cycles] = {}
        self._without_age: dict[tuple[Grid, Table], Cycles] = {}
        self._move = lru_cache(64)(Move)

    def of_table(
        self, table: Table, shortage: float | None = None, dry_day_rules: DryDayRules = ()
    ) -> Outcomes:
        """Return what a family that follows the table, and any low lines, can expect."""
        price = self.household.prices.shortage if shortage is None else shortage
        if any(any(rule[1:]) for rule in dry_day_rules):
            return self.follow_low_lines(table, dry_day_rules).outcomes(price)
        return self.follow(table).outcomes(price)

    def of_pairs(self, table: Table, pairs: Sequence[DryDayRule]) -> list[PairOutcomes]:
        """Estimate what each pair of low lines brings. Many at once cost little more than one."""
        return pair_outcomes(self.household, table, pairs)

    def habit(self, shortage: float | None = None) -> Outcomes:
        """Return the outcomes of filling to the brim, and emptying only when forced.

        The habit never saves. Where loads can be had, it orders one when the store is empty.
        """
        if self.household.capacity is None:
            raise ValueError("Without a tank there is no brim to fill to.")
        rules = (DryDayRule(None, None, WHEN_EMPTY),) if self.household.load else ()
        return self.of_table(one_line(self.schedule, self.household.capacity), shortage, rules)

    def follow(self, table: Table, grid: Grid | None = None) -> Cycles:
        """Return the table's cycles, which give its outcomes at any shortage price."""
        if self.household.cans:  # they are counted by the day
            return self.follow_low_lines(table, ())
        grid = grid or self._grid_up_to(self._highest_level(table))
        if (grid, table) not in self._known:
            self._known[grid, table] = Walk(grid, self._move).follow(table)
        return self._known[grid, table]

    def follow_low_lines(
        self, table: Table, rules: DryDayRules, *, tracks_age: bool = True
    ) -> Cycles:
        """Follow a table with low lines. Without `tracks_age`, the water's age is not a number."""
        highest = self._highest_level(table)
        if (load := self.household.load) and self.household.capacity:
            highest = max(table.highest_fill, *(rule.order_under or 0.0 for rule in rules))
            highest = min(highest + load.litres, self.household.capacity)
        grid = self._grid_up_to(highest, few=True)
        return self.follow_by_day(table, spell_rules(rules, grid), grid, tracks_age=tracks_age)

    def follow_by_day(
        self, table: Table, rules: SpellRules, grid: Grid, *, tracks_age: bool = True
    ) -> Cycles:
        """Follow a table with a rule of its own for each day of each dry spell."""
        is_coarse = self.quick and grid.cells < cells_for(self.schedule, grid.top, few=True)
        tolerance = 2e-3 if is_coarse else 1e-4
        return DryDayWalk(grid, [rules], tolerance, tracks_age=tracks_age).follow(table)

    def service_level(self, table: Table) -> float:
        """Return the share of days on which the store does not run out, without low lines."""
        if table.is_one_line and not self.household.supply.max_litres:
            # Every supply leaves the tank at one level, so it does not matter when it is emptied.
            factors, weights, _ = homes_of(self.household)
            return float(1 - _runs_out_from(table.highest_fill, self.household, factors) @ weights)
        grid = self._grid_up_to(self._highest_level(table))
        if (key := (grid, table)) not in self._known and key not in self._without_age:
            self._without_age[key] = Walk(grid, self._move, tracks_age=False).follow(table)
        return (self._known.get(key) or self._without_age[key]).service_level

    def share_grid(self, grid: Grid) -> None:
        """Use a grid that has been built already, wherever one with its top is wanted."""
        self._grids.setdefault((grid.top, False), grid)

    def levels_found(self, table: Table, grid: Grid) -> dict[Stage, Floats]:
        """Return for each due day the chance that water comes and finds the tank at each level."""
        chances, weights = self.household.supply.arrival_chances, grid.homes.weights
        walk = Walk(grid, self._move)
        self._known[grid, table] = walk.follow(table)
        return {
            stage: weights @ np.sum([chances[k] * w.on_grid()[CHANCE] for k, w in water.items()], 0)
            for stage, water in walk.found.items()
        }

    def _highest_level(self, table: Table) -> float:
        """Without loads, the level never passes the highest fill, or what a weak flow can bring."""
        supplies = 1 + max(len(chain.choices) for chain in self.schedule.chains)
        limit = self.household.supply.max_litres or math.inf
        return min(table.highest_fill, limit * (supplies + 1))

    def _grid_up_to(self, highest: float, *, few: bool = False) -> Grid:
        """Tables that fill alike share a grid."""
        household = self.household
        whole = household.capacity or household.litres_per_day
        # A grid of a few times the height takes no more cells than the fewest, or not many more.
        part = max(highest, 1e-3 * household.litres_per_day) / whole
        top = whole * 4.0 ** math.ceil(math.log(part, 4) - 1e-12)
        if (top, few) not in self._grids:
            cells = cells_for(self.schedule, top, few=few)
            cells = quick_cells(self.schedule, top, cells) if few and self.quick else cells
            self._grids[top, few] = Grid(self.schedule, top, cells)
        return self._grids[top, few]


def habit_runs_out(household: Household, factors: Floats) -> Floats:
    """Return the share of days on which the store runs out under the habit, at each factor of use.

    It is exact without loads or a weak flow, and otherwise good to about 1%.
    """
    if household.capacity is None:
        raise ValueError("Without a tank there is no brim to fill to.")
    if not (household.load or household.supply.max_litres):
        return _runs_out_from(household.capacity, household, factors)
    plain = replace(household, saving=None, backup=household.load)
    table = one_line(Schedule(plain), household.capacity)
    pair = DryDayRule(None, None, WHEN_EMPTY if household.load else None)
    homes = Homes(factors, np.full(factors.size, 1 / factors.size), 0)
    return runs_out_by_home(plain, table, pair, homes).clip(0, 1)


def _runs_out_from(level: float, household: Household, factors: Floats) -> Floats:
    """Return by factor of use the share of days run out, if each dry spell starts at this level.

    A day has enough if the use since the supply is within the level, or if nothing is used that
    day. In the long run as many spells start in one phase as in any other.
    """
    demand, spells = store_demand(household), supply_states(household.supply).spells
    lasts = np.zeros(max(spell.lasts.size for spell in spells))
    for spell in spells:
        lasts[: spell.lasts.size] += spell.lasts
    uses = demand.lam * (np.arange(lasts.size)[:, None] + household.supply.share_from_store)
    # The chance of having run out by the end of each day; `demand.py` derives the formula.
    ran_out = special.chndtr(2 * uses, 2, 2 * demand.mu * level / factors)
    return np.asarray((lasts @ ran_out - demand.atom * (lasts[1:] @ ran_out[:-1])) / lasts.sum())
