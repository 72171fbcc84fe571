"""The table of every zone: side 2 with its lines and questions, and the web page's lookup.

In the lookup, a family chooses a day and gives a level, and gets its zone's action.
"""

from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from markupsafe import Markup

from watertable.model.table import WHEN_EMPTY
from watertable.notices import LOW_SHARE
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.fitting import block_lines
from watertable.outputs.pamphlet.levels import Level
from watertable.outputs.pamphlet.panels import action_pictures
from watertable.outputs.pamphlet.shapes import with_shape
from watertable.outputs.zones import Occasion, Wording, Zone, zones_of

_UNITS = ("vessels", "buckets", "litres", "cm")
_A_DROP = 1e-6
_LARGEST_TO_POUR = 500.0
"""Litres. Nobody can find the lines of a larger tank by pouring water in."""


class Back:
    """What side 2 shows beside the figures."""

    def __init__(self, content: SheetContent, language: Language) -> None:
        self._content, self.say = content, Wording(content, language, partial(_in_full, content))
        # A sentence under the table says that the saving line holds on a day with water too.
        zones = [zone for zone in zones_of(content) if zone.occasion != "any_day"]
        self.runs = [list(run) for _, run in groupby(zones, lambda x: (x.occasion, x.days))]
        low = {zone.start for zone in zones if zone.is_low}
        self.lines = sorted({*content.marks, *low} - {0.0, WHEN_EMPTY, content.capacity})[::-1]
        self._low, self.remedies = low, content.home[1].remedies if content.home else ()
        self.too_many_days = self.say.in_days(1 - LOW_SHARE)
        is_large = content.top > _LARGEST_TO_POUR and content.capacity and not content.bucket_litres
        self.by_depth = (
            not content.shared and not content.heights and (content.is_plumbed or is_large)
        )

    @property
    def to_mark(self) -> list[Level]:
        """The lines that the family cannot see without a mark, highest first."""
        levels = map(self.say.ruler.level, () if self._content.is_counted else self.lines)
        return [level for level in levels if not level.empty_vessel]

    @property
    def on_gauge(self) -> list[Level]:
        """Those that must be read every day, and are in a roof tank."""
        content = self._content
        on_roof = sum(
            x for x, kind in zip(content.sizes, content.kinds, strict=True) if kind == "roof"
        )
        return [line for line in self.to_mark if line.litres in self._low and line.litres < on_roof]

    @property
    def questions(self) -> list[tuple[Zone, Markup | None]]:
        """Zones to ask about, each with a level in it; or with none, if no figure suits."""
        dry = next(run for run in self.runs if run[0].is_low)
        asked = [*(self.runs[0][:2] if self.runs[0][1:] else ()), *reversed(dry[:-1])]
        return [(zone, self._level_in(zone)) for zone in asked]

    def _level_in(self, zone: Zone) -> Markup | None:
        if zone.end == WHEN_EMPTY or (zone.is_low and self._content.shared):
            return None
        level = self.say.ruler.plain_level(zone.start, zone.end or self._content.top, 0.5)
        return level.name if self._content.is_counted else level.text

    @staticmethod
    def left_width(left: str, right: str) -> int:
        """Share the width between two columns, in per cent, so that they end about level."""

        def longer(share: int) -> float:
            return max(block_lines(left, 2.2 * share), block_lines(right, 2.2 * (97 - share)))

        return min(range(40, 69, 4), key=longer)


def _in_full(content: SheetContent, level: Level) -> Markup:
    """Name a level as side 1 does, and then in litres and every other unit."""
    if content.is_counted:
        return Markup("{} ({})").format(level.name, level.others)
    is_each_homes_own = content.shared and level.litres not in content.marks
    text = Markup() if is_each_homes_own else level.text
    return with_shape(level.shape, text) if level.shape and not level.empty_vessel else text


class Answer(NamedTuple):
    """What to do from the level `start`, which is given in each unit, up to the next answer's."""

    zone: Zone
    start: dict[str, float]
    action: Markup
    details: Markup


def lookup_for(back: Back) -> dict[str, Any]:
    """Return all that the form of one home's sheet is made from.

    The template calls this, so that a user's own lookup needs none of these sentences translated.
    """
    words, content = back.say, back.say.content
    days = [
        [_answer(part, words) for zone in run for part in _with_saving(zone, content.save_under)]
        for run in back.runs
    ]
    water, dry = ("carry", "no-carry") if content.carried else ("running", "dry")
    situations: dict[Occasion, str] = {"water": water, "no_water": dry, "cut": "cut"}
    actions = (action for day in days for answer in day for action in answer.zone.actions)
    return {
        "situations": [
            (name, picture, words.occasion(Zone(name, ())))
            for name, picture in situations.items()
            if name == "water" or any(run[0].occasion == name for run in back.runs)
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
