"""Daily use from a running total, which may start again daily or be written only when it moves.

A day runs from its first reading to the next day's first. Nothing is interpolated, since that
would smooth away the spread that is to be fitted.
"""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, HOUR, Reading, Remarks, Use, counted

_LONGEST_SILENCE = 3 * HOUR
_JITTER = 0.01
"""A fall below this share of a day's use is the meter's noise, and no reset."""
_QUARTER = HOUR // 4
_UNSEEN = 0.1
"""A first or last day counts if the hours that it lacks hold at most this share of the use."""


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
        return _from_daily_counter(log, reset, remarks)
    readings, zeros = readings_of(log), sum(hour.zeros for hour in log.hours.values())
    if start := _new_meter(log, readings):
        readings, zeros = [start, *readings], zeros - 1
    if zeros:
        remarks.notes.append(f"Dropped {counted(zeros, 'reading')} of 0, taken as no reading.")
    steady = without_strays(readings)
    if strays := len(readings) - len(steady):
        remarks.notes.append(f"Dropped {counted(strays, 'reading')} out of line with the rest.")
    return (_from_changes if _is_written_on_change(steady) else between_readings)(steady, remarks)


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
    # A meter that is read this seldom gives no days in which a frozen spell could be found.
    if usual > 1.5 * DAY and 10 * (still := sum(n for n, rise in sound if not rise)) > span:
        remarks.warnings.append(
            f"The meter does not move for {still:.0f} of its {span:.0f} days. If it was stuck, the "
            "mean may be too low: delete the readings of that time."
        )
    return Use(days, (sum(rise for _, rise in sound) / span, span) if span else None)


def _new_meter(log: Log, readings: list[Reading]) -> Reading | None:
    """The last 0 before the first reading, if the meter could have risen from it as it does."""
    if len(readings) < 2 or readings[0][1] > 3 * max(b[1] - a[1] for a, b in pairwise(readings)):
        return None
    earlier = [start for start in log.hours if start <= readings[0][0]][-2:]
    stamps = (start + second for start in earlier for second in log.hours[start].seconds())
    return max(((stamp, 0.0) for stamp in stamps if stamp < readings[0][0]), default=None)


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


def _from_daily_counter(log: Log, reset: int, remarks: Remarks) -> Use:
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


def _is_written_on_change(readings: Sequence[Reading]) -> bool:
    """Tell whether rows are written only when the total moves, so that most days have a pause."""
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(readings)]
    days = len({second // DAY for second, _ in readings})
    silences = sum(length > 3 * HOUR for length, _ in steps)
    lengths = Counter(round(length / 600) for length, _ in steps if length > 3 * HOUR)
    is_by_timetable = silences > 0.9 * len(steps) and len(lengths) < 4
    still = sum(rise == 0 for _, rise in steps)
    is_dense = len(steps) >= 2 * days and not is_by_timetable
    return is_dense and 4 * silences >= days and 5 * still < len(steps)


def _from_changes(readings: Sequence[Reading], remarks: Remarks) -> Use:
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
