"""Everything about a household on a grid of levels that depends on no rule or shortage price."""

import math
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Demand, Floats, chernoff_bound, store_demand
from watertable.model.grid.gap import Gap, Wait, waits_of
from watertable.model.grid.usage import Transform, Usage, usage_of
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
_MOST_DENSE = 110
"""Up to so many levels, a product with a matrix is quicker than a Fourier transform."""
_NINTH_DECILE = 1.2815515655446004
_FARTHEST, _FINEST = 3.9, 0.25
"""The limits on the standard normal Z of a home, and on the step between homes."""


class Homes(NamedTuple):
    """Each home's factor on its use, and its weight in a mean over homes."""

    factors: Floats
    weights: Floats
    heavy_user: int
    """The index of the home that uses more than nine in ten."""


ONE_HOME = Homes(np.ones(1), np.ones(1), 0)


def homes_of(household: Household) -> Homes:
    """Return the homes that may get a sheet, when their use is not known exactly.

    Each home's uses are scaled by its own fixed factor exp(u·Z). A mean over Z is taken by the
    trapezoid rule, whose error on a normal weight falls faster than any power of its step. The step
    follows how sharply outcomes change with Z, and one point lies on the 90th percentile.
    """
    if not household.uncertainty:
        return ONE_HOME
    supply = household.supply
    days = max(sum(days * chance for days, chance in gaps) for gaps in supply.gaps_by_phase)
    if supply.max_litres:  # a weak supply carries a deficit from one gap to the next
        days = max(days, household.max_days / 2)
    # The random spread of a gap's use, beside the uncertainty, smooths outcomes over Z.
    smoothness = math.sqrt(2 / (household.lam * days)) / household.uncertainty
    step = min(max(2 * smoothness / math.hypot(1, smoothness), _FINEST), _NINTH_DECILE)
    below, above = (int((_FARTHEST + sign * _NINTH_DECILE) / step) for sign in (1, -1))
    z = _NINTH_DECILE + step * np.arange(-below, above + 1)
    weights = np.exp(-(z**2) / 2)
    return Homes(np.exp(household.uncertainty * z), weights / weights.sum(), below)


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
    def days(self) -> list["OneDay"]:
        """The effect of a day on which water comes, and of any other day; one if equal."""
        return [OneDay(self, share) for share in first_days(self.household)]


def first_days(household: Household) -> tuple[float, ...]:
    """Return the share of uses drawn from the store if water comes, and if not; one if equal."""
    return (household.supply.share_from_store, 1.0) if household.supply.hours else (1.0,)


class OneDay:
    """One day's effect, indexed by [kind of day, home, level in the morning].

    The first kind is an ordinary day. The second, where the household can save, is a saving day.
    `share` is one of `first_days`. With `mixed`, one home has its factor drawn afresh each day.
    """

    def __init__(self, grid: Grid, share: float, *, mixed: bool = False) -> None:
        household, homes, levels = grid.household, grid.homes, grid.levels
        self.cans, self.levels = household.cans, levels
        self.demand = store_demand(household).over(share)
        kinds = (1.0, household.saving_factor) if household.saving else (1.0,)
        self.factors = np.outer(kinds, homes.factors)
        flat = usage_of(self.demand, np.ones(1), self.factors.ravel(), levels)
        usage = Usage(*(by_level.reshape(*self.factors.shape, -1) for by_level in flat))
        usage = usage.mixed(homes.weights) if mixed else usage
        self.enough, self.left, self.short, self.weights = usage
        self.transform = Transform(self.weights)
        self.kernels = self.transform.kernel(self.weights)
        self.runs_out = np.where(levels, 1 - self.enough, 1.0)
        """The chance that the tank is empty by the evening."""

    @cached_property
    def figures(self) -> Floats:
        """Along a last axis: enough, short, drawn, left, 1 on a saving day, and cans or trips."""
        cans = np.zeros(self.left.shape)
        is_saving = cans + np.arange(len(cans))[:, None, None]
        if self.cans:
            for index, factor in np.ndenumerate(self.factors):
                wanted = _cans_lacking(self.demand, self.levels / factor, self.cans.litres / factor)
                cans[index] = self.cans.reliability * wanted
        drawn = self.levels - self.left
        return np.stack((self.enough, self.short, drawn, self.left, is_saving, cans), axis=-1)

    def evening(self, mass: Floats) -> Floats:
        """Move distributions, [kind of day, home, any, level], and sum over the kinds."""
        if self.levels.size <= _MOST_DENSE:
            return np.asarray((mass @ self._matrices[: len(mass)]).sum(axis=0))
        movers = self.kernels[: len(mass), :, None].conj()
        return self.transform.mass((movers * self.transform.of_mass(mass)).sum(axis=0))

    @cached_property
    def _matrices(self) -> Floats:
        size = self.levels.size
        padded = np.concatenate((self.weights[..., ::-1], 0 * self.weights[..., 1:]), axis=-1)
        moves = np.lib.stride_tricks.sliding_window_view(padded, size, -1)[..., ::-1, :].copy()
        moves[..., 0] += 1 - self.weights.cumsum(axis=-1)
        return np.asarray(moves)


def _cans_lacking(demand: Demand, levels: Floats, litres: float) -> Floats:
    """Return E⌈(D − y)⁺ / litres⌉ at each level y, which is the sum of P(D > y + j·litres)."""
    most = chernoff_bound(demand, 1e-12)
    litres = min(litres, most)
    # The sum is taken from the top down, on a lattice whose step divides a can.
    parts = math.ceil(16 * litres / max(demand.sd, 1 / demand.mu))
    lattice = np.arange(parts * (math.ceil(most / litres) + 1)) * litres / parts
    beyond = (1 - demand.cdf(lattice)).reshape(-1, parts)
    return np.asarray(np.interp(levels, lattice, beyond[::-1].cumsum(axis=0)[::-1].ravel()))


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
