"""A household's problem, as plain values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

Gaps = tuple[tuple[int, float], ...]
"""Days from one due supply to the next, ascending, each with its chance."""

RECALL_DAYS = 28
"""The four weeks over which a family is asked to count its dry days."""
DAYS_IN_A_RUN = 3
"""Dry days come in runs, so this many days of such a count weigh as one observation."""
ONE_SCRUB_A_WEEK = range(7, 14)
"""The values of `max_days` at which a scrub on one weekday comes every week."""
_DAYS_TO_SPOIL = 8
"""With no health price given, keeping a litre this long costs as much as replacing it."""
_WAKING_HOURS = 16


@dataclass(frozen=True, slots=True)
class Prices:
    """Prices per litre, except `cleaning` (per emptying) and `fill` (per day of taking water)."""

    water: float
    shortage: float
    health: float | tuple[float, ...]
    flush: float = 0.0
    cleaning: float = 0.0
    fill: float = 0.0
    health_is_given: bool = True
    are_given: bool = True
    """Without any, the figures here only weigh litres against each other, and are not money."""

    def health_at(self, age: int) -> float:
        """Return q(t), the price of a litre left over at the end of a day at this age."""
        if isinstance(self.health, tuple):
            return self.health[min(age, len(self.health) - 1)]
        return self.health * age

    def with_implied_health(self, litres_per_day: float) -> "Prices":
        """Add a flat health price in scale with the others. It prices the water's real age.

        Where water and tipping it out are both free, a tipped litre is given a small worth, or
        nothing would speak against waste. Scaling every price scales these alike.
        """
        flush = self.flush
        if not self.water + flush:
            chores = (self.cleaning + self.fill) / (20 * litres_per_day)
            flush = chores or self.shortage / 50 or 1.0
        health = ((self.water + flush) / _DAYS_TO_SPOIL,)
        return replace(self, flush=flush, health=health, health_is_given=False)


NO_PRICES = Prices(0.0, 0.0, 0.0, are_given=False).with_implied_health(1.0)


@dataclass(frozen=True, slots=True)
class Supply:
    """When water is due, and whether it then comes."""

    every_days: int = 1
    """With `irregular` gaps, their median."""
    weekdays: tuple[int, ...] = ()
    """Ascending, Monday as 0. If there are any, they replace `every_days`."""
    reliability: float = 1.0
    """The long-run share of due supplies that come."""
    max_litres: float | None = None
    irregular: Gaps = ()
    """Two or more lengths of gap, or none. Set it through `with_gaps`."""
    missed_in_a_row: float | None = None
    """The mean length of a run of misses; None where misses are independent."""
    hours: float = 0.0
    """The waking hours for which the tap runs. Uses that fall in them are met from the tap."""

    def with_gaps(self, counts: Mapping[int, float]) -> "Supply":
        """Return a supply with these gaps, as often as counted. A range counts each day once."""
        total = math.fsum(counts.values())
        gaps = tuple((days, count / total) for days, count in sorted(counts.items()) if count)
        so_far = accumulate(chance for _, chance in gaps)
        median = next(gap[0] for gap, share in zip(gaps, so_far, strict=True) if share > 0.5 + 1e-9)
        return replace(self, every_days=median, weekdays=(), irregular=gaps if gaps[1:] else ())

    @property
    def is_range(self) -> bool:
        """Whether the gaps are irregular, and each length between their ends is as likely."""
        gaps = self.irregular
        return bool(gaps) and all(b == (a[0] + 1, a[1]) for a, b in pairwise(gaps))

    @property
    def follows_the_week(self) -> bool:
        """Whether water is due daily or by weekday, as a scrub day needs."""
        return bool(self.weekdays) or self.longest_gap == 1

    @property
    def particular_weekdays(self) -> tuple[int, ...]:
        """The supply weekdays; none if water is due on all seven, which is just daily."""
        return self.weekdays if len(self.weekdays) < 7 else ()

    @property
    def phases(self) -> tuple[str | None, ...]:
        """The name of each supply weekday; without weekdays, a single None."""
        return tuple(WEEKDAYS[day] for day in self.weekdays) or (None,)

    @property
    def gaps(self) -> tuple[int, ...]:
        """The usual days from each phase's due supply to the next."""
        if not self.weekdays:
            return (self.every_days,)
        return tuple(b - a for a, b in pairwise((*self.weekdays, self.weekdays[0] + 7)))

    @property
    def gaps_by_phase(self) -> tuple[Gaps, ...]:
        return (self.irregular,) if self.irregular else tuple(((g, 1.0),) for g in self.gaps)

    @property
    def longest_gap(self) -> int:
        return max(gaps[-1][0] for gaps in self.gaps_by_phase)

    @property
    def share_from_store(self) -> float:
        """The share of a supply day's uses that fall while the tap is dry. It is never quite 0."""
        return max(1 - self.hours / _WAKING_HOURS, 1e-12)

    @property
    def arrival_chances(self) -> tuple[float, ...]:
        """The chances that a due supply comes after a supply and after a miss; one if equal."""
        r, run = self.reliability, self.missed_in_a_row
        if run is None or r == 1 or math.isclose(r * run, 1, rel_tol=1e-9):
            return (r,)
        return max(1 - (1 - r) / (r * run), 0.0), 1 / run


@dataclass(frozen=True, slots=True)
class Saving:
    """The option of a saving day, on which the family uses less water."""

    use: float
    """The fraction of its usual water that the family then uses."""
    days_per_dry_day: float = 5.0
    """The saving days that it would accept to avoid one dry day."""
    price: float | None = None
    """Per litre not used. If none is given, it is the shortage price over `days_per_dry_day`."""
    under: float | None = None
    """The saving line in litres, if the user fixed it."""
    most_days: float = 90
    """The most saving days a year that a chosen line may ask for."""


@dataclass(frozen=True, slots=True)
class Backup:
    """Water from elsewhere: a load ordered ahead, or cans or trips when the store runs out."""

    litres: float
    """Of one load, one can or one trip."""
    price: float
    """For one load, can or trip. A load is paid for whole, whatever part of it fits."""
    wait_days: int = 1
    """The lead time from the order to the delivery."""
    under: float | None = None
    """The order line (the reorder point) in litres, if the user fixed it."""
    kind: Literal["load", "cans", "fetch"] = "load"
    reliability: float = 1.0
    """The chance that a load that is due comes, or that cans or a trip can be had on a day."""
    minutes: float | None = None
    """The time that one trip takes."""
    budget: float | None = None
    """The most money a month that a chosen order line may spend."""
    budget_share: float | None = None
    """The same limit, as a multiple of what the habit spends."""

    @property
    def is_ordered(self) -> bool:
        """Whether the water is ordered ahead and goes into the store, so it needs an order line."""
        return self.kind == "load"


@dataclass(frozen=True, slots=True)
class Household:
    """The control problem: everything that the best rule depends on."""

    lam: float
    mu: float
    prices: Prices
    max_days: int
    discount: float = 0.99
    capacity: float | None = None
    supply: Supply = Supply()
    uncertainty: float = 0.0
    """u: each home's uses are scaled by its own fixed factor exp(u·Z), Z standard normal."""
    scrub_day: int | None = None
    """One of `supply.weekdays`, Monday as 0. Set it through `with_scrub_day`."""
    saving: Saving | None = None
    backup: Backup | None = None
    at_tap: float = 0.0
    """The share of use that waits for running water, and so is never drawn from the store."""

    @property
    def has_dry_day_options(self) -> bool:
        """Whether the family can save water or has a backup of any kind."""
        return self.saving is not None or self.backup is not None

    @property
    def load(self) -> Backup | None:
        """The backup, if it is ordered ahead and goes into the store."""
        return self.backup if self.backup and self.backup.is_ordered else None

    @property
    def cans(self) -> Backup | None:
        """The backup, if it only makes up a day's shortfall: cans or trips."""
        return None if self.load else self.backup

    @property
    def saving_factor(self) -> float:
        """What a saving day draws from the store, as a share of what an ordinary day draws."""
        return min(self.saving.use / (1 - self.at_tap), 1.0) if self.saving else 1.0

    @property
    def tap_litres_per_day(self) -> float:
        """The mean litres used straight from the running tap. No rule changes them."""
        supply = self.supply
        period = sum(days * chance for gaps in supply.gaps_by_phase for days, chance in gaps)
        running = min(supply.hours / _WAKING_HOURS, 1) * supply.reliability * len(supply.gaps)
        return self.litres_per_day * (self.at_tap + (1 - self.at_tap) * running / period)

    def without_dry_day_options(self) -> "Household":
        """Return the same household, without saving or a backup."""
        return replace(self, saving=None, backup=None)

    def without_cleaning(self) -> "Household":
        """Return a household that is quicker to evaluate, with the same dry days under one line.

        Without a limit on the flow, each supply restores the level, whenever the store was last
        cleaned. So the days since cleaning need not be followed. The other outcomes do change.
        """
        if self.supply.max_litres:
            return self
        supply = replace(self.supply, weekdays=self.supply.particular_weekdays)
        return replace(self, supply=supply, prices=NO_PRICES, max_days=1, scrub_day=None)

    def saving_day_cost(self, shortage: float) -> float:
        """Return what one saving day costs the family, at this price for a missing litre."""
        if (saving := self.saving) is None:
            return 0.0
        price = shortage / saving.days_per_dry_day if saving.price is None else saving.price
        return price * max(1 - self.at_tap - saving.use, 0) * self.litres_per_day

    @property
    def litres_per_day(self) -> float:
        return self.lam / self.mu

    @property
    def may_empty_early(self) -> bool:
        """Whether a rule may ask for a scrub that is not forced. Unpriced work would seem free."""
        return self.scrub_day is None and (self.prices.health_is_given or self.prices.cleaning > 0)

    def at_shortage_price(self, price: float) -> "Household":
        """Return the same household with another price for a missing litre."""
        return replace(self, prices=replace(self.prices, shortage=price))

    def with_scrub_day(self, day: int | None = None) -> "Household":
        """Scrub on this weekday, or else on the one that ends the longest gap, the tank lowest.

        Supply must be daily, which becomes seven weekdays, or by weekday.
        """
        supply = replace(self.supply, weekdays=self.supply.weekdays or tuple(range(7)))
        if day is None:
            ends = (*supply.weekdays[1:], supply.weekdays[0])
            day = max(zip(supply.gaps, ends, strict=True))[1]
        return replace(self, supply=supply, scrub_day=day)


@dataclass(frozen=True, slots=True)
class Reported:
    """A family's own count of the recent days on which its store ran out."""

    dry_days: float
    of_days: int = RECALL_DAYS

    @property
    def in_four_weeks(self) -> float:
        """The count, scaled to RECALL_DAYS."""
        return RECALL_DAYS * self.dry_days / self.of_days


@dataclass(frozen=True, slots=True)
class Task:
    """Everything that the printed table depends on. Equal tasks have equal answers."""

    household: Household
    target: float | None = None
    step: float | None = None
    """The distance between marks, if the user chose one."""
    best: bool = False
    """`enough_water: best`, which has no `target` and needs a tank."""
    marks: tuple[float, ...] = ()
    """The only levels that can be marked, ascending to the brim, such as half vessels."""
    plumbed: bool = False
    """The store has a roof tank or a sump, whose valve or pump switch is set only once."""
    lowest_fill: float = 0.0
    """Under `best`, fill lines are above this level, so that a roof tank on a sump stays full."""
    scrub_day_is_fixed: bool = False
    """The user named the weekday of the scrub, so `best` may not move it."""
    reported: Reported | None = None
    """The family's count of dry days, by which its use is corrected before solving."""
    landmarks: tuple[float, ...] = ()
    """Levels that the family sees without a mark: the boundaries between its vessels, ascending."""
