"""Correct a survey's homes by the dry days that they report, and say how the forecast fitted."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from watertable.advice.calibration import Calibration, calibrate, survey_shift
from watertable.model.household import RECALL_DAYS, Task

_FEWEST_TO_JUDGE = 10
_FAR_APART = 1.5
"""A ratio between the two totals."""
_WEAK_CORRELATION = 0.4
_DAYS_THAT_MATTER = 0.5
"""A difference of less than this in the mean home, over four weeks, is no sign of a poor fit."""


class Fit(NamedTuple):
    """The habit's uncorrected forecast beside the answers, in the homes that gave one."""

    points: list[tuple[float, float]]
    """Each home's forecast and answer, as days in four weeks on which its store runs out."""
    forecast_days: float
    reported_days: float
    """These totals count each home over the days that it was asked about."""
    rank_correlation: float | None
    """Spearman's, or None if either side is the same in every home."""
    factor: float
    """By which the whole survey's use was corrected. It is 1 if there are too few answers."""

    @property
    def answers(self) -> int:
        """The number of homes that answered."""
        return len(self.points)

    @property
    def check_first(self) -> list[str]:
        """What is most likely to be wrong, if the fit is poor."""
        return list(_suspects(self)) if self.answers >= _FEWEST_TO_JUDGE else []

    @property
    def is_poor(self) -> bool:
        """Whether the totals are far apart, or the forecast puts the homes in the wrong order."""
        return bool(self.check_first)


def corrections(tasks: Sequence[Task]) -> tuple[list[Calibration | None], Fit | None]:
    """Shift the whole survey's use to match its answers, and then each home's by its own."""
    answered = [(task.household, task.reported) for task in tasks if task.reported]
    if not answered:
        return [None] * len(tasks), None
    shift = survey_shift(answered)
    found = [calibrate(task, shift) for task in tasks]
    pairs = [(one.forecast, one.reported) for one in found if one and one.reported]
    points = [(RECALL_DAYS * x, said.in_four_weeks) for x, said in pairs]
    forecast = math.fsum(share * said.of_days for share, said in pairs)
    reported = math.fsum(said.dry_days for _, said in pairs)
    return found, Fit(points, forecast, reported, _rank_correlation(points), math.exp(shift))


def _rank_correlation(points: list[tuple[float, float]]) -> float | None:
    from scipy.stats import spearmanr

    # Homes of one shape have the same forecast but for rounding error, and must count as tied.
    sides = [[round(days, 6) for days in side] for side in zip(*points, strict=True)]
    return float(spearmanr(*sides).statistic) if all(len(set(x)) > 1 for x in sides) else None


def _suspects(fit: Fit) -> Iterator[str]:
    forecast, reported = (sum(side) / fit.answers for side in zip(*fit.points, strict=True))
    if reported > max(_FAR_APART * forecast, forecast + _DAYS_THAT_MATTER):
        yield (
            "Homes run out more often than forecast. Check first how often a supply is missed "
            "(supply.reliability) and whether it fills the stores (supply.max_litres), and then "
            "the litres a person."
        )
    if forecast > max(_FAR_APART * reported, reported + _DAYS_THAT_MATTER):
        yield (
            "Homes run out less often than forecast. Check first the hours for which the tap runs "
            "(supply.hours), and whether homes have vessels or sources that the survey missed, and "
            "then the litres a person."
        )
    error = sum(abs(x - y) for x, y in fit.points) / fit.answers
    if (fit.rank_correlation or 0.0) < _WEAK_CORRELATION and error > 2 * _DAYS_THAT_MATTER:
        yield (
            "The forecast says little about which homes run out. Check first the days of supply, "
            "street by street, and then the unit of the storage answers, and that homes counted "
            "days with an empty store, not days without supply."
        )
