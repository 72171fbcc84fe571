"""The warnings about a table, and the notes that a planner should have though nothing is wrong."""

from collections.abc import Iterator

from watertable import notices
from watertable.advice.frontier import AIM_UNDER_BEST
from watertable.advice.low_lines import LowLineSearch
from watertable.advice.remedies import LEAST_USE_WITH_LAUNDRY, what_would_reach
from watertable.advice.types import ChosenTable
from watertable.model.household import WEEKDAYS, Task
from watertable.model.outcomes.types import Outcomes
from watertable.notices import Notice

_NOTABLE = 0.01


def warnings_on(
    task: Task, chosen: ChosenTable, low: LowLineSearch, printed: Outcomes
) -> Iterator[Notice]:
    """Yield the warnings about a sheet. They go by the days on which the store runs out."""
    reached, cans, loss = 1 - printed.runs_out, task.household.cans, chosen.rounding_loss
    if reached < notices.LOW_SHARE:
        yield notices.runs_out_often(reached) if cans else notices.low_share(reached)
    if task.target is not None and reached < task.target:
        yield notices.target_missed(task.target, reached)
        unaided = task.household.without_dry_day_options()
        yield from low.obstacles() or what_would_reach(unaided, task.target)
    if low.table == chosen.table and loss.spent > 1:
        yield notices.coarse_marks(chosen.step, loss.cost, loss.dry_days)
    yield from low.warnings()
    yield from low.storage_needed()
    if (error := chosen.solver.grid_error(chosen.solve())) > 1e-3:
        yield notices.coarse_grid(error)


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
    if not task.best and (added := printed.runs_out - habit.runs_out) > _NOTABLE:
        yield (
            f"This table adds {100 * added:.1f} dry days in 100 beside the habit of filling to the "
            f"top: {printed.runs_out_days_per_year:.0f} a year in place of "
            f"{habit.runs_out_days_per_year:.0f}. `enough_water: best` adds half a day in 100 at "
            "most."
        )
    runs_short = max(habit.enough_water, printed.enough_water) < AIM_UNDER_BEST
    if runs_short and not household.has_dry_day_options:
        may_save = household.litres_per_day >= LEAST_USE_WITH_LAUNDRY
        saving = "If the family can put off laundry, add `saving: {use: 50%}`. " * may_save
        yield (
            f"Even filled to the top, this store runs short on {habit.dry_days_per_year:.0f} days "
            f"a year. {saving}If water can be bought or fetched, add `backup`."
        )
