"""Follow a table from one emptying to the next day by day, saving and ordering by given rules.

A spell acts linearly on the distribution of the level at its start, and the distributions that a
table produces are all mixtures of very few. So each spell keeps an orthonormal basis of the starts
that it has met, steps only that basis through its days, and answers any start by a weighted sum.

The order state says where a load is: 0 means that none is on its way, and k that one arrives on
the kth morning from now.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.grid.levels import add_raised, holds, weights_of
from watertable.model.outcomes.walk import Walk
from watertable.model.outcomes.water import AGED, CHANCE, Move, Water
from watertable.model.schedule import Chain, Stage
from watertable.model.supply_states import supply_states
from watertable.model.tables.dry_days import DayRule, DryDayRules, SpellRules, dry_day_rule_on
from watertable.model.tables.table import Table, Thresholds

_TOLERANCE, _NEGLIGIBLE = 1e-4, 1e-8
"""A start is taken as a mixture of the basis if it differs by less than this, in sum over levels:
relative to its own size, and absolutely."""
MASS, CARRIED_AGE, ADDED_AGE = 0, 1, 2
"""The rows that are stepped: the chance; what becomes of each day of age that the water had at
the start; and the age that it gains during the spell. Both ages are multiplied by the chance."""


class DailySums(NamedTuple):
    """Expectations on each day of a spell, were it to last. Each is indexed by [row, day, home]."""

    enough: Floats
    short: Floats
    drawn: Floats
    left: Floats
    saving: Floats
    loads: Floats


class Response(NamedTuple):
    """What a spell does to one distribution of its basis."""

    daily: Floats
    """The `DailySums`, as one array."""
    ends: Floats
    """The level if water comes after each length, indexed by [row, length, home, level]."""
    end_totals: Floats
    """The chance and the litres in those, indexed by [chance or litres, length, home]."""


class SteppedSpell:
    """A dry spell with a rule for each day. It serves every phase that has those rules.

    Without `tracks_age`, only the row MASS is stepped, which takes a third of the time.
    """

    def __init__(self, grid: Grid, rules: Sequence[DayRule], *, tracks_age: bool) -> None:
        self.grid, self.rules, self.rows = grid, rules, 3 if tracks_age else 1
        spells = supply_states(grid.household.supply).spells
        lengths = np.unique(np.concatenate([spell.lengths for spell in spells]))
        self.lengths = lengths[lengths <= len(rules)]
        """The days on which water may come, after a supply in any phase."""
        # A rare home counts for little in any mean, so it may be less exact.
        weights = grid.homes.weights
        self._tolerances = _TOLERANCE * np.minimum(weights.max() / weights, 100)
        self._basis: list[Floats] = []
        self._responses: list[Response] = []
        self._saves_at_first = weights_of(rules[0].saves[0], grid.levels)
        self._kinds = 1 + any(any(rule.saves) for rule in rules)
        self._orders = {rule.orders for rule in rules[1:] if rule.orders}
        self._weights: dict[DayRule, tuple[Floats, Floats, Floats]] = {}

    def mixture(self, water: Water) -> list[tuple[Floats, Response]]:
        """Return the responses that make up this start's, each with its weights.

        The weights are indexed by [chance or chance × age, home].
        """
        starts = self._by_kind_of_day(water)[: min(self.rows, 2)]
        weights, rest = list[Floats](), starts
        allowed = self._tolerances * abs(starts).sum(axis=-1) + _NEGLIGIBLE
        while len(weights) < len(self._basis) or self._extend(rest, allowed):
            vector = self._basis[len(weights)]
            weights.append(np.vecdot(rest, vector))
            rest = rest - weights[-1][..., None] * vector
        # What is left over must not count as lost, or the error would grow from spell to spell.
        whole, lost = starts.sum(axis=-1), rest.sum(axis=-1)
        scale = np.divide(whole, whole - lost, np.ones(whole.shape), where=whole > 10 * abs(lost))
        return list(zip((scale * weight for weight in weights), self._responses, strict=True))

    def may_order_at(self, litres: float) -> bool:
        """Tell whether a tank that stands at this level orders a load on some day."""
        return any(holds(region, litres) for region in self._orders)

    def _by_kind_of_day(self, water: Water) -> Floats:
        """Return the levels on an ordinary day, then those on a saving day, along one axis."""
        region = self.rules[0].saves[0]
        saving = Water(self.grid, water.spread * self._saves_at_first)
        kinds = Water(self.grid, water.spread - saving.spread), saving
        for litres, mass in water.points.items():
            kinds[holds(region, litres)].put(litres, mass)
        return np.concatenate([kind.on_grid() for kind in kinds], axis=-1)

    def _extend(self, rest: Floats, allowed: Floats) -> bool:
        """Add to the basis what it does not explain, if that is too much, and say if it was."""
        for row, is_too_large in zip(rest, abs(rest).sum(axis=-1) > allowed, strict=True):
            if is_too_large.any():
                length = np.linalg.norm(row, axis=-1, keepdims=True)
                # In a home that the basis explains already, the rest is mere rounding error.
                matters = length > _NEGLIGIBLE / row.shape[-1]
                self._basis.append(np.divide(row, length, np.zeros(row.shape), where=matters))
                self._responses.append(self._step_through(self._basis[-1]))
                return True
        return False

    def _step_through(self, start: Floats) -> Response:
        """Working arrays are indexed by [kind of day, row, order state, home, level]."""
        grid, day, kinds = self.grid, self.grid.one_day, self._kinds
        _, homes, size = day.enough.shape
        movers = day.kernels[:kinds, None, None].conj()
        today = np.zeros((kinds, self.rows, len(self.rules[0].saves), homes, size))
        today[:, :ADDED_AGE, 0] = start.reshape(homes, 2, size).swapaxes(0, 1)[:kinds, None]
        daily = np.zeros((len(DailySums._fields), self.rows, len(self.rules), homes))
        ends = np.empty((self.rows, self.lengths.size, homes, size))
        end_index = {length: index for index, length in enumerate(self.lengths.tolist())}
        for number, rule in enumerate((*self.rules[1:], None)):
            levels = today.sum(axis=2) if today.shape[2] > 1 else today[:, :, 0]
            daily[:-1, :, number] = (levels.swapaxes(1, 2) @ day.figures[:kinds]).sum(axis=0).T
            morning = day.transform.mass((movers * day.transform.of_mass(today)).sum(axis=0))
            if self.rows > 1:
                morning[ADDED_AGE] += morning[MASS]
            if number + 1 in end_index:
                morning.sum(axis=1, out=ends[:, end_index[number + 1]])
            if rule:
                today, daily[-1, MASS, number + 1] = self._decide(morning, today, rule)
        return Response(daily, ends, np.array([ends[MASS].sum(axis=-1), ends[MASS] @ grid.levels]))

    def _decide(self, morning: Floats, yesterday: Floats, rule: DayRule) -> tuple[Floats, Floats]:
        """Order, take delivery, and choose the kind of day. Also return the chance of delivery."""
        grid, backup = self.grid, self.grid.household.backup
        orders, by_kind, by_kind_after_load = self._weights_for(rule)
        if backup is None or not self._orders:
            return by_kind * morning, np.zeros(1)
        ordered = morning[:, 0] * orders
        if rule.orders and (half_cells := rule.orders[0] / (grid.step / 2)) < 0.99:
            # Grid level 0 holds the empty tanks, which all order, and those in the lowest half
            # cell, of which only some are under so low a line.
            runs_out = grid.one_day.runs_out[: self._kinds]
            empty = np.vecdot(yesterday[:, MASS, 0], runs_out).sum(axis=0)
            ordered[MASS, :, 0] = empty + half_cells * (ordered[MASS, :, 0] - empty)
        morning[:, 0] -= ordered
        delivered = morning[:, 1].copy() if backup.wait_days else ordered
        if backup.wait_days:  # each load comes a day nearer, and today's orders join at the back
            morning[:, 1:-1], morning[:, -1] = morning[:, 2:], ordered
        today, loads = by_kind * morning, delivered[MASS].sum(axis=-1)
        if self.rows > 1:
            after = np.minimum(grid.levels + backup.litres, grid.top)
            delivered[CARRIED_AGE:] *= grid.levels / after
        add_raised(by_kind_after_load * delivered, backup.litres / grid.step, today[:, :, 0])
        return today, loads

    def _weights_for(self, rule: DayRule) -> tuple[Floats, Floats, Floats]:
        """Return the part of each level that orders, and that has each kind of day."""
        if rule not in self._weights:
            grid, backup = self.grid, self.grid.household.backup
            # A load in an empty tank leaves an exact level, so the day is chosen before the rise.
            load = backup.litres if backup else 0.0
            before_load = tuple(x - load if x <= grid.top else np.inf for x in rule.saves[0])
            saves = np.array([weights_of(r, grid.levels) for r in (*rule.saves, before_load)])
            by_kind = np.array((1 - saves, saves))[: self._kinds, None, :, None]
            orders = weights_of(rule.orders, grid.levels)
            self._weights[rule] = orders, by_kind[:, :, :-1], by_kind[:, :, -1]
        return self._weights[rule]


def spell_rules(rules: DryDayRules, grid: Grid) -> SpellRules:
    """Write out a sheet's low lines for each day of each phase's dry spell."""
    supply, backup = grid.household.supply, grid.household.backup
    order_states = 1 + (backup.wait_days if backup and any(r.order_under for r in rules) else 0)

    def on_day(phase: int, day: int) -> DayRule:
        weekday = (supply.weekdays[phase] + day) % 7 if supply.weekdays else None
        _, save, order = dry_day_rule_on(rules, weekday)
        return DayRule((order,) if order else (), ((save,) if save else (),) * order_states)

    spells = supply_states(supply).spells
    days = range(max(len(spell.states) for spell in spells))
    by_phase = [tuple(on_day(phase, day) for day in days) for phase in range(len(spells))]
    return lambda stage: by_phase[stage.phase]


class DryDayWalk(Walk):
    """Goes from each supply that comes to the next, through the dry spell between them."""

    def __init__(
        self,
        grid: Grid,
        move_of: Callable[[Thresholds], Move],
        spell_at: Callable[[Stage], SteppedSpell],
    ) -> None:
        super().__init__(grid, move_of)
        self.spell_at, self.states = spell_at, supply_states(self.household.supply)
        self._unused: defaultdict[int, list[tuple[float, Floats]]] = defaultdict(list)

    def run(self, chain: Chain, table: Table) -> dict[Stage, dict[int, Water]]:
        """Add up the cycle. Unlike `Walk`, it keeps no record of the water on each day."""
        days, oldest = table.by_stage, (chain.fresh, *chain.choices)[-1].age
        # What a supply finds, by [chance or chance × age, days since emptying, home, level].
        found = np.zeros((2, oldest + 1, self.totals.days.size, self.grid.levels.size))
        self._dry_spell(chain.fresh, self._refilled(table.refills[chain.fresh.phase]), found)
        for stage in chain.choices:
            water = Water.arrived(self.grid, found[:, stage.age], self._unused.pop(stage.age, []))
            kept = Water(self.grid)
            self._act(stage, days[stage], water, 1.0, kept)
            self._dry_spell(stage, kept, found)
        return {}

    def _dry_spell(self, stage: Stage, water: Water, found: Floats) -> None:
        """Add up the spell that starts on this day, and pass its water on or tip it out."""
        stepped, (_, lengths, chances, _) = self.spell_at(stage), self.states.spells[stage.phase]
        if not (mixture := stepped.mixture(water)):
            return
        ages, picks = stage.age + lengths, np.searchsorted(stepped.lengths, lengths)
        may_keep = int(np.searchsorted(ages, found.shape[1]))
        for weights, response in mixture if may_keep else ():
            ends = response.ends[:, picks[:may_keep]]
            chance, *aged = weights[:, None, :, None] * chances[:may_keep, None, None]
            found[CHANCE, ages[:may_keep]] += chance * ends[MASS]
            if aged:
                carried = aged[0] * ends[CARRIED_AGE]
                found[AGED, ages[:may_keep]] += carried + chance * ends[ADDED_AGE]
        self._keep_unused_levels(stage, water, stepped)
        totals = np.sum([w[CHANCE] * response.end_totals for w, response in mixture], axis=0)
        totals = totals[:, picks] * chances[:, None]
        self._add_days(stage, totals[0].sum(axis=0), mixture)
        if may_keep < ages.size:
            self._tip_out(stage, lengths[may_keep:], totals[:, may_keep:])

    def _keep_unused_levels(self, stage: Stage, water: Water, stepped: SteppedSpell) -> None:
        """A tank from which nothing was drawn is still exactly on its line, and needs no fill."""
        spell = self.states.spells[stage.phase]
        for days, chance in zip(spell.lengths.tolist(), spell.chances, strict=True):
            if (unused := math.exp(-self.household.lam * days)) < 1e-6:
                return
            ageing = chance * unused * np.array([[1, 0], [days, 1]])
            for litres, mass in water.points.items():
                if litres and (days == 1 or not stepped.may_order_at(litres)):
                    self._unused[stage.age + days].append((litres, ageing @ mass))

    def _add_days(
        self, stage: Stage, chance: Floats, mixture: list[tuple[Floats, Response]]
    ) -> None:
        """Add up the days of a spell, which starts with this chance in each home."""
        household, totals = self.household, self.totals
        lasts = self.states.spells[stage.phase].lasts
        daily = np.sum([w[CHANCE] * response.daily for w, response in mixture], axis=0)
        daily = daily[:, :, : lasts.size]
        ages = stage.age + np.arange(lasts.size)
        discounts = lasts * household.discount**ages
        sums = DailySums(*(lasts @ daily[:, MASS]))
        discounted = DailySums(*(discounts @ daily[:, MASS]))
        health = discounts * [household.prices.health_at(age) for age in ages.tolist()]
        load_price = household.backup.price if household.backup else 0.0
        totals.discounted_cost += health @ DailySums(*daily).left[MASS]
        totals.discounted_cost += load_price * discounted.loads
        totals.discounted_short += discounted.short
        totals.discounted_saving_days += discounted.saving
        totals.days += chance * lasts.sum()
        totals.overdue += chance * lasts[ages >= household.max_days].sum()
        totals.days_since_emptying += chance * (lasts @ ages)
        totals.enough += sums.enough
        totals.short += sums.short
        totals.drawn += sums.drawn
        totals.saving_days += sums.saving
        totals.loads += sums.loads
        if daily.shape[1] <= CARRIED_AGE:  # the age was not tracked, so no figure must come of it
            totals.drawn_times_age += np.nan
            return
        totals.drawn_times_age += lasts @ DailySums(*daily).drawn[ADDED_AGE]
        for weights, response in mixture:
            carried = DailySums(*response.daily).drawn[CARRIED_AGE, : lasts.size]
            totals.drawn_times_age += weights[AGED] * (lasts @ carried)

    def _tip_out(self, stage: Stage, lengths: NDArray[np.intp], tipped: Floats) -> None:
        """End the cycle. `tipped` is indexed by [chance or litres, length of the spell, home]."""
        states, prices = self.states.spells[stage.phase].states, self.household.prices
        phases = [self.states.phase[states[days - 1]] for days in lengths.tolist()]
        ends_in = np.eye(self.chances.shape[1])[phases]
        discounts = self.household.discount ** (stage.age + lengths)
        chance, litres = tipped
        self.chances += chance.T @ ends_in
        self.discounted_chances += (discounts * chance.T) @ ends_in
        self.totals.discarded += litres.sum(axis=0)
        self.totals.discounted_cost += discounts @ (
            prices.cleaning * chance + prices.flush * litres
        )
