"""The finder's answers, for a home that is not on the list.

A sheet's outcomes depend on a home's size only through the days of use that it stores. So each
supply has one ladder of such homes, solved and tried like the survey's. A limit on the litres of a
supply spoils that, and then there is a ladder for each size of family.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from watertable.advice.missed_target import litres_needed
from watertable.model.household import Supply
from watertable.programme.plan.assign import Plan, Planned, days_stored, favourite
from watertable.programme.plan.routines import Routine
from watertable.programme.plan.serving import HomeType, Served, serve
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.pool import Pool

MOST_SUPPLIES, _MOST_PEOPLE = 12, 12
_FEWEST_DAYS, _MOST_DAYS = 0.25, 64.0
_RUNG, _COARSE_RUNG = 1.12, 1.3
_HALVINGS = 3
Rungs = dict[float, tuple[Served, PlanSheet | None]]
"""By the days of use stored: a home, and the sheet that it gets."""


class Ladder(NamedTuple):
    """`kind` has the use of `people`, or of any number if that is None."""

    kind: HomeType
    people: int | None
    litres_each: float | None
    """None where use is given in litres a day."""
    known: dict[float, Planned]
    """The survey's own homes, by their days of use."""


def ladders_of(plan: Plan) -> list[list[Ladder]]:
    """For each of the commonest supplies."""
    groups = defaultdict[tuple[Routine, Supply], list[Planned]](list)
    for one in plan.homes:
        groups[one.served.kind.calendar, one.served.task.household.supply].append(one)
    commonest = sorted(groups.values(), key=len, reverse=True)[:MOST_SUPPLIES]
    return [list(_ladders(homes)) for homes in commonest]


def answers(plan: Plan, supplies: list[list[Ladder]], pool: Pool) -> list[list[dict[str, Any]]]:
    ladders = {(i, j): one for i, some in enumerate(supplies) for j, one in enumerate(some)}
    climbed: dict[tuple[int, int], Rungs] = {
        key: {days: (one.served, one.sheet) for days, one in ladder.known.items()}
        for key, ladder in ladders.items()
    }
    for wanted in (_missing_rungs, *[_rungs_in_gaps] * _HALVINGS):
        calls = {
            (key, days): (_storing(ladder.kind, days), list(plan.letters))
            for key, ladder in ladders.items()
            for days in wanted(ladder, climbed[key])
        }
        for (key, days), served in pool.map("Solving for the finder", serve, calls).items():
            climbed[key][days] = served, favourite(served.sheets)
    found: list[list[dict[str, Any]]] = [[] for _ in supplies]
    for key, ladder in ladders.items():
        rungs = climbed[key]
        home, aim = ladder.kind.task.household, next(iter(rungs.values()))[0].aim
        needed = litres_needed(home, aim)
        found[key[0]].append(
            {
                "people": ladder.people,
                "each": ladder.litres_each or 1,
                "aim": aim,
                "daysNeeded": needed and needed / home.litres_per_day,
                "rungs": list(_rungs(sorted(rungs.items()), plan.letters)),
            }
        )
    return found


def _ladders(homes: list[Planned]) -> Iterator[Ladder]:
    """Other figures that differ between homes are taken from the commonest."""

    def others(one: Planned) -> object:
        home = one.served.task.household
        each = one.home.people and round(home.litres_per_day / one.home.people, 6)
        return each, home.lam, home.uncertainty, one.served.task.target, one.served.task.best

    usual = Counter(map(others, homes)).most_common(1)[0][0]
    homes = sorted(
        (h for h in homes if others(h) == usual), key=lambda h: -h.served.task.household.mu
    )
    middle = homes[len(homes) // 2]
    task = replace(middle.served.task, step=None, marks=())
    kind = middle.served.kind._replace(task=task)
    each = middle.home.people and task.household.litres_per_day / middle.home.people
    if not task.household.supply.max_litres:
        yield Ladder(kind, None, each, {days_stored(h.served.task): h for h in homes})
        return
    for people in range(1, _MOST_PEOPLE + 1) if each else ():
        known = {days_stored(h.served.task): h for h in homes if h.home.people == people}
        sized = replace(task.household, mu=task.household.lam / (people * (each or 1)))
        yield Ladder(kind._replace(task=replace(task, household=sized)), people, each, known)


def _missing_rungs(ladder: Ladder, rungs: Rungs) -> Iterator[float]:
    """Enough between the survey's own that no step is larger than a rung."""
    rung = _COARSE_RUNG if ladder.people else _RUNG
    below = None
    for above in sorted({*rungs, _FEWEST_DAYS, _MOST_DAYS}):
        if below is not None:
            steps = math.ceil(math.log(above / below, rung))
            yield from (below * (above / below) ** (step / steps) for step in range(1, steps))
        if above not in rungs:
            yield above
        below = above


def _rungs_in_gaps(_: Ladder, rungs: Rungs) -> Iterator[float]:
    """Halfway between two that have different sheets, and none in common."""
    for below, above in pairwise(sorted(rungs)):
        lower, upper = (rungs[days][0].sheets.keys() for days in (below, above))
        if lower and upper and lower.isdisjoint(upper):
            yield math.sqrt(below * above)


def _storing(kind: HomeType, days: float) -> HomeType:
    home = replace(kind.task.household, capacity=days * kind.task.household.litres_per_day)
    return kind._replace(task=replace(kind.task, household=home))


def _rungs(
    rungs: list[tuple[float, tuple[Served, PlanSheet | None]]], letters: dict[PlanSheet, str]
) -> Iterator[list[Any]]:
    """The days; the sheet and its share there; a sheet that serves the next rung too, and its
    shares at both."""
    for index, (days, (home, sheet)) in enumerate(rungs):
        here = sheet and [letters[sheet], round(home.sheets[sheet].enough_water, 6)]
        above = rungs[index + 1][1][0].sheets if rungs[index + 1 :] else {}
        both = favourite(s for s in home.sheets if s in above and s in letters)
        ends = both and [round(sheets[both].enough_water, 6) for sheets in (home.sheets, above)]
        yield [round(days, 9), here, both and ends and [letters[both], *ends]]
