"""Households for tests."""

from dataclasses import replace

import numpy as np

from watertable.advice.advise import advise
from watertable.inputs.scenario import Scenario
from watertable.model.household import NO_PRICES, Backup, Household, Prices, Saving, Supply, Task
from watertable.model.solver.solver import Accuracy
from watertable.outputs.results import as_json

PAPER = Household(40, 2, Prices(0.25, 0.5, 15, 0.5), 6, 0.8, 60)
NAMED = {
    "paper": PAPER,
    "paper-patient": replace(PAPER, discount=0.999),
    "drum": Household(30, 0.3, Prices(0.02, 1.5, 0.03, 0.02, 5), 7, 0.98, 200),
    "few-uses": Household(3, 0.25, Prices(0.25, 4, 0.1, 0.1, 1), 4, 0.97, 40),
    "weak-tap": Household(
        20, 0.25, Prices(0.1, 2, 0.01, 0.05, 3), 6, 0.95, 250, Supply(max_litres=100)
    ),
    "alternate-days": Household(
        8, 0.04, Prices(0.011, 0.4, 0.002, 0.01, 20), 8, 0.98, 1000, Supply(2, reliability=0.9)
    ),
    "twice-weekly": Household(
        8, 0.08, Prices(0.05, 2, 0.004, 0.02, 15), 11, 0.98, 800, Supply(1, (2, 6), 0.95)
    ),
}


def between_days(first, last, **others):
    return Supply(**others).with_gaps(dict.fromkeys(range(first, last + 1), 1))


IRREGULAR = {
    "range": Household(
        8, 0.05, Prices(0.03, 1, 0.001, 0.01, 60), 21, 0.97, 2000, between_days(5, 8)
    ),
    "range-missed": Household(
        8,
        0.1,
        Prices(0.03, 1, 0.003, 0.01, 20),
        10,
        0.97,
        700,
        between_days(2, 3, reliability=0.85),
    ),
    "counted-gaps": Household(
        *(8, 0.04, Prices(0.006, 0.5, 0.0005, 0.01, 150), 30, 0.97, 3000),
        Supply().with_gaps({5: 3, 6: 10, 7: 5, 9: 1, 13: 1}),
    ),
    "runs": Household(
        *(8, 0.08, Prices(0.05, 1.5, 0.003, 0.02, 30), 14, 0.97, 1100),
        Supply(1, (0, 2, 4), 0.8, missed_in_a_row=3),
    ),
    "cost-per-fill": Household(10, 0.5, Prices(0.1, 3, 0.02, 0.1, 5, fill=6), 7, 0.95, 120),
}


def advice_for(household, target=None, step=None, **accuracy):
    is_best = target == "best"
    task = Task(household, None if is_best else target, step, is_best)
    return advise(task, Accuracy(**accuracy))


def ordinary_home(seed):
    """2 to 8 people, 200 to 5,000 L, and each form of supply in turn; made for `best`."""
    random = np.random.default_rng(seed)
    litres = int(random.integers(2, 9)) * int(random.choice([20, 30, 40, 55]))
    tank = float(random.choice([200, 300, 500, 750, 1000, 1500, 2000, 3000, 5000]))
    r, first = float(random.choice([0.8, 0.9, 0.95, 1])), int(random.integers(1, 6))
    days = tuple(sorted(random.choice(7, random.integers(1, 4), replace=False).tolist()))
    supply = (
        Supply(1, reliability=r),
        Supply(first + 1, reliability=r),
        Supply(1, days, r),
        between_days(first, first + int(random.integers(1, 4)), reliability=r),
        Supply().with_gaps({first: 3, first + 1: 10, first + 2: 4, first + 6: 1}),
        Supply(min(first, 3), reliability=min(r, 0.9), missed_in_a_row=2.5),
        Supply(1, days, min(r, 0.9), missed_in_a_row=2),
    )[seed % 7]
    priced = Prices(0.026, 0, 0, 0.01, 20 + tank / 25, fill=float(random.choice([0, 0, 0, 5])))
    prices = priced.with_implied_health(litres) if random.random() < 0.6 else NO_PRICES
    max_days = int(random.choice([7, 7, 14, 30] if tank <= 1000 else [14, 30, 30, 90]))
    home = Household(8, 8 / litres, prices, max_days, 0.99, tank, supply, uncertainty=0.3)
    home = _with_rarer_keys(home, np.random.default_rng([seed, 1]))
    is_weekly = max_days == 7 and (supply.weekdays or supply.longest_gap == 1)
    return home.with_scrub_day() if is_weekly else home


def _with_rarer_keys(home, random):
    """One home in four has a weak flow, and one in eight each of the other keys."""
    supply, prices, use = home.supply, home.prices, home.litres_per_day
    weak, health, discount, variation, uncertainty = random.random(5) < (0.25, *[0.125] * 4)
    if weak:
        flow = round(use * max(supply.gaps) * random.uniform(1.2, 3), -1)
        supply = replace(supply, max_litres=flow)
    if health and prices.are_given:
        prices = replace(prices, health=(0.001, 0.002, 0.01), health_is_given=True)
    lam = float(random.choice([3, 20])) if variation else home.lam
    return replace(
        home,
        lam=lam,
        mu=lam / use,
        prices=prices,
        supply=supply,
        discount=0.97 if discount else home.discount,
        uncertainty=float(random.choice([0, 0.15])) if uncertainty else home.uncertainty,
    )


def ordinary_task(seed):
    """An ordinary home under `best`, with drums, a plumbed tank or its own step at times."""
    home, random = ordinary_home(seed), np.random.default_rng([seed, 2])
    task, brim = Task(home, best=True, scrub_day_is_fixed=random.random() < 0.2), home.capacity
    kind = random.choice(["plain", "plain", "step", "drums", "plumbed", "plumbed"])
    if kind == "plumbed" and brim >= 750:
        return replace(task, plumbed=True, lowest_fill=float(random.choice([0, 0, 0.4 * brim])))
    if kind == "drums":
        return replace(task, marks=tuple(brim * half / 8 for half in range(1, 9)))
    return replace(task, step=20.0) if kind == "step" else task


def with_dry_day_options(home, seed, *, saving=True, backup=True):
    random = np.random.default_rng([seed, 3])
    price = home.prices.shortage * random.uniform(0.1, 0.4) if random.random() < 0.3 else None
    saves = Saving(
        float(random.choice([0.4, 0.5, 0.75])), float(random.choice([3, 5, 10])), price or None
    )
    litres = round(home.capacity * random.uniform(0.2, 0.9))
    cost = litres * (home.prices.shortage or 1) * random.uniform(0.1, 0.6)
    load = Backup(litres, cost, int(random.choice([0, 1, 1, 2, 4])))
    return replace(home, saving=saves if saving else None, backup=load if backup else None)


def as_it_lives(home, seed):
    """Draw on the running tap, and on the kind and reliability of any backup."""
    random, backup = np.random.default_rng([seed, 4]), home.backup
    supply = replace(home.supply, hours=float(random.choice([0, 0.5, 3, 8, 20])))
    if backup:
        kind, reliability = (
            random.choice(["load", "load", "cans", "fetch"]),
            random.choice([0.7, 1]),
        )
        if kind != "load":
            litres, price = float(random.choice([5, 20, 40])), 10.0 * (kind == "cans")
            backup = Backup(litres, price, kind=str(kind), minutes=None if price else 30.0)
        backup = replace(backup, reliability=float(reliability))
    return replace(home, supply=supply, at_tap=float(random.choice([0, 0.2, 0.6])), backup=backup)


def json_rules(advice, which="printed"):
    return as_json(Scenario("test", advice.task), advice)[which]["rules"]


def random_household(seed):
    random = np.random.default_rng(seed)

    def between(low, high):
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.3g}")

    def maybe(value, otherwise, chance=0.5):
        return value if random.random() < chance else otherwise

    lam, mean = between(0.3, 200), between(5, 600)
    weekdays = tuple(sorted(random.choice(7, random.integers(1, 4), replace=False).tolist()))
    supply = Supply(
        int(random.integers(1, 4)), maybe(weekdays, (), 0.35), maybe(between(0.6, 1), 1)
    )
    gap = max(supply.gaps)
    supply = replace(supply, max_litres=maybe(round(mean * gap * between(0.6, 3), 1), None, 0.3))
    water = between(0.005, 0.3)
    health = water * between(0.01, 2)
    by_age = tuple(np.cumsum(health * random.integers(0, 3, 5)).tolist())
    prices = Prices(
        maybe(0.0, water, 0.15),
        water * between(2, 100),
        maybe(by_age, health, 0.3),
        maybe(water * between(0.1, 3), 0.0),
        maybe(water * mean * between(0.1, 10), 0.0, 0.7),
    )
    rare = np.random.default_rng([seed, 1])
    if rare.random() < 0.2:
        prices = replace(prices, fill=round(prices.water * mean * rare.uniform(0.1, 1), 3))
    if not supply.weekdays and rare.random() < 0.3:
        supply = supply.with_gaps({max(gap - 1, 1): 1, gap: 5, gap + 3: 1})
    elif supply.reliability < 1 and rare.random() < 0.4:
        supply = replace(supply, missed_in_a_row=3.0)
    return Household(
        lam,
        lam / mean,
        prices,
        gap + int(random.integers(0, 12)),
        float(random.choice([0.8, 0.95, 0.97])),
        round(mean * gap * between(0.7, 8), 0),
        supply,
    )
