"""Follow a printed sheet day by day, in many homes at once.

This shares no arithmetic with the exact evaluator, so that each checks the other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from watertable.advice.types import Policy
from watertable.model.demand import Demand, Floats
from watertable.model.household import Backup, Household, Supply
from watertable.model.table import dry_day_rule_on

Flags = NDArray[np.bool_]


class Use(NamedTuple):
    """A day's usual demand in litres, by home, split by the hours in which a supply would run."""

    outside_hours: Floats
    in_hours: Floats


class PlayedDay(NamedTuple):
    """What happened on one day. Each array has an entry for each home."""

    missed: Flags
    """Water was due, and did not come."""
    emptied: Flags
    discarded: Floats
    bought: Floats
    """Litres put into the store from the supply."""
    from_tap: Floats
    """Litres used straight from the tap. Use that waits for it counts on the day of the need."""
    load_came: Flags
    delivered: Floats
    """Litres of a load that fitted into the store."""
    spilled: Floats
    cans: Floats
    """The number of cans bought, or of trips made."""
    saved: Flags
    """It was a saving day."""
    morning: Floats
    """The level once any filling is done and any load is in."""
    evening: Floats
    lacking: Floats
    """Litres that the store could not give."""
    short: Floats
    """The same, where no cans or trips made up for them."""
    age: NDArray[np.int64]
    """Days since emptying."""
    water_age: Floats
    """The mean age of the water that is drawn today."""


def sampled_uses(
    household: Household, factors: Floats, random: np.random.Generator
) -> Iterator[Use]:
    """Draw day after day, for homes with these factors on their uses."""
    demand, share = Demand(household.lam, household.mu), household.supply.share_from_store
    while True:
        outside = demand.over(share).sample(factors.size, random)
        inside = demand.over(1 - share).sample(factors.size, random) if share < 1 else 0.0
        yield Use(factors * outside, factors * inside)


def play(
    household: Household, policy: Policy, uses: Iterable[Use], random: np.random.Generator
) -> Iterator[PlayedDay]:
    """Yield a day for each of the `uses`.

    The first day is the week's earliest supply day. Water comes on it, to an empty, clean tank.
    """
    supply, before = household.supply, None
    sheet = {weekday: _as_arrays(policy, weekday) for weekday in supply.phases}
    load, cans, at_tap = household.load, household.cans, household.at_tap
    for today, (use, in_hours) in enumerate(uses, supply.weekdays[0] if supply.weekdays else 0):
        if before is None:
            supplies = _supplies(supply, use.size, random)
            days_to_load = np.full(use.size, -1)  # It is negative where nothing is on order.
            level, age = np.zeros(use.size), np.full(use.size, household.max_days + 7)
        else:
            level, age = before.evening, before.age + 1
        due, comes, supply_day = next(supplies)
        bands = sheet[supply_day].take(age, axis=0, mode="clip")
        band = bands[np.arange(age.size), (bands[..., 0] <= level[:, None]).sum(axis=1) - 1]
        emptied, aim = comes & (band[:, 1] == 1), comes * band[:, 2]
        kept = np.where(emptied, 0.0, level)
        filled = np.minimum(np.maximum(kept, aim), kept + (supply.max_litres or np.inf))

        lines = dry_day_rule_on(policy.dry_day_rules, today % 7)
        load_came = np.full(use.size, False)
        if load:
            days_to_load[(level < (lines.order_under or 0.0)) & (days_to_load < 0)] = load.wait_days
            days_to_load[comes] = -1  # a supply cancels the order
            load_came = (days_to_load == 0) & _lucky(load, use.size, random)
            days_to_load -= 1
        paid_for = load_came * (load.litres if load else 0.0)
        morning = np.minimum(filled + paid_for, household.capacity or np.inf)
        saved = morning < (lines.save_under or 0.0)
        share = 1 - at_tap
        saving_share = min(household.saving.use, share) if household.saving else share
        wanted = np.where(saved, saving_share, share) * (use + ~comes * in_hours)
        lacking, bought_cans = np.maximum(wanted - morning, 0), np.zeros(use.size)
        if cans:
            bought_cans = np.ceil(lacking / cans.litres) * _lucky(cans, use.size, random)

        litre_days = 0.0 if before is None else kept * (before.water_age + 1)
        before = PlayedDay(
            missed=due & ~comes,
            emptied=emptied,
            discarded=level - kept,
            bought=filled - kept,
            from_tap=at_tap * (use + in_hours) + share * comes * in_hours,
            load_came=load_came,
            delivered=morning - filled,
            spilled=np.maximum(filled + paid_for - morning, 0),
            cans=bought_cans,
            saved=saved,
            morning=morning,
            evening=np.maximum(morning - wanted, 0),
            lacking=lacking,
            short=np.where(bought_cans, 0.0, lacking),
            age=np.where(emptied, 0, age),
            water_age=litre_days / (morning + 1e-300),
        )
        yield before


def _lucky(backup: Backup, homes: int, random: np.random.Generator) -> Flags:
    """Draw where the backup can be had. A sure one draws nothing, so a seed keeps its run."""
    is_sure = backup.reliability == 1
    return np.full(homes, True) if is_sure else random.random(homes) < backup.reliability


def _as_arrays(policy: Policy, weekday: str | None) -> Floats:
    """Return one weekday's rules, by [age, band, its start or 1 to empty or its fill level]."""
    oldest, most = max(r.age for r in policy.rules), max(len(r.bands) for r in policy.rules)
    rules = np.full((oldest + 1, most, 3), np.inf)
    for age in range(oldest + 1):
        bands = policy.rule_for(age, weekday).bands
        rules[age, : len(bands)] = [(b.start, b.action == "empty", b.fill_to or 0) for b in bands]
    return rules


def _supplies(
    supply: Supply, homes: int, random: np.random.Generator
) -> Iterator[tuple[Flags, Flags, str | None]]:
    """Yield for each day where water is due, where it comes, and the latest supply weekday.

    Each home has its own gaps and misses. Weekdays are the same for all.
    """
    chances, phase = supply.arrival_chances, -1
    days_to_go, came = np.zeros(homes, dtype=int), np.ones(homes, dtype=bool)
    while True:
        due, lucky = days_to_go == 0, random.random(homes) < np.where(came, chances[0], chances[-1])
        comes = due & (lucky | (phase < 0))
        if due.any():
            phase = (phase + 1) % len(supply.phases)
            days, weights = zip(*supply.gaps_by_phase[phase], strict=True)
            gaps = random.choice(days, int(due.sum()), p=weights) if days[1:] else days[0]
            days_to_go[due], came[due] = gaps, comes[due]
        days_to_go -= 1
        yield due, comes, supply.phases[phase]
