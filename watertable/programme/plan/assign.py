"""From a survey's homes to the sheets, and who gets which."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

from watertable.inputs.scenario import Scenario
from watertable.model.household import Task
from watertable.model.outcomes.types import Outcomes
from watertable.programme.plan.cover import fewest
from watertable.programme.plan.routines import routine_of, shared_routines
from watertable.programme.plan.serving import HomeType, Served, also_serving, serve
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.plan.survey.homes import Home
from watertable.programme.plan.survey.read import Survey
from watertable.programme.pool import Pool


class Planned(NamedTuple):
    home: Home
    served: Served
    sheet: PlanSheet
    letter: str

    @property
    def outcomes(self) -> Outcomes:
        return self.served.sheets[self.sheet]


@dataclass(frozen=True)
class Plan:
    survey: Survey
    letters: dict[PlanSheet, str]
    homes: list[Planned]

    def copies(self, sheet: PlanSheet) -> Counter[str]:
        """By language."""
        holders = (one.home.scenario for one in self.homes if one.sheet == sheet)
        return Counter(code for scenario in holders for code in scenario.languages)


def make_plan(survey: Survey, pool: Pool) -> Plan:
    scenarios = _with_common_scrub_day(survey.homes)
    shared = shared_routines(map(routine_of, scenarios))
    kinds = [HomeType(one.task, own := routine_of(one), shared[own]) for one in scenarios]
    served = pool.map("Solving each kind of home", serve, {kind: (kind,) for kind in kinds})
    _try_each_others_sheets(served, pool)
    chosen = fewest(home.sheets for home in served.values())
    for home in served.values():
        home.sheets = {sheet: home.sheets[sheet] for sheet in chosen if sheet in home.sheets}
    given = _given(served)
    routines = list(dict.fromkeys(one for kind in kinds for one in (kind.calendar, kind.shared)))
    used = sorted(
        (sheet for sheet in chosen if sheet in given.values()),
        key=lambda sheet: (routines.index(sheet.calendar), -sheet.table.highest_fill),
    )
    letters = dict(zip(used, _letters(), strict=False))
    homes = zip(survey.homes, kinds, strict=True)
    return Plan(
        survey, letters, [Planned(h, served[k], given[k], letters[given[k]]) for h, k in homes]
    )


def favourite(sheets: Iterable[PlanSheet]) -> PlanSheet | None:
    """Among those that serve a home: the fewest lines, and then the fewest dry days."""
    return min(sheets, key=lambda s: (len(s.lines), -s.table.highest_fill), default=None)


def days_stored(task: Task) -> float:
    return round((task.household.capacity or 0.0) / task.household.litres_per_day, 9)


def _with_common_scrub_day(homes: list[Home]) -> list[Scenario]:
    """Where supply is daily and any day will do, the scrub takes the day of most other homes."""
    bound = (home.scenario.task.household.scrub_day for home in homes if not home.scrubs_any_day)
    usual = Counter(day for day in bound if day is not None).most_common(1)

    def moved(task: Task) -> Task:
        return replace(task, household=task.household.with_scrub_day(usual[0][0]))

    return [
        replace(home.scenario, task=moved(home.scenario.task))
        if usual and home.scrubs_any_day
        else home.scenario
        for home in homes
    ]


def _try_each_others_sheets(served: dict[HomeType, Served], pool: Pool) -> None:
    every = list(dict.fromkeys(sheet for home in served.values() for sheet in home.sheets))
    calls = {
        kind: (home, untried)
        for kind, home in served.items()
        if (untried := [s for s in every if home.may_suit(s) and s not in home.sheets])
    }
    for kind, found in pool.map("Trying shared sheets", also_serving, calls).items():
        served[kind].sheets |= found


def _given(served: dict[HomeType, Served]) -> dict[HomeType, PlanSheet]:
    """Homes that store the same days of use get the same sheet, wherever one serves them all."""
    alike = defaultdict[object, list[HomeType]](list)
    for kind in served:
        alike[kind.calendar, kind.task.household.supply, days_stored(kind.task)].append(kind)
    given = {}
    for kinds in alike.values():
        common = [s for s in served[kinds[0]].sheets if all(s in served[k].sheets for k in kinds)]
        for kind in kinds:
            sheet = favourite(common or served[kind].sheets)
            assert sheet is not None
            given[kind] = sheet
    return given


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))
