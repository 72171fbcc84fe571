"""Follow a table from one emptying to the next day by day, saving and ordering by given rules.

A spell acts linearly on the distribution of the level at its start, and the distributions that a
table produces are all mixtures of very few. So each spell keeps an orthonormal basis of the starts
that it has met, steps only that basis through its days, and answers any start by a weighted sum.

The order state says where a load is: 0 means that none is on its way, and k that one arrives on
the kth morning from now.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache, partial
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid, OneDay
from watertable.model.outcomes.walk import AGED, CHANCE, Move, Walk, Water, add_raised, older
from watertable.model.schedule import Chain, Stage
from watertable.model.supply_states import supply_states
from watertable.model.table import (
    DayRule,
    DryDayRules,
    Region,
    SpellRules,
    Thresholds,
    dry_day_rule_on,
    holds,
)

_NEGLIGIBLE = 1e-8
"""A start that differs by less than this from a mixture of the basis, over all levels, is one."""
_MASS, _CARRIED_AGE, _ADDED_AGE = 0, 1, 2
"""The rows that are stepped: the chance; what becomes of each day of age that the water had at
the start; and the age that it gains during the spell. Both ages are multiplied by the chance."""


class DailySums(NamedTuple):
    """Expectations on each day of a spell, were it to last."""

    enough: Floats
    short: Floats
    drawn: Floats
    left: Floats
    saving: Floats
    loads: Floats
    spilled: Floats


class Response(NamedTuple):
    """What a spell does to the water, indexed first by [chance or chance × age, home]."""

    daily: Floats
    """Then by the field of `DailySums`, and the day."""
    ends: Floats
    """The water if supply comes after each length: then by [length, level]."""
    end_totals: Floats
    """The chance and the litres in those: then by [chance or litres, length]."""


class _Weights(NamedTuple):
    """One day's rules as weights on the levels. The last two axes are [sheet, level]."""

    orders: Floats
    only_if_empty: Floats
    """By sheet: the part of the lowest half cell that lies above a very low order line."""
    by_kind: Floats
    """First by kind of day, and just before the sheet by order state."""
    by_kind_after_load: Floats


class SteppedSpell:
    """A dry spell with a rule for each day. It serves every phase that has those rules.

    It follows several `sheets` at once, on a grid that repeats each home for each of them. A start
    is taken as a mixture of the basis if it differs by less than `tolerance` of its own size.
    """

    def __init__(
        self, grid: Grid, sheets: Sequence[Sequence[DayRule]], tolerance: float, *, tracks_age: bool
    ) -> None:
        self.grid, self.rows = grid, 3 if tracks_age else 1
        self.rules = list(zip(*sheets, strict=True))
        """By day, and then by sheet."""
        spells = supply_states(grid.household.supply).spells
        lengths = np.unique(np.concatenate([spell.lengths for spell in spells]))
        self.lengths = lengths[lengths <= len(self.rules)]
        """The days on which water may come, after a supply in any phase."""
        # A rare home counts for little in any mean, so it may be less exact.
        weights = grid.homes.weights
        self._tolerances = tolerance * np.minimum(weights.max() / weights, 100)
        self._homes = weights.size // len(sheets)
        self._basis = np.empty((weights.size, 0, 2 * grid.levels.size))
        self._responses: list[Floats] = []
        """The fields of `Response`, each indexed by [basis, row that is stepped, home, ...]."""
        self._kinds = 1 + any(any(rule.saves) for rules in set(self.rules) for rule in rules)
        self._orders = [{rule.orders for rule in sheet[1:] if rule.orders} for sheet in sheets]
        self._stays_empty = not any(self._orders) and len(set(self.rules)) == 1
        """Once every tank is empty, all later days are alike."""
        self._weights = {rules: self._weights_of(rules) for rules in set(self.rules)}

    def response(self, water: Water, lengths: int) -> Response | None:
        """Return what the spell does to this water, if any, with the `ends` of so many lengths."""
        starts = self._by_kind_of_day(water).swapaxes(0, 1)
        allowed = self._tolerances[:, None] * abs(starts).sum(axis=-1) + _NEGLIGIBLE
        while True:
            weights = starts @ self._basis.mT
            rest = starts - weights @ self._basis
            if not (is_too_large := (abs(rest).sum(axis=-1) > allowed).any(axis=0)).any():
                break
            self._extend(rest[:, is_too_large.argmax(), None])
        if not (count := weights.shape[-1]):
            return None
        # What is left over must not count as lost, or the error would grow from spell to spell.
        whole, lost = starts.sum(axis=-1), rest.sum(axis=-1)
        scale = np.divide(whole, whole - lost, np.ones(whole.shape), where=whole > 10 * abs(lost))
        by_row = (scale[..., None] * weights).swapaxes(0, 1)[[CHANCE, AGED, CHANCE][: self.rows]]

        def mixed(by_basis: Floats) -> Floats:
            flat = by_basis[:count].reshape(count, *by_row.shape[:2], -1).transpose(1, 2, 0, 3)
            rows = (by_row[:, :, None] @ flat).reshape(by_basis.shape[1:])
            rows[_CARRIED_AGE:_ADDED_AGE] += rows[_ADDED_AGE:].sum(axis=0)
            return np.asarray(rows[:_ADDED_AGE])

        daily, ends, totals = self._responses
        return Response(mixed(daily), mixed(ends[:, :, :, :lengths]), mixed(totals))

    def never_orders_at(self, litres: float) -> Floats:
        """Return 1 for each home in which a tank that stands at this level never orders."""
        flags = [not any(holds(region, litres) for region in sheet) for sheet in self._orders]
        return np.tile(np.array(flags, float), self._homes)

    def _by_kind_of_day(self, water: Water) -> Floats:
        """Return the levels on an ordinary day, then those on a saving day, along one axis."""
        ordinary = np.tile(self._weights[self.rules[0]].by_kind[0, 0, 0, 0], (self._homes, 1))
        kinds = [Water(self.grid, water.spread * share) for share in (ordinary, 1 - ordinary)]
        for litres, mass in water.points.items():
            saves = np.array([holds(rule.saves[0], litres) for rule in self.rules[0]] * self._homes)
            kinds[0].put(litres, mass * ~saves)
            kinds[1].put(litres, mass * saves)
        return np.concatenate([kind.on_grid() for kind in kinds], axis=-1)

    def _extend(self, rest: Floats) -> None:
        """Add to the basis a distribution that it does not explain."""
        rest = rest - rest @ self._basis.mT @ self._basis  # again, against rounding error
        length, count = np.linalg.norm(rest, axis=-1, keepdims=True), self._basis.shape[1]
        # In a home that the basis explains already, the rest is mere rounding error.
        matters = length > _NEGLIGIBLE / rest.shape[-1]
        vector = np.divide(rest, length, np.zeros(rest.shape), where=matters)
        self._basis = np.concatenate((self._basis, vector), axis=1)
        response = self._step_through(vector)
        if not count or count == len(self._responses[0]):  # room is made ahead, as copies are slow
            roomier = [np.empty((6 * count + 1, *new.shape)) for new in response]
            for stored, old in zip(roomier, self._responses, strict=False):
                stored[:count] = old
            self._responses = roomier
        for stored, new in zip(self._responses, response, strict=True):
            stored[count] = new

    def _step_through(self, start: Floats) -> list[Floats]:
        """Working arrays are indexed by [kind of day, home, row, order state, sheet, level]."""
        grid, kinds, rows, homes = self.grid, self._kinds, self.rows, self._homes
        sheets, size = len(self.rules[0]), grid.levels.size
        today = np.zeros((kinds, homes, rows, len(self.rules[0][0].saves), sheets, size))
        first = np.moveaxis(start.reshape(homes, 1, sheets, 2, size), 3, 0)
        today[:, :, :_ADDED_AGE, 0] = first[:kinds]
        daily = np.zeros((rows, homes, sheets, len(DailySums._fields), len(self.rules)))
        ends = np.empty((rows, homes, sheets, self.lengths.size, size))
        end_index = {length: index for index, length in enumerate(self.lengths.tolist())}
        for number, rules in enumerate((*self.rules[1:], None)):
            day, flat = grid.days[-1 if number else 0], today.reshape(kinds, homes, -1, size)
            figures = (flat @ day.figures[:kinds]).reshape(*today.shape[:-1], -1)
            daily[..., :-1, number] += figures.sum(axis=(0, 3)).swapaxes(0, 1)
            morning = day.evening(flat).reshape(today.shape[1:])
            if rows > 1:
                morning[:, _ADDED_AGE] += morning[:, _MASS]
            if number + 1 in end_index:
                ends[:, :, :, end_index[number + 1]] = morning.sum(axis=2).swapaxes(0, 1)
            if number and self._stays_empty and abs(flat[..., 1:]).max() < 1e-14:
                daily[..., number:] = daily[..., number, None]
                later = np.searchsorted(self.lengths, number + 1)
                ends[:, :, :, later:] = morning.sum(axis=2).swapaxes(0, 1)[:, :, :, None]
                break
            if rules and any(self._orders):
                loads = daily[_MASS, :, :, -2:, number + 1]
                today = self._with_loads(morning, self._weights[rules], day, today, loads)
            elif rules:
                today = self._weights[rules].by_kind * morning
            if not number and grid.days[1:] and rules == self.rules[0]:
                # While the tap runs, many tanks stay exactly on a line, and keep their kind of day.
                weights = self._weights[rules]
                unused = day.demand.atom * (1 - weights.orders) * first[:kinds]
                today[:, :, :, 0] += unused - weights.by_kind[:, :, :, 0] * unused.sum(axis=0)
        totals = np.stack((ends.sum(axis=-1), ends @ grid.levels), axis=-2)
        return [by.reshape(rows, homes * sheets, *by.shape[3:]) for by in (daily, ends, totals)]

    def _with_loads(
        self, morning: Floats, weights: _Weights, day: OneDay, yesterday: Floats, loads: Floats
    ) -> Floats:
        """Order, take delivery, and choose the kind of day. Put the loads and spills in `loads`."""
        grid, load = self.grid, self.grid.household.load
        assert load is not None
        ordered = morning[:, :, 0] * weights.orders
        if weights.only_if_empty.any():
            # Grid level 0 holds the empty tanks, which all order, and those in the lowest half
            # cell, of which only some are under so low a line.
            empty = np.vecdot(yesterday[:, :, _MASS, 0], day.runs_out[: self._kinds, :, None])
            lowest = ordered[:, _MASS, :, 0]
            lowest += weights.only_if_empty * (empty.sum(axis=0) - lowest)
        morning[:, :, 0] -= ordered
        due = morning[:, :, 1] if load.wait_days else ordered
        delivered = load.reliability * due
        if load.reliability < 1:
            morning[:, :, 0] += due - delivered
        if load.wait_days:  # each load comes a day nearer, and today's orders join at the back
            morning[:, :, 1:-1], morning[:, :, -1] = morning[:, :, 2:], ordered
        today, raised = weights.by_kind * morning, grid.levels + load.litres
        loads[..., 0] = delivered[:, _MASS].sum(axis=-1)
        loads[..., 1] = delivered[:, _MASS] @ (raised - (grid.household.capacity or np.inf)).clip(0)
        delivered[:, _CARRIED_AGE:] *= grid.levels / np.minimum(raised, grid.top)
        cells = load.litres / grid.step
        add_raised(weights.by_kind_after_load * delivered, cells, today[:, :, :, 0])
        return today

    def _weights_of(self, rules: Sequence[DayRule]) -> _Weights:
        grid, load = self.grid, self.grid.household.load

        def saves_of(rule: DayRule) -> list[Floats]:
            # A load in an empty tank leaves an exact level, so the day is chosen before the rise.
            litres = load.litres if load else 0.0
            before_load = tuple(x - litres if x <= grid.top else np.inf for x in rule.saves[0])
            return [_part_inside(region, grid.levels) for region in (*rule.saves, before_load)]

        saves = np.stack([saves_of(rule) for rule in rules], axis=1)
        by_kind = np.array((1 - saves, saves))[: self._kinds, None, None]
        orders = np.array([_part_inside(rule.orders, grid.levels) for rule in rules])
        half_cells = np.array([min(rule.orders, default=np.inf) for rule in rules]) / grid.step * 2
        only_if_empty = np.where(half_cells < 0.99, 1 - half_cells, 0.0)
        return _Weights(orders, only_if_empty, by_kind[:, :, :, :-1], by_kind[:, :, :, -1])


def _part_inside(region: Region, levels: Floats) -> Floats:
    """Return the part of each grid level's cell that is inside the region.

    The first and last levels are taken as exact, since tanks stand exactly empty or full.
    """
    inside = np.zeros(levels.size)
    for boundary in region:
        under = np.clip((boundary - levels) / levels[1] + 0.5, 0, 1)
        under[0], under[-1] = boundary > 0, boundary > levels[-1]
        inside = under - inside  # each boundary swaps inside and outside below it
    return inside


def spell_rules(rules: DryDayRules, grid: Grid) -> SpellRules:
    """Write out a sheet's low lines for each day of each phase's dry spell."""
    supply, load = grid.household.supply, grid.household.load
    order_states = 1 + (load.wait_days if load and any(r.order_under for r in rules) else 0)

    def on_day(weekday: int | None) -> DayRule:
        _, save, order = dry_day_rule_on(rules, weekday)
        orders = (order,) if order and load else ()
        return DayRule(orders, ((save,) if save else (),) * order_states)

    days = max(len(spell.states) for spell in supply_states(supply).spells)
    week = tuple(map(on_day, range(7))) if rules[1:] and supply.weekdays else (on_day(None),) * 7
    by_phase = [(week * (days // 7 + 2))[first : first + days] for first in supply.weekdays or (0,)]
    return lambda stage: by_phase[stage.phase]


class DryDayWalk(Walk):
    """Goes from each supply that comes to the next, through the dry spell between them.

    It follows the table under each of several `sheets`, for which every home is repeated. Unlike
    `Walk`, it keeps no record of the water on each day.

    With a `stride` over 1 it visits only every so many ages, and shares the water that comes in
    between out to the two around it. That is an estimate, for a table whose days are all alike.
    """

    def __init__(
        self,
        grid: Grid,
        sheets: Sequence[SpellRules],
        tolerance: float,
        stride: int = 1,
        *,
        tracks_age: bool,
    ) -> None:
        super().__init__(grid.repeated(len(sheets)), lru_cache(64)(Move), tracks_age=tracks_age)
        self.sheets, self.stride, self.states = sheets, stride, supply_states(self.household.supply)
        stepped = partial(SteppedSpell, self.grid, tolerance=tolerance, tracks_age=tracks_age)
        self._stepped = lru_cache(32)(stepped)
        self._spreads: defaultdict[int, Floats] = defaultdict(partial(np.zeros, self._shape))
        """What a supply finds, by the days since emptying."""

    def _cycle(self, chain: Chain, days: dict[Stage, Thresholds], fresh: Water) -> None:
        stages = chain.fresh, *chain.choices
        oldest = stages[-1].age
        self._unused.clear()  # what the cycle before left here was tipped out
        self._dry_spell(chain.fresh, fresh, oldest)
        while self._spreads:
            age = min(self._spreads)
            stage = stages[min(bisect_left(stages, age, key=attrgetter("age")), len(stages) - 1)]
            water, kept = self._arrived(age, self._spreads.pop(age)), self._no_water()
            self._act(stage, days[stage], water, 1.0, kept)
            self._dry_spell(Stage(stage.phase, age), kept, oldest)

    def _dry_spell(self, stage: Stage, water: Water, oldest: int) -> None:
        """Add up the spell that starts on this day. Water older than `oldest` is tipped out."""
        stepped = self._stepped(tuple(rules(stage) for rules in self.sheets))
        _, lengths, chances, _ = self.states.spells[stage.phase]
        picks = np.searchsorted(stepped.lengths, lengths)
        may_keep = int(np.searchsorted(lengths, oldest - stage.age, "right"))
        if not (response := stepped.response(water, picks[:may_keep].max(initial=0) + 1)):
            return
        for days, chance, pick in zip(lengths[:may_keep].tolist(), chances, picks, strict=False):
            age, late, ends = stage.age + days, days % self.stride, response.ends[:, :, pick]
            self._spreads[age - late] += chance * (1 - late / self.stride) * ends
            if late:
                self._spreads[age - late + self.stride] += chance * late / self.stride * ends
        self._keep_unused_levels(stage, water, stepped)
        totals = response.end_totals[CHANCE].transpose(1, 2, 0)[:, picks] * chances[:, None]
        self._add_days(stage, totals[0].sum(axis=0), response.daily)
        if may_keep < lengths.size:
            self._tip_out(stage, lengths[may_keep:], totals[:, may_keep:])

    def _keep_unused_levels(self, stage: Stage, water: Water, stepped: SteppedSpell) -> None:
        """A tank from which nothing was drawn is still exactly on its line, and needs no fill."""
        spell, first = self.states.spells[stage.phase], self.household.supply.share_from_store
        for days, chance in zip(spell.lengths.tolist(), spell.chances, strict=True):
            if (unused := math.exp(-self.household.lam * (days - 1 + first))) < 1e-6:
                return
            for litres, mass in water.points.items():
                stays = chance * unused * (1 if days == 1 else stepped.never_orders_at(litres))
                if litres:
                    self._unused[stage.age + days].append((litres, stays * older(mass, days)))

    def _add_days(self, stage: Stage, chance: Floats, daily: Floats) -> None:
        """Add up the days of a spell, which starts with this chance in each home."""
        household, totals = self.household, self.totals
        lasts = self.states.spells[stage.phase].lasts
        daily, ages = daily[..., : lasts.size], stage.age + np.arange(lasts.size)
        discounts = lasts * household.discount**ages
        health = discounts * [household.prices.health_at(age) for age in ages.tolist()]
        by_weight = (daily[CHANCE] @ np.transpose((lasts, discounts, health))).T
        sums, discounted, at_health_price = (DailySums(*fields) for fields in by_weight)
        load_price = household.load.price if household.load else 0.0
        totals.discounted_cost += at_health_price.left + load_price * discounted.loads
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
        totals.spilled += sums.spilled
        totals.drawn_times_age += DailySums(*(daily[AGED:] @ lasts).sum(axis=0).T).drawn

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
