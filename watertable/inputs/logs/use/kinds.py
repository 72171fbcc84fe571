"""Tell whether a log's rows are days, uses, intervals or a running total, and add them up so."""

import statistics
from collections import Counter, defaultdict
from itertools import accumulate, islice, pairwise

from watertable.errors import InputError, quote, refuse
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.layout.columns import Columns, could_be_home
from watertable.inputs.logs.types import DAY, Hints, Kind, Remarks, Use, counted
from watertable.inputs.logs.use.meter import (
    between_readings,
    daily_reset,
    from_totals,
    readings_of,
    without_strays,
)

IN_WORDS: dict[Kind, str] = {
    "daily": "one day's use",
    "uses": "one use of water",
    "intervals": "the use in one interval",
    "total": "a meter's running total",
    "level": "a tank's level",
    "supply": "a day when water came, or did not",
}
_CONVINCING_RISES = 8
_MANY_USES = 5
"""With this many uses on an average day, fewer than one day in a hundred would have none."""


def kind_of(log: Log, columns: Columns, hints: Hints, remarks: Remarks) -> Kind:
    """Return the kind that the user gave, or else the one that the rows show."""
    if columns.steps and hints.kind not in (None, "total"):
        cause = f"This column looks like a running total: its rises are in {quote(columns.steps)}."
        if not hints.is_explicit:
            raise refuse(
                log.place,
                cause,
                "Say --kind total, or name that other column with --column. If it is no total, "
                "give all of --kind, --column and --unit.",
            )
        remarks.warnings.append(cause)
    return hints.kind or _detect_kind(log, columns, remarks)


def _detect_kind(log: Log, columns: Columns, remarks: Remarks) -> Kind:
    rows = sum(hour.rows for hour in log.hours.values())
    stamps = sum(hour.seen.bit_count() for hour in log.hours.values())
    others = [i for i in columns.sample.others if i not in (columns.water, columns.home)]
    if stamps < 0.7 * rows and others:
        homes = [i for i in others if could_be_home(columns.sample, i)]
        listed = f" ({columns.sample.listed(homes)})" if homes else ""
        raise refuse(
            log.place,
            "Many rows share a time, so the log may hold several homes.",
            f"Name the homes' column with --home-column{listed}, or the right dates with "
            "--date-column. Add --kind uses if each row is one use in one home. For a survey, use "
            "`watertable plan`.",
        )
    step, regular = _usual_step(log)
    if columns.is_level:
        raise _looks_like_a_level(log)
    if columns.steps or _starts_again_daily(log, columns) or _is_total(log, columns, step, remarks):
        return "total"
    if step < 0.75 * DAY and _drifts(log):
        raise _looks_like_a_level(log)
    if step > 1.5 * DAY and len(log.hours) > 2 and (regular or not log.timed):
        raise refuse(
            log.place,
            "The rows are days apart, so what each amount covers is ambiguous.",
            "Add --kind daily for that one day, --kind intervals for all the time since the row "
            "before, or --kind total for meter readings.",
        )
    days = len({start // DAY for start in log.hours})
    if not log.timed or (stamps == days and regular):
        return _days_or_uses(log, remarks)
    if step >= 0.75 * DAY and (rows <= 1.2 * days if regular else rows == days):
        return "daily"
    return "intervals" if regular and step < 0.75 * DAY else "uses"


def _starts_again_daily(log: Log, columns: Columns) -> bool:
    """With only a few rows a day, single uses that grow towards evening would look the same."""
    if daily_reset(log) is None:
        return False
    rows, days = sum(h.rows for h in log.hours.values()), len({s // DAY for s in log.hours})
    if rows < 5 * days and not columns.names_a_total:
        raise refuse(
            log.place,
            "The amounts rise through each day, so they may be the day's total so far.",
            "Add --kind total if they are, or else --kind uses.",
        )
    return True


def _drifts(log: Log) -> bool:
    """Whether each amount is close to the last, as contents are and uses are not."""
    values = [value for _, value in readings_of(log)]
    moves = [abs(b - a) / a for a, b in pairwise(values) if a != b]
    return len(moves) > max(12, len(values) / 5) and statistics.median(moves) < 0.15


def _looks_like_a_level(log: Log) -> InputError:
    return refuse(
        log.place,
        "This looks like what a tank holds, not what was used.",
        "Add --kind level. If it is the water used, say --kind daily, intervals or total.",
    )


def _days_or_uses(log: Log, remarks: Remarks) -> Kind:
    """For a log with one stamp a day, where a date may have been written twice by mistake."""
    copied = sum(hour.is_copied for hour in log.hours.values())
    several = sum(hour.rows > 1 for hour in log.hours.values()) - copied
    if 2 * copied > len(log.hours):
        raise refuse(
            log.place,
            "Most dates have the same amount more than once, which is ambiguous.",
            "Add --kind uses to add such rows up, or --kind daily to count each date once.",
        )
    if 5 * several <= len(log.hours):
        return "daily"
    remarks.warnings.append("Rows of the same date are added up. Confirm that with --kind uses.")
    return "uses"


def _usual_step(log: Log) -> tuple[float, bool]:
    """Return the median seconds between rows, and whether most rows are that far apart."""
    stamps = (start + second for start, hour in log.hours.items() for second in hour.seconds())
    steps = [b - a for a, b in pairwise(islice(stamps, 20_000))]
    if not steps:
        return DAY, True
    usual = statistics.median_low(steps)
    return usual, sum(abs(step - usual) <= usual / 10 for step in steps) >= 0.7 * len(steps)


def _is_total(log: Log, columns: Columns, step: float, remarks: Remarks) -> bool:
    readings = readings_of(log)
    steady = without_strays(readings)
    pairs = [(a[1], b[1]) for a, b in pairwise(steady)]
    rises, falls = sum(b > a for a, b in pairs), sum(b < a for a, b in pairs)
    doubts = falls + len(readings) - len(steady)
    if columns.names_a_total:
        return rises > 0 and 3 * doubts <= rises
    resets = sum(b < a / 5 for a, b in pairs)
    if rises >= _CONVINCING_RISES and 100 * (doubts - resets) <= rises and 10 * resets <= rises:
        if step >= 0.75 * DAY:
            remarks.warnings.append(
                "The amounts only rise, so they are taken as a meter's running total. "
                "Confirm that with --kind total, or say --kind daily."
            )
        return True
    is_slight = all(b - a < a / 10 for a, b in pairs)
    if not doubts and step <= 1.5 * DAY and (rises > 3 or (rises and is_slight)):
        raise refuse(
            log.place,
            "The amounts only rise, so they may be a meter's running total.",
            "Add --kind total if they are, or else --kind daily or --kind intervals.",
        )
    if rises > 1 and not doubts and step <= 1.5 * DAY:
        remarks.warnings.append(
            "The amounts only rise. If they are meter readings, add --kind total."
        )
    return False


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
    step = _usual_step(log)[0]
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
