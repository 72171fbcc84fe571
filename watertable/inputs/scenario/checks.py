"""Judge a scenario's values together.

Problems are errors. Warnings and notes are about figures that can be used, but may not be what
was meant.
"""

import math
import re
from collections.abc import Iterator

from watertable import notices
from watertable.errors import BadValueError, Problem, one_of, quote
from watertable.inputs.quantities.supply import DAYS_IN_A_MONTH, LOWER_END
from watertable.inputs.quantities.words import in_english
from watertable.inputs.scenario import stores
from watertable.inputs.scenario.given import PRICES, Given
from watertable.inputs.scenario.keys import EXCLUDES, ONLY_FOR_KIND, TEXT_KEYS, rivals
from watertable.inputs.scenario.parsers import currencies
from watertable.inputs.scenario.parsers.dry_days import Budget, middle_of
from watertable.inputs.scenario.parsers.values import BEST, FREE, Price, listed
from watertable.inputs.scenario.stores import FEWEST_DAYS_FOR_MONTHS, Store
from watertable.model.household import RECALL_DAYS, WEEKDAYS, Household
from watertable.notices import Notice

_NEED_A_TANK = (
    *("tank.height_cm", "tank.marks", "tank.kind"),
    *("saving.use", "backup.litres", "reported.dry_days"),
)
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


def problems_of(given: Given) -> list[Problem]:
    """Run every check, and return all problems in the order of their lines."""
    _check_prices(given)
    _check_max_days(given)
    _check_demand(given)
    _check_forms(given)
    _check_schedule(given)
    _check_runs(given)
    _check_scrub_day(given)
    _check_tank(given)
    _check_dry_day_options(given)
    _check_backup(given)
    _check_reported(given)
    _check_currency(given)
    return sorted(given.problems, key=lambda p: (p.place.file, p.place.line or 0))


def _check_prices(given: Given) -> None:
    has_target = "enough_water" in given.nodes
    if not (has_target or given.has_prices):
        given.require("enough_water", "Add `enough_water: best`, a share like 95%, or prices.")
    if given.has_prices:
        given.require("prices.water", "Add the tariff, like `water: 26/kL`, or 0 if water is free.")
    if given.has_prices and not has_target:
        given.require("prices.shortage", "Add what a missing litre costs, or `enough_water: 95%`.")
        given.require("prices.health", "Add a price for old water, or `enough_water: 95%`.")


def _check_max_days(given: Given) -> None:
    days = given.max_days
    may_name_a_kind = "tank.kind" in given.nodes or given.is_unreadable("tank.containers")
    if days is None and not may_name_a_kind:
        mend = "Add the longest time between emptyings, like `max_days: 7`, or give tank.kind."
        given.require("max_days", mend)
    if days and days >= FEWEST_DAYS_FOR_MONTHS and "scrub_months" in given:
        wait = stores.longest_wait(given["scrub_months"])
        if wait >= days + DAYS_IN_A_MONTH:
            cause = (
                f"These cleanings are up to {wait // DAYS_IN_A_MONTH} months apart, but max_days "
                f"is {days} ({given.place('max_days')})."
            )
            given.fault("scrub_months", cause, f"Name more months, or raise max_days to {wait}.")


def _check_demand(given: Given) -> None:
    pairs = (("demand.lambda", "demand.mu"), ("demand.people", "demand.litres_per_person"))
    for pair in pairs:
        for one, other in (pair, pair[::-1]):
            if one in given.nodes and not rivals(one) & given.nodes.keys():
                given.require(other, f"Add it beside {one}.")
    if not given.nodes.keys() & {"demand.litres_per_day", *pairs[0], *pairs[1]}:
        mend = "Give litres_per_day; or people and litres_per_person; or lambda and mu."
        given.require("demand", mend)


def _check_forms(given: Given) -> None:
    reported: set[str] = set()
    for name in reversed(given.nodes):
        if name not in reported and (clash := sorted(rivals(name) & given.nodes.keys())):
            cause = f"This cannot be used with {clash[0]} ({given.place(clash[0])})."
            given.fault(name, cause, "Keep one of the two ways of saying it.")
            reported |= {key for other in clash for key in (other, *rivals(other))}
    # One vessel is a tank like any other. Among several, only a plumbed tank has a height.
    allowed: tuple[str, ...] = ("tank.height_cm",) if given.store.is_plumbed else ()
    if not given.store.is_in_parts:
        allowed = EXCLUDES["tank.containers"][0]
    for name, (others, why) in EXCLUDES.items():
        for other in (key for key in others if key not in allowed):
            if name in given.nodes and other in given.nodes:
                cause = f"This cannot be used with {name} ({given.place(name)}): {why}."
                given.fault(other, cause, "Remove one of them.")


def _check_schedule(given: Given) -> None:
    supply = given.schedule
    gap, most = max(supply.gaps), given.get("max_days")
    if most is not None and gap > most:
        given.fault(
            next(f"supply.{k}" for k in ("gaps", "every_days", "days") if f"supply.{k}" in given),
            f"Supplies are {'usually' if supply.irregular else 'up to'} {gap} days apart, but "
            f"max_days is {most} ({given.place('max_days')}).",
            f"Raise max_days to at least {gap}: a tank is emptied only when water comes.",
        )


def _check_runs(given: Given) -> None:
    """Refuse runs of misses that are too short for so low a reliability."""
    if "supply.missed_in_a_row" not in given or "supply.gaps" in given.nodes:
        return
    given.require("supply.reliability", "Add the share that come: supply.missed_in_a_row needs it.")
    share, run = given.get("supply.reliability", 1.0), given["supply.missed_in_a_row"]
    if run < (least := (1 - share) / share * (1 - 1e-12)):
        given.fault(
            "supply.missed_in_a_row",
            f"If only {100 * share:g}% of supplies come, runs of misses cannot average {run:g}.",
            f"Give at least {math.ceil(100 * least) / 100:g}, or raise supply.reliability.",
        )


def _check_scrub_day(given: Given) -> None:
    if not isinstance(day := given.get("scrub_day"), int):
        return
    supply, most = given.schedule, given.get("max_days", 7)
    if not supply.follows_the_week:
        cause = "This supply keeps to no weekday, so water may not come on the scrub day."
        given.fault("scrub_day", cause, "Write `scrub_day: any`, or give supply.days.")
    elif supply.weekdays and day not in supply.weekdays:
        cause = f"No water is due on {WEEKDAYS[day]}, and a tank is emptied only when water comes."
        given.fault("scrub_day", cause, f"Use {one_of((*map(str, supply.phases), 'any'))}.")
    if most < 7:
        cause = (
            f"A scrub day comes every 7 days, but max_days is {most} ({given.place('max_days')})."
        )
        given.fault("scrub_day", cause, "Raise max_days to 7, or write `scrub_day: any`.")


def _check_tank(given: Given) -> None:
    store = given.store
    needs = [f"`enough_water: {BEST}`"] * (given.get("enough_water") == BEST)
    needs = [name for name in _NEED_A_TANK if name in given.nodes] + needs
    if needs and "tank.containers" not in given.nodes:
        given.require("tank.litres", f"Add the tank's capacity: {needs[0]} needs it.")
    if len({vessel.litres for vessel in store.vessels if vessel.height_cm}) > 1:
        cause = "These tanks differ in size, so one height cannot be that of each."
        given.fault("tank.height_cm", cause, "Remove it: the lines are then given in litres.")
    if (litres := store.capacity) is None or store.is_in_parts:
        return
    if "tank.marks" in given and (highest := given["tank.marks"][-1][0]) < litres:
        cause = f"The marks end at {highest:g} L, but the tank holds {litres:g} L."
        given.fault("tank.marks", cause, "Add a mark for the full tank.")
    for name in ("pamphlet.step_litres", "pamphlet.bucket_litres"):
        if given.get(name, 0) > litres:
            given.fault(name, f"This is more than the tank's {litres:g} L.", "Make it smaller.")


def _check_dry_day_options(given: Given) -> None:
    store = given.store
    if "saving.under" in given.nodes:
        mend = "Add the share of its water that the family then uses, like 50%."
        given.require("saving.use", mend)
    for name in ("saving.under", "backup.under"):
        if not (line := given.get(name)) or store.capacity is None:
            continue
        if line > store.capacity:
            given.fault(name, f"This is more than the store's {store.capacity:g} L.", "Lower it.")
        elif store.is_in_parts and line not in store.marks:
            nearest = sorted(sorted(store.marks, key=lambda mark: abs(mark - line))[:2])
            cause = f"These vessels have no mark at {line:g} L."
            given.fault(name, cause, f"Use {one_of(f'{mark:g}' for mark in nearest)}.")


def _check_backup(given: Given) -> None:
    named = [name for name in given.nodes if name.startswith("backup.")]
    if named in ([], ["backup.wait_days"]):  # alone, that key draws only a note
        return
    kind = given.get("backup.kind", None if "backup.kind" in named else "load")
    if "backup.budget" in named and not {"backup.litres", "backup.price", "backup.kind"} & {*named}:
        if not given.settings.incomplete:
            mend = "Add backup.litres and backup.price, or remove it."
            given.fault("backup.budget", "There is no backup to spend this on.", mend)
        return
    one = {"cans": "can", "fetch": "trip"}.get(kind or "", "load")
    given.require("backup.litres", f"Add the litres of one {one}.")
    if kind in ("load", "cans"):
        given.require("backup.price", f"Add the price of one {one}, or 0 if it is free.")
    for name, only in ONLY_FOR_KIND.items():
        if name in named and kind not in (only, None):
            cause = f"This is only for a backup of the kind {only}, and this one is {kind}."
            given.fault(name, cause, f"Remove it, or write `backup.kind: {only}`.")


def _check_reported(given: Given) -> None:
    if "reported.dry_days" in given and not given.is_unreadable("reported.of_days"):
        try:
            middle_of(given["reported.dry_days"], given.get("reported.of_days", RECALL_DAYS))
        except BadValueError as error:
            given.fault("reported.dry_days", error.cause, error.mend)


def _check_currency(given: Given) -> None:
    if given.is_unreadable("currency"):
        return
    code = given.get("currency", "INR")
    for name in (*(f"prices.{p}" for p in (*PRICES, "saving")), "backup.price", "backup.budget"):
        value = given.get(name, ())
        value = (value.money or ()) if isinstance(value, Budget) else value
        for price in [value] if isinstance(value, Price) else value:
            if price.currency_sign and not currencies.is_sign_of(code, price.currency_sign):
                cause = f"{quote(price.currency_sign)} is not a sign of the currency, {code}."
                given.fault(name, cause, "Correct `currency`, or leave the sign out, like 26/kL.")


def warnings_of(given: Given, household: Household) -> Iterator[Notice]:
    """Yield the warnings about a scenario's figures. None of them needs the solver."""
    store, water = given.store, given.get("prices.water", FREE)
    dear = currencies.dear_litre(given.get("currency", "INR"))
    if not water.has_unit and water.amount >= dear:
        yield notices.price_without_unit(water.amount)
    elif _health_is_out_of_scale(given, household):
        yield notices.health_out_of_scale()
    # Likely slips: a price without its /kL, an interest rate as the discount, a height not in cm.
    flush = given.get("prices.flush", FREE)
    if not flush.has_unit and flush.amount >= max(dear, 20 * water.amount):
        yield notices.unusual("prices.flush", flush.amount)
    if household.discount < 0.5 and "%" in (given.nodes["discount"].text or ""):
        yield notices.unusual("discount", household.discount)
    if cm := given.get("tank.height_cm"):
        measured = next((v for v in store.vessels if v.height_cm), store.vessels[0])
        width = math.sqrt(1000 * measured.litres / cm)
        if not width / 20 < cm < 12 * width:
            yield notices.unusual("tank.height_cm", cm)
    if "enough_water" not in given and household.prices.shortage <= water.amount:
        yield notices.shortage_too_cheap()
    if household.capacity is not None and household.capacity < household.litres_per_day:
        yield notices.tank_below_a_day(household.capacity, household.litres_per_day)
    if "tank.containers" in given and given["tank.containers"].is_in_doubt:
        yield notices.size_of_each(listed(given.nodes["tank.containers"]), store.capacity or 0)
    if not store.could_be_old:
        yield from _unusual_interval(store, household)
    backup, cans, load = household.backup, household.cans, household.load
    if cans and cans.litres > MOST_CARRIED:
        yield notices.unusual("backup.litres", cans.litres)
    if load and household.capacity and load.litres > household.capacity:
        yield notices.load_does_not_fit(load.litres, household.capacity)
    if backup and 0 < backup.price < backup.litres * water.amount / 10:
        yield notices.unusual("backup.price", backup.price)
    if household.saving and "demand.people" in given:
        each = household.saving.use * given["demand.litres_per_person"]
        if each < _LEAST_LITRES - 1e-9:
            yield notices.saving_leaves_too_little(each)


def notes_of(given: Given, household: Household) -> Iterator[str]:
    """Yield remarks for the planner on keys that had no effect, or that would help."""
    store, vessels = given.store, list(given.store.vessels)
    if store.could_be_old:
        yield from map(str, _unusual_interval(store, household))
    is_kindless = bool(vessels) and vessels[0].kind is None
    if store.is_as_typed and (is_kindless or vessels != stores.in_filling_order(vessels)):
        yield (
            "The vessels are filled in the order typed, whatever their names. Add "
            "`tank.kind: by size` to fill and clean each as its kind."
        )
    elif is_kindless and (store.capacity or 0) > _LARGE_STORE:
        yield (
            "Add tank.kind (roof, sump, drum or pot), so that the sheet shows this store and how "
            "to clean it."
        )
    if "scrub_months" in given and household.max_days < FEWEST_DAYS_FOR_MONTHS:
        yield f"scrub_months is not used, since max_days is under {FEWEST_DAYS_FOR_MONTHS}."
    if "demand.people" in given and "demand.uncertainty" not in given:
        yield (
            "The promise assumes that each home uses exactly people × litres on average. Unless "
            "that was measured, add `demand.uncertainty: 30%`."
        )
    figures = (node.text or "" for key, node in given.nodes.items() if key not in TEXT_KEYS)
    if any(re.search(r"\bgallon\b", in_english(text)) for text in figures):
        yield "A gallon is taken to be the US one, 3.785 L. The other is `imperial gallon`."
    if "supply.every_days" in given and given["supply.every_days"].is_lower_end:
        yield LOWER_END
    yield from _regional_numbers(given)
    for key, needed in _USED_ONLY_WITH.items():
        if key in given and needed not in given:
            yield f"{key} is not used without {needed}."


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


def _unusual_interval(store: Store, household: Household) -> Iterator[Notice]:
    """Compare the time between scrubs with what suits the kind of the largest vessel."""
    if store.largest is None or store.largest.kind is None:
        return
    days = household.max_days if household.scrub_day is None else 7
    if store.largest.is_plumbed and days < _FOUR_WEEKS:
        yield notices.drained_too_often()
    elif not store.largest.is_plumbed and days > stores.USUAL_MAX_DAYS["drum"]:
        yield notices.kept_too_long()
