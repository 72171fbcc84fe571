"""A sheet on which a speaker checks each sentence, beside its English and its pictures."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup, escape

from watertable.outputs.languages.catalogue import Catalogue
from watertable.outputs.languages.language import Language, directed
from watertable.outputs.languages.po import PLACEHOLDER, Translation
from watertable.outputs.languages.sentences import Message, source_sentences
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates

PICTURES = tomllib.loads(Path(__file__).with_name("pictures.toml").read_text(encoding="utf-8"))
"""The household's sentences, with pictures of what they mean."""
_COUNTS = (1, 2, 5, 11, 95, 100, 0)
"""Between them they reach every plural form of every language."""
_Wording = tuple[Markup, Markup | None]


class ReviewRow(NamedTuple):
    """One sentence on the review sheet."""

    number: int
    pictures: list[str]
    wordings: list[_Wording]
    """The English and its translation, once for each plural form."""
    hints: list[str]


def review_sheet(catalogue: Catalogue, folders: tuple[Path, ...], *, pdf: bool) -> Pages:
    """Make the review sheet for a catalogue, with the household's sentences first."""
    language, sentences = Language(catalogue, "USD"), source_sentences(folders)
    order = {text: place for place, text in enumerate(PICTURES)}
    messages = sorted(sentences, key=lambda message: order.get(message[0], len(order)))
    rows = []
    for number, message in enumerate(messages, 1):
        pictures = PICTURES.get(message[0], "").split()
        wordings = _wordings(message, catalogue.sentences.get(message[0]), language)
        rows.append(ReviewRow(number, pictures, wordings, sentences[message]))
    name = language.locale.get_language_name("en") if language.has_formats else None
    values = {"language": language, "name": name or language.code, "rows": rows}
    html = Templates(folders).render("review.html.j2", values)
    return Pages(html, Layout(html).write() if pdf else None, ())


def _wordings(message: Message, found: Translation | None, language: Language) -> list[_Wording]:
    gap = directed(Markup("<var>{}</var>"), "ltr")
    gaps = {name: gap.format(name) for name in PLACEHOLDER.findall(" ".join(message))}
    if not message[1:]:
        return [(_filled(message[0], gaps), found and language.gettext(message[0], **gaps))]
    gaps.pop("count", None)
    counts = {found.rule.index(n): n for n in reversed(_COUNTS)}.values() if found else (1, 2)
    return [
        (
            _filled(message[n != 1], gaps | {"count": escape(n)}),
            found and language.ngettext(message[0], message[1], n, **gaps),
        )
        for n in sorted(counts)
    ]


def _filled(english: str, gaps: dict[str, Markup]) -> Markup:
    return Markup(PLACEHOLDER.sub(lambda match: gaps[match[1]], str(escape(english))))
