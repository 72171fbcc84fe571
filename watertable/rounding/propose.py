"""Propose tables on given marks, from the shortest to the most faithful."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from watertable.model.demand import Floats
from watertable.model.solver import Solution
from watertable.model.stages import Stage
from watertable.rounding.regret import Regret
from watertable.rules.marks import THIN, Marks
from watertable.rules.table import EMPTY, Table, Threshold, Thresholds, bands_of, tidy

Direction = Literal["cheaper", "up", "down"]

# The charge for one more panel on the sheet, as a share of the loss that is allowed.
_CHARGES = np.array([1, 0.4, 0.15, 0.05, 0.01, 1e-3, 1e-6])
_BAND, _THIN_BAND = 0.3, 100.0
"""In panels."""


class Proposer:
    def __init__(
        self, solution: Solution, optimal: Table, regret: Regret | None, height: float, loss: float
    ) -> None:
        """`loss` is the extra cost that a cycle may bear."""
        self.solution, self.optimal, self.regret = solution, optimal, regret
        self.grid, self.height, self.loss = solution.grid, height, loss

    def tables_on(self, marks: Marks, direction: Direction) -> list[Table]:
        """`direction` is the way in which fill levels are rounded."""
        fresh = tuple(
            self._fill(level, chain.fresh, marks, direction)
            for level, chain in zip(self.optimal.fresh, self.grid.chains, strict=True)
        )
        if self.regret is None:
            return [Table(fresh, ())]
        stages = self.grid.choices
        rounded = tuple(
            self._round(shape, stage, marks, direction)
            for shape, stage in zip(self.optimal.shapes, stages, strict=True)
        )
        capacity = marks.capacity
        simpler = (variant for s in dict.fromkeys(rounded) for variant in _variants(s, capacity))
        shapes = list(dict.fromkeys((EMPTY, *rounded, *simpler)))
        regrets = np.array([self.regret.of(shape) for shape in shapes]).T
        charges = np.outer(self.loss * _CHARGES, [self._clutter(shape) for shape in shapes])
        chosen = np.empty((_CHARGES.size, len(stages)), dtype=int)
        for phase in range(len(fresh)):
            days = sorted(
                (i for i, s in enumerate(stages) if s.phase == phase), key=stages.__getitem__
            )
            if days:
                chosen[:, days] = _cheapest_runs(regrets[days], charges)
        picked = [tuple(shapes[i] for i in row) for row in chosen.tolist()]
        return [Table(fresh, row) for row in dict.fromkeys((*picked, rounded))]

    def _round(
        self, shape: Thresholds, stage: Stage, marks: Marks, direction: Direction
    ) -> Thresholds:
        parts = [
            Threshold(marks.nearest(start), level and self._fill(level, stage, marks, direction))
            for start, level in shape
        ]
        return tidy(parts, marks.capacity)

    def _fill(self, level: float, stage: Stage, marks: Marks, direction: Direction) -> float:
        low, high = marks.around(level)
        limit = self.grid.household.supply.max_litres
        if stage.age == 0 and limit is not None and high > limit:
            low, high = limit if level == limit else low, limit  # all that one supply gives
        if direction == "cheaper":
            filled = self.solution.sweeper.decisions[stage].filled
            costs = np.interp((low, high), self.grid.levels, filled)
            return low if costs[0] <= costs[1] else high
        return high if direction == "up" else low

    def _clutter(self, shape: Thresholds) -> float:
        bands = bands_of(shape, 0.0, self.grid.household.capacity)
        widths = [band.end - band.start for band in bands if band.end is not None]
        thin = sum(width < THIN * self.height * (1 - 1e-9) for width in widths)
        return 1 + _BAND * (len(bands) - 1) + _THIN_BAND * thin


def _variants(shape: Thresholds, capacity: float | None) -> Iterator[Thresholds]:
    """The shape with fewer bands: parts dropped, and top-ups widened or removed."""
    cut = {shape}
    for _ in range(2):
        cut |= {tidy(parts, capacity) for s in cut for parts in _without_a_part(s)}
    for parts in sorted(cut, key=repr):
        yield parts
        for i, (start, level) in enumerate(parts):
            end = parts[i + 1].start if i + 1 < len(parts) else capacity
            if level:
                for other in (0.0, end) if end is not None and level < end < 2 * level else (0.0,):
                    yield tidy((*parts[:i], Threshold(start, other), *parts[i + 1 :]), capacity)


def _without_a_part(shape: Thresholds) -> Iterator[Sequence[Threshold]]:
    for i in range(len(shape) - 1):
        yield (*shape[: i + 1], *shape[i + 2 :])
        yield (*shape[:i], Threshold(shape[i].start, shape[i + 1].level), *shape[i + 2 :])


def _cheapest_runs(regrets: Floats, charges: Floats) -> Floats:
    """Viterbi: a shape for each day, paying a charge whenever the shape changes.

    `regrets` is [day, shape] and `charges` is [case, shape]; the result is [case, day]. Choice 0
    is "empty", which every table ends with, so a last run of it is free.
    """
    cases = np.arange(len(charges))
    total, steps = charges + regrets[0], []
    for regret in regrets[1:]:
        best = total.argmin(axis=1)
        switched = total[cases, best][:, None] + charges
        steps.append((best, total <= switched))
        total = np.minimum(total, switched) + regret
    total[:, 0] -= charges[:, 0]
    path = [total.argmin(axis=1)]
    for best, stayed in reversed(steps):
        path.append(np.where(stayed[cases, path[-1]], path[-1], best))
    return np.array(path[::-1]).T
