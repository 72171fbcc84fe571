"""Decide whether what was found in a level log can be trusted."""

import statistics
from collections.abc import Iterator

import numpy as np

from watertable.errors import BadValueError
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.level.analyse import Findings, analyse
from watertable.inputs.logs.level.readings import (
    LONGEST_STEP,
    Levels,
    runs,
)
from watertable.inputs.logs.level.rebuild import is_upside_down

_FEWEST_STEADY_DAYS = 14


def doubts_about(
    rows: Levels, found: Findings, *, offer_days: bool = True
) -> Iterator[BadValueError]:
    """Yield each reason why the figures should not be trusted, the most basic first.

    With `offer_days`, a noisy log is searched for a stretch of days that could be used.
    """
    # Even a fill cannot move the level this far in a minute.
    least = np.where(rows.lengths == 0, found.sensor.least_move, found.sensor.full / 10)
    if np.mean((rows.lengths <= 60) & (np.abs(rows.changes) > least)) > 0.25:
        yield BadValueError(
            "Many rows give different levels for the same time, so the log mixes several series.",
            "Choose one with --where TITLE=VALUE, or name the times with --date-column.",
        )
    if np.quantile(rows.lengths, 0.2) > LONGEST_STEP:
        yield BadValueError(
            "The level is read too seldom: a fill and a day's use could hide each other.",
            "Give readings that are at most three hours apart.",
        )
    recorded = np.unique(found.readings.days)
    seen = found.days.litres
    used = sum(seen.values())
    is_erratic = (
        5 * len(found.erratic_days) > recorded.size or found.rebuilt.vanished > used / 2 > 0
    )
    if is_erratic or found.faults.mean() > 0.25:
        yield BadValueError(
            f"The sensor is too noisy: on {len(found.erratic_days)} of {recorded.size} days the "
            "level jumps in ways that fills and use do not explain, and "
            f"{found.faults.mean():.0%} of its readings are false echoes or dropouts.",
            _mend_for_noise(rows, found, recorded.tolist() if offer_days else []),
        )
    if is_upside_down(found.sound, found.sensor):
        yield BadValueError(
            "This rises for far longer than it falls, like a meter's total or a sensor's distance "
            "down to the water.",
            "For a meter, say --kind total. For a distance, add --sensor-height with the reading "
            "for an empty tank.",
        )
    if len(found.days.hidden) > 0.8 * len(seen):
        yield BadValueError(
            "Water comes in for so much of the time that the fills hide the use.",
            "Measure the use with a meter on the tank's outlet, or keep a diary.",
        )
    if seen and found.rebuilt.scatter > 0.3 * (mean := statistics.fmean(seen.values())) > 0:
        yield BadValueError(
            f"The sensor is too noisy: its readings stray by {found.rebuilt.scatter:.0f} L from "
            f"the level that fills and use explain, and a day's use is only about {mean:.0f} L.",
            "Use a finer sensor, or keep a diary.",
        )
    if found.days.creep > used / 10:
        yield BadValueError(
            "The sensor is too noisy for so little use: on many days the level ends higher without "
            "a fill, as with drift or a slow inflow.",
            "Use a finer sensor, or keep a diary.",
        )


def _mend_for_noise(rows: Levels, found: Findings, recorded: list[int]) -> str:
    """Offer the longest stretch without an erratic day, if that stretch passes every check."""
    steady = runs(np.array([day not in found.erratic_days for day in recorded], dtype=bool))
    start, stop = max(steady, key=lambda run: run[1] - run[0], default=(0, 0))
    mend = "See the readings with --plot levels.png"
    if _FEWEST_STEADY_DAYS <= stop - start < len(recorded):
        first, last = recorded[start], recorded[stop - 1]
        part = rows.between(first, last)
        if np.ptp(part.litres) and not any(
            doubts_about(part, analyse(part, keep_erratic=False), offer_days=False)
        ):
            return f"{mend}. The steady days are --from {iso(first)} --to {iso(last)}."
    return f"{mend}, and check how the sensor is mounted."
