"""Choose the sheets to print, as a set cover with a limit on its size, and who gets which."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from watertable.advice.judge import gain
from watertable.errors import WatertableError
from watertable.inputs.survey.types import Survey
from watertable.model.demand import Floats
from watertable.model.household import Task
from watertable.programme.plan import finder
from watertable.programme.plan.candidates import Candidates, find_candidates, with_scrub_day_of
from watertable.programme.plan.previous import PreviousPlan
from watertable.programme.plan.promises import Promise, promise_with_low_lines
from watertable.programme.plan.reported import corrections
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


def make_plan(
    survey: Survey, pool: Pool, most_sheets: int | None = None, previous: PreviousPlan | None = None
) -> Plan:
    """Choose the sheets and give one to each home, keeping the previous plan's where they serve."""
    letters = dict(previous.letters) if previous else {}
    visits = previous.visits_to(survey) if previous else [None] * len(survey.homes)
    tasks = [home.scenario.task for home in survey.homes]
    calibrations, fit = corrections(tasks)
    tasks = [c.applied_to(x) if c else x for x, c in zip(tasks, calibrations, strict=True)]
    types, by_type = find_candidates(survey.homes, tasks, letters, pool)
    # A limit that differs from the previous plan's asks for some homes to change their sheets.
    change = most_sheets - previous.most_sheets if most_sheets and previous else 0
    codes = {letter: sheet.code for sheet, letter in letters.items()}
    needs = {key: _need_of(found) for key, found in by_type.items()}
    kept = [
        _kept_code(needs[key], visit, codes, may_keep_fallback=change <= 0)
        for key, visit in zip(types, visits, strict=True)
    ]
    sheets = (x for found in by_type.values() for x in found.serving | found.fallbacks)
    effort = {sheet.code: sheet.effort for sheet in sheets}
    chosen = choose_sheets(
        (needs[key] for key, code in zip(types, kept, strict=True) if not code or change < 0),
        effort | {code: 0 for code in kept if code},
        most_sheets or USUAL_MOST_SHEETS,
        {code for code in kept if code and change >= 0},
    )
    given = [
        _best_option(by_type[key], [code] if code in chosen else chosen)
        for key, code in zip(types, kept, strict=True)
    ]
    _add_letters(letters, given, ascii_uppercase)
    homes = []
    rows = zip(survey.homes, tasks, types, given, visits, calibrations, strict=True)
    for home, task, key, sheet, visit, calibration in rows:
        task = with_scrub_day_of(by_type[key].own, task, sheet)
        promise, forgone = _by_filling(task, sheet, by_type[key])
        letter = letters[sheet]
        homes.append(Planned(home, task, sheet, letter, promise, None, forgone, visit, calibration))
    homes = _with_low_lines(_with_shortfalls(homes, pool), pool)
    if previous and previous.earlier and not any(one.needs_visit for one in homes):
        # Nothing has changed, so the last run's lists of changes may still wait to be printed.
        visits = previous.earlier.visits_to(survey)
        homes = [replace(one, previous=had) for one, had in zip(homes, visits, strict=True)]
    most, to_serve_all = most_sheets or USUAL_MOST_SHEETS, fewest_serving(needs.values())
    plan = Plan(survey, homes, letters, most, to_serve_all, previous is not None, fit=fit)
    plain = finder.plain_sheets(finder.choices_of(plan))
    _add_letters(letters, plain, ascii_uppercase[::-1])  # from Z down, to tell spares apart
    in_use = plan.sheets
    return replace(plan, spares={letters[x]: x for x in plain if letters[x] not in in_use})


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


def _by_filling(task: Task, sheet: PlanSheet, found: Candidates) -> tuple[Promise, Forgone | None]:
    """Return what the sheet alone brings a home, and what it forgoes if that is a fallback."""
    own, serving, fallbacks = found
    size = task.household.litres_per_day / own.task.household.litres_per_day
    promise = Promise((serving | fallbacks)[sheet], own.habit).resized(size)
    if sheet in serving:
        return promise, None
    plain, lined = promise.habit, resized(own.outcomes, size)
    return promise, Forgone(
        plain.litres_discarded_per_day - lined.litres_discarded_per_day,
        (plain.money_per_month or 0.0) - (lined.money_per_month or 0.0),
        plain.water_age_days - lined.water_age_days,
    )


def _need_of(found: Candidates) -> Need:
    own, *sides = found
    serving, fallbacks = (frozenset(sheet.code for sheet in side) for side in sides)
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
    own, *options = found
    side = next(side for side in options if any(sheet.code in codes for sheet in side))
    return min(
        (sheet for sheet in side if sheet.code in codes),
        key=lambda sheet: (len(sheet.lines), -round(gain(side[sheet], own.habit, own.task), 6)),
    )


def _add_letters(letters: dict[PlanSheet, str], sheets: Iterable[PlanSheet], order: str) -> None:
    """Give each new sheet the next letter that has never been used, a routine's sheets together."""
    by_code = {sheet.code: letter for sheet, letter in letters.items()}
    every = ("".join(x) for length in count(1) for x in product(order, repeat=length))
    unused = (letter for letter in every if letter not in letters.values())
    sheets = list(dict.fromkeys(sheets))
    routines = [sheet.routine for sheet in sheets]
    sheets.sort(key=lambda x: (routines.index(x.routine), -x.table.highest_fill, len(x.lines)))
    for sheet in sheets:
        letters[sheet] = by_code[sheet.code] = by_code.get(sheet.code) or next(unused)


def _with_shortfalls(homes: list[Planned], pool: Pool) -> list[Planned]:
    """Find the store that each home needs, if its own is too small without saving or backup."""
    keys = [
        (store_shape(one.task), aim)
        if 1 - one.promise.habit.runs_out < (aim := aim_of(one.task))
        else None
        for one in homes
    ]
    found = pool.map("Sizing stores", days_needed, {key: key for key in keys if key})
    pairs = zip(homes, keys, strict=True)
    return [replace(one, shortfall=Shortfall(found[key])) if key else one for one, key in pairs]


def _with_low_lines(homes: list[Planned], pool: Pool) -> list[Planned]:
    """Add saving and backup to the promises. Homes of one shape and sheet share the work."""
    keys = [
        one.task.household.has_dry_day_options and (shape_of(one.task), one.sheet) for one in homes
    ]
    # The first home of a shape stands for it, since a warning gives that home's figures.
    solved = {key: one for key, one in zip(keys[::-1], homes[::-1], strict=True) if key}
    calls = {key: (x.task, x.sheet, x.home.scenario.place) for key, x in solved.items()}
    found = pool.map("Choosing saving and order lines", promise_with_low_lines, calls)
    return [
        replace(one, promise=found[key].resized(one.use_after / solved[key].use_after))
        if key
        else one
        for one, key in zip(homes, keys, strict=True)
    ]
