"""The web page's lookup: a family chooses a day and gives a level, and gets its zone's action."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from watertable.outputs.pamphlet.levels import Level
from watertable.outputs.pamphlet.panels import action_pictures
from watertable.outputs.zones import Occasion, Wording, Zone, zones_of

_UNITS = ("vessels", "buckets", "litres", "cm")
_A_DROP = 1e-6


class Answer(NamedTuple):
    """What to do from the level `start`, which is given in each unit, up to the next answer's."""

    zone: Zone
    start: dict[str, float]
    action: Markup
    details: Markup


class Day(NamedTuple):
    """A choice of day, with its answers from the lowest level up."""

    situation: Occasion
    """The picture under which it is offered: "water", "no_water" or "cut"."""
    title: Markup
    answers: list[Answer]


class Gauge(NamedTuple):
    """A box for a level: that of the whole store, or of its vessels of one kind."""

    kind: str | None
    quarters: list[dict[str, float]]
    """The levels from empty to full, in each unit. A tank of no given size has none."""


class Lookup(NamedTuple):
    """All that the lookup's form is made from."""

    situations: dict[Occasion, tuple[str, Markup]]
    """The picture and the title of each."""
    days: list[Day]
    gauges: list[Gauge]
    units: list[str]
    pictures: dict[str, list[str]]
    """Of each action."""


def lookup_for(words: Wording) -> Lookup:
    """Return the lookup of one home's sheet.

    The template calls this, so that a user's own lookup needs none of these sentences translated.
    """
    content, zones = words.content, zones_of(words.content)
    days = []
    for (occasion, _), run in groupby(zones, lambda zone: (zone.occasion, zone.days)):
        if occasion != "any_day":
            parts = [part for zone in run for part in _with_saving(zone, content.save_under)]
            situation: Occasion = "water" if occasion == "cleaning" else occasion
            answers = [_answer(part, words) for part in parts]
            days.append(Day(situation, words.occasion(parts[0]), answers))
    if words.ruler.vessel_names:
        sizes = dict.fromkeys(content.kinds, 0.0)
        for kind, litres in zip(content.kinds, content.sizes, strict=True):
            sizes[kind] += litres
        gauges = [Gauge(k, [{"litres": x * n / 4} for n in range(5)]) for k, x in sizes.items()]
    else:
        levels = [content.capacity * n / 4 for n in range(5)] if content.capacity else []
        gauges = [Gauge(None, [_in_units(words.ruler.level(litres)) for litres in levels])]
    water, dry = ("carry", "no-carry") if content.carried else ("running", "dry")
    shown = {"water": water, "no_water": dry, "cut": "cut"}
    situations = {
        day.situation: (shown[day.situation], words.occasion(Zone(day.situation, ())))
        for day in days
    }
    actions = (action for day in days for answer in day.answers for action in answer.zone.actions)
    pictures: dict[str, list[str]] = {
        action: action_pictures(Zone("water", (action,)), content) or [water] for action in actions
    }
    return Lookup(situations, days, gauges, list(days[0].answers[0].start), pictures)


def _with_saving(zone: Zone, line: float | None) -> list[Zone]:
    """Add "save" to the levels from which a supply may leave the water under the saving line."""
    if not line or zone.is_low or zone.occasion == "cut":
        return [zone]
    saving = replace(zone, actions=(*zone.actions, "save"))
    if "empty" in zone.actions:
        return [saving if (zone.fill_to or 0.0) < line else zone]
    if zone.start < line and zone.holds(line):
        return [replace(saving, end=line), replace(zone, start=line)]
    return [saving if zone.start < line else zone]


def _answer(zone: Zone, words: Wording) -> Answer:
    _, level = words.language.gettext, words.ruler.level(zone.start)
    start, details = _in_units(level), [words.details(zone)]
    if zone.is_low and level.empty_vessel:
        start["litres"] += _A_DROP  # The sheet says to act when that vessel is empty.
    if zone.occasion == "no_water" and (zone.start or not zone.end):
        details.append(_("No water today? Keep what you have."))
    if not zone.is_low and "save" in zone.actions:
        low = Zone("any_day", ("save",), end=words.content.save_under)
        parts = (words.occasion(low), words.question(low), words.action(low), words.details(low))
        details = [Markup("{}: {} {} {}").format(*parts)]
        return Answer(zone, start, words.action(replace(zone, actions=zone.actions[:1])), *details)
    return Answer(zone, start, words.action(zone), Markup(" ").join(filter(None, details)))


def _in_units(level: Level) -> dict[str, float]:
    return {unit: amount for unit in _UNITS if (amount := getattr(level, unit)) is not None}
