"""Everything about a household on a grid of levels that depends on no rule or shortage price."""

import math
from functools import cached_property

import numpy as np

from watertable.model.demand import Demand, Floats
from watertable.model.grid.gap import Gap, Wait, waits_of
from watertable.model.grid.homes import ONE_HOME, homes_of
from watertable.model.grid.usage import OneDay, Transform, Usage, usage_of
from watertable.model.household import Household
from watertable.model.schedule import Schedule, Stage, tries

# The relative error in cost is at most about (cell / sd)² / 8. Where the demand is itself a
# guess, the finer grid would add nothing but time.
_CELLS_PER_SD, _FEWEST_CELLS = 24, 1000
_CELLS_PER_GUESSED_SD, _FEWEST_GUESSED_CELLS = 8, 200
_MOST_CELLS = 60_000
_MOST_STATES = 3_000_000


class Grid:
    """Evenly spaced levels from 0 to `top`, with each phase's gap tabulated on them.

    Arrays are indexed by [home, level]. There is one home unless the demand is uncertain.
    """

    def __init__(
        self, schedule: Schedule, top: float, cells: int | None = None, mixed: Usage | None = None
    ) -> None:
        self.schedule, self.household = schedule, schedule.household
        self.top, self.cells = top, cells or cells_for(schedule, top)
        self.step = top / self.cells
        self.levels: Floats = np.linspace(0, top, self.cells + 1)
        self.homes = ONE_HOME if mixed else homes_of(self.household)
        demand, days = Demand(self.household.lam, self.household.mu), schedule.supply.longest_gap
        self._usage = mixed or usage_of(demand, days, self.homes.factors, self.levels)
        self.transform = Transform(self._usage.weights)
        alike = {g: Gap(self.household, g, self._usage, self.transform) for g in set(schedule.gaps)}
        self.gaps = [alike[gaps] for gaps in schedule.gaps]
        """The gap that follows each phase."""
        self._health: dict[tuple[Gap, int], Floats] = {}

    @property
    def redrawn(self) -> "Grid":
        """The grid of one home, whose use is scaled by a factor drawn afresh for each gap."""
        return self if self.homes is ONE_HOME else self._redrawn

    @cached_property
    def _redrawn(self) -> "Grid":
        return Grid(self.schedule, self.top, self.cells, self._usage.mixed(self.homes.weights))

    @cached_property
    def waits(self) -> list[Wait]:
        """The wait for water that follows a missed supply in each phase."""
        return waits_of(self.household, self.gaps, self.levels)

    @cached_property
    def one_day(self) -> OneDay:
        """The effect of an ordinary day and of a saving day."""
        return OneDay(self.household, self.homes, self.levels)

    def health(self, stage: Stage) -> Floats:
        """Return the discounted health cost of the gap that starts on this day."""
        gap = self.gaps[stage.phase]
        if (gap, stage.age) not in self._health:
            self._health[gap, stage.age] = gap.health(stage.age)
        return self._health[gap, stage.age]


def widest_cell(household: Household) -> float:
    """Return the widest cell, in litres, that still resolves a day's demand."""
    per_sd = _CELLS_PER_GUESSED_SD if household.uncertainty else _CELLS_PER_SD
    return Demand(household.lam, household.mu).sd / per_sd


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


def most_cells(schedule: Schedule) -> int:
    """Return the most cells that a user may ask for. They take about 2 GB."""
    return 10 * _MOST_STATES // _layers(schedule)


def _layers(schedule: Schedule) -> int:
    """How many arrays of levels a grid, a sweep and a walk go through."""
    supply = schedule.supply
    stages = sum(1 + len(chain.choices) + tries(supply, 1e-13) for chain in schedule.chains)
    days = sum(set(supply.gaps)) + 8 * supply.longest_gap * bool(supply.irregular)
    return (stages + days) * homes_of(schedule.household).factors.size
