"""What a family can expect."""

from dataclasses import dataclass

DAYS_PER_MONTH = 365.25 / 12


@dataclass(frozen=True, slots=True)
class Outcomes:
    """`cost` is discounted, from an empty, clean tank. The rest are long-run means."""

    cost: float
    enough_water: float
    litres_bought_per_day: float
    litres_short_per_day: float
    litres_discarded_per_day: float
    money_per_month: float
    """Spent on piped water and on cleaning."""
    emptyings_per_month: float
    mean_age_days: float
    past_max_days: float
    """The share of days on which missed supplies have kept water past max_days."""
