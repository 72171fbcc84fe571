"""A table in the compact form that the numerics use, and its rules as people read them.

"Top up" and the "leave" above it are one idea: keep the water, and fill to a level if below it.
So one threshold stands for both bands.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from watertable.model.schedule import Schedule, Stage
from watertable.model.tables.rules import Band, Rule, rule_on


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
    def highest_fill(self) -> float:
        return max((*self.refills, *(fill_level(day) for day in set(self.days))))


def fill_to(level: float) -> Thresholds:
    return (Threshold(0.0, level),)


def fill_level(day: Thresholds) -> float:
    """The highest level to which this day's rule fills; 0 if it adds nothing."""
    return max(threshold.level or 0.0 for threshold in day)


def one_line(
    schedule: Schedule, level: float, empties: Callable[[Stage], bool] = lambda _: False
) -> Table:
    """Fill to one level whenever water comes. At the brim, and with no `empties`, the habit."""
    days = (EMPTY if empties(stage) else fill_to(level) for stage in schedule.choices)
    return Table((level,) * len(schedule.chains), tuple(days), schedule.choices)


def tidy(thresholds: Sequence[Threshold], top: float | None) -> Thresholds:
    """The one way to give this advice: each threshold covers some levels, and changes something."""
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
    """Rules by weekday and then by age."""
    days, capacity = sorted(table.by_stage.items()), schedule.household.capacity

    def rules_in(phase: int) -> Iterator[Rule]:
        name, refill = schedule.supply.phases[phase], table.refills[phase]
        for stage, day in days:
            if stage.phase == phase:
                yield Rule(name, stage.age, False, bands_of(day, refill, capacity))
        yield Rule(name, schedule.first_forced_age(phase), True, bands_of(EMPTY, refill, capacity))

    return tuple(rule for phase in range(len(table.refills)) for rule in rules_in(phase))


def table_of(rules: Sequence[Rule], schedule: Schedule) -> Table:
    """The inverse of `rules_of`. Raises ValueError for rules that keep water too long."""
    names = schedule.supply.phases

    def thresholds_on(stage: Stage) -> Thresholds:
        bands = rule_on(rules, stage.age, names[stage.phase]).bands
        found = [
            Threshold(b.start, None if b.action == "empty" else b.fill_to or 0.0) for b in bands
        ]
        return tidy(found, None)

    refills = []
    for phase, name in enumerate(names):
        age = schedule.first_forced_age(phase)
        if thresholds_on(Stage(phase, age)) != EMPTY:
            raise ValueError(f"These rules keep the water on day {age}, when it must go.")
        refills.append(rule_on(rules, age, name).bands[0].fill_to or 0.0)
    return Table(tuple(refills), tuple(map(thresholds_on, schedule.choices)), schedule.choices)
