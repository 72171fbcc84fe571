"""Days on which nothing is decided, summed in closed form: a gap, and a wait for water.

A gap runs from one due supply to the next. A wait follows a missed supply on which the tank should
have been emptied. But for the health price nothing in it depends on the age, so there is one wait
for each phase, found by going back from a run of misses too long to matter.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from watertable.model.demand import Floats, store_demand
from watertable.model.grid.usage import Spectrum, Transform, Usage
from watertable.model.household import Gaps, Household
from watertable.model.schedule import NEGLIGIBLE, tries


class Accounts(NamedTuple):
    """Sums over a spell, indexed by [home, level at its start]. Its first day is day 0."""

    enough: Floats
    """Days with enough water."""
    short: Floats
    drawn: Floats
    drawn_by_day: Floats
    """Litres drawn, each times the number of its day."""
    discarded: Floats
    discounted_short: Floats
    discounted_discarded: Floats
    discounted_left: Floats
    """Litres left at each day's end."""
    discounted_left_by_day: Floats


class Duration(NamedTuple):
    """The length of a spell."""

    days: float
    day_numbers: float
    """0 + 1 + ..., over its days."""
    lasts: Floats
    """The chance that it includes day 0, 1, ..., up to max_days."""

    def days_from(self, day: int) -> float:
        """How many of its days come on or after this one."""
        return max(self.days - float(self.lasts[: max(day, 0)].sum()), 0.0)


class Gap:
    """What a gap does to the water when nothing is decided during it, in closed form.

    `days`, `chances`, `unused` and `kernels` have one entry for each length that it may have.
    `share` of the uses of its first day are drawn from the store.
    """

    def __init__(
        self, household: Household, gaps: Gaps, usage: Usage, transform: Transform, share: float
    ) -> None:
        self.household, self.transform = household, transform
        self.days = np.array([days for days, _ in gaps])
        self.chances = np.array([chance for _, chance in gaps])
        self.discounted_chances = self.chances * household.discount**self.days
        self.unused = self.chances * np.exp(-household.lam * (self.days - 1 + share))
        """The chance of this length with no use at all, so that the level does not move."""
        self.kernels = transform.kernel(usage.weights[self.days - 1])
        self._usage = Usage(*(by_day[: self.days[-1]] for by_day in usage))
        self._numbers = np.arange(self.days[-1])
        self._lasts = (self.days > self._numbers[:, None]) @ self.chances
        self._discounts = self._lasts * household.discount**self._numbers
        self.mean_use = usage.short[0, :, 0]
        """The litres used on its first day, by home."""
        self.discounted_short = _over_days(self._discounts, self._usage.short, daily=True)
        self._health: dict[int, Floats] = {}

    @property
    def discounted_left_at_end(self) -> Floats:
        return _over_days(self.discounted_chances, self._usage.left[self.days - 1])

    @cached_property
    def accounts(self) -> Floats:
        """The expected sums over the gap, by the field of `Accounts`."""
        covered, left, short, _ = self._usage
        atom = store_demand(self.household).atom
        # A day without use has enough water, even in a dry tank.
        enough = _over_days(self._lasts, covered)
        enough += atom * _over_days(self._lasts[1:], 1 - covered[:-1])
        # The first day's leftover and shortage differ by the level less the mean use.
        levels = left[0] - short[0] + self.mean_use[:, None]
        sums = Accounts(
            enough=enough,
            short=_over_days(self._lasts, short, daily=True),
            drawn=levels - _over_days(self._lasts, left, daily=True),
            drawn_by_day=-_over_days(self._lasts * self._numbers, left, daily=True),
            discarded=np.zeros(levels.shape),
            discounted_short=self.discounted_short,
            discounted_discarded=np.zeros(levels.shape),
            discounted_left=_over_days(self._discounts, left),
            discounted_left_by_day=_over_days(self._discounts * self._numbers, left),
        )
        return np.array(sums)

    @cached_property
    def movers(self) -> Spectrum:
        """Each length's chance, times the kernel that moves mass."""
        return np.asarray(self.chances[:, None, None] * self.kernels.conj())

    @cached_property
    def duration(self) -> Duration:
        lasts = np.zeros(self.household.max_days)
        lasts[: self._lasts.size] = self._lasts[: lasts.size]
        return Duration(float(self._lasts.sum()), float(self._lasts @ self._numbers), lasts)

    def health(self, age: int) -> Floats:
        """Return the discounted health cost of a gap that starts at this age."""
        prices = self.household.prices
        if isinstance(prices.health, tuple):
            age = min(age, len(prices.health) - 1)
        if age not in self._health:
            by_day = [prices.health_at(age + day) for day in range(self.days[-1])]
            self._health[age] = _over_days(self._discounts * by_day, self._usage.left)
        return self._health[age]

    def then(self, later: Floats) -> Floats:
        """Return the accounts of this gap and a spell that follows it, as one spell."""
        plain, by_day, discounted, discounted_by_day = self._mean_kernels
        spectra = Accounts(*self.transform.of_values(later))
        expected = Accounts(
            enough=plain * spectra.enough,
            short=plain * spectra.short,
            drawn=plain * spectra.drawn,
            drawn_by_day=plain * spectra.drawn_by_day + by_day * spectra.drawn,
            discarded=plain * spectra.discarded,
            discounted_short=discounted * spectra.discounted_short,
            discounted_discarded=discounted * spectra.discounted_discarded,
            discounted_left=discounted * spectra.discounted_left,
            discounted_left_by_day=discounted * spectra.discounted_left_by_day
            + discounted_by_day * spectra.discounted_left,
        )
        return self.transform.values(np.array(expected)) + self.accounts

    def duration_then(self, later: Duration, chance: float) -> Duration:
        """Return the length of this gap and a spell that follows it with this chance."""
        days, day_numbers, lasts = self.duration
        delayed = np.convolve(np.bincount(self.days, self.chances), later.lasts)[: lasts.size]
        return Duration(
            days + chance * later.days,
            day_numbers + chance * (days * later.days + later.day_numbers),
            lasts + chance * delayed,
        )

    @cached_property
    def _mean_kernels(self) -> Spectrum:
        plain, discounted = self.chances, self.discounted_chances
        weights = plain, plain * self.days, discounted, discounted * self.days
        return np.tensordot(weights, self.kernels, 1)


def _over_days(weights: Floats, by_day: Floats, *, daily: bool = False) -> Floats:
    """A weighted sum. With `daily`, of what each day adds to a running total."""
    if daily:
        weights = weights - np.append(weights[1:], 0.0)
    return np.einsum("d,dhl->hl", weights, by_day)  # type: ignore[no-any-return]


class Wait(NamedTuple):
    """The days from a missed supply until water comes and the tank is emptied."""

    accounts: Floats
    duration: Duration
    chances: Floats
    """The chance of ending in each phase."""
    discounted_chances: Floats

    def cost(self, household: Household, age: int) -> Floats:
        """Return the discounted cost without shortage, indexed by [home, level].

        The health price must be flat or linear from this age on.
        """
        prices, sums = household.prices, Accounts(*self.accounts)
        health, rise = prices.health_at(age), prices.health_at(age + 1) - prices.health_at(age)
        return np.asarray(
            health * sums.discounted_left
            + rise * sums.discounted_left_by_day
            + prices.flush * sums.discounted_discarded
            + prices.cleaning * self.discounted_chances.sum()
        )


def waits_of(household: Household, gaps: Sequence[Gap], levels: Floats) -> list[Wait]:
    """Return the wait that starts in each phase, given the gap that follows a miss in each."""
    nothing = np.zeros(gaps[0].accounts.shape)
    tank = nothing[0] + levels
    emptied = np.array(Accounts(*nothing)._replace(discarded=tank, discounted_discarded=tank))
    phases, found = np.eye(len(gaps)), list[Wait]()
    wait = Wait(nothing, Duration(0.0, 0.0, np.zeros(household.max_days)), phases[0], phases[0])
    misses = 0.0  # the last try is taken to succeed
    # Where all gaps are alike, as with daily supply, one phase's wait serves for every phase.
    distinct = 1 if len(set(gaps)) == 1 else len(gaps)
    for index in reversed(range(distinct + max(tries(household.supply, NEGLIGIBLE) - 2, 0))):
        gap, ends = gaps[index % len(gaps)], (1 - misses) * phases[(index + 1) % len(gaps)]
        wait = Wait(
            gap.then((1 - misses) * emptied + misses * wait.accounts),
            gap.duration_then(wait.duration, misses),
            ends + misses * wait.chances,
            gap.discounted_chances.sum() * (ends + misses * wait.discounted_chances),
        )
        misses = 1 - household.supply.arrival_chances[-1]
        if index < distinct:
            found.insert(0, wait)
    for phase in range(distinct, len(gaps)):
        chances, discounted = np.roll(wait[2:], phase, axis=-1)
        found.append(wait._replace(chances=chances, discounted_chances=discounted))
    return found
