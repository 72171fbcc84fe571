"""Homes that differ only in size share their answers.

Multiply a home's use, store, flow and load by one factor, and also the prices that it pays for each
cleaning, fill and load. Its days are then as before, and its litres and money grow by the factor.
"""

from dataclasses import replace

from watertable.model.household import Household, Task
from watertable.model.outcomes.types import Outcomes
from watertable.notices import significant
from watertable.programme.plan.sheets import EIGHTHS

_DIGITS = 9


def in_eighths(task: Task) -> Task:
    """Return the same task for a store in which only eighths can be marked."""
    litres = task.household.capacity or 0.0
    return replace(task, step=None, marks=tuple(litres * fraction for fraction in EIGHTHS))


def days_stored(household: Household) -> float:
    """Return the days of use that the store holds."""
    return round((household.capacity or 0.0) / household.litres_per_day, _DIGITS)


def shape_of(task: Task) -> Task:
    """Return the task at a use of one litre a day, as a key that is equal for homes of any size."""
    home = task.household

    def per_litre(value: float | None) -> float:
        return significant((value or 0.0) / home.litres_per_day, _DIGITS)

    prices, saving, backup = home.prices, home.saving, home.backup
    if not prices.health_is_given:  # the implied prices carry a rounding error from the use
        prices = replace(prices, flush=significant(prices.flush, _DIGITS), health=0.0)
    household = replace(
        home,
        mu=home.lam,
        capacity=per_litre(home.capacity),
        prices=replace(prices, cleaning=per_litre(prices.cleaning), fill=per_litre(prices.fill)),
        supply=replace(home.supply, max_litres=per_litre(home.supply.max_litres)),
        saving=saving and replace(saving, under=saving.under and per_litre(saving.under)),
        backup=backup
        and replace(
            backup,
            litres=per_litre(backup.litres),
            price=per_litre(backup.price),
            under=backup.under and per_litre(backup.under),
        ),
    )
    lowest = per_litre(task.lowest_fill)
    return replace(task, household=household, step=None, marks=(), lowest_fill=lowest)


def resized(outcomes: Outcomes, factor: float) -> Outcomes:
    """Return the outcomes of a home of the same shape that is so many times as large."""
    money = outcomes.money_per_month
    return replace(
        outcomes,
        cost=factor * outcomes.cost,
        litres_bought_per_day=factor * outcomes.litres_bought_per_day,
        litres_short_per_day=factor * outcomes.litres_short_per_day,
        litres_discarded_per_day=factor * outcomes.litres_discarded_per_day,
        money_per_month=money and factor * money,
    )


def without_cleaning(household: Household) -> Household:
    """Return a household that is quicker to evaluate, with the same dry days under a single line.

    Without a limit on the flow, each supply restores the level, whenever the store was last
    cleaned. So the days since cleaning need not be followed. The other outcomes do change.
    """
    if household.supply.max_litres:
        return household
    weekdays = household.supply.weekdays
    supply = replace(household.supply, weekdays=weekdays if len(weekdays) < 7 else ())
    return replace(household, supply=supply, max_days=1, scrub_day=None)
