"""Find the errors that only show when a scenario's values are taken together."""

import math

from watertable.errors import BadValueError, Problem, one_of, quote
from watertable.inputs.quantities.supply import DAYS_IN_A_MONTH
from watertable.inputs.scenario.given import PRICES, Given
from watertable.inputs.scenario.keys import EXCLUDES, ONLY_FOR_KIND, rivals
from watertable.inputs.scenario.parsers import currencies
from watertable.inputs.scenario.parsers.dry_days import Budget, middle_of
from watertable.inputs.scenario.parsers.values import BEST, Price
from watertable.inputs.scenario.store_keys import (
    FEWEST_DAYS_FOR_MONTHS,
    StoreSettings,
    longest_wait,
    max_days_of,
    store_of,
)
from watertable.model.household import RECALL_DAYS, WEEKDAYS

_NEED_A_TANK = (
    *("tank.height_cm", "tank.marks", "tank.kind"),
    *("saving.use", "backup.litres", "reported.dry_days"),
)
_BACKUP_MONEY = ("backup.price", "backup.budget")


def problems_of(given: Given) -> list[Problem]:
    """Run every check, and return all problems in the order of their lines."""
    store = store_of(given)
    _check_prices(given)
    _check_max_days(given, store)
    _check_demand(given)
    _check_forms(given, store)
    _check_schedule(given)
    _check_runs(given)
    _check_scrub_day(given)
    _check_tank(given, store)
    _check_dry_day_options(given, store)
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


def _check_max_days(given: Given, store: StoreSettings) -> None:
    days = max_days_of(given, store)
    may_name_a_kind = "tank.kind" in given.nodes or (
        "tank.containers" in given.nodes and "tank.containers" not in given
    )
    if days is None and not may_name_a_kind:
        mend = "Add the longest time between emptyings, like `max_days: 7`, or give tank.kind."
        given.require("max_days", mend)
    if days and days >= FEWEST_DAYS_FOR_MONTHS and "scrub_months" in given:
        wait = longest_wait(given["scrub_months"])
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


def _check_forms(given: Given, store: StoreSettings) -> None:
    reported: set[str] = set()
    for name in reversed(given.nodes):
        if name not in reported and (clash := sorted(rivals(name) & given.nodes.keys())):
            cause = f"This cannot be used with {clash[0]} ({given.place(clash[0])})."
            given.fault(name, cause, "Keep one of the two ways of saying it.")
            reported |= {key for other in clash for key in (other, *rivals(other))}
    # One vessel is a tank like any other. Among several, only a plumbed tank has a height.
    allowed: tuple[str, ...] = ("tank.height_cm",) if store.is_plumbed else ()
    if not store.is_in_parts:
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
            f"max_days is {most:g} ({given.place('max_days')}).",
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
            f"A scrub day comes every 7 days, but max_days is {most:g} ({given.place('max_days')})."
        )
        given.fault("scrub_day", cause, "Raise max_days to 7, or write `scrub_day: any`.")


def _check_tank(given: Given, store: StoreSettings) -> None:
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


def _check_dry_day_options(given: Given, store: StoreSettings) -> None:
    if "saving.under" in given.nodes:
        given.require(
            "saving.use", "Add the share of its water that the family then uses, like 50%."
        )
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
    is_period_read = "reported.of_days" in given or "reported.of_days" not in given.nodes
    if "reported.dry_days" in given and is_period_read:
        try:
            middle_of(given["reported.dry_days"], given.get("reported.of_days", RECALL_DAYS))
        except BadValueError as error:
            given.fault("reported.dry_days", error.cause, error.mend)


def _check_currency(given: Given) -> None:
    if "currency" in given.nodes and "currency" not in given:
        return
    code = given.get("currency", "INR")
    for name in (*(f"prices.{price}" for price in PRICES), "prices.saving", *_BACKUP_MONEY):
        value = given.get(name, ())
        value = (value.money or ()) if isinstance(value, Budget) else value
        for price in [value] if isinstance(value, Price) else value:
            if price.currency_sign and not currencies.is_sign_of(code, price.currency_sign):
                cause = f"{quote(price.currency_sign)} is not a sign of the currency, {code}."
                given.fault(name, cause, "Correct `currency`, or leave the sign out, like 26/kL.")
