"""The due supply days that can follow an emptying.

A phase is one of the schedule's supply weekdays, or its only one. From each due day, the gap to
the next has a distribution that depends on the phase alone. Ages only rise between emptyings, so
the due days after an emptying in a given phase form a chain that one pass can walk.
"""

import math
from typing import NamedTuple

from watertable.model.household import Household, Supply

NEGLIGIBLE = 1e-11
"""A run of misses that is less likely than this is taken to end."""


class Stage(NamedTuple):
    """A day on which water is due, by its phase and the days since the tank was emptied."""

    phase: int
    age: int


class Chain(NamedTuple):
    """The due days that can follow an emptying in one phase. Each part is in order of age."""

    fresh: Stage
    """The day of the emptying."""
    choices: tuple[Stage, ...]
    """Due days on which the water may be kept."""
    forced: tuple[Stage, ...]
    """Due days on which it may not, while a health price by age is still changing."""
    last: tuple[Stage, ...]
    """Due days from which there is only the wait for water, to empty the tank."""


class Schedule:
    """A household's due days: one chain for each phase, and all their `choices` together."""

    def __init__(self, household: Household) -> None:
        self.household, self.supply = household, household.supply
        self.gaps, self._usual = self.supply.gaps_by_phase, self.supply.gaps
        self.chains = tuple(self._chain(phase) for phase in range(len(self.gaps)))
        self.choices = tuple(stage for chain in self.chains for stage in chain.choices)

    def after(self, stage: Stage) -> list[Stage]:
        """Return the next due day, for each length that the gap may have."""
        phase = (stage.phase + 1) % len(self.gaps)
        return [Stage(phase, stage.age + days) for days, _ in self.gaps[stage.phase]]

    def may_keep(self, stage: Stage) -> bool:
        """Tell whether the water may be kept on this day, or must be emptied if supply comes."""
        if self.household.scrub_day is None:
            return stage.age + self._usual[stage.phase] <= self.household.max_days
        return stage.age <= self.days_since_scrub_day(stage.phase)

    def days_since_scrub_day(self, phase: int) -> int:
        """Return the days from the scrub weekday to this phase's weekday."""
        assert self.household.scrub_day is not None
        return (self.supply.weekdays[phase] - self.household.scrub_day) % 7

    def first_forced_age(self, phase: int) -> int:
        """Return the lowest age that can occur in this phase and leaves no choice."""
        earlier = {(0, phase)}
        while True:
            age, then = min(earlier)
            if not self.may_keep(Stage(phase, age)):
                return age
            before = (then - 1) % len(self.gaps)
            earlier.remove((age, then))
            earlier |= {(age + days, before) for days, _ in self.gaps[before]}

    def _chain(self, phase: int) -> Chain:
        health = self.household.prices.health
        settles = len(health) - 1 if isinstance(health, tuple) else 0
        longest_wait = self.supply.longest_gap * (tries(self.supply, NEGLIGIBLE) - 1)
        settles = min(settles, self.household.max_days + longest_wait) if longest_wait else 0
        choices, forced, last = list[Stage](), list[Stage](), list[Stage]()
        waiting = set(self.after(Stage(phase, 0)))
        while waiting:
            stage = min(waiting, key=lambda stage: stage.age)
            waiting.remove(stage)
            kind = choices if self.may_keep(stage) else forced if stage.age < settles else last
            kind.append(stage)
            if kind is not last:
                waiting.update(self.after(stage))
        return Chain(Stage(phase, 0), tuple(choices), tuple(forced), tuple(last))


def tries(supply: Supply, chance: float) -> int:
    """Return how many due supplies it takes until all are missed with at most this chance."""
    *after_a_supply, after_a_miss = supply.arrival_chances
    run = 1 if after_a_miss == 1 else math.ceil(math.log(chance) / math.log1p(-after_a_miss))
    return len(after_a_supply) + max(run, 1)
