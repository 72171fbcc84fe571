"""Whether one table is good enough beside another, and whether it is enough better.

A line must bring a least gain to be worth marking. Gains are counted in multiples of that, so a
gain of 2 is said to earn two lines.
"""

import math
from typing import NamedTuple

from watertable.model.household import Household, Task
from watertable.model.outcomes.types import Outcomes

_MARGIN = 0.98
"""The part of an allowance that may be spent. The rest covers the grid's error."""


class Loss(NamedTuple):
    """How much worse one table is than another. A gain is a negative loss."""

    dry_days: float = 0.0
    """A share of all days."""
    cost: float = 0.0
    """A share of the other table's cost in the model."""
    tipped_out: float = 0.0
    """A share of the household's daily use."""
    money: float = 0.0
    """A share of the money that the other table spends."""
    water_age: float = 0.0
    """In days."""


class Allowance(NamedTuple):
    """A limit on each kind of `Loss`, in the same units."""

    dry_days: float = math.inf
    cost: float = math.inf
    tipped_out: float = math.inf
    money: float = math.inf
    water_age: float = math.inf

    def spent(self, loss: Loss) -> float:
        """Return the largest part of any limit that the loss uses up."""
        return max(x / limit for x, limit in zip(loss, self, strict=True) if limit < math.inf)

    def covers(self, loss: Loss) -> bool:
        """Tell whether a loss is within every limit, with a margin for the grid's error."""
        return self.spent(loss) <= _MARGIN

    def admits(self, outcomes: Outcomes, reference: Outcomes, household: Household) -> bool:
        """Tell whether a table with these outcomes is good enough beside the reference."""
        return self.covers(loss_of(outcomes, reference, household))


BESIDE_THE_HABIT = Allowance(dry_days=0.005, money=0.02, water_age=0.25)
"""What a table may lose under `enough_water: best`."""
BESIDE_THE_OPTIMUM = Allowance(dry_days=0.01, cost=0.01)
"""What rounding the optimal rule to a printed table may lose."""
_EARNS_A_LINE = Loss(tipped_out=0.1, money=0.1, water_age=1.0)


def loss_of(outcomes: Outcomes, reference: Outcomes, household: Household) -> Loss:
    """Return what a table with these outcomes loses beside the reference."""
    tipped_out = outcomes.litres_discarded_per_day - reference.litres_discarded_per_day
    return Loss(
        dry_days=reference.enough_water - outcomes.enough_water,
        cost=_rise(outcomes.cost, reference.cost),
        tipped_out=tipped_out / household.litres_per_day,
        money=_rise(outcomes.money_per_month or 0.0, reference.money_per_month or 0.0),
        water_age=outcomes.water_age_days - reference.water_age_days,
    )


def allowance_beside_the_habit(household: Household) -> Allowance:
    """Return what `best` may lose. One who gives a health price will pay for fresher water."""
    pays = household.prices.health_is_given
    return BESIDE_THE_HABIT._replace(money=math.inf) if pays else BESIDE_THE_HABIT


def gains(outcomes: Outcomes, simpler: Outcomes, task: Task) -> tuple[float, float, float]:
    """Return the lines that a table earns by tipping out less, by spending less, and by age.

    In a roof tank or sump only the water's age counts. The water and the money that a line saves
    there are saved only if the family would otherwise drain a full tank.
    """
    loss = loss_of(outcomes, simpler, task.household)
    younger = -loss.water_age / _EARNS_A_LINE.water_age
    if task.plumbed:
        return 0.0, 0.0, younger
    # Uncertainty lifts the mean use a little above the figure given, and so the bar.
    mean_use = math.exp(task.household.uncertainty**2 / 2)
    tipped_out = -loss.tipped_out / mean_use / _EARNS_A_LINE.tipped_out
    return tipped_out, -loss.money / _EARNS_A_LINE.money, younger


def gain(outcomes: Outcomes, simpler: Outcomes, task: Task) -> float:
    """Return how many lines a table earns by its greatest gain over a simpler one."""
    return max(gains(outcomes, simpler, task))


def _rise(value: float, reference: float) -> float:
    return value / reference - 1 if reference else math.inf if value else 0.0
