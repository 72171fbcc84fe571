"""A finished plan: the sheets, and who gets which."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from watertable.inputs.survey.types import Home, Survey
from watertable.model.household import Task
from watertable.model.outcomes.types import Outcomes
from watertable.model.tables.dry_days import DryDayRule
from watertable.notices import LOW_SHARE, days_in_100
from watertable.programme.folder import digest
from watertable.programme.plan.promises import Promise
from watertable.programme.plan.sheets import PlanSheet


class Visit(NamedTuple):
    """What a home was given under the previous plan."""

    letter: str
    filled_in: str
    """As in `Planned`."""
    is_fallback: bool


class Shortfall(NamedTuple):
    """A store that is too small to reach the home's aim, however it is filled."""

    needs_litres: float | None
    """The store that would reach it, or None if the flow is too weak for any."""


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
    """Its task, with the scrub day of its sheet."""
    sheet: PlanSheet
    letter: str
    promise: Promise
    shortfall: Shortfall | None
    forgone: Forgone | None
    previous: Visit | None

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
        return self.shortfall.needs_litres if self.shortfall else None

    @property
    def filled_in(self) -> str:
        """A digest of all that a worker writes on the home's sheet or marks on its store."""
        marked, low = self.capacity if self.sheet.lines else None, self.low_lines
        promised = days_in_100(self.outcomes.enough_water)
        # Earlier plans have stored digests of just these plain values, in this order.
        written = self.home.scenario.languages, marked, (low.save_under, low.order_under), promised
        return digest(repr(written).encode())[:12]

    @property
    def needs_visit(self) -> bool:
        """Whether what the home holds from the previous plan is no longer right."""
        return self.previous is None or self.previous[:2] != (self.letter, self.filled_in)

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

    @property
    def sheets(self) -> dict[str, PlanSheet]:
        """The sheets in use, by letter."""
        used = {one.letter: one.sheet for one in reversed(self.homes)}
        return {letter: used[letter] for letter in sorted(used, key=letter_order)}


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
