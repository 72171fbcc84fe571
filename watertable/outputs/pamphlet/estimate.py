"""Estimate the height of a side from its HTML, at a small part of the cost of laying it out.

This knows only the few kinds of box that our templates use, with the sizes that print.css gives
them. It need not be exact: a sheet that spills over is still measured and made smaller.
Lengths are in mm, as on A4.
"""

import math
import re
from dataclasses import dataclass, field
from html import unescape
from itertools import chain, repeat

from watertable.outputs.pamphlet.text_width import LATIN, count_lines

_REM = 25.4 / 6
_WIDTH = 190.0
_TOKENS = re.compile(r"<(/?)(\w+)([^>]*)>|([^<]+)")
_UNSEEN = re.compile(r'(?s) src="[^"]*"|<form.*?</script>')
_INLINE = {"b", "strong", "span", "bdi", "i", "img", "br"}
_BOLD, _PARTLY_BOLD = 1.07, 1.02
_TYPE = {"h1": 1.6, "h2": 1.5, "h3": 1.1, "months": 1.9, "due": 1.2, "order": 1.25}
"""The size of type, by tag or class, beside that of its surroundings."""
_ABOVE_AND_BELOW = {"h2": 0.3, "h3": 1.05, "li": 0.15, "header": 0.4, "footer": 0.95}
_ABOVE_AND_BELOW |= {"due": 0.2, "box": 0.4, "order": 0.4, "days": 0.25}
"""The margins, borders and padding of a box, in em."""


@dataclass
class _Box:
    tag: str
    attributes: str = ""
    boxes: list["_Box"] = field(default_factory=list)
    text: str = ""
    """Its own text, with a newline for each <br>."""
    picture_height: float = 0.0
    """Of its highest picture, in em."""

    @property
    def classes(self) -> list[str]:
        found = re.search(r'class="([^"]*)"', self.attributes)
        return found[1].split() if found else []

    def length(self, name: str, whole: float = 0.0) -> float | None:
        found = re.search(rf"{name}: ([\d.]+)(rem|%)", self.attributes)
        return float(found[1]) * (_REM if found[2] == "rem" else whole / 100) if found else None


def estimated_heights(html: str) -> dict[str, float]:
    """Return the height of each section that has the attribute `data-estimate`, by its class."""
    line = 1.45 if 'dir="rtl"' in html[:200] else 1.3
    found = re.search(r"\.card \{ margin-bottom: ([\d.]+)rem", html)
    margin = _REM * float(found[1]) if found else 2.0
    return {
        box.classes[0]: _Side(line, margin, "worker" in box.classes).height(box, _WIDTH, _REM)
        for box in _parsed(html).boxes
        if "data-estimate" in box.attributes
    }


@dataclass(frozen=True)
class _Side:
    """The measures that hold throughout one side."""

    line_height: float
    card_margin: float
    is_back: bool

    def height(self, box: _Box, width: float, em: float) -> float:
        classes = box.classes
        names = (box.tag, *classes) if box.tag != "table" or "days" in classes else ()
        if "pictures" in classes:
            return (box.length("font-size") or em) * box.picture_height
        em = box.length("font-size") or em * max((_TYPE.get(x, 1) for x in names), default=1)
        around = em * sum(_ABOVE_AND_BELOW.get(name, 0) for name in names)
        if "flows" in classes:
            return (
                self.card_margin
                + 1.1
                + 2 * (box.length("padding") or 0)
                + self._flow(box, width - 5.1, em)
            )
        if "card" in classes:
            around += self.card_margin + 1.1 + 2.6 * (box.tag == "div")
            width -= 1.1 + 3.4 * (box.tag == "div")
        if box.tag == "table":
            return around + 0.7 * em * self.is_back + self._rows(box, width, em)
        if self.is_back and "warning" in classes:
            around, width = around + em, width - 1.3 * em
        width -= 1.5 * em * (box.tag in ("ol", "ul"))
        columns = [
            self.height(x, x.length("width", width) or width / 2, em)
            for x in box.boxes
            if "column" in x.classes
        ]
        others = sum(self.height(x, width, em) for x in box.boxes if "column" not in x.classes)
        lines = count_lines(
            box.text,
            repeat(width / em / (_BOLD if box.tag in ("h1", "h2", "h3", "th") else _PARTLY_BOLD)),
        )
        return around + others + max(columns, default=0) + lines * em * self.line_height

    def _flow(self, card: _Box, width: float, em: float) -> float:
        """Return the height of some floating pictures and the words that flow round them."""
        pictures, words, *_ = card.boxes
        floor = max(self.height(box, box.length("width") or width, em) for box in pictures.boxes)
        narrow = width - (pictures.length("width") or 0.0)
        width -= words.length("margin-inline-start") or 0.0
        y = floor if "clear" in words.attributes else 0.0
        for paragraph in words.boxes:
            own = em * max((_TYPE.get(name, 1) for name in paragraph.classes), default=1)
            line, own = own * self.line_height, own * _PARTLY_BOLD
            beside = repeat(narrow / own, max(math.ceil((floor - y) / line), 0))
            y += line * count_lines(paragraph.text, chain(beside, repeat(width / own)))
        return max(y, floor)

    def _rows(self, table: _Box, width: float, em: float) -> float:
        """Add up a table's rows. The first sets the widths; a cell may span rows from the left."""
        rows = [row for x in table.boxes for row in ([x] if x.tag == "tr" else x.boxes)]
        is_padded = {"card", "table", "felt", "year"} & set(table.classes)
        beside = 0.8 * em if is_padded else 0.0
        around = (0.35 if self.is_back else 0.6) * em if is_padded else 0.0
        given = [cell.length("width", width) for cell in rows[0].boxes] if rows else []
        left = (width - sum(x + beside for x in given if x)) / max(given.count(None), 1)
        widths = [x or left - beside for x in given]
        total, reach = 0.0, 0.0
        for row in rows:
            heights = [
                self.height(cell, inner, em) + around
                for cell, inner in zip(row.boxes[::-1], widths[::-1], strict=False)
            ]
            if row.boxes[1:] and "rowspan" in row.boxes[0].attributes:
                total = max(total, reach)
                reach = total + heights.pop()
            is_fixed = {"blanks", "signs"} & set(row.classes)
            total += max([*heights, 9.3]) if is_fixed else max(heights, default=0)
        return max(total, reach)


def _parsed(html: str) -> _Box:
    stack = [_Box("body")]
    for closes, tag, attributes, text in _TOKENS.findall(
        _UNSEEN.sub("", html.partition("<body>")[2])
    ):
        box = stack[-1]
        if text:
            box.text += re.sub(r"[ \n]+", " ", unescape(text))
        elif tag == "img":
            height = re.search(r"height: ([\d.]+)em", attributes)
            usual = 0.8 if 'class="then"' in attributes else 1.0
            box.picture_height = max(box.picture_height, float(height[1]) if height else usual)
            box.text += "nn"
        elif tag in _INLINE:
            blank = re.search(r'class="blank" style="width: ([\d.]+)em', attributes)
            box.text += (
                "\n"
                if tag == "br"
                else "n" * round(float(blank[1]) / LATIN.letter)
                if blank
                else ""
            )
        elif not closes:
            stack.append(_Box(tag, attributes))
            box.boxes.append(stack[-1])
        elif stack[1:]:
            stack.pop()
    return stack[0]
