"""Many pairs of low lines at once, for choosing among them.

The walk is the exact one, but on a coarser grid and without the water's age, and it steps all pairs
together. Figures are good to 1 or 2%, so the pair that is chosen must still be followed exactly.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid, quick_cells, widest_cell
from watertable.model.grid.homes import Homes
from watertable.model.household import NO_PRICES, Backup, Household, Saving
from watertable.model.outcomes.dry_day_walk import DryDayWalk, spell_rules
from watertable.model.outcomes.types import DAYS_PER_MONTH
from watertable.model.schedule import Schedule
from watertable.model.tables.dry_days import DryDayRule
from watertable.model.tables.table import Table, one_line

_COARSER, _FEWEST_CELLS, _MOST_CELLS = 2.5, 48, 600
"""Cells are so many times as wide as on an exact grid, within these limits on their number."""
_TOLERANCE = 3e-3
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


def pair_outcomes(
    household: Household, table: Table, pairs: Sequence[DryDayRule]
) -> list[PairOutcomes]:
    """Return the outcomes of a fill table with each pair of lines."""
    alike = defaultdict[tuple[Household, Table, float], list[DryDayRule]](list)
    for order_under in dict.fromkeys(pair.order_under for pair in pairs):
        group = [pair for pair in pairs if pair.order_under == order_under]
        alike[_simplest(household, table, order_under)] += group
    found: dict[DryDayRule, PairOutcomes] = {}
    for problem, group in alike.items():
        found |= dict(zip(group, _followed(*problem, tuple(group)), strict=True))
    return [found[pair] for pair in pairs]


def runs_out_by_home(household: Household, table: Table, pair: DryDayRule, homes: Homes) -> Floats:
    """Return the share of days on which the store runs out, in each of these homes."""
    household, table, top = _simplest(household, table, pair.order_under)
    return _by_home(_grid(household, top, homes), table, (pair,))[0, :, 0]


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
        supply = replace(supply, weekdays=supply.particular_weekdays)
        household = replace(household, supply=supply, max_days=1, scrub_day=None)
        table = one_line(Schedule(household), fill)
    return household, table, top


@lru_cache(maxsize=512)
def _followed(
    household: Household, table: Table, top: float, pairs: tuple[DryDayRule, ...]
) -> list[PairOutcomes]:
    grid = _shared_grid(household, top)
    most = math.ceil(_MOST_IN_A_STEP / (grid.levels.size * grid.homes.weights.size))
    batches = (_by_home(grid, table, pairs[i : i + most]) for i in range(0, len(pairs), most))
    means = np.hstack([grid.homes.weights @ by_home for by_home in batches]).round(9).clip(0)
    return [PairOutcomes(*row) for row in means.T.tolist()]


def _grid(household: Household, top: float, homes: Homes | None = None) -> Grid:
    schedule, cells = Schedule(household), math.ceil(top / (_COARSER * widest_cell(household)))
    cells = min(max(cells, _FEWEST_CELLS), _MOST_CELLS)
    return Grid(schedule, top, quick_cells(schedule, top, cells, _USUAL_PAIRS), homes)


_shared_grid = lru_cache(maxsize=3)(_grid)


def _by_home(grid: Grid, table: Table, pairs: Sequence[DryDayRule]) -> Floats:
    """Return the outcomes by [field of `PairOutcomes`, home, pair]."""
    sheets = [spell_rules((pair,), grid) for pair in pairs]
    gaps, is_long = grid.household.supply.irregular, len(table.days) > _MOST_STAGES
    stride = gaps[0][0] if gaps and is_long and len(set(table.days)) == 1 else 1
    daily = DryDayWalk(grid, sheets, _TOLERANCE, stride, tracks_age=False).follow(table).daily
    rows = 1 - daily.enough, daily.saving_days, DAYS_PER_MONTH * daily.loads, daily.spilled
    return np.reshape(rows, (len(rows), -1, len(pairs)))
