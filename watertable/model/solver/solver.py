"""Choose a grid for a household, run BiDS on it, and read off the optimal rule.

The level only falls between fills, so the grid need only reach the highest fill worth making.
It starts at a far quantile of the demand between supplies, and doubles while a fill comes near
its top. That lets it resolve demand finely however large the tank is.
"""

import math
import time
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from watertable import bids
from watertable.model.demand import Floats, chernoff_bound, store_demand
from watertable.model.grid.grid import Grid, cells_for, quick_cells, widest_cell
from watertable.model.household import Household
from watertable.model.schedule import Schedule, Stage, tries
from watertable.model.solver.sweep import Decision, DryDaySweeper, Sweeper, next_true
from watertable.model.table import DayRule, Region, SpellRules, Table, Threshold, Thresholds, tidy

_SELDOM = 1e-3
_CELLS, _GUESSED_CELLS = 2000, 400


@dataclass(frozen=True, slots=True)
class Accuracy:
    """How to solve, where the user does not leave it to us."""

    method: bids.Method = "bids"
    cells: int | None = None
    tolerance: float | None = None
    quick: bool = False
    """Long cycles may be stepped by days on fewer cells."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The optimum at one shortage price. It is read off the search's last sweep."""

    grid: Grid
    sweeper: Sweeper
    fixed_point: bids.FixedPoint

    @property
    def decisions(self) -> dict[Stage, Decision]:
        """The options on each day when water comes and may be kept, and after each emptying."""
        return self.sweeper.decisions

    @property
    def shortage(self) -> float:
        return self.sweeper.shortage

    @property
    def values(self) -> Floats:
        """The cost from an empty, clean tank, in each phase."""
        return self.fixed_point.value

    @cached_property
    def highest_fill(self) -> float:
        """No fill above this level is worth making, whatever the limit per supply."""
        highest = 0
        for decision in self.decisions.values():
            least = np.minimum.accumulate(decision.filled[::-1])[::-1]
            worth_more = np.flatnonzero(decision.filled > least + decision.tie)
            highest = max(highest, int(worth_more.max(initial=-1)) + 1)
        return float(self.grid.levels[highest])

    @property
    def is_unbounded(self) -> bool:
        """Whether a surplus costs nothing and nothing limits it, so that no fill is best."""
        household = self.grid.household
        if household.capacity or household.supply.max_litres or household.prices.water:
            return False
        fresh = (self.decisions[chain.fresh] for chain in self.grid.schedule.chains)
        return any(d.filled[-1] <= d.keep[0] + d.tie < d.filled[0] for d in fresh)


class Solver:
    """Solves one household at any shortage price, reusing its grids."""

    def __init__(
        self,
        household: Household,
        accuracy: Accuracy,
        grain: float | None = None,
        *,
        may_empty_early: bool = True,
    ) -> None:
        """The grid's top is a multiple of `grain`, so that a fill rounded up stays on it."""
        self.household, self.accuracy, self.grain = household, accuracy, grain
        self.schedule, self.may_empty_early = Schedule(household), may_empty_early
        self.demand = store_demand(household)
        self.decides_daily = bool(household.saving or household.load)
        """Cans and trips are no decision. The rule is made as if there were none."""
        self.seconds = 0.0
        self._grids: dict[tuple[float, int], Grid] = {}

    def solve(self, shortage: float) -> Solution:
        """Find the optimal rule if a missing litre costs `shortage`."""
        started = time.perf_counter()
        solution = self._grow(self.first_top(), shortage)
        is_too_high = solution.highest_fill < solution.grid.top / 2
        if self._is_coarse(solution.grid) and is_too_high and not self.decides_daily:
            top = 1.25 * solution.highest_fill + 4 * solution.grid.step
            solution = self._grow(top, shortage, snap=1)
        self.seconds += time.perf_counter() - started
        return solution

    def first_top(self) -> float:
        """Return the level up to which the grid reaches at first."""
        household, supply = self.household, self.household.supply
        if self.decides_daily and self.may_empty_early and household.may_empty_early:
            # `_above_grid` knows nothing of dry days, so this grid must cover the whole tank.
            return household.capacity or math.inf
        ample = chernoff_bound(self.demand.over(supply.longest_gap * tries(supply, 1e-3)), 1e-6)
        load = household.load.litres if household.load else 0.0
        return ample * math.exp(household.uncertainty) + load

    def grid_error(self, solution: Solution) -> float:
        """Estimate the relative error in cost on half the cells, if memory kept cells few."""
        grid = solution.grid
        if self.accuracy.cells or not self._is_coarse(grid):
            return 0.0
        other = self._on_grid(grid.top, solution.shortage, grid.cells // 2)
        floor = 1e-9 * float(solution.sweeper.upper()[0])
        return abs(float(other.values[0] - solution.values[0])) / (solution.values[0] + floor or 1)

    def _is_coarse(self, grid: Grid) -> bool:
        return not self.accuracy.cells and grid.step > 1.01 * widest_cell(self.household)

    def _grow(self, top: float, shortage: float, snap: float = 2) -> Solution:
        """Solve, raising the top until it binds nothing. Near the tank's top, use that."""
        capacity = self.household.capacity or math.inf
        while True:
            if self.grain:
                top = math.ceil(top / self.grain) * self.grain
            top = capacity if snap * top >= capacity else top
            solution = self._on_grid(top, shortage)
            if top == capacity or solution.highest_fill < 0.9 * top:
                return solution
            top *= 2

    def _on_grid(self, top: float, shortage: float, cells: int | None = None) -> Solution:
        usual = cells_for(self.schedule, top)
        if self.accuracy.quick and self.decides_daily:
            usual = quick_cells(self.schedule, top, usual)
        key = top, cells or self.accuracy.cells or usual
        if key not in self._grids:
            if len(self._grids) > 3:
                self._grids.popitem()
            self._grids[key] = Grid(self.schedule, *key)
        kind = DryDaySweeper if self.decides_daily else Sweeper
        sweeper = kind(self._grids[key], shortage, may_empty_early=self.may_empty_early)
        halving = self.accuracy.method == "bisect" and len(self.schedule.chains) == 1
        tolerance = self.accuracy.tolerance
        if tolerance is None and self.household.supply.hours:
            # The tap may meet nearly all use, and a cost near 0 is no scale for rounding error.
            tolerance = 1e-9 * float(sweeper.upper()[0] + sweeper.emptying[-1]) or None
        found = bids.search(
            partial(sweeper.sweep, with_slopes=not halving),
            upper=sweeper.upper(),
            guess=sweeper.guess(),
            modulus=self.household.discount ** min(gaps[0][0] for gaps in self.schedule.gaps),
            tolerance=tolerance,
            method=self.accuracy.method,
        )
        return Solution(self._grids[key], sweeper, found)


def optimal_table(solution: Solution, *, whole_tank: bool = False) -> Table:
    """Read off the rule, whatever the number and order of its bands.

    It covers the solver's grid, and with `whole_tank` the levels above that too.
    """
    grid, decisions = solution.grid, solution.decisions
    limit = grid.household.supply.max_litres or np.inf
    high, savings = _above_grid(solution) if whole_tank else (np.empty(0), {})
    levels = np.append(grid.levels, high)
    refills = (_aims(decisions[chain.fresh], solution)[0] for chain in grid.schedule.chains)
    days = []
    for stage in grid.schedule.choices:
        decision = decisions[stage]
        saving, aims = decision.keep - decision.empty - decision.tie, _aims(decision, solution)
        if high.size:
            saving, aims = np.append(saving, savings[stage]), np.append(aims, np.zeros(high.size))
        days.append(_thresholds(levels, saving, aims, grid.household.capacity))
    return Table(
        tuple(_neat(min(level, limit)) for level in refills), tuple(days), grid.schedule.choices
    )


def optimal_spells(solution: Solution) -> SpellRules:
    """Read off where to save and to order, on each day of the dry spell that starts at a stage.

    Days that a spell seldom reaches take the rules of the first spell after an emptying, so that
    most spells are alike and are followed only once. Under uncertainty all days do, since rules
    by age are not optimal for the real mix of homes either.
    """
    grid, household, sweeper = solution.grid, solution.grid.household, solution.sweeper
    assert isinstance(sweeper, DryDaySweeper)

    @cache
    def region(bits: bytes) -> Region:
        """Return the region that holds the cells of the flagged grid levels."""
        flags = np.unpackbits(np.frombuffer(bits, np.uint8), count=grid.levels.size)
        changes = (np.flatnonzero(flags[1:] != flags[:-1]) + 0.5) * grid.step
        return (*changes.tolist(), *[np.inf] * bool(flags[-1]))

    @cache
    def rule(age: int, tomorrow: int) -> DayRule:
        row = sweeper.states[age + 1].index(tomorrow)
        orders, saves = (bits[row] for bits in sweeper.dry_days[age])
        return DayRule(region(orders.tobytes()), tuple(region(s.tobytes()) for s in saves))

    def rules_from(stage: Stage) -> tuple[DayRule, ...]:
        spell = sweeper.chain.spells[stage.phase]
        by_age = 0 if household.uncertainty else np.count_nonzero(spell.lasts >= _SELDOM)
        ages = (day + (stage.age if day < by_age else 0) for day in range(len(spell.states)))
        return tuple(map(rule, ages, spell.states))

    return rules_from


def _aims(decision: Decision, solution: Solution) -> Floats:
    """The level to aim for from each level, or 0 to add nothing.

    Where the limit per supply cuts a fill short, the aim is the level at which it would stop.
    """
    filled, to, index = decision.filled, decision.to, np.arange(decision.to.size)
    if solution.sweeper.reach < index[-1]:
        stops = next_true(np.append(filled[1:] >= filled[:-1] - decision.tie, True))
        to = np.where(to == index + int(solution.sweeper.reach), stops[to], to)
    return np.where(to > index, solution.grid.levels[to], 0.0)


def _thresholds(levels: Floats, saving: Floats, aims: Floats, capacity: float | None) -> Thresholds:
    code = np.where(saving > 0, -1.0, aims)
    found = []
    for i in (0, *((code[1:] != code[:-1]).nonzero()[0] + 1).tolist()):
        start = levels[i]
        if i and (saving[i] > 0) != (saving[i - 1] > 0):
            start -= (levels[i] - levels[i - 1]) * saving[i] / (saving[i] - saving[i - 1])
        if i and code[i] == 0 and code[i - 1] == levels[i]:
            continue  # the top-up has reached its level
        found.append(Threshold(_neat(start), None if code[i] < 0 else _neat(code[i])))
    return tidy(found, capacity)


def _neat(litres: float) -> float:
    return float(f"{litres:.14g}")


def _above_grid(solution: Solution) -> tuple[Floats, dict[Stage, Floats]]:
    """Return the levels above the grid and, for each stage, what emptying saves at each.

    A household that follows the rule never gets there, but one may start there. No fill is worth
    making so high, so one coarser sweep settles it, with the solver's values for the lower levels.
    """
    inner, household = solution.grid, solution.grid.household
    # Without a tank, stop at more than can be used before the water must be thrown out.
    usable = chernoff_bound(store_demand(household).over(household.max_days), 1e-6)
    top = household.capacity or max(2 * inner.top, usable)
    if top <= inner.top or not inner.schedule.choices or not solution.sweeper.may_empty_early:
        return np.empty(0), {}
    grid = Grid(inner.schedule, top, _GUESSED_CELLS if household.uncertainty else _CELLS)
    sweeper = _HighSweeper(grid, solution)
    sweeper.sweep(solution.values)
    savings = {s: (d.keep - d.empty - d.tie)[sweeper.high] for s, d in sweeper.decisions.items()}
    return grid.levels[sweeper.high], savings


class _HighSweeper(Sweeper):
    def __init__(self, grid: Grid, solution: Solution) -> None:
        super().__init__(grid, solution.shortage)
        self.inner, self.high = solution, grid.levels > solution.grid.top

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> Floats:
        """Keep or empty without filling. The low levels of `after` take the solver's values."""
        leave, empty = after[0, 0].copy(), resets[stage.phase, 0] + self.emptying
        came: Floats = np.minimum(leave, empty)
        exact = self.inner.decisions[stage]
        low, levels = self.grid.levels[~self.high], self.inner.grid.levels
        came[~self.high] = np.interp(low, levels, np.minimum(exact.keep, exact.empty))
        after[-1, 0, ~self.high] = np.interp(low, levels, exact.missed)
        self.decisions[stage] = exact._replace(keep=leave, empty=empty, tie=1e-13 * leave.max())
        return came[None]
