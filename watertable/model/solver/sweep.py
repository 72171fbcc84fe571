"""One BiDS sweep of the water model.

On a due day at age t, let G(y) be the cost from level y once any filling is done, and W(x) the
cost from level x before it is known whether water comes. The gap to the next due day is g with
chance p_g, and water comes with chance a:

    G(y) = Σ p_g · [shortage and health costs of g days + γ^g · E W'((y − D_g)⁺)]
    V(x) = min{ G(x),   min_{x < y ≤ x + limit} fill + c·(y − x) + G(y),   v + cleaning + c_f·x }
    W(x) = a·V(x) + (1 − a)·G(x)

where W' belongs to the due day at age t + g. Υ(v) is the least of V's first two branches at x = 0
and age 0. Where misses come in runs, a depends on whether the last due supply came, so there are
two of W, and two of G: V uses the G that follows a supply, and W's last term the other. There are
two of G also where the running tap spares the store on the day of a supply.

The slope of Υ, the expected discount factor at the next emptying, obeys the same recursion with
the decisions held fixed. It is carried as further rows beside the cost.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.bids import Sweep
from watertable.model.demand import Floats
from watertable.model.grid.gap import Accounts
from watertable.model.grid.grid import Grid
from watertable.model.grid.usage import Spectrum
from watertable.model.schedule import Stage

Indices = NDArray[np.intp]

_TIE = 1e-13
"""Costs this close, relative to the largest, differ only by rounding."""


class Decision(NamedTuple):
    """The options on one due day. Each array is indexed by the level before acting."""

    filled: Floats
    """c·y + G(y), indexed by the level y after filling."""
    keep: Floats
    """The cost of keeping the water and making the best fill."""
    empty: Floats
    """The cost of emptying, which is infinite where the tank may not be emptied."""
    to: Indices
    """The index of the level to which the best fill goes."""
    tie: float
    """Costs that differ by less than this are equal."""
    missed: Floats
    """G where no water comes."""


class Sweeper:
    """Computes Υ for one household at one shortage price.

    Working arrays are indexed by [outage state, cost and then slopes, level]. The outage state is
    1 after a missed supply, and has an entry of its own only where that makes a difference.
    """

    def __init__(self, grid: Grid, shortage: float, *, may_empty_early: bool = True) -> None:
        self.grid, self.shortage = grid.redrawn, shortage
        self.schedule, household = grid.schedule, grid.household
        self.may_empty_early = may_empty_early and household.may_empty_early
        self.prices, limit = household.prices, household.supply.max_litres
        self.reach = math.inf if limit is None else limit / grid.step
        self.bill = self.prices.water * grid.levels
        self.emptying = self.prices.cleaning + self.prices.flush * grid.levels
        self._arrives = np.array(household.supply.arrival_chances)[:, None, None]
        self._is_sure = household.supply.reliability == 1
        self._known_ahead: dict[Stage, tuple[list[tuple[Spectrum, Stage]], Floats]] = {}
        self.decisions: dict[Stage, Decision] = {}
        """The latest sweep's options wherever water may be kept, and after each emptying."""

    @cached_property
    def _kernels(self) -> list[Spectrum]:
        """For each phase, [length of the gap, outage state, 1, frequency]."""
        return [
            np.stack([gap.discounted_chances[:, None, None] * gap.kernels for gap in gaps], axis=1)
            for gaps in self.grid.gaps
        ]

    def sweep(self, v: Floats, *, with_slopes: bool = False) -> Sweep:
        """Return Υ(v), and note the best decisions, if an emptying in each phase is worth `v`."""
        resets = np.column_stack((v, np.eye(v.size))) if with_slopes else v[:, None]
        fresh = (chain.fresh for chain in self.schedule.chains)
        after = zip(fresh, self._after_emptying(resets), strict=True)
        rows = np.array([self.choose(stage, filled, resets)[:, 0] for stage, filled in after])
        return Sweep(rows[:, 0], rows[:, 1:] if with_slopes else None)

    def upper(self) -> Floats:
        """Bound J0 by the cost of never filling, and emptying at every supply."""
        grid = self.grid
        use = float(grid.gaps[0][-1].mean_use[0])
        daily = self.shortage * use + self.prices.cleaning
        return np.full(len(self.schedule.chains), daily / (1 - grid.household.discount))

    def guess(self) -> float:
        """Guess J0 from the best rule that empties at every supply, were none missed."""
        gap, prices = self.grid.gaps[0][0], self.prices
        cycle = self.bill + self._ahead(self.schedule.chains[0].fresh)[1][0]
        cycle += prices.flush * gap.discounted_left_at_end[0]
        discount = float(gap.discounted_chances.sum())
        return (float(cycle.min()) + discount * prices.cleaning) / (1 - discount)

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> Floats:
        """Return V on a day with a choice, and note the decision behind it. `after` is G."""
        filled = self.bill + after[0, 0]
        tie = _TIE * float(filled[filled.argmax()])
        least, to = best_fill(filled, self.reach, tie, self.prices.fill)
        reset = resets[stage.phase, 0] if self.may_empty_early else math.inf
        keep, empty = least - self.bill, reset + self.emptying
        self.decisions[stage] = Decision(filled, keep, empty, to, tie, after[-1, 0])
        came: Floats = after[0].take(to, axis=1)
        came[0] = keep
        if self.may_empty_early and stage.age:
            np.minimum(empty, keep, out=came[0])
            np.copyto(came[1:], resets[stage.phase, 1:, None], where=empty < keep)
        return came

    def _after_emptying(self, resets: Floats) -> Iterator[Floats]:
        """Yield G at age 0 for each phase, going back from its oldest due day.

        `resets` is indexed by [phase, v and then its slopes].
        """
        for chain in self.schedule.chains:
            later: dict[Stage, Spectrum] = {}
            for stage in chain.last:
                came = self._emptied(stage, resets)
                missed = came if self._is_sure else self._waiting(stage, resets)
                later[stage] = self._before_supply(came, missed)
            for stage in reversed(chain.forced):
                missed = self._after_supply(stage, later)[-1]
                later[stage] = self._before_supply(self._emptied(stage, resets), missed)
            for stage in reversed(chain.choices):
                after = self._after_supply(stage, later)
                later[stage] = self._before_supply(self.choose(stage, after, resets), after[-1])
            yield self._after_supply(chain.fresh, later)

    def _before_supply(self, came: Floats, missed: Floats) -> Spectrum:
        """Return the spectrum of W, from V where water comes and G where it does not."""
        before = came[None] if self._is_sure else missed + self._arrives * (came - missed)
        return self.grid.transform.of_values(before)

    def _after_supply(self, stage: Stage, later: dict[Stage, Spectrum]) -> Floats:
        """G, from the spectra of the next due days' W."""
        ahead, own_cost = self._ahead(stage)
        total = ahead[0][0] * later[ahead[0][1]]
        for kernel, due in ahead[1:]:
            total += kernel * later[due]
        after = self.grid.transform.values(total)
        after[:, 0] += own_cost
        return after

    def _ahead(self, stage: Stage) -> tuple[list[tuple[Spectrum, Stage]], Floats]:
        """Each next due day with its kernel, and the health and shortage costs until then."""
        if stage not in self._known_ahead:
            ahead = list(zip(self._kernels[stage.phase], self.schedule.after(stage), strict=True))
            costs = [
                gap.health(stage.age)[0] + self.shortage * gap.discounted_short[0]
                for gap in self.grid.gaps[stage.phase]
            ]
            self._known_ahead[stage] = ahead, np.array(costs)
        return self._known_ahead[stage]

    def _emptied(self, stage: Stage, resets: Floats) -> Floats:
        emptied = resets[stage.phase, :, None].repeat(self.bill.size, axis=1)
        emptied[0] += self.emptying
        return emptied

    def _waiting(self, stage: Stage, resets: Floats) -> Floats:
        wait = self.grid.waits[stage.phase]
        waiting = (wait.discounted_chances @ resets)[:, None].repeat(self.bill.size, axis=1)
        waiting[0] += wait.cost(self.grid.household, stage.age)[0]
        waiting[0] += self.shortage * Accounts(*wait.accounts).discounted_short[0]
        return waiting


def best_fill(cost: Floats, reach: float, tie: float, fee: float = 0.0) -> tuple[Floats, Indices]:
    """Return for each level the least `cost` within `reach` above it, and the lowest level with it.

    `reach` is in cells and need not be whole. Costs within `tie` count as equal. The `fee` is paid
    for any fill at all.
    """
    if reach >= cost.size - 1:
        least = np.minimum.accumulate(cost[::-1])[::-1]
        to = next_true(cost <= least + tie)
    else:
        index = np.arange(cost.size)
        least, to, covered = cost.copy(), index.copy(), 0
        while covered < int(reach):  # each pass doubles the window
            shift = min(covered + 1, int(reach) - covered)
            to[:-shift] = np.where(least[shift:] < least[:-shift] - tie, to[shift:], to[:-shift])
            least[:-shift] = np.minimum(least[:-shift], least[shift:])
            covered += shift
        at_limit = np.interp(index + reach, index, cost)
        to = np.where(at_limit < least - tie, np.minimum(index + int(reach), cost.size - 1), to)
        least = np.minimum(least, at_limit)
    if not fee:
        return least, to
    stays = cost <= least + fee + tie
    return np.minimum(cost, least + fee), np.where(stays, np.arange(cost.size), to)


def next_true(flags: NDArray[np.bool_]) -> Indices:
    """Return for each position the first flagged one at or after it, or else the last."""
    flagged = np.arange(flags.size)
    flagged[~flags] = flags.size - 1
    return np.minimum.accumulate(flagged[::-1])[::-1]
