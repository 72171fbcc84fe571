"""A sheet on which a speaker checks each sentence, beside its English and its pictures."""

import tomllib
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

PICTURES = tomllib.loads(Path(__file__).with_name("pictures.toml").read_text(encoding="utf-8"))
"""The household's sentences, with pictures of what they mean."""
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
