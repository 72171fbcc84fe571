"""Figures that can be used, but are probably slips."""

import math
from collections.abc import Iterator

from watertable import notices
from watertable.household import Household
from watertable.notices import Notice
from watertable.scenario import currencies
from watertable.scenario.given import Given
from watertable.scenario.values import Price

_FREE = Price(0.0)


def _likely_slips(given: Given) -> Iterator[tuple[str, float]]:
    """A price without its /kL, a rate of interest for the discount, a height in mm or feet."""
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


def warnings_of(given: Given, household: Household) -> tuple[Notice, ...]:
    found = []
    water = given.get("prices.water", _FREE)
    if not water.has_unit and water.amount >= currencies.dear_litre(given.get("currency", "INR")):
        found.append(notices.price_without_unit(water.amount))
    found += (notices.unusual(key, value) for key, value in _likely_slips(given))
    if "enough_water" not in given and household.prices.shortage <= water.amount:
        found.append(notices.shortage_too_cheap())
    if household.capacity is not None and household.capacity < household.litres_per_day:
        found.append(notices.tank_below_a_day(household.capacity, household.litres_per_day))
    return tuple(found)
