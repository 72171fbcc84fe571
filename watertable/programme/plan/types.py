"""A finished plan: the sheets, and who gets which."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from watertable.advice.calibration import Calibration
from watertable.inputs.survey.types import Home, Survey
from watertable.model.household import Task
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.table import DryDayRule
from watertable.notices import LOW_SHARE, days_in_100, significant
from watertable.programme.folder import digest
from watertable.programme.plan.promises import Promise
from watertable.programme.plan.reported import Fit
from watertable.programme.plan.sheets import PlanSheet


class Visit(NamedTuple):
    """What a plan gave a home."""

    letter: str
    filled_in: str
    """As in `Planned`."""
    is_fallback: bool


class Shortfall(NamedTuple):
    """A store that is too small to reach the home's aim, however it is filled."""

    days_needed: float | None
    """The days of use that a store must hold to reach it, or None if the flow is too weak."""


class Forgone(NamedTuple):
    """What a home loses beside its own table, if it gets the plain sheet to keep the sheets few."""

    litres_per_day: float
    """Tipped out."""
    money_per_month: float
    water_age_days: float


@dataclass(frozen=True)
class Planned:
    """One home with its sheet."""

    home: Home
    task: Task
    """Its task, with the scrub day of its sheet, and its use as corrected by reported dry days."""
    sheet: PlanSheet
    letter: str
    promise: Promise
    shortfall: Shortfall | None
    forgone: Forgone | None
    previous: Visit | None
    calibration: Calibration | None = None

    def corrected(self, task: Task) -> Task:
        """Give another reading of this home, such as a what-if, the same correction."""
        if not self.calibration:
            return task
        home, own = task.household, self.task.household
        mu = home.mu * self.use_before / self.use_after
        return replace(task, household=replace(home, mu=mu, uncertainty=own.uncertainty))

    @property
    def use_before(self) -> float:
        """Its litres a day, as the survey and the base give them."""
        return self.home.scenario.task.household.litres_per_day

    @property
    def use_after(self) -> float:
        """Its litres a day, as planned for."""
        return self.task.household.litres_per_day

    @property
    def runs_short(self) -> bool:
        """Whether its store lasts on under 90 days in 100. Cans and trips do not count."""
        return 1 - self.outcomes.runs_out < LOW_SHARE

    @property
    def outcomes(self) -> Outcomes:
        """What following the sheet and the low lines brings."""
        return self.promise.outcomes

    @property
    def capacity(self) -> float:
        """The litres of its store."""
        return self.task.household.capacity or 0.0

    @property
    def low_lines(self) -> DryDayRule:
        """Its saving and order lines in litres."""
        return self.promise.low_lines.in_litres(self.capacity)

    @property
    def needs_litres(self) -> float | None:
        """The store that would reach its aim, if its own is too small and a larger one would."""
        if not (self.shortfall and self.shortfall.days_needed):
            return None
        litres = self.shortfall.days_needed * self.use_after
        step = 10.0 ** (math.floor(math.log10(litres)) - 1)  # up to two figures, as in finder.js
        return significant(math.ceil(litres / step) * step, 2)

    @property
    def filled_in(self) -> str:
        """A digest of all that a worker writes on the home's sheet or marks on its store."""
        marked, low = self.capacity if self.sheet.lines else None, self.low_lines
        promised = days_in_100(self.outcomes.enough_water)
        # Earlier plans have stored digests of just these plain values, in this order.
        written = self.home.scenario.languages, marked, (low.save_under, low.order_under), promised
        text = repr(written)
        if (backup := self.task.household.backup) and not backup.is_ordered:
            text += f"{backup.kind} {round(self.outcomes.runs_out_days_per_year)}"
        return digest(text.encode())[:12]

    @property
    def visit(self) -> Visit:
        """What the next plan is to know of what this one gave the home."""
        return Visit(self.letter, self.filled_in, self.forgone is not None)

    @property
    def needs_visit(self) -> bool:
        """Whether what the home holds from the previous plan is no longer right."""
        had = self.previous
        return had is None or (had.letter, had.filled_in) != (self.letter, self.filled_in)

    @property
    def served(self) -> "Planned":
        """The name by which templates written for version 0.2.0 find the task and the need."""
        return self


@dataclass(frozen=True)
class Plan:
    """The survey's homes, in its order, with their sheets."""

    survey: Survey
    homes: list[Planned]
    letters: dict[PlanSheet, str]
    """Every sheet that has ever had a letter. Sheets that print alike have the same one."""
    most_sheets: int
    sheets_to_serve_all: int
    """The fewest with which no home would forgo its lines."""
    is_replanned: bool
    spares: dict[str, PlanSheet] = field(default_factory=dict)
    """Plain sheets that no home of the survey has, for those that the finder meets."""
    fit: Fit | None = None

    @property
    def sheets(self) -> dict[str, PlanSheet]:
        """The sheets in use, by letter."""
        used = {one.letter: one.sheet for one in reversed(self.homes)}
        return {letter: used[letter] for letter in sorted(used, key=letter_order)}

    @property
    def printed(self) -> dict[str, PlanSheet]:
        """The sheets in use and the spares, by letter."""
        return self.sheets | self.spares


def aim_of(task: Task) -> float:
    """Return the service level below which a home's store counts as too small."""
    return task.target or LOW_SHARE


def letter_order(letter: str) -> tuple[int, str]:
    """Sort letters as a spreadsheet's columns: Z comes before AA."""
    return len(letter), letter


def copies_for(homes: Iterable[Planned]) -> dict[str, Counter[str]]:
    """Count the copies that these homes need, by letter and then by language."""
    copies: dict[str, Counter[str]] = {}
    for one in homes:
        copies.setdefault(one.letter, Counter()).update(one.home.scenario.languages)
    return {letter: copies[letter] for letter in sorted(copies, key=letter_order)}
