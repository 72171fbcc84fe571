"""Pictures of the home's own store, with its lines at their true heights.

Lengths are in the picture's own units, with y downwards and the first row's ground at 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from watertable.outputs.pamphlet.content import PLUMBED_KINDS, SheetContent
from watertable.outputs.pamphlet.levels import Level
from watertable.outputs.pamphlet.shapes import shape_element, svg_url

_MOST_IN_A_ROW, _ROW_HEIGHT, _ROOM_FOR_SHAPES = 5, 54, 17
_HOUSE = 15
"""The height of the house under a roof tank."""
_WIDTHS = {"pot": 0.9, "drum": 0.72, "sump": 1.35, "bucket": 0.9, "jerrycan": 0.7}
"""As a multiple of the height, where that is not 1."""
_TAP = '<path d="M1 5h7V3H5V.6h9V3h-3v2h6q7 0 7 7h-5.5q0-2-2-2H1z" fill="#000" stroke="none"/>'
_JUG = (
    '<path d="M20 11.5l-3.5-1.5q-4 5-10 2t-3-8q3-5 9-2 3 2 3 4l3.5 1z" fill="#bbb" '
    'stroke-width="1.5"/>'
)
_STREAM = '<path d="M19.5 14v8M22.5 14v6" stroke-width="1.2"/>'
_STOP = (
    '<path d="M31 0h6l4 4v6l-4 4h-6l-4-4V4z" fill="#000" stroke="none"/>'
    '<path d="M32.2 8V3.8M33.6 8V2.6M35 8V3M36.4 8V4.2M32.2 10L30.4 7.6" stroke="#fff"/>'
    '<path d="M31.7 7.5h5.2v3l-1 1.5h-3l-1.2-1.5z" fill="#fff" stroke="none"/>'
)
"""A raised hand, beside a tap that has been turned off."""
_NO_WATER = (
    '<path d="M0-7q4.7 6.3 4.7 9a4.7 4.7 0 0 1-9.4 0Q-4.7-.7 0-7z" stroke-width="1"/>'
    '<path d="M-7-6L7 8M7-6L-7 8" stroke-width="2"/>'
)


class _Profile(NamedTuple):
    """Half a vessel's width at each height, and the height of its brim, as shares of its size."""

    heights: tuple[float, ...]
    halves: tuple[float, ...]
    brim: float


_STRAIGHT = _Profile((0.0, 0.04, 1.0), (0.44, 0.5, 0.5), 0.95)
_PROFILES = {
    "tank": _STRAIGHT,
    "drum": _STRAIGHT,
    "pot": _Profile(
        (0.0, 0.03, 0.09, 0.18, 0.3, 0.43, 0.56, 0.68, 0.79, 0.87, 1.0),
        (0.12, 0.25, 0.36, 0.44, 0.49, 0.5, 0.48, 0.42, 0.33, 0.22, 0.29),
        0.87,
    ),
    "bucket": _Profile((0.0, 0.75), (0.36, 0.5), 0.71),
    "jerrycan": _Profile((0.0, 0.04, 0.78, 0.86), (0.45, 0.5, 0.5, 0.42), 0.78),
    "roof": _Profile((0.0, 0.82, 0.94, 1.0), (0.5, 0.5, 0.2, 0.2), 0.82),
    "sump": _Profile((0.0, 0.88, 0.881, 1.0), (0.5, 0.5, 0.15, 0.15), 0.85),
}


@dataclass(frozen=True)
class Outline:
    """One vessel in a picture, with the house under a roof tank and the soil by a sump."""

    middle: float
    floor: float
    width: float
    height: float
    kind: str
    roof_ends: float | None = None
    """The x to which the house under it reaches. Only the first of several roof tanks has one."""

    @property
    def rim(self) -> float:
        """The y of its top."""
        return self.floor - self.height

    @property
    def right(self) -> float:
        """The x at which it ends, with the house or the soil of a plumbed tank."""
        return self.middle + self.width / 2 + 6 * (self.kind in PLUMBED_KINDS)

    @property
    def opening(self) -> float:
        """The x at which water goes in."""
        return self.middle - 0.28 * self.width * (self.kind == "jerrycan")

    def y(self, share: float) -> float:
        """Return the y of a share of the height from the floor to the brim."""
        return self.floor - self.height * _PROFILES[self.kind].brim * share

    def half(self, y: float) -> float:
        """Return half the width at a height."""
        heights, halves, _ = _PROFILES[self.kind]
        return self.width * float(np.interp((self.floor - y) / self.height, heights, halves))

    def drawn(self, share: float) -> str:
        """Draw the vessel with water up to a share of its brim's height."""
        sides = self._edge(self.floor - self.height * _PROFILES[self.kind].heights[-1])
        closed = "z" * (self.kind == "jerrycan")
        wall = f'<path d="{_path(sides)}{closed}" stroke-width="1.8"/>{self._setting()}'
        if share <= 0:
            return wall
        edge = self._edge(self.y(share))
        step = (edge[0][0] - edge[-1][0]) / 4
        waves = f"q{step / 2:.1f} -1.4 {step:.1f} 0" + f"t{step:.1f} 0" * 3
        return f'<path d="{_path(edge)}{waves}z" fill="#bbb" stroke-width=".8"/>{wall}'

    def _edge(self, top: float) -> list[tuple[float, float]]:
        """Return the points down the left side from the height `top`, and up the right."""
        heights = (self.floor - self.height * h for h in _PROFILES[self.kind].heights)
        ys = [*(y for y in heights if y > top), top]
        return [(self.middle + side * self.half(y), y) for side in (-1, 1) for y in ys[::side]]

    def _setting(self) -> str:
        """Draw what tells this kind from the others."""
        left, right = self.middle - self.width / 2, self.middle + self.width / 2
        thin, solid = "", ""
        if self.kind == "drum":
            hoops = (self.floor - self.height * share for share in (0.33, 0.67))
            solid = "".join(
                f"M{x - 2:.1f} {y - 1:.1f}h4v2h-4z" for y in hoops for x in (left, right)
            )
        elif self.kind == "bucket":
            y = self.floor - 0.75 * self.height
            thin = (
                f"M{left:.1f} {y:.1f}Q{self.middle:.1f} {2 * self.rim - y:.1f} {right:.1f} {y:.1f}"
            )
        elif self.kind == "jerrycan":
            y = self.floor - 0.86 * self.height
            solid = f"M{self.opening - 3:.1f} {y:.1f}v-4.5h6v4.5z"
            solid += (
                f"M{self.middle:.1f} {y:.1f}v-6H{right - 2:.1f}v6h-2v-4H{self.middle + 2:.1f}v4z"
            )
        elif self.roof_ends:
            ground, right = self.floor + _HOUSE, self.roof_ends
            solid = f"M{left - 6:.1f} {self.floor:.1f}H{right + 6:.1f}v2.5H{left - 6:.1f}z"
            solid += f"M{left + 2:.1f} {ground:.1f}v-9.5h6v9.5z"
            thin = f"M{left - 3:.1f} {self.floor:.1f}V{ground:.1f}H{right + 3:.1f}V{self.floor:.1f}"
            thin += f"M{right - 12:.1f} {ground - 9.5:.1f}h9v5h-9zm4.5 0v5"
        elif self.kind == "sump":
            ground, hatch = self.rim + 1, self.half(self.rim)
            solid = f"M{left - 6:.1f} {ground:.1f}H{self.middle - hatch:.1f}v3H{left - 6:.1f}z"
            solid += f"M{right + 6:.1f} {ground:.1f}H{self.middle + hatch:.1f}v3H{right + 6:.1f}z"
            depths = np.arange(ground + 6, self.floor - 2, 5)
            thin = "".join(
                f"M{x:.1f} {y:.1f}l-3 3" for x in (left - 2.5, right + 5.5) for y in depths
            )
            thin += "".join(
                f"M{x:.1f} {ground:.1f}l-2-3m2 3v-4m0 4l2-3" for x in (left - 2, left + 6)
            )
        body = f'<path d="{thin}" stroke-width="1"/>' if thin else ""
        return body + (f'<path d="{solid}" fill="#000" stroke="none"/>' if solid else "")


class Picture(NamedTuple):
    """A data URL or a file of the template folders, with the picture's width over its height."""

    url: str
    aspect: float


class Store:
    """Describes and draws one sheet's store. `top` is the litres at the brim, real or supposed."""

    def __init__(self, content: SheetContent) -> None:
        self._content, self._litres = content, content.sizes
        self._brims = list(accumulate(content.sizes))
        self.top, self.vessels, self.kinds = content.top, content.containers, list(content.kinds)
        self.filled_by, self.is_plumbed = content.filled_by, content.is_plumbed
        self.kind, self.is_pots = self.kinds[content.main_vessel], set(self.kinds) == {"pot"}
        self.is_for_drinking = content.is_for_drinking

    def holding(self, litres: float, lines: Sequence[Level | None] = ()) -> Picture:
        """Draw the store with so much water in it, and these lines."""
        marked = self._to_draw(lines)
        return self._picture(self._outlines(marked), litres, marked)

    def filling(self, lines: Sequence[Level]) -> Picture:
        """Draw water going in, up to the lowest of these lines."""
        litres, marked = min(line.litres for line in lines), self._to_draw(lines)
        outlines = self._outlines(marked)
        is_main = self.is_plumbed and litres >= self.top
        vessel = outlines[self._content.main_vessel if is_main else self._place(litres)[0]]
        left, top = vessel.opening - 21, vessel.rim - 17
        source = _JUG if self._content.carried else _TAP
        extra = _moved(source + (_STREAM if litres >= self.top else _STOP), left, top)
        if litres < self.top and (share := self._place(litres)[1]) > 0.25:
            tip = f"V{vessel.y(share) + 3:.1f}m-2.5 3l2.5-3 2.5 3"
            extra += (
                f'<path d="M{vessel.middle:.1f} {vessel.floor - 2.5:.1f}{tip}" stroke-width="1.4"/>'
            )
        return self._picture(outlines, litres, marked, extra, (left, top))

    def under(self, line: Level | None, others: Sequence[Level] = ()) -> Picture:
        """Draw water that has fallen under this line, though not under the others.

        With no line, the water is nearly gone.
        """
        if line is None:
            return self.holding(0.08 * self._litres[0])
        index, share = self._place(line.litres)
        lower = max(
            [sum(self._litres[:index]), *(x.litres for x in others if x.litres < line.litres)]
        )
        outlines = self._outlines(marked := self._to_draw([line]))
        if not marked:
            dry = outlines if line.is_empty else outlines[index + 1 :]
            crosses = "".join(_moved(_NO_WATER, one.middle, one.y(0.5)) for one in dry)
            litres = 0.0 if line.is_empty else lower + 0.7 * (line.litres - lower)
            return self._picture(outlines, litres, [], crosses)
        vessel = outlines[index]
        arrow = f"M{vessel.middle - 2:.1f} {vessel.y(share) - 13:.1f}h4v5h3.5l-5.5 6-5.5-6h3.5z"
        falling = f'<path d="{arrow}" fill="#000" stroke="none"/>' * (share < 0.7)
        return self._picture(outlines, (lower + line.litres) / 2, marked, falling)

    def above(self, lines: Sequence[Level]) -> Picture:
        """Draw water that is only a little above the first and highest of these lines."""
        line = lines[0].litres
        vessel = self._litres[self._place(line * (1 + 1e-6))[0]]
        more = (0.25 if self._to_draw(lines) else 0.6) * vessel
        return self.holding(min(line + more, self.top), lines)

    def to_mark(self, shape: str) -> Picture:
        """Draw the empty store under a shape, for a worker to add that shape's line."""
        vessel, *_ = outlines = self._outlines([])
        extra = shape_element(shape, vessel.middle, vessel.rim - 7)
        return self._picture(outlines, 0, [], extra, (0, vessel.rim - 13))

    def _to_draw(self, lines: Sequence[Level | None]) -> list[Level]:
        """Leave out the lines between vessels, and the shapes that nobody paints."""
        inside = (x for x in lines if x and x.shape and not np.isclose(x.litres, self._brims).any())
        return [replace(x, shape=None) if self._content.is_counted else x for x in inside]

    def _place(self, litres: float) -> tuple[int, float]:
        """Return the vessel in which a level falls, and its share of that vessel's height."""
        brims = self._brims
        index = min(int(np.searchsorted(brims, litres * (1 - 1e-9))), len(brims) - 1)
        share = min(1 - (brims[index] - litres) / self._litres[index], 1)
        if self._content.heights and not brims[1:]:
            volumes, cms = zip(*self._content.heights, strict=True)
            depths = np.interp([litres, self.top], volumes, cms)
            return index, float(min(depths[0] / depths[1], 1))
        if self._content.forms[index] != "pot":
            return index, share
        # A pot bulges, so a share of its volume does not stand at that share of the brim.
        heights, halves, brim = _PROFILES["pot"]
        shares = np.linspace(0, 1, 21)
        held = np.cumsum([0, *np.interp(brim * (shares[1:] - 0.025), heights, halves) ** 2])
        return index, float(np.interp(share, held / held[-1], shares))

    def _outlines(self, lines: Sequence[Level]) -> list[Outline]:
        """Set the vessels out in rows, in the order of filling. Small ones look smaller."""
        forms = self._content.forms
        rows = 1 if self.is_plumbed else math.ceil(math.sqrt(len(forms) / _MOST_IN_A_ROW))
        across = math.ceil(len(forms) / rows)
        marked = {self._place(line.litres)[0] for line in lines if line.shape}
        outlines: list[Outline] = []
        x = 0.0
        for index, (form, litres) in enumerate(zip(forms, self._litres, strict=True)):
            row, column = divmod(index, across)
            height = 41 * max(
                (litres / max(self._litres)) ** (1 / 3), 0.7 if form in PLUMBED_KINDS else 0.55
            )
            width, beside = _WIDTHS.get(form, 1) * height, 6 * (form in PLUMBED_KINDS)
            if form == "sump" and "roof" in forms:
                height *= 0.65  # or the picture would be too tall for its row
            x = (x if column else 0) + beside
            floor = _ROW_HEIGHT * row + {"roof": -_HOUSE, "sump": height - 1}.get(form, 0)
            outlines.append(Outline(x + width / 2, floor, width, height, form))
            x += width + beside + (_ROOM_FOR_SHAPES if index in marked else 6 - beside)
        if roofs := [one.middle + one.width / 2 for one in outlines if one.kind == "roof"]:
            outlines[0] = replace(outlines[0], roof_ends=max(roofs))
        return outlines

    def _picture(
        self,
        outlines: list[Outline],
        litres: float,
        lines: Sequence[Level],
        extra: str = "",
        corner: tuple[float, float] = (0, math.inf),
    ) -> Picture:
        """Draw the vessels, water and lines, and then `extra`, with its top left at `corner`."""
        last, share = self._place(litres)
        body = "".join(
            outline.drawn(1 if index < last else share if index == last and litres else 0)
            for index, outline in enumerate(outlines)
        )
        right = max(corner[0] + 41 * (_STOP in extra), *(one.right + 1 for one in outlines))
        places = {x: self._place(x.litres) for x in sorted(set(lines), key=lambda x: -x.litres)}
        for index, vessel in enumerate(outlines):
            if here := {x: vessel.y(at[1]) for x, at in places.items() if at[0] == index}:
                body += _lines_on(vessel, here)
                right = max(right, vessel.right + _ROOM_FOR_SHAPES * any(x.shape for x in here))
        left, top = min(corner[0], -1) - 1.5, min(corner[1], *(one.rim - 5 for one in outlines))
        bottom = max(one.floor + _HOUSE * (one.kind == "roof") for one in outlines)
        width, height = right + 1.5 - left, bottom + 1.5 - top
        view = f"{left:.1f} {top:.1f} {width:.1f} {height:.1f}"
        return Picture(svg_url(view, body + extra), width / height)


def _lines_on(vessel: Outline, heights: dict[Level, float]) -> str:
    """Draw thick lines, highest first, each with its shape. Crowded shapes move apart."""
    gap, edge, body = min(12, vessel.height / len(heights)), vessel.right + 2, ""
    labels = spread(list(heights.values()), gap, vessel.rim + 2, vessel.floor - 5)
    for (line, y), label in zip(heights.items(), labels, strict=True):
        path = f"M{vessel.middle - vessel.half(y) - 2:.1f} {y:.1f}H{edge:.1f}"
        if line.shape:
            path += f"l6 {label - y:.1f}"
            body += shape_element(line.shape, edge + 9, label, gap / 10)
        body = f'<path d="{path}" stroke-width="2.4" stroke-linecap="butt"/>' + body
    return body


def _path(points: Sequence[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _moved(body: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{body}</g>'


def spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Move ascending positions apart until they are `gap` apart, between `low` and `high`."""
    down = list(accumulate((low - gap, *wanted), lambda last, y: max(y, last + gap)))[1:]
    up = list(accumulate((high + gap, *reversed(down)), lambda last, y: min(y, last - gap)))
    return up[:0:-1]
