"""The advice for a task: its tables, their outcomes, and how they were found."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Literal, NamedTuple

from watertable.advice.calibration import Calibration
from watertable.advice.judge import Loss
from watertable.model.household import WEEKDAYS, Household, Supply, Task
from watertable.model.outcomes.cycles import DAYS_PER_YEAR, Cycles, Outcomes
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.schedule import Schedule
from watertable.model.solver.solver import Solution, Solver
from watertable.model.table import DryDayRules, Rule, Table, rule_on, rules_of
from watertable.notices import Notice

ChoiceName = Literal["habit", "same_money", "twice_the_money", "aim"]
RemedyName = Literal["at_tap", "drum"]


class ChosenTable(NamedTuple):
    """The fill table to print. It is chosen as if there were no saving and no backup."""

    table: Table
    cycles: Cycles
    evaluator: Evaluator
    """That of the household which the table is for, with the scrub day that was chosen."""
    step: float
    """The litres between the marks that the table could use."""
    solver: Solver
    solve: Callable[[], Solution]
    """Returns `solver`'s optimum at the table's price, solving only if that is not yet done."""
    rounding_loss: Loss = Loss()
    """Beside the unrounded optimum, where the table stands for it."""
    scrub_moved_to: int | None = None
    """The weekday to which `best` moved the scrub, if it did."""
    is_corrected: bool = False
    """Version 0.3.0 chose another table for the same task."""


@dataclass(frozen=True, slots=True)
class Policy:
    """Rules for every day, and what a family that follows them can expect."""

    rules: tuple[Rule, ...]
    """What to do when water comes, by weekday and days since emptying. Levels are in litres."""
    outcomes: Outcomes
    scrub_day: str | None = None
    """The weekday of the scrub, "mon" to "sun"; None where days are counted."""
    table: Table = field(default=Table((), (), ()), repr=False, compare=False)
    """The same rules in the form that the numerics use. It is not part of the public API."""
    dry_day_rules: DryDayRules = ()
    """The saving and order lines of a printed table, in litres. The optimal rule lists none."""

    def rule_for(self, age: int, weekday: str | None = None) -> Rule:
        """Return the rule `age` days after an emptying, on a `weekday` from "mon" to "sun".

        An age that has no rule takes the next one's.
        With a scrub day and no `weekday`, the day is the one `age` days after a timely scrub; or
        the next on which water is due.
        """
        if weekday is None and self.scrub_day is not None:
            start, due = WEEKDAYS.index(self.scrub_day), {rule.weekday for rule in self.rules}
            age = next(day for day in count(max(age, 1)) if WEEKDAYS[(start + day) % 7] in due)
            weekday = WEEKDAYS[(start + age) % 7]
        return rule_on(self.rules, age, weekday)


def policy_of(
    table: Table, outcomes: Outcomes, schedule: Schedule, dry_day_rules: DryDayRules = ()
) -> Policy:
    """Write out a table as a policy, with the scrub day of the schedule's household."""
    day = schedule.household.scrub_day
    scrub_day = None if day is None else WEEKDAYS[day]
    return Policy(rules_of(table, schedule), outcomes, scrub_day, table, dry_day_rules)


@dataclass(frozen=True, slots=True)
class SolverReport:
    """How BiDS found the optimum. The cost on the grid is within `error_bound` of it."""

    method: str
    sweeps: int
    cells: int
    error_bound: float
    seconds: float


@dataclass(frozen=True, slots=True)
class ServiceLevel:
    """How often there is enough water."""

    enough_water: float

    @property
    def dry_days_per_year(self) -> float:
        return DAYS_PER_YEAR * (1 - self.enough_water)


@dataclass(frozen=True, slots=True)
class OutageCase:
    """The fill table and the habit if supply fails for days on end, with no saving or backup."""

    supply: Supply
    printed: ServiceLevel
    habit: ServiceLevel


@dataclass(frozen=True, slots=True)
class Choice:
    """A pair of low lines, in litres, that a planner could print with the same fill table.

    Days are shares of all days. Figures are exact for the habit and the printed pair, and good to
    about 1% for the others.
    """

    name: ChoiceName
    """The aim's pair is the cheapest that reaches it, or the nearest that the limits allow."""
    save_under: float | None
    order_under: float | None
    money_per_month: float
    """Spent on loads alone."""
    loads_per_month: float
    runs_out: float
    saving_days: float
    settings: tuple[str, ...]
    """The overrides that pick it, like "backup.budget=200%"; none for the habit."""
    is_printed: bool


class FrontierPoint(NamedTuple):
    """The pair of low lines with the least burden for its money. Days are shares of all days."""

    money_per_month: float
    loads_per_month: float
    runs_out: float
    saving_days: float


@dataclass(frozen=True, slots=True)
class Remedy:
    """What the same sheet would bring, if the family washed at the tap or had one more drum."""

    name: RemedyName
    amount: float
    """The share of its use at the tap, or the drum's litres."""
    runs_out: float
    """The share of days on which the store would run out."""

    @property
    def dry_days_per_year(self) -> float:
        return DAYS_PER_YEAR * self.runs_out


@dataclass(frozen=True, slots=True)
class PrintedAdvice:
    """The answer to a task, as far as a family's sheet needs it."""

    task: Task
    shortage_price: float
    """Money for each missing litre: the scenario's, or the one that its aim stands for."""
    printed: Policy
    step_litres: float
    """The distance between the marks that the printed table could use."""
    warnings: tuple[Notice, ...]
    habit: Outcomes | None = None
    """Of filling to the brim at every supply, and emptying only when forced; None with no tank."""
    is_habit: bool = False
    """The printed table fills as the habit does, so it has no fill line to mark."""
    notes: tuple[str, ...] = ()
    """What a planner should know, though nothing is wrong."""
    outage: OutageCase | None = None
    """None where the table fills as the habit does, or the scenario gives its own outages."""
    choices: tuple[Choice, ...] = ()
    """The habit, and what its money, twice that and the aim would buy. Only `Advice` has them."""
    remedies: tuple[Remedy, ...] = ()
    """Empty unless the store runs out on more than 5 days a year."""
    calibration: Calibration | None = None
    """How the home's reported dry days corrected its use."""
    is_corrected: bool = False
    """Version 0.3.0 printed another fill table for this task, so the sheet needs another code."""

    @property
    def household(self) -> Household:
        """The household that the table is for, with its corrected use and its chosen scrub day."""
        task = self.calibration.applied_to(self.task) if self.calibration else self.task
        household, day = task.household, self.printed.scrub_day
        return household if day is None else household.with_scrub_day(WEEKDAYS.index(day))


@dataclass(frozen=True, slots=True, kw_only=True)
class Advice(PrintedAdvice):
    """The answer to a task. `printed` is what every output shows; `optimal` is its yardstick."""

    optimal: Policy
    """The rule of least cost at `shortage_price`, with levels that are not rounded."""
    solver: SolverReport
    frontier: tuple[FrontierPoint, ...] = ()
    """From the fewest loads to those of the dearest of the `choices`."""
