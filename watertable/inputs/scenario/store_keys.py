"""Work out a scenario's store and its cleaning interval from the keys that describe them."""

from dataclasses import dataclass
from itertools import pairwise

from watertable.inputs.quantities.supply import DAYS_IN_A_MONTH
from watertable.inputs.quantities.vessels import form_named
from watertable.inputs.scenario import stores
from watertable.inputs.scenario.given import Given
from watertable.inputs.scenario.parsers.values import BEST
from watertable.inputs.scenario.stores import Vessel

FEWEST_DAYS_FOR_MONTHS = 60
"""From this `max_days` on, cleanings are named by their months."""

_NEWER_KEYS = {"tank.kind", "tank.height_cm", "scrub_months", "saving.use", "backup.litres"}


@dataclass(frozen=True, slots=True)
class StoreSettings:
    """The vessels of a scenario, as far as its keys could be read."""

    vessels: tuple[Vessel, ...]
    """In the order of filling. Either each has a kind, or none has."""
    is_in_parts: bool = False
    """Levels are told vessel by vessel, and not as the litres of one tank."""
    could_be_old: bool = False
    """Version 0.2.0 could read this scenario, so the names of its vessels draw no warning."""
    is_as_typed: bool = False
    """To keep that version's answer, the names changed neither the order nor the marks."""

    @property
    def marks(self) -> tuple[float, ...]:
        """Return the only levels that can be marked, or none if any level can."""
        return stores.marks_of(self.vessels) if self.is_in_parts else ()

    @property
    def capacity(self) -> float | None:
        """Return the litres of the whole store, or None without a tank."""
        if self.is_in_parts:
            return self.marks[-1]
        return self.vessels[0].litres if self.vessels else None

    @property
    def largest(self) -> Vessel | None:
        """Return the vessel whose cleaning interval holds for the whole store."""
        return max(self.vessels, key=lambda vessel: vessel.litres, default=None)

    @property
    def is_plumbed(self) -> bool:
        """Tell whether the store has a roof tank or a sump."""
        return any(vessel.is_plumbed for vessel in self.vessels)


def store_of(given: Given) -> StoreSettings:
    """Combine `tank.litres` or `tank.containers` with `tank.kind` and `tank.height_cm`."""
    kind = given.get("tank.kind")
    form = form_named(given.nodes["tank.kind"].text or "") if kind else None
    if "tank.containers" not in given:
        one = [Vessel(given["tank.litres"], form=form)] if "tank.litres" in given else []
        return StoreSettings(tuple(stores.with_kinds(one, kind)))
    typed, has_old_spelling, _ = given["tank.containers"]
    vessels = stores.with_kinds([v if v.kind else v._replace(form=form) for v in typed], kind)
    could_be_old = (
        has_old_spelling
        and "max_days" in given.nodes
        and not _NEWER_KEYS & given.nodes.keys()
        and given.get("tank.filled_by", "hand") == "hand"
    )
    if could_be_old and given.get("enough_water") != BEST:
        # A pot or a drum changes only the pictures. A plumbed tank would change the table.
        if any(vessel.is_plumbed for vessel in vessels):
            vessels = [Vessel(vessel.litres) for vessel in vessels]
        return StoreSettings(tuple(vessels), True, True, any(vessel.kind for vessel in typed))
    has_shape = bool(given.nodes.keys() & {"tank.height_cm", "tank.marks"})
    if len(vessels) == 1 and (vessels[0].is_plumbed or has_shape):
        return StoreSettings(tuple(vessels), False, could_be_old)
    vessels = stores.in_filling_order(vessels)
    if plumbed := [vessel.kind for vessel in vessels if vessel.is_plumbed]:
        height = given.get("tank.height_cm")
        vessels = [v._replace(height_cm=height) if v.kind == plumbed[-1] else v for v in vessels]
    return StoreSettings(tuple(vessels), True, could_be_old)


def max_days_of(given: Given, store: StoreSettings) -> int | None:
    """Return `max_days`, or else the usual interval of the largest vessel if its kind is known.

    A store is scrubbed only when water comes, so the usual interval is stretched to the supply's.
    """
    if "max_days" in given.nodes:
        return int(given["max_days"]) if "max_days" in given else None
    if store.largest is None or store.largest.kind is None:
        return None
    usual = stores.USUAL_MAX_DAYS[store.largest.kind]
    if "scrub_months" in given and store.largest.is_plumbed:
        usual = longest_wait(given["scrub_months"])
    has_weekday = isinstance(given.get("scrub_day"), int)
    return max(usual, *given.schedule.gaps, 7 * has_weekday)


def longest_wait(months: tuple[int, ...]) -> int:
    """Return the most days from one of these months to the next, in months of 30 days."""
    ascending = sorted(months)
    return DAYS_IN_A_MONTH * max(b - a for a, b in pairwise([*ascending, ascending[0] + 12]))
