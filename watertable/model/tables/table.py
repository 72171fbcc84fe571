"""A table in the compact form that the numerics use, and its rules as people read them.

"Top up" and the "leave" above it are one idea: keep the water, and fill to a level if below it.
So one threshold stands for both bands.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from watertable.model.schedule import Schedule, Stage
from watertable.model.tables.rules import Band, Rule


class Threshold(NamedTuple):
    """From `start` to the next threshold: keep the water and fill to `level`, or empty if None."""

    start: float
    level: float | None


Thresholds = tuple[Threshold, ...]
"""One day's rule, from the bottom of the tank up."""
EMPTY: Thresholds = (Threshold(0.0, None),)


class Table(NamedTuple):
    """What to do whenever water comes. On a due day that it does not list, the tank is emptied."""

    refills: tuple[float, ...]
    """The level to fill to after an emptying, in each phase."""
    days: tuple[Thresholds, ...]
    """The rule for each of the `stages`."""
    stages: tuple[Stage, ...]
    """The due days on which the water may be kept."""

    @property
    def by_stage(self) -> dict[Stage, Thresholds]:
        return dict(zip(self.stages, self.days, strict=True))

    @property
    def is_one_line(self) -> bool:
        """Whether every supply is filled to the same level, whenever the tank is emptied."""
        level = self.highest_fill
        return set(self.refills) == {level} and set(self.days) <= {fill_to(level), EMPTY}

    @property
    def highest_fill(self) -> float:
        """The highest level to which the table ever fills."""
        return max((*self.refills, *(fill_level(day) for day in set(self.days))))


def fill_to(level: float) -> Thresholds:
    """Return the day's rule that keeps the water, and fills to `level` from anywhere below."""
    return (Threshold(0.0, level),)


def fill_level(day: Thresholds) -> float:
    """Return the highest level to which this day's rule fills, or 0 if it adds nothing."""
    return max(threshold.level or 0.0 for threshold in day)


def one_line(
    schedule: Schedule, level: float, empties: Callable[[Stage], bool] = lambda _: False
) -> Table:
    """Build the table that always fills to one level. It is the habit if that is the brim."""
    days = (EMPTY if empties(stage) else fill_to(level) for stage in schedule.choices)
    return Table((level,) * len(schedule.chains), tuple(days), schedule.choices)


def tidy(thresholds: Sequence[Threshold], top: float | None) -> Thresholds:
    """Drop the thresholds that cover no level or change nothing, so equal rules compare equal."""
    day: list[Threshold] = []
    ends = [*(threshold.start for threshold in thresholds[1:]), top]
    for (start, level), end in zip(thresholds, ends, strict=True):
        if end is not None and end <= start:
            continue
        if level is not None and level <= start:
            level = 0.0
        before = day[-1].level if day else -1.0
        leaves_on = level == 0 and before is not None and 0 <= before <= start
        if level != before and not leaves_on:
            day.append(Threshold(start if day else 0.0, level))
    return tuple(day)


@lru_cache(maxsize=4096)
def bands_of(day: Thresholds, refill: float, capacity: float | None) -> tuple[Band, ...]:
    """Write out a day's thresholds as bands. An emptied tank is filled to `refill`."""
    bands = []
    ends = [*(threshold.start for threshold in day[1:]), capacity]
    for (start, level), end in zip(day, ends, strict=True):
        if level is None:
            bands.append(Band(start, end, "empty", refill))
            continue
        if level > start:
            bands.append(Band(start, level if end is None else min(level, end), "top_up", level))
        if end is None or level < end:
            bands.append(Band(max(start, level), end, "leave", None))
    return tuple(bands)


def rules_of(table: Table, schedule: Schedule) -> tuple[Rule, ...]:
    """Write out a table as rules, ordered by weekday and then by age."""
    days, capacity = sorted(table.by_stage.items()), schedule.household.capacity

    rules = []
    for phase, (name, refill) in enumerate(zip(schedule.supply.phases, table.refills, strict=True)):
        kept = ((stage.age, day) for stage, day in days if stage.phase == phase)
        rules += [Rule(name, age, False, bands_of(day, refill, capacity)) for age, day in kept]
        forced = schedule.first_forced_age(phase)
        rules.append(Rule(name, forced, True, bands_of(EMPTY, refill, capacity)))
    return tuple(rules)
