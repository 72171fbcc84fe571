"""Follow a table from one emptying to the next, where the family also acts between supplies."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid
from watertable.model.outcomes.stepping import (
    ADDED_AGE,
    CARRIED_AGE,
    MASS,
    DailySums,
    Response,
    SteppedSpell,
)
from watertable.model.outcomes.walk import Walk
from watertable.model.outcomes.water import AGED, CHANCE, Move, Water
from watertable.model.schedule import Chain, Stage
from watertable.model.supply_states import supply_states
from watertable.model.tables.dry_days import DayRule, DryDayRules, SpellRules, dry_day_rule_on
from watertable.model.tables.table import Table, Thresholds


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
