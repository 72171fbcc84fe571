"""`enough_water: best`: the thriftiest simple table that is all but as safe as the habit.

BiDS is run at the shortage price whose optimal rule uses most of the allowance of dry days. That
rule shows where lines belong, and bounds what they can gain. Tables are then tried from the fewest
lines to the most, each followed exactly, and each further line must be earned in its turn.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from watertable.advice.judge import earns, gain, is_no_worse, is_safe, outage_household
from watertable.advice.lines import (
    MOST_LINES,
    SeveralLines,
    TableFamily,
    are_far_apart,
    fill_marks,
    lines_of,
    may_fill_to,
    may_vary_by_day,
    single_line,
)
from watertable.advice.pricing import Pricing, unrounded
from watertable.advice.scrub_day import ScrubRoutine
from watertable.advice.search import lowest_passing
from watertable.advice.types import ChosenTable
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import DAYS_PER_MONTH, Outcomes
from watertable.model.solver.optimal import optimal_table
from watertable.model.solver.solver import Solution, Solver
from watertable.model.tables.dry_days import DryDayRule
from watertable.model.tables.marks import drawn_height
from watertable.model.tables.table import EMPTY, Table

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


def best_table(task: Task, solver: Solver, routine: ScrubRoutine) -> ChosenTable:
    """Choose the table, starting from the one that fills to the brim and scrubs by `routine`."""
    search = _FillSearch(task, solver, routine)
    table, evaluator = search.run(), routine.evaluator
    # Version 0.3.0 allowed a plumbed tank higher lines. Trying them first shows if it chose one.
    lines = lines_of(table, search.capacity) if task.plumbed else []
    if is_corrected := not all(may_fill_to(line, task) for line in lines):
        search.marks, _ = fill_marks(task, search.capacity)
        table = search.run()
    cycles, pricing = evaluator.follow(table), search.pricing
    return ChosenTable(
        table,
        cycles,
        evaluator,
        search.step,
        pricing.solver,
        lambda: pricing.solution,
        scrub_moved_to=routine.weekday,
        is_corrected=is_corrected,
    )


class _FillSearch:
    def __init__(self, task: Task, solver: Solver, routine: ScrubRoutine) -> None:
        self.task, self.solver, self.evaluator = task, solver, routine.evaluator
        self.household = self.evaluator.household
        if (capacity := self.household.capacity) is None:
            raise ValueError("`best` compares a table with filling the tank, so it needs a tank.")
        self.capacity, self.plain, self.table = capacity, routine.table, routine.table
        self.pricing = Pricing(solver, routine)
        self.outage = (outage := outage_household(self.household)) and Evaluator(outage)
        height = capacity
        if not (task.plumbed or task.marks or task.step):
            height = drawn_height(capacity, optimal_table(self.pricing.solution).highest_fill)
        self.marks, self.step = fill_marks(replace(task, best=False), height)

    def run(self) -> Table:
        self.table = self.plain
        cover = _USUAL_COVER * max(self.household.supply.gaps) * self.household.litres_per_day
        for routine in self._routines():
            self._try([single_line(routine, self.marks, cover)])
            may_vary = may_vary_by_day(routine, self.evaluator.schedule)
            if (
                self.task.plumbed
                or not self.marks[1:]
                or not (may_vary or self.household.prices.fill)
            ):
                continue
            lines = SeveralLines(self.solution, routine, self.marks)
            if self.household.prices.fill:
                self._try(lines.with_refill_point())
            for count in range(1, MOST_LINES + 1) if may_vary else ():
                if gain(self._unrounded(), self._of(self.table), self.task) >= _WORTH_A_TRY:
                    self._try(lines.by_day(count))
        return self.table

    def _routines(self) -> Iterator[Table]:
        """Yield the plain table, and one that scrubs sooner if a health price makes BiDS do so."""
        yield self.plain
        if self.household.prices.health_is_given:
            scrubs = self._unrounded().emptyings_per_month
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
            is_safe(level(case, table), level(case, self.plain), in_outages=outages)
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
            earns(got, simpler, self.task, count) and is_no_worse(got, simpler, self.task)
            for simpler, count in ((kept, added), (self._of(self.plain), 1))
        )
        scrubs_more = got.emptyings_per_month > 1.01 * kept.emptyings_per_month
        return is_better and (not scrubs_more or self._cost(table) < self._cost(self.table))

    @cached_property
    def solution(self) -> Solution:
        """The optimum of the whole problem, at the price that was found."""
        priced = self.pricing.solution
        return priced if self.pricing.solver is self.solver else self.solver.solve(priced.shortage)

    def _unrounded(self) -> Outcomes:
        return unrounded(self.solution, self.evaluator)

    def _of(self, table: Table) -> Outcomes:
        return self.evaluator.of_table(table)

    def _cost(self, table: Table) -> float:
        return self.evaluator.of_table(table, self.pricing.solution.shortage).cost


def _estimated(evaluator: Evaluator, table: Table) -> float:
    return 1 - evaluator.of_pairs(table, [DryDayRule(None, None, None)])[0].runs_out
