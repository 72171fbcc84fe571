"""Answers computed without any of the package's numerics."""

import itertools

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


def one_day(x, lam, mu):
    """The matrix of a day's moves between the levels x, and the litres left and short at each."""
    fine = np.linspace(0, 2 * x[-1], 40 * (x.size - 1) + 1)
    chance = np.diff(cdf(fine, lam, mu), prepend=0, append=1)
    demand = np.concatenate([[0], (fine[1:] + fine[:-1]) / 2, [fine[-1]]])
    move = np.zeros((x.size, x.size))
    for i, y in enumerate(x):
        position = np.maximum(y - demand, 0) / x[1]
        below = np.minimum(position.astype(int), x.size - 2)
        np.add.at(move[i], below, chance * (below + 1 - position))
        np.add.at(move[i], below + 1, chance * (position - below))
    left = leftover(x, lam, mu)
    return move, left, left - x + lam / mu


def kinds_of_day(household):
    """The share of each use that is drawn from the store, and what the day costs for that."""
    saving, ordinary = household.saving, 1 - household.at_tap
    if not saving:
        return [(ordinary, 0.0)]
    price = saving.price or household.prices.shortage / saving.days_per_dry_day
    share = min(saving.use, ordinary)
    return [(ordinary, 0.0), (share, price * (ordinary - share) * household.lam / household.mu)]


def value_iteration(household, cells, oldest=40):
    """J0 by plain value iteration, one day at a time. Cans and trips play no part in it.

    The state is (day of the cycle, days until a load is due + 1 or else 0, age, level).
    """
    prices, supply, gamma = household.prices, household.supply, household.discount
    load = household.backup if household.backup and household.backup.kind == "load" else None
    x, ages = np.linspace(0, household.capacity, cells + 1), np.arange(oldest + 1)
    supplied, dry = (
        [(*one_day(x, lam, household.mu / share), cost) for share, cost in kinds_of_day(household)]
        for lam in (household.lam * (1 - supply.hours / 16), household.lam)
    )

    def best_day(kinds, later):
        options = [
            cost + prices.shortage * short + health(prices, ages)[:, None] * left + later @ move.T
            for move, left, short, cost in kinds
        ]
        return np.min(options, axis=0)

    def load_is_due(idle):
        raised = np.array([np.interp(x + load.litres, x, row) for row in idle])
        return load.reliability * (load.price + raised) + (1 - load.reliability) * idle

    added = x[None, :] - x[:, None]
    allowed = (added >= 0) & (added <= (supply.max_litres or np.inf) + 1e-9)
    buying = np.where(allowed, prices.water * added, np.inf)
    period = 7 if supply.weekdays else supply.every_days
    value = np.zeros((period, 1 + (load.wait_days if load else 0), ages.size, x.size))
    for _ in range(int(np.log(1e-9) / np.log(gamma) / period) + 1):
        for day in reversed(range(period)):
            later = gamma * value[(day + 1) % period][:, np.minimum(ages + 1, oldest)]
            value[day] = idle = best_day(dry, later)
            if load:
                by_wait = [load_is_due(idle[0]), *idle[1:]]
                value[day] = [np.minimum(idle[0], by_wait[-1]), *by_wait[:-1]]
            if days_to_supply(supply, day) == 0:
                keep = (buying + best_day(supplied, later[0])[:, None, :]).min(axis=2)
                fresh = keep[0, 0]
                keep[ages + 1 + days_to_supply(supply, day + 1) > household.max_days] = np.inf
                best = np.minimum(keep, fresh + prices.cleaning + prices.flush * x)
                value[day] = supply.reliability * best + (1 - supply.reliability) * value[day]
    return fresh


def supply_days(supply, homes, random):
    """For each day, the homes in which water comes. It comes in all on day 0."""
    r, run = supply.reliability, supply.missed_in_a_row or 1 / supply.reliability
    due_on, missed = np.zeros(homes, dtype=int), np.zeros(homes, dtype=bool)
    for day in itertools.count():
        due = due_on == day
        fails = random.random(homes) < np.where(missed, 1 - 1 / run, (1 - r) / (r * run))
        missed = np.where(due, fails & (day > 0), missed)
        if supply.irregular:
            lengths, chances = zip(*supply.irregular, strict=True)
            due_on[due] += random.choice(lengths, due.sum(), p=chances)
        else:
            due_on[due] += 1 + days_to_supply(supply, day + 1)
        yield due & ~missed


def read_rules(rules, weekday, comes, age, level):
    """Where the JSON rules say to empty, and the level that they say to fill to."""
    empty, aim, waiting = np.zeros(age.size, dtype=bool), np.zeros(age.size), comes.copy()
    for rule in (rule for rule in rules if rule["weekday"] == weekday):
        applies = waiting & (age >= rule["age"] if rule["or_more"] else age == rule["age"])
        for band in reversed(rule["bands"] if applies.any() else ()):
            here = waiting & applies & (level >= band["from"])
            empty |= here & (band["action"] == "empty")
            aim[here] = band["fill_to"] or 0
            waiting &= ~here
    assert not waiting.any(), "some day and level has no advice"
    return empty, aim


def simulate(household, rules, homes=3000, days=420, seed=1, factor=None, low_lines=()):
    """Follow a table's JSON rules day by day. Each result has one entry for each home.

    `low_lines` are the sheet's dry-day rules, as (weekday, save under, order under).
    The homes' uses are scaled by `factor`, or else by evenly spaced quantiles of the uncertainty.
    """
    prices, supply, random = household.prices, household.supply, np.random.default_rng(seed)
    z = stats.norm.ppf((np.arange(homes) + 0.5) / homes)
    factor = np.exp(household.uncertainty * z) if factor is None else factor
    level, age, water_age = np.zeros(homes), np.full(homes, 10**6), np.zeros(homes)
    names = ("enough", "bought", "short", "discarded", "emptyings", "age", "fills", "drawn", "aged")
    names += ("saving", "loads", "spilled", "runs_out")
    totals = {name: np.zeros(homes) for name in (*names, "cost", "oldest")}
    backup, load_due, kinds = household.backup, np.full(homes, -1), kinds_of_day(household)
    warm_up = days // 6
    for day, comes in zip(range(days), supply_days(supply, homes, random), strict=False):
        weekday = WEEKDAYS[(supply.weekdays[0] + day) % 7] if supply.weekdays else None
        empty, aim = read_rules(rules, weekday, comes, age, level)
        discarded = np.where(empty, level, 0)
        level, age = level - discarded, np.where(empty, 0, age)
        bought = np.clip(aim - level, 0, supply.max_litres or np.inf)
        water_age = water_age * level / np.maximum(level + bought, 1e-12)
        level = level + bought
        today = (line[1:] for line in low_lines if line[0] in (None, weekday))
        save_under, order_under = next(today, (None, None))
        load_due[comes] = -1
        if order_under:
            load_due[~comes & (load_due < day) & (level < order_under)] = day + backup.wait_days
        can_be_had, spilled = np.full(homes, True), np.zeros(homes)
        if backup and backup.reliability < 1:
            can_be_had = random.random(homes) < backup.reliability
        if (delivered := (load_due == day) & can_be_had).any():
            fuller = np.minimum(level + backup.litres, household.capacity)
            spilled = delivered * (level + backup.litres - fuller)
            water_age = np.where(delivered, water_age * level / fuller, water_age)
            level = np.where(delivered, fuller, level)
            totals["cost"] += household.discount**day * backup.price * delivered
        count = random.poisson(household.lam, homes)
        while_running = random.binomial(count * comes, min(supply.hours / 16, 1))
        use = factor * random.gamma(count - while_running, 1 / household.mu)
        tap = factor * random.gamma(while_running, 1 / household.mu) + household.at_tap * use
        saves = level < (save_under or 0)
        use *= np.where(saves, kinds[-1][0], kinds[0][0])
        totals["cost"] += household.discount**day * kinds[-1][1] * saves
        short = np.maximum(use - level, 0)
        level = np.maximum(level - use, 0)
        totals["cost"] += household.discount**day * (
            prices.water * bought
            + prices.fill * (bought > 0)
            + prices.shortage * short
            + prices.flush * discarded
            + prices.cleaning * (empty & (day > 0))
            + health(prices, age) * level
        )
        if day >= warm_up:
            drawn, runs_out, loads = use - short, short > 0, delivered
            if backup and backup.kind != "load":
                loads, short = can_be_had * np.ceil(short / backup.litres), ~can_be_had * short
            today = short == 0, bought + tap, short, discarded, empty, age, bought > 0
            today += drawn + tap, drawn * water_age, saves, loads, spilled, runs_out
            for name, amount in zip(names, today, strict=True):
                totals[name] += amount / (days - warm_up)
        age, water_age = age + 1, water_age + 1
        totals["oldest"] = np.maximum(totals["oldest"], age)
    return totals | {"water_age": totals["aged"] / max(totals["drawn"].mean(), 1e-12)}
