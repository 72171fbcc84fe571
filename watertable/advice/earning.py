"""When a table is worth the bother of its lines, in the terms that a family feels."""

from watertable.model.household import Household
from watertable.model.outcomes.types import Outcomes

MOST_LINES = 3
ALLOWED_DRY = 0.005
"""The share of days that a table may lose beside the habit."""
_LESS_WASTE, _LESS_MONEY, _DAYS_YOUNGER = 0.05, 0.05, 0.5
_MORE_MONEY, _DAYS_OLDER = 0.02, 0.25


def gain(table: Outcomes, simpler: Outcomes, household: Household) -> float:
    """The greatest of its three gains, each over the gain that earns a line. 1 or more earns."""
    # Uncertainty lifts the mean use a little above the figure given, and so the bar.
    use = table.litres_bought_per_day - table.litres_discarded_per_day + table.litres_short_per_day
    litres = simpler.litres_discarded_per_day - table.litres_discarded_per_day
    spent, before = table.money_per_month or 0.0, simpler.money_per_month or 0.0
    return max(
        litres / max(use, household.litres_per_day) / _LESS_WASTE,
        (1 - spent / before) / _LESS_MONEY if before else 0.0,
        (simpler.water_age_days - table.water_age_days) / _DAYS_YOUNGER,
    )


def is_no_worse(table: Outcomes, simpler: Outcomes, household: Household) -> bool:
    """A planner who gives a health price has chosen to pay for fresher water."""
    spent, before = table.money_per_month or 0.0, simpler.money_per_month or 0.0
    is_cheap = household.prices.health_is_given or spent <= (1 + _MORE_MONEY) * before
    return is_cheap and table.water_age_days <= simpler.water_age_days + _DAYS_OLDER
