"""The pamphlet's input: what one sheet says, for one home or for many."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from watertable.advice.types import PrintedAdvice
from watertable.inputs.quantities.vessels import Kind
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.stores import Vessel
from watertable.model.household import Backup, Household, Supply
from watertable.model.instructions import Days, Instruction, instructions_of
from watertable.model.outcomes.cycles import Outcomes
from watertable.model.table import Band, DryDayRule, DryDayRules, Rule, marks_of
from watertable.notices import Notice
from watertable.outputs.results import all_warnings, sheet_code

PLUMBED_KINDS = ("roof", "sump")
_LARGEST_POT, _SMALLEST_TANKER = 60.0, 500.0
"""Litres. A vessel of no stated kind is a pot up to the first; a load under the second is cans."""
_LEAST_WITH_LAUNDRY, _DAYS_IN_A_MONTH = 30.0, 30
_BLANK_SAVE, _BLANK_ORDER = 0.45, 0.2
"""The shares at which a shared sheet draws the low lines that each home has for itself."""
_FROM_ANY_HOME = ("name", "title", "printed_title", "contact", "currency", "paper", "months")
_FROM_HOUSEHOLD = ("supply", "max_days", "capacity", "backup", "litres_per_day")
_FROM_OWN_HOME = (
    *("carried", "filled_by", "scrub_months", "disinfection"),
    *("vessels", "containers", "heights", "bucket_litres"),
)


@dataclass(frozen=True, kw_only=True)
class Style:
    """What decides a shared sheet's pictures and words. A plan's folder stores these names."""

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
    backup_kind: Literal["load", "cans", "fetch"] = "load"
    at_tap: bool = False
    """Its homes wash while the tap runs. A sheet with `saving` says so anyway."""


@dataclass(frozen=True)
class SharedSheet(Style):
    """A plan's sheet for many homes. The levels in its `rules` are shares of the store."""

    rules: tuple[Rule, ...]
    supply: Supply
    max_days: int
    scrub_day: str | None = None

    @property
    def filling(self) -> str:
        """How the store is filled: by hand, by a valve or by a pump."""
        return self.filled_by or ("valve" if self.kind in PLUMBED_KINDS else "hand")

    @cached_property
    def code(self) -> str:
        """Eight characters that are the same for two sheets just when they print alike."""
        weekdays = self.supply.particular_weekdays
        table = ", ".join(map(_spelled_out, instructions_of(self)))
        days = f"([{table}], {self.scrub_day!r}, {weekdays}, {self.scrub_months})"
        store = (self.kind, self.filling, self.carried, self.disinfection)
        printed = f"({days}, {store}, {self.saving}, {self.backup})"
        if self.backup and self.backup_kind != "load":
            printed += self.backup_kind
        if self.at_tap and not self.saving:
            printed += "at_tap"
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


class Cleaning(NamedTuple):
    """Cleaning by the month, which takes the place of dates. `months_apart` is 0 without it."""

    months_apart: int = 0
    months: tuple[int, ...] = ()
    """With January as 1. If there are none, the field worker chooses them."""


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
    backup: Backup | None = None
    washes_at_tap: bool = False
    litres_per_day: float = math.inf
    outcomes: Outcomes | None = None
    habit: Outcomes | None = None
    warnings: tuple[Notice, ...] = ()
    home: tuple[Scenario, PrintedAdvice] | None = None
    """The source of one home's figures. A shared sheet has none."""
    shared: SharedSheet | None = None
    letter: str | None = None

    @property
    def is_plumbed(self) -> bool:
        """Whether the store has a roof tank or a sump."""
        return any(vessel.is_plumbed for vessel in self.vessels)

    @property
    def is_counted(self) -> bool:
        """Whether levels are counted in whole and half vessels, so that nothing is marked."""
        return bool(self.containers) and not self.is_plumbed

    @property
    def save_under(self) -> float | None:
        """The saving line, which is the same on every day."""
        return self.dry_day_rules[0].save_under if self.dry_day_rules else None

    @cached_property
    def order_lines(self) -> dict[float, Days]:
        """The weekdays of each order line, the highest first. 0 stands for no line."""
        by_day = {rule.weekday or "": rule.order_under or 0.0 for rule in self.dry_day_rules}
        lines = sorted(set(by_day.values()) or {0.0}, reverse=True)
        if len(lines) == 1:
            return {lines[0]: Days()}
        return {line: Days(tuple(day for day in by_day if by_day[day] == line)) for line in lines}

    @property
    def by_tanker(self) -> bool:
        """Whether a load comes by tanker, and not as cans from a vendor."""
        is_large = self.shared or (self.backup and self.backup.litres >= _SMALLEST_TANKER)
        return bool(is_large) and not set(self.kinds) <= {"pot", "drum"}

    @cached_property
    def instructions(self) -> list[Instruction]:
        """The fill table, by runs of days."""
        return instructions_of(self)

    @cached_property
    def marks(self) -> list[float]:
        """Every level of the fill table, ascending."""
        return marks_of(self.rules)

    @property
    def top(self) -> float:
        """The litres at the brim. A tank of no given size is drawn a quarter above its lines."""
        return self.capacity or 1.25 * max(self.marks, default=1.0)

    @property
    def sizes(self) -> tuple[float, ...]:
        """The litres of each vessel, in the order of filling."""
        return self.containers or (self.top,)

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """Of each vessel: pot, drum, roof, sump, or a plain tank."""
        is_small = max(self.sizes) <= _LARGEST_POT and self.capacity and not self.shared
        plain = "pot" if is_small else "drum" if self.sizes[1:] else "tank"
        return tuple(vessel.kind or plain for vessel in self.vessels) or (plain,) * len(self.sizes)

    @property
    def main_vessel(self) -> int:
        """The index of the largest vessel, or of the largest plumbed one."""
        plumbed = [index for index, kind in enumerate(self.kinds) if kind in PLUMBED_KINDS]
        return max(plumbed or range(len(self.kinds)), key=self.sizes.__getitem__)

    @property
    def is_for_drinking(self) -> bool:
        """Whether the store is pots from which the family only drinks and cooks."""
        return set(self.kinds) == {"pot"} and self.litres_per_day < _LEAST_WITH_LAUNDRY

    @cached_property
    def forms(self) -> tuple[str, ...]:
        """As `kinds`, but with a bucket or a jerrycan called so."""
        named = (vessel.form for vessel in self.vessels)
        return tuple(form or kind for form, kind in zip_longest(named, self.kinds))

    @cached_property
    def cleaning(self) -> Cleaning:
        """Months, where a scrub is two months or more away and nothing else needs a count."""
        timely = [one for one in self.instructions if not one.days.is_late]
        scrubs = [one.days for one in timely if one.is_scrub]
        is_counted = any(one.days.first > 1 for one in timely if not one.is_scrub)
        if not scrubs or is_counted or any(days.last for days in scrubs):
            return Cleaning()
        # The scrub falls on the last supply before max_days, so it is due up to a gap sooner.
        days = min(min(days.first for days in scrubs) + self.supply.longest_gap, self.max_days)
        apart = min(days // _DAYS_IN_A_MONTH, 12)
        if apart < 2:
            return Cleaning()
        return Cleaning(apart, self.scrub_months if days == self.max_days else ())


def content_for_home(scenario: Scenario, advice: PrintedAdvice) -> SheetContent:
    """Return the content of one home's own sheet."""
    printed = advice.printed
    return SheetContent(
        **_of_home(scenario, advice.household),
        fingerprint=sheet_code(scenario, advice),
        rules=printed.rules,
        scrub_day=printed.scrub_day,
        dry_day_rules=printed.dry_day_rules,
        outcomes=printed.outcomes,
        habit=advice.habit,
        warnings=all_warnings(scenario, advice),
        home=(scenario, advice),
    )


def content_for_listed_home(
    sheet: SharedSheet, letter: str, scenario: Scenario, low: DryDayRule
) -> SheetContent:
    """Return a shared sheet as it reads in one home: in litres, with that home's own low lines."""
    household = scenario.task.household
    top = household.capacity or 1.0

    def in_litres(band: Band) -> Band:
        end, fill_to = (share and share * top for share in (band.end, band.fill_to))
        return Band(band.start * top, end, band.action, fill_to)

    scaled = {bands: tuple(map(in_litres, bands)) for bands in {rule.bands for rule in sheet.rules}}
    of_sheet = {name: getattr(sheet, name) for name in ("supply", "max_days", "scrub_months")}
    return SheetContent(
        **_of_home(scenario, household) | of_sheet,
        fingerprint=sheet.code,
        rules=tuple(Rule(r.weekday, r.age, r.or_more, scaled[r.bands]) for r in sheet.rules),
        scrub_day=sheet.scrub_day,
        dry_day_rules=(low,),
        letter=letter,
    )


def _of_home(scenario: Scenario, household: Household) -> dict[str, Any]:
    return {name: getattr(scenario, name) for name in (*_FROM_ANY_HOME, *_FROM_OWN_HOME)} | {
        **{name: getattr(household, name) for name in _FROM_HOUSEHOLD},
        "washes_at_tap": bool(household.saving or household.at_tap),
    }


def content_for_plan(sheet: SharedSheet, letter: str, like: Scenario) -> SheetContent:
    """Return the content of a shared sheet. `like` gives its name, contact, months and paper."""
    own = ("rules", "scrub_day", "supply", "max_days", "carried", "scrub_months", "disinfection")
    orders, fetches = sheet.backup and sheet.backup_kind == "load", sheet.backup_kind == "fetch"
    # Its figures only choose the blanks: hours for fetching, and money for the other kinds.
    backup = Backup(1.0, float(not fetches), kind=sheet.backup_kind, minutes=float(fetches))
    low = DryDayRule(None, _BLANK_SAVE if sheet.saving else None, _BLANK_ORDER if orders else None)
    return SheetContent(
        **{name: getattr(like, name) for name in _FROM_ANY_HOME},
        **{name: getattr(sheet, name) for name in own},
        fingerprint=sheet.code,
        capacity=1.0,
        vessels=(Vessel(1.0, sheet.kind),),
        filled_by=sheet.filling,
        dry_day_rules=(low,),
        backup=backup if sheet.backup else None,
        washes_at_tap=sheet.saving or sheet.at_tap,
        shared=sheet,
        letter=letter,
    )
