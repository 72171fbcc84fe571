"""The finder's answers, for a home that is not on the list.

A sheet's dry days depend on a home's size only through the days of use that it stores. So each
supply and kind of store has one ladder of homes. A limit on the flow, a load or a fixed low line is
in litres, and then each size of family has a ladder of its own.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, product
from typing import Any, NamedTuple

from watertable.model.household import Household, Supply, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.outcomes.evaluate import PairOutcomes
from watertable.programme.plan.ladders import climb
from watertable.programme.plan.promises import NO_LOW_LINES, LowLevels
from watertable.programme.plan.scaling import store_shape
from watertable.programme.plan.sheets import PlanSheet, Routine, plain_for_any_supply, routine_of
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
_USUAL_STORES, _LARGE_TANK = (100.0, 2000.0), 10_000.0
"""Ladders by size cover these litres besides the survey's; the last for a roof tank or sump."""
_days_needed = lru_cache(maxsize=64)(days_needed)


class Choice(NamedTuple):
    """One supply and kind of store that a worker can pick in the finder."""

    task: Task
    """That of a middling home, which gives every figure that the finder does not ask."""
    routine: Routine
    litres_each: float | None
    """The use of a person, or None if the finder asks for litres a day."""
    each: float
    """The litres a day for each person, or for each litre typed, after the survey's correction."""
    homes: list[Planned]
    """The survey's homes that differ from that one only in size and storage, if there are any."""
    sheets: tuple[PlanSheet, ...] = ()
    """The printed sheets that it can read. The last is plain."""

    @property
    def supply(self) -> tuple[Supply, bool]:
        """What the question about supply tells apart: the supply, and whether it is fetched."""
        return _as_asked(self.task.household.supply), self.routine.carried

    @property
    def kind(self) -> "Choice":
        """The name by which templates written for version 0.2.0 find the task and routine."""
        return self

    @property
    def calendar(self) -> Routine:
        """The name by which templates written for version 0.2.0 know the routine."""
        return self.routine


_Wanted = tuple[Choice, list[float | None], tuple[float, float]]
"""A choice, the sizes that get a ladder, and the least and the most litres that they must cover."""
_Ladder = dict[str, Any]
"""The answers for one size of home, as finder.js describes them."""


def choices_of(plan: Plan) -> list[Choice]:
    """Return a choice for each kind of store under each of the survey's commonest supplies.

    One that can read no plain sheet of the survey's homes gets the one for any supply.
    """
    by_people = 2 * sum(bool(one.home.people) for one in plan.homes) >= len(plan.homes)
    groups = defaultdict[object, dict[object, list[Planned]]](dict)
    for one in plan.homes:
        if one.home.people or not by_people:
            supply = _as_asked(one.task.household.supply), one.home.scenario.carried
            groups[supply].setdefault(one.sheet.routine.style.kind, []).append(one)
    factor = plan.fit.factor if plan.fit else 1.0
    by_supply = [
        {kind: _choice_for(homes, factor, by_people=by_people) for kind, homes in kinds.items()}
        for kinds in sorted(groups.values(), key=lambda kinds: -sum(map(len, kinds.values())))
    ]
    by_kind = _usual_of_each_kind([one for kinds in by_supply for one in kinds.values()])
    in_use, choices = dict.fromkeys(one.sheet for one in plan.homes), []
    for kinds, (kind, usual) in product(by_supply[:_MOST_SUPPLIES], by_kind.items()):
        like = kinds.get(kind) or next(iter(kinds.values()))
        choice = kinds.get(kind) or _with_supply_of(like, usual)
        any_day = like.homes[0].home.scrubs_any_day
        sheets = [x for x in in_use if choice.routine.can_read(x.routine, any_day=any_day)]
        spare = plain_for_any_supply(usual.routine._replace(style=choice.routine.style))
        plain = next((sheet for sheet in sheets if sheet.is_plain), spare)
        choices.append(choice._replace(sheets=(*(x for x in sheets if not x.is_plain), plain)))
    return choices


def plain_sheets(choices: list[Choice]) -> list[PlanSheet]:
    """Return the plain sheets that the finder may name, for its choices or for other supplies."""
    return list(dict.fromkeys([*_for_other_supplies(choices), *(x.sheets[-1] for x in choices)]))


def climbing(plan: Plan, choices: list[Choice]) -> Step:
    """Return the work of finding every choice's ladders."""
    by_supply = defaultdict[object, list[_Wanted]](list)
    stores = defaultdict[object, set[float]](lambda: {*_USUAL_STORES})
    for one in plan.homes:
        stores[one.sheet.routine.style.kind].add(one.capacity)
    for choice in choices:
        litres = [*stores[choice.routine.style.kind], *[_LARGE_TANK] * choice.task.plumbed]
        wanted = choice._replace(homes=[]), _sizes(choice, plan), (min(litres), max(litres))
        by_supply[choice.supply].append(wanted)
    return Step(_climb_all, {supply: (some, plan.letters) for supply, some in by_supply.items()})


def page_values(
    plan: Plan,
    choices: list[Choice],
    climbed: dict[object, list[list[_Ladder]]],
    link: Callable[[str], str],
) -> dict[str, Any]:
    """Return the values of the finder's template, from the results of `climbing`.

    `link` gives the file of a letter's sheet. finder.js describes the data that it is given.
    """
    supplies = list(dict.fromkeys(choice.supply for choice in choices))
    kinds = list(dict.fromkeys(choice.routine.style.kind for choice in choices))
    answers = list(chain.from_iterable(climbed.values()))  # the choices, too, come by supply
    for choice, ladders in zip(choices, answers, strict=True):
        ladders[0] |= {"known": _known(choice), "plain": plan.letters[choice.sheets[-1]]}
    rotas = [(x.weekdays, x.every_days, x.longest_gap, carried) for x, carried in supplies]
    return {
        "supplies": choices,
        "answers": answers,
        "by_people": bool(choices[0].litres_each),
        "supplies_asked": supplies,
        "shares_its_rota": [rotas.count(rota) > 1 for rota in rotas],
        "kinds": kinds,
        "choice_keys": [f"{i} {j}" for i, j in product(range(len(supplies)), range(len(kinds)))],
        "for_other_supplies": [plan.letters[sheet] for sheet in _for_other_supplies(choices)],
        "sheets": {x: {"lines": one.lines, "file": link(x)} for x, one in plan.printed.items()},
    }


def _usual_of_each_kind(choices: list[Choice]) -> dict[object, Choice]:
    """A long gap between supplies stretches `max_days`, so the shortest is the kind's own."""
    by_kind = defaultdict[object, list[Choice]](list)
    for choice in choices:
        by_kind[choice.routine.style.kind].append(choice)
    return {kind: min(some, key=lambda x: x.routine.max_days) for kind, some in by_kind.items()}


def _for_other_supplies(choices: list[Choice]) -> list[PlanSheet]:
    return [plain_for_any_supply(usual.routine) for usual in _usual_of_each_kind(choices).values()]


def _as_asked(supply: Supply) -> Supply:
    return replace(supply, weekdays=supply.particular_weekdays, hours=0.0)


def _choice_for(homes: list[Planned], factor: float, *, by_people: bool) -> Choice:
    """Figures that differ between the homes, other than size and storage, are the commonest.

    A home that the finder meets has not reported its dry days, so its use gets only the `factor`
    of the whole survey.
    """

    def each(one: Planned) -> float | None:
        return round(one.use_before / one.home.people, 6) if by_people and one.home.people else None

    def other_figures(one: Planned) -> object:
        task, home = one.task, one.home.scenario.task.household
        aims = task.target, task.best, task.plumbed, home.saving, home.backup
        use = each(one), home.lam, home.uncertainty, home.at_tap, home.supply.hours
        return use, home.max_days, one.sheet.routine.style, aims

    usual = Counter(map(other_figures, homes)).most_common(1)[0][0]
    homes = [one for one in homes if other_figures(one) == usual]
    day = Counter(one.task.household.scrub_day for one in homes).most_common(1)[0][0]
    on_that_day = (one for one in homes if one.task.household.scrub_day == day)
    by_use = sorted(on_that_day, key=lambda one: one.use_before)
    middle = by_use[len(by_use) // 2]
    task = replace(middle.home.scenario.task, reported=None, marks=(), landmarks=())
    if day is not None:
        task = replace(task, household=task.household.with_scrub_day(day))
    task = _using(task, factor * middle.use_before)
    routine = routine_of(task.household, middle.sheet.routine.style)
    return Choice(task, routine, each(middle), factor * (each(middle) or 1), homes)


def _with_supply_of(other: Choice, usual: Choice) -> Choice:
    """Return the choice for a kind of store under a supply that no such home in the survey has."""
    home, supplied = usual.task.household, other.task.household
    max_days = max(home.max_days, *supplied.supply.gaps)
    day = supplied.scrub_day if supplied.max_days == max_days else None
    home = replace(home, supply=supplied.supply, max_days=max_days, scrub_day=day)
    routine = routine_of(home, replace(usual.routine.style, carried=other.routine.carried))
    return usual._replace(task=replace(usual.task, household=home), routine=routine, homes=[])


def _using(task: Task, litres_per_day: float) -> Task:
    return replace(task, household=replace(task.household, mu=task.household.lam / litres_per_day))


def _depends_on_size(home: Household) -> bool:
    return bool(home.supply.max_litres or home.backup or (home.saving and home.saving.under))


def _sizes(choice: Choice, plan: Plan) -> list[float | None]:
    if not _depends_on_size(choice.task.household):
        return [None]
    if choice.litres_each:
        return list(_FAMILIES)
    uses = [one.use_before for one in choice.homes or plan.homes]
    first = math.floor(math.log(min(uses) / _BEYOND_THE_SURVEY, _USE_STEP))
    last = math.ceil(math.log(max(uses) * _BEYOND_THE_SURVEY, _USE_STEP))
    return [round(_USE_STEP**power, 2) for power in range(first, last + 1)]


def _climb_all(wanted: list[_Wanted], letters: dict[PlanSheet, str]) -> list[list[_Ladder]]:
    """One process climbs all ladders of a supply, since they share many rungs."""
    return [[_ladder(one, x, stores, letters) for x in sizes] for one, sizes, stores in wanted]


def _ladder(
    choice: Choice, size: float | None, stores: tuple[float, float], letters: dict[PlanSheet, str]
) -> _Ladder:
    """`size` is the people, or the litres a day. None stands for any number."""
    task, fewest, most, halvings = choice.task, _FEWEST_DAYS, _MOST_DAYS, 3
    if size:
        use = size * choice.each
        fewest, most = max(fewest, stores[0] / use), min(most, stores[1] / use)
        task, halvings = _using(task, use), 2
    spans = climb(task, choice.sheets, fewest, most, halvings)
    rungs: list[list[Any]] = []
    for span in spans:
        answer = _answer(letters[span.sheet], span.low_lines, span.ends)
        rungs.append([round(span.fewest_days, 9), answer, answer])
    rungs += ([round(span.most_days, 9), None, None] for span in spans[-1:])
    backup = task.household.backup
    return {
        "people": size,
        "each": choice.each,
        "aim": aim_of(task),
        "daysNeeded": _days_needed(store_shape(task), aim_of(task)),
        "backup": backup and backup.kind,
        "loadPrice": backup.price if backup else 0,
        "minutes": backup and backup.minutes,
        "rungs": rungs,
    }


def _known(choice: Choice) -> list[list[Any]]:
    """The survey's own answers, so that the finder and the list never disagree.

    Left out are homes whose use was corrected by their dry days, which the finder does not ask.
    """
    known: dict[tuple[float | None, float], list[Any]] = {}
    for one in (one for one in choice.homes if not one.home.scenario.task.reported):
        size = (choice.litres_each and one.home.people) or round(one.use_before, 6)
        use = size * choice.each
        key = size if _depends_on_size(one.task.household) else None, round(one.capacity / use, 9)
        needed = one.shortfall and one.shortfall.days_needed
        answer = _answer(one.letter, one.promise.low_lines, (one.outcomes,) * 2)
        known.setdefault(key, [*key, answer, needed and needed * one.use_after / use])
    return sorted(known.values(), key=lambda row: row[1])


def _answer(letter: str, lines: LowLevels, ends: Sequence[Outcomes | PairOutcomes]) -> list[Any]:
    answer: list[Any] = [letter, *(round(1 - end.runs_out, 6) for end in ends)]
    low = {
        "save": lines.save_under,
        "order": lines.order_under,
        "savingDays": [round(end.saving_days, 5) for end in ends],
        "loads": [round(end.loads_per_month, 5) for end in ends],
    }
    return [*answer, low] if lines != NO_LOW_LINES or ends[0].loads_per_month else answer
