"""Round the optimal rule to the shortest table, on the coarsest marks, that is nearly optimal.

Tables are proposed by a first-order estimate of their regret, and each is then followed exactly.
"""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from watertable.advice.judge import BESIDE_THE_OPTIMUM, Loss
from watertable.advice.types import ChosenTable
from watertable.model.demand import Floats
from watertable.model.household import Task
from watertable.model.marks import THIN, Marks, drawn_height, marks_to_try
from watertable.model.outcomes.cycles import Cycles, Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Schedule, Stage
from watertable.model.solver.solver import Solution, Solver, optimal_table
from watertable.model.table import (
    EMPTY,
    Band,
    Table,
    Threshold,
    Thresholds,
    bands_of,
    by_weekday,
    tidy,
)

Direction = Literal["cheaper", "up", "down"]

_GOOD_ENOUGH = 0.95
"""The first table that spends at most this part of the allowance ends the search."""
_DIRECTIONS: tuple[Direction, ...] = ("cheaper", "up", "down")

# The charges tried for one more group of days in the table, as parts of the loss that is allowed.
_CHARGES = np.array([1, 0.4, 0.15, 0.05, 0.01, 1e-3, 1e-6])
_BAND, _THIN_BAND = 0.3, 100.0
"""The charges for a further band and for one too thin to see, where a group of days is 1."""
_STRAY = 0.02
"""Weight spread over all levels in the picture, so that rare ones get sound advice too."""


def round_solution(solver: Solver, price: float, task: Task, evaluator: Evaluator) -> ChosenTable:
    """Round the optimum at a price. On the task's own marks, it may miss the allowance."""
    solution, tried = solver.solve(price), []
    for table, cycles, step, loss in _Rounder(solution, evaluator).roundings(task):
        tried.append(ChosenTable(table, cycles, evaluator, step, solver, lambda: solution, loss))
        if loss.spent <= _GOOD_ENOUGH:
            return tried[-1]
    least = min(one.rounding_loss.spent for one in tried)
    most = 1 if least <= 1 else 1.02 * least
    return next(one for one in tried if one.rounding_loss.spent <= most)


def unrounded(solution: Solution, evaluator: Evaluator) -> Outcomes:
    """Return the outcomes of following the optimal rule itself."""
    return evaluator.follow(optimal_table(solution), solution.grid).outcomes(solution.shortage)


class _Regret:
    """Scores a day's rule at every stage with a choice. Arrays are indexed by [level, stage].

    It weighs the solver's action values by how often the optimal rule sees each level.
    """

    def __init__(self, solution: Solution, seen: dict[Stage, Floats], height: float) -> None:
        self.grid = grid = solution.grid
        self.prices, self.limit = grid.household.prices, grid.household.supply.max_litres
        shown = grid.levels <= height
        weight = np.array([seen.get(stage, 0 * grid.levels) for stage in grid.schedule.choices])
        weight += _STRAY / len(weight) * shown / shown.sum()
        decisions, resets = solution.decisions, solution.values + self.prices.cleaning
        # Subtracting each day's reset value keeps the sums small.
        self.filled = np.array(
            [decisions[s].filled - resets[s.phase] for s in grid.schedule.choices]
        )
        self.mass, self.litres = _running(weight), _running(weight * grid.levels)
        self.left = _running(weight * self.filled)
        if self.limit is not None:
            raised = np.arange(grid.levels.size) + self._node(self.limit)
            self.cut_short = _running(weight * self.filled[:, np.minimum(raised, grid.cells)])
        self._known: dict[Band, Floats] = {}

    def of(self, day: Thresholds) -> Floats:
        """Return the rule's cost by stage, less an amount that depends only on the stage."""
        total = np.zeros(len(self.filled))
        for band in bands_of(day, 0.0, None):
            if band not in self._known:
                self._known[band] = self._of_band(band)
            total += self._known[band]
        return total

    def _of_band(self, band: Band) -> Floats:
        low, high = self._node(band.start), self.grid.cells + 1
        if band.end is not None and band.end < self.grid.top:
            high = self._node(band.end)
        litres = self.litres[high] - self.litres[low]
        if band.action == "empty":
            return np.asarray(self.prices.flush * litres)
        if band.fill_to is None:
            return np.asarray(self.left[high] - self.left[low] - self.prices.water * litres)
        total = self.prices.fill * (self.mass[high] - self.mass[low]) - self.prices.water * litres
        if self.limit is not None and band.fill_to - self.limit > band.start:
            middle = min(self._node(band.fill_to - self.limit), high)
            total += self.cut_short[middle] - self.cut_short[low]
            low = middle
        at_level = self.filled[:, self._node(band.fill_to)]
        return np.asarray(total + at_level * (self.mass[high] - self.mass[low]))

    def _node(self, litres: float) -> int:
        return min(round(litres / self.grid.step), self.grid.cells)


def _running(rows: Floats) -> Floats:
    """Sums of the first 0, 1, 2, ... levels, indexed by [level, stage]."""
    sums = np.zeros((len(rows), rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    return sums.T


class _Rounder:
    """Rounds an optimal table to marks, and merges days that differ little."""

    def __init__(self, solution: Solution, evaluator: Evaluator) -> None:
        grid, household = solution.grid, solution.grid.household
        self.solution, self.evaluator = solution, evaluator
        self.grid, self.schedule = grid, grid.schedule
        self.optimal = optimal = by_weekday(optimal_table(solution), self.schedule)
        seen, self.cycles = evaluator.levels_found(optimal, grid), evaluator.follow(optimal, grid)
        self.costs = solution.values + solution.fixed_point.error_bound
        if household.uncertainty or household.scrub_day is not None:
            # The solver's cost is then for homes, or a rule, that differ a little from these.
            self.costs = self.cycles.cost(solution.shortage)
        self.floor = 1e-11 * float(solution.sweeper.upper()[0]) + 1e-300  # if the optimum is 0
        self.height = drawn_height(household.capacity, optimal.highest_fill)
        starts = self.cycles.rates / self.cycles.rates.sum()
        for start, chain in zip(starts, self.schedule.chains, strict=True):
            for stage in seen.keys() & chain.choices:
                seen[stage] *= 0.9 * start + 0.1 / starts.size
        self.regret = _Regret(solution, seen, self.height) if optimal.days else None
        daily = (1 - household.discount) * (float(self.costs[0]) + self.floor)
        self.allowed = BESIDE_THE_OPTIMUM.cost * daily / float(self.cycles.rates.sum())
        """The extra cost that a cycle may bear."""

    def roundings(self, task: Task) -> Iterator[tuple[Table, Cycles, float, Loss]]:
        """Yield tables on ever finer marks, with their step and their loss in the worst phase."""
        shortage, costs = self.solution.shortage, self.costs
        for marks in marks_to_try(task, self.height, self.grid.top):
            for direction in _DIRECTIONS if task.step or task.marks else _DIRECTIONS[:2]:
                for table in self._tables_on(marks, direction):
                    cycles = self.evaluator.follow(table, self.grid)
                    extra = float(((cycles.cost(shortage) - costs) / (costs + self.floor)).max())
                    loss = Loss(self.cycles.service_level - cycles.service_level, extra)
                    yield table, cycles, marks.step, loss
            if marks.step < self.grid.step / 5:
                return

    def _tables_on(self, marks: Marks, direction: Direction) -> list[Table]:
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
        charges = np.outer(self.allowed * _CHARGES, list(map(self._complexity, options)))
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
