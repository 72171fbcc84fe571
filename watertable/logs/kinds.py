"""Tell what a log's rows are: days, single uses, regular intervals or a running total."""

import statistics
from itertools import islice, pairwise

from watertable.errors import one_of, quote, refuse
from watertable.logs.columns import Columns
from watertable.logs.hours import Log
from watertable.logs.meter import readings_of, without_strays
from watertable.logs.types import DAY, Kind, Remarks

IN_WORDS: dict[Kind, str] = {
    "daily": "one day's use",
    "uses": "one use of water",
    "intervals": "the use in one interval",
    "total": "a meter's running total",
}
_CONVINCING_RISES = 8


def detect_kind(log: Log, columns: Columns, remarks: Remarks) -> Kind:
    rows = sum(hour.rows for hour in log.hours.values())
    stamps = sum(hour.seen.bit_count() for hour in log.hours.values())
    if stamps < 0.7 * rows and columns.spare:
        raise refuse(
            log.place,
            "Many rows share a time, so the log may hold several homes.",
            f"Name the homes' column with --home-column ({one_of(map(quote, columns.spare))}), "
            "or add --kind uses if each row is one use in one home.",
        )
    step, regular = usual_step(log)
    if _is_total(log, columns, step, remarks):
        return "total"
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


def usual_step(log: Log) -> tuple[float, bool]:
    """The median seconds between rows, and whether most rows are that far apart."""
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
    if rises > 1 and not doubts and step <= 1.5 * DAY:
        remarks.warnings.append(
            "The amounts only rise. If they are meter readings, add --kind total."
        )
    return False
