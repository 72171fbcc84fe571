"""Correct a home's use from its own count of the days on which the store ran out.

The home's factor of use is exp(z), with z normal beforehand. The count is weighed against the
share of days on which the store would run out, under the habit, at each z.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from watertable.model.demand import Floats
from watertable.model.household import DAYS_IN_A_RUN, NO_PRICES, Backup, Household, Reported, Task
from watertable.model.outcomes.evaluate import habit_runs_out
from watertable.notices import Notice, notice, significant

FEWEST_ANSWERS = 30
"""A survey with fewer is not corrected as a whole."""
_USUAL_UNCERTAINTY, _LEAST_UNCERTAINTY = 0.3, 0.2
_RAREST = 0.003
"""No count is taken as impossible: a day's chance of running out stays this far from 0 and 1."""
_USE_STEP, _UNCERTAINTY_STEP = 1.04, 0.025
"""Results are rounded to these steps, so that homes of about one shape share their work."""
_MOST_SHIFT = math.log(5)
_EVALUATED, _WEIGHED = np.linspace(-3.2, 3.2, 33), np.linspace(-5, 5, 501)


@dataclass(frozen=True, slots=True)
class Calibration:
    """A home's use in litres a day, and its uncertainty, before and after the correction."""

    reported: Reported | None
    """None for a home that gave no answer, and has only its survey's correction."""
    litres_before: float
    litres_after: float
    uncertainty_before: float
    uncertainty_after: float
    forecast: float
    """The share of days on which the store runs out under the habit, before the correction."""

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """A move of more than a factor of two suggests that another figure is wrong."""
        before, after = self.litres_before, self.litres_after
        if before / 2 <= after <= 2 * before:
            return ()
        moved = notice(
            "The reported dry days mean a use of {after} L a day, not {before} L. "
            "Check the supply and the size of the store.",
            before=significant(before),
            after=significant(after),
        )
        return (moved,)

    def applied_to(self, task: Task) -> Task:
        """Return the task with the corrected use, and without the answer that is now spent."""
        mu, uncertainty = task.household.lam / self.litres_after, self.uncertainty_after
        household = replace(task.household, mu=mu, uncertainty=uncertainty)
        return replace(task, household=household, reported=None)


def calibrate(task: Task, shift: float = 0.0) -> Calibration | None:
    """Correct the use by the task's answer, and by its survey's `shift` in z. None if neither."""
    household, reported = task.household, task.reported
    if not (reported or shift) or household.capacity is None:
        return None
    uncertainty = household.uncertainty
    if reported:
        chances, dry = runs_out_curve(household), reported.dry_days
        fit = dry * np.log(chances) + (reported.of_days - dry) * np.log1p(-chances)
        weights = special.softmax(_log_prior(household, shift) + fit / DAYS_IN_A_RUN)
        shift = float(weights @ _WEIGHED)
        spread = max(math.sqrt(weights @ (_WEIGHED - shift) ** 2), _LEAST_UNCERTAINTY)
        uncertainty = round(_UNCERTAINTY_STEP * round(spread / _UNCERTAINTY_STEP), 6)
    before = household.litres_per_day
    days_stored = household.capacity / (before * math.exp(shift))
    after = household.capacity / _USE_STEP ** round(math.log(days_stored, _USE_STEP))
    expected = forecast(household)
    return Calibration(reported, before, after, household.uncertainty, uncertainty, expected)


def forecast(household: Household, shift: float = 0.0) -> float:
    """Return the share of days on which the store runs out under the habit, before any answer."""
    return float(special.softmax(_log_prior(household, shift)) @ runs_out_curve(household))


def survey_shift(answers: Iterable[tuple[Household, Reported]]) -> float:
    """Return the one shift in z at which the forecast's total of dry days is the reported one."""
    answers = list(answers)
    if len(answers) < FEWEST_ANSWERS:
        return 0.0
    total = sum(reported.dry_days for _, reported in answers)
    days = np.array([runs_out_curve(home) * reported.of_days for home, reported in answers])
    spreads = np.array([home.uncertainty or _USUAL_UNCERTAINTY for home, _ in answers])[:, None]
    low, high = -_MOST_SHIFT, _MOST_SHIFT
    while high - low > 1e-3:
        middle = (low + high) / 2
        weights = special.softmax(-(((_WEIGHED - middle) / spreads) ** 2) / 2, axis=1)
        low, high = (middle, high) if np.vdot(weights, days) < total else (low, middle)
    return (low + high) / 2


def runs_out_curve(household: Household) -> Floats:
    """Return the share of days on which the store runs out under the habit, at each z weighed.

    More use acts as a smaller store, so homes whose stores last about as long share one curve.
    """
    capacity, load, supply = household.capacity or 0.0, household.load, household.supply
    days = capacity / household.litres_per_day
    rounded = 4.0 ** round(math.log(days, 4))

    def scaled(litres: float) -> float:
        return significant(litres / capacity * rounded, 9)

    shape = replace(
        household,
        mu=household.lam,
        prices=NO_PRICES,
        capacity=rounded,
        supply=replace(supply, max_litres=supply.max_litres and scaled(supply.max_litres)),
        uncertainty=0.0,
        saving=None,
        backup=load
        and Backup(scaled(load.litres), 0, load.wait_days, reliability=load.reliability),
    )
    quantiles = np.interp(_WEIGHED + math.log(rounded / days), _EVALUATED, _quantiles_of(shape))
    return np.asarray(np.clip(special.ndtr(quantiles), _RAREST, 1 - _RAREST))


@lru_cache(maxsize=1024)
def _quantiles_of(shape: Household) -> Floats:
    """The curve is nearly straight in normal quantiles, so it is interpolated in those."""
    shares = habit_runs_out(shape, np.exp(_EVALUATED))
    return np.asarray(special.ndtri(np.clip(shares, 1e-9, 1 - 1e-9)))


def _log_prior(household: Household, shift: float) -> Floats:
    return -(((_WEIGHED - shift) / (household.uncertainty or _USUAL_UNCERTAINTY)) ** 2) / 2
