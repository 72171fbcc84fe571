"""The sheet's advice as a short message in plain text, to send or to read aloud."""

import html
import re
import unicodedata

from babel.units import format_unit
from markupsafe import Markup, escape

from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.values import sheet_values
from watertable.outputs.printing.templates import Templates

_UNITS = {"{number} L": "volume-liter", "{number} cm": "length-centimeter"}
_FRACTION = re.compile(r"(\d*)([¼½¾])")
_PLAIN = {"<span\tdir=ltr>": "\u2066", "<span\tdir=rtl>": "\u2067", "</span>": "\u2069"}
"""Unicode's isolating characters keep figures in order in a message that runs right to left."""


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
    values = sheet_values(content, _SpokenLanguage(language), strip=False)
    text = "".join(templates.stream("message.txt.j2", values))
    for tag, character in _PLAIN.items():
        text = text.replace(tag, character if language.direction == "rtl" else "")
    lines = (" ".join(line.split()) for line in html.unescape(text).splitlines())
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip() + "\n"
