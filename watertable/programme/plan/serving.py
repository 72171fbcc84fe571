"""Which sheets serve a home. Each is followed exactly, for that home, beside its own table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from watertable.advice.advise import advise
from watertable.advice.comparison import Allowance
from watertable.advice.missed_target import litres_needed
from watertable.model.household import Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import Outcomes
from watertable.model.tables.table import Table, one_line
from watertable.notices import LOW_SHARE
from watertable.programme.plan.routines import Routine, schedule_of
from watertable.programme.plan.sheets import (
    PlanSheet,
    folded,
    single_line,
    with_levels,
    written_out,
)

BESIDE_ITS_OWN_TABLE = Allowance(dry_days=0.01, tipped_out=0.1)
"""What a home may lose by sharing a sheet."""
_NEAR = 1.4
"""A sheet that fills this many times higher or lower than a home's own table is not tried."""
_SCALES = (0.76, 0.82, 0.88, 0.94, 1.0, 1.06, 1.12)
"""Of its own table, from which a home proposes sheets."""
_MOST_FOLDS = 8
"""More than usual, for a home that no simple share serves."""


class HomeType(NamedTuple):
    """Homes of one kind have the same answers."""

    task: Task
    calendar: Routine
    shared: Routine


@dataclass
class Served:
    kind: HomeType
    own: Outcomes
    habit: Outcomes
    fullest: float
    """The highest share that its own table fills to."""
    is_habit: bool
    sheets: dict[PlanSheet, Outcomes]
    """Those found to serve it."""
    needs_litres: float | None = None

    @property
    def task(self) -> Task:
        return self.kind.task

    @property
    def aim(self) -> float:
        return self.task.target or LOW_SHARE

    @property
    def is_short_of_storage(self) -> bool:
        return self.habit.enough_water < self.aim

    def accepts(self, got: Outcomes) -> bool:
        """Sharing a sheet also never takes a home from 90 days in 100 to below."""
        is_let_down = got.enough_water < LOW_SHARE <= self.own.enough_water
        return not is_let_down and BESIDE_ITS_OWN_TABLE.admits(got, self.own, self.task.household)

    def may_suit(self, sheet: PlanSheet) -> bool:
        """A home where no line helps is given none."""
        if self.is_habit or sheet.calendar not in (self.kind.calendar, self.kind.shared):
            return sheet == _plain(self.kind)
        return not sheet.lines or 1 / _NEAR < sheet.table.highest_fill / self.fullest < _NEAR


def serve(kind: HomeType, offered: list[PlanSheet] | None = None) -> Served:
    """Solve a home, and try the sheets offered; or else those that its own table suggests."""
    household = kind.task.household
    advice, evaluator = advise(kind.task), Evaluator(household)
    assert advice.habit is not None
    litres = household.capacity or 0.0
    own = with_levels(advice.printed.table, lambda x: x / litres, 1)
    home = Served(
        kind, advice.printed.outcomes, advice.habit, own.highest_fill, advice.is_habit, {}
    )
    home.sheets = also_serving(home, [_plain(kind)] if offered is None else offered, evaluator)
    if offered is not None:
        return home
    for finer in () if home.is_habit else range(_MOST_FOLDS):
        home.sheets |= also_serving(home, _proposals(own, kind, finer), evaluator)
        if home.sheets:
            break
    home.sheets = home.sheets or {PlanSheet(kind.calendar, own): home.own}
    if home.is_short_of_storage:
        home.needs_litres = litres_needed(household, home.aim)
    return home


def also_serving(
    home: Served, sheets: Iterable[PlanSheet], evaluator: Evaluator | None = None
) -> dict[PlanSheet, Outcomes]:
    evaluator = evaluator or Evaluator(home.task.household)
    habit = one_line(evaluator.schedule, home.task.household.capacity or 0.0)
    tables = {s: s.as_read(evaluator.schedule) for s in dict.fromkeys(sheets) if home.may_suit(s)}
    tried = {s: home.habit if t == habit else evaluator.of_table(t) for s, t in tables.items()}
    return {sheet: got for sheet, got in tried.items() if home.accepts(got)}


def _plain(kind: HomeType) -> PlanSheet:
    """A home that scrubs at every supply is spared the shared routine's counting."""
    return single_line(kind.shared if schedule_of(kind.calendar).choices else kind.calendar, 1.0)


def _proposals(own: Table, kind: HomeType, finer: int) -> Iterator[PlanSheet]:
    """One line, and the home's own lines, each a little higher and lower."""

    def moved(share: float, scale: float) -> float:
        return 1.0 if share == 1 and scale > 0.9 else folded(scale * share, finer)

    for scale in _SCALES:
        table = with_levels(own, partial(moved, scale=scale), 1.0)
        yield single_line(kind.shared, folded(scale * own.highest_fill, finer))
        yield written_out(table, schedule_of(kind.calendar), kind.shared)
        if finer:
            yield PlanSheet(kind.calendar, table)
