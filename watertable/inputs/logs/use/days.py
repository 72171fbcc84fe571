"""Add a log's rows up into whole days."""

from collections import Counter, defaultdict
from itertools import accumulate

from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, Kind, Remarks, Use, counted
from watertable.inputs.logs.use.kinds import usual_step
from watertable.inputs.logs.use.meter import between_readings, from_totals

_MANY_USES = 5
"""With this many uses on an average day, fewer than one day in a hundred would have none."""


def daily_use(log: Log, kind: Kind, remarks: Remarks) -> Use:
    """Add the rows up into whole days, in the way that suits their kind."""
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
    days = list(totals.items())[1:-1] if log.timed else list(totals.items())  # ends are part days
    # A day without a row may have had no use, or no record. With few rows a day, either is likely.
    without = max(rows) - min(rows) + 1 - len(rows)
    if 10 * without > len(rows) and rows.total() < _MANY_USES * len(rows):
        remarks.warnings.append(
            f"Dropped {counted(without, 'day')} without a row, as not known. If no water was used "
            "then, the mean is too high: give each such day a row with 0."
        )
    return Use(dict(days))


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
