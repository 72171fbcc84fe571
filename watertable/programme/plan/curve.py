"""The manager's curve of dry days against drums, as coordinates for an SVG picture."""

import math
from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from watertable.programme.plan.storage import Drum

_WIDTH, _HEIGHT, _LABEL_HEIGHT = 560, 170, 12
_MOST_TICKS, _MOST_POINTS = 6, 300


class Axis(NamedTuple):
    """An axis from 0 to a round number."""

    ticks: list[int]
    length: float

    def at(self, value: float) -> float:
        """Return a value's distance from the origin."""
        return round(self.length * value / self.ticks[-1], 1)


class Curve(NamedTuple):
    """The dry days of a year in all homes, after each number of drums."""

    dry_days: list[float]
    x: Axis
    y: Axis
    levels: list[tuple[str, float, float]]
    """For each other remedy: its label, the dry days that it leaves, and the label's height."""

    @property
    def points(self) -> str:
        """The points of an SVG polyline, whose origin is at the bottom left."""
        last = len(self.dry_days) - 1
        drums = (*range(0, last, last // _MOST_POINTS + 1), last)
        return " ".join(f"{self.x.at(n)},{-self.y.at(self.dry_days[n])}" for n in drums)


def curve_of(dry_days: float, drums: list[Drum], others: Mapping[str, float]) -> Curve:
    """Start from so many dry days. `others` gives those that each other remedy leaves."""
    left = list(accumulate((-drum.dry_days_ended for drum in drums), initial=dry_days))
    y, levels, ceiling = _axis(max(dry_days, *others.values()), _HEIGHT), [], math.inf
    for label in sorted(others, key=lambda label: -others[label]):  # labels must not overlap
        ceiling = min(y.at(others[label]), ceiling - _LABEL_HEIGHT)
        levels.append((label, others[label], ceiling))
    return Curve(left, _axis(len(drums), _WIDTH), y, levels)


def _axis(most: float, length: float) -> Axis:
    power = 10 ** max(math.floor(math.log10(max(most, 1) / _MOST_TICKS)), 0)
    step = next(power * digit for digit in (1, 2, 5, 10) if power * digit * _MOST_TICKS >= most)
    return Axis(list(range(0, math.ceil(max(most, 1) / step) * step + 1, step)), length)
