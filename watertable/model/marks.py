"""Levels that people can measure."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from watertable.model.household import Task

THIN = 1 / 25
"""A band below this fraction of the drawn height is too thin to see."""


def drawn_height(capacity: float | None, highest: float) -> float:
    """Return the litres that marks must span: the tank, or its lower part if no more is used."""
    if capacity is not None and (highest >= capacity / 3 or highest == 0):
        return capacity
    return 1.25 * highest or 1.0


def round_steps(height: float) -> Iterator[float]:
    """Yield ever finer steps of 1, 2 or 5 times a power of ten, from about 1/25 of `height`."""
    power = math.ceil(math.log10(height))
    ladder = [float(f"{digit}e{p}") for p in range(power, power - 7, -1) for digit in (5, 2, 1)]
    yield from ladder[sum(step >= THIN * height * (1 - 1e-9) for step in ladder) - 1 :]


class Marks(NamedTuple):
    """The levels that a table may use: multiples of `step` and the brim, or `only` these."""

    step: float
    top: float
    capacity: float | None
    only: tuple[float, ...] = ()

    def all(self) -> list[float]:
        """Return the marks in ascending order, without 0."""
        counts = range(1, math.ceil(round(self.top / self.step, 9)) + 1)
        return list(self.only or dict.fromkeys(map(self._mark, counts)))

    def at_most(self, count: int) -> list[float]:
        """Return the marks, leaving out some if a fine step gives more than so many."""
        return self._replace(step=self.step * math.ceil(self.top / self.step / count)).all()

    def around(self, litres: float) -> tuple[float, float]:
        """Return the nearest mark at or below a level, and the nearest at or above it."""
        if self.only:
            levels = (0.0, *self.only)
            above = min(bisect_left(levels, litres), len(self.only))
            return levels[bisect_right(levels, litres) - 1], levels[above]
        steps = round(litres / self.step, 9)
        low, high = (self._mark(count) for count in (math.floor(steps), math.ceil(steps)))
        if litres == self.capacity:
            return litres, litres
        if low > litres * (1 + 1e-9):
            low = self._mark(math.floor(steps) - 1)
        return low, high if high <= self.top * (1 + 1e-12) else low

    def nearest(self, litres: float) -> float:
        low, high = self.around(litres)
        return low if litres - low < high - litres else high

    def _mark(self, count: int) -> float:
        """A mark within a third of a step of the brim is the brim."""
        litres = float(f"{count * self.step:.12g}")
        near_brim = self.capacity is not None and litres > self.capacity - self.step / 3
        return self.capacity if self.capacity is not None and near_brim else litres


def marks_to_try(task: Task, height: float, top: float) -> Iterator[Marks]:
    """Yield the task's own marks, or else round steps that suit `height`, coarsest first."""
    capacity = task.household.capacity
    if task.marks:
        yield Marks(min(b - a for a, b in pairwise((0.0, *task.marks))), top, capacity, task.marks)
        return
    for step in [task.step] if task.step else round_steps(height):
        yield Marks(step, top, capacity)
