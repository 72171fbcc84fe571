"""Fill lines: where they may stand, and families of simple tables from thrifty to safe."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats
from watertable.model.household import Task
from watertable.model.marks import marks_to_try
from watertable.model.schedule import Schedule
from watertable.model.solver.solver import Solution, optimal_table
from watertable.model.table import EMPTY, Table, Threshold, by_weekday, fill_level, fill_to, tidy

MOST_LINES = 3
_MOST_MARKS = 200
MOST_TICKED_DAYS = 14
"""A longer count of days is not ticked off on the sheet, so no line may depend on it."""
CLOSEST_LINES = 0.1 * (1 - 1e-9)
"""The least distance between two lines, or from a line to the brim, as a fraction of the store."""
_LOWEST_PLUMBED_LINE = 0.25 * (1 - 1e-9)
_HIGHEST_PLUMBED_LINE = 0.75 * (1 + 1e-9)
"""Under `best` or a target, a higher line gains too little to be worth a plumber's visit."""
_MOST_OPTIONS = 12


def may_fill_to(level: float, task: Task) -> bool:
    """Tell whether a fill line may stand at this level, which is below the brim."""
    fraction = level / (task.household.capacity or level)
    lowest = _LOWEST_PLUMBED_LINE if task.plumbed else 0.0
    has_aim = task.best or task.target is not None
    highest = _HIGHEST_PLUMBED_LINE if task.plumbed and has_aim else 1 - CLOSEST_LINES
    return level > task.lowest_fill and lowest <= fraction <= highest


def fill_marks(task: Task, height: float) -> tuple[list[float], float]:
    """Return the levels that a table may fill to, ending with the brim, and the marks' step.

    Unless the task has marks of its own, the step is a round one that suits `height`.
    """
    brim = task.household.capacity or height
    marks = next(marks_to_try(task, height, brim))
    allowed = [mark for mark in marks.at_most(_MOST_MARKS) if may_fill_to(mark, task)]
    return [*allowed, brim], marks.step


def chosen_on_marks(
    task: Task, height: float, choose: Callable[[list[float]], Table]
) -> tuple[Table, float, bool]:
    """Choose a table on the fill marks. Also return their step, and `ChosenTable.is_corrected`.

    Version 0.3.0 allowed a plumbed tank higher lines. Trying them first shows if it chose one.
    """
    marks, step = fill_marks(replace(task, best=False, target=None), height)
    table = choose(marks)
    if task.plumbed and not all(may_fill_to(line, task) for line in lines_of(table, marks[-1])):
        return choose(fill_marks(task, height)[0]), step, True
    return table, step, False


def lines_of(table: Table, brim: float) -> list[float]:
    """Return the levels that a table needs marked, ascending, the brim aside."""
    levels = {level for day in set(table.days) for threshold in day for level in threshold}
    return sorted(level for level in {*levels, *table.refills} if level and level != brim)


def are_far_apart(lines: list[float], brim: float) -> bool:
    """Tell whether ascending lines are far enough from each other, and from the brim."""
    return all(b - a >= CLOSEST_LINES * brim for a, b in pairwise((*lines, brim)))


class TableFamily(NamedTuple):
    """Each higher setting has enough water more often. The search starts from `guess`."""

    table_at: Callable[[int], Table]
    settings: range
    guess: int


def with_day(routine: Table, level: float, day: tuple[Threshold, ...]) -> Table:
    """Return a table that empties when `routine` does, refilling to `level`, and else is `day`."""
    days = tuple(EMPTY if usual == EMPTY else day for usual in routine.days)
    return Table((level,) * len(routine.refills), days, routine.stages)


def with_levels(table: Table, move: Callable[[float], float], top: float) -> Table:
    """Return the same table with every level moved. Lines that meet become one."""
    days = {
        day: tidy([Threshold(move(start), level and move(level)) for start, level in day], top)
        for day in set(table.days)
    }
    return Table(
        tuple(map(move, table.refills)), tuple(days[day] for day in table.days), table.stages
    )


def single_line(routine: Table, marks: Sequence[float], guess: float) -> TableFamily:
    """Return the tables that fill to one mark on every day. `guess` is in litres."""

    def table_at(index: int) -> Table:
        return with_day(routine, marks[index], fill_to(marks[index]))

    return TableFamily(table_at, range(len(marks)), int(np.searchsorted(marks, guess)))


def may_vary_by_day(routine: Table, schedule: Schedule) -> bool:
    """Tell whether the family knows the day well enough, by the week or by a short count.

    A line may not follow a count where the day of the scrub also depends on the weekday.
    """
    if schedule.household.scrub_day is not None:
        return True
    kept = [stage for stage, day in routine.by_stage.items() if day != EMPTY]
    every = (s for chain in schedule.chains for s in (*chain.choices, *chain.forced, *chain.last))
    due = min(stage.age for stage in {*every}.difference(kept))
    return due <= MOST_TICKED_DAYS and all(stage.age < due for stage in kept)


class SeveralLines:
    """Tables of several lines, which empty when `routine` does. `marks` ascend to the brim."""

    def __init__(self, solution: Solution, routine: Table, marks: Sequence[float]) -> None:
        self.solution, self.routine, self.marks = solution, routine, marks
        self.schedule = solution.grid.schedule
        fresh = [chain.fresh for chain in self.schedule.chains]
        self.stages = [*fresh, *(s for s, day in routine.by_stage.items() if day != EMPTY)]
        home = self.schedule.household
        self._has_weekdays_and_count = bool(home.supply.weekdays[1:]) and home.scrub_day is None
        self._regrets = self._regrets_by_mark()

    def by_day(self, lines: int) -> Iterator[TableFamily]:
        """Yield the tables in which each day fills to the brim or to one of so many lines."""
        brim = len(self.marks) - 1
        wanted = self._regrets.argmin(axis=1)
        options = np.unique(np.linspace(wanted.min(), wanted.max(), _MOST_OPTIONS).round())
        sets = [
            [*some, brim]
            for some in combinations([int(index) for index in options if index < brim], lines)
            if are_far_apart([self.marks[index] for index in some], self.marks[brim])
        ]
        if not sets:
            return
        chosen = min(sets, key=lambda indices: self._regrets[:, indices].min(axis=1).sum())
        picks = np.take(chosen, self._regrets[:, chosen].argmin(axis=1))
        if self._has_weekdays_and_count:
            # A line must not depend on both the weekday and the age. So a day takes the highest
            # line of any day that is as old or older.
            ages = np.array([stage.age for stage in self.stages])
            picks = np.where(ages >= ages[:, None], picks, 0).max(axis=1)

        def table_at(shift: int) -> Table:
            moved = np.where(picks == brim, brim, np.clip(picks + shift, 0, brim))
            levels = dict(zip(self.stages, (self.marks[index] for index in moved), strict=True))
            days = (fill_to(levels[s]) if s in levels else EMPTY for s in self.schedule.choices)
            refills = (levels[chain.fresh] for chain in self.schedule.chains)
            table = Table(tuple(refills), tuple(days), self.schedule.choices)
            return by_weekday(table, self.schedule)

        yield TableFamily(table_at, range(-int(picks.min()), brim - int(picks.min()) + 1), 0)

    def with_refill_point(self) -> Iterator[TableFamily]:
        """Yield tables that fill to one line only from below a lower one, to save priced fills."""
        brim, capacity = len(self.marks) - 1, self.marks[-1]
        level = np.median([fill_level(day) for day in optimal_table(self.solution).days] or [0.0])
        for_all_days = int(self._regrets.sum(axis=0).argmin())
        usual = max(int(np.searchsorted(self.marks, level).clip(0, brim)), for_all_days)
        for top in dict.fromkeys((brim, *(round(usual * part) for part in (1, 0.85, 0.7, 0.55)))):

            def table_at(index: int, level: float = self.marks[top]) -> Table:
                day = tidy([Threshold(0.0, level), Threshold(self.marks[index], 0.0)], capacity)
                return with_day(self.routine, level, day)

            yield TableFamily(table_at, range(top + 1), top // 2)

    def _regrets_by_mark(self) -> Floats:
        """Return by [day, mark] what filling to the mark costs, beside the day's best level."""
        levels, decisions = self.solution.grid.levels, self.solution.decisions
        rows = []
        for stage in self.stages:
            filled = decisions[stage].filled
            # Above the solver's grid no fill is worth making, and each litre costs as the last did.
            rise = max(filled[-1] - filled[-2], 0.0) / levels[1]
            above = rise * np.maximum(np.array(self.marks) - levels[-1], 0)
            rows.append(np.interp(self.marks, levels, filled) + above - filled.min())
        regrets = np.array(rows)
        # Rounding must not decide between equals, or the currency would change the advice.
        return np.asarray(np.round(regrets / (regrets.max() or 1.0), 9))
