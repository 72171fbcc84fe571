"""One BiDS sweep where the family also decides between supplies, stepping back day by day.

On a morning at age t the state is the supply state s, the order state k and the level x. Let
W(t, s, k, x) be the cost from there, and D(t, s', k', y) the cost once the morning's filling and
ordering are done, where s' and k' are tomorrow's states. With E the day's expectation:

    D = min over an ordinary and a saving day of [its costs + γ·E W(t + 1, s', k', (y − use)⁺)]
    W = a(s)·V(x) + (1 − a(s))·N(x)

where a(s) is the chance that water comes. V is as in `sweep.py`, with G = D at k' = 0, since a
supply cancels an order. N is the cost without supply: the lesser of ordering and not ordering if
k = 0, and otherwise D one order state on, after paying for a load that arrives. A load that
is due and does not come costs nothing, and leaves k' = 0.

Beyond the last age at which emptying is a choice, no decision depends on v, and the cost is affine
in it, with the same slopes at every level. Those ages are therefore swept only once, at v = 0.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.grid.levels import after_rise
from watertable.model.grid.usage import OneDay, first_days
from watertable.model.schedule import Schedule, Stage
from watertable.model.solver.sweep import Sweeper
from watertable.model.supply_states import supply_states

_TIE = 1e-11
"""An order or a saving day must gain more than this, relative to the largest cost."""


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
    """Computes Υ for a household that can save water or order a load."""

    def __init__(self, grid: Grid, shortage: float, *, may_empty_early: bool = True) -> None:
        super().__init__(grid, shortage, may_empty_early=may_empty_early)
        household = self.household = grid.household
        self.chain, self.states = supply_states(household.supply), states_by_age(self.schedule)
        self.days = [
            OneDay(household, grid.homes, grid.levels, share, mixed=True)
            for share in first_days(household)
        ]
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
            loaded = after_rise(no_order, load.litres / self.grid.step)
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
    return np.asarray(option[..., 0, :] < cost - _TIE * cost[..., :1])
