"""A day's advice in its shortest form, and whole tables made from it.

"Top up" and the "leave" above it are one idea: keep the water, and fill to a level if below it.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from watertable.household import Household
from watertable.model.stages import Stage, first_forced_age
from watertable.rules.types import Band, Rule


class Threshold(NamedTuple):
    """From `start` to the next part: keep the water and fill to `level`, or empty if None."""

    start: float
    level: float | None


Thresholds = tuple[Threshold, ...]
EMPTY: Thresholds = (Threshold(0.0, None),)


class Table(NamedTuple):
    fresh: tuple[float, ...]
    """The level to fill to after an emptying, in each phase."""
    shapes: tuple[Thresholds, ...]
    """One for each stage with a choice, chain by chain."""


def tidy(parts: Sequence[Threshold], top: float | None) -> Thresholds:
    """The one shape that gives this advice: no part is empty, and no two neighbours agree."""
    shape: list[Threshold] = []
    ends = [*(part.start for part in parts[1:]), top]
    for (start, level), end in zip(parts, ends, strict=True):
        if end is not None and end <= start:
            continue
        if level is not None and level <= start:
            level = 0.0
        before = shape[-1].level if shape else -1.0
        leaves_on = level == 0 and before is not None and 0 <= before <= start
        if level != before and not leaves_on:
            shape.append(Threshold(start if shape else 0.0, level))
    return tuple(shape)


@lru_cache(maxsize=4096)
def bands_of(shape: Thresholds, fresh: float, capacity: float | None) -> tuple[Band, ...]:
    bands = []
    ends = [*(part.start for part in shape[1:]), capacity]
    for (start, level), end in zip(shape, ends, strict=True):
        if level is None:
            bands.append(Band(start, end, "empty", fresh))
            continue
        if level > start:
            bands.append(Band(start, level if end is None else min(level, end), "top_up", level))
        if end is None or level < end:
            bands.append(Band(max(start, level), end, "leave", None))
    return tuple(bands)


def rules_of(table: Table, stages: Iterable[Stage], household: Household) -> tuple[Rule, ...]:
    """Rules by weekday and then by age. `stages` are those of `table.shapes`."""
    shapes: Mapping[Stage, Thresholds] = dict(zip(stages, table.shapes, strict=True))
    rules = []
    for phase, (name, fresh) in enumerate(zip(household.supply.phases, table.fresh, strict=True)):
        for stage in sorted(stage for stage in shapes if stage.phase == phase):
            bands = bands_of(shapes[stage], fresh, household.capacity)
            rules.append(Rule(name, stage.age, False, bands))
        last = bands_of(EMPTY, fresh, household.capacity)
        rules.append(Rule(name, first_forced_age(household, phase), True, last))
    return tuple(rules)


def table_of(rules: Sequence[Rule], stages: Iterable[Stage]) -> Table:
    """The inverse of `rules_of`."""
    last = [rule for rule in rules if rule.or_more]
    by_day = {(rule.weekday, rule.age): rule.bands for rule in rules}
    shapes = (
        tidy(
            [
                Threshold(band.start, None if band.action == "empty" else band.fill_to or 0.0)
                for band in by_day[last[stage.phase].weekday, stage.age]
            ],
            None,
        )
        for stage in stages
    )
    return Table(tuple(rule.bands[0].fill_to or 0.0 for rule in last), tuple(shapes))
