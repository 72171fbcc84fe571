"""Choose the sheets to print, as a set cover with a limit on its size, and who gets which."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from watertable.advice.judge import gain
from watertable.errors import Place, WatertableError
from watertable.inputs.survey.types import Survey
from watertable.model.demand import Floats
from watertable.model.household import Task
from watertable.notices import significant
from watertable.programme.plan.candidates import Candidates, find_candidates
from watertable.programme.plan.previous import PreviousPlan
from watertable.programme.plan.promises import Promise, promise_with_low_lines
from watertable.programme.plan.scaling import resized, shape_of, store_shape
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.plan.storage import days_needed
from watertable.programme.plan.types import Forgone, Plan, Planned, Shortfall, Visit, aim_of
from watertable.programme.pool import Pool

USUAL_MOST_SHEETS = 12
_SHEET_COST = 0.01
"""Far below any home's `gain`, so that serving a home comes before saving a sheet."""


class Need(NamedTuple):
    """The sheets, by their codes, that one home could get."""

    serving: frozenset[str]
    fallbacks: frozenset[str] = frozenset()
    """Sheets that are safe for it, but lack the gain of those that serve it."""
    gain: float = 1.0
    """What it loses by getting a fallback, in lines earned. It is at least 1."""


class _Given(NamedTuple):
    """One home, once its sheet is chosen."""

    task: Task
    sheet: PlanSheet
    candidates: Candidates
    place: Place

    @property
    def size(self) -> float:
        """Its use, over that of the home for which its type was solved."""
        solved = self.candidates.own.task.household
        return self.task.household.litres_per_day / solved.litres_per_day


def make_plan(
    survey: Survey, pool: Pool, most_sheets: int | None = None, previous: PreviousPlan | None = None
) -> Plan:
    """Choose the sheets and give one to each home, keeping the previous plan's where they serve."""
    letters = dict(previous.letters) if previous else {}
    visits = previous.visits_to(survey) if previous else [None] * len(survey.homes)
    types, by_type = find_candidates(survey.homes, letters, pool)
    candidates = [by_type[key] for key in types]
    # A limit that differs from the previous plan's asks for some homes to change their sheets.
    change = most_sheets - previous.most_sheets if most_sheets and previous else 0
    codes = {letter: sheet.code for sheet, letter in letters.items()}
    needs = {key: _need_of(found) for key, found in by_type.items()}
    kept = [
        _kept_code(needs[key], visit, codes, may_keep_fallback=change <= 0)
        for key, visit in zip(types, visits, strict=True)
    ]
    sheets = (x for found in by_type.values() for side in found.options for x in side)
    effort = {sheet.code: sheet.effort for sheet in sheets}
    chosen = choose_sheets(
        (needs[key] for key, code in zip(types, kept, strict=True) if not code or change < 0),
        effort | {code: 0 for code in kept if code},
        most_sheets or USUAL_MOST_SHEETS,
        {code for code in kept if code and change >= 0},
    )
    given = []
    for home, found, code in zip(survey.homes, candidates, kept, strict=True):
        sheet = _best_option(found, [code] if code in chosen else chosen)
        task = _task_under(home.scenario.task, found, sheet)
        given.append(_Given(task, sheet, found, home.scenario.place))
    _add_letters(letters, [one.sheet for one in given])
    parts = survey.homes, given, _promises(given, pool), _shortfalls(given, pool), visits
    homes = []
    for home, one, promise, shortfall, visit in zip(*parts, strict=True):
        letter, forgone = letters[one.sheet], _forgone(one)
        homes.append(Planned(home, one.task, one.sheet, letter, promise, shortfall, forgone, visit))
    to_serve_all = fewest_serving(needs.values())
    most = most_sheets or USUAL_MOST_SHEETS
    return Plan(survey, homes, letters, most, to_serve_all, previous is not None)


def choose_sheets(
    needs: Iterable[Need], effort: Mapping[str, int], most: int, kept: Collection[str] = ()
) -> list[str]:
    """Keep as much gain as `most` sheets can, then use the fewest, and then the least `effort`.

    `effort` names every sheet. The limit gives way if the `kept` sheets, together with a safe one
    for every home, are more.
    """
    gains = defaultdict[Need, float](float)
    for need in needs:
        gains[need._replace(gain=1.0)] += need.gain
    codes = list(effort)
    serves = _holds([need.serving for need in gains], codes)
    is_safe = _holds([need.serving | need.fallbacks for need in gains], codes)
    is_kept = _holds([kept], codes)[0]
    forced = _cheapest(np.ones(len(codes)), is_kept, LinearConstraint(is_safe, lb=1)).sum()
    # After a variable for each sheet comes one for each need, which is 1 if it gets a fallback.
    falls_back, none = np.eye(len(gains)), np.zeros(len(gains))
    efforts = np.array(list(effort.values())) / (1 + sum(effort.values()))
    taken = _cheapest(
        np.r_[_SHEET_COST * (1 + efforts), list(gains.values())],
        np.r_[is_kept, none],
        LinearConstraint(np.c_[is_safe, 0 * falls_back], lb=1),
        LinearConstraint(np.c_[serves, falls_back], lb=1),
        LinearConstraint(np.r_[np.ones(len(codes)), none], ub=max(most, forced)),
    )
    return [code for code, is_taken in zip(codes, taken, strict=False) if is_taken]


def fewest_serving(needs: Iterable[Need]) -> int:
    """Return the fewest sheets with which no home would get a fallback."""
    sets = list({need.serving for need in needs})
    serves = _holds(sets, sorted(frozenset[str]().union(*sets)))
    ones = np.ones(serves.shape[1])
    return int(_cheapest(ones, 0 * ones, LinearConstraint(serves, lb=1)).sum())


def _holds(sets: Sequence[Collection[str]], codes: Sequence[str]) -> Floats:
    """Return 1 or 0 by [set, code]."""
    found = [[code in some for code in codes] for some in sets]
    return np.array(found, float).reshape(len(sets), len(codes))


def _cheapest(costs: Floats, lowest: Floats, *constraints: LinearConstraint) -> Floats:
    bounds, exactly = Bounds(lowest, 1), {"mip_rel_gap": 1e-9}
    found = milp(costs, constraints=constraints, integrality=1, bounds=bounds, options=exactly)
    if not found.success:
        raise WatertableError(f"The sheets could not be chosen: {found.message}")
    return np.asarray(np.round(found.x))


def _forgone(one: _Given) -> Forgone | None:
    own, options = one.candidates
    if one.sheet in options.serving:
        return None
    plain, lined = (resized(outcomes, one.size) for outcomes in (own.habit, own.outcomes))
    return Forgone(
        plain.litres_discarded_per_day - lined.litres_discarded_per_day,
        (plain.money_per_month or 0.0) - (lined.money_per_month or 0.0),
        plain.water_age_days - lined.water_age_days,
    )


def _need_of(found: Candidates) -> Need:
    serving, fallbacks = (frozenset(sheet.code for sheet in side) for side in found.options)
    own = found.own
    return Need(serving, fallbacks, max(gain(own.outcomes, own.habit, own.task), 1.0))


def _kept_code(
    need: Need, visit: Visit | None, codes: dict[str, str], *, may_keep_fallback: bool
) -> str | None:
    """Return the code of the sheet that a home has, if that is still as good for it as it was."""
    code = codes.get(visit.letter) if visit else None
    is_as_before = visit and visit.is_fallback and may_keep_fallback and code in need.fallbacks
    return code if code in need.serving or is_as_before else None


def _best_option(found: Candidates, codes: Collection[str | None]) -> PlanSheet:
    """Pick among the printed sheets: one that serves, with the fewest lines and the most gain."""
    own, options = found
    side = next(side for side in options if any(sheet.code in codes for sheet in side))
    return min(
        (sheet for sheet in side if sheet.code in codes),
        key=lambda sheet: (len(sheet.lines), -round(gain(side[sheet], own.habit, own.task), 6)),
    )


def _task_under(task: Task, found: Candidates, sheet: PlanSheet) -> Task:
    """Return a home's task with the scrub day that it will keep."""
    days = sheet.routine.scrub_day, found.own.task.household.scrub_day
    day = next((day for day in days if day is not None), None)
    return task if day is None else replace(task, household=task.household.with_scrub_day(day))


def _add_letters(letters: dict[PlanSheet, str], sheets: Iterable[PlanSheet]) -> None:
    """Give each new sheet the next letter that has never been used, a routine's sheets together."""
    by_code = {sheet.code: letter for sheet, letter in letters.items()}
    every = ("".join(x) for length in count(1) for x in product(ascii_uppercase, repeat=length))
    unused = (letter for letter in every if letter not in letters.values())
    sheets = list(dict.fromkeys(sheets))
    routines = [sheet.routine for sheet in sheets]
    sheets.sort(key=lambda x: (routines.index(x.routine), -x.table.highest_fill, len(x.lines)))
    for sheet in sheets:
        letters[sheet] = by_code[sheet.code] = by_code.get(sheet.code) or next(unused)


def _promises(given: list[_Given], pool: Pool) -> list[Promise]:
    """Find each home's promise. Only saving and backup need further evaluation."""
    keys = [(shape_of(one.task), one.sheet) for one in given]
    calls: dict[tuple[Task, PlanSheet], tuple[Task, PlanSheet, Place]] = {}
    for key, one in zip(keys, given, strict=True):
        if one.task.household.has_dry_day_options:
            calls.setdefault(key, (one.task, one.sheet, one.place))
    found = pool.map("Choosing saving and order lines", promise_with_low_lines, calls)

    def promise_to(key: tuple[Task, PlanSheet], one: _Given) -> Promise:
        if key in found:
            use = one.task.household.litres_per_day
            return found[key].resized(use / calls[key][0].household.litres_per_day)
        own, (serving, fallbacks) = one.candidates
        outcomes = (serving | fallbacks)[one.sheet]
        return Promise(outcomes, own.habit).resized(one.size)

    return list(map(promise_to, keys, given))


def _shortfalls(given: list[_Given], pool: Pool) -> list[Shortfall | None]:
    """Find the store that each home needs, if its own is too small without saving or backup."""
    keys = {
        index: (store_shape(one.task), aim_of(one.task))
        for index, one in enumerate(given)
        if one.candidates.own.habit.enough_water < aim_of(one.task)
    }
    found = pool.map("Sizing stores", days_needed, {key: key for key in keys.values()})

    def shortfall(days: float | None, one: _Given) -> Shortfall:
        return Shortfall(days and _up_to_two_figures(days * one.task.household.litres_per_day))

    return [shortfall(found[keys[i]], one) if i in keys else None for i, one in enumerate(given)]


def _up_to_two_figures(litres: float) -> float:
    step = 10.0 ** (math.floor(math.log10(litres)) - 1)
    return significant(math.ceil(litres / step) * step, 2)
