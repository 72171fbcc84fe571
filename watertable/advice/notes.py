"""What a planner should know about a table, though nothing is wrong with it."""

from watertable.model.household import Task
from watertable.model.outcomes.types import Outcomes

_NOTABLE = 0.01


def notes_on(task: Task, printed: Outcomes, habit: Outcomes | None) -> tuple[str, ...]:
    if task.best and task.household.prices.shortage:
        return ("prices.shortage is not used: `enough_water: best` sets its own.",)
    if habit is None or habit.enough_water - printed.enough_water <= _NOTABLE:
        return ()
    added = 100 * (habit.enough_water - printed.enough_water)
    return (
        f"This table adds {added:.1f} dry days in 100 beside the habit of filling to the top: "
        f"{printed.dry_days_per_year:.0f} a year in place of {habit.dry_days_per_year:.0f}. "
        "`enough_water: best` adds half a day in 100 at most.",
    )
