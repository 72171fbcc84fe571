"""Pictures of the home's own store, with its lines at their true heights.

Lengths are in the picture's own units, with y downwards and the first row's ground at 0.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from watertable.outputs.pamphlet.content import PLUMBED_KINDS, SheetContent
from watertable.outputs.pamphlet.levels import Level
from watertable.outputs.pamphlet.outlines import Outline
from watertable.outputs.pamphlet.shapes import shape_element, svg_url

_LEAST_WITH_LAUNDRY = 30.0
"""Litres a day. A family that draws less from its pots only drinks and cooks from them."""
_MOST_IN_A_ROW, _ROW_HEIGHT, _ROOM_FOR_SHAPES = 6, 58, 15
_WIDTHS = {"pot": 0.9, "drum": 0.72, "roof": 1.0, "sump": 1.35, "tank": 1.02}
"""Of each kind, as a multiple of its height."""
_TAP = '<path d="M1 5h7V3H5V.6h9V3h-3v2h6q7 0 7 7h-5.5q0-2-2-2H1z" fill="#000" stroke="none"/>'
_JUG = (
    '<path d="M20 11.5l-3.5-1.5q-4 5-10 2t-3-8q3-5 9-2 3 2 3 4l3.5 1z" fill="#bbb" '
    'stroke-width="1.5"/>'
)
_STREAM = '<path d="M19.5 14v8M22.5 14v6" stroke-width="1.2"/>'
_EYE = '<path d="M-8 0q8-8 16 0-8 8-16 0z" stroke-width="1.3"/><circle r="2.5" fill="#000"/>'


class Picture(NamedTuple):
    """A drawing as a data URL, with its width over its height."""

    url: str
    aspect: float


class Store:
    """Describes and draws one sheet's store. `top` is the litres at the brim, real or supposed."""

    def __init__(self, content: SheetContent) -> None:
        self.top, self.vessels = content.top, content.containers
        self.filled_by, self.is_plumbed = content.filled_by, content.is_plumbed
        self._heights, self._source = content.heights, _JUG if content.carried else _TAP
        self._litres, self.kinds = content.sizes, list(content.kinds)
        main = [
            i for i, kind in enumerate(self.kinds) if kind in PLUMBED_KINDS or not self.is_plumbed
        ]
        self._main = max(main, key=self._litres.__getitem__)
        self.kind = self.kinds[self._main]
        """That of the largest vessel, or of the largest plumbed one."""
        self.is_pots = set(self.kinds) == {"pot"}
        use = content.home[1].household.litres_per_day if content.home else math.inf
        self.is_for_drinking = self.is_pots and use < _LEAST_WITH_LAUNDRY

    def holding(self, litres: float, lines: Sequence[Level | None] = ()) -> Picture:
        """Draw the store with so much water in it, and these lines."""
        marked = [line for line in lines if line and line.shape]
        return self._picture(self._outlines(marked), litres, marked, "", 0)

    def filling(self, lines: Sequence[Level]) -> Picture:
        """Draw water going in, up to the lowest of these lines."""
        litres, marked = min(line.litres for line in lines), [x for x in lines if x.shape]
        index, share = self._place(litres)
        outlines = self._outlines(marked, (*PLUMBED_KINDS, *self.kinds[: index + 1]))
        index = index if litres < self.top else self._main
        vessel = outlines[index]
        if self.filled_by == "valve" and vessel.is_plumbed:
            inlet = vessel.inlet(share if litres < self.top else None)
            return self._picture(outlines, litres, marked, inlet, vessel.rim - 9)
        extra = _moved(self._source + _STREAM, vessel.middle - 21, vessel.rim - 17)
        if share > 0.3 and litres < self.top and len(lines) == 1:
            top = vessel.y(share) + 2.5
            arrow = f"M{vessel.middle:.1f} {vessel.floor - 3:.1f}V{top:.1f}m-2.5 3l2.5-3 2.5 3"
            extra += f'<path d="{arrow}" stroke-width="1.3"/>'
        return self._picture(outlines, litres, marked, extra, vessel.rim - 17, vessel.middle - 21)

    def under(self, line: Level | None, others: Sequence[Level] = ()) -> Picture:
        """Draw an eye on water that is just under this line, or with no line, nearly gone."""
        if line is None or line.is_empty:
            return self._watched(0.0 if line else 0.1 * self._litres[0], others, None)
        before = sum(self._litres[: self._place(line.litres)[0]])
        lower = max([before, *(other.litres for other in others if other.litres < line.litres)])
        # A higher line loses its shape, so that the card is not taken for that line's.
        shown = [replace(x, shape=None) if x.litres > line.litres else x for x in (line, *others)]
        return self._watched(lower + 0.5 * (line.litres - lower), shown, line)

    def above(self, lines: Sequence[Level]) -> Picture:
        """Draw an eye on water that is a little above the first and highest of these lines."""
        return self._watched(min(lines[0].litres + 0.2 * self.top, self.top), lines, None)

    def _watched(self, litres: float, lines: Sequence[Level], under: Level | None) -> Picture:
        index, share = self._place(under.litres if under else litres)
        outlines = self._outlines(
            lines, self.kinds[index : index + 1 + bool(under and under.empty_vessel)]
        )
        vessel = outlines[index]
        is_on_stick = vessel.is_plumbed and index in {self._place(x.litres)[0] for x in lines}
        extra = _moved(_EYE, vessel.beside + 2 if is_on_stick else vessel.middle, vessel.rim - 7)
        if under:
            y = vessel.y(share)
            arrow = f"M{vessel.middle - 2:.1f} {y - 9:.1f}h4v6h3.5l-5.5 7-5.5-7h3.5z"
            extra += f'<path d="{arrow}" fill="#000" stroke="none"/>' * (share < 0.75)
        return self._picture(outlines, litres, lines, extra, vessel.rim - 13)

    def to_mark(self, shape: str) -> Picture:
        """Draw the store with a tick at each eighth, for a worker to add this shape's line."""
        outlines = self._outlines([])
        vessel = outlines[0]
        ys = (vessel.y(self._height_share(0, eighth / 8)) for eighth in range(1, 8))
        ticks = "".join(
            f"M{vessel.middle + vessel.half(y):.1f} {y:.1f}h{-3 - 3 * (count % 2)}"
            for count, y in enumerate(ys)
        )
        extra = f'<path d="{ticks}" stroke-width=".7"/>'
        extra += _moved(_EYE, vessel.middle - 9, vessel.rim - 7)
        extra += shape_element(shape, vessel.middle + 9, vessel.rim - 7)
        return self._picture(outlines, 0, [], extra, vessel.rim - 13)

    def _place(self, litres: float) -> tuple[int, float]:
        """Return the vessel in which a level falls, and its share of that vessel's height."""
        brims = list(accumulate(self._litres))
        index = min(int(np.searchsorted(brims, litres * (1 - 1e-9))), len(brims) - 1)
        share = 1 - (brims[index] - litres) / self._litres[index]
        return index, self._height_share(index, min(share, 1))

    def _height_share(self, index: int, volume_share: float) -> float:
        if self._heights and not self._litres[1:]:
            litres, cms = zip(*self._heights, strict=True)
            return float(
                np.interp(volume_share * self.top, litres, cms) / np.interp(self.top, litres, cms)
            )
        return Outline.height_share(self.kinds[index], volume_share)

    def _outlines(self, lines: Sequence[Level], kinds: Collection[str] = ()) -> dict[int, Outline]:
        """Set vessels out in rows, by their index in the order of filling. Small ones look smaller.

        A plumbed store is hard to read when drawn whole, so there `kinds` may choose some vessels.
        """
        across = max(_MOST_IN_A_ROW, math.ceil(math.sqrt(3 * len(self.kinds))))
        marked = {self._place(line.litres)[0] for line in lines}
        outlines: dict[int, Outline] = {}
        x = 0.0
        for index, (kind, litres) in enumerate(zip(self.kinds, self._litres, strict=True)):
            if self.is_plumbed and kinds and kind not in kinds:
                continue
            row, column = divmod(len(outlines), across)
            height = 41 * max((litres / max(self._litres)) ** (1 / 3), 0.5)
            if kind in PLUMBED_KINDS:
                height = max(height, 33)
            width, beside = _WIDTHS[kind] * height, 6 * (kind in PLUMBED_KINDS)
            x = (x if column else 0) + beside
            floor = _ROW_HEIGHT * row + {"roof": -Outline.HOUSE, "sump": height - 1}.get(kind, 0)
            outlines[index] = Outline(x + width / 2, floor, width, height, kind)
            x += width + max(7, (_ROOM_FOR_SHAPES + 3 + 2 * beside) * (index in marked))
        for floor in {one.floor for one in outlines.values() if one.kind == "roof"}:
            roofs = {i: x for i, x in outlines.items() if x.kind == "roof" and x.floor == floor}
            end = max(one.middle + one.width / 2 for one in roofs.values())
            outlines[min(roofs)] = replace(roofs[min(roofs)], roof_ends=end)
        return outlines

    def _picture(
        self,
        outlines: dict[int, Outline],
        litres: float,
        lines: Sequence[Level],
        extra: str,
        top: float,
        left: float = 0,
    ) -> Picture:
        """Draw the vessels, water and lines, and then `extra`, which reaches `top` and `left`."""
        last, share = self._place(litres)
        body = "".join(
            outline.drawn(1 if index < last else share if index == last and litres else 0)
            for index, outline in outlines.items()
        )
        right = max(o.middle + o.width / 2 + 6 * o.is_plumbed for o in outlines.values())
        bottom = max(o.floor + Outline.HOUSE * (o.kind == "roof") for o in outlines.values())
        places = {
            line: self._place(line.litres) for line in sorted(set(lines), key=lambda x: -x.litres)
        }
        for index, vessel in outlines.items():
            if here := {x: vessel.y(at[1]) for x, at in places.items() if at[0] == index}:
                wet = 1 if index < last else share * (index == last)
                extra = vessel.stick(wet) * vessel.is_plumbed + _lines_on(vessel, here) + extra
                right = max(right, vessel.beside + _ROOM_FOR_SHAPES)
        top, left = (
            min(top or math.inf, *(o.rim - 2 - 4 * o.is_plumbed for o in outlines.values())),
            min(left, 0) - 1.5,
        )
        width, height = right + 1.5 - left, bottom + 1.5 - top
        view = f"{left:.1f} {top:.1f} {width:.1f} {height:.1f}"
        return Picture(svg_url(view, body + extra), width / height)


def _lines_on(vessel: Outline, heights: dict[Level, float]) -> str:
    """Draw lines, highest first, dashed if they have no shape. Crowded shapes move apart."""
    shaped = {line: y for line, y in heights.items() if line.shape}
    gap, edge = min(10, vessel.height / max(len(shaped), 1)), vessel.beside
    moved = spread(list(shaped.values()), gap, vessel.rim + 2, vessel.floor - 4)
    labels, body = dict(zip(shaped, moved, strict=True)), ""
    for line, y in heights.items():
        path = f"M{vessel.middle - vessel.half(y):.1f} {y:.1f}H{edge:.1f}"
        if line.shape:
            body += f'<path d="{path}h3l6 {labels[line] - y:.1f}" stroke-width="1.6"/>'
            body += shape_element(line.shape, edge + 10, labels[line], gap / 10)
        else:
            body += f'<path d="{path}" stroke-width=".7" stroke-dasharray="1.5 2.5"/>'
    return body


def _moved(body: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{body}</g>'


def spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Move ascending positions apart until they are `gap` apart, between `low` and `high`."""
    down = list(accumulate((low - gap, *wanted), lambda last, y: max(y, last + gap)))[1:]
    up = list(accumulate((high + gap, *reversed(down)), lambda last, y: min(y, last - gap)))
    return up[:0:-1]
