"""`enough_water: best`: the thriftiest simple table that is all but as safe as the habit.

BiDS is run at the shortage price whose optimal rule just uses up the allowance of dry days. That
rule shows where lines belong, and bounds what they can gain. Tables are then tried from the fewest
lines to the most, each followed exactly, and each further line must be earned in its turn.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator

from watertable.advice.comparison import BESIDE_THE_HABIT, Allowance, gain
from watertable.advice.lines import Dial, Lines
from watertable.advice.target import price_scale
from watertable.advice.types import ChosenTable
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import DAYS_PER_MONTH, Outcomes
from watertable.model.solver.optimal import optimal_table
from watertable.model.solver.solver import Solution, Solver
from watertable.model.tables.groups import marks_of
from watertable.model.tables.marks import Marks, drawn_height, marks_to_try
from watertable.model.tables.table import Table, one_line, rules_of

_MOST_LINES = 3
_PRICES_TRIED = 7
_WORTH_A_TRY = 0.75
"""The gain that the optimal rule must show for more lines to be tried. It aims at cost instead."""
_MOST_MARKS = 200


def best_table(task: Task, solver: Solver, evaluator: Evaluator) -> ChosenTable:
    search = _Search(task, solver, evaluator)
    table = search.run()
    return ChosenTable(search.solution, table, evaluator.follow(table), search.step)


class _Search:
    def __init__(self, task: Task, solver: Solver, evaluator: Evaluator) -> None:
        self.household, self.evaluator, self.schedule = task.household, evaluator, solver.schedule
        if (capacity := self.household.capacity) is None:
            raise ValueError("`best` compares a table with filling the tank, so it needs a tank.")
        self.solution = solver.solve(16 * price_scale(self.household))
        evaluator.share_grid(self.solution.grid)
        self.table = one_line(self.schedule, capacity)
        self.habit = evaluator.habit()
        self.dry_allowance = Allowance(dry_days=BESIDE_THE_HABIT.dry_days)
        # A planner who gives a health price has chosen to pay for fresher water.
        money = math.inf if self.household.prices.health_is_given else BESIDE_THE_HABIT.money
        self.allowance = BESIDE_THE_HABIT._replace(dry_days=math.inf, money=money)
        self._find_price(solver)
        self.optimal = optimal_table(self.solution)
        height = drawn_height(capacity, self.optimal.highest_fill)
        marks = next(marks_to_try(task, height, capacity))
        self.step, self.marks = marks.step, _within_reach(marks, 2 * height)

    def run(self) -> Table:
        ideal = self._unrounded(self.solution)
        for scrub_age in self._scrub_ages(ideal):
            lines = Lines(self.solution, self.optimal, self.marks, scrub_age)
            self._try([lines.single()])
            if self.household.prices.fill:
                self._try(list(lines.seldom()))
            for count in range(1, _MOST_LINES + 1) if lines.can_step else ():
                if gain(ideal, self._outcomes(self.table), self.household) >= _WORTH_A_TRY:
                    self._try([lines.stepped(count)])
        return self.table

    def _try(self, dials: list[Dial]) -> None:
        """Keep the dials' best table, if it is worth more than the one in hand."""
        kept, home = self._outcomes(self.table), self.household

        def is_worth_it(table: Table) -> bool:
            got = self._outcomes(table)
            scrubs_more = got.emptyings_per_month > 1.01 * kept.emptyings_per_month
            added = self._lines(table) - self._lines(self.table) if self._lines(self.table) else 1
            return all(
                gain(got, simpler, home) >= least and self.allowance.admits(got, simpler, home)
                for simpler, least in ((kept, max(added, 1)), (self.habit, 1))
            ) and (not scrubs_more or got.cost < kept.cost)

        found = [table for table in map(self._thriftiest, dials) if table and is_worth_it(table)]
        self.table = min(found, key=lambda table: self._outcomes(table).cost, default=self.table)

    def _thriftiest(self, dial: Dial) -> Table | None:
        """The lowest setting that is safe enough, sought outwards from the guess."""

        def is_safe(setting: int) -> bool:
            return self.dry_allowance.admits(
                self._outcomes(dial.table_at(setting)), self.habit, self.household
            )

        first, stop, stride = dial.settings.start, dial.settings.stop, 1
        low = high = dial.guess
        while low >= first and is_safe(low):
            low, high, stride = low - stride, low, 2 * stride
        while high < stop and not is_safe(high):
            low, high, stride = high, high + stride, 2 * stride
        between = range(max(low + 1, first), min(high, stop))
        setting = between.start + bisect_left(between, True, key=is_safe)
        return dial.table_at(setting) if setting < stop else None

    def _find_price(self, solver: Solver) -> None:
        """The dry days that a rule adds fall about as the shortage price rises."""
        low, high, safe = 0.0, math.inf, None
        for attempt in range(1, _PRICES_TRIED + 1):
            price = self.solution.shortage
            lost = self.habit.enough_water - self._unrounded(self.solution).enough_water
            used = round(lost / BESIDE_THE_HABIT.dry_days, 6)
            if used <= 1:
                high, safe = price, self.solution
            else:
                low = price
            if 0.75 <= used <= 1 or high < 1.3 * low or attempt == _PRICES_TRIED:
                break
            price *= min(max(used / 0.9, 0.2), 30)
            self.solution = solver.solve(price if low < price < high else math.sqrt(low * high))
        self.solution = safe or self.solution

    def _scrub_ages(self, ideal: Outcomes) -> Iterator[float]:
        """When forced; and, if a health price makes BiDS scrub much sooner, at its usual age."""
        yield math.inf
        if ideal.emptyings_per_month > 1.25 * self.habit.emptyings_per_month:
            yield max(round(DAYS_PER_MONTH / ideal.emptyings_per_month), 1)

    def _unrounded(self, solution: Solution) -> Outcomes:
        cycles = self.evaluator.follow(optimal_table(solution), solution.grid)
        return cycles.outcomes(solution.shortage)

    def _outcomes(self, table: Table) -> Outcomes:
        return self.evaluator.of_table(table, self.solution.shortage)

    def _lines(self, table: Table) -> int:
        return len(set(marks_of(rules_of(table, self.schedule))) - {self.household.capacity})


def _within_reach(marks: Marks, highest: float) -> list[float]:
    """Those worth trying, thinned if the user's step is very fine, and the brim."""
    assert marks.capacity is not None
    step = marks.step * math.ceil(min(marks.top, highest) / marks.step / _MOST_MARKS)
    near = marks._replace(step=step, top=min(marks.top, highest)).all()
    return sorted({*near, marks.capacity})
