"""Parse each of a scenario's values, and remember where it was written."""

from typing import Any

from watertable.errors import BadValueError, Place, Problem
from watertable.inputs.scenario.keys import KEYS, TEXT_KEYS
from watertable.inputs.scenario.settings import Settings
from watertable.model.household import Supply

PRICES = ("water", "shortage", "health", "flush", "cleaning", "fill")
"""The prices of filling and scrubbing. `prices.saving` stands apart: it needs no other."""
_PRINTED = ("name", "contact", "pamphlet.disinfection")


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
