"""One BiDS sweep of the water model.

On a due day at age t, let G(y) be the cost from level y once any filling is done, and W(x) the
cost from level x before it is known whether water comes. The gap to the next due day is g with
chance p_g, and water comes with chance a:

    G(y) = Σ p_g · [shortage and health costs of g days + γ^g · E W'((y − D_g)⁺)]
    V(x) = min{ G(x),   min_{x < y ≤ x + limit} fill + c·(y − x) + G(y),   v + cleaning + c_f·x }
    W(x) = a·V(x) + (1 − a)·G(x)

where W' belongs to the due day at age t + g. Υ(v) is the least of V's first two branches at x = 0
and age 0. Where misses come in runs, a depends on whether the last due supply came, so there are
two of W, and two of G: V uses the G that follows a supply, and W's last term the other.

The slope of Υ, the expected discount factor at the next emptying, obeys the same recursion with
the decisions held fixed. It is carried as further rows beside the cost.
"""

import math
from typing import NamedTuple

import numpy as np

from watertable import bids
from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.grid.usage import Spectrum
from watertable.model.schedule import Chain, Stage
from watertable.model.solver.fill import Indices, best_fill

_TIE = 1e-13
"""Costs this close, relative to the largest, differ only by rounding."""


class Decision(NamedTuple):
    """The options on one due day, by level."""

    filled: Floats
    """c·y + G(y)."""
    keep: Floats
    empty: Floats
    """Infinite where the tank may not be emptied."""
    to: Indices
    tie: float
    missed: Floats
    """G where no water comes."""


class Sweeper:
    """Υ for one household. `decisions` are those of the latest sweep.

    Working arrays are indexed by [last supply came or not, cost and then slopes, level].
    """

    def __init__(self, grid: Grid, shortage: float, *, may_empty_early: bool = True) -> None:
        self.grid, self.shortage = grid.redrawn, shortage
        self.schedule, household = grid.schedule, grid.household
        self.may_empty_early = may_empty_early and household.may_empty_early
        self.decisions: dict[Stage, Decision] = {}
        self.prices, limit = household.prices, household.supply.max_litres
        self.reach = math.inf if limit is None else limit / grid.step
        self.bill = self.prices.water * grid.levels
        self.emptying = self.prices.cleaning + self.prices.flush * grid.levels
        self._arrives = np.array(household.supply.arrival_chances)[:, None, None]
        self._slopes = np.eye(len(self.schedule.chains))
        self._is_sure = household.supply.reliability == 1
        self._kernels = [g.discounted_chances[:, None] * g.kernels[:, 0] for g in self.grid.gaps]
        self._short = [shortage * gap.discounted_short[0] for gap in self.grid.gaps]
        self._known_ahead: dict[Stage, tuple[list[tuple[Spectrum, Stage]], Floats]] = {}

    def __call__(self, v: Floats) -> bids.Sweep:
        rows = self._sweep(np.concatenate((v[:, None], self._slopes), axis=1))
        return bids.Sweep(rows[:, 0], rows[:, 1:])

    def values(self, v: Floats) -> Floats:
        """Υ(v), without its slope."""
        return self._sweep(v[:, None])[:, 0]

    def upper(self) -> Floats:
        """No rule need cost more than never filling, and emptying at every supply."""
        grid = self.grid
        use = float(grid.gaps[0].mean_use[0])
        daily = self.shortage * use + self.prices.cleaning
        return np.full(len(self.schedule.chains), daily / (1 - grid.household.discount))

    def guess(self) -> float:
        """The cost of the best rule that empties at every supply, were none missed."""
        gap, prices = self.grid.gaps[0], self.prices
        cycle = self.bill + self._ahead(self.schedule.chains[0].fresh)[1]
        cycle += prices.flush * gap.discounted_left_at_end[0]
        discount = float(gap.discounted_chances.sum())
        return (float(cycle.min()) + discount * prices.cleaning) / (1 - discount)

    def before_supply(self, came: Floats, missed: Floats) -> Floats:
        """W, from V and from G."""
        return came[None] if self._is_sure else missed + self._arrives * (came - missed)

    def _sweep(self, resets: Floats) -> Floats:
        """`resets` has a row for each phase: v, and then its slopes."""
        return np.array([self._chain(chain, resets) for chain in self.schedule.chains])

    def _chain(self, chain: Chain, resets: Floats) -> Floats:
        spectrum, later = self.grid.transform.of_values, dict[Stage, Spectrum]()
        for stage in (*chain.last, *reversed(chain.forced)):
            came = missed = self._emptied(stage, resets)
            if stage not in chain.last:
                missed = self._after_supply(stage, later)[-1]
            elif not self._is_sure:
                missed = self._waiting(stage, resets)
            later[stage] = spectrum(self.before_supply(came, missed))
        for stage in reversed(chain.choices):
            later[stage] = spectrum(self.choose(stage, self._after_supply(stage, later), resets))
        after = self._after_supply(chain.fresh, later)
        return self._kept(self._decide(chain.fresh, after, resets), after)[:, 0]

    def choose(self, stage: Stage, after: Floats, resets: Floats) -> Floats:
        """W on a day with a choice, from G."""
        decision = self._decide(stage, after, resets)
        came = self._kept(decision, after)
        if self.may_empty_early:
            empties = decision.empty < decision.keep
            np.minimum(decision.empty, decision.keep, out=came[0])
            np.copyto(came[1:], resets[stage.phase, 1:, None], where=empties)
        return self.before_supply(came, after[-1])

    def _decide(self, stage: Stage, after: Floats, resets: Floats) -> Decision:
        filled = self.bill + after[0, 0]
        tie = _TIE * float(filled[filled.argmax()])
        least, to = best_fill(filled, self.reach, tie, self.prices.fill)
        reset = resets[stage.phase, 0] if self.may_empty_early else math.inf
        empty = reset + self.emptying
        self.decisions[stage] = Decision(filled, least - self.bill, empty, to, tie, after[-1, 0])
        return self.decisions[stage]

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
            self._known_ahead[stage] = ahead, self.grid.health(stage)[0] + self._short[stage.phase]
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
