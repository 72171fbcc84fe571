"""Pictures of the home's own store: a tank with its lines, or a row of drums or pots."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.levels import Level
from watertable.outputs.pamphlet.shapes import shape_element, svg_url

LARGEST_POT = 60.0
"""Litres. A larger vessel is drawn as a drum, and a child could get into it."""
_MOST_IN_A_ROW = 6
_WATER = 'fill="#bbb" stroke-width=".8"'
# Half the width, from the bottom up, as shares of the vessel's width and height.
_DRUM = (0.0, 0.04, 1.0), (0.44, 0.5, 0.5)
_POT = (
    (0.0, 0.04, 0.12, 0.25, 0.42, 0.58, 0.72, 0.82, 0.88, 1.0),
    (0.16, 0.28, 0.39, 0.47, 0.5, 0.47, 0.39, 0.28, 0.21, 0.29),
)
_TAP = '<path d="M1 5h7V3H5V.6h9V3h-3v2h6q7 0 7 7h-5.5q0-2-2-2H1z" fill="#000" stroke="none"/>'
_JUG = (
    '<path d="M20 11.5l-3.5-1.5q-4 5-10 2t-3-8q3-5 9-2 3 2 3 4l3.5 1z" fill="#bbb" '
    'stroke-width="1.5"/>'
)


class Picture(NamedTuple):
    url: str
    aspect: float
    """Width over height."""


class Outline(NamedTuple):
    """Lengths are in the picture's units, with y downwards."""

    middle: float
    floor: float
    width: float
    height: float
    is_pot: bool

    def y(self, share: float) -> float:
        return self.floor - self.height * 0.94 * share

    def half(self, y: float) -> float:
        profile = _POT if self.is_pot else _DRUM
        return self.width * float(np.interp((self.floor - y) / self.height, *profile))

    def outline(self, top: float) -> list[tuple[float, float]]:
        """Down the left side from the height `top`, and up the right."""
        heights = (self.floor - self.height * h for h in (_POT if self.is_pot else _DRUM)[0])
        ys = [*(y for y in heights if y > top), top]
        return [(self.middle + side * self.half(y), y) for side in (-1, 1) for y in ys[::side]]

    def drawn(self, share: float) -> str:
        wall = f'<path d="{_path(self.outline(self.floor - self.height))}" stroke-width="1.8"/>'
        if share <= 0:
            return wall
        edge = self.outline(self.y(share))
        step = (edge[0][0] - edge[-1][0]) / 4
        waves = f"q{step / 2:.1f} -1.4 {step:.1f} 0" + f"t{step:.1f} 0" * 3
        return f'<path d="{_path(edge)}{waves}z" {_WATER}/>{wall}'


class Store:
    """Draws one scenario's store. `top` is the litres at the brim, real or supposed."""

    def __init__(self, content: SheetContent, top: float) -> None:
        self.top, self.vessels = top, content.containers
        self.is_pots = (
            max(self.vessels or [content.capacity or math.inf]) <= LARGEST_POT
            and not content.letter
        )
        self._source = _JUG if content.carried else _TAP

    def holding(self, litres: float, lines: Sequence[Level | None] = ()) -> Picture:
        return self._draw(litres, [line for line in lines if line], is_filling=False)

    def filling(self, lines: Sequence[Level]) -> Picture:
        """Water goes in, and an arrow rises to each line."""
        return self._draw(min(line.litres for line in lines), lines, is_filling=True)

    def _draw(self, litres: float, lines: Sequence[Level], *, is_filling: bool) -> Picture:
        if self.vessels:
            body, width, height = self._row(litres, () if is_filling else lines)
        else:
            body, width, height = self._tank(litres, lines, is_filling=is_filling)
        if is_filling:
            body += f'<path d="M19.5 14v8M22.5 14v6" stroke-width="1.2"/>{self._source}'
        above = 0 if is_filling else 14
        return Picture(
            svg_url(f"0 {above} {width} {height - above}", body), width / (height - above)
        )

    def _tank(
        self, litres: float, lines: Sequence[Level], *, is_filling: bool
    ) -> tuple[str, float, float]:
        """Lines stand at their true shares of the height, unless that would crowd them."""
        tank = Outline(24, 58, 42, 41, self.is_pots)
        levels = sorted({line for line in lines if line.litres}, key=lambda line: -line.litres)
        gap = min(7.5, 34 / max(len(levels), 1))
        ys = spread([tank.y(x.litres / self.top) for x in levels], gap, tank.y(1), tank.y(0.14))
        rising = [0.0, *(line.litres for line in levels[::-1]), self.top * (1 + 1e-9)]
        surface = float(np.interp(litres, rising, [tank.y(0), *ys[::-1], tank.y(1)]))
        body = tank.drawn((tank.floor - surface) / (0.94 * tank.height))
        for index, (line, y) in enumerate(zip(levels, ys, strict=True)):
            if not line.is_brim:
                body += f'<path d="M{24 - tank.half(y):.1f} {y:.1f}H49" stroke-width="1.5"/>'
            if line.shape:
                body += shape_element(line.shape, 55, y, gap / 10 if levels[1:] else 1)
            if is_filling:
                x = 24 + 28 * (0.5 - (index + 0.5) / len(levels)) * (0.6 if self.is_pots else 1)
                body += (
                    f'<path d="M{x:.1f} 55.5V{y + 1.5:.1f}m-2.5 3l2.5-3 2.5 3" stroke-width="1.3"/>'
                )
        return body, 61 if any(not line.is_brim for line in levels) else 48, 60

    def _row(self, litres: float, lines: Sequence[Level]) -> tuple[str, float, float]:
        """The vessels fill one after another. A smaller one is drawn smaller."""
        across = max(_MOST_IN_A_ROW, math.ceil(math.sqrt(3 * len(self.vessels))))
        body, x, widest = "", 2.0, 0.0
        starts = pairwise((0.0, *accumulate(self.vessels)))
        for index, (before, after) in enumerate(starts):
            row, place = divmod(index, across)
            size = max(((after - before) / max(self.vessels)) ** (1 / 3), 0.5)
            x, width = 6.0 if not place else x, (36 if self.is_pots else 30) * size
            vessel = Outline(x + width / 2, 58 + 46 * row, width, 41 * size, self.is_pots)
            body += vessel.drawn(min((litres - before) / (after - before), 1))
            for line in (line for line in lines if before < line.litres <= after and line.shape):
                y = vessel.y((line.litres - before) / (after - before))
                body += f'<path d="M{x:.1f} {y:.1f}h{width + 2:.1f}" stroke-width="1.5"/>'
                body += shape_element(line.shape or "", x + width + 1, y, 0.9)
            x += width + 6
            widest = max(widest, x)
        return body, round(widest), 60 + 46 * row


def spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Move ascending positions apart until they are `gap` apart, between `low` and `high`."""
    down = list(accumulate((low - gap, *wanted), lambda last, y: max(y, last + gap)))[1:]
    up = list(accumulate((high + gap, *reversed(down)), lambda last, y: min(y, last - gap)))
    return up[:0:-1]


def _path(points: Sequence[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
