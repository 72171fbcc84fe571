"""The sheet's zones as plain text: a message for a chat app or to read aloud, and an SMS."""

import html
import re
import unicodedata
from dataclasses import replace
from enum import IntEnum, auto
from functools import partial

from babel.units import format_unit
from markupsafe import Markup, escape

from watertable.model.table import WHEN_EMPTY
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.values import sheet_values
from watertable.outputs.printing.templates import Templates
from watertable.outputs.sms import in_gsm, is_short
from watertable.outputs.zones import Wording, Zone, main_zones

_UNITS = {"{number} L": "volume-liter", "{number} cm": "length-centimeter"}
_FRACTION = re.compile(r"(\d*)([¼½¾])")
_PLAIN = {"<span\tdir=ltr>": "\u2066", "<span\tdir=rtl>": "\u2067", "</span>": "\u2069"}
"""Unicode's isolating characters keep figures in order in a message that runs right to left."""


class _Brevity(IntEnum):
    """The steps by which a message is shortened. Each includes those before it."""

    FULL = auto()
    NO_DETAILS = auto()
    SIGNS = auto()
    """Levels are written with < and >=, and a scrub in three words."""
    NO_CUT = auto()
    NO_FILLING = auto()
    """Half of a table would mislead, so the family is sent to its sheet for all of it."""
    NO_LOW_LINES = auto()


class _SpokenLanguage(Language):
    """The same language with units and fractions written as they are read aloud."""

    def __init__(self, language: Language) -> None:
        # The records of used and missing sentences are shared, so `language` still warns.
        vars(self).update(vars(language))

    def gettext(self, message: str, /, **figures: object) -> Markup:
        """Translate a sentence, or spell out a unit."""
        if message in _UNITS and isinstance(number := figures["number"], int | float):
            locale = "en_GB" if self.locale.language == "en" else self.locale  # For "litres".
            return escape(format_unit(round(number, 3), _UNITS[message], locale=locale))
        return super().gettext(message, **figures)

    def ngettext(self, one: str, many: str, n: float, /, **figures: object) -> Markup:
        """Translate a sentence about a count, with 2.5 in place of 2½."""
        if found := _FRACTION.fullmatch(str(figures.get("count"))):
            figures["count"] = n = int(found[1] or 0) + unicodedata.numeric(found[2])
        return super().ngettext(one, many, n, **figures)


def message_text(content: SheetContent, language: Language, templates: Templates) -> str:
    """Fill in `message.txt.j2` with the sheet's own values, and return it as plain text."""
    spoken = _SpokenLanguage(language)
    words = Wording(content, spoken, None if content.shared else lambda level: level.text)
    values = sheet_values(content, spoken, strip=False)
    in_words = partial(_advice, words, main_zones(content), _Brevity.FULL)
    values |= {"say": words, "in_words": in_words}
    return _plain("".join(templates.stream("message.txt.j2", values)), language) + "\n"


def sms_text(content: SheetContent, language: Language) -> str:
    """Return the zones in the fullest wording that is short enough for an SMS."""
    words, zones = Wording(content, language), main_zones(content)
    season = escape(language.months(content.months) + ":\n" if content.months else "")
    for brevity in _Brevity:
        text = as_sms(season + _advice(words, zones, brevity), language)
        if is_short(text):
            break
    return text


def as_sms(sentences: Markup, language: Language) -> str:
    """Turn translated sentences into plain text, in the GSM alphabet where that can serve."""
    return in_gsm(_plain(sentences, language), language)


def _plain(text: str, language: Language) -> str:
    for tag, character in _PLAIN.items():
        text = str(text).replace(tag, character if language.direction == "rtl" else "")
    rows = (" ".join(row.split()) for row in html.unescape(text).splitlines())
    return re.sub(r"\n{3,}", "\n\n", "\n".join(rows)).strip()


def _advice(words: Wording, zones: list[Zone], brevity: _Brevity) -> Markup:
    """Say the main zones in their order, with a paragraph for each kind of day.

    Cleaning by months is left to side 2, as it is on the sheet.
    """
    filling = _filling(words, [zone for zone in zones if zone.occasion == "water"], brevity)
    paragraphs: dict[str, list[Markup]] = {}
    for zone in zones:
        rows = paragraphs.setdefault("low" if zone.is_low else zone.occasion, [])
        if zone.occasion == "water":
            rows[:] = filling
        elif zone.is_low and brevity == _Brevity.NO_LOW_LINES:
            rows[:] = [words.language.gettext("Nearly empty?") + " " + _see_sheet(words)]
        elif (zone.is_low and zone.end) or (zone.occasion == "cut" and brevity < _Brevity.NO_CUT):
            rows.append(_row(words, zone, brevity))
    return Markup("\n\n").join(Markup("\n").join(rows) for rows in paragraphs.values())


def _row(words: Wording, zone: Zone, brevity: _Brevity) -> Markup:
    """Say a low zone, or that of a cut."""
    condition, is_own = words.condition(zone), not words.content.shared
    details = words.details(zone) if brevity < _Brevity.NO_DETAILS else ""
    if zone.occasion == "no_water" and details and is_own and zone.end != WHEN_EMPTY:
        condition = words.occasion(zone) + ": " + words.question(zone)
    elif brevity >= _Brevity.SIGNS and is_own and (zone.end or 0.0) > WHEN_EMPTY:
        span = _span(words, replace(zone, start=0.0), brevity)
        signs = Markup(", ").join(filter(None, (words.days(zone), span))) + ":"
        condition = min(condition, signs, key=len)
    return Markup(" ").join((condition, words.action(zone), details))


def _filling(words: Wording, zones: list[Zone], brevity: _Brevity) -> list[Markup]:
    """Say what to do when water comes, with one row for each action."""
    heading = words.occasion(Zone("water", ())) + ":"
    if brevity >= _Brevity.NO_FILLING:
        return [heading + " " + _see_sheet(words)]
    conditions: dict[Markup, list[Markup]] = {}
    for zone in zones:
        span = _span(words, zone, brevity) if zone.start or zone.end else ""
        condition = Markup(", ").join(filter(None, (words.days(zone), span)))
        is_refill = zone.actions == ("empty",) and zone.fill_to == words.content.top
        if is_refill and brevity >= _Brevity.SIGNS:
            action = words.language.gettext("Empty, scrub, refill")
        else:
            action = words.action(zone)
        conditions.setdefault(action, []).append(condition)
    rows = [
        Markup("; ").join(found) + ": " + action if all(found) else action
        for action, found in conditions.items()
    ]
    if brevity < _Brevity.NO_DETAILS and any(d.is_counted for zone in zones for d in zone.days):
        rows.append(words.language.gettext("The day of emptying is day 0."))
    return [heading, *rows] if rows[1:] else [Markup(" ").join((heading, *rows))]


def _span(words: Wording, zone: Zone, brevity: _Brevity) -> Markup:
    if brevity < _Brevity.SIGNS:
        return words.span(zone)
    if zone.end is None:
        return ">=" + words.name(zone.start)
    return (words.name(zone.start) + " - <" if zone.start else escape("<")) + words.name(zone.end)


def _see_sheet(words: Wording) -> Markup:
    # Hint: the family's own paper sheet.
    return words.language.gettext("See your sheet.")
