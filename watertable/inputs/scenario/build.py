"""Read merged settings into a Scenario, finding every problem on the way."""

import math
from dataclasses import replace
from typing import Any

from watertable.errors import InputError, Place, Problem
from watertable.inputs.scenario.checks import problems_of
from watertable.inputs.scenario.doubts import warnings_of
from watertable.inputs.scenario.given import PRICES, Given
from watertable.inputs.scenario.keys import LAMBDA_RANGE
from watertable.inputs.scenario.parsers.calendar import ANY_DAY
from watertable.inputs.scenario.parsers.containers import whole_and_half_vessels
from watertable.inputs.scenario.parsers.values import BEST, Price
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.types import Scenario
from watertable.model.household import NO_PRICES, Household, Prices, Supply, Task

_ONE_SCRUB_A_WEEK = range(7, 14)
"""The values of `max_days` at which `scrub_day: any` picks a weekday."""


def build_scenario(
    settings: Settings, place: Place, name: str, stem: str, variant: str = ""
) -> Scenario:
    """Build the scenario of one season's settings, or raise InputError with every problem.

    `name` is used if the settings give none.
    """
    given = Given(settings, place)
    if problems := problems_of(given):
        raise InputError(*problems)
    task = _task(given)
    return Scenario(
        name=given.get("name", name),
        task=task,
        contact=given.get("contact"),
        currency=given.get("currency", "INR"),
        languages=given.get("language", ("en",)),
        heights=_heights(given),
        bucket_litres=given.get("pamphlet.bucket_litres"),
        paper=given.get("pamphlet.paper", "A4"),
        variant=variant,
        stem=stem,
        place=place,
        language_place=given.place("language"),
        warnings=warnings_of(given, task.household),
        containers=given.get("tank.containers", ()),
        carried=given.get("supply.carried", False),
    )


def problems_in(settings: Settings, place: Place) -> list[Problem]:
    """List what is wrong with these settings, without building a scenario."""
    return problems_of(Given(settings, place))


def _task(given: Given) -> Task:
    marks = whole_and_half_vessels(given.get("tank.containers", ()))
    best = given.get("enough_water") == BEST
    return Task(
        _household(given, marks[-1] if marks else given.get("tank.litres")),
        None if best else given.get("enough_water"),
        given.get("pamphlet.step_litres", given.get("pamphlet.bucket_litres")),
        best,
        marks,
    )


def _household(given: Given, capacity: float | None) -> Household:
    lam, mu = _demand(given)
    household = Household(
        lam,
        mu,
        _prices(given, lam / mu),
        int(given["max_days"]),
        given.get("discount", 0.99),
        capacity,
        _supply(given),
        given.get("demand.uncertainty", 0.0),
    )
    day = given.get("scrub_day")
    if day == ANY_DAY:
        suits = household.supply.follows_the_week and household.max_days in _ONE_SCRUB_A_WEEK
        return household.with_scrub_day() if suits else household
    return household if day is None else household.with_scrub_day(day)


def _demand(given: Given) -> tuple[float, float]:
    if "demand.lambda" in given:
        return given["demand.lambda"], given["demand.mu"]
    mean = given.get("demand.litres_per_day") or (
        given["demand.people"] * given["demand.litres_per_person"]
    )
    lam = min(2 / given.get("demand.variation", 0.5) ** 2, LAMBDA_RANGE[1])
    return lam, lam / mean


def _prices(given: Given, litres_per_day: float) -> Prices:
    if not given.has_prices:
        return NO_PRICES
    amounts: dict[str, Any] = {}
    for name in PRICES:
        value = given.get(f"prices.{name}", Price(0.0))
        amounts[name] = value.amount if isinstance(value, Price) else tuple(p.amount for p in value)
    prices = Prices(**amounts)
    return prices if "prices.health" in given else prices.with_implied_health(litres_per_day)


def _supply(given: Given) -> Supply:
    share, run = given.get("supply.reliability", 1.0), given.get("supply.missed_in_a_row")
    are_independent = run is None or share == 1 or math.isclose(share * run, 1)
    return replace(
        given.schedule,
        reliability=share,
        max_litres=given.get("supply.max_litres"),
        missed_in_a_row=None if are_independent else run,
    )


def _heights(given: Given) -> tuple[tuple[float, float], ...]:
    if "tank.height_cm" in given:
        return (0.0, 0.0), (given["tank.litres"], given["tank.height_cm"])
    return tuple(given.get("tank.marks", ()))
