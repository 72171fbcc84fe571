"""The web page's lookup: a family chooses a day and gives a level, and gets its zone's action."""

from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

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


def lookup_for(words: Wording) -> dict[str, Any]:
    """Return all that the form of one home's sheet is made from.

    The template calls this, so that a user's own lookup needs none of these sentences translated.
    """
    content, zones = words.content, zones_of(words.content)
    runs = groupby(zones, lambda zone: (zone.occasion, zone.days))
    days = [
        [_answer(part, words) for zone in run for part in _with_saving(zone, content.save_under)]
        for (occasion, _), run in runs
        if occasion != "any_day"
    ]
    water, dry = ("carry", "no-carry") if content.carried else ("running", "dry")
    situations: dict[Occasion, str] = {"water": water, "no_water": dry, "cut": "cut"}
    actions = (action for day in days for answer in day for action in answer.zone.actions)
    return {
        "situations": [
            (name, picture, words.occasion(Zone(name, ())))
            for name, picture in situations.items()
            if name == "water" or any(zone.occasion == name for zone in zones)
        ],
        "days": days,
        "gauges": _gauges(words),
        "units": list(days[0][0].start),
        "pictures": {x: action_pictures(Zone("water", (x,)), content) or [water] for x in actions},
    }


def _gauges(words: Wording) -> dict[str | None, list[dict[str, float]]]:
    """Return the quarters from empty to full: of each kind of vessel, or of the whole store."""
    content = words.content
    if not words.ruler.vessel_names:
        levels = [content.capacity * n / 4 for n in range(5)] if content.capacity else []
        return {None: [_in_units(words.ruler.level(litres)) for litres in levels]}
    sizes = dict.fromkeys(content.kinds, 0.0)
    for kind, litres in zip(content.kinds, content.sizes, strict=True):
        sizes[kind] += litres
    return {kind: [{"litres": size * n / 4} for n in range(5)] for kind, size in sizes.items()}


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
