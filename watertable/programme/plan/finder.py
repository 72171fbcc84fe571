"""The finder's answers, for a home that is not on the list.

A sheet's dry days depend on a home's size only through the days of use that it stores. So each
supply and kind of store has one ladder of homes. A limit on the flow, a load or a fixed low line is
in litres, and then each size of family has a ladder of its own.
"""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from watertable.model.household import Household, Supply, Task
from watertable.model.outcomes.types import Outcomes
from watertable.programme.plan.ladders import Span, climb
from watertable.programme.plan.promises import NO_LOW_LINES, LowLevels
from watertable.programme.plan.routines import Routine, routine_of
from watertable.programme.plan.scaling import days_stored, shape_of, without_cleaning
from watertable.programme.plan.sheets import PlanSheet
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


class _Request(NamedTuple):
    """The ladders wanted for one choice: a task for each, and the survey's range of litres."""

    tasks: list[Task]
    sheets: tuple[PlanSheet, ...]
    smallest: float
    largest: float


class _Ladder(NamedTuple):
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
    by_supply = defaultdict[object, list[_Request]](list)
    for choice in choices:
        any_day = choice.homes[0].home.scrubs_any_day
        sheets = tuple(x for x in printed if choice.routine.can_read(x.routine, any_day=any_day))
        each, stores = choice.litres_each or 1, [one.capacity for one in choice.homes]
        tasks = [_sized(choice.task, n * each) if n else choice.task for n in _sizes(choice)]
        by_supply[choice.supply].append(_Request(tasks, sheets, min(stores), max(stores)))
    calls = {supply: (requests,) for supply, requests in by_supply.items()}
    return Step(_ladders_for_supply, calls)


def answers(
    plan: Plan, choices: list[Choice], climbed: dict[object, list[list[_Ladder]]]
) -> list[list[dict[str, Any]]]:
    """Return each choice's ladders, from the results of `climbing`, as finder.js describes."""

    def as_json(choice: Choice, size: float | None, ladder: _Ladder) -> dict[str, Any]:
        backup = choice.task.household.backup
        return {
            "people": size,
            "each": choice.litres_each or 1,
            "aim": aim_of(choice.task),
            "daysNeeded": ladder.days_needed,
            "loadPrice": backup.price if backup else 0,
            "rungs": _rungs(ladder.spans, plan.letters),
        }

    found = []
    for choice in choices:
        ladders = climbed[choice.supply].pop(0)
        found.append([as_json(choice, *pair) for pair in zip(_sizes(choice), ladders, strict=True)])
        found[-1][0]["known"] = _known(choice)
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


def _sized(task: Task, litres_per_day: float) -> Task:
    return replace(task, household=replace(task.household, mu=task.household.lam / litres_per_day))


def _ladders_for_supply(requests: list[_Request]) -> list[list[_Ladder]]:
    """One process climbs all ladders of a supply, since they share many rungs."""
    return list(map(_ladders, requests))


def _ladders(request: _Request) -> list[_Ladder]:
    tasks, sheets, smallest, largest = request
    ladders, needed = [], cache(days_needed)
    for task in tasks:
        home, fewest, most, halvings = task.household, _FEWEST_DAYS, _MOST_DAYS, 3
        if tasks[1:]:
            fewest = max(fewest, min(smallest, _USUAL_STORES[0]) / home.litres_per_day)
            most, halvings = min(most, max(largest, _USUAL_STORES[1]) / home.litres_per_day), 2
        filling = replace(home.without_dry_day_options(), capacity=None)
        days = needed(shape_of(Task(without_cleaning(filling))).household, aim_of(task))
        ladders.append(_Ladder(climb(task, sheets, fewest, most, halvings), days))
    return ladders


def _rungs(spans: list[Span], letters: dict[PlanSheet, str]) -> list[list[Any]]:
    rungs: list[list[Any]] = []
    for span in spans:
        answer = span.sheet and _answer(letters[span.sheet], span.low_lines, span.ends)
        rungs.append([round(span.fewest_days, 9), answer, answer])
    return rungs + [[round(span.most_days, 9), None, None] for span in spans[-1:]]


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
