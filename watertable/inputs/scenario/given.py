"""A scenario's parsed values, where each was written, and what several of them say together."""

from functools import cached_property
from typing import Any

from watertable.errors import BadValueError, Place, Problem
from watertable.inputs.quantities.vessels import form_named
from watertable.inputs.scenario import stores
from watertable.inputs.scenario.keys import KEYS, TEXT_KEYS
from watertable.inputs.scenario.parsers.values import BEST
from watertable.inputs.scenario.settings import Settings
from watertable.inputs.scenario.stores import Store, Vessel
from watertable.model.household import Supply

PRICES = ("water", "shortage", "health", "flush", "cleaning", "fill")
"""The prices of filling and scrubbing. `prices.saving` stands apart: it needs no other."""
_PRINTED = ("name", "contact", "pamphlet.disinfection")
_NEWER_KEYS = {"tank.kind", "tank.height_cm", "scrub_months", "saving.use", "backup.litres"}


class Given(dict[str, Any]):
    """The parsed values by dotted key. `nodes` also has the keys that could not be parsed."""

    def __init__(self, settings: Settings, origin: Place) -> None:
        self.settings, self.origin = settings, origin
        self.problems = list(settings.problems)
        self.nodes = {
            name: node
            for name, node in settings.values.items()
            if name in KEYS and (node.text != "" if name in TEXT_KEYS else not node.is_empty)
        }
        for name, node in self.nodes.items():
            try:
                self[name] = KEYS[name].read(node if name in _PRINTED else node.unquoted())
            except BadValueError as error:
                self.problems.append(error.at(node.place, name))

    def place(self, name: str) -> Place:
        """Return where a key is written or, if it is missing, where it would go."""
        if name in self.nodes:
            return self.nodes[name].place
        section = self.settings.places.get(name) or self.settings.places.get(name.split(".")[0])
        if section and section.file == self.origin.file:
            return section
        return self.origin if self.origin.line else Place(self.origin.file, 1)

    def section(self, name: str) -> dict[str, Any]:
        """Return the values of one section, by the last part of their keys."""
        return {k.partition(".")[2]: v for k, v in self.items() if k.startswith(f"{name}.")}

    def is_unreadable(self, name: str) -> bool:
        """Tell whether a key is written, but its value could not be parsed."""
        return name in self.nodes and name not in self

    def fault(self, name: str, cause: str, mend: str) -> None:
        """Record a problem with this key."""
        self.problems.append(Problem(self.place(name), name, cause, mend))

    def require(self, name: str, mend: str) -> None:
        """Record a problem if this key is missing, unless it may be in a file that is unread."""
        if name not in self.nodes and not self.settings.incomplete:
            self.fault(name, "This is required, and it is missing.", mend)

    @property
    def has_prices(self) -> bool:
        """Tell whether any price of the fill table's costs is given."""
        return any(f"prices.{name}" in self.nodes for name in PRICES)

    @property
    def schedule(self) -> Supply:
        """Return when water is due, without its reliability or its flow."""
        gaps = self.get("supply.gaps") or self.get("supply.every_days")
        return Supply().with_gaps(gaps.counts) if gaps else Supply(1, self.get("supply.days", ()))

    @cached_property
    def store(self) -> Store:
        """Combine `tank.litres` or `tank.containers` with `tank.kind` and `tank.height_cm`."""
        kind, height = self.get("tank.kind"), self.get("tank.height_cm")
        form = form_named(self.nodes["tank.kind"].text or "") if kind else None
        if "tank.containers" not in self:
            one = [Vessel(self["tank.litres"], form=form)] if "tank.litres" in self else []
            return Store(tuple(stores.with_kinds(one, kind)))
        typed, has_old_spelling, _ = self["tank.containers"]
        vessels = stores.with_kinds([v if v.kind else v._replace(form=form) for v in typed], kind)
        could_be_old = (
            has_old_spelling
            and "max_days" in self.nodes
            and not _NEWER_KEYS & self.nodes.keys()
            and self.get("tank.filled_by", "hand") == "hand"
        )
        if could_be_old and self.get("enough_water") != BEST:
            # A pot or a drum changes only the pictures. A plumbed tank would change the table.
            if any(vessel.is_plumbed for vessel in vessels):
                vessels = [Vessel(vessel.litres) for vessel in vessels]
            return Store(tuple(vessels), True, True, any(vessel.kind for vessel in typed))
        has_shape = bool(self.nodes.keys() & {"tank.height_cm", "tank.marks"})
        if len(vessels) == 1 and (vessels[0].is_plumbed or has_shape):
            return Store(tuple(vessels), False, could_be_old)
        vessels = stores.in_filling_order(vessels)
        if kinds := [vessel.kind for vessel in vessels if vessel.is_plumbed]:
            vessels = [v._replace(height_cm=height) if v.kind == kinds[-1] else v for v in vessels]
        return Store(tuple(vessels), True, could_be_old)

    @property
    def max_days(self) -> int | None:
        """Return `max_days`, or else the usual interval of the largest vessel if its kind is known.

        A store is scrubbed only when water comes, so the usual one is stretched to the supply's.
        """
        largest = self.store.largest
        if "max_days" in self.nodes or largest is None or largest.kind is None:
            return self.get("max_days")
        usual = stores.USUAL_MAX_DAYS[largest.kind]
        if "scrub_months" in self and largest.is_plumbed:
            usual = stores.longest_wait(self["scrub_months"])
        has_weekday = isinstance(self.get("scrub_day"), int)
        return max(usual, *self.schedule.gaps, 7 * has_weekday)
