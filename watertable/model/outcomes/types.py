"""What a family can expect."""

from dataclasses import dataclass

DAYS_PER_YEAR = 365.25
DAYS_PER_MONTH = DAYS_PER_YEAR / 12


@dataclass(frozen=True, slots=True)
class Outcomes:
    """`cost` is discounted, from an empty, clean tank. The rest are long-run means.

    Where the demand is uncertain, each is the mean over the homes that may get the sheet.
    The cost leaves out cans, trips and water used at the tap, since rules are chosen without them.
    """

    cost: float
    enough_water: float
    litres_bought_per_day: float
    litres_short_per_day: float
    litres_discarded_per_day: float
    money_per_month: float | None
    """Spent on piped water, filling, cleaning and a backup; None without prices or a backup."""
    emptyings_per_month: float
    mean_age_days: float
    """Days since the last emptying."""
    past_max_days: float
    """The share of days on which late supplies have kept water past max_days."""
    water_age_days: float
    """The mean age of all litres used, from well-mixed tanks or the tap. They come 0 days old."""
    enough_water_low: float
    """The share of days that nine homes in ten reach or beat."""
    fills_per_month: float
    saving_days: float = 0.0
    """The share of days on which the family uses less water."""
    loads_per_month: float = 0.0
    """Loads are not counted among the fills or the litres bought, which are those of the supply.

    Where the backup is cans or trips, it counts those.
    """
    runs_out: float = 0.0
    """The share of days on which the store runs out, before any cans or trips."""
    litres_spilled_per_day: float = 0.0
    """The part of the loads that is paid for and does not fit into the store."""

    @property
    def dry_days_per_year(self) -> float:
        return DAYS_PER_YEAR * (1 - self.enough_water)

    @property
    def runs_out_days_per_year(self) -> float:
        return DAYS_PER_YEAR * self.runs_out
