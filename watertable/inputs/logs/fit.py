"""λ and μ that match the mean and spread of daily totals: λ = 2·mean²/sd², μ = λ/mean.

Counting uses would give a far larger λ. Real uses come in clusters and differ in size, so days
vary more than independent pulses would, and a table fitted to counts runs short.
"""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from watertable.errors import Place, refuse
from watertable.inputs.logs.read import read_log
from watertable.inputs.logs.types import Hints, Use, counted
from watertable.inputs.scenario.keys import LAMBDA_RANGE

ENOUGH_DAYS, ENOUGH_GAPS = 28, 20
_UNCERTAINTY = {3: 0.5, 7: 0.4, 14: 0.35, 28: 0.3, 56: 0.25, 120: 0.2}
"""By the days in a log. From 14 on they kept the promise in metered European homes."""


@dataclass(frozen=True, slots=True)
class Fitted:
    """The demand and supply that a log shows.

    The spread, and what follows from it, is None where the log is too sparse to show it. A diary
    of supplies shows no demand at all.
    """

    litres_per_day: float | None
    sd: float | None
    variation: float | None
    lam: float | None
    mu: float | None
    days: int
    notes: list[str]
    warnings: list[str]
    uncertainty: float | None
    gaps: dict[int, int] | None


def fit_log(path: Path, hints: Hints, show: Callable[[Use], None] = lambda _: None) -> Fitted:
    """Read a log and fit a demand to its days. `show` is given the days as they were read."""
    use, remarks = read_log(path, hints, show)
    litres, warnings, gaps = list(use.days.values()), remarks.warnings, use.gaps or None
    mean = sd = variation = None
    if hints.kind == "supply":
        days = max(use.days) - min(use.days) + 1
    elif len(litres) < 2 or _hides_the_days(use):
        mean, span = use.overall or (litres[0], 1)
        days = round(span)
        warnings.append(
            "The readings are too sparse or too coarse to show how days differ, so only the mean "
            "over their whole span is fitted. For the variation, note the litres used on each of "
            f"{ENOUGH_DAYS} days."
        )
    else:
        days, mean, sd = len(litres), statistics.fmean(litres), statistics.stdev(litres)
        if mean == 0:
            raise refuse(Place(str(path)), "Its whole days show no use.", "Give a fuller log.")
        least, most = (math.sqrt(2 / lam) for lam in reversed(LAMBDA_RANGE))
        variation = min(max(sd / mean, least), most)
        warnings += _doubts(use, mean, sd)
    if gaps and (count := sum(gaps.values())) < ENOUGH_GAPS:
        warnings.append(
            f"The log has too few gaps to trust, only {count}: about one wait in {count + 1} will "
            "be longer than any it shows, and long waits cause the dry days. "
            f"Record {ENOUGH_GAPS}."
        )
    lam = variation and min(2 / variation**2, LAMBDA_RANGE[1])
    mu, uncertainty = lam and mean and lam / mean, mean and uncertainty_after(days)
    return Fitted(mean, sd, variation, lam, mu, days, remarks.notes, warnings, uncertainty, gaps)


def uncertainty_after(days: int) -> float:
    """Return how far the coming months' mean use may be from that of so many days."""
    known = np.log(list(_UNCERTAINTY)), list(_UNCERTAINTY.values())
    return round(float(np.interp(math.log(max(days, 1)), *known)), 2)


def _hides_the_days(use: Use) -> bool:
    """Whether a meter was read too seldom, or counts in steps that would make up the spread."""
    if use.overall is None:
        return False
    sizes = sorted({round(litres, 3) for litres in use.days.values()})
    step = (
        min((b - a for a, b in pairwise(sizes)), default=0) if len(use.days) > 2 * len(sizes) else 0
    )
    # Rounding both ends of a day to a step adds a variance of step²/6.
    coarse = step**2 / 6 > statistics.variance(use.days.values()) / 4
    return coarse or len(use.days) < min(7, use.overall[1] / 2)


def _doubts(use: Use, mean: float, sd: float) -> list[str]:
    doubts, count = [], len(use.days)
    if count < ENOUGH_DAYS:
        doubts.append(
            f"The log has too few days, only {counted(count, 'whole day')}: the mean may be off "
            f"by {2 * sd / math.sqrt(count) / mean:.0%}, and the variation by "
            f"{math.sqrt(2 / (count - 1)):.0%}. Record at least {ENOUGH_DAYS} days."
        )
    if sd < 0.1 * mean:
        doubts.append(
            "The days hardly differ, as if they were estimated. Metered homes have a variation "
            "near 0.5, and a table made for less will run short more often than it says."
        )
    if use.overall and abs(use.overall[0] - mean) > 0.1 * mean:
        doubts.append(
            f"The whole days may not be typical: over all {use.overall[1]:.0f} days the meter "
            f"shows {use.overall[0]:,.0f} L a day."
        )
    return doubts
