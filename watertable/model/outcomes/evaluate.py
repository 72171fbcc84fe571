"""What any table brings to a household, computed exactly."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from watertable.model.demand import Floats, store_demand
from watertable.model.grid.grid import Grid, Homes, cells_for, homes_of, quick_cells, widest_cell
from watertable.model.household import NO_PRICES, Backup, Household, Saving
from watertable.model.outcomes.cycles import DAYS_PER_MONTH, Cycles, Outcomes
from watertable.model.outcomes.dry_day_walk import DryDayWalk, spell_rules
from watertable.model.outcomes.walk import CHANCE, Move, Walk
from watertable.model.schedule import Schedule, Stage
from watertable.model.supply_states import supply_states
from watertable.model.table import DryDayRule, DryDayRules, SpellRules, Table, habit_rule, one_line

_COARSER, _FEWEST_CELLS, _MOST_CELLS = 2.5, 48, 600
"""For pairs, cells are so many times as wide as on an exact grid, within these limits in number."""
_PAIRS_TOLERANCE = 3e-3
_MOST_STAGES = 30
"""In a cycle with more due days, irregular gaps are walked in strides of the shortest one."""
_USUAL_PAIRS = 6
"""The size of a batch for which a grid is sized, so that all batches can share it."""
_MOST_IN_A_STEP = 30_000
"""Homes times pairs times levels. Larger arrays would take more memory and save no time."""


class PairOutcomes(NamedTuple):
    """What a saving line and an order line bring. The fields are those of `Outcomes`."""

    runs_out: float
    saving_days: float
    loads_per_month: float
    litres_spilled_per_day: float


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
        """Estimate what each pair of low lines brings. Many at once cost little more than one.

        The walk is the exact one, but on a coarser grid and without the water's age, and it steps
        all pairs together. Figures are good to 1 or 2%, so the pair that is chosen must still be
        followed exactly.
        """
        alike = defaultdict[tuple[Household, Table, float], list[DryDayRule]](list)
        for order_under in dict.fromkeys(pair.order_under for pair in pairs):
            group = [pair for pair in pairs if pair.order_under == order_under]
            alike[_simplest(self.household, table, order_under)] += group
        found: dict[DryDayRule, PairOutcomes] = {}
        for problem, group in alike.items():
            found |= dict(zip(group, _pairs_followed(*problem, tuple(group)), strict=True))
        return [found[pair] for pair in pairs]

    def habit(self, shortage: float | None = None) -> Outcomes:
        """Return the outcomes of filling to the brim, and emptying only when forced.

        The habit never saves. Where loads can be had, it orders one when the store is empty.
        """
        if self.household.capacity is None:
            raise ValueError("Without a tank there is no brim to fill to.")
        table = one_line(self.schedule, self.household.capacity)
        return self.of_table(table, shortage, (habit_rule(self.household),))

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
    pair = habit_rule(household)
    plain, table, top = _simplest(plain, table, pair.order_under)
    grid = _coarse_grid(plain, top, Homes(factors, np.full(factors.size, 1 / factors.size), 0))
    return _pairs_by_home(grid, table, (pair,))[0, :, 0].clip(0, 1)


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


def _simplest(
    household: Household, table: Table, order_under: float | None
) -> tuple[Household, Table, float]:
    """Drop all that the outcomes do not depend on, so that more homes share their answers.

    Also return the highest level that the water can reach.
    """
    saving, load, supply = household.saving, household.load, household.supply
    backup, fill = household.cans, table.highest_fill
    top = fill or household.litres_per_day
    if load and order_under:
        backup = load
        if order_under + load.litres > fill:
            top = min(max(fill, order_under) + load.litres, household.capacity or math.inf)
    household = replace(
        household,
        prices=NO_PRICES,
        saving=saving and Saving(saving.use),
        backup=backup
        and Backup(backup.litres, 0.0, backup.wait_days, None, backup.kind, backup.reliability),
    )
    if top == fill and table.is_one_line and not supply.max_litres:
        # Every dry spell then starts at the same level, so a cycle need have only one of them.
        household = household.without_cleaning()
        table = one_line(Schedule(household), fill)
    return household, table, top


@lru_cache(maxsize=512)
def _pairs_followed(
    household: Household, table: Table, top: float, pairs: tuple[DryDayRule, ...]
) -> list[PairOutcomes]:
    grid = _shared_grid(household, top)
    most = math.ceil(_MOST_IN_A_STEP / (grid.levels.size * grid.homes.weights.size))
    batches = (_pairs_by_home(grid, table, pairs[i : i + most]) for i in range(0, len(pairs), most))
    means = np.hstack([grid.homes.weights @ by_home for by_home in batches]).round(9).clip(0)
    return [PairOutcomes(*row) for row in means.T.tolist()]


def _coarse_grid(household: Household, top: float, homes: Homes | None = None) -> Grid:
    schedule, cells = Schedule(household), math.ceil(top / (_COARSER * widest_cell(household)))
    cells = min(max(cells, _FEWEST_CELLS), _MOST_CELLS)
    return Grid(schedule, top, quick_cells(schedule, top, cells, _USUAL_PAIRS), homes)


_shared_grid = lru_cache(maxsize=3)(_coarse_grid)


def _pairs_by_home(grid: Grid, table: Table, pairs: Sequence[DryDayRule]) -> Floats:
    """Return the outcomes by [field of `PairOutcomes`, home, pair]."""
    sheets = [spell_rules((pair,), grid) for pair in pairs]
    gaps, is_long = grid.household.supply.irregular, len(table.days) > _MOST_STAGES
    stride = gaps[0][0] if gaps and is_long and len(set(table.days)) == 1 else 1
    daily = DryDayWalk(grid, sheets, _PAIRS_TOLERANCE, stride, tracks_age=False).follow(table).daily
    rows = 1 - daily.enough, daily.saving_days, DAYS_PER_MONTH * daily.loads, daily.spilled
    return np.reshape(rows, (len(rows), -1, len(pairs)))
