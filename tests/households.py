"""Households for tests."""

from dataclasses import replace

import numpy as np

from watertable.advice.advise import advise
from watertable.advice.types import as_json
from watertable.household import Household, Prices, Supply, Task
from watertable.model.solver import Accuracy
from watertable.scenario import Scenario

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


def advice_for(household, target=None, step=None, **accuracy):
    return advise(Scenario("test", Task(household, target, step)), Accuracy(**accuracy))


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
    return Household(
        lam,
        lam / mean,
        prices,
        gap + int(random.integers(0, 12)),
        float(random.choice([0.8, 0.95, 0.97])),
        round(mean * gap * between(0.7, 8), 0),
        supply,
    )
