"""Follow a printed sheet day by day, in many homes at once.

This shares no arithmetic with the exact evaluator, so that each checks the other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.advice.types import Policy
from watertable.model.demand import Floats
from watertable.model.household import Household, Supply
from watertable.model.tables.dry_days import dry_day_rule_on
from watertable.model.tables.rules import Band

Flags = NDArray[np.bool_]
_Counts = NDArray[np.int64]


class PlayedDay(NamedTuple):
    """What happened on one day. Each array has an entry for each home."""

    missed: Flags
    """Water was due, and did not come."""
    emptied: Flags
    discarded: Floats
    bought: Floats
    """Litres taken from the supply."""
    load_came: Flags
    delivered: Floats
    """Litres of a load that fitted into the store."""
    saved: Flags
    """It was a saving day."""
    morning: Floats
    """The level once any filling is done and any load is in."""
    evening: Floats
    short: Floats
    age: _Counts
    """Days since emptying."""
    water_age: Floats
    """The mean age of the water that is drawn today."""


def play(
    household: Household, policy: Policy, uses: Iterable[Floats], random: np.random.Generator
) -> Iterator[PlayedDay]:
    """Yield a day for each array in `uses`, which holds every home's usual demand in litres.

    The first day is the week's earliest supply day. Water comes on it, to an empty, clean tank.
    """
    supply, sheet, before = household.supply, _FillTable(policy), None
    for today, use in enumerate(uses, supply.weekdays[0] if supply.weekdays else 0):
        if before is None:
            tap, orders = _Tap(supply, use.size, random), _Orders(household, use.size)
            level, age = np.zeros(use.size), np.full(use.size, household.max_days + 7)
        else:
            level, age = before.evening, before.age + 1
        due, comes, supply_day = tap.next_day()
        emptied, aim = sheet.look_up(supply_day, age, level, comes)
        kept = np.where(emptied, 0.0, level)
        filled = np.minimum(np.maximum(kept, aim), kept + (supply.max_litres or np.inf))

        lines = dry_day_rule_on(policy.dry_day_rules, today % 7)
        load_came = orders.next_day(comes, level < (lines.order_under or 0.0))
        morning = filled
        if household.backup:
            brim = household.capacity or np.inf
            morning = np.minimum(filled + load_came * household.backup.litres, brim)
        saved = morning < (lines.save_under or 0.0)
        wanted = np.where(saved, household.saving.use * use, use) if household.saving else use

        litre_days = 0.0 if before is None else kept * (before.water_age + 1)
        before = PlayedDay(
            missed=due & ~comes,
            emptied=emptied,
            discarded=level - kept,
            bought=filled - kept,
            load_came=load_came,
            delivered=morning - filled,
            saved=saved,
            morning=morning,
            evening=np.maximum(morning - wanted, 0),
            short=np.maximum(wanted - morning, 0),
            age=np.where(emptied, 0, age),
            water_age=litre_days / (morning + 1e-300),
        )
        yield before


class _FillTable:
    """Reads a policy's rules for many homes, once for each rule that differs from the others."""

    def __init__(self, policy: Policy) -> None:
        self.oldest = max(rule.age for rule in policy.rules)
        self.numbers: dict[tuple[Band, ...], int] = {}
        self.by_age = {
            weekday: np.array(
                [
                    self.numbers.setdefault(policy.rule_for(age, weekday).bands, len(self.numbers))
                    for age in range(self.oldest + 1)
                ]
            )
            for weekday in {rule.weekday for rule in policy.rules}
        }

    def look_up(
        self, weekday: str | None, age: _Counts, level: Floats, comes: Flags
    ) -> tuple[Flags, Floats]:
        """Return which homes empty the tank, and the level that each then fills to."""
        emptied, aim = np.zeros(age.size, dtype=bool), np.zeros(age.size)
        numbers = self.by_age[weekday][np.minimum(age, self.oldest)]
        for bands, number in self.numbers.items():
            if (homes := comes & (numbers == number)).any():
                index = np.searchsorted([band.start for band in bands], level[homes], "right") - 1
                emptied[homes] = np.take([band.action == "empty" for band in bands], index)
                aim[homes] = np.take([band.fill_to or 0.0 for band in bands], index)
        return emptied, aim


class _Orders:
    """The load that each home is waiting for, if any."""

    def __init__(self, household: Household, homes: int) -> None:
        self.wait = household.backup.wait_days if household.backup else 0
        self.days_to_go = np.full(homes, -1)  # It is negative where nothing is on order.

    def next_day(self, water_comes: Flags, is_low: Flags) -> Flags:
        """Cancel and place today's orders, and return where a load arrives."""
        self.days_to_go[is_low & (self.days_to_go < 0)] = self.wait
        self.days_to_go[water_comes] = -1
        arrives: Flags = self.days_to_go == 0
        self.days_to_go -= 1
        return arrives


class _Tap:
    """Each home has its own gaps and misses. Weekdays are the same for all."""

    def __init__(self, supply: Supply, homes: int, random: np.random.Generator) -> None:
        self.supply, self.random, self.phase, self.has_begun = supply, random, -1, False
        self.days_to_go, self.came = np.zeros(homes, dtype=int), np.ones(homes, dtype=bool)

    def next_day(self) -> tuple[Flags, Flags, str | None]:
        """Return where water is due, where it comes, and the latest supply weekday."""
        due, chances = self.days_to_go == 0, self.supply.arrival_chances
        lucky = self.random.random(due.size) < np.where(self.came, chances[0], chances[-1])
        comes = due & (lucky | (not self.has_begun))
        if due.any():
            self.phase, self.has_begun = (self.phase + 1) % len(self.supply.phases), True
            days, weights = zip(*self.supply.gaps_by_phase[self.phase], strict=True)
            gaps = self.random.choice(days, int(due.sum()), p=weights) if days[1:] else days[0]
            self.days_to_go[due], self.came[due] = gaps, comes[due]
        self.days_to_go -= 1
        return due, comes, self.supply.phases[self.phase]
