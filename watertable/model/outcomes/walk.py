"""Carry the distribution of the level from one emptying to the next, adding up what it brings.

Arrays are indexed by [chance or chance × age, home]. Age times chance moves as linearly as chance
does, so carrying it is exact: a day adds the chance to it, and a fill from x to y scales it by x/y.
Where the age is not wanted, arrays have only the chance.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import fields

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.gap import Accounts, Duration
from watertable.model.grid.grid import Grid
from watertable.model.grid.usage import Spectrum
from watertable.model.outcomes.cycles import Cycles, Totals
from watertable.model.schedule import Chain, Stage
from watertable.model.table import EMPTY, Table, Thresholds

CHANCE, AGED = 0, 1


class Water:
    """A spread over the grid's levels, and point masses at exact levels.

    A tank that stands exactly on a mark belongs wholly to the band above, while the spread at a
    grid level is shared between the bands that its cell touches.
    """

    def __init__(self, grid: Grid, spread: Floats) -> None:
        self.grid, self.spread = grid, spread
        self.points: dict[float, Floats] = {}

    def put(self, level: float, mass: Floats) -> None:
        """Add a point mass at exactly this level."""
        self.points[level] = self.points[level] + mass if level in self.points else mass

    def add(self, other: "Water", chance: float) -> None:
        """Add another distribution, which holds with this chance."""
        self.spread += chance * other.spread
        for level, mass in other.points.items():
            self.put(level, chance * mass)

    def on_grid(self) -> Floats:
        """Return the whole distribution as a spread, with a last axis for the level."""
        spread = self.spread.copy()
        for level, mass in self.points.items():
            _share_out(self.grid, spread, level, mass)
        return spread


def older(mass: Floats, days: int) -> Floats:
    """Return the same water so many days later."""
    return np.concatenate((mass[:AGED], mass[AGED:] + days * mass[CHANCE]))


def add_raised(mass: Floats, cells: float, onto: Floats) -> None:
    """Add a distribution to `onto`, moved up by so many cells, but no higher than the top."""
    whole, part = divmod(cells, 1)
    shift = int(whole)
    fits = max(mass.shape[-1] - shift - 1, 0)
    higher = part * mass[..., :fits]
    onto[..., shift : shift + fits] += mass[..., :fits] - higher
    onto[..., shift + 1 :] += higher
    onto[..., -1] += mass[..., fits:].sum(axis=-1)


def _share_out(grid: Grid, spread: Floats, level: float, mass: Floats) -> None:
    """Add a point mass to the two grid levels around it."""
    position = level / grid.step
    below = min(int(position), grid.cells - 1)
    spread[..., below] += mass * (below + 1 - position)
    if position != below:
        spread[..., below + 1] += mass * (position - below)


class Move:
    """The rule as weights on the grid's levels, which serve any distribution."""

    def __init__(self, grid: Grid, day: Thresholds) -> None:
        self.grid, self.day = grid, day
        self.starts = [threshold.start for threshold in day]
        self.limit = grid.household.supply.max_litres or math.inf
        levels = grid.levels
        emptied, self.stays, self.cut_short = np.zeros((3, levels.size))
        rest, reaching = np.ones(levels.size), dict[float, Floats]()
        for (_, level), end in zip(day, [*self.starts[1:], math.inf], strict=True):
            inside = self._take_below(rest, end)
            if level is None:
                emptied += inside
                continue
            if self.limit < level:
                self.cut_short += self._take_below(inside, level - self.limit)
            if level:
                reaching[level] = reaching.get(level, 0.0) + self._take_below(inside, level)
            self.stays += inside
        self.is_cut_short = bool(self.cut_short.any())
        bought = self.limit * self.cut_short if self.is_cut_short else 0 * levels
        bought += sum(share * (level - levels) for level, share in reaching.items())
        filled = self.cut_short + sum(reaching.values())
        self.actions = np.array((emptied, emptied * levels, filled, bought))
        self.reaching = {
            level: np.array([share, share * levels / level])[..., None]
            for level, share in reaching.items()
        }

    def apply(self, water: Water, chance: float, after: Water) -> tuple[Floats, ...]:
        """Add to `after` the water that is kept, if supply comes with this chance.

        Return by home the chance of emptying, its litres, the chance of filling, and its litres.
        """
        spread = water.spread if chance == 1 else chance * water.spread
        emptied, discarded, filled, bought = self.actions @ spread[CHANCE].T
        after.spread += spread * self.stays
        if self.is_cut_short:  # these tanks rise by the limit per supply
            rising = spread * self.cut_short
            rising[AGED:] *= self.grid.levels / (self.grid.levels + self.limit)
            add_raised(rising, self.limit / self.grid.step, after.spread)
        for level, shares in self.reaching.items():
            after.put(level, (spread @ shares[: len(spread)])[..., 0])
        for x, mass in water.points.items():
            mass = chance * mass
            aim = self.day[bisect_right(self.starts, x) - 1].level
            if aim is None:
                emptied += mass[CHANCE]
                discarded += mass[CHANCE] * x
                continue
            if (y := min(max(x, aim), x + self.limit)) > x:
                filled += mass[CHANCE]
                bought += mass[CHANCE] * (y - x)
                mass[AGED:] *= x / y
            after.put(y, mass)
        return emptied, discarded, filled, bought

    def _take_below(self, shares: Floats, level: float) -> Floats:
        """Remove the part of `shares` that lies below a level, and return it."""
        position = level / self.grid.step + 0.5 if level < self.grid.top else shares.size
        whole = int(position)
        taken = np.zeros(shares.size)
        taken[: whole + 1] = shares[: whole + 1]
        if whole < shares.size:
            taken[whole] *= position - whole
        shares -= taken
        return taken


class Walk:
    """Follows a table through each cycle, from an emptying to the next.

    Without `tracks_age` it takes about half the time, and the water's age is not a number.
    """

    def __init__(
        self, grid: Grid, move_of: Callable[[Grid, Thresholds], Move], *, tracks_age: bool = True
    ) -> None:
        self.grid, self.move_of, self.household = grid, move_of, grid.household
        self._shape = 1 + tracks_age, grid.homes.factors.size, grid.levels.size
        self._arrives = self.household.supply.arrival_chances
        self.found: dict[Stage, dict[int, Water]] = {}
        """The water that has reached each due day, by the outage state, which is 1 after a miss."""
        self._spectra: defaultdict[tuple[Stage, int], Spectrum | complex] = defaultdict(complex)
        """The water on its way to a due day and an outage state, summed over the days before."""
        self._unused: defaultdict[Hashable, list[tuple[float, Floats]]] = defaultdict(list)
        """The part of the water on its way that is still exactly at a level."""

    def follow(self, table: Table) -> Cycles:
        """Add up the cycle that starts in each phase."""
        (rows, homes, _), phases = self._shape, len(table.refills)
        sums = np.zeros((len(fields(Totals)), homes, phases))
        endings = np.zeros((2, homes, phases, phases))
        for phase, chain in enumerate(self.grid.schedule.chains):
            self.totals = Totals(*sums[..., phase])
            self.totals.drawn_times_age += 0.0 if rows > AGED else np.nan
            self.chances, self.discounted_chances = endings[:, :, phase]
            self._cycle(chain, table.by_stage, self._refilled(table.refills[phase]))
        return Cycles(self.grid, sums, *endings)

    def _cycle(self, chain: Chain, days: dict[Stage, Thresholds], fresh: Water) -> None:
        """Add to the `totals`, and to the `chances` of ending, which are by [home, phase]."""
        self._use_until_due(chain.fresh, fresh)
        for stage in (*chain.choices, *chain.forced, *chain.last):
            states = [k for k in range(len(self._arrives)) if (stage, k) in self._spectra]
            if not states:
                continue
            found, is_last = self.found.setdefault(stage, {}), stage in chain.last
            came = self._no_water()
            differs = is_last or self._arrives[1:] or self.household.supply.hours
            missed = self._no_water() if differs else came
            for state in states:
                spread = self.grid.transform.mass(np.asarray(self._spectra.pop((stage, state))))
                water = found[state] = self._arrived((stage, state), spread)
                self._act(stage, days.get(stage, EMPTY), water, self._arrives[state], came)
                if self._arrives[state] < 1:
                    missed.add(water, 1 - self._arrives[state])
            if is_last:
                self._wait(stage, missed)
                continue
            self._use_until_due(stage, came)
            if missed is not came:
                self._use_until_due(stage, missed, is_missed=True)

    def _arrived(self, due: Hashable, spread: Floats) -> Water:
        """Take the tanks that are empty, or were not used, out of a spread as point masses."""
        water = Water(self.grid, spread)
        for level, mass in self._unused.pop(due, []):
            water.put(level, mass)
        for level, mass in water.points.items():
            _share_out(self.grid, spread, level, -mass)
        water.put(0.0, spread[..., 0].copy())
        spread[..., 0] = 0.0
        return water

    def _no_water(self) -> Water:
        return Water(self.grid, np.zeros(self._shape))

    def _refilled(self, refill: float) -> Water:
        level = min(refill, self.household.supply.max_litres or math.inf)
        water, prices = self._no_water(), self.household.prices
        water.put(level, np.outer((1.0, 0.0)[: self._shape[0]], np.ones(self._shape[1])))
        self.totals.bought += level
        self.totals.fills += level > 0
        self.totals.discounted_cost += prices.water * level + prices.fill * (level > 0)
        return water

    def _act(self, stage: Stage, day: Thresholds, water: Water, chance: float, came: Water) -> None:
        emptied, discarded, filled, bought = self.move_of(self.grid, day).apply(water, chance, came)
        prices, discount = self.household.prices, self.household.discount**stage.age
        self.totals.bought += bought
        self.totals.fills += filled
        self.totals.discarded += discarded
        self.chances[:, stage.phase] += emptied
        self.discounted_chances[:, stage.phase] += discount * emptied
        paid = prices.water * bought + prices.fill * filled
        paid += prices.cleaning * emptied + prices.flush * discarded
        self.totals.discounted_cost += discount * paid

    def _use_until_due(self, stage: Stage, water: Water, *, is_missed: bool = False) -> None:
        """Add up the days until the next due supply, and pass the water on to that day."""
        gap, mass = self.grid.gaps[stage.phase][-1 if is_missed else 0], water.on_grid()
        state = len(self._arrives) - 1 if is_missed else 0
        chance = self._book(stage, mass, gap.accounts, gap.duration, gap.health(stage.age))
        if chance.max() <= 1e-15:
            return
        spectrum = self.grid.transform.of_mass(mass)
        for length, due in enumerate(self.grid.schedule.after(stage)):
            days, unused = gap.days[length], gap.unused[length]
            moved = gap.movers[length] * spectrum
            if len(moved) > AGED:
                moved[AGED] += days * moved[CHANCE]
            self._spectra[due, state] += moved
            for level, point in water.points.items():
                if level and unused > 1e-12 and unused * point[CHANCE].max() > 1e-12:
                    self._unused[due, state].append((level, unused * older(point, days)))

    def _wait(self, stage: Stage, water: Water) -> None:
        if not water.points:  # supply never fails
            return
        wait = self.grid.waits[stage.phase]
        cost = wait.cost(self.household, stage.age)
        chance = self._book(stage, water.on_grid(), wait.accounts, wait.duration, cost)
        self.chances += np.outer(chance, wait.chances)
        discount = self.household.discount**stage.age
        self.discounted_chances += np.outer(discount * chance, wait.discounted_chances)

    def _book(
        self, stage: Stage, mass: Floats, accounts: Floats, duration: Duration, cost: Floats
    ) -> Floats:
        """Add up a spell that starts on this day, and return the chance of being in it."""
        totals, chance = self.totals, mass[CHANCE].sum(axis=-1)
        sums = Accounts(*np.vecdot(accounts, mass[CHANCE]))
        discount = self.household.discount**stage.age
        totals.discounted_cost += discount * np.vecdot(cost, mass[CHANCE])
        totals.discounted_short += discount * sums.discounted_short
        totals.days += chance * duration.days
        totals.enough += sums.enough
        totals.overdue += chance * duration.days_from(self.household.max_days - stage.age)
        totals.days_since_emptying += chance * (stage.age * duration.days + duration.day_numbers)
        totals.short += sums.short
        totals.discarded += sums.discarded
        totals.drawn += sums.drawn
        aged = np.vecdot(Accounts(*accounts).drawn, mass[AGED:]).sum(axis=0)
        totals.drawn_times_age += sums.drawn_by_day + aged
        return chance  # type: ignore[no-any-return]
