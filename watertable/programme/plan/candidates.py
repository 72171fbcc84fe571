"""Each distinct home's own table in eighths, and the shared sheets that serve it as well.

Each sheet is followed exactly for the home, and `advice.judge` says whether that is good enough.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple

from watertable.advice import judge
from watertable.advice.fill_table import choose_table
from watertable.advice.lines import lines_of, may_fill_to, with_levels
from watertable.inputs.survey.types import Home
from watertable.model.household import Household, Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.table import Table
from watertable.outputs.pamphlet.content import Style
from watertable.programme.plan.promises import low_line_search
from watertable.programme.plan.scaling import SharedEvaluator, in_eighths, shape_of
from watertable.programme.plan.sheets import (
    EIGHTHS,
    PlanSheet,
    Routine,
    routine_of,
    schedule_of,
    shared_routines,
    single_line,
    style_of,
    with_cards,
    written_out,
)
from watertable.programme.pool import Pool

_OFTEN_DRY, _LITTLE_LEFT = 0.95, 0.1
"""A service level, and the part of a day's use that is tipped out a day."""
_MOST_PROPOSALS = 6
"""Of the homes' own tables under one routine, so many of the commonest are offered to all."""


class OwnTable(NamedTuple):
    """A home's own fill table in eighths, as if it neither saved water nor had a backup."""

    task: Task
    """The task, with the scrub day that was chosen for it."""
    sheet: PlanSheet
    outcomes: Outcomes
    habit: Outcomes


class Candidates(NamedTuple):
    """A home's own table, and the sheets that it could get, each with its outcomes."""

    own: OwnTable
    serving: dict[PlanSheet, Outcomes]
    fallbacks: dict[PlanSheet, Outcomes]
    """Plain sheets, which are safe for the home but lack the gain of its own table."""


class Trials(SharedEvaluator):
    """Tries sheets on a task's home, as assumed and in the outage case."""

    def __init__(self, task: Task, habit: Outcomes | None = None) -> None:
        super().__init__(task.household)
        self.task, self._habit = task, habit
        outage = judge.outage_household(task.household)
        self._outage = outage and SharedEvaluator(outage)

    @cached_property
    def plain(self) -> Outcomes:
        """The outcomes of filling to the top."""
        return self._habit or self.outcomes()

    def can_set(self, sheet: PlanSheet) -> bool:
        """Say whether the store can follow the sheet. A valve or a pump switch is set once."""
        if not self.task.plumbed or sheet.is_plain:
            return True
        line = sheet.table.refills[0] * (self.task.household.capacity or 0.0)
        return sheet.is_one_level and may_fill_to(line, self.task)

    def meets_the_aim(self, sheet: PlanSheet) -> bool:
        """Say whether the task allows the sheet. Under `best`, it must also survive outages."""
        if self.task.best and not self.survives_outages(sheet, single_line(sheet.routine, 1.0)):
            return False
        return judge.meets_the_aim(self.outcomes(sheet), self.plain, self.task)

    def suits_best(self, sheet: PlanSheet) -> bool:
        """Say whether `best` allows the sheet, and its lines are worth marking."""
        if not self.meets_the_aim(sheet):
            return False
        return judge.earns(self.outcomes(sheet), self.plain, self.task, len(sheet.lines))

    def survives_outages(self, sheet: PlanSheet, reference: PlanSheet) -> bool:
        """Say whether the sheet loses few days beside the reference in the outage case."""
        if not (case := self._outage):
            return True
        aim = case.service_level(reference)

        def survives(one: PlanSheet) -> bool:
            return judge.is_safe(case.service_level(one), aim, in_outages=True)

        # A single line is far quicker to follow, and two of them bound a sheet that only fills.
        if (levels := sheet.fill_range) and not self.task.household.supply.max_litres:
            lowest, highest = (single_line(sheet.routine, level) for level in levels)
            return survives(highest) and (survives(lowest) or survives(sheet))
        return survives(sheet)

    def is_too_tight_for_lines(self) -> bool:
        """Say whether `best` would give this home no line, where that is plain without a solve.

        Such a store is often dry, so any line that bites adds too many dry days. It also has too
        little left at a scrub for a line to save. A weak flow or a priced fill or age may still
        call for another table.
        """
        home = self.task.household
        if not self.task.best or home.supply.max_litres or home.prices.fill:
            return False
        if home.prices.health_is_given or self.service_level() > _OFTEN_DRY:
            return False
        use = min(self.plain.litres_bought_per_day, home.litres_per_day)
        return self.plain.litres_discarded_per_day < _LITTLE_LEFT * use


def own_table(task: Task, style: Style) -> OwnTable:
    """Choose the table that a home would get by itself, if only eighths could be marked."""
    task = in_eighths(replace(task, household=task.household.without_dry_day_options()))
    if (trials := Trials(task)).is_too_tight_for_lines():
        plain = single_line(routine_of(task.household, style), 1.0)
        return OwnTable(task, plain, trials.plain, trials.plain)
    chosen = choose_table(task)
    evaluator, litres = chosen.evaluator, task.marks[-1]
    task = replace(task, household=evaluator.household)
    table = with_levels(chosen.table, lambda level: round(8 * level / litres) / 8, 1.0)
    sheet = PlanSheet(routine_of(task.household, style), table)
    own = OwnTable(task, sheet, evaluator.of_table(chosen.table), evaluator.habit())
    return _with_fewer_fills(own) if task.best and task.household.prices.fill else own


def options_among(own: OwnTable, sheets: Iterable[PlanSheet]) -> Candidates:
    """Try sheets that the home can read. If none serves it, its own table is its only option."""
    trials, options = Trials(own.task, own.habit), Candidates(own, {}, {})
    schedule = schedule_of(own.sheet.routine)
    for sheet in sheets:
        if sheet.is_plain:
            if judge.keeps_the_promise(own.habit, own.outcomes, own.task):
                serves = judge.keeps_the_gains(own.habit, own.outcomes, own.habit, own.task)
                (options.serving if serves else options.fallbacks)[sheet] = own.habit
        elif not own.sheet.is_plain and sheet.as_read(schedule, 1.0) == own.sheet.table:
            options.serving[sheet] = own.outcomes
        elif _is_near(sheet, own.sheet) and _serves(sheet, own, trials):
            options.serving[sheet] = trials.outcomes(sheet)
    if not options.serving:
        options.serving[own.sheet] = own.outcomes
    return options


def with_room_for_low_lines(found: Candidates, task: Task) -> Candidates:
    """Drop the sheets that fill so little that the task's home would save or order too often.

    If none is left, the lowest single line that will do serves it, or else the plain sheet.
    """
    own, serving, fallbacks = found
    task = with_scrub_day_of(own, task)
    high_enough = 1.0

    def will_do(sheet: PlanSheet) -> bool:
        nonlocal high_enough
        if sheet.is_one_level and sheet.table.highest_fill >= high_enough:
            return True
        if low_line_search(task, sheet).wants_higher_fill:
            return False
        if sheet.is_one_level:
            high_enough = sheet.table.highest_fill
        return True

    rising = sorted(serving, key=lambda sheet: sheet.table.highest_fill)
    if kept := set(filter(will_do, rising)):
        return Candidates(own, {x: got for x, got in serving.items() if x in kept}, fallbacks)
    trials, top = Trials(own.task, own.habit), rising[-1]
    allows = trials.suits_best if task.best else trials.meets_the_aim
    for level in EIGHTHS[round(8 * top.table.highest_fill) : -1]:
        sheet = single_line(top.routine, level)
        if trials.can_set(sheet) and allows(sheet) and will_do(sheet):
            own = own._replace(outcomes=trials.outcomes(sheet))
            return Candidates(own, {sheet: own.outcomes}, fallbacks)
    plain = fallbacks or {single_line(top.routine, 1.0): own.habit}
    return Candidates(own._replace(outcomes=own.habit), plain, {})


def with_scrub_day_of(own: OwnTable, task: Task, sheet: PlanSheet | None = None) -> Task:
    """Return a home's task with the scrub day of its sheet, or else that of its own table."""
    days = sheet and sheet.routine.scrub_day, own.task.household.scrub_day
    day = next((day for day in days if day is not None), None)
    return task if day is None else replace(task, household=task.household.with_scrub_day(day))


def _is_near(sheet: PlanSheet, own: PlanSheet) -> bool:
    """Say whether a sheet with lines fills so nearly as the home's own that it is worth a trial."""
    rise = sheet.table.highest_fill - own.table.highest_fill
    if own.is_one_level and sheet.is_one_level:  # the gain is about linear in the level
        return -1 / 8 <= rise <= (1 - own.table.highest_fill) / 2
    return not own.is_plain and rise >= -1 / 8


def _serves(sheet: PlanSheet, own: OwnTable, trials: Trials) -> bool:
    reference = single_line(sheet.routine, 1.0) if own.task.best else own.sheet
    if not (trials.can_set(sheet) and trials.survives_outages(sheet, reference)):
        return False
    got = trials.outcomes(sheet)
    return (
        judge.keeps_the_promise(got, own.outcomes, own.task)
        and judge.keeps_the_gains(got, own.outcomes, own.habit, own.task)
        and (not own.task.best or trials.suits_best(sheet))
    )


def _with_fewer_fills(own: OwnTable) -> OwnTable:
    """Round the table for finer marks, if the search among eighths found no saving of money.

    In a large store eighths are so coarse that the search can miss two lines that save fills.
    """
    task, trials = own.task, Trials(own.task, own.habit)

    def saves_money(outcomes: Outcomes) -> bool:
        _, money, _ = judge.gains(outcomes, own.habit, task)
        return money >= 1

    if task.plumbed or saves_money(own.outcomes):
        return own
    fine = choose_table(replace(task, marks=(), scrub_day_is_fixed=True))
    if not saves_money(earned := fine.evaluator.of_table(fine.table)):
        return own
    rounded = (PlanSheet(own.sheet.routine, x) for x in _roundings(fine.table, task.marks[-1]))
    sheet = max(
        (own.sheet, *filter(trials.suits_best, rounded)),
        key=lambda one: judge.gain_kept(trials.outcomes(one), earned, own.habit, task),
    )
    return own if sheet == own.sheet else own._replace(sheet=sheet, outcomes=trials.outcomes(sheet))


def _roundings(table: Table, litres: float) -> Iterator[Table]:
    """Yield the table with each of its lines moved to the eighth below or above."""
    lines = lines_of(table, litres)
    nearest = ({math.floor(8 * x / litres) or 1, math.ceil(8 * x / litres)} for x in lines)
    for counts in product(*map(sorted, nearest)):
        moved = {0.0: 0.0, litres: 1.0} | {x: n / 8 for x, n in zip(lines, counts, strict=True)}
        yield with_levels(table, moved.__getitem__, 1.0)


class HomeType(NamedTuple):
    """Homes of one type have the same fill table, whatever their size."""

    shape: Task
    style: Style
    scrubs_any_day: bool


def find_candidates(
    homes: list[Home], tasks: list[Task], printed: Iterable[PlanSheet], pool: Pool
) -> tuple[list[Hashable], dict[Hashable, Candidates]]:
    """Return a key for each home's task, and each key's candidates. `printed` sheets are tried too.

    The candidates' litres and money are those of the first home of a type.
    """
    styles = [style_of(home.scenario) for home in homes]
    # Every sheet has the cards that any home needs, so that they add no sheets. Only kinds of
    # backup do, and a home without one gets the commonest kind's card.
    cards = reduce(with_cards, (style for style, _ in Counter(styles).most_common()))
    types, first = [], dict[HomeType, tuple[Task, Style]]()
    for home, task, style in zip(homes, _with_common_scrub_day(homes, tasks), styles, strict=True):
        shape = shape_of(replace(task, household=task.household.without_dry_day_options()))
        types.append(HomeType(shape, style, home.scrubs_any_day))
        first.setdefault(types[-1], (task, with_cards(style, cards)))
    # Types that can share a grid are put next to each other.
    calls = {key: first[key] for key in sorted(first, key=lambda x: _grid_order(x.shape.household))}
    owns = pool.map("Solving each type of home", own_table, calls)
    offers = _offers(owns, Counter(types), list(printed))
    # Only a home whose own table has lines needs a worker, as plain sheets need no evaluation.
    lined = {key: (own, offers[key]) for key, own in owns.items() if not own.sheet.is_plain}
    found = pool.map("Trying shared sheets", options_among, lined)
    found |= {x: options_among(owns[x], offers[x]) for x in owns if x not in lined}
    # The limits on saving and ordering also depend on figures that a type leaves out.
    keys = [
        (key, shape_of(task) if key in lined and task.household.has_dry_day_options else None)
        for key, task in zip(types, tasks, strict=True)
    ]
    limited = {key: (found[key[0]], task) for key, task in zip(keys, tasks, strict=True) if key[1]}
    raised = pool.map("Leaving room for low lines", with_room_for_low_lines, limited)
    return list(keys), {key: raised.get(key) or found[key[0]] for key in keys}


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
    offers = {}
    for key, own in owns.items():
        readable = [rewritten[key]]
        for routine, listed in offered.items():
            # A sheet may have more cards than the home needs, or in an earlier plan too few.
            needed = own.sheet.routine._replace(style=with_cards(key.style, routine.style))
            if needed.can_read(routine, any_day=key.scrubs_any_day):
                readable += listed
        offers[key] = list(dict.fromkeys(readable))
    return offers


def _with_common_scrub_day(homes: list[Home], tasks: list[Task]) -> list[Task]:
    """Where supply is daily and any day will do, the scrub takes the day of most other homes."""
    bound = (home.scenario.task.household.scrub_day for home in homes if not home.scrubs_any_day)
    usual = Counter(day for day in bound if day is not None).most_common(1)
    return [
        replace(task, household=task.household.with_scrub_day(usual[0][0]))
        if usual and home.scrubs_any_day
        else task
        for home, task in zip(homes, tasks, strict=True)
    ]
