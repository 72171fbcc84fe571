"""The finder's answers, for a home that is not on the list.

A sheet's dry days depend on a home's size only through the days of use that it stores. So each
supply and kind of store has one ladder of homes. A limit on the flow, a load or a fixed low line is
in litres, and then each size of family has a ladder of its own.
"""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from watertable.model.household import Household, Supply, Task
from watertable.model.outcomes.types import Outcomes
from watertable.programme.plan.ladders import Span, climb
from watertable.programme.plan.promises import NO_LOW_LINES, LowLevels
from watertable.programme.plan.scaling import days_stored, store_shape
from watertable.programme.plan.sheets import PlanSheet, Routine, routine_of
from watertable.programme.plan.storage import days_needed
from watertable.programme.plan.types import Plan, Planned, aim_of
from watertable.programme.pool import Step

_MOST_SUPPLIES = 12
_FAMILIES = (1, 2, 3, 4, 5, 6, 8, 10, 12)
"""The sizes of family that get a ladder. finder.js answers for those between."""
_FEWEST_DAYS, _MOST_DAYS = 0.25, 64.0
_USE_STEP = 1.25
"""The ratio of one ladder's daily use to the last, where a survey gives no people."""
_BEYOND_THE_SURVEY = 1.5
"""Ladders by daily use cover the survey's own range, and this factor either side."""
_USUAL_STORES = (100, 2000)
"""Ladders by size cover at least this range of litres, besides the survey's own."""


class Choice(NamedTuple):
    """One supply and kind of store that a worker can pick in the finder."""

    task: Task
    """That of a middling home, which gives every figure that the finder does not ask."""
    routine: Routine
    litres_each: float | None
    """The use of a person, or None if the finder asks for litres a day."""
    homes: list[Planned]
    """The survey's homes that differ from that one only in size and storage."""

    @property
    def supply(self) -> tuple[Supply, bool]:
        """What the question about supply tells apart: the supply, and whether it is fetched."""
        return _supply_of(self.homes[0])

    @property
    def kind(self) -> "Choice":
        """The name by which templates written for version 0.2.0 find the task and routine."""
        return self

    @property
    def calendar(self) -> Routine:
        """The name by which templates written for version 0.2.0 know the routine."""
        return self.routine


class _Ladder(NamedTuple):
    size: float | None
    """The people, or the litres a day. None stands for any number."""
    spans: list[Span]
    days_needed: float | None
    """The days of use that a store needs to reach the aim."""


def choices_of(plan: Plan) -> list[Choice]:
    """Return a choice for each kind of store under each of the survey's commonest supplies."""
    by_people = 2 * sum(bool(one.home.people) for one in plan.homes) >= len(plan.homes)
    groups = defaultdict[tuple[Supply, bool], dict[object, list[Planned]]](dict)
    for one in plan.homes:
        if one.home.people or not by_people:
            groups[_supply_of(one)].setdefault(one.sheet.routine.style.kind, []).append(one)
    commonest = sorted(groups.values(), key=lambda kinds: -sum(map(len, kinds.values())))
    groups_asked = (homes for kinds in commonest[:_MOST_SUPPLIES] for homes in kinds.values())
    return [_choice_for(homes, by_people=by_people) for homes in groups_asked]


def climbing(plan: Plan, choices: list[Choice]) -> Step:
    """Return the work of finding every choice's ladders."""
    printed = dict.fromkeys(one.sheet for one in plan.homes)
    by_supply = defaultdict[object, list[tuple[Any, ...]]](list)
    for choice in choices:
        any_day = choice.homes[0].home.scrubs_any_day
        sheets = tuple(x for x in printed if choice.routine.can_read(x.routine, any_day=any_day))
        stores = [*(one.capacity for one in choice.homes), *_USUAL_STORES]
        wanted = choice._replace(homes=[]), _sizes(choice), sheets, (min(stores), max(stores))
        by_supply[choice.supply].append(wanted)
    return Step(_ladders_for_supply, {supply: (some,) for supply, some in by_supply.items()})


def answers(
    plan: Plan, choices: list[Choice], climbed: dict[object, list[list[_Ladder]]]
) -> list[list[dict[str, Any]]]:
    """Return each choice's ladders, from the results of `climbing`, as finder.js describes."""
    found = [[_as_json(x, one, plan.letters) for one in climbed[x.supply].pop(0)] for x in choices]
    for choice, ladders in zip(choices, found, strict=True):
        ladders[0]["known"] = _known(choice)
    return found


def _supply_of(one: Planned) -> tuple[Supply, bool]:
    supply = one.task.household.supply
    weekdays = supply.weekdays if len(supply.weekdays) < 7 else ()
    return replace(supply, weekdays=weekdays), one.home.scenario.carried


def _choice_for(homes: list[Planned], *, by_people: bool) -> Choice:
    """Figures that differ between the homes, other than size and storage, are the commonest."""

    def each(one: Planned) -> float | None:
        use, people = one.task.household.litres_per_day, one.home.people
        return round(use / people, 6) if by_people and people else None

    def other_figures(one: Planned) -> object:
        task, home = one.task, one.task.household
        aims = task.target, task.best, task.plumbed, home.saving, home.backup
        return each(one), home.lam, home.uncertainty, home.max_days, one.sheet.routine.style, aims

    usual = Counter(map(other_figures, homes)).most_common(1)[0][0]
    homes = [one for one in homes if other_figures(one) == usual]
    day = Counter(one.task.household.scrub_day for one in homes).most_common(1)[0][0]
    on_that_day = (one for one in homes if one.task.household.scrub_day == day)
    by_use = sorted(on_that_day, key=lambda one: one.task.household.litres_per_day)
    middle = by_use[len(by_use) // 2]
    routine = routine_of(middle.task.household, middle.sheet.routine.style)
    return Choice(middle.task, routine, each(middle), homes)


def _depends_on_size(home: Household) -> bool:
    return bool(home.supply.max_litres or home.backup or (home.saving and home.saving.under))


def _sizes(choice: Choice) -> list[float | None]:
    """List the people, or the litres a day, that get a ladder. None stands for any number."""
    if not _depends_on_size(choice.task.household):
        return [None]
    if choice.litres_each:
        return list(_FAMILIES)
    uses = [one.task.household.litres_per_day for one in choice.homes]
    first = math.floor(math.log(min(uses) / _BEYOND_THE_SURVEY, _USE_STEP))
    last = math.ceil(math.log(max(uses) * _BEYOND_THE_SURVEY, _USE_STEP))
    return [round(_USE_STEP**power, 2) for power in range(first, last + 1)]


def _ladders_for_supply(wanted: list[tuple[Any, ...]]) -> list[list[_Ladder]]:
    """One process climbs all ladders of a supply, since they share many rungs."""
    return [[_ladder(choice, size, *rest) for size in sizes] for choice, sizes, *rest in wanted]


def _ladder(
    choice: Choice, size: float | None, sheets: tuple[PlanSheet, ...], stores: tuple[float, float]
) -> _Ladder:
    task, fewest, most, halvings = choice.task, _FEWEST_DAYS, _MOST_DAYS, 3
    if size:
        use, halvings = size * (choice.litres_each or 1), 2
        task = replace(task, household=replace(task.household, mu=task.household.lam / use))
        fewest, most = max(fewest, stores[0] / use), min(most, stores[1] / use)
    spans = climb(task, sheets, fewest, most, halvings)
    return _Ladder(size, spans, _days_needed(store_shape(task), aim_of(task)))


_days_needed = lru_cache(maxsize=64)(days_needed)


def _as_json(choice: Choice, ladder: _Ladder, letters: dict[PlanSheet, str]) -> dict[str, Any]:
    rungs: list[list[Any]] = []
    for span in ladder.spans:
        answer = span.sheet and _answer(letters[span.sheet], span.low_lines, span.ends)
        rungs.append([round(span.fewest_days, 9), answer, answer])
    return {
        "people": ladder.size,
        "each": choice.litres_each or 1,
        "aim": aim_of(choice.task),
        "daysNeeded": ladder.days_needed,
        "loadPrice": backup.price if (backup := choice.task.household.backup) else 0,
        "rungs": rungs + [[round(span.most_days, 9), None, None] for span in ladder.spans[-1:]],
    }


def _known(choice: Choice) -> list[list[Any]]:
    """The survey's own answers, so that the finder and the list never disagree."""
    known: dict[tuple[float | None, float], list[Any]] = {}
    for one in choice.homes:
        home = one.task.household
        size = round(home.litres_per_day / (choice.litres_each or 1), 6)
        key = size if _depends_on_size(home) else None, days_stored(home)
        known.setdefault(key, _answer(one.letter, one.promise.low_lines, (one.outcomes,) * 2))
    return [[*key, known[key]] for key in sorted(known, key=lambda key: key[1])]


def _answer(letter: str, lines: LowLevels, ends: tuple[Outcomes, ...]) -> list[Any]:
    answer: list[Any] = [letter, *(round(end.enough_water, 6) for end in ends)]
    if lines == NO_LOW_LINES:
        return answer
    low = {
        "save": lines.save_under,
        "order": lines.order_under,
        "savingDays": [round(end.saving_days, 5) for end in ends],
        "loads": [round(end.loads_per_month, 3) for end in ends],
    }
    return [*answer, low]
