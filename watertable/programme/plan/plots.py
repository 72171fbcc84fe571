"""Coordinates for the plots of `templates/plan/plots.html.j2`, which need no plotting library."""

import math
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import NamedTuple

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


def curve_of(dry_days: float, ended: list[float], others: Mapping[str, float]) -> Curve:
    """Take off the dry days `ended` by each drum. `others` are those that other remedies leave."""
    left = list(accumulate((-days for days in ended), initial=dry_days))
    y, levels, ceiling = axis_for([dry_days, *others.values()], _HEIGHT), [], math.inf
    for label in sorted(others, key=lambda label: -others[label]):  # labels must not overlap
        ceiling = min(y.at(others[label]), ceiling - _LABEL_HEIGHT)
        levels.append((label, others[label], ceiling))
    return Curve(left, axis_for([len(ended)], _WIDTH), y, levels)


def axis_for(values: Iterable[float], length: float) -> Axis:
    """Return an axis of this length that holds all the values."""
    most = max([1, *values])
    power = 10 ** max(math.floor(math.log10(most / _MOST_TICKS)), 0)
    step = next(power * digit for digit in (1, 2, 5, 10) if power * digit * _MOST_TICKS >= most)
    return Axis(list(range(0, math.ceil(most / step) * step + 1, step)), length)
