"""The pamphlet's input: what one sheet says, for one home or for many."""

import hashlib
from dataclasses import dataclass

from watertable.advice.types import PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.stores import Kind, Vessel
from watertable.model.household import Supply
from watertable.model.tables.days import Instruction, instructions_of
from watertable.model.tables.dry_days import DryDayRules
from watertable.model.tables.rules import Rule
from watertable.notices import Notice
from watertable.outputs.results import all_warnings

PLUMBED_KINDS = ("roof", "sump")
_FROM_ANY_HOME = ("name", "title", "printed_title", "contact", "currency", "paper", "months")
_FROM_OWN_HOME = (
    *("fingerprint", "carried", "filled_by", "scrub_months", "disinfection"),
    *("vessels", "containers", "heights", "bucket_litres"),
)


@dataclass(frozen=True)
class SharedSheet:
    """A plan's sheet for many homes. The levels in its `rules` are shares of the store."""

    rules: tuple[Rule, ...]
    supply: Supply
    max_days: int
    scrub_day: str | None = None
    carried: bool = False
    kind: Kind | None = None
    """The kind of store, as in `Vessel`."""
    filled_by: str | None = None
    """None stands for the kind's usual way."""
    saving: bool = False
    backup: bool = False
    """With either of these two, the sheet has blanks for a home's own low lines."""
    scrub_months: tuple[int, ...] = ()
    disinfection: str | None = None

    @property
    def filling(self) -> str:
        """How the store is filled: by hand, by a valve or by a pump."""
        return self.filled_by or ("valve" if self.kind in PLUMBED_KINDS else "hand")

    @property
    def code(self) -> str:
        """Eight characters that are the same for two sheets just when they print alike."""
        weekdays = self.supply.weekdays if len(self.supply.weekdays) < 7 else ()
        table = ", ".join(map(_spelled_out, instructions_of(self)))
        days = f"([{table}], {self.scrub_day!r}, {weekdays}, {self.scrub_months})"
        store = (self.kind, self.filling, self.carried, self.disinfection)
        printed = f"({days}, {store}, {self.saving}, {self.backup})"
        return hashlib.sha256(printed.encode()).hexdigest()[:8]


def _spelled_out(instruction: Instruction) -> str:
    """Return the text that stands for an instruction in a code. Printed codes depend on it."""
    days = instruction.days
    bands = ", ".join(
        f"Band(start={x.start!r}, end={x.end!r}, action={x.action!r}, fill_to={x.fill_to!r})"
        for x in instruction.bands
    )
    return (
        f"Instruction(days=Days(weekdays={days.weekdays}, first={days.first}, last={days.last}, "
        f"is_late={days.is_late}), bands=({bands}{',' * (len(instruction.bands) == 1)}))"
    )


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
    rules: tuple[Rule, ...]
    scrub_day: str | None
    supply: Supply
    max_days: int
    capacity: float | None
    vessels: tuple[Vessel, ...]
    carried: bool
    filled_by: str
    scrub_months: tuple[int, ...]
    disinfection: str | None
    containers: tuple[float, ...] = ()
    heights: tuple[tuple[float, float], ...] = ()
    bucket_litres: float | None = None
    dry_day_rules: DryDayRules = ()
    warnings: tuple[Notice, ...] = ()
    home: tuple[Scenario, PrintedAdvice] | None = None
    """The source of one home's figures. A shared sheet has none."""
    shared: SharedSheet | None = None
    letter: str | None = None

    @property
    def is_plumbed(self) -> bool:
        """Whether the store has a roof tank or a sump."""
        return any(vessel.is_plumbed for vessel in self.vessels)


def content_for_home(scenario: Scenario, advice: PrintedAdvice) -> SheetContent:
    """Return the content of one home's own sheet."""
    household = advice.household
    own = {name: getattr(scenario, name) for name in (*_FROM_ANY_HOME, *_FROM_OWN_HOME)}
    return SheetContent(
        **own,
        rules=advice.printed.rules,
        scrub_day=advice.printed.scrub_day,
        supply=household.supply,
        max_days=household.max_days,
        capacity=household.capacity,
        dry_day_rules=advice.printed.dry_day_rules,
        warnings=all_warnings(scenario, advice),
        home=(scenario, advice),
    )


def content_for_plan(sheet: SharedSheet, letter: str, like: Scenario) -> SheetContent:
    """Return the content of a shared sheet. `like` gives its name, contact, months and paper."""
    own = ("rules", "scrub_day", "supply", "max_days", "carried", "scrub_months", "disinfection")
    return SheetContent(
        **{name: getattr(like, name) for name in _FROM_ANY_HOME},
        **{name: getattr(sheet, name) for name in own},
        fingerprint=sheet.code,
        capacity=1.0,
        vessels=(Vessel(1.0, sheet.kind),),
        filled_by=sheet.filling,
        shared=sheet,
        letter=letter,
    )
