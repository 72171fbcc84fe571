"""The two low lines on a sheet: under one, save water; under the other, order a load."""

from collections.abc import Callable
from typing import NamedTuple

from watertable.model.grid.levels import Region
from watertable.model.household import WEEKDAYS
from watertable.model.schedule import Stage

WHEN_EMPTY = 1e-6
"""The order line that means "when the store is empty", in litres."""


class DryDayRule(NamedTuple):
    """The low lines, in litres, for one weekday or for every day. None means no such line."""

    weekday: str | None
    save_under: float | None
    """It holds on any day, once any filling is done and any load has arrived."""
    order_under: float | None
    """It holds on a day without supply, unless a load is on its way or arrives that day."""


DryDayRules = tuple[DryDayRule, ...]
"""One rule for every day, or seven from Monday on. Without saving and backup there is none."""


class DayRule(NamedTuple):
    """The levels at which the family orders and saves on one day of a dry spell."""

    orders: Region
    saves: tuple[Region, ...]
    """By the order state at the end of the day."""


SpellRules = Callable[[Stage], tuple[DayRule, ...]]
"""Gives the rule for each day of the dry spell that starts with a supply at a stage."""


def dry_day_rule_on(rules: DryDayRules, weekday: int | None) -> DryDayRule:
    """Return the rule for a weekday, counting Monday as 0."""
    if len(rules) == len(WEEKDAYS) and weekday is not None:
        return rules[weekday]
    return rules[0] if rules else DryDayRule(None, None, None)
