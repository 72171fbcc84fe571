"""The measuring strip, cut into pieces that fit the page. Lengths are true millimetres."""

import math
from dataclasses import dataclass

from watertable.outputs.pamphlet.drawing import spread
from watertable.outputs.pamphlet.levels import Level, Ruler

# The length of a piece, and the pieces on a page.
_PIECES = {"A4": (210, 5), "Letter": (190, 5), "A5": (120, 3)}
_TAB = 10
_LABEL = 11.0


@dataclass(frozen=True)
class StripMark:
    """A level on the strip, with the heights of its line and of its label."""

    level: Level
    line: float
    label: float
    """Both from the top of the piece."""


@dataclass(frozen=True)
class Piece:
    """A length of the strip that fits the page."""

    number: int
    length: float
    """Without the tab below it, which goes under the piece before."""
    height: float
    marks: tuple[StripMark, ...]
    ticks: str
    """An SVG path: one tick a centimetre."""


def strip_pages(marks: list[float], ruler: Ruler, paper: str) -> list[list[Piece]]:
    """Cut a strip with these levels, in litres, into pieces, and group those by page."""
    length, across = _PIECES[paper]
    heights = {mark: 10 * ruler.height(mark) for mark in marks}
    total = 10 * math.ceil(max(heights.values(), default=0) / 10 + 0.3)
    pieces = []
    for number, bottom in enumerate(range(0, total, length), 1):
        size = max(min(length, total - bottom), 30)
        here = [mark for mark in reversed(marks) if bottom < heights[mark] <= bottom + size]
        lines = [bottom + size - heights[mark] for mark in here]
        labels = spread(lines, _LABEL, _LABEL / 2, size - _LABEL / 2)
        placed = tuple(map(StripMark, map(ruler.level, here), lines, labels))
        ticks = "".join(f"M0 {y}h2" for y in range(10, size, 10))
        pieces.append(Piece(number, size, size + _TAB, placed, ticks))
    return [pieces[start : start + across] for start in range(0, len(pieces), across)]
