"""The warnings about a table, and the notes that a planner should have though nothing is wrong."""

from collections.abc import Iterator

from watertable import notices
from watertable.advice.judge import Loss
from watertable.advice.low_lines import AIM_UNDER_BEST, LowLines
from watertable.advice.missed_target import what_would_reach
from watertable.advice.types import (
    ChosenTable,
)
from watertable.model.household import WEEKDAYS, Task
from watertable.model.outcomes.types import Outcomes
from watertable.notices import Notice

_NOTABLE = 0.01
_LEAST_USE_TO_SAVE = 60


def warnings_on(task: Task, low: LowLines, rounding_loss: Loss, step: float) -> list[Notice]:
    """Return the warnings about a fill table with these low lines, on marks `step` apart."""
    found, reached = [], low.outcomes.enough_water
    if reached < notices.LOW_SHARE:
        found.append(notices.low_share(reached))
    if task.target is not None and reached < task.target:
        found.append(notices.target_missed(task.target, reached))
        if not low.warnings:
            found += what_would_reach(task.household.without_dry_day_options(), task.target)
    if rounding_loss.spent > 1:
        found.append(notices.coarse_marks(step, rounding_loss.cost, rounding_loss.dry_days))
    return [*found, *low.warnings]


def notes_on(
    task: Task, chosen: ChosenTable, printed: Outcomes, habit: Outcomes | None
) -> Iterator[str]:
    """Yield the notes on a fill table, whose outcomes with any low lines are `printed`."""
    household, scrub_day = task.household, chosen.scrub_moved_to
    if task.best and household.prices.shortage:
        yield "prices.shortage is not used: `enough_water: best` sets its own."
    if scrub_day is not None:
        yield (
            f"The scrub is set on {WEEKDAYS[scrub_day].title()}, so that the weak supply can "
            "refill the tank before the longest gap. `scrub_day` names another day."
        )
    if habit is None:
        return
    if not task.best and (added := habit.enough_water - printed.enough_water) > _NOTABLE:
        yield (
            f"This table adds {100 * added:.1f} dry days in 100 beside the habit of filling to the "
            f"top: {printed.dry_days_per_year:.0f} a year in place of "
            f"{habit.dry_days_per_year:.0f}. `enough_water: best` adds half a day in 100 at most."
        )
    runs_short = max(habit.enough_water, printed.enough_water) < AIM_UNDER_BEST
    if runs_short and not household.has_dry_day_options:
        # A store for drinking and cooking alone leaves nothing to save.
        may_save = household.litres_per_day >= _LEAST_USE_TO_SAVE
        saving = "If the family can put off laundry, add `saving: {use: 50%}`. " * may_save
        yield (
            f"Even filled to the top, this store runs short on {habit.dry_days_per_year:.0f} days "
            f"a year. {saving}If water can be bought, add `backup` with a load's litres and "
            "price. The sheet then says when."
        )
