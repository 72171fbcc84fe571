"""Add a log's rows up into whole days."""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, Kind, Remarks, Use, counted
from watertable.inputs.logs.use.kinds import usual_step
from watertable.inputs.logs.use.meter import between_readings, from_totals

_UNLIKELY = 7
"""A silence in which this many uses were due has a chance below 1 in 1000."""


def daily_use(log: Log, kind: Kind, remarks: Remarks) -> Use:
    readers = {"daily": _daily, "uses": _uses, "intervals": _intervals, "total": from_totals}
    return readers[kind](log, remarks)


def _sums(log: Log) -> tuple[dict[int, float], Counter[int]]:
    """Each date's total and rows."""
    totals, rows = defaultdict[int, float](float), Counter[int]()
    for start, hour in log.hours.items():
        totals[start // DAY] += hour.total
        rows[start // DAY] += hour.rows
    return dict(totals), rows


def _daily(log: Log, remarks: Remarks) -> Use:
    totals, rows = _sums(log)
    twice = [day for day in totals if rows[day] > 1]
    for start, hour in log.hours.items():
        if hour.is_copied and hour.rows == rows[start // DAY]:
            totals[start // DAY], rows[start // DAY] = hour.total - hour.repeated, 1
    if twice:
        remarks.warnings.append(
            f"Found {counted(len(twice), 'day')} written more than once, from {iso(twice[0])} on. "
            "Exact copies count once, and other such days are dropped. To add them up, say "
            "--kind uses."
        )
    return Use({day: total for day, total in totals.items() if rows[day] == 1})


def _uses(log: Log, remarks: Remarks) -> Use:
    totals, rows = _sums(log)
    rate, quiet = rows.total() / len(rows), list[int]()
    rate = rate if rate > 4 else rows.total() / (max(rows) - min(rows) + 1)
    for before, after in pairwise(rows):
        if rate * (after - before - 1) < _UNLIKELY:
            quiet += range(before + 1, after)
    if quiet:
        remarks.notes.append(f"Counted {counted(len(quiet), 'day')} without a row as no use.")
    days = sorted((totals | dict.fromkeys(quiet, 0.0)).items())
    return Use(dict(days[1:-1] if log.timed else days))  # the log starts and stops in mid-day


def _intervals(log: Log, remarks: Remarks) -> Use:
    step = usual_step(log)[0]
    hours = {start: hour.total - hour.repeated for start, hour in log.hours.items()}
    if repeats := sum(hour.rows - hour.seen.bit_count() for hour in log.hours.values()):
        remarks.notes.append(f"Dropped {counted(repeats, 'row')} with the time of an earlier one.")
    if step > 0.75 * DAY:
        return between_readings(list(zip(hours, accumulate(hours.values()), strict=True)), remarks)
    totals, stamps = defaultdict[int, float](float), Counter[int]()
    for start, total in hours.items():
        totals[start // DAY] += total
        stamps[start // DAY] += log.hours[start].seen.bit_count()
    # 23 hours will do: the day on which clocks go forward has no more.
    return Use({day: use for day, use in totals.items() if stamps[day] * step >= 0.95 * DAY})
