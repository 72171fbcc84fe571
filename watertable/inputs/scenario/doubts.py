"""Warn of figures that can be used, but are probably mistakes."""

import math
from collections.abc import Iterator

from watertable import notices
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.parsers import currencies
from watertable.inputs.scenario.parsers.values import Price
from watertable.model.household import Household
from watertable.notices import Notice

_FREE = Price(0.0)
_HEALTH_SCALE = (0.001, 2.0)
"""The usual range of a litre's health price for a day, over the price of replacing that litre."""


def _likely_slips(given: Given) -> Iterator[tuple[str, float]]:
    """Find a price without its /kL, an interest rate as the discount, or a height not in cm."""
    flush, water = given.get("prices.flush", _FREE), given.get("prices.water", _FREE).amount
    dear = max(currencies.dear_litre(given.get("currency", "INR")), 20 * water)
    if not flush.has_unit and flush.amount >= dear:
        yield "prices.flush", flush.amount
    if given.get("discount", 1) < 0.5 and "%" in (given.nodes["discount"].text or ""):
        yield "discount", given["discount"]
    if cm := given.get("tank.height_cm"):
        width = math.sqrt(1000 * given["tank.litres"] / cm)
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


def warnings_of(given: Given, household: Household) -> tuple[Notice, ...]:
    """Return the warnings about a scenario's figures. None of them needs the solver."""
    found = []
    water = given.get("prices.water", _FREE)
    if not water.has_unit and water.amount >= currencies.dear_litre(given.get("currency", "INR")):
        found.append(notices.price_without_unit(water.amount))
    elif _health_is_out_of_scale(given, household):
        found.append(notices.health_out_of_scale())
    found += (notices.unusual(key, value) for key, value in _likely_slips(given))
    if "enough_water" not in given and household.prices.shortage <= water.amount:
        found.append(notices.shortage_too_cheap())
    if household.capacity is not None and household.capacity < household.litres_per_day:
        found.append(notices.tank_below_a_day(household.capacity, household.litres_per_day))
    return tuple(found)
