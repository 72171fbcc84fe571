"""Which fill lines a family can be asked to follow."""

from itertools import pairwise

from watertable.model.household import Task
from watertable.model.tables.marks import marks_to_try
from watertable.model.tables.table import Table

MOST_LINES = 3
_MOST_MARKS = 200
MOST_TICKED_DAYS = 14
"""A longer count of days is not ticked off on the sheet, so no line may depend on it."""
CLOSEST_LINES = 0.1 * (1 - 1e-9)
"""The least distance between two lines, or from a line to the brim, as a fraction of the store."""
_LOWEST_PLUMBED_LINE = 0.25 * (1 - 1e-9)


def may_fill_to(level: float, task: Task) -> bool:
    """Tell whether a fill line may stand at this level, which is below the brim."""
    fraction = level / (task.household.capacity or level)
    lowest = _LOWEST_PLUMBED_LINE if task.plumbed else 0.0
    return level > task.lowest_fill and lowest <= fraction <= 1 - CLOSEST_LINES


def fill_marks(task: Task, height: float) -> tuple[list[float], float]:
    """Return the levels that a table may fill to, ending with the brim, and the marks' step.

    Unless the task has marks of its own, the step is a round one that suits `height`.
    """
    brim = task.household.capacity or height
    marks = next(marks_to_try(task, height, brim))
    return [
        *(mark for mark in marks.at_most(_MOST_MARKS) if may_fill_to(mark, task)),
        brim,
    ], marks.step


def lines_of(table: Table, brim: float) -> list[float]:
    """Return the levels that a table needs marked, ascending, the brim aside."""
    levels = {level for day in set(table.days) for threshold in day for level in threshold}
    return sorted(level for level in {*levels, *table.refills} if level and level != brim)


def are_far_apart(lines: list[float], brim: float) -> bool:
    """Tell whether ascending lines are far enough from each other, and from the brim."""
    return all(b - a >= CLOSEST_LINES * brim for a, b in pairwise((*lines, brim)))
