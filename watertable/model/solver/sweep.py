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
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.grid.usage import Spectrum
from watertable.model.schedule import Chain, Stage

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


class DryDayChoices(NamedTuple):
    """Where it pays to order and to save at one age. The last axis holds a bit for each level."""

    states: list[int]
    """Tomorrow's supply states, which index the first axis of both arrays."""
    orders: NDArray[np.uint8]
    saves: NDArray[np.uint8]
    """The second axis is tomorrow's order state."""


class Swept(NamedTuple):
    """What one sweep finds."""

    rows: Floats
    """Indexed by [phase, Υ(v) and then its slopes]."""
    decisions: dict[Stage, Decision]
    dry_days: dict[int, DryDayChoices]
    """By age. It is empty where nothing is decided between supplies."""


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

    @cached_property
    def _kernels(self) -> list[Spectrum]:
        """For each phase, [length of the gap, outage state, 1, frequency]."""
        return [
            np.stack([gap.discounted_chances[:, None, None] * gap.kernels for gap in gaps], axis=1)
            for gaps in self.grid.gaps
        ]

    def sweep(self, v: Floats, *, with_slopes: bool = False) -> Swept:
        """Find the best decisions if an emptying in each phase is worth `v`."""
        resets = np.column_stack((v, np.eye(v.size))) if with_slopes else v[:, None]
        decisions: dict[Stage, Decision] = {}
        rows = []
        for chain in self.schedule.chains:
            row, found = self._chain(chain, resets)
            rows.append(row)
            decisions |= found
        return Swept(np.array(rows), decisions, {})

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

    def before_supply(self, came: Floats, missed: Floats) -> Floats:
        """Return W, from V where water comes and G where it does not."""
        return came[None] if self._is_sure else missed + self._arrives * (came - missed)

    def _chain(self, chain: Chain, resets: Floats) -> tuple[Floats, dict[Stage, Decision]]:
        """Go back from the oldest due day to the emptying. `resets` is [phase, v and slopes]."""
        spectrum, later, decisions = self.grid.transform.of_values, dict[Stage, Spectrum](), {}
        for stage in (*chain.last, *reversed(chain.forced)):
            came = missed = self._emptied(stage, resets)
            if stage not in chain.last:
                missed = self._after_supply(stage, later)[-1]
            elif not self._is_sure:
                missed = self._waiting(stage, resets)
            later[stage] = spectrum(self.before_supply(came, missed))
        for stage in reversed(chain.choices):
            after = self._after_supply(stage, later)
            came, decisions[stage] = self.choose(stage, after, resets)
            later[stage] = spectrum(self.before_supply(came, after[-1]))
        after = self._after_supply(chain.fresh, later)
        decisions[chain.fresh] = self._decide(chain.fresh, after, resets)
        return self._kept(decisions[chain.fresh], after)[:, 0], decisions

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> tuple[Floats, Decision]:
        """Return V on a day with a choice, and the decision behind it. `after` is G."""
        decision = self._decide(stage, after, resets)
        came = self._kept(decision, after)
        if self.may_empty_early:
            empties = decision.empty < decision.keep
            np.minimum(decision.empty, decision.keep, out=came[0])
            np.copyto(came[1:], resets[stage.phase, 1:, None], where=empties)
        return came, decision

    def _decide(self, stage: Stage, after: Floats, resets: Floats) -> Decision:
        filled = self.bill + after[0, 0]
        tie = _TIE * float(filled[filled.argmax()])
        least, to = best_fill(filled, self.reach, tie, self.prices.fill)
        reset = resets[stage.phase, 0] if self.may_empty_early else math.inf
        return Decision(filled, least - self.bill, reset + self.emptying, to, tie, after[-1, 0])

    def _kept(self, decision: Decision, after: Floats) -> Floats:
        kept: Floats = after[0].take(decision.to, axis=1)
        kept[0] = decision.keep
        return kept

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
                self.grid.health(gap, stage.age)[0] + self.shortage * gap.discounted_short[0]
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
        waiting[0] += self.shortage * wait.accounts.discounted_short[0]
        return waiting


def best_fill(cost: Floats, reach: float, tie: float, fee: float = 0.0) -> tuple[Floats, Indices]:
    """Return for each level the least `cost` within `reach` above it, and the lowest level with it.

    `reach` is in cells and need not be whole. Costs within `tie` count as equal. The `fee` is paid
    for any fill at all.
    """
    least, to = _cheapest_within(cost, reach, tie)
    if not fee:
        return least, to
    stays = cost <= least + fee + tie
    return np.minimum(cost, least + fee), np.where(stays, np.arange(cost.size), to)


def _cheapest_within(cost: Floats, reach: float, tie: float) -> tuple[Floats, Indices]:
    if reach >= cost.size - 1:
        least = np.minimum.accumulate(cost[::-1])[::-1]
        return least, next_true(cost <= least + tie)
    least, to, covered = cost.copy(), np.arange(cost.size), 0
    while covered < int(reach):  # each pass doubles the window
        shift = min(covered + 1, int(reach) - covered)
        to[:-shift] = np.where(least[shift:] < least[:-shift] - tie, to[shift:], to[:-shift])
        least[:-shift] = np.minimum(least[:-shift], least[shift:])
        covered += shift
    index = np.arange(cost.size)
    at_limit = np.interp(index + reach, index, cost)
    to = np.where(at_limit < least - tie, np.minimum(index + int(reach), cost.size - 1), to)
    return np.minimum(least, at_limit), to


def next_true(flags: NDArray[np.bool_]) -> Indices:
    """Return for each position the first flagged one at or after it, or else the last."""
    flagged = np.arange(flags.size)
    flagged[~flags] = flags.size - 1
    return np.minimum.accumulate(flagged[::-1])[::-1]
