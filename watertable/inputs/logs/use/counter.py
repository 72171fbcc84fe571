"""Daily use from a total that starts again each day, or that is written only when it moves."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, HOUR, Reading, Remarks, Use, counted

_QUARTER = HOUR // 4
_UNSEEN = 0.1
"""A first or last day counts if the hours that it lacks hold at most this share of the use."""


def daily_reset(log: Log) -> int | None:
    """Return the second of the day at which the total goes back to 0, if it does so every day."""
    readings = _with_zeros(log)
    falls = [(a[0], b[0]) for a, b in pairwise(readings) if b[1] < a[1]]
    days = len({start // DAY for start in log.hours})
    rises = sum(b[1] > a[1] for a, b in pairwise(readings))
    if len(falls) < max(2, days / 2) or rises < 1.5 * days:
        return None
    values = [value for _, value in readings if value]
    if 2 * sum(b < a for a, b in pairwise(values)) < len(falls):  # its zeros are lost readings
        return None
    votes = Counter(
        quarter * _QUARTER % DAY
        for before, after in falls
        for quarter in range(before // _QUARTER + 1, min(after, before + DAY) // _QUARTER + 1)
    )
    second = max(sorted(votes), key=votes.__getitem__, default=0)  # midnight, on a tie
    return second if votes[second] >= 0.9 * len(falls) else None


def from_daily_counter(log: Log, reset: int, remarks: Remarks) -> Use:
    """Return the daily use from a total that goes back to 0 at the second `reset` of each day."""
    readings = [(second - reset, value) for second, value in _with_zeros(log)]
    days, last_rise = defaultdict[int, float](float), dict[int, float]()
    for (_, before), (second, value) in pairwise([(0, 0.0), *readings]):
        days[second // DAY] = max(days[second // DAY], value)
        last_rise[second // DAY] = max(value - before, 0)
    remarks.notes.append(
        f"It goes back to 0 each day by {reset // HOUR:02}:{reset % HOUR // 60:02}, so a day's use "
        "is its highest reading."
    )
    steps = Counter(b[0] - a[0] for a, b in pairwise(readings))
    step, count = steps.most_common(1)[0]
    ends = statistics.median(DAY - a[0] % DAY for a, b in pairwise(readings) if b[1] < a[1])
    if 2 * count > len(readings) and ends > 0.9 * step:
        unseen = sum(last_rise.values()) / (sum(days.values()) or 1)
        if unseen > 0.02:
            remarks.warnings.append(
                f"What is used between a day's last reading and the reset is not seen: perhaps "
                f"{unseen:.0%} more."
            )
    whole = _without_part_days(dict(days), readings, check_first=False)
    return Use({day + (reset >= DAY / 2): use for day, use in whole.items()})


def is_written_on_change(readings: Sequence[Reading]) -> bool:
    """Tell whether rows are written only when the total moves, so that most days have a pause."""
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(readings)]
    days = len({second // DAY for second, _ in readings})
    silences = sum(length > 3 * HOUR for length, _ in steps)
    lengths = Counter(round(length / 600) for length, _ in steps if length > 3 * HOUR)
    is_by_timetable = silences > 0.9 * len(steps) and len(lengths) < 4
    still = sum(rise == 0 for _, rise in steps)
    is_dense = len(steps) >= 2 * days and not is_by_timetable
    return is_dense and 4 * silences >= days and 5 * still < len(steps)


def from_changes(readings: Sequence[Reading], remarks: Remarks) -> Use:
    """Return the daily use, taking each rise as used just before its row.

    A rise that is far too large gathers the use of an outage, whose days are dropped.
    """
    rises = sorted(b[1] - a[1] for a, b in pairwise(readings))
    ordinary = 2 * rises[int(0.95 * (len(rises) - 1))]
    days = dict.fromkeys(range(readings[0][0] // DAY, readings[-1][0] // DAY + 1), 0.0)
    unknown: set[int] = set()
    for (start, before), (end, after) in pairwise(readings):
        days[end // DAY] += after - before
        if after < before - 0.01 * ordinary or (end - start > DAY and after - before > ordinary):
            unknown.update(range(start // DAY, end // DAY + 1))
    remarks.notes.append("Rows are written only when the total moves, so a silence is no use.")
    if unknown:
        remarks.notes.append(f"Dropped {counted(len(unknown), 'day')} around a reset or an outage.")
    whole = _without_part_days(days, readings, check_first=True)
    return Use({day: max(use, 0.0) for day, use in whole.items() if day not in unknown})


def _without_part_days(
    days: dict[int, float], readings: Sequence[Reading], *, check_first: bool
) -> dict[int, float]:
    by_hour = [0.0] * 24
    for (_, before), (second, value) in pairwise(readings):
        by_hour[second % DAY // HOUR] += max(value - before, 0)
    first, last, allowed = readings[0][0], readings[-1][0], _UNSEEN * sum(by_hour)
    if check_first and sum(by_hour[: first % DAY // HOUR]) > allowed:
        days.pop(first // DAY, None)
    if sum(by_hour[last % DAY // HOUR + 1 :]) > allowed:
        days.pop(last // DAY, None)
    return days


def _with_zeros(log: Log) -> list[Reading]:
    return [
        (start + second, value)
        for start, hour in log.hours.items()
        for second, value in sorted(
            set(filter(None, (hour.first, hour.peak, hour.zero, hour.last)))
        )
    ]
