"""Read merged settings into a Scenario, finding every problem on the way."""

import math
from dataclasses import replace
from itertools import accumulate
from typing import Any

from watertable.errors import InputError, Place
from watertable.inputs.scenario.checks import notes_of, problems_of, warnings_of
from watertable.inputs.scenario.given import PRICES, Given
from watertable.inputs.scenario.keys import LAMBDA_RANGE
from watertable.inputs.scenario.parsers.calendar import ANY_DAY
from watertable.inputs.scenario.parsers.dry_days import Budget, middle_of
from watertable.inputs.scenario.parsers.values import BEST, FREE, Price
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.stores import FEWEST_DAYS_FOR_MONTHS
from watertable.inputs.scenario.types import Scenario
from watertable.model.household import (
    NO_PRICES,
    ONE_SCRUB_A_WEEK,
    RECALL_DAYS,
    Backup,
    Household,
    Prices,
    Reported,
    Saving,
    Supply,
    Task,
)
from watertable.model.table import WHEN_EMPTY


def build_scenario(
    settings: Settings, place: Place, name: str, stem: str, variant: str = ""
) -> Scenario:
    """Build the scenario of one season's settings, or raise InputError with every problem.

    `name` is used if the settings give none.
    """
    given = Given(settings, place)
    if problems := problems_of(given):
        raise InputError(*problems)
    store, task = given.store, _task(given)
    heights = given.get("tank.marks", ())
    if "tank.height_cm" in given and not store.is_in_parts:
        heights = (0.0, 0.0), (store.vessels[0].litres, given["tank.height_cm"])
    by_months = task.household.max_days >= FEWEST_DAYS_FOR_MONTHS
    return Scenario(
        name=given.get("name", name),
        task=task,
        contact=given.get("contact"),
        currency=given.get("currency", "INR"),
        languages=given.get("language", ("en",)),
        heights=heights,
        bucket_litres=given.get("pamphlet.bucket_litres"),
        paper=given.get("pamphlet.paper", "A4"),
        variant=variant,
        stem=stem,
        place=place,
        language_place=given.place("language"),
        warnings=tuple(warnings_of(given, task.household)),
        containers=tuple(vessel.litres for vessel in store.vessels if store.is_in_parts),
        carried=given.get("supply.carried", False),
        vessels=store.vessels,
        filled_by=given.get("tank.filled_by", "valve" if store.is_plumbed else "hand"),
        scrub_months=tuple(sorted(given.get("scrub_months", ()))) if by_months else (),
        people=given.get("demand.people"),
        disinfection=given.get("pamphlet.disinfection"),
        notes=tuple(notes_of(given, task.household)),
        gives_lambda="demand.lambda" in given,
    )


def _task(given: Given) -> Task:
    store, best = given.store, given.get("enough_water") == BEST
    dry_days, of_days = given.get("reported.dry_days"), given.get("reported.of_days", RECALL_DAYS)
    return Task(
        _household(given),
        target=None if best else given.get("enough_water"),
        step=given.get("pamphlet.step_litres", given.get("pamphlet.bucket_litres")),
        best=best,
        marks=store.marks,
        plumbed=store.is_plumbed,
        lowest_fill=store.lowest_fill,
        scrub_day_is_fixed=isinstance(given.get("scrub_day"), int),
        reported=Reported(middle_of(dry_days, of_days), of_days) if dry_days else None,
        landmarks=tuple(round(x, 6) for x in accumulate(v.litres for v in store.vessels[:-1])),
    )


def _household(given: Given) -> Household:
    lam, mu = _demand(given)
    assert given.max_days is not None  # the checks require it
    household = Household(
        lam,
        mu,
        _prices(given, lam / mu),
        given.max_days,
        given.get("discount", 0.99),
        given.store.capacity,
        _supply(given),
        given.get("demand.uncertainty", 0.0),
        saving=_saving(given),
        backup=_backup(given),
        at_tap=given.get("demand.at_tap", 0.0),
    )
    day = given.get("scrub_day")
    if day == ANY_DAY:
        suits = household.supply.follows_the_week and household.max_days in ONE_SCRUB_A_WEEK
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
        value = given.get(f"prices.{name}", FREE)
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
        hours=given.get("supply.hours", 0.0),
    )


def _saving(given: Given) -> Saving | None:
    if "saving.use" not in given:
        return None
    price = given.get("prices.saving")
    return Saving(**given.section("saving"), price=price.amount if price else None)


def _backup(given: Given) -> Backup | None:
    if "backup.litres" not in given:
        return None
    fields = given.section("backup")
    price, budget = fields.pop("price", FREE), fields.pop("budget", Budget())
    if fields.get("under") == 0:
        fields["under"] = WHEN_EMPTY
    return Backup(
        **fields,
        price=round(price.amount * fields["litres"], 9) if price.has_unit else price.amount,
        budget=budget.money.amount if budget.money else None,
        budget_share=budget.share,
    )
