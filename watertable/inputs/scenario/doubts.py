"""Warnings and notes about figures that can be used, but may not be what was meant."""

import math
import re
from collections.abc import Iterator

from watertable import notices
from watertable.inputs.quantities.supply import LOWER_END
from watertable.inputs.quantities.words import in_english
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.keys import TEXT_KEYS
from watertable.inputs.scenario.parsers import currencies
from watertable.inputs.scenario.parsers.values import Price, listed
from watertable.inputs.scenario.store_keys import FEWEST_DAYS_FOR_MONTHS, StoreSettings
from watertable.inputs.scenario.stores import USUAL_MAX_DAYS, in_filling_order
from watertable.model.household import Household
from watertable.notices import Notice

_FREE = Price(0.0)
_LEAST_LITRES = 15
"""For one person for a day: the upper figure of the Sphere minimum."""
_LARGE_STORE = 500
_FOUR_WEEKS = 28
MOST_CARRIED = 250
"""The litres of a drum on a cart. A larger can or trip is probably a tanker's load."""
_USED_ONLY_WITH = {
    "saving.days_per_dry_day": "saving.use",
    "saving.most_days": "saving.use",
    "reported.of_days": "reported.dry_days",
    "prices.saving": "saving.use",
    "backup.wait_days": "backup.litres",
}
_HEALTH_SCALE = (0.001, 2.0)
"""The usual range of a litre's health price for a day, over the price of replacing that litre."""


def _likely_slips(given: Given, store: StoreSettings) -> Iterator[tuple[str, float]]:
    """Find a price without its /kL, an interest rate as the discount, or a height not in cm."""
    flush, water = given.get("prices.flush", _FREE), given.get("prices.water", _FREE).amount
    dear = max(currencies.dear_litre(given.get("currency", "INR")), 20 * water)
    if not flush.has_unit and flush.amount >= dear:
        yield "prices.flush", flush.amount
    if given.get("discount", 1) < 0.5 and "%" in (given.nodes["discount"].text or ""):
        yield "discount", given["discount"]
    if cm := given.get("tank.height_cm"):
        measured = next((v for v in store.vessels if v.height_cm), store.vessels[0])
        width = math.sqrt(1000 * measured.litres / cm)
        if not width / 20 < cm < 12 * width:
            yield "tank.height_cm", cm


def _health_is_out_of_scale(given: Given, household: Household) -> bool:
    """Tell whether the health price looks copied from a scenario in another currency."""
    prices = household.prices
    if not (prices.health_is_given and prices.health_at(household.max_days)):
        return False
    if "demand.lambda" in given and not prices.cleaning:
        return False  # the paper's own terms, in which its example prices health 20 times as high
    if not any((prices.water, prices.flush, prices.cleaning, prices.fill, prices.shortage)):
        return False
    replacing = prices.water + prices.with_implied_health(household.litres_per_day).flush
    # A list may rise steeply on purpose, so it is too high only from its start.
    largest = prices.health[-1] if isinstance(prices.health, tuple) else prices.health
    low, high = (ratio * replacing for ratio in _HEALTH_SCALE)
    return largest < low or prices.health_at(1) >= high * (1 - 1e-9)


def warnings_of(given: Given, store: StoreSettings, household: Household) -> tuple[Notice, ...]:
    """Return the warnings about a scenario's figures. None of them needs the solver."""
    found = []
    water = given.get("prices.water", _FREE)
    if not water.has_unit and water.amount >= currencies.dear_litre(given.get("currency", "INR")):
        found.append(notices.price_without_unit(water.amount))
    elif _health_is_out_of_scale(given, household):
        found.append(notices.health_out_of_scale())
    found += (notices.unusual(key, value) for key, value in _likely_slips(given, store))
    if "enough_water" not in given and household.prices.shortage <= water.amount:
        found.append(notices.shortage_too_cheap())
    if household.capacity is not None and household.capacity < household.litres_per_day:
        found.append(notices.tank_below_a_day(household.capacity, household.litres_per_day))
    if "tank.containers" in given and given["tank.containers"].is_in_doubt:
        typed = listed(given.nodes["tank.containers"])
        found.append(notices.size_of_each(typed, store.capacity or 0))
    if not store.could_be_old:
        found += _unusual_interval(store, household)
    backup, saving, people = household.backup, household.saving, given.get("demand.people")
    if backup and not backup.is_ordered and backup.litres > MOST_CARRIED:
        found.append(notices.unusual("backup.litres", backup.litres))
    elif backup and backup.is_ordered and household.capacity and backup.litres > household.capacity:
        found.append(notices.load_does_not_fit(backup.litres, household.capacity))
    if backup and 0 < backup.price < backup.litres * water.amount / 10:
        found.append(notices.unusual("backup.price", backup.price))
    if (
        saving
        and people
        and (each := saving.use * given["demand.litres_per_person"]) < _LEAST_LITRES - 1e-9
    ):
        found.append(notices.saving_leaves_too_little(each))
    return tuple(found)


def notes_of(given: Given, store: StoreSettings, household: Household) -> tuple[str, ...]:
    """Return remarks for the planner on keys that had no effect, or that would help."""
    notes = list(map(str, _unusual_interval(store, household))) if store.could_be_old else []
    if store.is_as_typed and (store.vessels[0].kind is None or not _is_in_filling_order(store)):
        notes.append(
            "The vessels are filled in the order typed, whatever their names. Add "
            "`tank.kind: by size` to fill and clean each as its kind."
        )
    elif store.vessels and not store.vessels[0].kind and (store.capacity or 0) > _LARGE_STORE:
        notes.append(
            "Add tank.kind (roof, sump, drum or pot), so that the sheet shows this store and how "
            "to clean it."
        )
    if "scrub_months" in given and household.max_days < FEWEST_DAYS_FOR_MONTHS:
        notes.append(f"scrub_months is not used, since max_days is under {FEWEST_DAYS_FOR_MONTHS}.")
    if "demand.people" in given and "demand.uncertainty" not in given:
        notes.append(
            "The promise assumes that each home uses exactly people × litres on average. Unless "
            "that was measured, add `demand.uncertainty: 30%`."
        )
    figures = (node.text or "" for key, node in given.nodes.items() if key not in TEXT_KEYS)
    if any(re.search(r"\bgallon\b", in_english(text)) for text in figures):
        notes.append("A gallon is taken to be the US one, 3.785 L. The other is `imperial gallon`.")
    if "supply.every_days" in given and given["supply.every_days"].is_lower_end:
        notes.append(LOWER_END)
    notes += _regional_numbers(given)
    notes += (
        f"{key} is not used without {needed}."
        for key, needed in _USED_ONLY_WITH.items()
        if key in given and needed not in given
    )
    return tuple(notes)


def _regional_numbers(given: Given) -> Iterator[str]:
    """Suggest a regional language code where the currency's country writes numbers otherwise."""
    currency = given.get("currency", "INR")
    if currency in ("INR", "USD"):  # India needs no regional code, and many countries use dollars
        return
    from babel.localedata import exists
    from babel.numbers import format_decimal

    for code in given.get("language", ()):
        regional = f"{code}_{currency[:2]}"  # an ISO currency code starts with its country's
        if exists(code) and exists(regional):
            plain, local = (format_decimal(1500.5, locale=name) for name in (code, regional))
            if plain.split() != local.split():
                yield (
                    f"The language {code} writes {plain}, but the country of {currency} writes "
                    f"{local}. For that, give the language as {regional.replace('_', '-')}."
                )


def _is_in_filling_order(store: StoreSettings) -> bool:
    return list(store.vessels) == in_filling_order(store.vessels)


def _unusual_interval(store: StoreSettings, household: Household) -> Iterator[Notice]:
    """Compare the time between scrubs with what suits the kind of the largest vessel."""
    if store.largest is None or store.largest.kind is None:
        return
    days = household.max_days if household.scrub_day is None else 7
    if store.largest.is_plumbed and days < _FOUR_WEEKS:
        yield notices.drained_too_often()
    elif not store.largest.is_plumbed and days > USUAL_MAX_DAYS["drum"]:
        yield notices.kept_too_long()
