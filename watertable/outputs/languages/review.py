"""A sheet on which a speaker checks each sentence, beside its English and its pictures."""

from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup, escape

from watertable.outputs.languages.catalogue import Catalogue
from watertable.outputs.languages.direction import directed
from watertable.outputs.languages.language import Language
from watertable.outputs.languages.sentences import Message, singular, source_sentences
from watertable.outputs.languages.translation import PLACEHOLDER
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates

PICTURES = {
    "Each time you have fresh water, empty, scrub and refill": "running tip scrub",
    "Check what is left before you fetch water": "look carry",
    "When water comes, check your tank": "running look",
    "When water comes, check what is left": "running look",
    "When {month} begins, change to the sheet for that month.": "calendar",
    "When you fetch water, fill to the top": "carry",
    "When water comes, fill to the top": "running",
    "When you fetch water, fill this much": "carry",
    "When water comes, fill this much": "running",
    "When you fetch water, fill to the line": "carry",
    "When water comes, fill to the line": "running",
    "Fill to the top.": "running",
    "Fill to {level}.": "running",
    "Add no water.": "keep",
    "Above the line already? Leave it.": "keep",
    "Set the valve once, to stop at {level}.": "valve",
    "Set the float valve or pump switch to stop at {level}.": "valve pump",
    "Stop the pump at {level}.": "pump",
    "Keep the roof tank full from the sump.": "pump",
    "A cut is announced?": "cut",
    "Fill to the top, and put off the scrub.": "running no-scrub",
    "Top up": "running",
    "Leave it": "keep",
    "The top": "look",
    "Any level": "look",
    "Under {level}": "look",
    "{low} to under {high}": "look",
    "{level} or more": "look",
    "Every time": "running",
    "Day {day}": "tick",
    "Day {day} or later": "tick",
    "Days {first} to {last}": "tick",
    "After each scrub, rub out all the ticks.": "brush rub",
    "From the next day, tick one box each morning.": "tick",
    "Last scrub": "write",
    "Clean the tank in {months}.": "calendar roof/scrub",
    "Clean the tank in the circled months.": "calendar sump/scrub",
    "Clean on a day when water comes, before you let it in.": "wet-scrub",
    "The steps are on the back.": "turn",
    "Empty it and scrub it.": "bail scrub",
    "After each scrub, write the date in the first box.": "brush write",
    "Count on with a calendar, and write the other dates.": "calendar write",
    "Empty, scrub, refill": "tip scrub running",
    "Empty and scrub": "tip scrub",
    "Empty only when you have fresh water.": "running tip",
    "Set drinking water aside.": "aside",
    "Empty out the old water, for plants or washing.": "bail",
    "Stay outside, and scrub the inside.": "scrub",
    "Wash the inside by hand.": "pot/scrub",
    "Scrub pots and drums when they run empty, and at least weekly.": "empty scrub",
    "Lost count? Do this when you next have fresh water.": "running brush",
    "No water today? Keep what you have.": "dry no-scrub",
    "Look at the level.": "look",
    "Read the level with the clean stick.": "sump/look",
    "Scrub on the next day that you have fresh water.": "running brush",
    "{weekdays}, if the scrub was missed": "dry brush",
    "Then fill as usual for that day.": "brush running",
    "Under {level}, on any day?": "look",
    "Use water as usual.": "laundry",
    "Nearly empty?": "look",
    "Put off washing clothes.": "no-laundry",
    "Bathe from a bucket.": "bath",
    "Drink and wash hands as usual.": "hands",
    "No water today, and under {level}?": "dry look",
    "No water left?": "dry empty",
    "No water today": "dry",
    "Call for a tanker.": "call tanker",
    "Ask a vendor for cans of water.": "call cans",
    "Order once. Cancel if water comes.": "call",
    "Phone:": "call",
    "Stored water is not safe to drink. Boil or treat it first.": "untreated treat drink",
    "Never climb into a tank.": "climb",
    "Never lean over the edge of the roof.": "roof/edge",
    "Pour, or use a ladle. Never dip a cup or hand.": "pot/ladle pot/no-dip",
    "Keep the lid on.": "lid",
    "Expect enough water on about {count} day in 100.": "good-day",
    "Expect enough water on more than 99 days in 100.": "good-day",
    "Days a year of saving water": "no-laundry",
    "Days of saving water in these months": "no-laundry",
    "Loads a month": "tanker",
    "Money for loads, a month": "tanker",
    "Water will often run short.": "warning",
    "More storage would help.": "warning",
    "Ask your field worker for help.": "warning",
    "This guide has more than two pages. Keep them together.": "warning",
}
"""The household's sentences, in the order of side 1, with pictures of what they mean."""
_COUNTS = (1, 2, 5, 11, 95, 100, 0)
"""Between them they reach every plural form of every language."""


class ReviewRow(NamedTuple):
    """One sentence on the review sheet."""

    number: int
    pictures: list[str]
    wordings: list[tuple[Markup, Markup | None]]
    """The English and its translation, once for each plural form."""
    hints: list[str]


def review_sheet(catalogue: Catalogue, folders: tuple[Path, ...], *, pdf: bool) -> Pages:
    """Make the review sheet for a catalogue, with the household's sentences first."""
    language, sentences = Language(catalogue, "USD"), source_sentences(folders)
    order = {text: place for place, text in enumerate(PICTURES)}
    messages = sorted(sentences, key=lambda message: order.get(singular(message), len(order)))
    rows = [
        ReviewRow(
            number,
            PICTURES.get(singular(message), "").split(),
            _wordings(message, catalogue, language),
            sentences[message],
        )
        for number, message in enumerate(messages, 1)
    ]
    name = language.locale.get_language_name("en") if language.has_formats else None
    values = {"language": language, "name": name or language.code, "rows": rows}
    html = Templates(folders).render("review.html.j2", values)
    return Pages(html, Layout(html).write() if pdf else None, ())


def _wordings(
    message: Message, catalogue: Catalogue, language: Language
) -> list[tuple[Markup, Markup | None]]:
    text = singular(message)
    found = catalogue.sentences.get(text)
    english = message if isinstance(message, str) else " ".join(message)
    gap = directed(Markup("<var>{}</var>"), "ltr")
    gaps = {name: gap.format(name) for name in PLACEHOLDER.findall(english)}
    if isinstance(message, str):
        return [(_filled(text, gaps), found and language.gettext(text, **gaps))]
    gaps.pop("count", None)
    counts = {found.rule.index(n): n for n in reversed(_COUNTS)}.values() if found else (1, 2)
    return [
        (
            _filled(message[n != 1], gaps | {"count": escape(n)}),
            found and language.ngettext(text, message[1], n, **gaps),
        )
        for n in sorted(counts)
    ]


def _filled(english: str, gaps: dict[str, Markup]) -> Markup:
    return Markup(PLACEHOLDER.sub(lambda match: gaps[match[1]], str(escape(english))))
