"""What a table achieves on sampled demand or on a log, with 95% confidence intervals."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from watertable.advice.evidence.play import Flags, PlayedDay, Use, play, sampled_uses
from watertable.advice.types import Policy, PrintedAdvice
from watertable.model.demand import Floats
from watertable.model.household import Household
from watertable.model.outcomes.cycles import DAYS_PER_MONTH

_APART_FROM_SCRUBS = (
    *("enough_water", "runs_out", "litres_short_per_day"),
    *("saving_days", "loads_per_month", "litres_spilled_per_day"),
)
_LONGEST_WARM_UP = 1500
_BLOCKS, _FEWEST_BLOCKS, _SHORTEST_BLOCK = 20, 4, 7


class Estimate(NamedTuple):
    """A mean and its 95% interval, whose ends are None if there are too few days for one."""

    value: float
    low: float | None
    high: float | None


def on_sampled_demand(
    advice: PrintedAdvice, days: int, homes: int, seed: int
) -> dict[str, Estimate]:
    """Estimate each outcome by following every home for `days`, and on to its next emptying.

    Whole cycles leave no bias from where the count stops, and they give the discounted cost
    without an endless horizon: J = E[cost] / (1 − E[γ^length]). With weekdays the day of
    emptying takes a while to settle, so the long-run means are counted after a warm-up.
    """
    household = advice.household.at_shortage_price(advice.shortage_price)
    prices, random = household.prices, np.random.default_rng(seed)
    spread = household.uncertainty
    # One home is drawn from each slice of the factor's range, or a few heavy users more or less
    # would move every figure. The intervals take no credit for that, and so are on the wide side.
    quantiles = (np.arange(homes) + random.random(homes)) / homes if spread else np.full(homes, 0.5)
    factors = np.exp(spread * special.ndtri(quantiles))
    uses = sampled_uses(household, factors, random)
    warm_up = 0
    if household.supply.weekdays:  # whole weeks, so that the count starts and stops alike
        warm_up = max(days, min(50 * household.max_days, _LONGEST_WARM_UP))
        days += -days % 7
    totals: defaultdict[str, Floats] = defaultdict(lambda: np.zeros(homes))
    cost, length, counted = np.zeros((3, homes))
    going, warm = np.ones(homes, dtype=bool), np.full(homes, not warm_up)
    for today, day in enumerate(play(household, advice.printed, uses, random)):
        discount = household.discount**today
        ending = going & (today > 0)  # an emptying belongs to the cycle that it ends
        cost += ending * discount * (prices.cleaning * day.emptied + prices.flush * day.discarded)
        counts_scrub = ending & warm
        going &= ~(day.emptied & warm & (today >= warm_up + days))
        warm |= day.emptied & (today >= warm_up)
        for name, by_home in _figures(household, day, counts_scrub, going & warm).items():
            totals[name] += by_home
        if not going.any():
            break
        cost += going * discount * _cost(household, day)
        length += going
        counted += going & warm
    cycles = 1 - household.discount**length
    if spread:  # homes differ, so each counts once, whatever its days
        for total in totals.values():
            total /= counted
        cost, counted, cycles = cost / cycles, np.ones(homes), np.ones(homes)
    return _estimates(household, totals, counted) | {"cost": _ratio(cost, cycles)}


def on_log(
    household: Household, policy: Policy, log: Mapping[int, float], homes: int, seed: int
) -> dict[str, Estimate]:
    """Estimate each outcome on a log, which has the usual demand in litres by date ordinal.

    The homes differ in which supplies are missed. A saving day uses its share of the logged litres,
    and so do the hours in which the tap runs.
    A day missing from the log is played with a random day of the log, and is not scored, so
    that weekdays stay true. Intervals come from the means of blocks of days.
    """
    random, known = np.random.default_rng(seed), np.array(list(log.values()))
    calendar = _with_gaps(household, log)
    uses = (random.choice(known, homes) if use is None else np.full(homes, use) for use in calendar)
    share = household.supply.share_from_store
    days = play(household, policy, (Use(share * x, (1 - share) * x) for x in uses), random)
    scored = defaultdict[str, list[float]](list)
    for today, (use, day) in enumerate(zip(calendar, days, strict=True)):
        # In a log shorter than one cycle, the scrub that starts it would swamp the money.
        counts_scrub = today > 0 or len(calendar) >= household.max_days
        if use is not None:
            for name, by_home in _figures(household, day, counts_scrub, True).items():
                scored[name].append(by_home.sum() / homes)

    def in_blocks(fewest_days: int) -> dict[str, Estimate]:
        count = min(max(len(log) // max(_SHORTEST_BLOCK, fewest_days), 1), _BLOCKS)
        lengths = np.array([block.size for block in np.array_split(known, count)])
        starts = lengths.cumsum() - lengths
        totals = {name: np.add.reduceat(daily, starts) for name, daily in scored.items()}
        return _estimates(household, totals, lengths.astype(float))

    found = in_blocks(household.max_days)
    if found["enough_water"].low is None:
        # Running short depends on the last few supplies, however long ago the scrub was.
        by_supply = in_blocks(2 * household.supply.longest_gap)
        found |= {name: by_supply[name] for name in _APART_FROM_SCRUBS}
    return found


def _with_gaps(household: Household, log: Mapping[int, float]) -> list[float | None]:
    """List the litres from the supply day before the log. A long gap is cut by whole weeks."""
    dates, weekdays = list(log), household.supply.weekdays
    lead = (dates[0] - 1 - weekdays[0]) % 7 if weekdays else 0  # ordinal 1 is a Monday
    calendar: list[float | None] = [*[None] * lead, log[dates[0]]]
    for before, date in pairwise(dates):
        calendar += [*[None] * ((date - before - 1) % 28), log[date]]
    return calendar


def _figures(
    household: Household, day: PlayedDay, scrub: Flags | bool, rest: Flags | bool
) -> dict[str, NDArray[Any]]:
    """Return a day's figures by home, named as in Outcomes, and the litres drawn.

    `scrub` says where the day's emptying counts, and `rest` where all that follows it does.
    """
    prices, can_price = household.prices, household.cans.price if household.cans else 0.0
    drawn, emptyings = day.morning - day.evening, DAYS_PER_MONTH * (scrub & day.emptied)
    paid = _bill(household, day) + prices.water * day.from_tap + can_price * day.cans
    return {
        "enough_water": rest & (day.short == 0),
        "runs_out": rest & (day.lacking > 0),
        "litres_bought_per_day": rest * (day.bought + day.from_tap),
        "litres_short_per_day": rest * day.short,
        "litres_discarded_per_day": scrub * day.discarded,
        "money_per_month": prices.cleaning * emptyings + rest * DAYS_PER_MONTH * paid,
        "emptyings_per_month": emptyings,
        "saving_days": rest & day.saved,
        "loads_per_month": rest * DAYS_PER_MONTH * (day.load_came + day.cans),
        "litres_spilled_per_day": rest * day.spilled,
        "mean_age_days": rest * day.age,
        "water_age_days": rest * drawn * day.water_age,
        "drawn": rest * (drawn + day.from_tap),
    }


def _bill(household: Household, day: PlayedDay) -> Floats:
    """Return what was paid for the water that went into the store."""
    prices, load = household.prices, household.load.price if household.load else 0.0
    piped: Floats = prices.water * day.bought + prices.fill * (day.bought > 0)
    return piped + load * day.load_came


def _cost(household: Household, day: PlayedDay) -> Floats:
    """Return the bill, with the prices of going short, of old water and of saving."""
    prices = household.prices
    if isinstance(prices.health, tuple):
        health = np.take(prices.health, day.age, mode="clip")
    else:
        health = prices.health * day.age
    saving = household.saving_day_cost(prices.shortage) * day.saved
    hardship: Floats = prices.shortage * day.lacking + health * day.evening + saving
    return _bill(household, day) + hardship


def _estimates(
    household: Household, totals: dict[str, Floats], days: Floats
) -> dict[str, Estimate]:
    """Money is left out where nothing has a price."""
    found = {name: _ratio(total, days) for name, total in totals.items() if name != "drawn"}
    found["water_age_days"] = _ratio(totals["water_age_days"], totals["drawn"] + 1e-300)
    if not (household.prices.are_given or household.backup):
        del found["money_per_month"]
    # A run without one short day shows no spread, yet proves little (the rule of three).
    least = 3 / float(days.sum())
    for name, below, above in (("enough_water", least, 0.0), ("runs_out", 0.0, least)):
        share, low, high = found[name]
        if low is not None and high is not None:
            low, high = min(low, max(share - below, 0)), min(max(high, share + above), 1)
            found[name] = Estimate(share, low, high)
    return found


def _ratio(totals: Floats, weights: Floats) -> Estimate:
    """The ratio of two sums of independent terms, by the delta method."""
    value, n = float(totals.sum() / weights.sum()), totals.size
    if n < _FEWEST_BLOCKS:
        return Estimate(value, None, None)
    error = (totals - value * weights).std(ddof=1) / math.sqrt(n) / weights.mean()
    reach = float(special.stdtrit(n - 1, 0.975) * error)
    return Estimate(value, max(value - reach, 0.0), value + reach)
