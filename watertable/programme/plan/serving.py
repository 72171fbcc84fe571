"""Which sheets serve a home. Each is followed exactly, for that home, beside its own table."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from watertable.advice.comparison import Allowance, Loss, allowance_beside_the_habit, gain, gains
from watertable.advice.followable import may_fill_to
from watertable.advice.outage import OUTAGE_ALLOWANCE, outage_household
from watertable.model.household import Task
from watertable.model.outcomes.types import Outcomes
from watertable.notices import LOW_SHARE
from watertable.programme.plan.routines import schedule_of
from watertable.programme.plan.scaling import SharedEvaluator
from watertable.programme.plan.sheets import PlanSheet, single_line

_BESIDE_ITS_OWN_TABLE = Allowance(dry_days=0.01)
NOISE = 1e-6
"""Service levels from two grids differ by about this much."""
_OFTEN_DRY, _LITTLE_LEFT = 0.95, 0.1
"""A service level, and the part of a day's use that is tipped out a day."""
_GAIN_KEPT = 2 / 3
"""A shared sheet keeps this much of each gain that earned the home's own table a line."""


@dataclass(frozen=True)
class OwnTable:
    """A home's own fill table in eighths, as if it neither saved water nor ordered any."""

    task: Task
    """The task, with the scrub day that was chosen for it."""
    sheet: PlanSheet
    outcomes: Outcomes
    habit: Outcomes

    @property
    def gain(self) -> float:
        """The lines that it earns by its greatest gain over the habit."""
        return gain(self.outcomes, self.habit, self.task)

    def reads_alike(self, sheet: PlanSheet) -> bool:
        """Say whether a sheet tells this home just what its own table does."""
        schedule = schedule_of(self.sheet.routine)
        return sheet.as_read(schedule, 1.0) == self.sheet.table

    def is_near(self, sheet: PlanSheet) -> bool:
        """Say whether a sheet with lines fills so nearly alike that it is worth evaluating."""
        own = self.sheet.table.highest_fill
        rise = sheet.table.highest_fill - own
        if self.sheet.is_one_level and sheet.is_one_level:  # the gain is about linear in the level
            return -1 / 8 <= rise <= (1 - own) / 2
        return not self.sheet.is_plain and rise >= -1 / 8


class SheetOptions(NamedTuple):
    """The sheets that a home could get, each with its outcomes."""

    serving: dict[PlanSheet, Outcomes]
    fallbacks: dict[PlanSheet, Outcomes]
    """Plain sheets, which are safe for the home but lack the gain of its own table."""


class Judge:
    """Follows sheets for one home, and holds them to the conditions of the home's own table."""

    def __init__(self, task: Task, habit: Outcomes | None = None) -> None:
        self.task = replace(task, household=task.household.without_dry_day_options())
        self.household = self.task.household
        self._evaluator, self._habit = SharedEvaluator(self.household), habit
        outage = outage_household(self.household)
        self._outage = outage and SharedEvaluator(outage)

    @cached_property
    def habit(self) -> Outcomes:
        """The outcomes of filling to the top."""
        return self._habit or self._evaluator.habit()

    def outcomes(self, sheet: PlanSheet) -> Outcomes:
        """Return the outcomes of following a sheet."""
        return self._evaluator.outcomes(sheet)

    def can_set(self, sheet: PlanSheet) -> bool:
        """Say whether the store can follow the sheet. A valve or a pump switch is set once."""
        if not self.task.plumbed or sheet.is_plain:
            return True
        line = sheet.table.refills[0] * (self.household.capacity or 0.0)
        return sheet.is_one_level and may_fill_to(line, self.task)

    def is_safe(self, sheet: PlanSheet) -> bool:
        """Say whether `best` would allow the sheet beside the habit, also in the outage case."""
        if not self.survives_outages(sheet, single_line(sheet.routine, 1.0)):
            return False
        allowance = allowance_beside_the_habit(self.household)
        return allowance.admits(self.outcomes(sheet), self.habit, self.household)

    def earns_its_lines(self, sheet: PlanSheet) -> bool:
        """Say whether the sheet gains enough over the habit to be worth marking."""
        return gain(self.outcomes(sheet), self.habit, self.task) >= max(len(sheet.lines), 1)

    def survives_outages(self, sheet: PlanSheet, reference: PlanSheet) -> bool:
        """Say whether the sheet loses few days beside the reference in the outage case."""
        if not (case := self._outage):
            return True
        aim = case.service_level(reference)

        def survives(one: PlanSheet) -> bool:
            return OUTAGE_ALLOWANCE.covers(Loss(aim - case.service_level(one)))

        # A single line is far quicker to follow, and two of them bound a sheet that only fills.
        if (levels := sheet.fill_range) and not self.household.supply.max_litres:
            lowest, highest = (single_line(sheet.routine, level) for level in levels)
            return survives(highest) and (survives(lowest) or survives(sheet))
        return survives(sheet)

    def is_too_tight_for_lines(self) -> bool:
        """Say whether `best` would give this home no line, where that is plain without a solve.

        Such a store is often dry, so any line that bites adds too many dry days. It also has too
        little left at a scrub for a line to save. A weak flow or a priced fill or age may still
        call for another table.
        """
        home = self.household
        if not self.task.best or home.supply.max_litres or home.prices.fill:
            return False
        if home.prices.health_is_given or self._evaluator.service_level() > _OFTEN_DRY:
            return False
        use = min(self.habit.litres_bought_per_day, home.litres_per_day)
        return self.habit.litres_discarded_per_day < _LITTLE_LEFT * use


def options_among(own: OwnTable, sheets: Iterable[PlanSheet]) -> SheetOptions:
    """Try sheets that the home can read. If none serves it, its own table is its only option."""
    judge, options = Judge(own.task, own.habit), SheetOptions({}, {})
    for sheet in sheets:
        if sheet.is_plain:
            if _keeps_the_promise(own, own.habit):
                side = options.serving if _keeps_the_gains(own, own.habit) else options.fallbacks
                side[sheet] = own.habit
        elif not own.sheet.is_plain and own.reads_alike(sheet):
            options.serving[sheet] = own.outcomes
        elif own.is_near(sheet) and _serves(judge, own, sheet):
            options.serving[sheet] = judge.outcomes(sheet)
    if not options.serving:
        options.serving[own.sheet] = own.outcomes
    return options


def _serves(judge: Judge, own: OwnTable, sheet: PlanSheet) -> bool:
    if not judge.can_set(sheet):
        return False
    reference = single_line(sheet.routine, 1.0) if own.task.best else own.sheet
    if not judge.survives_outages(sheet, reference):  # first, as it is often the quickest
        return False
    got = judge.outcomes(sheet)
    if not (_keeps_the_promise(own, got) and _keeps_the_gains(own, got)):
        return False
    return not own.task.best or (judge.earns_its_lines(sheet) and judge.is_safe(sheet))


def _keeps_the_promise(own: OwnTable, got: Outcomes) -> bool:
    """Sharing never takes a home below its target, nor from 90 days in 100 to below."""
    reached = own.outcomes.enough_water
    floor = max(min(own.task.target or 0.0, reached - NOISE), LOW_SHARE * (reached >= LOW_SHARE))
    is_close = _BESIDE_ITS_OWN_TABLE.admits(got, own.outcomes, own.task.household)
    return is_close and got.enough_water >= floor


def _keeps_the_gains(own: OwnTable, got: Outcomes) -> bool:
    pairs = zip(*(gains(one, own.habit, own.task) for one in (got, own.outcomes)), strict=True)
    return all(kept >= _GAIN_KEPT * earned for kept, earned in pairs if earned >= 1)
