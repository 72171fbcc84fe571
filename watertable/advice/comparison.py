"""Moved to judge.py."""

import math

from watertable.advice.judge import *  # noqa: F403
from watertable.advice.judge import BESIDE_THE_HABIT, Allowance
from watertable.model.household import Household


def allowance_beside_the_habit(household: Household) -> Allowance:
    """Return what `best` may lose."""
    pays = household.prices.health_is_given
    return BESIDE_THE_HABIT._replace(money=math.inf) if pays else BESIDE_THE_HABIT
