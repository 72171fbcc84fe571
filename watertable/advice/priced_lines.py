"""The saving line and the order line of least cost, where a shortage has a price and no target.

Starting from no order line, each is chosen with the other in place, until neither moves.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from watertable.advice.search import least, lowest_passing
from watertable.model.household import WEEKDAYS
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.tables.dry_days import DryDayRule, DryDayRules
from watertable.model.tables.table import Table
from watertable.notices import significant

_FEWER_LOADS = 0.9
"""A second order line, for the last days before a supply, must cut the loads to this fraction."""
_NO_LINE, _WHEN_EMPTY = 0, 1
_MOST_ROUNDS, _LOWER_LINE_TRIES = 8, 3
_Levels = Sequence[float | None]


class _Lines(NamedTuple):
    """Each line as an index into the search's list of levels for it.

    Index 0 is no line; or, where the user fixed the line, that line, which is then the only entry.
    """

    save: int = 0
    order: int = 0
    last_days: int = 0
    """On so many days before each supply, `lower_order` takes the place of `order`."""
    lower_order: int = 0


class PricedSearch:
    """Chooses one of the `saves` and one of the `orders`, which are levels in litres."""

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
