"""A rule says what to do on one day, at each level."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Action = Literal["empty", "top_up", "leave"]


class Band(NamedTuple):
    """What to do from `start` litres, included, up to `end`. The last band includes its end."""

    start: float
    end: float | None
    action: Action
    fill_to: float | None


class Rule(NamedTuple):
    """The bands for one weekday (None without weekdays) and one age."""

    weekday: str | None
    age: int
    or_more: bool
    bands: tuple[Band, ...]

    def band_at(self, litres: float) -> Band:
        """Return the band that holds this level."""
        return next(band for band in reversed(self.bands) if band.start <= litres)


def rule_on(rules: Sequence[Rule], age: int, weekday: str | None) -> Rule:
    """Return the rule for a day. An age that has none takes the next one's."""
    for rule in rules:
        if rule.weekday == weekday and (age <= rule.age or rule.or_more):
            return rule
    raise ValueError(f"This policy has no rules for the weekday {weekday!r}.")


def marks_of(rules: Sequence[Rule]) -> list[float]:
    """Return every level that must be marked on the tank, ascending."""
    bands = (band for rule in rules for band in rule.bands)
    return sorted({level for band in bands for level in (band.start, band.fill_to) if level})
