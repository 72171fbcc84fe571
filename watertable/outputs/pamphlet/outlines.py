"""The outline of each kind of vessel, with the house under a roof tank and the soil by a sump."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from watertable.outputs.pamphlet.content import PLUMBED_KINDS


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
    """One vessel in a picture. Lengths are in the picture's units, with y downwards."""

    middle: float
    floor: float
    width: float
    height: float
    kind: str
    roof_ends: float | None = None
    """The x to which the house under it reaches. Only the first of several roof tanks has one."""
    HOUSE: ClassVar[int] = 15
    """The height of the house under a roof tank."""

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

    @staticmethod
    def height_share(kind: str, volume_share: float) -> float:
        """Return how high so much of its volume stands in a vessel, as a share of the brim."""
        if kind != "pot":
            return volume_share
        heights, halves, brim = _PROFILES[kind]
        shares = np.linspace(0, 1, 21)
        volumes = np.cumsum([0, *np.interp(brim * (shares[1:] - 0.025), heights, halves) ** 2])
        return float(np.interp(volume_share, volumes / volumes[-1], shares))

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
            ground, right = self.floor + self.HOUSE, self.roof_ends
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


def _path(points: Sequence[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
