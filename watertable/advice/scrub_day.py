"""Choose the weekday of the scrub, where a weak supply cannot refill the tank in one day.

Left to itself, a forced scrub settles on the last supply before the longest gap, because only
there would the water grow too old. The tank then starts that gap nearly empty.
"""

from typing import NamedTuple

from watertable.advice.judge import is_safer
from watertable.model.household import Household
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Stage
from watertable.model.tables.table import Table, one_line

_WEEKLY = range(7, 14)
"""The values of `max_days` at which a scrub on one weekday comes every week."""
_LONGEST_COUNTED = 59
"""A longer interval is kept by the month, so the sheet cannot name a weekday for it."""


class ScrubRoutine(NamedTuple):
    """A table that fills to the brim, and the evaluator of the household that it is for."""

    evaluator: Evaluator
    table: Table
    weekday: int | None = None
    """The weekday to which the scrub was moved, if it was."""


def safest_scrub_routine(
    household: Household, *, may_move: bool = True, weekly: bool = False
) -> ScrubRoutine:
    """Return the habit, or the same with the scrub on the weekday that has the fewest dry days.

    Where `max_days` allows two weeks or more, that weekday is used only once the scrub is nearly
    due, unless the scrub is to be `weekly`.
    """
    supply, evaluator = household.supply, Evaluator(household)
    brim = household.capacity or 0.0
    habit = ScrubRoutine(evaluator, one_line(evaluator.schedule, brim))
    has_choice = supply.max_litres and len(set(supply.gaps)) > 1
    if not (may_move and has_choice and _WEEKLY.start <= household.max_days <= _LONGEST_COUNTED):
        return habit

    def on(phase: int) -> ScrubRoutine:
        weekday = supply.weekdays[phase]
        if weekly or household.max_days in _WEEKLY or household.scrub_day is not None:
            moved = Evaluator(household.with_scrub_day(weekday))
            return ScrubRoutine(moved, one_line(moved.schedule, brim), weekday)

        def is_last_chance(stage: Stage) -> bool:
            return stage.phase == phase and stage.age + 7 > household.max_days

        return ScrubRoutine(evaluator, one_line(evaluator.schedule, brim, is_last_chance), weekday)

    def service_level(routine: ScrubRoutine) -> float:
        return round(routine.evaluator.service_level(routine.table), 9)

    safest = max(map(on, range(len(supply.weekdays))), key=service_level)
    return safest if is_safer(service_level(safest), service_level(habit)) else habit
