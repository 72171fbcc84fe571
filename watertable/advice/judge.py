"""The one judge of whether a table is good enough, for one home's sheet and for a plan's.

A line must bring a least gain to be worth marking. Gains are counted in multiples of that, so a
gain of 2 is said to earn two lines.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from watertable.model.household import Household, Task
from watertable.model.outcomes.types import Outcomes
from watertable.notices import LOW_SHARE

_MARGIN = 0.98
"""The part of an allowance that may be spent. The rest covers the grid's error."""
_GAIN_KEPT = 2 / 3
_NOISE = 1e-6
"""Service levels from two grids differ by about this much."""
_HIGHEST_RELIABILITY = 0.95
_MISSED_IN_A_ROW = 2.5
"""This is a judgement. Long outages are reported, but we know of no record of supply days."""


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
_IN_OUTAGES = Allowance(dry_days=0.01)
_BESIDE_ITS_OWN_TABLE = Allowance(dry_days=0.01)
"""What a sheet that homes share may lose beside a home's own table."""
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


def earns(outcomes: Outcomes, simpler: Outcomes, task: Task, lines: int = 1) -> bool:
    """Tell whether a table gains enough over a simpler one to be worth so many more lines."""
    return gain(outcomes, simpler, task) >= max(lines, 1)


def gain_kept(outcomes: Outcomes, own: Outcomes, habit: Outcomes, task: Task) -> float:
    """Return the least share that a table keeps of any gain that earned the `own` table a line."""
    pairs = zip(gains(outcomes, habit, task), gains(own, habit, task), strict=True)
    return min((kept / earned for kept, earned in pairs if earned >= 1), default=1.0)


def keeps_the_gains(outcomes: Outcomes, own: Outcomes, habit: Outcomes, task: Task) -> bool:
    """Tell whether a shared sheet keeps enough of what a home's own table gains over its habit."""
    return gain_kept(outcomes, own, habit, task) >= _GAIN_KEPT


def keeps_the_promise(outcomes: Outcomes, own: Outcomes, task: Task) -> bool:
    """Tell whether a shared sheet has nearly as few dry days as the home's own table.

    Sharing never takes a home below its target, nor from 90 days in 100 to below.
    """
    reached = own.enough_water
    floor = max(min(task.target or 0.0, reached - _NOISE), LOW_SHARE * (reached >= LOW_SHARE))
    is_close = _BESIDE_ITS_OWN_TABLE.admits(outcomes, own, task.household)
    return is_close and outcomes.enough_water >= floor


def is_no_worse(outcomes: Outcomes, simpler: Outcomes, task: Task) -> bool:
    """Tell whether a table is hardly dearer than a simpler one, and its water hardly older.

    One who gives a health price will pay for fresher water, so money then does not count.
    """
    allowance = BESIDE_THE_HABIT._replace(dry_days=math.inf)
    if task.household.prices.health_is_given:
        allowance = allowance._replace(money=math.inf)
    return allowance.admits(outcomes, simpler, task.household)


def is_safe(service_level: float, habit: float, *, in_outages: bool = False) -> bool:
    """Tell whether a service level is near enough to the habit's, as assumed or in outages."""
    return (_IN_OUTAGES if in_outages else BESIDE_THE_HABIT).covers(Loss(habit - service_level))


def is_safer(service_level: float, habit: float) -> bool:
    """Tell whether a service level beats the habit's by enough to be worth another routine."""
    return service_level > habit + BESIDE_THE_HABIT.dry_days


def meets_the_aim(outcomes: Outcomes, habit: Outcomes, task: Task) -> bool:
    """Tell whether a table is allowed by `best` (outages aside), by the target, or by its cost."""
    if task.best:
        safe = is_safe(outcomes.enough_water, habit.enough_water)
        return safe and is_no_worse(outcomes, habit, task)
    return outcomes.enough_water >= task.target if task.target else outcomes.cost <= habit.cost


def outage_household(household: Household) -> Household | None:
    """Return the household in the outage case, or None if it has its own runs of misses.

    That case has the same rota, with at least one miss in twenty, and misses in runs. People own a
    large tank because supply sometimes fails for a week, which a short diary seldom shows.
    """
    supply = household.supply
    if supply.missed_in_a_row is not None:
        return None
    reliability = min(supply.reliability, _HIGHEST_RELIABILITY)
    # Independent misses make runs of 1 / reliability, which may be longer still.
    run = _MISSED_IN_A_ROW if reliability * _MISSED_IN_A_ROW > 1 else None
    return replace(household, supply=replace(supply, reliability=reliability, missed_in_a_row=run))


def _rise(value: float, reference: float) -> float:
    return value / reference - 1 if reference else math.inf if value else 0.0
