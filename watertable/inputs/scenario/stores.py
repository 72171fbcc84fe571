"""The kinds of vessel, and how several of them make one store."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from watertable.inputs.quantities.vessels import Form
from watertable.inputs.quantities.vessels import Kind as Kind

FilledBy = Literal["hand", "valve", "pump"]

BY_SIZE: Literal["by size"] = "by size"
USUAL_MAX_DAYS: dict[Kind, int] = {"roof": 180, "sump": 180, "drum": 7, "pot": 3}
"""The usual days between cleanings. The kinds stand in the order in which they are filled."""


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


def marks_of(vessels: Sequence[Vessel]) -> tuple[float, ...]:
    """Return the store's litres at each level that can be marked, as the vessels fill in turn.

    Pots and drums are judged by eye, as half or whole. A plumbed tank is read with a dipstick.
    """
    plumbed = sum(vessel.litres for vessel in vessels if vessel.is_plumbed)
    marks, floor = list[float](), 0.0
    for vessel in vessels:
        step = vessel.litres / 2
        if vessel.is_plumbed:
            step = _round_step(min(vessel.litres / 10, plumbed / 20))
        marks += (round(floor + litres, 6) for litres in _steps_to(vessel.litres, step))
        floor += vessel.litres
    return tuple(marks)


def lowest_fill(vessels: Sequence[Vessel]) -> float:
    """Return the litres of the roof tanks if a sump feeds them, since they must stay full."""
    has_sump = any(vessel.kind == "sump" for vessel in vessels)
    return sum((v.litres for v in vessels if v.kind == "roof" and has_sump), 0.0)


def _round_step(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return max(power * digit for digit in (1, 2, 5) if digit == 1 or power * digit <= most)


def _steps_to(brim: float, step: float) -> Iterator[float]:
    """Yield the multiples of a step that are at least half a step under the brim, then the brim."""
    yield from (step * count for count in range(1, int(brim / step + 0.5)))
    yield brim
