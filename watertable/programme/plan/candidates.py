"""Solve each distinct home once, and find the sheets that it could share with others."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from watertable.inputs.survey.types import Home
from watertable.model.household import Household, Task
from watertable.programme.plan.routines import Routine, Style, shared_routines, style_of
from watertable.programme.plan.scaling import shape_of
from watertable.programme.plan.serving import OwnTable, SheetOptions, options_among, own_table
from watertable.programme.plan.sheets import EIGHTHS, PlanSheet, single_line, written_out
from watertable.programme.pool import Pool

_MOST_PROPOSALS = 6
"""Of the homes' own tables under one routine, so many of the commonest are offered to all."""


class HomeType(NamedTuple):
    """Homes of one type have the same fill table, whatever their size."""

    shape: Task
    style: Style
    scrubs_any_day: bool
    saves: bool
    orders: bool


class Candidates(NamedTuple):
    """A type's own table and its options, as found for the first home of that type."""

    own: OwnTable
    options: SheetOptions


def find_candidates(
    homes: list[Home], printed: Iterable[PlanSheet], pool: Pool
) -> tuple[list[HomeType], dict[HomeType, Candidates]]:
    """Return each home's type, and each type's candidates. `printed` sheets are tried too."""
    households = [home.scenario.task.household for home in homes]
    # Every sheet has the dry day's card if any home needs it, so that low lines add no sheets.
    saving, backup = any(h.saving for h in households), any(h.backup for h in households)
    types, first = [], dict[HomeType, tuple[Task, Style]]()
    for home, task in zip(homes, _with_common_scrub_day(homes), strict=True):
        style = style_of(home.scenario, saving=saving, backup=backup)
        shape = shape_of(replace(task, household=task.household.without_dry_day_options()))
        options = bool(task.household.saving), bool(task.household.backup)
        types.append(HomeType(shape, style, home.scrubs_any_day, *options))
        first.setdefault(types[-1], (task, style))
    # Types that can share a grid are put next to each other.
    in_order = sorted(first, key=lambda key: _grid_order(key.shape.household))
    owns = pool.map("Solving each type of home", own_table, {key: first[key] for key in in_order})
    offers = _offers(owns, Counter(types), list(printed))
    # Only a home whose own table has lines needs a worker, as plain sheets need no evaluation.
    lined = {key: (own, offers[key]) for key, own in owns.items() if not own.sheet.is_plain}
    found = pool.map("Trying shared sheets", options_among, lined)
    return types, {
        key: Candidates(own, found.get(key) or options_among(own, offers[key]))
        for key, own in owns.items()
    }


def _grid_order(shape: Household) -> tuple[str, float]:
    return repr(replace(shape, capacity=None)), shape.capacity or 0.0


def _offers(
    owns: dict[HomeType, OwnTable], counts: Counter[HomeType], printed: list[PlanSheet]
) -> dict[HomeType, list[PlanSheet]]:
    """List for each type the sheets that it can read: single lines, and homes' own tables."""
    routines = (own.sheet.routine for own in owns.values())
    shared = shared_routines(routines, (sheet.routine for sheet in printed))
    rewritten, proposed = {}, defaultdict[Routine, Counter[PlanSheet]](Counter)
    for key, own in owns.items():
        routine = shared[own.sheet.routine]
        sheet = single_line(routine, 1.0) if own.sheet.is_plain else written_out(own.sheet, routine)
        rewritten[key] = sheet
        proposed[routine][sheet] += counts[key]
    offered = defaultdict[Routine, list[PlanSheet]](list)
    for sheet in printed:
        offered[sheet.routine].append(sheet)
    for routine, sheets in proposed.items():
        offered[routine] += [single_line(routine, fraction) for fraction in EIGHTHS]
        offered[routine] += [sheet for sheet, _ in sheets.most_common(_MOST_PROPOSALS)]

    def can_read(key: HomeType, routine: Routine) -> bool:
        """A sheet from an earlier plan may lack a dry day's card that only other homes need."""
        own, cards = owns[key].sheet.routine, routine.style
        own = own._replace(style=own.style._replace(saving=cards.saving, backup=cards.backup))
        has_its_cards = cards.saving >= key.saves and cards.backup >= key.orders
        return has_its_cards and own.can_read(routine, any_day=key.scrubs_any_day)

    def offers_to(key: HomeType) -> list[PlanSheet]:
        readable = (offered[routine] for routine in offered if can_read(key, routine))
        return list(dict.fromkeys([rewritten[key], *(x for some in readable for x in some)]))

    return {key: offers_to(key) for key in owns}


def _with_common_scrub_day(homes: list[Home]) -> list[Task]:
    """Where supply is daily and any day will do, the scrub takes the day of most other homes."""
    bound = (home.scenario.task.household.scrub_day for home in homes if not home.scrubs_any_day)
    usual = Counter(day for day in bound if day is not None).most_common(1)

    def task_of(home: Home) -> Task:
        task = home.scenario.task
        if not (usual and home.scrubs_any_day):
            return task
        return replace(task, household=task.household.with_scrub_day(usual[0][0]))

    return list(map(task_of, homes))
