"""Which sheets serve a home. Each is followed exactly, for that home, beside its own table."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from watertable.advice.advise import advise
from watertable.advice.missed_target import litres_needed
from watertable.household import Household, Task
from watertable.notices import LOW_SHARE
from watertable.outcomes.evaluate import Evaluator
from watertable.outcomes.types import Outcomes
from watertable.plan.shares import Calendar, Sheet, with_levels
from watertable.rules.table import Table, one_line, table_of
from watertable.scenario import Scenario

MORE_DRY, MORE_WASTE = 0.01, 0.1
"""Beside the home's own table: a share of days, and a share of its daily use tipped out."""
_MARGIN = 0.98
"""The part of each allowance that is spent; the rest covers the grid's error."""
_PARTS = (16, 32, 64, 128, 256, 1024, 4096)
"""That a string is folded into. A home asks for more only if fewer cannot serve it."""
_NEAR = 2.0
"""A sheet that fills this many times higher or lower than a home's own table is not tried."""


@dataclass
class Served:
    """One kind of home."""

    task: Task
    own: Outcomes
    habit: Outcomes
    fullest: float
    """The highest share that its own table fills to."""
    is_habit: bool
    sheets: dict[Sheet, Outcomes]
    """Those found to serve it."""
    needs_litres: float | None = None

    @property
    def aim(self) -> float:
        return self.task.target or LOW_SHARE

    @property
    def is_short_of_storage(self) -> bool:
        return self.habit.enough_water < self.aim

    def is_too_dry(self, got: Outcomes) -> bool:
        """Sharing a sheet never takes a home from 90 days in 100 to below."""
        own = self.own.enough_water
        floor = LOW_SHARE if own >= LOW_SHARE else 0.0
        return got.enough_water < max(own - _MARGIN * MORE_DRY, floor)

    def is_wasteful(self, got: Outcomes) -> bool:
        allowed = _MARGIN * MORE_WASTE * self.task.household.litres_per_day
        return got.litres_discarded_per_day > self.own.litres_discarded_per_day + allowed

    def may_suit(self, sheet: Sheet) -> bool:
        """A home where no line helps is given none."""
        if self.is_habit:
            return not sheet.lines
        return not sheet.lines or 1 / _NEAR < sheet.table.highest_fill / self.fullest < _NEAR


def serve(task: Task, calendar: Calendar, offered: list[Sheet] | None = None) -> Served:
    """Solve a home, and try the sheets offered; or else the simplest that suit it."""
    advice, evaluator = advise(Scenario("", task)), Evaluator(task.household)
    assert advice.habit is not None
    capacity = _capacity(task.household)
    own = with_levels(table_of(advice.printed.rules, evaluator.schedule), lambda x: x / capacity, 1)
    home = Served(
        task, advice.printed.outcomes, advice.habit, own.highest_fill, advice.is_habit, {}
    )
    if offered is not None:
        home.sheets = also_serving(home, offered, evaluator)
        return home
    plain = Sheet(calendar, one_line(evaluator.schedule, 1.0))
    home.sheets = also_serving(home, [plain], evaluator)
    for parts in () if home.is_habit else _PARTS:
        home.sheets |= _single_lines(home, calendar, parts, evaluator)
        if not home.sheets:
            home.sheets = also_serving(home, _rounded(own, calendar, parts), evaluator)
        if home.sheets:
            break
    if not home.sheets:
        home.sheets = {Sheet(calendar, own): home.own}
    if home.is_short_of_storage:
        home.needs_litres = litres_needed(task.household, home.aim)
    return home


def also_serving(
    home: Served, sheets: Iterable[Sheet], evaluator: Evaluator | None = None
) -> dict[Sheet, Outcomes]:
    evaluator = evaluator or Evaluator(home.task.household)
    tried = {sheet: _outcomes(home, sheet, evaluator) for sheet in sheets if home.may_suit(sheet)}
    return {
        s: got for s, got in tried.items() if not (home.is_too_dry(got) or home.is_wasteful(got))
    }


def _single_lines(
    home: Served, calendar: Calendar, parts: int, evaluator: Evaluator
) -> dict[Sheet, Outcomes]:
    """A higher line is never drier and never thriftier, so those that serve are neighbours."""
    found, start = {}, min(math.floor(home.fullest * parts), parts - 1)
    for counts, is_past in (
        (range(start, 0, -1), home.is_too_dry),
        (range(start + 1, parts), home.is_wasteful),
    ):
        for count in counts:
            sheet = Sheet(calendar, one_line(evaluator.schedule, count / parts))
            if is_past(got := _outcomes(home, sheet, evaluator)):
                break
            if not (home.is_too_dry(got) or home.is_wasteful(got)):
                found[sheet] = got
    return found


def _rounded(own: Table, calendar: Calendar, parts: int) -> Iterator[Sheet]:
    def move(share: float, shift: float) -> float:
        return min(max(math.floor(round(share * parts + shift, 6)), share > 0), parts) / parts

    for shift in (0, 0.5, 0.999):
        yield Sheet(calendar, with_levels(own, partial(move, shift=shift), 1.0))


def _outcomes(home: Served, sheet: Sheet, evaluator: Evaluator) -> Outcomes:
    if sheet.table == one_line(evaluator.schedule, 1.0):
        return home.habit
    return evaluator.of_table(sheet.in_litres(_capacity(evaluator.household)))


def _capacity(household: Household) -> float:
    assert household.capacity is not None
    return household.capacity
