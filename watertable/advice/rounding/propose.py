"""Propose tables on given marks, from the shortest to the most faithful."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from watertable.advice.rounding.regret import Regret
from watertable.model.demand import Floats
from watertable.model.schedule import Schedule, Stage
from watertable.model.solver.optimal import by_weekday
from watertable.model.solver.solver import Solution
from watertable.model.tables.marks import THIN, Marks
from watertable.model.tables.table import EMPTY, Table, Threshold, Thresholds, bands_of, tidy

Direction = Literal["cheaper", "up", "down"]

# The charges tried for one more group of days in the table, as parts of the loss that is allowed.
_CHARGES = np.array([1, 0.4, 0.15, 0.05, 0.01, 1e-3, 1e-6])
_BAND, _THIN_BAND = 0.3, 100.0
"""The charges for a further band and for one too thin to see, where a group of days is 1."""


class Proposer:
    """Rounds an optimal table to given marks, and merges days that differ little."""

    def __init__(
        self, solution: Solution, optimal: Table, regret: Regret | None, height: float, loss: float
    ) -> None:
        """`loss` is the extra cost that a cycle may bear."""
        self.solution, self.optimal, self.regret = solution, optimal, regret
        self.grid, self.height, self.loss = solution.grid, height, loss
        self.schedule = solution.grid.schedule

    def tables_on(self, marks: Marks, direction: Direction) -> list[Table]:
        """Return candidate tables, shortest first. Fill levels are rounded in `direction`."""
        refills = tuple(
            self._fill(level, chain.fresh, marks, direction)
            for level, chain in zip(self.optimal.refills, self.schedule.chains, strict=True)
        )
        if self.regret is None:
            return [Table(refills, (), ())]
        stages = self.schedule.choices
        rounded = tuple(
            self._round(day, stage, marks, direction)
            for day, stage in zip(self.optimal.days, stages, strict=True)
        )
        simpler = (v for day in dict.fromkeys(rounded) for v in _variants(day, marks.capacity))
        options = list(dict.fromkeys((EMPTY, *rounded, *simpler)))
        regrets = np.array([self.regret.of(option) for option in options]).T
        if not self.solution.sweeper.may_empty_early:
            regrets[:, 0] = np.inf
        charges = np.outer(self.loss * _CHARGES, [self._complexity(option) for option in options])
        chosen = np.empty((_CHARGES.size, len(stages)), dtype=int)
        for column in _columns(self.schedule):
            summed = np.array([regrets[alike].sum(axis=0) for alike in column])
            for alike, picks in zip(column, _cheapest_groups(summed, charges).T, strict=True):
                chosen[:, alike] = picks[:, None]
        picked = [tuple(options[i] for i in row) for row in chosen.tolist()]
        tables = (Table(refills, days, stages) for days in dict.fromkeys((*picked, rounded)))
        return [by_weekday(table, self.schedule) for table in tables]

    def _round(self, day: Thresholds, stage: Stage, marks: Marks, way: Direction) -> Thresholds:
        rounded = [
            Threshold(marks.nearest(start), level and self._fill(level, stage, marks, way))
            for start, level in day
        ]
        return tidy(rounded, marks.capacity)

    def _fill(self, level: float, stage: Stage, marks: Marks, direction: Direction) -> float:
        low, high = marks.around(level)
        limit = self.grid.household.supply.max_litres
        if stage.age == 0 and limit is not None and high > limit and not marks.only:
            low, high = limit if level == limit else low, limit  # all that one supply gives
        if direction == "cheaper":
            filled = self.solution.decisions[stage].filled
            costs = np.interp((low, high), self.grid.levels, filled)
            return low if costs[0] <= costs[1] else high
        return high if direction == "up" else low

    def _complexity(self, day: Thresholds) -> float:
        bands = bands_of(day, 0.0, self.grid.household.capacity)
        widths = [band.end - band.start for band in bands if band.end is not None]
        thin = sum(width < THIN * self.height * (1 - 1e-9) for width in widths)
        return 1 + _BAND * (len(bands) - 1) + _THIN_BAND * thin


def _columns(schedule: Schedule) -> list[list[list[int]]]:
    """The days as the sheet lists them: columns of entries, each the choices that share a rule.

    There is a column of ages for each phase; with a scrub day, one column of weekdays.
    """
    stages = schedule.choices
    ordered = sorted(range(len(stages)), key=stages.__getitem__)
    phases = {s.phase: [i for i in ordered if stages[i].phase == s.phase] for s in stages}
    if schedule.household.scrub_day is None:
        return [[[i] for i in ages] for ages in phases.values()]
    return [[phases[phase] for phase in sorted(phases, key=schedule.days_since_scrub_day)]]


def _variants(day: Thresholds, capacity: float | None) -> Iterator[Thresholds]:
    """The rule with fewer bands: thresholds dropped, and top-ups widened or removed."""
    cut = {day}
    for _ in range(2):
        cut |= {tidy(fewer, capacity) for rule in cut for fewer in _with_one_fewer(rule)}
    for rule in sorted(cut, key=repr):
        yield rule
        for i, (start, level) in enumerate(rule):
            end = rule[i + 1].start if i + 1 < len(rule) else capacity
            if level:
                for other in (0.0, end) if end is not None and level < end < 2 * level else (0.0,):
                    yield tidy((*rule[:i], Threshold(start, other), *rule[i + 1 :]), capacity)


def _with_one_fewer(day: Thresholds) -> Iterator[Sequence[Threshold]]:
    for i in range(len(day) - 1):
        yield (*day[: i + 1], *day[i + 2 :])
        yield (*day[:i], Threshold(day[i].start, day[i + 1].level), *day[i + 2 :])


def _cheapest_groups(regrets: Floats, charges: Floats) -> Floats:
    """Viterbi: an option for each day, paying a charge whenever the option changes.

    `regrets` is [day, option] and `charges` is [case, option]; the result is [case, day]. Option 0
    is "empty", which every table ends with, so a last group of it is free.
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
