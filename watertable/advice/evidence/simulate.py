"""What a table achieves on sampled demand or on a log, with 95% confidence intervals."""

import math
from collections.abc import Mapping
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from watertable.advice.evidence.play import PlayedDay, play
from watertable.advice.types import Advice, Policy
from watertable.model.demand import Demand, Floats
from watertable.model.household import Household
from watertable.model.outcomes.types import DAYS_PER_MONTH

MEASURES = (
    "enough_water",
    "litres_bought_per_day",
    "litres_short_per_day",
    "litres_discarded_per_day",
    "money_per_month",
    "emptyings_per_month",
    "mean_age_days",
    "water_age_days",
)
"""Named as in Outcomes. Totals have a row for each, and a last one for the litres drawn."""
_BLOCKS, _FEWEST_BLOCKS, _SHORTEST_BLOCK = 20, 4, 7


class Estimate(NamedTuple):
    """The ends are None where there are too few days for an interval."""

    value: float
    low: float | None
    high: float | None


def on_sampled_demand(advice: Advice, days: int, homes: int, seed: int) -> dict[str, Estimate]:
    """Each home is followed for `days`, and on to its next emptying.

    Whole cycles leave no bias from where the count stops, and they give the discounted cost
    without an endless horizon: J = E[cost] / (1 − E[γ^length]). With weekdays the day of
    emptying takes a while to settle, so the long-run means are counted after a warm-up.
    """
    household = advice.task.household.at_shortage_price(advice.shortage_price)
    prices, random = household.prices, np.random.default_rng(seed)
    demand = Demand(household.lam, household.mu)
    spread = household.uncertainty
    factors = random.lognormal(0, spread, homes) if spread else 1.0
    uses = (factors * demand.sample(homes, random) for _ in count())
    warm_up = 0
    if household.supply.weekdays:  # whole weeks, so that the count starts and stops alike
        warm_up, days = max(days, 50 * household.max_days), days + -days % 7
    totals, (cost, length, counted) = np.zeros((len(MEASURES) + 1, homes)), np.zeros((3, homes))
    going, warm = np.ones(homes, dtype=bool), np.full(homes, not warm_up)
    for today, day in enumerate(play(household, advice.printed, uses, random)):
        discount = household.discount**today
        if today:  # an emptying belongs to the cycle that it ends
            totals += (going & warm) * _from_emptying(household, day)
            paid = prices.cleaning * day.emptied + prices.flush * day.discarded
            cost += going * discount * paid
        going &= ~(day.emptied & warm & (today >= warm_up + days))
        warm |= day.emptied & (today >= warm_up)
        if not going.any():
            break
        totals += (going & warm) * _from_using(household, day)
        health = np.take([prices.health_at(age) for age in range(day.age.max() + 1)], day.age)
        spent = _bill(household, day) + prices.shortage * day.short + health * day.evening
        cost += going * discount * spent
        length += going
        counted += going & warm
    cycles = 1 - household.discount**length
    if spread:  # homes differ, so each counts once, whatever its days
        totals, cost = totals / counted, cost / cycles
        counted = cycles = np.ones(homes)
    return _estimates(household, totals, counted) | {"cost": _ratio(cost, cycles)}


def on_log(
    household: Household, policy: Policy, log: Mapping[int, float], homes: int, seed: int
) -> dict[str, Estimate]:
    """`log` has litres by the date's ordinal. The homes differ in which supplies are missed.

    A day missing from the log is played with a random day of the log, and is not scored, so
    that weekdays stay true. Intervals come from the means of blocks of days.
    """
    random, known = np.random.default_rng(seed), np.array(list(log.values()))
    calendar = _with_gaps(household, log)
    uses = (random.choice(known, homes) if use is None else np.full(homes, use) for use in calendar)
    daily = np.array(
        [
            (_from_emptying(household, day) + _from_using(household, day)).mean(axis=1)
            for use, day in zip(calendar, play(household, policy, uses, random), strict=True)
            if use is not None
        ]
    )
    shortest = max(_SHORTEST_BLOCK, household.max_days)
    blocks = np.array_split(daily, min(max(len(daily) // shortest, 1), _BLOCKS))
    totals = np.array([block.sum(axis=0) for block in blocks]).T
    return _estimates(household, totals, np.array([len(block) for block in blocks], float))


def _with_gaps(household: Household, log: Mapping[int, float]) -> list[float | None]:
    """From the supply day on or before the log's first. A long gap is cut by whole weeks."""
    dates, weekdays = list(log), household.supply.weekdays
    lead = (dates[0] - 1 - weekdays[0]) % 7 if weekdays else 0  # ordinal 1 is a Monday
    calendar: list[float | None] = [*[None] * lead, log[dates[0]]]
    for before, date in pairwise(dates):
        calendar += [*[None] * ((date - before - 1) % 28), log[date]]
    return calendar


def _from_emptying(household: Household, day: PlayedDay) -> Floats:
    none, emptied = np.zeros(day.age.size), DAYS_PER_MONTH * day.emptied
    cleaning = household.prices.cleaning * emptied
    return np.array([none, none, none, day.discarded, cleaning, emptied, none, none, none])


def _from_using(household: Household, day: PlayedDay) -> Floats:
    none, drawn = np.zeros(day.age.size), day.morning - day.evening
    bill, aged = DAYS_PER_MONTH * _bill(household, day), drawn * day.water_age
    return np.array([day.short == 0, day.bought, day.short, none, bill, none, day.age, aged, drawn])


def _bill(household: Household, day: PlayedDay) -> Floats:
    return household.prices.water * day.bought + household.prices.fill * (day.bought > 0)


def _estimates(household: Household, totals: Floats, days: Floats) -> dict[str, Estimate]:
    """Without prices, there is none of money."""
    found = {name: _ratio(row, days) for name, row in zip(MEASURES, totals[:-1], strict=True)}
    found["water_age_days"] = _ratio(totals[-2], totals[-1] + 1e-300)
    if not household.prices.are_given:
        del found["money_per_month"]
    share, low, high = found["enough_water"]
    if low is not None and high is not None:
        # A run without one short day shows no spread, yet proves little (the rule of three).
        trials = float(days.sum())
        found["enough_water"] = Estimate(share, min(low, max(share - 3 / trials, 0)), min(high, 1))
    return found


def _ratio(totals: Floats, weights: Floats) -> Estimate:
    """The ratio of two sums of independent terms, by the delta method."""
    value, n = float(totals.sum() / weights.sum()), totals.size
    if n < _FEWEST_BLOCKS:
        return Estimate(value, None, None)
    error = (totals - value * weights).std(ddof=1) / math.sqrt(n) / weights.mean()
    reach = float(special.stdtrit(n - 1, 0.975) * error)
    return Estimate(value, max(value - reach, 0.0), value + reach)
