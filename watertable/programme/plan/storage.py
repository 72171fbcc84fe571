"""What more storage, or another change, would bring. Homes fill to the top, before and after."""

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from scipy.optimize import brentq

from watertable.advice.missed_target import litres_needed
from watertable.inputs.survey.types import Survey
from watertable.model.household import Household, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import DAYS_PER_YEAR
from watertable.programme.plan.scaling import SharedEvaluator, shape_of, without_cleaning
from watertable.programme.plan.types import Planned
from watertable.programme.pool import Pool

DRUMS = (10, 50, 100)
"""The numbers of drums that the manager's page always reports."""
_BEYOND_THE_BUDGET = 1.5
"""The curve goes on to this many times the drums that the budget buys."""
_CLOSE = 1e-4
_WORTH_A_DRUM = 0.5
"""The dry days a year that a drum must end to be given."""


class Drum(NamedTuple):
    """One drum, given to the home in this row of the survey."""

    row: int
    dry_days_ended: float
    """In a year."""


class Change(NamedTuple):
    """What one --what-if would do to the dry days of a year."""

    setting: str
    dry_days_ended: float
    """Less those that it adds in other homes."""
    homes_better: int
    homes_worse: int
    homes_left_out: int
    """Homes to which the setting cannot apply. They count as unchanged."""


class Remedies(NamedTuple):
    """What the programme could do besides handing out sheets."""

    drum_litres: float
    drums: list[Drum]
    """In the order of giving."""
    changes: list[Change]
    budget: float | None = None
    drum_price: float | None = None

    @property
    def given(self) -> list[Drum]:
        """The drums that the budget buys, or without one the first hundred."""
        return self.drums[: drums_on_offer(self.budget, self.drum_price)]


def days_needed(household: Household, aim: float) -> float | None:
    """Return the days of use that a store must hold to reach a service level by filling alone.

    Return None if the flow is too weak for any store.
    """
    household = without_cleaning(household.without_dry_day_options())
    if (enough := litres_needed(household, aim)) is None:
        return None

    def surplus(litres: float) -> float:
        return SharedEvaluator(replace(household, capacity=litres)).service_level() - aim

    # That size has two figures, so the exact one is less than a tenth lower.
    if surplus(0.9 * enough) < 0 <= surplus(enough):
        enough = brentq(surplus, 0.9 * enough, enough, rtol=_CLOSE) * (1 + 2 * _CLOSE)
    return float(enough / household.litres_per_day)


def drums_on_offer(budget: float | None, price: float | None) -> int:
    """Return the number of drums that a budget buys, or a hundred if there is no budget."""
    return max(DRUMS) if budget is None or not price else int(budget / price + 1e-9)


def remedies_for(
    homes: Sequence[Planned],
    drum_litres: float,
    budget: float | None,
    drum_price: float | None,
    changed: Mapping[str, Survey],
    pool: Pool,
) -> Remedies:
    """Work out the drums and the changes. `changed` holds the survey as read under each change."""
    most = max(*DRUMS, int(_BEYOND_THE_BUDGET * drums_on_offer(budget, drum_price)) * bool(budget))
    changes = [_change_from(setting, homes, survey, pool) for setting, survey in changed.items()]
    return Remedies(drum_litres, best_drums(homes, drum_litres, most), changes, budget, drum_price)


def best_drums(homes: Sequence[Planned], litres: float, most: int) -> list[Drum]:
    """Give each drum in turn to the home where it ends the most dry days.

    That is the best use of any number of them as long as a home's next drum helps less than its
    last, which fails only for a drum that is small beside a day's use.
    """
    dry_days = cache(_habit_dry_days)

    def dry_days_with(one: Planned, drums: int) -> float:
        if not drums:
            return one.promise.habit.dry_days_per_year
        return dry_days(replace(one.task.household, capacity=one.capacity + drums * litres))

    # A home waits with all its dry days, which bound its gain, until it is worth working out.
    waiting = [(-dry_days_with(one, 0), index, 0, False) for index, one in enumerate(homes)]
    heapq.heapify(waiting)
    given: list[Drum] = []
    while waiting and len(given) < most and -waiting[0][0] >= _WORTH_A_DRUM:
        gain, index, drums, is_exact = heapq.heappop(waiting)
        before, after = (dry_days_with(homes[index], count) for count in (drums, drums + 1))
        if is_exact:
            given.append(Drum(homes[index].home.row.number, -gain))
            heapq.heappush(waiting, (-after, index, drums + 1, False))
        else:
            heapq.heappush(waiting, (after - before, index, drums, True))
    return given


def _change_from(setting: str, homes: Sequence[Planned], changed: Survey, pool: Pool) -> Change:
    """Compare each home with itself in the survey as read with the setting forced on it."""
    after = {home.row.number: home.scenario.task for home in changed.homes}
    # Under a weak flow the plan may have moved the scrub day, so both sides keep the survey's.
    pairs = [
        (one.home.scenario.task, after[one.home.row.number])
        for one in homes
        if one.home.row.number in after
    ]
    tasks: dict[Task, tuple[Household]] = {
        shape_of(task): (task.household,) for pair in pairs for task in pair
    }
    dry_days = pool.map(f"Trying {setting}", _habit_dry_days, tasks)
    ended = [dry_days[shape_of(old)] - dry_days[shape_of(new)] for old, new in pairs]
    better, worse = (sum(sign * days >= _WORTH_A_DRUM for days in ended) for sign in (1, -1))
    return Change(setting, sum(ended), better, worse, len(homes) - len(pairs))


def _habit_dry_days(household: Household) -> float:
    household = without_cleaning(household)
    if household.backup:
        return Evaluator(household).habit().dry_days_per_year
    return DAYS_PER_YEAR * (1 - SharedEvaluator(household).service_level())
