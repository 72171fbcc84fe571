"""Everything about a household on a grid of levels that depends on no rule or shortage price."""

import math
from copy import copy
from functools import cached_property

import numpy as np

from watertable.model.demand import Floats, store_demand
from watertable.model.grid.gap import Gap, Wait, waits_of
from watertable.model.grid.homes import ONE_HOME, Homes, homes_of
from watertable.model.grid.usage import OneDay, Transform, Usage, first_days, usage_of
from watertable.model.household import Household
from watertable.model.schedule import Schedule, tries
from watertable.model.supply_states import supply_states

# The relative error in cost is at most about (cell / sd)² / 8. Where the demand is itself a
# guess, the finer grid would add nothing but time.
_CELLS_PER_SD, _FEWEST_CELLS = 24, 1000
_CELLS_PER_GUESSED_SD, _FEWEST_GUESSED_CELLS = 8, 200
_MOST_CELLS = 60_000
_MOST_STATES = 3_000_000
_MOST_QUICK_STEPS = 4e6
"""Levels times homes, order states, dry spells and their days: a few tenths of a second."""


class Grid:
    """Evenly spaced levels from 0 to `top`, with each phase's gap tabulated on them.

    Arrays are indexed by [home, level]. There is one home unless the demand is uncertain.
    """

    def __init__(
        self, schedule: Schedule, top: float, cells: int | None = None, homes: Homes | None = None
    ) -> None:
        self.schedule, self.household = schedule, schedule.household
        self.top, self.cells = top, cells or cells_for(schedule, top)
        self.step = top / self.cells
        self.levels: Floats = np.linspace(0, top, self.cells + 1)
        self.homes = homes or homes_of(self.household)

    @cached_property
    def _usages(self) -> dict[float, Usage]:
        demand = store_demand(self.household)
        days = np.arange(self.schedule.supply.longest_gap, dtype=float)
        return {
            share: usage_of(demand, days + share, self.homes.factors, self.levels)
            for share in first_days(self.household)
        }

    @cached_property
    def transform(self) -> Transform:
        return Transform(self._usages[1.0].weights)

    @cached_property
    def gaps(self) -> list[list[Gap]]:
        """By phase, the gap that follows a supply and the one that follows a miss; one if equal."""
        usages, household = self._usages.items(), self.household
        alike = {
            gaps: [Gap(household, gaps, usage, self.transform, share) for share, usage in usages]
            for gaps in set(self.schedule.gaps)
        }
        return [alike[gaps] for gaps in self.schedule.gaps]

    @property
    def redrawn(self) -> "Grid":
        """The grid of one home, whose use is scaled by a factor drawn afresh for each gap."""
        return self if self.homes is ONE_HOME else self._redrawn

    @cached_property
    def _redrawn(self) -> "Grid":
        grid = Grid(self.schedule, self.top, self.cells, ONE_HOME)
        grid._usages = {share: one.mixed(self.homes.weights) for share, one in self._usages.items()}
        return grid

    def repeated(self, times: int) -> "Grid":
        """Return a grid with each home so many times in a row, to step as many rules at once."""
        grid, (factors, weights, heavy_user) = copy(self), self.homes
        grid.homes = Homes(factors.repeat(times), weights.repeat(times) / times, heavy_user * times)
        grid.days = self.days
        return grid

    @cached_property
    def waits(self) -> list[Wait]:
        """The wait for water that follows a missed supply in each phase."""
        return waits_of(self.household, [gaps[-1] for gaps in self.gaps], self.levels)

    @cached_property
    def days(self) -> list[OneDay]:
        """The effect of a day on which water comes, and of any other day; one if equal."""
        shares = first_days(self.household)
        return [OneDay(self.household, self.homes, self.levels, share) for share in shares]


def widest_cell(household: Household) -> float:
    """Return the widest cell, in litres, that still resolves a day's demand."""
    per_sd = _CELLS_PER_GUESSED_SD if household.uncertainty else _CELLS_PER_SD
    return store_demand(household).sd / per_sd


def cells_for(schedule: Schedule, top: float, *, few: bool = False) -> int:
    """Return enough cells up to `top`, as far as memory allows.

    A small tank gets finer cells than it needs; with `few`, for work that is dear, half as many.
    """
    household = schedule.household
    wanted = 100 * math.ceil(top / widest_cell(household) / 100)
    fewest = _FEWEST_GUESSED_CELLS if household.uncertainty else _FEWEST_CELLS
    return max(
        fewest // 2 if few else fewest, min(wanted, _MOST_CELLS, _MOST_STATES // _layers(schedule))
    )


def quick_cells(schedule: Schedule, top: float, cells: int, sheets: int = 1) -> int:
    """Return fewer cells where stepping by days would be slow, for so many sheets at once."""
    household, spells = schedule.household, supply_states(schedule.supply).spells
    order_states = 1 + (household.load.wait_days if household.load else 0)
    steps = (20 + len(schedule.choices)) * max(spell.lasts.size for spell in spells) * order_states
    affordable = _MOST_QUICK_STEPS / (sheets * steps * homes_of(household).factors.size)
    fewest = top / (widest_cell(household) * (5 if sheets == 1 else 8))
    return min(cells, math.ceil(max(affordable, fewest, 64)))


def most_cells(schedule: Schedule) -> int:
    """Return the most cells that a user may ask for. They take about 2 GB."""
    return 10 * _MOST_STATES // _layers(schedule)


def _layers(schedule: Schedule) -> int:
    """How many arrays of levels a grid, a sweep and a walk go through."""
    supply = schedule.supply
    stages = sum(1 + len(chain.choices) + tries(supply, 1e-13) for chain in schedule.chains)
    days = sum(set(supply.gaps)) + 8 * supply.longest_gap * bool(supply.irregular)
    return (stages + days) * homes_of(schedule.household).factors.size
