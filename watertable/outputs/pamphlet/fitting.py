"""Fit the sheet to its two pages, by guessing sizes from the text and then measuring the PDF."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from html import unescape
from typing import Any, NamedTuple

from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates

_PICTURE_SCALES = (1.0, 0.88, 0.76, 0.64, 0.52, 0.46, 0.4, 0.34)
"""Of side 1, whose type never shrinks."""
_TYPE_SCALES = (1.0, 0.95, 0.9, 0.85, 0.8, 0.76, 0.72, 0.68, 0.64, 0.6)
"""Of side 2."""
_EM = {"DEVANAGARI": 0.48, "BENGALI": 0.54, "TAMIL": 0.7, "TELUGU": 0.54, "KANNADA": 0.6}
_EM |= {"ARABIC": 0.46}
"""The mean width of a character of each script in the Noto Sans fonts, its marks included."""
_OTHER_EM, _SPACE_EM = 0.55, 0.27
_BACK_WIDTH, _BACK_ROOM = 190.0, 264.0
"""In mm: side 2's width, and what an estimate may fill of its height of 277."""
_ROOM_AROUND = {"h3": 1.0, "h2": 1.0, "li": 0.1, "tr": 0.3, "p": 0.0}
"""The margins of each kind of block on side 2, in lines."""
_BLOCK = re.compile(f"<({'|'.join(_ROOM_AROUND)})\\b[^>]*>")
_NEVER_PRINTED = re.compile(r'(?s)<form class="lookup"[^>]* hidden>.*?</form>')
_FRONT_EM = 4.23
"""The size of side 1's type, in mm."""
_TAGS, _BOXES = re.compile(r"<[^>]*>"), re.compile('<img[^>]*>|<span class="blank"[^>]*>')


class Fit(NamedTuple):
    """The scales of side 1's pictures and side 2's type, and whether two pages are too few."""

    pictures: float = 1.0
    type: float = 1.0
    long: bool = False


def count_lines(html: str, width: float) -> int:
    """Estimate the lines that some of side 1's text takes in so many mm."""
    count = 0
    for paragraph in _word_widths(html):
        left = 0.0
        for word in paragraph:
            if word > left:
                lines = math.ceil(word / width)
                left, count = width * lines, count + lines
            left -= word + _SPACE_EM * _FRONT_EM
    return count


@lru_cache(maxsize=1024)
def _word_widths(html: str) -> list[list[float]]:
    """Return the mm of each word between the line breaks. A shape or a blank counts as a word."""
    texts = (unescape(_TAGS.sub("", _BOXES.sub("0000", x))) for x in str(html).split("<br>"))
    return [
        [_FRONT_EM * sum(map(_em, word)) for word in re.findall("[^ \n]+", text)] for text in texts
    ]


@cache
def _em(character: str) -> float:
    if character.isspace():
        return _SPACE_EM
    return _EM.get(unicodedata.name(character, "").partition(" ")[0], _OTHER_EM)


def filled(values: dict[str, Any], templates: Templates, *, pdf: bool) -> tuple[str, Layout | None]:
    """Return the page at sizes at which side 2 should fit. Side 1 sizes itself.

    With `pdf`, lay it out too. There, a side that spills over is made smaller.
    """

    def page(fit: Fit) -> str:
        return templates.render("sheet/frame.html.j2", values | {"fit": fit})

    html = page(Fit())
    front, _, back = html.partition('id="worker"')
    line = 1.45 if 'dir="rtl"' in html[:200] else 1.3
    fitting = (x for x in _TYPE_SCALES if x * line * _back_height(back, x) <= _BACK_ROOM)
    # The cards of a user's older templates do not size themselves.
    fit = Fit(0.64 if "card flows" in front else 1.0, next(fitting, _TYPE_SCALES[-1]))
    if fit != Fit():
        html = page(fit)
    if not pdf:
        return html, None
    layout = Layout(_NEVER_PRINTED.sub("", html))
    while not fit.long and (smaller := _smaller(fit, layout)) != fit:
        fit, layout = smaller, Layout(_NEVER_PRINTED.sub("", page(smaller)))
    return html, layout


def _back_height(back: str, scale: float) -> float:
    """Estimate side 2's lines at a scale, times the mm of its full type."""
    body, _, footer = back.partition('id="end"')[0].partition("<footer>")
    head, *columns = re.split(r'<div class="column" style="width: (\d+)%">', body)
    width = _BACK_WIDTH / (0.95 * scale)
    pairs = zip(columns[::2], columns[1::2], strict=True)
    longest = max((block_lines(html, width * int(share) / 100) for share, html in pairs), default=0)
    return 0.95 * _FRONT_EM * (block_lines(head + footer, width) + longest)


def block_lines(html: str, width: float) -> float:
    """Estimate the height in lines of some paragraphs, lists and tables, in side 1's type."""
    _, *parts = _BLOCK.split(html)
    lines = 2.0 * html.count('class="gauge"') + 3.0 * html.count('class="steps"')
    for tag, block in zip(parts[::2], parts[1::2], strict=True):
        cells = re.split("</t[hd]>", block)
        inner = width * (0.45 if width < _BACK_WIDTH else 0.31) if tag == "tr" else width
        inner -= 6 * (tag == "li")
        lines += _ROOM_AROUND[tag] + max(count_lines(cell, inner) for cell in cells)
    return lines


def _smaller(fit: Fit, layout: Layout) -> Fit:
    pages = {name: box[0] for name, box in layout.boxes().items()}
    if not pages.keys() >= {"household-end", "worker", "end"}:
        return fit
    front, back = pages["household-end"] > 0, pages["end"] > pages["worker"]
    pictures = _next(_PICTURE_SCALES, fit.pictures) if front else fit.pictures
    type_scale = _next(_TYPE_SCALES, fit.type) if back else fit.type
    if pictures is None or type_scale is None:
        return Fit(0.7, 0.9, long=True)
    return Fit(pictures, type_scale)


def _next(scales: tuple[float, ...], scale: float) -> float | None:
    """Return a scale that is clearly smaller, or else the smallest, or None after that."""
    smaller = [one for one in scales if one < 0.93 * scale or scale > one == scales[-1]]
    return smaller[0] if smaller else None
