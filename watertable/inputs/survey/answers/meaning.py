"""What an answer was taken to mean."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from watertable.errors import BadValueError


class Meaning(NamedTuple):
    """An answer as a scenario's key and value."""

    key: str
    text: str
    """The value as it would be typed in a scenario."""
    words: str
    """The value as it is shown to the planner."""
    amount: float | None = None
    """The people or litres, for answers that can be added up."""
    assumptions: tuple[str, ...] = ()
    """Sentences on what had to be assumed, which become notes."""


class UnitError(BadValueError):
    """A bare number cannot be read, because of what its column's title says or leaves unsaid."""


class Interpreter(Protocol):
    """Reads the answers of one column."""

    unit: str
    """What a bare number in the column is taken to be, in words."""

    def meaning(self, answer: str) -> Meaning:
        """Read an answer, or raise BadValueError."""


def middle(numbers: Sequence[float]) -> float:
    """Return the lower median of the numbers over zero, or 0 if there are none."""
    positive = sorted(number for number in numbers if number > 0)
    return positive[(len(positive) - 1) // 2] if positive else 0.0


def figure(value: float) -> str:
    """Write a number for the planner, with no more digits than are of use."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
