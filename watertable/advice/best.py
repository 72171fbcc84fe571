"""`enough_water: best`: the thriftiest simple table that is all but as safe as the habit.

BiDS is run at the shortage price whose optimal rule uses most of the allowance of dry days. That
rule shows where lines belong, and bounds what they can gain. Tables are then tried from the fewest
lines to the most, each followed exactly, and each further line must be earned in its turn.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import NamedTuple

from watertable.advice import judge
from watertable.advice.lines import (
    MOST_LINES,
    SeveralLines,
    TableFamily,
    are_far_apart,
    chosen_on_marks,
    lines_of,
    may_vary_by_day,
    single_line,
)
from watertable.advice.rounding import unrounded
from watertable.advice.search import lowest_passing, price_scale
from watertable.advice.types import ChosenTable
from watertable.model.household import ONE_SCRUB_A_WEEK, Household, Task
from watertable.model.marks import drawn_height
from watertable.model.outcomes.cycles import DAYS_PER_MONTH, Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Stage
from watertable.model.solver.solver import Solution, Solver, optimal_table
from watertable.model.table import EMPTY, DryDayRule, Table, one_line

_WORTH_A_TRY = 0.75
"""The lines that the optimal rule must earn for more to be tried.

It is below 1, because the optimum minimises cost, not this gain.
"""
_LONG_CYCLE = 60
"""Beyond so many days a weak flow is slow to follow exactly, so estimates narrow the search.

At a `quick` accuracy they also end it. The outcomes that are printed are still exact.
"""
_USUAL_COVER = 4
"""A single line is first tried at so many gaps' use."""
_PRICES_TRIED = 7
_FEWEST_DAYS, _FEWEST_GAPS = 21, 4
"""Cycles as long as both of these give much the same price as any that are longer."""
_LONGEST_COUNTED = 59
"""A longer interval is kept by the month, so the sheet cannot name a weekday for it."""


class ScrubRoutine(NamedTuple):
    """A table that fills to the brim, and the evaluator of the household that it is for."""

    evaluator: Evaluator
    table: Table
    weekday: int | None = None
    """The weekday to which the scrub was moved, if it was."""


def safest_scrub_routine(
    household: Household, *, may_move: bool = True, weekly: bool = False
) -> ScrubRoutine:
    """Return the habit, or the same with the scrub on the weekday that has the fewest dry days.

    That matters where a weak supply cannot refill the tank in one day. Left to itself, a forced
    scrub settles on the last supply before the longest gap, because only there would the water
    grow too old. The tank then starts that gap nearly empty.

    Where `max_days` allows two weeks or more, that weekday is used only once the scrub is nearly
    due, unless the scrub is to be `weekly`.
    """
    supply, evaluator = household.supply, Evaluator(household)
    brim = household.capacity or 0.0
    habit = ScrubRoutine(evaluator, one_line(evaluator.schedule, brim))
    has_choice = supply.max_litres and len(set(supply.gaps)) > 1
    may_name_a_day = ONE_SCRUB_A_WEEK.start <= household.max_days <= _LONGEST_COUNTED
    if not (may_move and has_choice and may_name_a_day):
        return habit

    def on(phase: int) -> ScrubRoutine:
        weekday = supply.weekdays[phase]
        if weekly or household.max_days in ONE_SCRUB_A_WEEK or household.scrub_day is not None:
            moved = Evaluator(household.with_scrub_day(weekday))
            return ScrubRoutine(moved, one_line(moved.schedule, brim), weekday)

        def is_last_chance(stage: Stage) -> bool:
            return stage.phase == phase and stage.age + 7 > household.max_days

        return ScrubRoutine(evaluator, one_line(evaluator.schedule, brim, is_last_chance), weekday)

    def service_level(routine: ScrubRoutine) -> float:
        return round(routine.evaluator.service_level(routine.table), 9)

    safest = max(map(on, range(len(supply.weekdays))), key=service_level)
    return safest if judge.is_safer(service_level(safest), service_level(habit)) else habit


class FillSearch:
    """Starts from the table that fills to the brim and scrubs by `routine`."""

    def __init__(self, task: Task, solver: Solver, routine: ScrubRoutine) -> None:
        self.task, self.solver = task, solver
        self.evaluator, self.plain, self.scrub_day = routine
        self.household = home = self.evaluator.household
        if home.capacity is None:
            raise ValueError("`best` compares a table with filling the tank, so it needs a tank.")
        self.capacity, self.table = home.capacity, self.plain
        self.outage = (outage := judge.outage_household(home)) and Evaluator(outage)
        self.pricer = solver
        """Finds the price. It has a smaller max_days, where that gives the price sooner."""
        days = max(_FEWEST_DAYS, _FEWEST_GAPS * max(home.supply.gaps))
        age_matters = home.prices.health_is_given or home.supply.max_litres
        if home.max_days > 1.5 * days and not age_matters:
            shorter = replace(home, max_days=days)
            self.pricer = Solver(shorter, solver.accuracy, solver.grain, may_empty_early=False)
        self.priced = cache(partial(_priced, self.pricer, routine))

    def choose(self) -> ChosenTable:
        """Choose the table. The price is found only if the choice or a caller needs it."""
        task, height = self.task, self.capacity
        if not (task.plumbed or task.marks or task.step):
            height = drawn_height(height, optimal_table(self.priced()).highest_fill)
        table, step, is_corrected = chosen_on_marks(task, height, self._among)
        cycles = self.evaluator.follow(table)
        chosen = ChosenTable(table, cycles, self.evaluator, step, self.pricer, self.priced)
        return chosen._replace(scrub_moved_to=self.scrub_day, is_corrected=is_corrected)

    @cached_property
    def solution(self) -> Solution:
        """The optimum of the whole problem, at the price that was found."""
        priced = self.priced()
        return priced if self.pricer is self.solver else self.solver.solve(priced.shortage)

    def _among(self, marks: list[float]) -> Table:
        self.table = self.plain
        home = self.household
        cover = _USUAL_COVER * max(home.supply.gaps) * home.litres_per_day
        for routine in self._routines():
            self._try([single_line(routine, marks, cover)])
            may_vary = may_vary_by_day(routine, self.evaluator.schedule)
            if self.task.plumbed or not marks[1:] or not (may_vary or home.prices.fill):
                continue
            lines = SeveralLines(self.solution, routine, marks)
            if home.prices.fill:
                self._try(lines.with_refill_point())
            for count in range(1, MOST_LINES + 1) if may_vary else ():
                optimum = unrounded(self.solution, self.evaluator)
                if judge.gain(optimum, self._of(self.table), self.task) >= _WORTH_A_TRY:
                    self._try(lines.by_day(count))
        return self.table

    def _routines(self) -> Iterator[Table]:
        """Yield the plain table, and one that scrubs sooner if a health price makes BiDS do so."""
        yield self.plain
        if self.household.prices.health_is_given:
            scrubs = unrounded(self.solution, self.evaluator).emptyings_per_month
            if scrubs > 1.25 * self._of(self.plain).emptyings_per_month:
                age = max(round(DAYS_PER_MONTH / scrubs), 1)
                days = (EMPTY if s.age >= age else day for s, day in self.plain.by_stage.items())
                yield self.plain._replace(days=tuple(days))

    def _try(self, families: Iterable[TableFamily]) -> None:
        """Keep the families' best table, if it is worth more than the one in hand."""
        found = [t for t in map(self._thriftiest, families) if t and self._is_worth_following(t)]
        if found:
            self.table = min(found, key=self._cost) if found[1:] else found[0]

    def _thriftiest(self, family: TableFamily) -> Table | None:
        table_at, settings, guess = family
        home = self.household
        if home.supply.max_litres and home.max_days > _LONG_CYCLE and table_at(0).is_one_line:
            near = lowest_passing(lambda i: self._is_safe(table_at(i), _estimated), settings, guess)
            if self.solver.accuracy.quick:
                return None if near is None else table_at(near)
            guess = settings[-1] if near is None else near
        setting = lowest_passing(lambda setting: self._is_safe(table_at(setting)), settings, guess)
        return None if setting is None else table_at(setting)

    def _is_safe(
        self, table: Table, level: Callable[[Evaluator, Table], float] = Evaluator.service_level
    ) -> bool:
        """Tell whether it adds few enough dry days, both as assumed and in the outage case."""
        return all(
            judge.is_safe(level(case, table), level(case, self.plain), in_outages=outages)
            for case, outages in ((self.outage, True), (self.evaluator, False))
            if case
        )

    def _is_worth_following(self, table: Table) -> bool:
        lines, before = lines_of(table, self.capacity), lines_of(self.table, self.capacity)
        if table == self.table or not are_far_apart(lines, self.capacity):
            return False
        got, kept = self._of(table), self._of(self.table)
        added = len(lines) - len(before) if before else 1
        is_better = all(
            judge.earns(got, simpler, self.task, count)
            and judge.is_no_worse(got, simpler, self.task)
            for simpler, count in ((kept, added), (self._of(self.plain), 1))
        )
        scrubs_more = got.emptyings_per_month > 1.01 * kept.emptyings_per_month
        return is_better and (not scrubs_more or self._cost(table) < self._cost(self.table))

    def _of(self, table: Table) -> Outcomes:
        return self.evaluator.of_table(table)

    def _cost(self, table: Table) -> float:
        return self.evaluator.of_table(table, self.priced().shortage).cost


def _priced(solver: Solver, routine: ScrubRoutine) -> Solution:
    """Return the optimum at the price at which it adds most of the dry days that `best` allows.

    The dry days that it adds fall as the price rises.
    """
    evaluator = routine.evaluator
    when_full = evaluator.service_level(routine.table)
    if solver.household != evaluator.household:
        evaluator = Evaluator(solver.household, solver.schedule)
    solution = solver.solve(16 * price_scale(solver.household))
    low, high, safe = 0.0, math.inf, None
    for attempt in range(1, _PRICES_TRIED + 1):
        price = solution.shortage
        lost = when_full - unrounded(solution, evaluator).enough_water
        used = round(lost / judge.MOST_DAYS_LOST, 6)
        if used <= 1:
            high, safe = price, solution
        else:
            low = price
        if 0.5 <= used <= 1 or high < 1.3 * low or attempt == _PRICES_TRIED:
            break
        price *= min(max(used / 0.8, 0.2), 30)
        solution = solver.solve(price if low < price < high else math.sqrt(low * high))
    # If no price was high enough, the last is nearest. Each table is checked for itself.
    solution = safe or solution
    evaluator.share_grid(solution.grid)  # the tables to be tried can use it too
    return solution


def _estimated(evaluator: Evaluator, table: Table) -> float:
    return 1 - evaluator.of_pairs(table, [DryDayRule(None, None, None)])[0].runs_out
