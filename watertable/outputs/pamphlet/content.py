"""The pamphlet's input: what one sheet says, for one home or for many."""

import hashlib
from dataclasses import dataclass

from watertable.advice.types import Advice
from watertable.inputs.scenario import Scenario
from watertable.model.household import Supply
from watertable.model.tables.days import instructions_of
from watertable.model.tables.rules import Rule
from watertable.notices import Notice
from watertable.outputs.results import all_warnings

_FROM_ANY_HOME = ("name", "title", "printed_title", "contact", "currency", "paper", "months")


@dataclass(frozen=True)
class SharedSheet:
    """A plan's sheet for many homes. The levels in its `rules` are shares of the store."""

    rules: tuple[Rule, ...]
    supply: Supply
    max_days: int
    scrub_day: str | None = None
    carried: bool = False

    @property
    def code(self) -> str:
        """Eight characters that are the same for two sheets just when they print alike."""
        printed = (instructions_of(self), self.scrub_day, self.carried)
        return hashlib.sha256(repr(printed).encode()).hexdigest()[:8]


@dataclass(frozen=True)
class SheetContent:
    """All that a sheet is drawn from. Its fields are named as in `Scenario` and `Household`."""

    name: str
    title: str
    printed_title: str
    contact: str | None
    currency: str
    paper: str
    months: tuple[int, ...]
    fingerprint: str
    carried: bool
    rules: tuple[Rule, ...]
    scrub_day: str | None
    supply: Supply
    max_days: int
    capacity: float | None = 1.0
    heights: tuple[tuple[float, float], ...] = ()
    bucket_litres: float | None = None
    containers: tuple[float, ...] = ()
    warnings: tuple[Notice, ...] = ()
    home: tuple[Scenario, Advice] | None = None
    """The source of one home's figures. A shared sheet has none, and has a `letter` instead."""
    letter: str | None = None


def content_for_home(scenario: Scenario, advice: Advice) -> SheetContent:
    """Return the content of one home's own sheet."""
    household = advice.task.household
    own = ("fingerprint", "carried", "heights", "bucket_litres", "containers")
    return SheetContent(
        **{name: getattr(scenario, name) for name in (*_FROM_ANY_HOME, *own)},
        rules=advice.printed.rules,
        scrub_day=advice.printed.scrub_day,
        supply=household.supply,
        max_days=household.max_days,
        capacity=household.capacity,
        warnings=all_warnings(scenario, advice),
        home=(scenario, advice),
    )


def content_for_plan(sheet: SharedSheet, letter: str, like: Scenario) -> SheetContent:
    """Return the content of a shared sheet. `like` gives its name, contact, months and paper."""
    heading = {name: getattr(like, name) for name in _FROM_ANY_HOME}
    return SheetContent(**heading, **vars(sheet), fingerprint=sheet.code, letter=letter)
