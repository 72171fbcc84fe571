"""What a family can expect, from the totals of each cycle.

Each emptying starts a cycle. The discounted cost solves a small linear system in the cycles'
totals, and the long-run means are ratios of them (renewal-reward), taken home by home.
"""

from dataclasses import dataclass

import numpy as np

from watertable.model.demand import Floats
from watertable.model.grid.grid import Grid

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


@dataclass(slots=True)
class Totals:
    """Expected sums over a cycle. Each is indexed by home."""

    discounted_cost: Floats
    """Without shortage and saving days, so that it serves any shortage price."""
    discounted_short: Floats
    days: Floats
    enough: Floats
    overdue: Floats
    days_since_emptying: Floats
    short: Floats
    bought: Floats
    discarded: Floats
    drawn: Floats
    drawn_times_age: Floats
    fills: Floats
    saving_days: Floats
    discounted_saving_days: Floats
    loads: Floats
    spilled: Floats


class Cycles:
    """A table's cycles, one for each phase in which a cycle can start, at any shortage price.

    `sums` is indexed by [field of `Totals`, home, starting phase]. The plain and the discounted
    chances of each ending are indexed by [home, starting phase, ending phase].
    """

    def __init__(self, grid: Grid, sums: Floats, chances: Floats, discounted: Floats) -> None:
        self.homes, self.household, totals = grid.homes, grid.household, Totals(*sums)
        parts = totals.discounted_cost, totals.discounted_short, totals.discounted_saving_days
        ever = np.linalg.solve(np.eye(sums.shape[-1]) - discounted, np.stack(parts, axis=-1))
        self._costs = np.tensordot(self.homes.weights, ever, 1)
        rates = _rates(chances, totals.days)
        self.rates: Floats = self.homes.weights @ rates
        """Cycles a day in the long run, by the phase of their start."""
        self.daily = Totals(*np.maximum(np.vecdot(sums, rates), 0))
        """The long-run means for a day, by home."""
        self.service_level = min(self._mean(self.daily.enough), 1.0)
        """The share of days on which the store does not run out."""

    def cost(self, shortage: float) -> Floats:
        """Return the discounted cost from an empty, clean tank in each phase."""
        prices = 1.0, shortage, self.household.saving_day_cost(shortage)
        return np.maximum(self._costs @ prices, 0)

    def outcomes(self, shortage: float) -> Outcomes:
        """Return the long-run means, and the cost if a missing litre costs `shortage`."""
        daily, mean, prices = self.daily, self._mean, self.household.prices
        tap = self.household.tap_litres_per_day * mean(self.homes.factors)
        bought, fills = mean(daily.bought) + tap, mean(daily.fills)
        emptyings, cans = float(self.rates.sum()), self.household.cans
        made_up = cans.reliability if cans else 0.0  # the share of shortfalls
        heavy_user = min(float(daily.enough[self.homes.heavy_user]), 1.0)
        money = prices.water * bought + prices.cleaning * emptyings + prices.fill * fills
        # A chance as small as rounding error must not be printed as a tiny sum of money.
        loads, saving_days = round(mean(daily.loads), 9), round(mean(daily.saving_days), 9)
        if backup := self.household.backup:
            money += backup.price * loads
        return Outcomes(
            cost=float(self.cost(shortage)[0]),
            enough_water=self.service_level + made_up * (1 - self.service_level),
            litres_bought_per_day=bought,
            litres_short_per_day=(1 - made_up) * mean(daily.short),
            litres_discarded_per_day=mean(daily.discarded),
            money_per_month=DAYS_PER_MONTH * money if prices.are_given or backup else None,
            emptyings_per_month=DAYS_PER_MONTH * emptyings,
            mean_age_days=mean(daily.days_since_emptying),
            past_max_days=mean(daily.overdue),
            water_age_days=mean(daily.drawn_times_age) / (mean(daily.drawn) + tap)
            if bought or (loads and not cans)
            else 0.0,
            enough_water_low=heavy_user + made_up * (1 - heavy_user),
            fills_per_month=DAYS_PER_MONTH * fills,
            saving_days=min(saving_days, 1.0),
            loads_per_month=DAYS_PER_MONTH * loads,
            runs_out=1 - self.service_level,
            litres_spilled_per_day=round(mean(daily.spilled), 9),
        )

    def _mean(self, by_home: Floats) -> float:
        return float(self.homes.weights @ by_home)


def _rates(chances: Floats, days: Floats) -> Floats:
    """Return the cycles a day by [home, phase], after a first cycle in the earliest phase.

    `chances` is [home, starting phase, ending phase], and `days` is [home, starting phase]. The
    phases may repeat in turn or never meet, so the chain is made lazy and raised to a high power.
    """
    phases = days.shape[-1]
    limit = (np.eye(phases) + np.maximum(chances, 0)) / 2
    for _ in range(24 if phases > 1 else 1):
        limit = limit @ limit
        limit /= limit.sum(axis=-1, keepdims=True)
    length = (limit @ days[..., None])[..., 0]
    return np.asarray(((limit[:, 0] / length)[:, None] @ limit)[:, 0])
