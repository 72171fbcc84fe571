"""Every key of a scenario: its names, its meaning and how its value is read."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from watertable.errors import BadValueError
from watertable.inputs.quantities.supply import MAX_DAYS
from watertable.inputs.scenario.parsers import calendar, containers, dry_days, values
from watertable.inputs.scenario.parsers.values import BARE, CENTIMETRES, DAYS, LITRES, SHARE, Units
from watertable.inputs.scenario.suggest import suggestion
from watertable.inputs.scenario.tree import QUOTES, Node

LAMBDA_RANGE = (0.001, 10_000)
MOST_VARIATION = 5
"""More is surely a percentage without its sign. It is λ = 0.08."""


@dataclass(frozen=True)
class Key:
    """One key: its dotted name, its meaning, the parser of its value and its JSON Schema."""

    name: str
    meaning: str
    read: Callable[[Node], Any]
    schema: dict[str, Any]
    aliases: tuple[str, ...] = ()
    """Other names for the last part of `name`."""


def _number(
    name: str, meaning: str, limits: tuple[float, float], units: Units = BARE, *aliases: str
) -> Key:
    (low, high), whole = limits, units is DAYS
    schema = {"type": ["integer" if whole else "number", "string"], "minimum": low, "maximum": high}
    return Key(name, meaning, values.number(low, high, units, whole=whole), schema, aliases)


_TEXT = {"type": ["string", "number", "boolean"]}
_PRICE = {"type": ["number", "string"], "minimum": 0}
_WORDS = {"type": ["string", "array"], "items": {"type": "string"}, "minItems": 1}
_PAIR = {"type": "array", "items": _PRICE, "minItems": 2, "maxItems": 2}
_DAYS = {"type": ["integer", "string"], "minimum": 1, "maximum": MAX_DAYS}
MONTHS_SCHEMA = {"type": ["string", "integer", "array"], "items": {"type": ["string", "integer"]}}
_VOLUME = (0.01, 1e9)
_AMOUNT = _PRICE | {"minimum": _VOLUME[0], "maximum": _VOLUME[1]}

_ALL = (
    Key("name", "Printed on the pamphlet.", values.printed_text, _TEXT),
    Key("contact", "Whom to ask; printed on the pamphlet.", values.printed_text, _TEXT),
    Key("notes", "Free text that is never printed.", values.text, _TEXT),
    Key("currency", "ISO code.", values.currency, {"type": "string", "pattern": "^[A-Za-z]{3}$"}),
    Key("language", "One or more: a pamphlet each.", values.languages, _WORDS, ("languages",)),
    _number("demand.lambda", "Uses of water a day.", LAMBDA_RANGE, BARE, "λ"),
    _number("demand.mu", "One over the mean litres of a use.", (1e-9, 1e6), BARE, "μ"),
    _number("demand.litres_per_day", "The household's mean daily use.", _VOLUME, LITRES),
    _number("demand.people", "People in the household.", (0.1, 1e5)),
    _number("demand.litres_per_person", "Mean daily use of each.", (0.1, 1e4), LITRES),
    _number(
        "demand.variation", "Sd over mean of a day's use.", (0.01414213, MOST_VARIATION), SHARE
    ),
    _number("demand.uncertainty", "How far a home's mean use may be off, like 30%.", (0, 1), SHARE),
    _number("demand.at_tap", "The share of use that waits for running water.", (0, 0.6), SHARE),
    Key("prices.water", "Per litre bought, or like 26/kL.", values.tariff, _PRICE),
    Key("prices.shortage", "Per litre short, or like 40/20L.", values.price, _PRICE),
    Key("prices.flush", "Per litre thrown out.", values.price, _PRICE),
    Key(
        "prices.health",
        "Per litre left over, per day of age; or a list by age. A judgement.",
        values.health,
        {"type": ["number", "string", "array"], "minimum": 0, "items": _PRICE, "minItems": 1},
    ),
    Key("prices.cleaning", "Per emptying.", values.money, _PRICE),
    Key("prices.fill", "Per day on which water is taken.", values.money, _PRICE),
    Key("prices.saving", "Per litre not used on a saving day.", values.price, _PRICE),
    Key(
        "max_days",
        "The longest time between emptyings: 7, 6 months.",
        calendar.interval,
        _DAYS,
        ("k",),
    ),
    _number("discount", "Per day.", (0, 0.9999999), SHARE, "gamma", "γ"),
    Key(
        "enough_water",
        "The share of days to reach, like 95%; or best.",
        values.enough_water,
        {"type": ["number", "string"], "minimum": 0.01, "maximum": 0.9999},
    ),
    Key("scrub_day", "The weekday of each scrub, or any.", calendar.scrub_day, _TEXT),
    Key("scrub_months", "The months of cleaning, like [apr, oct].", calendar.months, MONTHS_SCHEMA),
    Key("tank.kind", "pot, drum, roof, sump or by size.", containers.kind, {"type": "string"}),
    Key("tank.filled_by", "hand, valve or pump.", containers.filled_by, {"type": "string"}),
    Key("tank.litres", "Capacity.", containers.total_litres, _AMOUNT),
    Key(
        "tank.containers",
        "Several vessels as one store, like 3 x 200, or 2000 L sump + 500 L roof tank.",
        containers.containers,
        {"type": ["number", "string", "array"], "minimum": 0.01, "items": _PRICE, "minItems": 1},
    ),
    _number("tank.height_cm", "Height when full, for straight sides.", (2, 2000), CENTIMETRES),
    Key(
        "tank.marks",
        "Measured [litres, cm] pairs, for pots and tapered drums.",
        values.marks,
        {"type": "array", "items": _PAIR, "minItems": 1},
    ),
    Key(
        "supply.every_days", "Days between supplies: 2, 5 to 8, daily.", calendar.every_days, _DAYS
    ),
    Key("supply.days", "The weekdays when water is due.", calendar.weekdays, _WORDS),
    Key(
        "supply.gaps",
        "Days between supplies, and how often each was seen.",
        calendar.gaps,
        {"type": ["object", "string"], "additionalProperties": _PRICE, "minProperties": 1},
    ),
    _number("supply.reliability", "The chance that a due supply comes.", (0.01, 1), SHARE),
    Key(
        "supply.missed_in_a_row",
        "The mean length of a run of missed supplies.",
        values.number(1, 100, how="Count supplies: a lost week of three supply days is 3."),
        _PRICE | {"minimum": 1, "maximum": 100},
    ),
    Key(
        "supply.hours",
        "The waking hours for which the tap runs: 3, 90 min.",
        values.duration(24, unit_minutes=60),
        _PRICE | {"maximum": 24},
    ),
    Key("supply.carried", "yes if the family fetches its water.", values.yes_or_no, _TEXT),
    _number("supply.max_litres", "The most that one supply gives.", _VOLUME, LITRES),
    Key(
        "saving.use",
        "The share of its usual water used on a saving day.",
        dry_days.saving_use,
        _PRICE | {"minimum": 0.01, "maximum": 0.99},
    ),
    _number("saving.days_per_dry_day", "Saving days accepted to avoid one dry day.", (0.1, 1000)),
    _number("saving.under", "Fixes the saving line, in litres.", _VOLUME, LITRES),
    _number("saving.most_days", "The most saving days a year.", (0, MAX_DAYS), DAYS),
    Key("backup.kind", "load, cans or fetch.", dry_days.backup_kind, {"type": "string"}),
    Key(
        "backup.litres",
        "One load, one can, or the water of one trip.",
        containers.total_litres,
        _AMOUNT,
    ),
    Key("backup.price", "Of one load, can or trip.", dry_days.load_price, _PRICE),
    Key(
        "backup.wait_days",
        "From the order to the delivery.",
        dry_days.wait,
        _DAYS | {"minimum": 0, "maximum": 14},
    ),
    Key("backup.under", "Fixes the order line, in litres; or empty.", dry_days.order_line, _PRICE),
    Key("backup.budget", "Money a month for loads, or like 200%.", dry_days.budget, _PRICE),
    _number("backup.reliability", "The chance that it can be had.", (0.01, 1), SHARE),
    Key("backup.minutes", "The time of one trip.", values.duration(12, unit_minutes=1), _PRICE),
    Key("reported.dry_days", "Days when the store ran out: 3, 3 to 10.", dry_days.dry_days, _PRICE),
    _number("reported.of_days", "The days that were asked about.", (1, MAX_DAYS), DAYS),
    Key("pamphlet.disinfection", "Your own dose of bleach, in words.", values.printed_text, _TEXT),
    Key("pamphlet.paper", "A4, A5 or Letter.", values.paper, {"enum": ["A4", "A5", "Letter"]}),
    _number("pamphlet.step_litres", "The distance between marks.", _VOLUME, LITRES),
    _number("pamphlet.bucket_litres", "Count in buckets of this size.", _VOLUME, LITRES),
    Key("season", "Only this one of the seasons.", values.text, _TEXT),
    Key("extends", "A scenario file to start from, relative to this one.", values.text, _TEXT),
)

KEYS = {key.name: key for key in _ALL}
SECTIONS = tuple(dict.fromkeys(name.split(".")[0] for name in KEYS if "." in name))
TEXT_KEYS = ("name", "contact", "notes", "season", "extends", "pamphlet.disinfection")
FOR_EACH = "for_each"
SEASONS = "seasons"
MONTHS = "months"
"""The key that only a season has."""

EXAMPLES = {
    "tank": "{kind: drum, litres: 200}",
    "tank.containers": "2000 L sump + 500 L roof tank",
    "saving": "{use: 60%}",
    "reported": "{dry_days: 3}",
    "backup": "{litres: 2000, price: 1500}",
}
"""Values to show in errors, where the name of the key is not help enough."""

# Ways of saying one thing. A scenario uses one form of each, and a child's replaces its parent's.
FORMS = (
    (
        ("demand.lambda", "demand.mu"),
        ("demand.litres_per_day", "demand.variation"),
        ("demand.people", "demand.litres_per_person", "demand.variation"),
    ),
    (("supply.every_days",), ("supply.days",), ("supply.gaps",)),
    (("tank.litres",), ("tank.containers",)),
    (("tank.height_cm",), ("tank.marks",)),
)
# A key that leaves no room for others, and why. A child's takes them away from its parent.
EXCLUDES = {
    "supply.gaps": (
        ("supply.reliability", "supply.missed_in_a_row"),
        "the counts hold the misses already",
    ),
    "tank.containers": (
        ("tank.height_cm", "tank.marks", "pamphlet.step_litres", "pamphlet.bucket_litres"),
        "each vessel then has its own marks",
    ),
}
# Keys that suit one kind of backup alone.
ONLY_FOR_KIND = {
    "backup.wait_days": "load",
    "backup.under": "load",
    "backup.budget": "load",
    "backup.minutes": "fetch",
}


def _fold(typed: str) -> str:
    typed = unicodedata.normalize("NFKC", typed).casefold().replace("liter", "litre")
    return re.sub(rf"[\s._{QUOTES}-]+", "", typed)


_OTHER_NAMES = (*SECTIONS, FOR_EACH, SEASONS)
_NAMES = {_fold(name): name for name in (*KEYS, *_OTHER_NAMES)} | {
    _fold(key.name.rpartition(".")[0] + alias): key.name for key in _ALL for alias in key.aliases
}


def find_key(typed: str) -> str | None:
    """Return the proper name of a dotted key or a section, however it was spelt."""
    return _NAMES.get(_fold(typed))


def find_season_key(typed: str) -> str | None:
    """Return the proper name of a key inside a season, where `months` is allowed too."""
    return MONTHS if _fold(typed) in (MONTHS, "month") else find_key(typed)


def unknown_key(typed: str) -> BadValueError:
    """Make the error for an unknown key, with the key that was probably meant."""
    if re.search(
        r"(?<![a-z])(rain(fall|water|s|y)?|catchment|harvest(ing)?)(?![a-z])", typed.casefold()
    ):
        return BadValueError(*calendar.RAIN)
    meant = suggestion(typed, {key.name: key.aliases for key in _ALL}, _OTHER_NAMES)
    if meant in EXAMPLES:
        mend = f"Did you mean {meant}? Write it like `{meant}: {EXAMPLES[meant]}`."
        return BadValueError("There is no such key.", mend)
    mend = f"Did you mean {meant}?" if meant else "Remove it; `watertable schema` lists the keys."
    return BadValueError("There is no such key.", mend)


def rivals(name: str) -> set[str]:
    """Return the keys that say the same thing another way, and so cannot stand beside this one."""
    for forms in FORMS:
        if allies := {key for form in forms if name in form for key in form}:
            return {key for form in forms for key in form} - allies
    return set()


def displaced_by(name: str, node: Node) -> set[str]:
    """Return the keys of a parent file that are dropped when its child gives this one."""
    if name == "demand.variation":
        return set()
    if name == "backup.kind":
        with suppress(BadValueError):
            kind = dry_days.backup_kind(node)
            return {key for key, only in ONLY_FOR_KIND.items() if only != kind}
    return rivals(name).union(EXCLUDES[name][0] if name in EXCLUDES else ())
