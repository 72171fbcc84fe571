"""Every key of a scenario: its names, its meaning, how its value is read and its JSON Schema."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import quote

from watertable.errors import BadValueError
from watertable.inputs.quantities.supply import MAX_DAYS
from watertable.inputs.scenario.parsers import calendar, containers, dry_days, values
from watertable.inputs.scenario.parsers.values import BARE, CENTIMETRES, DAYS, LITRES, SHARE, Units
from watertable.inputs.scenario.suggest import suggestion
from watertable.inputs.scenario.tree import QUOTES, Node

LAMBDA_RANGE = (0.001, 10_000)
MOST_VARIATION = 5
"""More is surely a percentage without its sign. It is λ = 0.08."""

Schema = dict[str, Any]


@dataclass(frozen=True)
class Key:
    """One key: its meaning, the parser of its value and its JSON Schema."""

    meaning: str
    read: Callable[[Node], Any]
    schema: Schema
    aliases: tuple[str, ...] = ()
    """Other names for the last part of its dotted name."""


def _range(low: float, high: float, kind: str = "number") -> Schema:
    return {"type": [kind, "string"], "minimum": low, "maximum": high}


def _number(meaning: str, limits: tuple[float, float], units: Units = BARE, *aliases: str) -> Key:
    read = partial(values.number, low=limits[0], high=limits[1], units=units)
    return Key(meaning, read, _range(*limits, "integer" if units is DAYS else "number"), aliases)


_TEXT = {"type": ["string", "number", "boolean"]}
_PRICE = {"type": ["number", "string"], "minimum": 0}
_WORDS = {"type": ["string", "array"], "items": {"type": "string"}, "minItems": 1}
_PRICES = _PRICE | {"type": ["number", "string", "array"], "items": _PRICE, "minItems": 1}
_PAIR = {"type": "array", "items": _PRICE, "minItems": 2, "maxItems": 2}
_DAYS = _range(1, MAX_DAYS, "integer")
_MONTHS = {"type": ["string", "integer", "array"], "items": {"type": ["string", "integer"]}}
_VOLUME = (0.01, 1e9)
_COUNT_SUPPLIES = "Count supplies: a lost week of three supply days is 3."

KEYS = {
    "name": Key("Printed on the pamphlet.", values.printed_text, _TEXT),
    "contact": Key("Whom to ask; printed on the pamphlet.", values.printed_text, _TEXT),
    "notes": Key("Free text that is never printed.", values.text, _TEXT),
    "currency": Key("ISO code.", values.currency, {"type": "string", "pattern": "^[A-Za-z]{3}$"}),
    "language": Key("One or more: a pamphlet each.", values.languages, _WORDS, ("languages",)),
    "demand.lambda": _number("Uses of water a day.", LAMBDA_RANGE, BARE, "λ"),
    "demand.mu": _number("One over the mean litres of a use.", (1e-9, 1e6), BARE, "μ"),
    "demand.litres_per_day": _number("The household's mean daily use.", _VOLUME, LITRES),
    "demand.people": _number("People in the household.", (0.1, 1e5)),
    "demand.litres_per_person": _number("Mean daily use of each.", (0.1, 1e4), LITRES),
    "demand.variation": _number(
        "Sd over mean of a day's use.", (0.01414213, MOST_VARIATION), SHARE
    ),
    "demand.uncertainty": _number("How far a home's mean use may be off, like 30%.", (0, 1), SHARE),
    "demand.at_tap": _number("The share of use that waits for running water.", (0, 0.6), SHARE),
    "prices.water": Key("Per litre bought, or like 26/kL.", values.tariff, _PRICE),
    "prices.shortage": Key("Per litre short, or like 40/20L.", values.price, _PRICE),
    "prices.flush": Key("Per litre thrown out.", values.price, _PRICE),
    "prices.health": Key(
        "Per litre left over, per day of age; or a list by age. A judgement.",
        values.health,
        _PRICES,
    ),
    "prices.cleaning": Key("Per emptying.", values.money, _PRICE),
    "prices.fill": Key("Per day on which water is taken.", values.money, _PRICE),
    "prices.saving": Key("Per litre not used on a saving day.", values.price, _PRICE),
    "max_days": Key(
        "The longest time between emptyings: 7, 6 months.", calendar.interval, _DAYS, ("k",)
    ),
    "discount": _number("Per day.", (0, 0.9999999), SHARE, "gamma", "γ"),
    "enough_water": Key(
        "The share of days to reach, like 95%; or best.", values.enough_water, _range(0.01, 0.9999)
    ),
    "scrub_day": Key("The weekday of each scrub, or any.", calendar.scrub_day, _TEXT),
    "scrub_months": Key("The months of cleaning, like [apr, oct].", calendar.months, _MONTHS),
    "tank.kind": Key("pot, drum, roof, sump or by size.", containers.kind, {"type": "string"}),
    "tank.filled_by": Key("hand, valve or pump.", containers.filled_by, {"type": "string"}),
    "tank.litres": Key("Capacity.", containers.total_litres, _range(*_VOLUME)),
    "tank.containers": Key(
        "Several vessels as one store, like 3 x 200, or 2000 L sump + 500 L roof tank.",
        containers.containers,
        _PRICES | {"minimum": 0.01},
    ),
    "tank.height_cm": _number("Height when full, for straight sides.", (2, 2000), CENTIMETRES),
    "tank.marks": Key(
        "Measured [litres, cm] pairs, for pots and tapered drums.",
        values.marks,
        {"type": "array", "items": _PAIR, "minItems": 1},
    ),
    "supply.every_days": Key(
        "Days between supplies: 2, 5 to 8, daily.", calendar.every_days, _DAYS
    ),
    "supply.days": Key("The weekdays when water is due.", calendar.weekdays, _WORDS),
    "supply.gaps": Key(
        "Days between supplies, and how often each was seen.",
        calendar.gaps,
        {"type": ["object", "string"], "additionalProperties": _PRICE, "minProperties": 1},
    ),
    "supply.reliability": _number("The chance that a due supply comes.", (0.01, 1), SHARE),
    "supply.missed_in_a_row": Key(
        "The mean length of a run of missed supplies.",
        partial(values.number, low=1, high=100, how=_COUNT_SUPPLIES),
        _range(1, 100),
    ),
    "supply.hours": Key(
        "The waking hours for which the tap runs: 3, 90 min.",
        partial(values.duration, most_hours=24, unit_minutes=60),
        _range(0, 24),
    ),
    "supply.carried": Key("yes if the family fetches its water.", values.yes_or_no, _TEXT),
    "supply.max_litres": _number("The most that one supply gives.", _VOLUME, LITRES),
    "saving.use": Key(
        "The share of its usual water used on a saving day.",
        dry_days.saving_use,
        _range(0.01, 0.99),
    ),
    "saving.days_per_dry_day": _number("Saving days accepted to avoid one dry day.", (0.1, 1000)),
    "saving.under": _number("Fixes the saving line, in litres.", _VOLUME, LITRES),
    "saving.most_days": _number("The most saving days a year.", (0, MAX_DAYS), DAYS),
    "backup.kind": Key("load, cans or fetch.", dry_days.backup_kind, {"type": "string"}),
    "backup.litres": Key(
        "One load, one can, or the water of one trip.", containers.total_litres, _range(*_VOLUME)
    ),
    "backup.price": Key("Of one load, can or trip.", dry_days.load_price, _PRICE),
    "backup.wait_days": Key(
        "From the order to the delivery.", dry_days.wait, _range(0, 14, "integer")
    ),
    "backup.under": Key("Fixes the order line, in litres; or empty.", dry_days.order_line, _PRICE),
    "backup.budget": Key("Money a month for loads, or like 200%.", dry_days.budget, _PRICE),
    "backup.reliability": _number("The chance that it can be had.", (0.01, 1), SHARE),
    "backup.minutes": Key(
        "The time of one trip.", partial(values.duration, most_hours=12, unit_minutes=1), _PRICE
    ),
    "reported.dry_days": Key("Days when the store ran out: 3, 3 to 10.", dry_days.dry_days, _PRICE),
    "reported.of_days": _number("The days that were asked about.", (1, MAX_DAYS), DAYS),
    "pamphlet.disinfection": Key("Your own dose of bleach, in words.", values.printed_text, _TEXT),
    "pamphlet.paper": Key("A4, A5 or Letter.", values.paper, {"enum": ["A4", "A5", "Letter"]}),
    "pamphlet.step_litres": _number("The distance between marks.", _VOLUME, LITRES),
    "pamphlet.bucket_litres": _number("Count in buckets of this size.", _VOLUME, LITRES),
    "season": Key("Only this one of the seasons.", values.text, _TEXT),
    "extends": Key("A scenario file to start from, relative to this one.", values.text, _TEXT),
}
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


_RAIN = r"(?<![a-z])(rain(fall|water|s|y)?|catchment|harvest(ing)?)(?![a-z])"
_OTHER_NAMES = (*SECTIONS, FOR_EACH, SEASONS)
_NAMES = {_fold(name): name for name in (*KEYS, *_OTHER_NAMES)} | {
    _fold(name.rpartition(".")[0] + alias): name for name in KEYS for alias in KEYS[name].aliases
}


def find_key(typed: str) -> str | None:
    """Return the proper name of a dotted key or a section, however it was spelt."""
    return _NAMES.get(_fold(typed))


def find_season_key(typed: str) -> str | None:
    """Return the proper name of a key inside a season, where `months` is allowed too."""
    return MONTHS if _fold(typed) in (MONTHS, "month") else find_key(typed)


def unknown_key(typed: str) -> BadValueError:
    """Make the error for an unknown key, with the key that was probably meant."""
    if re.search(_RAIN, typed.casefold()):
        return BadValueError(*calendar.RAIN)
    meant = suggestion(typed, {name: key.aliases for name, key in KEYS.items()}, _OTHER_NAMES)
    mend = f"Did you mean {meant}?" if meant else "Remove it; `watertable schema` lists the keys."
    if meant in EXAMPLES:
        mend += f" Write it like `{meant}: {EXAMPLES[meant]}`."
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


def json_schema() -> Schema:
    """Build the JSON Schema of a scenario. No key is required: any may come from a parent file."""
    keys = _described_keys()
    ours = [name for name in keys if name != "extends"]
    axes = {name: {"type": "array", "items": _same_as(name), "minItems": 1} for name in ours}
    for section in SECTIONS:  # its lists may also stand under its name
        lists = {k.partition(".")[2]: v for k, v in axes.items() if k.startswith(f"{section}.")}
        axes[section] = {"anyOf": [axes[section], _mapping(lists)]}
    season = {name: _same_as(name) for name in ours if name != "season"} | {MONTHS: _MONTHS}
    keys[FOR_EACH] = _mapping(axes) | {"description": "Lists: one scenario per combination."}
    keys[SEASONS] = {
        "description": "Names, each with its months and keys to override: one sheet each.",
        "type": ["object", "null"],
        "additionalProperties": _mapping(season),
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "watertable scenario",
        **_mapping(keys),
        "type": "object",
    }


def _described_keys() -> dict[str, Schema]:
    """Describe each key twice: inside its section, and by its dotted name."""
    keys = {section: _mapping({}) for section in SECTIONS}
    for name, key in KEYS.items():
        section, _, last = name.rpartition(".")
        keys[name] = {"description": key.meaning, **_or_empty(key.schema)}
        holder = keys[section]["properties"] if section else keys
        holder |= dict.fromkeys((last, *key.aliases), keys[name])
    keys["supply"]["type"] += ["string", "integer", "array"]  # in words
    keys["tank"]["type"] += ["string"]  # vessels by name
    return keys


def _or_empty(schema: Schema) -> Schema:
    if "enum" in schema:
        return {"enum": [*schema["enum"], None]}
    kinds = schema["type"]
    return schema | {"type": [*([kinds] if isinstance(kinds, str) else kinds), "null"]}


def _same_as(name: str) -> Schema:
    return {"$ref": f"#/properties/{quote(name)}"}


def _mapping(properties: dict[str, Schema]) -> Schema:
    return {"type": ["object", "null"], "additionalProperties": False, "properties": properties}
