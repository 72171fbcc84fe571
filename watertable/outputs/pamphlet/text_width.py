"""Estimate how many lines a text takes in the Noto Sans fonts, without loading them."""

import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple


class _Script(NamedTuple):
    """The mean width, in em, that each class of character adds. A virama joins two letters."""

    letter: float
    spacing_mark: float = 0.0
    other_mark: float = 0.0
    virama: float = 0.0


# Fitted to our catalogues as Pango sets them. Indic letters were then widened by up to a tenth,
# which is what it took for whole sides not to be underestimated.
_SCRIPTS = {
    "DEVANAGARI": _Script(0.67, 0.29, 0.0, -0.33),
    "BENGALI": _Script(0.74, 0.29, -0.05, -0.58),
    "TAMIL": _Script(0.99, 0.49, 0.62, -0.16),
    "TELUGU": _Script(0.75, 0.49, 0.12, -0.53),
    "KANNADA": _Script(0.84, 0.42, 0.05, -0.56),
    "ARABIC": _Script(0.46),
}
LATIN = _Script(0.53)
_SPACE, _PUNCTUATION, _VIRAMA_CLASS = 0.26, 0.3, 9


def count_lines(text: str, widths: Iterator[float]) -> int:
    """Count the lines of a text that breaks at spaces, given the width of each line in em."""
    count = 0
    for paragraph in filter(str.strip, text.split("\n")):
        left = 0.0
        for word in filter(None, paragraph.split(" ")):
            width = sum(map(_width, word))
            if width > left:
                left, count = max(next(widths), 1), count + 1
            while width > left:
                width, left, count = width - left, max(next(widths), 1), count + 1
            left -= width + _SPACE
    return count


@cache
def _width(character: str) -> float:
    script = _SCRIPTS.get(unicodedata.name(character, "").partition(" ")[0], LATIN)
    category = unicodedata.category(character)
    if unicodedata.combining(character) == _VIRAMA_CLASS:
        return script.virama
    if category[0] in "PZ":
        return _PUNCTUATION
    return {"Mc": script.spacing_mark, "Mn": script.other_mark, "Cf": 0.0}.get(
        category, script.letter
    )
