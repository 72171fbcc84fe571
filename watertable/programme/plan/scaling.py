"""Homes that differ only in size share their answers.

Multiply a home's use, store, flow and load by one factor, and also the prices that it pays for each
cleaning, fill and load, and its budget. Its days are then as before, and its litres and money grow
by the factor.
"""

import math
from dataclasses import replace
from functools import lru_cache

from watertable.model.household import Household, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.table import Table, one_line
from watertable.notices import significant
from watertable.programme.plan.sheets import EIGHTHS, PlanSheet

_DIGITS = 9


def in_eighths(task: Task) -> Task:
    """Return the same task for a store in which only eighths can be marked."""
    litres = task.household.capacity or 0.0
    return replace(task, step=None, marks=tuple(litres * fraction for fraction in EIGHTHS))


def shape_of(task: Task) -> Task:
    """Return the task at a use of one litre a day, which is equal for homes of any size."""
    home = task.household

    def in_days(*levels: float) -> tuple[float, ...]:
        return tuple(significant(litres / home.litres_per_day, _DIGITS) for litres in levels)

    if not home.has_dry_day_options:  # only low lines are put on a home's own marks
        task = replace(task, marks=(), landmarks=())
    task = replace(task, marks=in_days(*task.marks), landmarks=in_days(*task.landmarks), step=None)
    (lowest,) = in_days(task.lowest_fill)
    return replace(task, household=_at_unit_use(home), lowest_fill=lowest, reported=None)


def store_shape(task: Task) -> Household:
    """Return the part of a task's shape that decides how many days' use it needs to store."""
    home = task.household.without_dry_day_options().without_cleaning()
    return _at_unit_use(replace(home, capacity=None))


class SharedEvaluator:
    """Follows fill tables for one home, on grids that it shares with homes of about its shape.

    Building a grid takes longer than following a table on it. A grid that is higher than the store
    serves as well, so all stores within a factor of two use the same one.
    """

    def __init__(self, household: Household) -> None:
        self._use = household.litres_per_day
        self._days = round((household.capacity or 0.0) / self._use, _DIGITS)
        top = 2.0 ** math.ceil(math.log2(self._days))
        shape = _at_unit_use(household.without_dry_day_options())
        self._evaluator = _evaluator_of(replace(shape, capacity=top))

    def outcomes(self, sheet: PlanSheet | None = None) -> Outcomes:
        """Return the outcomes of following a sheet, or else of filling to the top."""
        return resized(self._evaluator.of_table(self._table(sheet)), self._use)

    def service_level(self, sheet: PlanSheet | None = None) -> float:
        """Return just the share of days with enough water, under a sheet or else the habit."""
        return self._evaluator.service_level(self._table(sheet))

    def _table(self, sheet: PlanSheet | None) -> Table:
        schedule = self._evaluator.schedule
        return sheet.as_read(schedule, self._days) if sheet else one_line(schedule, self._days)


_evaluator_of = lru_cache(maxsize=32)(Evaluator)


def _at_unit_use(home: Household) -> Household:
    def per_litre(value: float) -> float:
        return significant(value / home.litres_per_day, _DIGITS)

    prices, saving, backup, flow = home.prices, home.saving, home.backup, home.supply.max_litres
    if not prices.health_is_given:  # the implied prices carry a rounding error from the use
        flush, health = (significant(x, _DIGITS) for x in (prices.flush, prices.health_at(0)))
        prices = replace(prices, flush=flush, health=(health,))
    if saving:
        saving = replace(saving, under=saving.under and per_litre(saving.under))
    if backup:
        litres, price = per_litre(backup.litres), per_litre(backup.price)
        under, budget = (x and per_litre(x) for x in (backup.under, backup.budget))
        backup = replace(backup, litres=litres, price=price, under=under, budget=budget)
    return replace(
        home,
        mu=home.lam,
        capacity=home.capacity and per_litre(home.capacity),
        prices=replace(prices, cleaning=per_litre(prices.cleaning), fill=per_litre(prices.fill)),
        supply=replace(home.supply, max_litres=flow and per_litre(flow)),
        saving=saving,
        backup=backup,
    )


def resized(outcomes: Outcomes, factor: float) -> Outcomes:
    """Return the outcomes of a home of the same shape that is so many times as large."""
    money = outcomes.money_per_month
    return replace(
        outcomes,
        cost=factor * outcomes.cost,
        litres_bought_per_day=factor * outcomes.litres_bought_per_day,
        litres_short_per_day=factor * outcomes.litres_short_per_day,
        litres_discarded_per_day=factor * outcomes.litres_discarded_per_day,
        litres_spilled_per_day=factor * outcomes.litres_spilled_per_day,
        money_per_month=money and factor * money,
    )
