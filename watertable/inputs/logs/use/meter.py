"""Daily use from a meter's running total.

A day runs from its first reading to the next day's first. Nothing is interpolated, since that
would smooth away the spread that is to be fitted.
"""

import statistics
from itertools import groupby, pairwise

from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, HOUR, Reading, Remarks, Use, counted
from watertable.inputs.logs.use.counter import (
    daily_reset,
    from_changes,
    from_daily_counter,
    is_written_on_change,
)

_LONGEST_SILENCE = 3 * HOUR
_JITTER = 0.01
"""A fall below this share of a day's use is the meter's noise, and no reset."""


def readings_of(log: Log) -> list[Reading]:
    """Return the first and last reading of each hour. A 0 stands for no reading."""
    return [
        (start + second, value)
        for start, hour in log.hours.items()
        for second, value in dict.fromkeys(filter(None, (hour.first, hour.last)))
    ]


def from_totals(log: Log, remarks: Remarks) -> Use:
    """Return the daily use from any kind of running total."""
    if (reset := daily_reset(log)) is not None:
        return from_daily_counter(log, reset, remarks)
    readings, zeros = readings_of(log), sum(hour.zeros for hour in log.hours.values())
    if start := _new_meter(log, readings):
        readings, zeros = [start, *readings], zeros - 1
    if zeros:
        remarks.notes.append(f"Dropped {counted(zeros, 'reading')} of 0, taken as no reading.")
    steady = without_strays(readings)
    if strays := len(readings) - len(steady):
        remarks.notes.append(f"Dropped {counted(strays, 'reading')} out of line with the rest.")
    return (from_changes if is_written_on_change(steady) else between_readings)(steady, remarks)


def without_strays(readings: list[Reading]) -> list[Reading]:
    """Drop each reading that lies outside its two neighbours, where they agree."""
    kept = readings[:1]
    for index in range(1, len(readings) - 1):
        before, value, after = kept[-1][1], readings[index][1], readings[index + 1][1]
        if before > after or before <= value <= after:
            kept.append(readings[index])
    return kept + readings[1:][-1:]


def between_readings(readings: list[Reading], remarks: Remarks) -> Use:
    """Return the use on each day whose readings span about 24 hours without a reset."""
    steps = [(a[0], b[0] - a[0], b[1] - a[1]) for a, b in pairwise(readings)]
    if not steps:
        return Use({})
    usual = statistics.median(length for _, length, _ in steps)
    daily = DAY * sum(max(rise, 0) for *_, rise in steps) / (readings[-1][0] - readings[0][0])
    resets = {start for start, _, rise in steps if rise < -_JITTER * daily}
    if resets:
        remarks.notes.append(
            f"The meter was reset {counted(len(resets), 'time')}, first on or after "
            f"{iso(min(resets) // DAY)}. Those days are dropped."
        )
    by_hand = usual > _LONGEST_SILENCE
    slack, silence = (6 * HOUR, 2 * DAY) if by_hand else (max(1.5 * usual, HOUR), _LONGEST_SILENCE)
    days = {}
    for day, group in groupby(steps, lambda step: step[0] // DAY):
        starts, lengths, rises = zip(*group, strict=True)
        whole = abs(sum(lengths) - DAY) <= slack and max(lengths) <= max(silence, 1.5 * usual)
        if whole and resets.isdisjoint(starts):
            days[day] = max(sum(rises), 0.0)
    sound = [(length / DAY, rise) for start, length, rise in steps if start not in resets]
    span = sum(length for length, _ in sound)
    return Use(days, (sum(rise for _, rise in sound) / span, span) if span else None)


def _new_meter(log: Log, readings: list[Reading]) -> Reading | None:
    """The last 0 before the first reading, if the meter could have risen from it as it does."""
    if len(readings) < 2 or readings[0][1] > 3 * max(b[1] - a[1] for a, b in pairwise(readings)):
        return None
    earlier = [start for start in log.hours if start <= readings[0][0]][-2:]
    stamps = (start + second for start in earlier for second in log.hours[start].seconds())
    return max(((stamp, 0.0) for stamp in stamps if stamp < readings[0][0]), default=None)
