"""What more storage, or another change, would bring. Homes fill to the top, before and after.

A dry day is here one on which the store runs out, whether or not cans or trips make up for it.
"""

import heapq
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from scipy.optimize import brentq

from watertable.advice.remedies import litres_needed
from watertable.inputs.quantities.supply import schedule_in_words
from watertable.inputs.scenario.keys import find_key
from watertable.inputs.survey.types import Home, Survey
from watertable.model.household import Household, Task
from watertable.model.outcomes.cycles import DAYS_PER_YEAR
from watertable.model.outcomes.evaluate import Evaluator
from watertable.programme.plan.scaling import SharedEvaluator, shape_of
from watertable.programme.plan.types import Plan
from watertable.programme.pool import Pool

DRUMS = (10, 50, 100)
"""The numbers of drums that the manager's page reports if none are on offer."""
_BEYOND_THE_OFFER = 1.5
"""The curve goes on to this many times the drums that are on offer."""
_CLOSE = 1e-4
_NOTICEABLE = 0.5
"""The dry days a year that a drum must end to be given, or a change must move to count."""
_NO_STORE_DAYS = 0.01
"""The days of use in the store that stands for none, since the model needs one."""


class Store(NamedTuple):
    """A home's storage as it is now. A home that has none is left out of the plan's sheets."""

    home: Home
    household: Household
    litres: float
    habit_dry_days: float
    """In a year."""


class Drum(NamedTuple):
    """One drum, given to the home in this row of the survey."""

    row: int
    dry_days_ended: float
    """In a year."""


class Change(NamedTuple):
    """What one --what-if would do to the dry days of a year."""

    setting: str
    words: str
    ended_by_row: dict[int, float]
    """Negative where it adds dry days."""
    homes_left_out: int
    """Homes to which the setting cannot apply. They count as unchanged."""
    dry_days_ended: float
    homes_better: int
    worse: list[Home]
    """The homes that it leaves worse off, the worst first."""

    @property
    def homes_worse(self) -> int:
        """The number of homes that it leaves worse off."""
        return len(self.worse)


class Remedies:
    """What the programme could do besides handing out sheets."""

    def __init__(
        self,
        plan: Plan,
        changes: Sequence[Change],
        drum_litres: float,
        number: int | None,
        budget: float | None,
        price: float | None,
    ) -> None:
        """Drums are offered by `number`, or by `budget`, or not at all."""
        self.changes, self.drum_litres = changes, drum_litres
        self.number, self.budget, self.drum_price = number, budget, price
        self.on_offer = number if budget is None or not price else int(budget / price + 1e-9)
        """The number of drums that can be given, or None if the planner named none."""
        self.stores = _stores_of(plan)
        most = max(*DRUMS, int(_BEYOND_THE_OFFER * (self.on_offer or 0)))
        self.drums = _best_drums(self.stores, drum_litres, most)
        """In the order of giving."""
        self.given = self.drums[: max(DRUMS) if self.on_offer is None else self.on_offer]
        """The drums on offer that are worth giving, or without an offer the first hundred."""
        self.drums_by_row = Counter(drum.row for drum in self.given)
        """The number of drums that each row of the survey is given."""


def days_needed(household: Household, aim: float) -> float | None:
    """Return the days of use that a store must hold to reach a service level by filling alone.

    Return None if the flow is too weak for any store.
    """
    household = household.without_dry_day_options().without_cleaning()
    if (enough := litres_needed(household, aim)) is None:
        return None

    def surplus(litres: float) -> float:
        return SharedEvaluator(replace(household, capacity=litres)).service_level() - aim

    # That size has two figures, so the exact one is less than a tenth lower.
    if surplus(0.9 * enough) < 0 <= surplus(enough):
        enough = brentq(surplus, 0.9 * enough, enough, rtol=_CLOSE) * (1 + 2 * _CLOSE)
    return float(enough / household.litres_per_day)


def _stores_of(plan: Plan) -> list[Store]:
    stores = [
        Store(x.home, x.task.household, x.capacity, x.promise.habit.runs_out_days_per_year)
        for x in plan.homes
    ]
    for home in filter(None, (one.with_drum for one in plan.survey.left_out)):
        household = replace(home.scenario.task.household, backup=None)  # no load could be kept
        household = replace(household, mu=household.mu / (plan.fit.factor if plan.fit else 1))
        bare = replace(household, capacity=_NO_STORE_DAYS * household.litres_per_day)
        stores.append(Store(home, household, 0.0, _habit_dry_days(bare)))
    return sorted(stores, key=lambda store: store.home.row.number)


def _best_drums(stores: Sequence[Store], litres: float, most: int) -> list[Drum]:
    """Give each drum in turn to the home where it ends the most dry days.

    That is the best use of any number of them as long as a home's next drum helps less than its
    last, which fails only for a drum that is small beside a day's use.
    """
    dry_days = cache(_habit_dry_days)

    def dry_days_with(one: Store, drums: int) -> float:
        if not drums:
            return one.habit_dry_days
        return dry_days(replace(one.household, capacity=one.litres + drums * litres))

    # A home waits with all its dry days, which bound its gain, until it is worth working out.
    waiting = [(-dry_days_with(one, 0), index, 0, False) for index, one in enumerate(stores)]
    heapq.heapify(waiting)
    given: list[Drum] = []
    while waiting and len(given) < most and -waiting[0][0] >= _NOTICEABLE:
        gain, index, drums, is_exact = heapq.heappop(waiting)
        before, after = (dry_days_with(stores[index], count) for count in (drums, drums + 1))
        if is_exact:
            given.append(Drum(stores[index].home.row.number, -gain))
            heapq.heappush(waiting, (-after, index, drums + 1, False))
        else:
            heapq.heappush(waiting, (after - before, index, drums, True))
    return given


def change_from(setting: str, plan: Plan, changed: Survey, pool: Pool) -> Change:
    """Compare each home with itself in the survey as read with the setting forced on it."""
    after = {home.row.number: home for home in changed.homes}
    # Under a weak flow the plan may have moved the scrub day, so both sides keep the survey's.
    pairs = {
        row: (one.corrected(one.home.scenario.task), one.corrected(after[row].scenario.task))
        for one in plan.homes
        if (row := one.home.row.number) in after
    }
    tasks: dict[Task, tuple[Household]] = {
        shape_of(task): (task.household,) for pair in pairs.values() for task in pair
    }
    days = pool.map(f"Trying {setting}", _habit_dry_days, tasks)
    ended = {row: days[shape_of(old)] - days[shape_of(new)] for row, (old, new) in pairs.items()}
    return Change(
        setting,
        _in_words(setting, changed.homes[0].scenario.task.household),
        ended,
        homes_left_out=len(plan.homes) - len(pairs),
        dry_days_ended=sum(ended.values()),
        homes_better=sum(gain >= _NOTICEABLE for gain in ended.values()),
        worse=[after[r] for r in sorted(ended, key=ended.__getitem__) if ended[r] <= -_NOTICEABLE],
    )


def _in_words(setting: str, home: Household) -> str:
    """Describe a setting, given a home on which it was forced."""
    typed, _, value = (part.strip() for part in setting.partition("="))
    key, supply = find_key(typed) or typed, home.supply
    if key in ("supply", "supply.days", "supply.every_days", "supply.gaps"):
        return f"Water is due {schedule_in_words(supply)}"
    if key in ("tank", "tank.litres", "tank.containers"):
        return f"Every home stores {home.capacity:,.0f} L"
    orders_loads = home.backup is None or home.backup.is_ordered
    words = {
        "supply.reliability": f"Water comes on {supply.reliability:.0%} of the days when it is due",
        "supply.hours": f"The tap runs for {supply.hours:g} hours on a day with water",
        "supply.max_litres": f"A supply gives up to {supply.max_litres or 0:,.0f} L",
        "demand.at_tap": f"Families use {home.at_tap:.0%} of their water while the tap runs",
        "demand.litres_per_day": f"Every home uses {home.litres_per_day:,.0f} L a day",
        "demand.litres_per_person": f"Each person uses {value}{' L' * value[-1:].isdigit()} a day",
    }
    # Changes are tried on homes that never save, and cans or trips do not fill the store.
    is_unused = key.startswith("saving") or (key.startswith("backup") and not orders_loads)
    unused = ", which does not change when a full store runs out" * is_unused
    return words.get(key, f"The setting {key} becomes {value or 'blank'}{unused}")


def _habit_dry_days(household: Household) -> float:
    household = household.without_cleaning()
    if household.load:
        return Evaluator(household).habit().runs_out_days_per_year
    return DAYS_PER_YEAR * (1 - SharedEvaluator(household).service_level())
