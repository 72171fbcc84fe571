"""Choose the two low lines for a fill table: the saving line and the order line.

Each line has a rule of its own, and is chosen with the other in place. Starting from no order line,
they are chosen in turn until neither moves. Every pair that is tried is followed exactly.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from watertable import notices
from watertable.advice.search import least, lowest_passing
from watertable.model.household import WEEKDAYS, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import DAYS_PER_YEAR, Outcomes
from watertable.model.tables.dry_days import WHEN_EMPTY, DryDayRule, DryDayRules
from watertable.model.tables.marks import drawn_height, marks_to_try
from watertable.model.tables.table import Table, one_line
from watertable.notices import Notice

AIM_UNDER_BEST = 0.99
"""The share of days that an order line must reach, where the scenario has no numeric target."""
_NEARLY_THE_MOST = 0.005
"""Where the aim is out of reach, the order line comes this near to what the highest one gives."""
_FEWEST_DRY_DAYS_ENDED = 2.0
"""A saving line that ends fewer dry days a year is not printed."""
_FEWER_LOADS = 0.9
"""A second order line, for the last days before a supply, must cut the loads to this fraction."""
_NO_LINE, _WHEN_EMPTY = 0, 1
_MANY_LOADS = 3
"""An order line that needs so many times the loads of ordering when empty draws a note."""
_MOST_LINES_TRIED, _MOST_ROUNDS, _LOWER_LINE_TRIES = 100, 8, 3


class LowLines(NamedTuple):
    """The low lines to print, and what the fill table brings with them."""

    rules: DryDayRules
    outcomes: Outcomes
    warnings: tuple[Notice, ...] = ()
    notes: tuple[str, ...] = ()


def choose_low_lines(
    task: Task,
    table: Table,
    evaluator: Evaluator,
    shortage: float | None = None,
    *,
    by_weekday: bool = True,
) -> LowLines:
    """Choose the lines for the evaluator's household. `by_weekday` allows a second order line."""
    if not evaluator.household.has_dry_day_options:
        return LowLines((), evaluator.of_table(table, shortage))
    search = _LineSearch(task, table, evaluator)
    lines = search.run(by_weekday=by_weekday)
    rules = search.rules_of(lines)
    outcomes = evaluator.of_table(table, shortage, rules)
    return LowLines(rules, outcomes, tuple(search.limits(lines)), tuple(search.notes(lines)))


def candidate_lines(task: Task, highest: float | None = None) -> list[float]:
    """Return the levels at which a low line may stand: under the `highest` fill, or the brim."""
    capacity = task.household.capacity or 0.0
    highest = highest or capacity
    marks = next(marks_to_try(task, drawn_height(capacity, highest), highest))
    levels = marks.at_most(_MOST_LINES_TRIED)
    if task.plumbed:  # a tank that is filled through a valve is under its brim at any time
        return [level for level in levels if level < highest and level != task.lowest_fill]
    return [level for level in levels if level < highest or level == highest == capacity]


class _Lines(NamedTuple):
    """Each line as an index into the search's list of levels for it.

    Index 0 is no line; or, where the user fixed the line, that line, which is then the only entry.
    """

    save: int = 0
    order: int = 0
    last_days: int = 0
    """On so many days before each supply, `lower_order` takes the place of `order`."""
    lower_order: int = 0


class _LineSearch:
    def __init__(self, task: Task, table: Table, evaluator: Evaluator) -> None:
        self.household = household = evaluator.household
        self.saving, self.backup = household.saving, household.backup
        self.is_priced = not task.best and task.target is None
        self.aim = task.target or AIM_UNDER_BEST
        levels = candidate_lines(task, table.highest_fill)
        self.saves: list[float | None] = [None, *levels]
        self.orders: list[float | None] = [None, WHEN_EMPTY, *levels]
        if self.saving is None or self.saving.under is not None:
            self.saves = [(self.saving.under or None) if self.saving else None]
        if self.backup is None or self.backup.under is not None:
            self.orders = [(self.backup.under or WHEN_EMPTY) if self.backup else None]
        self.chooses_saving, self.chooses_order = len(self.saves) > 1, len(self.orders) > 1
        # A load may leave the tank above a fill line, but not above the brim.
        starts_alike = table.highest_fill == household.capacity or not household.backup
        if not self.is_priced and starts_alike and evaluator.always_fills_alike(table):
            # Every dry spell is then the same, and one spell to a cycle is the quickest to follow.
            days = max(household.supply.gaps)
            evaluator = Evaluator(replace(household, max_days=days, scrub_day=None))
            table = one_line(evaluator.schedule, table.highest_fill)
        self.evaluator, self.table = evaluator, table
        self._saving_guess: int | None = None
        self.trial = cache(lambda lines: self._follow(lines, evaluator))

    def run(self, *, by_weekday: bool) -> _Lines:
        lines, seen = _Lines(), set[_Lines]()
        while lines not in seen and len(seen) < _MOST_ROUNDS:
            seen.add(lines)
            lines = self._with_order_line(self._with_saving_line(lines))
        if not by_weekday or (lowered := self._with_lower_order_line(lines)) == lines:
            return lines
        resaved = self._with_saving_line(lowered)
        return resaved if self._is_as_good(lines)(resaved) else lowered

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

    def limits(self, lines: _Lines) -> Iterator[Notice]:
        """Name what keeps every order line from reaching the aim, if none reaches it."""
        backup = self.backup
        if self.is_priced or not backup or not self.chooses_order or self._reaches(lines, self.aim):
            return
        household, highest = self.evaluator.household, _Lines(lines.save, len(self.orders) - 1)
        sooner, larger = replace(backup, wait_days=0), household.capacity or 0.0
        wait = notices.notice("Loads take too long to come to reach the aim.")
        size = notices.notice("The loads are too small to reach the aim.")
        for better, limits in (
            (sooner, [wait]),
            (replace(backup, litres=larger), [size]),
            (replace(sooner, litres=larger), [wait, size]),
        ):
            evaluator = Evaluator(replace(household, backup=better))
            if better != backup and self._follow(highest, evaluator).enough_water >= self.aim:
                yield from limits
                return
        yield notices.notice("More storage is needed to reach the aim.")

    def notes(self, lines: _Lines) -> Iterator[str]:
        """Say why a line is not printed, and what a dear order line would cost if it were lower."""
        got, too_dear = self.trial(lines), "It would cost more than the shortage that it prevents."
        if self.chooses_saving and not lines.save:
            why = too_dear if self.is_priced else self._why_not_saving(lines)
            yield f"There is no saving line. {why} `saving.under` sets one."
        if not (self.backup and self.chooses_order):
            return
        if not lines.order:
            yield f"There is no order line. {too_dear} `backup.under` sets one."
        elif not self.is_priced and lines.order > 2 * _WHEN_EMPTY and got.loads_per_month >= 1:
            when_empty = self.trial(_Lines(lines.save, _WHEN_EMPTY))
            if got.loads_per_month > _MANY_LOADS * when_empty.loads_per_month:
                lower = self.trial(_Lines(lines.save, middle := lines.order // 2 + 1))
                yield (
                    f"This order line is dear: {got.loads_per_month:.1f} loads a month, for "
                    f"{got.dry_days_per_year:.0f} dry days a year. With `backup.under: "
                    f"{self.orders[middle]:g}` it is {lower.loads_per_month:.1f} loads and "
                    f"{lower.dry_days_per_year:.0f} days."
                )

    def _why_not_saving(self, lines: _Lines) -> str:
        without = self.trial(lines)
        if self._saving_guess is None or without.dry_days_per_year < _FEWEST_DRY_DAYS_ENDED:
            return "There are too few dry days for it to end."
        # The best line is often the lowest, which does nothing. A middle one shows the trade.
        index = max(self._saving_guess, len(self.saves) // 2)
        got = self.trial(lines._replace(save=index))
        return (
            f"Saving under {self.saves[index]:g} L would end "
            f"{without.dry_days_per_year - got.dry_days_per_year:.1f} dry days a year, for "
            f"{DAYS_PER_YEAR * got.saving_days:.0f} saving days. A line must end "
            f"{_FEWEST_DRY_DAYS_ENDED:g}, with at most `saving.days_per_dry_day` for each."
        )

    def _follow(self, lines: _Lines, evaluator: Evaluator) -> Outcomes:
        cycles = evaluator.follow_low_lines(self.table, self.rules_of(lines), tracks_age=False)
        return cycles.outcomes(self.household.prices.shortage)

    def _with_saving_line(self, lines: _Lines) -> _Lines:
        """Minimise the cost, or else the dry days plus the saving days at the family's rate."""
        if not (saving := self.saving) or not self.chooses_saving:
            return lines
        without = lines._replace(save=0)
        if not self.is_priced and self.trial(without).dry_days_per_year < _FEWEST_DRY_DAYS_ENDED:
            return without

        def burden(save: int) -> float:
            got = self.trial(lines._replace(save=save))
            days = 1 - got.enough_water + got.saving_days / saving.days_per_dry_day
            return notices.significant(got.cost if self.is_priced else days, 7)

        self._saving_guess = least(burden, range(1, len(self.saves)), self._saving_guess)
        save = min((_NO_LINE, self._saving_guess), key=burden)
        chosen = lines._replace(save=save)
        ended = self.trial(without).dry_days_per_year - self.trial(chosen).dry_days_per_year
        return chosen if self.is_priced or ended >= _FEWEST_DRY_DAYS_ENDED else without

    def _with_order_line(self, lines: _Lines) -> _Lines:
        """Minimise the cost, or else take the lowest line that reaches the aim.

        Only a shortage price can speak against ordering when the store is empty.
        """
        if not (backup := self.backup) or not self.chooses_order:
            return lines
        settings = range(_WHEN_EMPTY, len(self.orders))
        lead_time_use = (backup.wait_days + 1) * self.household.litres_per_day
        guess = lines.order or sum((line or 0) < 1.5 * lead_time_use for line in self.orders)

        def cost(order: int) -> float:
            return notices.significant(self.trial(lines._replace(order=order)).cost, 7)

        def lowest_reaching(aim: float) -> int | None:
            return lowest_passing(
                lambda i: self._reaches(lines._replace(order=i), aim), settings, guess
            )

        if self.is_priced:
            cheapest = least(cost, settings, lines.order or None)
            return lines._replace(order=min((_NO_LINE, cheapest), key=cost))
        if (order := lowest_reaching(self.aim)) is None:
            order = lowest_reaching(self._nearly_the_most(lines)) or settings.start
        return lines._replace(order=order)

    def _with_lower_order_line(self, lines: _Lines) -> _Lines:
        """Lower the order line shortly before supply is due, if that saves enough loads."""
        supply, backup = self.household.supply, self.backup
        if not (backup and supply.weekdays and lines.order > _WHEN_EMPTY):
            return lines
        most_loads = _FEWER_LOADS * self.trial(lines).loads_per_month
        is_as_good, found = self._is_as_good(lines), []

        def lowest_at(upper: _Lines, guess: int) -> int | None:
            def passes(lower: int) -> bool:
                return is_as_good(upper._replace(lower_order=lower))

            return lowest_passing(passes, range(_WHEN_EMPTY, lines.order), guess)

        # An order that would arrive with the supply is cancelled, so those days gain little.
        for days in range(backup.wait_days + 1, max(supply.gaps))[:_LOWER_LINE_TRIES]:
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

    def _is_as_good(self, chosen: _Lines) -> Callable[[_Lines], bool]:
        """Return the test that other lines must pass to take the place of the chosen ones."""
        if self.is_priced:
            return lambda lines: self.trial(lines).cost <= self.trial(chosen).cost
        aim = self.aim if self._reaches(chosen, self.aim) else self._nearly_the_most(chosen)
        return lambda lines: self._reaches(lines, aim)

    def _reaches(self, lines: _Lines, aim: float) -> bool:
        return self.trial(lines).enough_water >= aim

    def _nearly_the_most(self, lines: _Lines) -> float:
        return self.trial(_Lines(lines.save, len(self.orders) - 1)).enough_water - _NEARLY_THE_MOST
