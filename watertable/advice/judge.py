"""The one judge of whether a table is good enough, for one home's sheet and for a plan's.

A line must bring a least gain to be worth marking. Gains are counted in multiples of that, so a
gain of 2 is said to earn two lines.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from watertable.model.household import Household, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.notices import LOW_SHARE

MOST_DAYS_LOST = 0.005
"""The share of days that a table may lose beside the habit, under `enough_water: best`."""
_MOST_LOST_IN_OUTAGES, _MOST_LOST_BY_SHARING = 0.01, 0.01
_MOST_DEARER, _MOST_DAYS_OLDER = 0.02, 0.25
_MARGIN = 0.98
"""The part of each of those limits that may be used. The rest covers the grid's error."""
_LEAST_GAIN = 0.1
"""A line is earned by saving this share of the daily use or of the money, or a day of age."""
_GAIN_KEPT = 2 / 3
_NOISE = 1e-6
"""Service levels from two grids differ by about this much."""
_HIGHEST_RELIABILITY = 0.95
_MISSED_IN_A_ROW = 2.5
"""This is a judgement. Long outages are reported, but we know of no record of supply days."""


class Loss(NamedTuple):
    """What a rounded table loses beside the optimum: a share of all days, and of its cost."""

    dry_days: float = 0.0
    cost: float = 0.0

    @property
    def spent(self) -> float:
        """The larger part that it uses of either limit."""
        return max(self.dry_days / BESIDE_THE_OPTIMUM.dry_days, self.cost / BESIDE_THE_OPTIMUM.cost)

    def admits(self, outcomes: Outcomes, reference: Outcomes) -> bool:
        """Tell whether a table loses no more than this beside the reference."""
        is_near = reference.enough_water - outcomes.enough_water <= _MARGIN * self.dry_days
        return is_near and outcomes.cost <= (1 + _MARGIN * self.cost) * reference.cost


BESIDE_THE_OPTIMUM = Loss(dry_days=0.01, cost=0.01)


def gains(outcomes: Outcomes, simpler: Outcomes, task: Task) -> tuple[float, float, float]:
    """Return the lines that a table earns by tipping out less, by spending less, and by age.

    In a roof tank or sump only the water's age counts. The water and the money that a line saves
    there are saved only if the family would otherwise drain a full tank.
    """
    younger = simpler.water_age_days - outcomes.water_age_days
    if task.plumbed:
        return 0.0, 0.0, younger
    # Uncertainty lifts the mean use a little above the figure given, and so the bar.
    mean_use = task.household.litres_per_day * math.exp(task.household.uncertainty**2 / 2)
    tipped_out = (simpler.litres_discarded_per_day - outcomes.litres_discarded_per_day) / mean_use
    return tipped_out / _LEAST_GAIN, -_dearer(outcomes, simpler) / _LEAST_GAIN, younger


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
    return outcomes.enough_water >= max(floor, reached - _MARGIN * _MOST_LOST_BY_SHARING)


def is_no_worse(outcomes: Outcomes, simpler: Outcomes, task: Task) -> bool:
    """Tell whether a table is hardly dearer than a simpler one, and its water hardly older.

    One who gives a health price will pay for fresher water, so money then does not count.
    """
    pays = task.household.prices.health_is_given
    is_fresh = outcomes.water_age_days - simpler.water_age_days <= _MARGIN * _MOST_DAYS_OLDER
    return is_fresh and (pays or _dearer(outcomes, simpler) <= _MARGIN * _MOST_DEARER)


def is_safe(service_level: float, habit: float, *, in_outages: bool = False) -> bool:
    """Tell whether a service level is near enough to the habit's, as assumed or in outages."""
    most_lost = _MOST_LOST_IN_OUTAGES if in_outages else MOST_DAYS_LOST
    return habit - service_level <= _MARGIN * most_lost


def is_safer(service_level: float, habit: float) -> bool:
    """Tell whether a service level beats the habit's by enough to be worth another routine."""
    return service_level > habit + MOST_DAYS_LOST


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


def _dearer(outcomes: Outcomes, simpler: Outcomes) -> float:
    value, reference = outcomes.money_per_month or 0.0, simpler.money_per_month or 0.0
    return value / reference - 1 if reference else math.inf if value else 0.0
