"""What a scenario says, once it is read and checked."""

import hashlib
from dataclasses import dataclass

from watertable.errors import Place
from watertable.inputs.scenario.stores import FilledBy, Vessel
from watertable.model.household import WEEKDAYS, Task
from watertable.notices import Notice

_UNWRITTEN = Place("scenario")
_BEST_EDITION = 2
"""Raise this when `best` comes to choose other tables, so that no code stands for two of them."""
_LOW_LINES_EDITION = 2
"""The same for the saving and order lines that are chosen under `best` or a target."""


@dataclass(frozen=True, slots=True)
class Scenario:
    """One household's problem, and how to present its answer."""

    name: str
    """Printed on the sheet."""
    task: Task
    """All that the advice depends on: the household's figures, its target and its marks."""
    contact: str | None = None
    """Whom to ask, as it is printed."""
    currency: str = "INR"
    """The ISO code of every price."""
    languages: tuple[str, ...] = ("en",)
    """Codes such as hi or pt_BR: one sheet for each."""
    heights: tuple[tuple[float, float], ...] = ()
    """(litres, cm) pairs from the bottom of the tank to its top, if its shape is known."""
    bucket_litres: float | None = None
    """The size of the bucket in which the sheet counts, if it does."""
    paper: str = "A4"
    """A4, A5 or Letter."""
    variant: str = ""
    """The `for_each` values and the season that made this scenario, in words."""
    stem: str = "scenario"
    """What its files' names start with."""
    place: Place = _UNWRITTEN
    """The file, or the row of a spreadsheet, that it was read from."""
    language_place: Place | None = None
    """Where `language` is written, for errors about its catalogue."""
    warnings: tuple[Notice, ...] = ()
    """Doubts about its figures, which the sheet prints in its own language."""
    containers: tuple[float, ...] = ()
    """The litres of each vessel, in the order of filling, where several make one store."""
    carried: bool = False
    """The family fetches its water."""
    months: tuple[int, ...] = ()
    """The months of this sheet's season in their order, January as 1; none for the whole year."""
    season: str = ""
    """The season's name, as the key `season` takes it; "rest" for the months that are left."""
    vessels: tuple[Vessel, ...] = ()
    """In the order of filling: one for a single tank, and none without a tank."""
    filled_by: FilledBy = "hand"
    """By hand, through a float valve, or by a pump."""
    scrub_months: tuple[int, ...] = ()
    """The months of cleaning, ascending with January as 1, if they were named."""
    people: float | None = None
    """None where use is not given as people times litres."""
    disinfection: str | None = None
    """The planner's own dose of bleach, in words."""
    notes: tuple[str, ...] = ()
    """Remarks in English for the planner. They are not warnings, and are never printed."""
    gives_lambda: bool = False
    """Demand was given as λ and μ, the paper's own terms."""

    @property
    def title(self) -> str:
        """Return the name, with the `for_each` values and the season."""
        return f"{self.name} ({self.variant})" if self.variant else self.name

    @property
    def printed_title(self) -> str:
        """Return the title without the English "rest of the year": the sheet names the months."""
        variant = self.variant.rpartition(", ")[0] if self.season == "rest" else self.variant
        return f"{self.name} ({variant})" if variant else self.name

    @property
    def fingerprint(self) -> str:
        """Return the sheet code: eight characters that change when any figure behind it does."""
        household = self.task.household
        prices, supply = household.prices, household.supply
        saving, backup = household.saving, household.backup
        reported, budget = self.task.reported, backup and (backup.budget, backup.budget_share)
        # Listed by hand, so that a key added later leaves old prints traceable.
        figures = (
            (household.lam, household.mu, household.max_days, household.discount),
            (prices.water, prices.shortage, prices.health, prices.flush, prices.cleaning),
            (supply.every_days, supply.weekdays, supply.reliability, supply.max_litres),
            (household.capacity, self.heights, self.bucket_litres, self.currency),
            (self.task.target, self.task.step),
        )
        where_used = {
            "gaps": supply.irregular,
            "missed_in_a_row": supply.missed_in_a_row,
            "uncertainty": household.uncertainty,
            "fill": prices.fill,
            "implied_health": not prices.health_is_given,
            "no_prices": not prices.are_given,
            "scrub_day": household.scrub_day is not None and WEEKDAYS[household.scrub_day],
            "best": self.task.best and _BEST_EDITION,
            "marks": self.task.marks,
            "plumbed": self.task.plumbed,
            "lowest_fill": self.task.lowest_fill,
            "scrub_day_is_fixed": self.task.best and self.task.scrub_day_is_fixed,
            "vessel_heights": tuple(v.height_cm for v in self.vessels if v.height_cm),
            "saving": saving and (saving.use, saving.days_per_dry_day, saving.price, saving.under),
            "backup": backup and (backup.litres, backup.price, backup.wait_days, backup.under),
            "low_lines": self._chooses_low_lines and (_LOW_LINES_EDITION, self.task.landmarks),
            "hours": supply.hours,
            "at_tap": household.at_tap,
            "reported": reported and (reported.dry_days, reported.of_days),
            "most_saving_days": saving and saving.most_days != 90 and (saving.most_days,),
            "backup_kind": backup and not backup.is_ordered and (backup.kind, backup.minutes),
            "backup_reliability": backup and backup.reliability < 1 and backup.reliability,
            "budget": backup and budget != (None, None) and budget,
        }
        used = tuple(pair for pair in where_used.items() if pair[1])
        return hashlib.sha256(repr(figures + used).encode()).hexdigest()[:8]

    @property
    def _chooses_low_lines(self) -> bool:
        saving, backup = self.task.household.saving, self.task.household.backup
        is_open = (saving is not None and saving.under is None) or (
            backup is not None and backup.is_ordered and backup.under is None
        )
        return is_open and (self.task.best or self.task.target is not None)
