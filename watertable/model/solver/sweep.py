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
from watertable.model.grid.grid import Grid, OneDay, first_days
from watertable.model.grid.usage import Spectrum
from watertable.model.schedule import Schedule, Stage
from watertable.model.supply_states import supply_states

Indices = NDArray[np.intp]

_TIE = 1e-13
"""Costs this close, relative to the largest, differ only by rounding."""
_DRY_DAY_TIE = 1e-11
"""An order or a saving day must gain more than this, relative to the largest cost."""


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
        by_phase = enumerate(self._after_emptying(resets))
        rows = np.array([self.choose(Stage(i, 0), after, resets)[:, 0] for i, after in by_phase])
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
        if self.may_empty_early and stage.age:  # at age 0 the tank has just been emptied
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


def states_by_age(schedule: Schedule) -> list[list[int]]:
    """Return the supply states that can hold on the morning of each age, from 0 to the last."""
    chain = supply_states(schedule.supply)
    firsts = [spell.states[0] for spell in chain.spells]
    oldest = max((stage.age for stage in schedule.choices), default=0)
    found = [[], sorted(set(firsts))]
    for age in range(1, oldest + max(len(spell.states) for spell in chain.spells)):
        dry = {chain.if_dry[state] for state in found[age] if chain.arrives[state] < 1}
        due = (Stage(chain.phase[state], age) for state in found[age] if chain.arrives[state])
        found.append(sorted(dry | {firsts[s.phase] for s in due if schedule.may_keep(s)}))
        if not found[-1]:
            return found[:-1]
    return found


class DryDaySweeper(Sweeper):
    """Computes Υ where the family can also save water or order a load, stepping back day by day.

    On a morning at age t the state is the supply state s, the order state k and the level x. Let
    W(t, s, k, x) be the cost from there, and D(t, s', k', y) the cost once the morning's filling
    and ordering are done, where s' and k' are tomorrow's states. With E the day's expectation:

        D = min over an ordinary and a saving day of [its costs + γ·E W(t + 1, s', k', (y − use)⁺)]
        W = a(s)·V(x) + (1 − a(s))·N(x)

    where a(s) is the chance that water comes. V is as above, with G = D at k' = 0, since a supply
    cancels an order. N is the cost without supply: the lesser of ordering and not ordering if
    k = 0, and otherwise D one order state on, after paying for a load that arrives. A load that is
    due and does not come costs nothing, and leaves k' = 0.

    Beyond the last age at which emptying is a choice, no decision depends on v, and the cost is
    affine in it, with the same slopes at every level. Those ages are therefore swept only once, at
    v = 0.
    """

    def __init__(self, grid: Grid, shortage: float, *, may_empty_early: bool = True) -> None:
        super().__init__(grid, shortage, may_empty_early=may_empty_early)
        household = self.household = grid.household
        self.chain, self.states = supply_states(household.supply), states_by_age(self.schedule)
        self.days = [OneDay(grid, share, mixed=True) for share in first_days(household)]
        self.firsts = [spell.states[0] for spell in self.chain.spells]
        choices = self.schedule.choices if self.may_empty_early else ()
        self._settled_age = 1 + max((stage.age for stage in choices), default=0)
        self.dry_days: dict[int, tuple[NDArray[np.uint8], NDArray[np.uint8]]] = {}
        """By age, where it pays to order and to save, with a bit for each level. Both are indexed
        first by tomorrow's supply state, and the second then by tomorrow's order state."""

    def _after_emptying(self, resets: Floats) -> Iterator[Floats]:
        slopes = self._settled_slopes[:, None, :, None] + np.zeros(self._settled.shape)
        values = self._settled + (resets[:, 0] @ slopes)[:, :, None]
        if resets[:, 1:].size:
            values = np.concatenate((values, slopes), axis=2)
        values = self._go_back(values, range(1, self._settled_age), resets)
        after = self._through_the_day(0, values)[0]
        return (after[self.states[1].index(first), :1] for first in self.firsts)

    @cached_property
    def _settled(self) -> Floats:
        """W at the first age from which every sweep is affine in v, computed at v = 0."""
        last, load = len(self.states) - 1, self.household.load
        resets = np.zeros((len(self.schedule.chains), 1))
        # A spell that has lasted until the last age is so unlikely that it is taken to end.
        stages = (Stage(self.chain.phase[state], last) for state in self.states[last])
        values = np.array([self._emptied(stage, resets) for stage in stages])[:, None]
        values = values.repeat(1 + (load.wait_days if load else 0), axis=1)
        return self._go_back(values, range(self._settled_age, last), resets)

    @cached_property
    def _settled_slopes(self) -> Floats:
        """How the settled cost grows with v, by [supply state, phase of the next emptying]."""
        chain, discount = self.chain, self.household.discount
        arrives = np.array(chain.arrives)[:, None]
        slopes = np.eye(len(self.firsts))[chain.phase]
        for age in reversed(range(self._settled_age, len(self.states) - 1)):
            keeps = [[self.schedule.may_keep(Stage(phase, age))] for phase in range(len(slopes.T))]
            came = np.where(keeps, discount * slopes[self.firsts], np.eye(len(keeps)))
            slopes = arrives * came[chain.phase] + (1 - arrives) * discount * slopes[chain.if_dry]
        return np.asarray(slopes[self.states[self._settled_age]])

    def _go_back(self, values: Floats, ages: range, resets: Floats) -> Floats:
        """Return W at the first of these ages, from W on the morning after the last.

        W is indexed by [supply state, order state, cost and then slopes, level].
        """
        chain = self.chain
        for age in reversed(ages):
            after, without_supply = self._through_the_day(age, values)
            states, tomorrow = self.states[age], {s: i for i, s in enumerate(self.states[age + 1])}
            # Where water is sure to come there is no dry tomorrow, and any row will do.
            values = without_supply[[tomorrow.get(chain.if_dry[state], 0) for state in states]]
            arrives = np.take(chain.arrives, states)
            values *= (1 - arrives)[:, None, None, None]
            for phase in {chain.phase[state] for state in states if chain.arrives[state]}:
                stage = Stage(phase, age)
                if self.schedule.may_keep(stage):
                    came = self.choose(stage, after[tomorrow[self.firsts[phase]], :1], resets)
                    # `missed` is a view, which would keep all of this day's states in memory.
                    decision = self.decisions[stage]
                    self.decisions[stage] = decision._replace(missed=decision.filled)
                else:
                    came = self._emptied(stage, resets)
                due = arrives * (np.take(chain.phase, states) == phase)
                values += due[:, None, None, None] * came
        return values

    def _through_the_day(self, age: int, values: Floats) -> tuple[Floats, Floats]:
        """Return D and N from tomorrow's W. Both are indexed by tomorrow's supply state."""
        kinds = self._by_kind_of_day(self.days[-1], age, values)
        if self.days[1:] and (supplied := np.isin(self.states[age + 1], self.firsts)).any():
            kinds[:, supplied] = self._by_kind_of_day(self.days[0], age, values[supplied])
        saves = _is_cheaper(kinds[-1], kinds[0])
        after = np.where(saves[:, :, None], kinds[-1], kinds[0])
        # Each order state moves on, so that the first holds the cost of placing an order today.
        dry, no_order = np.roll(after, 1, axis=1), after[:, 0]
        if load := self.household.load:
            loaded = _after_rise(no_order, load.litres / self.grid.step)
            loaded[:, 0] += load.price
            arriving = min(load.wait_days, 1)
            dry[:, arriving] = load.reliability * loaded + (1 - load.reliability) * no_order
        orders = _is_cheaper(dry[:, 0], no_order)
        dry[:, 0] = np.where(orders[:, None], dry[:, 0], no_order)
        self.dry_days[age] = np.packbits(orders, axis=-1), np.packbits(saves, axis=-1)
        return after, dry

    def _by_kind_of_day(self, day: OneDay, age: int, values: Floats) -> Floats:
        """Return the cost of an ordinary day and of a saving day, along a new first axis."""
        kernels = self.household.discount * day.kernels[:, None, None]
        kinds = day.transform.values(kernels * day.transform.of_values(values))
        costs = self.shortage * day.short + self.prices.health_at(age) * day.left
        costs[1:] += self.household.saving_day_cost(self.shortage)
        kinds[:, :, :, 0] += costs[:, None]
        return kinds


def _is_cheaper(option: Floats, otherwise: Floats) -> NDArray[np.bool_]:
    """Compare two arrays whose last axes are [cost and then slopes, level], by their cost."""
    cost = otherwise[..., 0, :]
    return np.asarray(option[..., 0, :] < cost - _DRY_DAY_TIE * cost[..., :1])


def _after_rise(values: Floats, cells: float) -> Floats:
    """Return for each level the value so many cells higher, but no higher than the top."""
    whole, part = divmod(cells, 1)
    above = np.arange(values.shape[-1]) + int(whole)
    lower, upper = (values.take(index, axis=-1, mode="clip") for index in (above, above + 1))
    return np.asarray(lower + part * (upper - lower))
