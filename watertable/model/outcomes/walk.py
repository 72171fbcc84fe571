"""Carry the distribution of the level from one emptying to the next, adding up what it brings."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.gap import Accounts, Duration
from watertable.model.grid.grid import Grid
from watertable.model.outcomes.water import AGED, CHANCE, Arrival, Move, Water
from watertable.model.schedule import Chain, Stage
from watertable.model.tables.table import EMPTY, Table, Thresholds


@dataclass(slots=True)
class Totals:
    """Expected sums over a cycle. Each is indexed by home."""

    discounted_cost: Floats
    """Without shortage and saving days, so that it serves any shortage price."""
    discounted_short: Floats
    days: Floats
    enough: Floats
    overdue: Floats
    days_since_emptying: Floats
    short: Floats
    bought: Floats
    discarded: Floats
    drawn: Floats
    drawn_times_age: Floats
    fills: Floats
    saving_days: Floats
    discounted_saving_days: Floats
    loads: Floats
    spilled: Floats


class Walk:
    """Follows a table through one cycle, from an emptying to the next.

    `chances` are those of the cycle's ending in each phase, indexed by [home, phase].
    Without `tracks_age` it takes about half the time, and the water's age is not a number.
    """

    def __init__(
        self, grid: Grid, move_of: Callable[[Thresholds], Move], *, tracks_age: bool
    ) -> None:
        self.grid, self.move_of, self.household = grid, move_of, grid.household
        homes = grid.homes.factors.size
        self.totals = Totals(*np.zeros((len(fields(Totals)), homes)))
        self.totals.drawn_times_age += 0.0 if tracks_age else np.nan
        self.chances, self.discounted_chances = np.zeros((2, homes, len(grid.schedule.chains)))
        self._shape = 1 + tracks_age, homes, grid.levels.size
        self._arrives = self.household.supply.arrival_chances
        # By the due day, and by the outage state, which is 1 after a missed supply.
        self._arrivals: defaultdict[Stage, defaultdict[int, Arrival]] = defaultdict(
            lambda: defaultdict(lambda: Arrival(grid))
        )

    def run(self, chain: Chain, table: Table) -> dict[Stage, dict[int, Water]]:
        """Add up the cycle. Return the water that reaches each due day, by outage state."""
        days, found = table.by_stage, {}
        self._use_until_due(chain.fresh, self._refilled(table.refills[chain.fresh.phase]))
        for stage in (*chain.choices, *chain.forced, *chain.last):
            arrived = {state: a.water() for state, a in self._arrivals.pop(stage, {}).items()}
            if not arrived:
                continue
            found[stage], is_last = arrived, stage in chain.last
            came = self._no_water()
            differs = is_last or self._arrives[1:] or self.household.supply.hours
            missed = self._no_water() if differs else came
            for state, water in arrived.items():
                self._act(stage, days.get(stage, EMPTY), water, self._arrives[state], came)
                if self._arrives[state] < 1:
                    missed.add(water, 1 - self._arrives[state])
            if is_last:
                self._wait(stage, missed)
                continue
            self._use_until_due(stage, came)
            if missed is not came:
                self._use_until_due(stage, missed, is_missed=True)
        return found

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
        emptied, discarded, filled, bought = self.move_of(day).apply(water, chance, came)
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
        outage_state = len(self._arrives) - 1 if is_missed else 0
        health = self.grid.health(gap, stage.age)
        chance = self._book(stage, mass, gap.stacked, gap.duration, health)
        if chance.max() > 1e-15:
            spectrum = self.grid.transform.of_mass(mass)
            for length, due in enumerate(self.grid.schedule.after(stage)):
                self._arrivals[due][outage_state].add(water, spectrum, gap, length)

    def _wait(self, stage: Stage, water: Water) -> None:
        if not water.points:  # supply never fails
            return
        wait = self.grid.waits[stage.phase]
        cost = wait.cost(self.household, stage.age)
        chance = self._book(stage, water.on_grid(), np.array(wait.accounts), wait.duration, cost)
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
