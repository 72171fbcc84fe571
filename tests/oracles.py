"""Answers computed without any of the package's numerics."""

import numpy as np
from scipy import stats

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def mixture(lam):
    """Counts of uses that matter, and their Poisson weights."""
    counts = np.arange(max(1, int(lam - 12 * lam**0.5)), int(lam + 12 * lam**0.5 + 30))
    return counts, stats.poisson.pmf(counts, lam)


def cdf(y, lam, mu):
    counts, weights = mixture(lam)
    return np.exp(-lam) + stats.gamma.cdf(np.asarray(y)[..., None], counts, scale=1 / mu) @ weights


def leftover(y, lam, mu):
    counts, weights = mixture(lam)
    below = stats.gamma.cdf(np.asarray(y)[..., None], counts + 1, scale=1 / mu)
    return y * cdf(y, lam, mu) - below @ (weights * counts / mu)


def health(prices, age):
    if isinstance(prices.health, tuple):
        return np.array(prices.health)[np.minimum(age, len(prices.health) - 1)]
    return prices.health * age


def days_to_supply(supply, day):
    """0 if water is due on this day. Day 0 is the earliest supply day of the week."""
    if not supply.weekdays:
        return -day % supply.every_days
    return min((due - supply.weekdays[0] - day) % 7 for due in supply.weekdays)


def value_iteration(household, cells, oldest=40):
    """J0 by plain value iteration over (day of the cycle, age, level), one day at a time."""
    prices, supply, gamma = household.prices, household.supply, household.discount
    x = np.linspace(0, household.capacity, cells + 1)
    fine = np.linspace(0, 2 * x[-1], 40 * cells + 1)
    chance = np.diff(cdf(fine, household.lam, household.mu), prepend=0, append=1)
    demand = np.concatenate([[0], (fine[1:] + fine[:-1]) / 2, [fine[-1]]])
    move = np.zeros((x.size, x.size))
    for i, y in enumerate(x):
        position = np.maximum(y - demand, 0) / x[1]
        below = np.minimum(position.astype(int), cells - 1)
        np.add.at(move[i], below, chance * (below + 1 - position))
        np.add.at(move[i], below + 1, chance * (position - below))
    left = leftover(x, household.lam, household.mu)
    short = left - x + household.lam / household.mu
    added = x[None, :] - x[:, None]
    allowed = (added >= 0) & (added <= (supply.max_litres or np.inf) + 1e-9)
    buying = np.where(allowed, prices.water * added, np.inf)
    period = 7 if supply.weekdays else supply.every_days
    ages = np.arange(oldest + 1)
    daily = prices.shortage * short + health(prices, ages)[:, None] * left
    value = np.zeros((period, ages.size, x.size))
    for _ in range(int(np.log(1e-9) / np.log(gamma) / period) + 1):
        for day in reversed(range(period)):
            later = value[(day + 1) % period][np.minimum(ages + 1, oldest)]
            value[day] = idle = daily + gamma * later @ move.T
            if days_to_supply(supply, day) == 0:
                keep = (buying + idle[:, None, :]).min(axis=2)
                fresh = keep[0, 0]
                keep[ages + 1 + days_to_supply(supply, day + 1) > household.max_days] = np.inf
                best = np.minimum(keep, fresh + prices.cleaning + prices.flush * x)
                value[day] = supply.reliability * best + (1 - supply.reliability) * idle
    return fresh


def simulate(household, rules, homes=3000, days=420, seed=1):
    """Follow a table's JSON rules day by day. Each result has one entry for each home."""
    prices, supply, random = household.prices, household.supply, np.random.default_rng(seed)
    level, age = np.zeros(homes), np.zeros(homes, dtype=int)
    names = ("cost", "enough", "bought", "short", "discarded", "emptyings", "age", "oldest")
    totals = {name: np.zeros(homes) for name in names}
    warm_up = days // 6
    for day in range(days):
        empty, aim = np.zeros(homes, dtype=bool), np.zeros(homes)
        if days_to_supply(supply, day) == 0:
            weekday = WEEKDAYS[(supply.weekdays[0] + day) % 7] if supply.weekdays else None
            waiting = (random.random(homes) < supply.reliability) | (day == 0)
            for rule in (rule for rule in rules if rule["weekday"] == weekday):
                applies = (
                    (age >= rule["age"]) | (day == 0) if rule["or_more"] else age == rule["age"]
                )
                for band in reversed(rule["bands"]):
                    here = waiting & applies & (level >= band["from"])
                    empty |= here & (band["action"] == "empty")
                    aim[here] = band["fill_to"] or 0
                    waiting &= ~here
            assert not waiting.any(), "some day and level has no advice"
        discarded = np.where(empty, level, 0)
        level, age = level - discarded, np.where(empty, 0, age)
        bought = np.clip(aim - level, 0, supply.max_litres or np.inf)
        use = random.gamma(random.poisson(household.lam, homes), 1 / household.mu)
        short = np.maximum(use - level - bought, 0)
        level = np.maximum(level + bought - use, 0)
        totals["cost"] += household.discount**day * (
            prices.water * bought
            + prices.shortage * short
            + prices.flush * discarded
            + prices.cleaning * (empty & (day > 0))
            + health(prices, age) * level
        )
        if day >= warm_up:
            today = (short == 0, bought, short, discarded, empty, age)
            for name, amount in zip(names[1:], today, strict=False):
                totals[name] += amount / (days - warm_up)
        age = age + 1
        totals["oldest"] = np.maximum(totals["oldest"], age)
    return totals
