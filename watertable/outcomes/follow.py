"""What a table brings, computed by carrying the distribution of the level through each chain.

Each emptying starts a cycle. The discounted cost solves a small linear system in the cycles'
totals, and the long-run means are ratios of them (renewal-reward).
"""

import math
from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from watertable.model import grid as account
from watertable.model.demand import Floats
from watertable.model.grid import Grid
from watertable.model.stages import Stage
from watertable.outcomes.types import DAYS_PER_MONTH, Outcomes
from watertable.rules.table import Table, Thresholds


class Cycles(NamedTuple):
    """One row for each phase in which a cycle can start. Good for any shortage price."""

    totals: Floats
    costs: Floats
    """COST and SHORT_PRICED over all later cycles too."""
    rates: Floats
    """Cycles a day in the long run, after a first one in the earliest phase."""

    def cost(self, shortage: float) -> Floats:
        return np.maximum(self.costs @ (1.0, shortage), 0)

    @property
    def share(self) -> float:
        return min(max(float(self.rates @ self.totals[:, account.ENOUGH]), 0.0), 1.0)


def follow(grid: Grid, table: Table, seen: dict[Stage, Floats] | None = None) -> Cycles:
    """Follow a table. `seen` receives the distribution of the level on each due day."""
    count = len(grid.chains)
    totals, (chances, discounted) = np.zeros((count, account.ACCOUNTS)), np.zeros((2, count, count))
    shapes = iter(table.shapes)
    for start, chain in enumerate(grid.chains):
        walk = _Walk(grid, totals[start], chances[start], discounted[start])
        walk.fill_fresh(table.fresh[start])
        walk.use(chain.fresh)
        for stage, shape in zip(chain.choices, shapes, strict=False):
            if walk.mass > 1e-15:
                if seen is not None:
                    seen[stage] = walk.on_grid()
                walk.act(stage, shape)
                walk.use(stage)
        walk.finish(start)
    costs = np.linalg.solve(np.eye(count) - discounted, totals[:, : account.SHORT])
    return Cycles(totals, np.asarray(costs), _rates(chances, totals[:, account.DAYS]))


def outcomes_of(cycles: Cycles, grid: Grid, shortage: float) -> Outcomes:
    prices, emptyings = grid.household.prices, float(cycles.rates.sum())
    daily = np.maximum(cycles.rates @ cycles.totals, 0).tolist()
    money = prices.water * daily[account.BOUGHT] + prices.cleaning * emptyings
    return Outcomes(
        cost=float(cycles.cost(shortage)[0]),
        enough_water=cycles.share,
        litres_bought_per_day=daily[account.BOUGHT],
        litres_short_per_day=daily[account.SHORT],
        litres_discarded_per_day=daily[account.DISCARDED],
        money_per_month=DAYS_PER_MONTH * money,
        emptyings_per_month=DAYS_PER_MONTH * emptyings,
        mean_age_days=daily[account.AGE],
        past_max_days=daily[account.OVERDUE],
    )


def _rates(chances: Floats, days: Floats) -> Floats:
    """The chain of phases may be periodic, or fall into separate classes."""
    limit = (np.eye(days.size) + np.maximum(chances, 0)) / 2
    for _ in range(24 if days.size > 1 else 1):
        limit = limit @ limit
        limit /= limit.sum(axis=1, keepdims=True)
    return np.asarray(limit[0] / (limit @ days) @ limit)


class _Walk:
    """The level within one cycle: a spread over the grid, and point masses at exact levels.

    A tank that stands exactly on a mark belongs wholly to the band above, while the spread at a
    grid level is shared between the bands that its cell touches.
    """

    def __init__(self, grid: Grid, totals: Floats, chances: Floats, discounted: Floats) -> None:
        self.grid, self.levels, self.prices = grid, grid.levels, grid.household.prices
        self.totals, self.chances, self.discounted = totals, chances, discounted
        self.limit = grid.household.supply.max_litres or math.inf
        self.spread = np.zeros(self.levels.size)
        self.points: defaultdict[float, float] = defaultdict(float)
        self.mass = self.discount = 1.0

    def on_grid(self) -> Floats:
        return self._add_points(self.spread.copy(), 1.0)

    def fill_fresh(self, level: float) -> None:
        self.points[min(level, self.limit)] = 1.0
        self._buy(min(level, self.limit))

    def act(self, stage: Stage, shape: Thresholds) -> None:
        arrives = self.grid.household.supply.reliability
        starts = [part.start for part in shape]
        spread, points = (1 - arrives) * self.spread, defaultdict[float, float](float)
        bought = emptied = discarded = 0.0
        for x, mass in self.points.items():
            points[x] += (1 - arrives) * mass
            level = shape[bisect_right(starts, x) - 1].level
            if level is None:
                emptied += arrives * mass
                discarded += arrives * mass * x
            else:
                y = min(max(x, level), x + self.limit)
                points[y] += arrives * mass
                bought += arrives * mass * (y - x)
        rest = arrives * self.spread
        for (_, level), end in zip(shape, [*starts[1:], math.inf], strict=True):
            inside = self._take_below(rest, end)
            if level is None:
                emptied += float(inside.sum())
                discarded += float(inside @ self.levels)
                continue
            if self.limit < level:
                cut_short = self._take_below(inside, level - self.limit)
                spread += self._raised(cut_short)
                bought += self.limit * cut_short.sum()
            filled = self._take_below(inside, level)
            points[level] += float(filled.sum())
            bought += level * filled.sum() - filled @ self.levels
            spread += inside
        self.spread, self.points = spread, points
        self.mass -= emptied
        self._buy(bought)
        self.chances[stage.phase] += emptied
        self.discounted[stage.phase] += self.discount * emptied
        self.totals[account.DISCARDED] += discarded
        paid = self.prices.cleaning * emptied + self.prices.flush * discarded
        self.totals[account.COST] += self.discount * paid

    def use(self, stage: Stage) -> None:
        """Live through the days until the next due supply."""
        gap, mass = self.grid.gaps[stage.gap], self.on_grid()
        self.totals[account.COST] += self.discount * (mass @ self.grid.health[stage])
        self.totals[account.SHORT_PRICED] += self.discount * (mass @ gap.discounted_short)
        self.totals[account.SHORT] += mass @ gap.short
        self.totals[account.ENOUGH] += mass @ gap.enough
        self.totals[account.DAYS :] += np.multiply(self.mass, self.grid.calendar(stage))
        self.discount *= gap.discount
        unmoved = {x: m * gap.unused for x, m in self.points.items() if m * gap.unused > 1e-12}
        self.points = defaultdict(float, unmoved)
        self.spread = self._add_points(gap.push(mass), -1.0)
        self.points[0.0] += float(self.spread[0])
        self.spread[0] = 0.0

    def finish(self, start: int) -> None:
        ending = self.grid.endings[start]
        by_level = ending.by_level @ self.on_grid()
        by_level[: account.SHORT] *= self.discount
        self.totals[: account.BOUGHT] += by_level
        self.totals[account.DAYS :] += self.mass * ending.calendar
        self.chances += self.mass * ending.chances
        self.discounted += self.mass * self.discount * ending.discounted_chances

    def _buy(self, litres: float) -> None:
        self.totals[account.BOUGHT] += litres
        self.totals[account.COST] += self.discount * self.prices.water * litres

    def _add_points(self, spread: Floats, sign: float) -> Floats:
        for level, mass in self.points.items():
            position = level / self.grid.step
            below = min(int(position), self.grid.cells - 1)
            spread[below] += sign * mass * (below + 1 - position)
            spread[below + 1] += sign * mass * (position - below)
        return spread

    def _take_below(self, spread: Floats, level: float) -> Floats:
        """Remove the part of `spread` that lies below a level, and return it."""
        position = level / self.grid.step + 0.5 if level < self.grid.top else spread.size
        whole = int(position)
        taken = np.zeros(spread.size)
        taken[: whole + 1] = spread[: whole + 1]
        if whole < spread.size:
            taken[whole] *= position - whole
        spread -= taken
        return taken

    def _raised(self, spread: Floats) -> Floats:
        """The spread moved up by the limit per supply."""
        cells, part = divmod(self.limit / self.grid.step, 1)
        index = np.minimum(np.arange(spread.size + 1) + int(cells), spread.size - 1)
        shared = np.append((1 - part) * spread, 0) + np.append(0, part * spread)
        return np.bincount(index, shared, spread.size).astype(float)
