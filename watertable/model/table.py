"""What a table is: rules as people read them, thresholds for the numerics, and the low lines.

A rule says what to do on one day, at each level. Its "top up" and the "leave" above it are one
idea: keep the water, and fill to a level if below it. So one threshold stands for both bands.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from watertable.model.household import WEEKDAYS, Household
from watertable.model.schedule import Schedule, Stage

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


def by_weekday(table: Table, schedule: Schedule) -> Table:
    """Give each weekday its rule after a timely scrub. With a scrub day, nobody counts the age."""
    if schedule.household.scrub_day is None:
        return table
    days = table.by_stage
    timely = {s.phase: days[Stage(s.phase, schedule.days_since_scrub_day(s.phase))] for s in days}
    refills = (
        (fill_level(timely[phase]) if phase in timely else 0.0) or refill
        for phase, refill in enumerate(table.refills)
    )
    return Table(tuple(refills), tuple(timely[stage.phase] for stage in days), table.stages)


WHEN_EMPTY = 1e-6
"""The order line that means "when the store is empty", in litres."""


class DryDayRule(NamedTuple):
    """The low lines, in litres: under one, save water; under the other, order a load.

    They are for one weekday or for every day. None means no such line.
    """

    weekday: str | None
    save_under: float | None
    """It holds on any day, once any filling is done and any load has arrived."""
    order_under: float | None
    """It holds on a day without supply, unless a load is on its way or arrives that day."""


DryDayRules = tuple[DryDayRule, ...]
"""One rule for every day, or seven from Monday on. Without saving and backup there is none."""


Region = tuple[float, ...]
"""A set of levels, given by its ascending boundaries. Levels just under the last are inside it.

So (400,) means "under 400 litres", (100, 400) "from 100 to under 400", and () no level at all.
"""


def holds(region: Region, litres: float) -> bool:
    """Tell whether a level is inside the region."""
    return sum(litres < boundary for boundary in region) % 2 == 1


class DayRule(NamedTuple):
    """The levels at which the family orders and saves on one day of a dry spell."""

    orders: Region
    saves: tuple[Region, ...]
    """By the order state at the end of the day."""


SpellRules = Callable[[Stage], tuple[DayRule, ...]]
"""Gives the rule for each day of the dry spell that starts with a supply at a stage."""


def dry_day_rule_on(rules: DryDayRules, weekday: int | None) -> DryDayRule:
    """Return the rule for a weekday, counting Monday as 0."""
    if len(rules) == len(WEEKDAYS) and weekday is not None:
        return rules[weekday]
    return rules[0] if rules else DryDayRule(None, None, None)


def habit_rule(household: Household) -> DryDayRule:
    """Return the habit's low lines: it never saves, and orders any load when the store is empty."""
    return DryDayRule(None, None, WHEN_EMPTY if household.load else None)


def keeps_habit(rules: DryDayRules, household: Household) -> bool:
    """Tell whether these low lines are the habit's on every day."""
    return all(rule._replace(weekday=None) == habit_rule(household) for rule in rules)
