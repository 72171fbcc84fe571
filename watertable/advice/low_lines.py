"""The low lines for a fill table, the saving line and the order line, and what to say of them.

Cans and trips need no line, so the saving line is chosen as if there were none.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from watertable.advice.frontier import (
    FEWEST_DRY_DAYS_ENDED,
    Frontier,
    Pair,
    highest_lines,
    least_burdens,
)
from watertable.advice.lines import lines_of
from watertable.advice.search import least, lowest_passing
from watertable.advice.types import Choice, ChoiceName, FrontierPoint
from watertable.model.household import WEEKDAYS, Household, Task
from watertable.model.marks import drawn_height, marks_to_try
from watertable.model.outcomes.cycles import DAYS_PER_MONTH, Outcomes
from watertable.model.outcomes.evaluate import Evaluator, PairOutcomes
from watertable.model.table import WHEN_EMPTY, DryDayRule, DryDayRules, Table, one_line
from watertable.notices import Notice, counted_notice, notice, significant

_MOST_PRICED_LINES, _MOST_PAIRED_LINES = 100, 25
_MOST_DAYS_UNDER_A_FILL_LINE = 5
"""The saving days a year that a sheet may ask for, if it also leaves part of the store empty."""
_TOO_FEW_TO_COUNT, _TOO_FEW_TO_WARN = 0.01, 0.25
"""Differences in dry days or loads a year that do not move a line, and that draw no warning."""
_SPILL_NOTED, _SPILL_WARNED = 0.02, 0.25
_LARGER_STORES = (1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20)
_FEWER_LOADS = 0.9
"""A second order line, for the last days before a supply, must cut the loads to this fraction."""
_NO_LINE, _WHEN_EMPTY = 0, 1
_MOST_ROUNDS, _LOWER_LINE_TRIES = 8, 3
_Levels = Sequence[float | None]


def candidate_lines(task: Task, highest: float | None = None) -> list[float]:
    """Return the levels at which a low line may stand: under the `highest` fill, or the brim."""
    capacity = task.household.capacity or 0.0
    highest = highest or capacity
    marks = next(marks_to_try(task, drawn_height(capacity, highest), highest))
    levels = marks.at_most(_MOST_PRICED_LINES if _is_priced(task) else _MOST_PAIRED_LINES)
    if not _is_priced(task):
        return sorted(level for level in {*levels, *task.landmarks} if level < highest)
    if task.plumbed:  # a tank that is filled through a valve is under its brim at any time
        return [level for level in levels if level < highest and level != task.lowest_fill]
    return [level for level in levels if level < highest or level == highest == capacity]


def pairs_lines(task: Task) -> bool:
    """Tell whether a low line is chosen on the frontier. Other tasks keep their old answers."""
    options = task.household.saving, task.household.load
    return not _is_priced(task) and any(one and one.under is None for one in options)


class LowLineSearch(Frontier):
    """The low lines under one table, for the evaluator's household. Nothing is found until asked.

    Outcomes are costed at `shortage`. `by_weekday` allows a priced search a second order line.
    """

    def __init__(
        self,
        task: Task,
        table: Table,
        evaluator: Evaluator,
        shortage: float | None = None,
        *,
        by_weekday: bool = False,
    ) -> None:
        household = evaluator.household
        self._has_lines = bool(household.saving or household.load)
        self._levels = candidate_lines(task, table.highest_fill) if self._has_lines else []
        super().__init__(task, table, evaluator, self._levels)
        self._shortage, self._by_weekday = shortage, by_weekday
        self._has_aim = self._has_lines and not _is_priced(task)
        self._has_fill_line = bool(lines_of(table, self.capacity))
        self._days_allowed = _MOST_DAYS_UNDER_A_FILL_LINE if self._has_fill_line else math.inf

    @cached_property
    def rules(self) -> DryDayRules:
        """The lines to print. They keep the limits, as far as any can under this table."""
        if self._has_aim:
            return (DryDayRule(None, self._chosen.save, self._chosen.order),)
        if not self._has_lines:
            return (DryDayRule(None, None, None),) if self.household.backup else ()
        saves = [None, *self._levels] if self.chooses_saving else self.saves
        orders = [None, WHEN_EMPTY, *self._levels] if self.chooses_order else self.orders
        return _PricedSearch(self.table, self.evaluator, saves, orders).cheapest(self._by_weekday)

    @cached_property
    def outcomes(self) -> Outcomes:
        """The exact outcomes of the table with those lines."""
        return self.evaluator.of_table(self.table, self._shortage, self.rules)

    @cached_property
    def wants_higher_fill(self) -> bool:
        """Whether the table makes the family save or buy water that the tap would have given."""
        is_habit = self.table == one_line(self.evaluator.schedule, self.capacity)
        if is_habit or not pairs_lines(self.task):
            return False
        # The scenario's budget is left out, so that it never moves the fill line.
        pair = self.choose(self.habit.loads if self.chooses_order else math.inf)
        saves = self.chooses_saving and pair.saving_days > 0.99 * self._days_allowed
        buys = self.chooses_order and pair.loads > self.habit.loads + _TOO_FEW_TO_COUNT
        return saves or buys or self._worse_by(pair) > _TOO_FEW_TO_COUNT

    def warnings(self) -> Iterator[Notice]:
        """Yield a warning for each limit that is broken, as by a line that the user fixed."""
        if (spilled := self._spilled_share()) >= _SPILL_WARNED:
            yield _spill(spilled)
        if not self._has_aim:
            return
        pair, saving = self._chosen, self.household.saving
        keys, lines = ("saving.under", "backup.under"), (pair.save, pair.order)
        for key, line, highest in zip(keys, lines, highest_lines(self.household), strict=True):
            if line and line > highest:
                yield notice(
                    "The setting {key} is too high. It should be at most {litres} L.",
                    key=key,
                    litres=math.floor(highest),
                )
        is_worse = self._has_fill_line and self._worse_by(pair) > _TOO_FEW_TO_WARN
        if is_worse or pair.saving_days > self._days_allowed:
            yield notice("Filling to the top would serve this home better.")
        if saving and (pair.saving_days > saving.most_days or self._lacks_storage):
            yield counted_notice(
                "This home would need to save water on more than {count} day a year.",
                "This home would need to save water on more than {count} days a year.",
                count=round(saving.most_days),
            )
        if not self.chooses_order and pair.loads > self.budget + _TOO_FEW_TO_WARN:
            yield notice("The loads cost more than the budget.")

    def storage_needed(self) -> Iterator[Notice]:
        """Name a store in which the best saving line would keep `saving.most_days`, if need be."""
        if not self._lacks_storage:
            return
        sizes = [significant(times * self.capacity, 2) for times in _LARGER_STORES]

        def is_enough(index: int) -> bool:
            larger = self._changed(replace(self.household, capacity=sizes[index]))
            return not larger.needs_more_saving_days(larger.orders[0])

        if (i := lowest_passing(is_enough, range(len(sizes)), 2)) is not None:
            yield notice("It needs more storage: about {litres} L in all.", litres=sizes[i])

    def obstacles(self) -> list[Notice]:
        """Name what keeps the order line from reaching the target, if it is missed."""
        load, aims = self.load, self.task.target and self.chooses_order
        if not (load and aims and self._chosen.dry_days > self.most_dry_days):
            return []
        if self.reaches(self.choose(math.inf, self._days_allowed)):
            return [notice("The budget is too small to reach the aim.")]
        sooner = replace(load, wait_days=0, reliability=1.0)
        larger = max(load.litres, self.capacity / 2)
        wait = notice("Loads take too long to come to reach the aim.")
        size = notice("The loads are too small to reach the aim.")
        for better, found in (
            (sooner, [wait]),
            (replace(load, litres=larger), [size]),
            (replace(sooner, litres=larger), [wait, size]),
        ):
            other = self._changed(replace(self.household, backup=better))
            (highest,) = other.pairs([self._chosen.save], other.orders[-1])
            if better != load and other.reaches(highest):
                return found
        return [notice("More storage is needed to reach the aim.")]

    def notes(self) -> Iterator[str]:
        """Say why a line is not printed, what holds the order line down, and what is spilled."""
        priced = _is_priced(self.task)
        too_dear = "It would cost more than the shortage that it prevents."
        if self.chooses_saving and not self.rules[0].save_under:
            why = too_dear if priced else self._why_not_saving()
            yield f"There is no saving line. {why} `saving.under` sets one."
        if self.chooses_order and not any(rule.order_under for rule in self.rules):
            why = too_dear if priced else "Even ordering when empty would pass `backup.budget`."
            yield f"There is no order line. {why} `backup.under` sets one."
        elif self.chooses_order and not priced and self._is_held_by_the_habit():
            buys = "This sheet spends no more on loads than the habit."
            if not self.household.saving:
                buys = "Without `saving`, the habit's money buys only ordering when empty."
            yield f"{buys} For fewer dry days, allow more, like `backup.budget: 200%`."
        if _SPILL_NOTED <= (spilled := self._spilled_share()) < _SPILL_WARNED:
            yield str(_spill(spilled))

    def choices(self, habit: Outcomes, *, may_fix_lines: bool) -> tuple[Choice, ...]:
        """Return the habit, and what its money, twice that, and the aim's would buy.

        No budget goes beyond the aim, so such a pair is shown only if the user `may_fix_lines`.
        """
        if not (self._has_aim and self.chooses_order) or self.is_seldom_dry:
            return ()

        def at(share: float, *, to_aim: bool = True) -> Pair:
            return self.choose(share * self.habit.loads, self._days_allowed, to_aim=to_aim)

        def choice(name: ChoiceName, pair: Pair, share: float) -> Choice:
            settings: tuple[str, ...] = (f"backup.budget={100 * share:.0f}%",)
            if at(share) != pair and may_fix_lines:
                order = "empty" if pair.order == WHEN_EMPTY else f"{pair.order:.10g}"
                saves = (f"saving.under={pair.save:.10g}",) if pair.save else ()
                settings = (*saves, f"backup.under={order}")
            else:
                pair = at(share)
            exact = {self.habit: habit, self._chosen: self.outcomes}
            got = exact.get(pair, pair.figures)
            return Choice(name, *pair[:2], *self._point(got), settings, pair == self._chosen)

        aim = self.choose(math.inf, self._days_allowed)
        needed = aim.loads / max(self.habit.loads, _TOO_FEW_TO_COUNT)
        share = 1.0 if aim == at(1) else math.ceil(10.2 * needed) / 10  # up, with a margin
        return (
            Choice("habit", None, WHEN_EMPTY, *self._point(habit), (), False),
            choice("same_money", at(1), 1),
            choice("twice_the_money", at(2, to_aim=False), 2),
            choice("aim", aim, share),
        )

    def points(self, most_loads_per_month: float) -> tuple[FrontierPoint, ...]:
        """Return the frontier, as far as so many loads."""
        pairs = least_burdens(self.within(12 * most_loads_per_month, self._days_allowed))
        return tuple(self._point(pair.figures) for pair in pairs)

    def _point(self, got: Outcomes | PairOutcomes) -> FrontierPoint:
        money = got.loads_per_month * (self.load.price if self.load else 0.0)
        return FrontierPoint(money, got.loads_per_month, got.runs_out, got.saving_days)

    @cached_property
    def _chosen(self) -> Pair:
        return self.choose(self.budget, self._days_allowed)

    @property
    def _lacks_storage(self) -> bool:
        is_full = self._has_aim and not self._has_fill_line
        return is_full and self.needs_more_saving_days(self._chosen.order)

    def _changed(self, household: Household) -> Frontier:
        """Return the frontier of another household, which fills to the top."""
        task = Task(household, self.task.target, best=self.task.best)
        evaluator = Evaluator(household)
        table = one_line(evaluator.schedule, household.capacity or 0.0)
        return Frontier(task, table, evaluator, candidate_lines(task))

    def _worse_by(self, pair: Pair) -> float:
        """Return the lesser of the dry days and the loads that a pair adds to the habit's."""
        return min(pair.dry_days - self.habit.dry_days, pair.loads - self.habit.loads)

    def _is_held_by_the_habit(self) -> bool:
        """Tell whether the aim is missed on the habit's money, and a higher line is allowed."""
        may_rise = self._chosen.order != self.orders[-1]
        return may_rise and not self.reaches(self._chosen) and self.budget == self.habit.loads

    def _spilled_share(self) -> float:
        """Return the share of the loads' water that is paid for but does not fit."""
        if not (load := self.load):
            return 0.0
        got = self._chosen.figures if self._has_aim else self.outcomes
        if 12 * got.loads_per_month < _TOO_FEW_TO_WARN:
            return 0.0
        return got.litres_spilled_per_day * DAYS_PER_MONTH / (got.loads_per_month * load.litres)

    def _why_not_saving(self) -> str:
        if self._chosen.dry_days < FEWEST_DRY_DAYS_ENDED:
            return "There are too few dry days for it to end."
        if not (levels := [level for level in self.saves if level]):
            return "The store has no mark that is low enough."
        # The best line is often the lowest, which does nothing. Two days' use shows the trade.
        level = min(levels, key=lambda level: abs(level - 2 * self.household.litres_per_day))
        without, got = self.pairs([None, level], self._chosen.order)
        most = min(self.most_days, self._days_allowed)
        return (
            f"Saving under {got.save:g} L would end {without.dry_days - got.dry_days:.1f} dry days "
            f"a year, for {got.saving_days:.0f} saving days. A line must end "
            f"{FEWEST_DRY_DAYS_ENDED:g}, with at most `saving.days_per_dry_day` for each, and "
            f"{most:g} in all."
        )


class _Lines(NamedTuple):
    """Each line as an index into the search's list of levels for it.

    Index 0 is no line; or, where the user fixed the line, that line, which is then the only entry.
    """

    save: int = 0
    order: int = 0
    last_days: int = 0
    """On so many days before each supply, `lower_order` takes the place of `order`."""
    lower_order: int = 0


class _PricedSearch:
    """Finds the `saves` and `orders` level of least cost, where a shortage has a price and no aim.

    Starting from no order line, each is chosen with the other in place, until neither moves.
    """

    def __init__(self, table: Table, evaluator: Evaluator, saves: _Levels, orders: _Levels) -> None:
        self.table, self.evaluator, self.household = table, evaluator, evaluator.household
        self.saves, self.orders = saves, orders
        self._saving_guess: int | None = None
        self.trial = cache(self._follow)

    def cheapest(self, by_weekday: bool) -> DryDayRules:
        """Choose the lines. `by_weekday` allows a second order line."""
        lines, seen = _Lines(), set[_Lines]()
        while lines not in seen and len(seen) < _MOST_ROUNDS:
            seen.add(lines)
            lines = self.with_order_line(self.with_saving_line(lines))
        if by_weekday and (lowered := self.with_lower_order_line(lines)) != lines:
            resaved = self.with_saving_line(lowered)
            lines = resaved if self.trial(resaved).cost <= self.trial(lines).cost else lowered
        return self.rules_of(lines)

    def rules_of(self, lines: _Lines) -> DryDayRules:
        save, order = self.saves[lines.save], self.orders[lines.order]
        if not lines.last_days:
            return (DryDayRule(None, save, order),)
        due, lower = self.household.supply.weekdays, self.orders[lines.lower_order]
        days_to_go = (min((supply - day) % 7 for supply in due) for day in range(7))
        return tuple(
            DryDayRule(name, save, lower if 0 < days <= lines.last_days else order)
            for name, days in zip(WEEKDAYS, days_to_go, strict=True)
        )

    def with_saving_line(self, lines: _Lines) -> _Lines:
        def cost(save: int) -> float:
            return significant(self.trial(lines._replace(save=save)).cost, 7)

        if not self.saves[1:]:
            return lines
        self._saving_guess = least(cost, range(1, len(self.saves)), self._saving_guess)
        return lines._replace(save=min((_NO_LINE, self._saving_guess), key=cost))

    def with_order_line(self, lines: _Lines) -> _Lines:
        def cost(order: int) -> float:
            return significant(self.trial(lines._replace(order=order)).cost, 7)

        if not self.orders[1:]:
            return lines
        cheapest = least(cost, range(_WHEN_EMPTY, len(self.orders)), lines.order or None)
        return lines._replace(order=min((_NO_LINE, cheapest), key=cost))

    def with_lower_order_line(self, lines: _Lines) -> _Lines:
        """Lower the order line shortly before supply is due, if that saves loads at no cost."""
        supply, load = self.household.supply, self.household.load
        if not (load and supply.weekdays and lines.order > _WHEN_EMPTY):
            return lines
        most_loads, found = _FEWER_LOADS * self.trial(lines).loads_per_month, []

        def lowest_at(upper: _Lines, guess: int) -> int | None:
            def passes(lower: int) -> bool:
                return self.trial(upper._replace(lower_order=lower)).cost <= self.trial(lines).cost

            return lowest_passing(passes, range(_WHEN_EMPTY, lines.order), guess)

        # An order that would arrive with the supply is cancelled, so those days gain little.
        for days in range(load.wait_days + 1, max(supply.gaps))[:_LOWER_LINE_TRIES]:
            guess = lines.order // 2
            # The line on the other days may rise, to make up for the dry days that are added.
            for order in range(lines.order, len(self.orders))[:_LOWER_LINE_TRIES]:
                upper = _Lines(lines.save, order, days, _WHEN_EMPTY)
                if self.trial(upper).loads_per_month > most_loads:
                    break
                if (lower := lowest_at(upper, guess)) is not None:
                    found.append(upper._replace(lower_order=lower))
                    guess = lower
        cheapest = min(found, key=lambda found: self.trial(found).loads_per_month, default=lines)
        return cheapest if self.trial(cheapest).loads_per_month <= most_loads else lines

    def _follow(self, lines: _Lines) -> Outcomes:
        cycles = self.evaluator.follow_low_lines(self.table, self.rules_of(lines), tracks_age=False)
        return cycles.outcomes(self.household.prices.shortage)


def _spill(share: float) -> Notice:
    return notice(
        "About {percent}% of each load does not fit in the store, but is paid for.",
        percent=round(100 * share),
    )


def _is_priced(task: Task) -> bool:
    return not task.best and task.target is None
