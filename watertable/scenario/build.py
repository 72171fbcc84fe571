"""Read merged settings into a Scenario, finding every problem on the way."""

import math
from collections.abc import Iterator
from typing import Any

from watertable import notices
from watertable.errors import BadValueError, InputError, Place, Problem, quote
from watertable.household import Household, Prices, Supply, Task
from watertable.notices import Notice
from watertable.scenario import currencies
from watertable.scenario.keys import KEYS, LAMBDA_RANGE, TEXT_KEYS, rivals
from watertable.scenario.settings import Settings
from watertable.scenario.types import Scenario
from watertable.scenario.values import Price

_PRICES = ("water", "shortage", "health", "flush", "cleaning")


def build_scenario(
    settings: Settings, place: Place, name: str, stem: str, variant: str = ""
) -> Scenario:
    """`name` is used if the settings give none."""
    given = _Given(settings, place)
    if problems := _check(given):
        raise InputError(*problems)
    household = _household(given)
    bucket = given.get("pamphlet.bucket_litres")
    return Scenario(
        name=given.get("name", name),
        task=Task(household, given.get("enough_water"), given.get("pamphlet.step_litres", bucket)),
        contact=given.get("contact"),
        currency=given.get("currency", "INR"),
        languages=given.get("language", ("en",)),
        heights=_heights(given),
        bucket_litres=bucket,
        paper=given.get("pamphlet.paper", "A4"),
        variant=variant,
        stem=stem,
        place=place,
        language_place=given.place("language"),
        warnings=_warnings(given, household),
    )


def problems_in(settings: Settings, place: Place) -> list[Problem]:
    return _check(_Given(settings, place))


class _Given(dict[str, Any]):
    """The values that could be read. `nodes` also has those that could not."""

    def __init__(self, settings: Settings, origin: Place) -> None:
        self.settings, self.origin = settings, origin
        self.problems = list(settings.problems)
        self.nodes = {
            name: node
            for name, node in settings.values.items()
            if (node.text != "" if name in TEXT_KEYS else not node.is_empty)
        }
        for name, node in self.nodes.items():
            try:
                self[name] = KEYS[name].read(node)
            except BadValueError as error:
                self.problems.append(error.at(node.place, name))

    def place(self, name: str) -> Place:
        """Where a key is written or, if it is not, where it would go."""
        if name in self.nodes:
            return self.nodes[name].place
        section = self.settings.places.get(name) or self.settings.places.get(name.split(".")[0])
        if section and section.file == self.origin.file:
            return section
        return self.origin if self.origin.line else Place(self.origin.file, 1)

    def fault(self, name: str, cause: str, mend: str) -> None:
        self.problems.append(Problem(self.place(name), name, cause, mend))

    def require(self, name: str, mend: str) -> None:
        if name not in self.nodes and not self.settings.incomplete:
            self.fault(name, "This is required, and it is missing.", mend)


def _check(given: _Given) -> list[Problem]:
    for check in (_check_required, _check_forms, _check_schedule, _check_tank, _check_currency):
        check(given)
    return sorted(given.problems, key=lambda p: (p.place.file, p.place.line or 0))


def _check_required(given: _Given) -> None:
    given.require("prices.water", "Add the tariff, like `water: 26/kL`, or 0 if water is free.")
    given.require("prices.health", "Add a price for old water, like `health: 0.002`.")
    given.require("max_days", "Add the longest time between emptyings, like `max_days: 7`.")
    if "enough_water" not in given.nodes:
        given.require("prices.shortage", "Add what a missing litre costs, or `enough_water: 95%`.")
    pairs = (("demand.lambda", "demand.mu"), ("demand.people", "demand.litres_per_person"))
    for pair in pairs:
        for one, other in (pair, pair[::-1]):
            if one in given.nodes and not rivals(one) & given.nodes.keys():
                given.require(other, f"Add it beside {one}.")
    if not given.nodes.keys() & {"demand.litres_per_day", *pairs[0], *pairs[1]}:
        mend = "Give litres_per_day; or people and litres_per_person; or lambda and mu."
        given.require("demand", mend)


def _check_forms(given: _Given) -> None:
    reported: set[str] = set()
    for name in reversed(given.nodes):
        if name not in reported and (clash := sorted(rivals(name) & given.nodes.keys())):
            cause = f"This cannot be used with {clash[0]} ({given.place(clash[0])})."
            given.fault(name, cause, "Keep one of the two ways of saying it.")
            reported |= {key for other in clash for key in (other, *rivals(other))}


def _check_schedule(given: _Given) -> None:
    gap, most = max(_supply(given).gaps), given.get("max_days")
    if most is not None and gap > most:
        given.fault(
            "supply.days" if "supply.days" in given else "supply.every_days",
            f"Supplies are up to {gap} days apart, but max_days is {most:g} "
            f"({given.place('max_days')}).",
            f"Raise max_days to at least {gap}: a tank is emptied only when water comes.",
        )


def _check_tank(given: _Given) -> None:
    for name in ("tank.height_cm", "tank.marks"):
        if name in given.nodes:
            given.require("tank.litres", f"Add the tank's capacity: {name} needs it.")
    if (litres := given.get("tank.litres")) is None:
        return
    if "tank.marks" in given and (highest := given["tank.marks"][-1][0]) < litres:
        cause = f"The marks end at {highest:g} L, but the tank holds {litres:g} L."
        given.fault("tank.marks", cause, "Add a mark for the full tank.")
    for name in ("pamphlet.step_litres", "pamphlet.bucket_litres"):
        if given.get(name, 0) > litres:
            given.fault(name, f"This is more than the tank's {litres:g} L.", "Make it smaller.")


def _check_currency(given: _Given) -> None:
    if "currency" in given.nodes and "currency" not in given:
        return
    code = given.get("currency", "INR")
    for name in (f"prices.{price}" for price in _PRICES):
        value = given.get(name, ())
        for price in [value] if isinstance(value, Price) else value:
            if price.currency_sign and not currencies.is_sign_of(code, price.currency_sign):
                cause = f"{quote(price.currency_sign)} is not a sign of the currency, {code}."
                given.fault(name, cause, "Set `currency`, or write it like 0.25 or 26/kL.")


def _supply(given: _Given) -> Supply:
    return Supply(
        int(given.get("supply.every_days", 1)),
        given.get("supply.days", ()),
        given.get("supply.reliability", 1.0),
        given.get("supply.max_litres"),
    )


def _household(given: _Given) -> Household:
    if "demand.lambda" in given:
        lam, mu = given["demand.lambda"], given["demand.mu"]
    else:
        mean = given.get("demand.litres_per_day") or (
            given["demand.people"] * given["demand.litres_per_person"]
        )
        lam = min(2 / given.get("demand.variation", 0.5) ** 2, LAMBDA_RANGE[1])
        mu = lam / mean
    amounts: dict[str, Any] = {}
    for name in _PRICES:
        value = given.get(f"prices.{name}", Price(0.0))
        amounts[name] = value.amount if isinstance(value, Price) else tuple(p.amount for p in value)
    return Household(
        lam,
        mu,
        Prices(**amounts),
        int(given["max_days"]),
        given.get("discount", 0.99),
        given.get("tank.litres"),
        _supply(given),
    )


def _heights(given: _Given) -> tuple[tuple[float, float], ...]:
    if "tank.height_cm" in given:
        return (0.0, 0.0), (given["tank.litres"], given["tank.height_cm"])
    return tuple(given.get("tank.marks", ()))


def _likely_slips(given: _Given) -> Iterator[tuple[str, float]]:
    """A price without its /kL, a rate of interest for the discount, a height in mm or feet."""
    flush, water = given.get("prices.flush", Price(0.0)), given["prices.water"].amount
    dear = max(currencies.dear_litre(given.get("currency", "INR")), 20 * water)
    if not flush.has_unit and flush.amount >= dear:
        yield "prices.flush", flush.amount
    if given.get("discount", 1) < 0.5 and "%" in (given.nodes["discount"].text or ""):
        yield "discount", given["discount"]
    if cm := given.get("tank.height_cm"):
        width = math.sqrt(1000 * given["tank.litres"] / cm)
        if not width / 20 < cm < 12 * width:
            yield "tank.height_cm", cm


def _warnings(given: _Given, household: Household) -> tuple[Notice, ...]:
    found = []
    water = given["prices.water"]
    if not water.has_unit and water.amount >= currencies.dear_litre(given.get("currency", "INR")):
        found.append(notices.price_without_unit(water.amount))
    found += (notices.unusual(key, value) for key, value in _likely_slips(given))
    if "enough_water" not in given and household.prices.shortage <= water.amount:
        found.append(notices.shortage_too_cheap())
    if household.capacity is not None and household.capacity < household.litres_per_day:
        found.append(notices.tank_below_a_day(household.capacity, household.litres_per_day))
    return tuple(found)
