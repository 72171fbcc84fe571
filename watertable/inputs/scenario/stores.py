"""The kinds of vessel, and how several of them make one store."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from watertable.inputs.quantities.supply import DAYS_IN_A_MONTH
from watertable.inputs.quantities.vessels import Form
from watertable.inputs.quantities.vessels import Kind as Kind

FilledBy = Literal["hand", "valve", "pump"]

BY_SIZE: Literal["by size"] = "by size"
USUAL_MAX_DAYS: dict[Kind, int] = {"roof": 180, "sump": 180, "drum": 7, "pot": 3}
"""The usual days between cleanings. The kinds stand in the order in which they are filled."""
FEWEST_DAYS_FOR_MONTHS = 60
"""From this `max_days` on, cleanings are named by their months."""


class Vessel(NamedTuple):
    """One pot, drum or tank. A `kind` of None is a plain tank, about which nothing is assumed."""

    litres: float
    kind: Kind | None = None
    height_cm: float | None = None
    """The height of its water when full, where it is one of several and that is known."""
    form: Form | None = None

    @property
    def is_plumbed(self) -> bool:
        """Tell whether it is a roof tank or a sump, and so is filled through a pipe."""
        return self.kind in ("roof", "sump")


@dataclass(frozen=True)
class Store:
    """The vessels of a scenario, as far as its keys could be read."""

    vessels: tuple[Vessel, ...]
    """In the order of filling. Either each has a kind, or none has."""
    is_in_parts: bool = False
    """Levels are told vessel by vessel, and not as the litres of one tank."""
    could_be_old: bool = False
    """Version 0.2.0 could read this scenario, so the names of its vessels draw no warning."""
    is_as_typed: bool = False
    """To keep that version's answer, the names changed neither the order nor the marks."""

    @cached_property
    def marks(self) -> tuple[float, ...]:
        """Return the only levels that can be marked as the vessels fill, or none if any level can.

        Pots and drums are judged by eye, as half or whole. A plumbed tank is read with a dipstick.
        """
        if not self.is_in_parts:
            return ()
        plumbed = sum(vessel.litres for vessel in self.vessels if vessel.is_plumbed)
        marks, floor = list[float](), 0.0
        for vessel in self.vessels:
            brim = vessel.litres
            step = _round_step(min(brim / 10, plumbed / 20)) if vessel.is_plumbed else brim / 2
            # The multiples of the step that are at least half a step under the brim.
            marks += (floor + step * count for count in range(1, int(brim / step + 0.5)))
            floor += brim
            marks.append(floor)
        return tuple(round(mark, 6) for mark in marks)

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

    @property
    def lowest_fill(self) -> float:
        """Return the litres of the roof tanks if a sump feeds them, since they must stay full."""
        has_sump = any(vessel.kind == "sump" for vessel in self.vessels)
        return sum((v.litres for v in self.vessels if v.kind == "roof" and has_sump), 0.0)


def kind_by_size(litres: float) -> Kind:
    """Guess the kind of a vessel from its capacity. A sump cannot be told from a roof tank."""
    return "pot" if litres < 60 else "drum" if litres < 500 else "roof"


def with_kinds(vessels: Sequence[Vessel], kind: Kind | Literal["by size"] | None) -> list[Vessel]:
    """Give `kind` to the vessels that have none. Beside named vessels, it is by size."""
    if kind is None and not any(vessel.kind for vessel in vessels):
        return list(vessels)
    usual = None if kind == BY_SIZE else kind
    return [v._replace(kind=v.kind or usual or kind_by_size(v.litres)) for v in vessels]


def in_filling_order(vessels: Sequence[Vessel]) -> list[Vessel]:
    """Sort vessels from the one that is filled first, and so is used last."""
    order = [*USUAL_MAX_DAYS, None]
    return sorted(vessels, key=lambda vessel: order.index(vessel.kind))


def longest_wait(months: tuple[int, ...]) -> int:
    """Return the most days from one of these months to the next, in months of 30 days."""
    ascending = sorted(months)
    return DAYS_IN_A_MONTH * max(b - a for a, b in pairwise([*ascending, ascending[0] + 12]))


def _round_step(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return max(power * digit for digit in (1, 2, 5) if digit == 1 or power * digit <= most)
