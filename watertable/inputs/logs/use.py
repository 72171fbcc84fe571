"""Tell whether a log's rows are days, uses, intervals or a running total, and add them up so.

A running total may start again daily, or be written only when it moves. Its day runs from one
day's first reading to the next day's first. Nothing is interpolated, since that would smooth
away the spread that is to be fitted.
"""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from watertable.errors import quote
from watertable.inputs.logs.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, HOUR, Kind, Use, counted

Reading = tuple[int, float]
"""A second, and the meter's total then."""

_CONVINCING_RISES = 8
_MANY_USES = 5
"""With this many uses on an average day, fewer than one day in a hundred would have none."""
_LONGEST_SILENCE = 3 * HOUR
_JITTER = 0.01
"""A fall below this share of a day's use is the meter's noise, and no reset."""
_QUARTER = HOUR // 4
_UNSEEN = 0.1
"""A first or last day counts if the hours that it lacks hold at most this share of the use."""
_LIKE_A_LEVEL = (
    "This looks like what a tank holds, not what was used.",
    "Add --kind level. If it is the water used, say --kind daily, intervals or total.",
)


def kind_of(log: Log) -> Kind:
    """Return the kind that the user gave, or else the one that the rows show."""
    if (steps := log.columns.steps) and log.hints.kind not in (None, "total"):
        log.object_to(
            f"This column looks like a running total: its rises are in {quote(steps)}.",
            "Say --kind total, or name that other column with --column. If it is no total, give "
            "all of --kind, --column and --unit.",
            overruled=log.hints.is_explicit,
        )
    return log.hints.kind or _detect_kind(log)


def _detect_kind(log: Log) -> Kind:
    columns, rows, days = log.columns, log.row_count, log.day_count
    others = [i for i in columns.others if i not in (columns.water, columns.home)]
    if log.stamp_count < 0.7 * rows and others:
        homes = [i for i in others if columns.could_be_home(i)]
        listed = f" ({columns.listed(homes)})" if homes else ""
        raise log.refusal(
            "Many rows share a time, so the log may hold several homes.",
            f"Name the homes' column with --home-column{listed}, or the right dates with "
            "--date-column. Add --kind uses if each row is one use in one home. For a survey, use "
            "`watertable plan`.",
        )
    step, regular = log.usual_step()
    if columns.is_level:
        raise log.refusal(*_LIKE_A_LEVEL)
    if columns.steps or _starts_again_daily(log) or _is_total(log, step):
        return "total"
    if step < 0.75 * DAY and _drifts(log):
        raise log.refusal(*_LIKE_A_LEVEL)
    if step > 1.5 * DAY and len(log.hours) > 2 and (regular or not log.timed):
        raise log.refusal(
            "The rows are days apart, so what each amount covers is ambiguous.",
            "Add --kind daily for that one day, --kind intervals for all the time since the row "
            "before, or --kind total for meter readings.",
        )
    if not log.timed or (log.stamp_count == days and regular):
        return _days_or_uses(log)
    if step >= 0.75 * DAY and (rows <= 1.2 * days if regular else rows == days):
        return "daily"
    return "intervals" if regular and step < 0.75 * DAY else "uses"


def _starts_again_daily(log: Log) -> bool:
    """With only a few rows a day, single uses that grow towards evening would look the same."""
    starts_again = _daily_reset(log) is not None
    if starts_again and log.row_count < 5 * log.day_count and not log.columns.names_a_total:
        cause = "The amounts rise through each day, so they may be the day's total so far."
        raise log.refusal(cause, "Add --kind total if they are, or else --kind uses.")
    return starts_again


def _drifts(log: Log) -> bool:
    """Whether each amount is close to the last, as contents are and uses are not."""
    values = [value for _, value in _readings_of(log)]
    moves = [abs(b - a) / a for a, b in pairwise(values) if a != b]
    return len(moves) > max(12, len(values) / 5) and statistics.median(moves) < 0.15


def _days_or_uses(log: Log) -> Kind:
    """For a log with one stamp a day, where a date may have been written twice by mistake."""
    copied = sum(hour.is_copied for hour in log.hours.values())
    several = sum(hour.rows > 1 for hour in log.hours.values()) - copied
    if 2 * copied > len(log.hours):
        raise log.refusal(
            "Most dates have the same amount more than once, which is ambiguous.",
            "Add --kind uses to add such rows up, or --kind daily to count each date once.",
        )
    if 5 * several <= len(log.hours):
        return "daily"
    log.warn("Rows of the same date are added up. Confirm that with --kind uses.")
    return "uses"


def _is_total(log: Log, step: float) -> bool:
    readings = _readings_of(log)
    steady = _without_strays(readings)
    pairs = [(a[1], b[1]) for a, b in pairwise(steady)]
    rises, falls = sum(b > a for a, b in pairs), sum(b < a for a, b in pairs)
    doubts = falls + len(readings) - len(steady)
    if log.columns.names_a_total:
        return rises > 0 and 3 * doubts <= rises
    resets = sum(b < a / 5 for a, b in pairs)
    if rises >= _CONVINCING_RISES and 100 * (doubts - resets) <= rises and 10 * resets <= rises:
        if step >= 0.75 * DAY:
            log.warn(
                "The amounts only rise, so they are taken as a meter's running total. "
                "Confirm that with --kind total, or say --kind daily."
            )
        return True
    is_slight = all(b - a < a / 10 for a, b in pairs)
    if not doubts and step <= 1.5 * DAY and (rises > 3 or (rises and is_slight)):
        raise log.refusal(
            "The amounts only rise, so they may be a meter's running total.",
            "Add --kind total if they are, or else --kind daily or --kind intervals.",
        )
    if rises > 1 and not doubts and step <= 1.5 * DAY:
        log.warn("The amounts only rise. If they are meter readings, add --kind total.")
    return False


def daily_use(log: Log, kind: Kind) -> Use:
    """Add the rows up into whole days, in the way that suits their kind."""
    readers = {"daily": _daily, "uses": _uses, "intervals": _intervals, "total": _totals}
    return readers[kind](log)


def _daily(log: Log) -> Use:
    totals, rows = log.by_day(lambda hour: hour.total), log.by_day(lambda hour: hour.rows)
    if twice := [day for day in totals if rows[day] > 1]:
        log.warn(
            f"Found {counted(len(twice), 'day')} written more than once, from {iso(twice[0])} on. "
            "Exact copies count once, and other such days are dropped. To add them up, say "
            "--kind uses."
        )
    for start, hour in log.hours.items():
        if hour.is_copied and hour.rows == rows[start // DAY]:
            totals[start // DAY], rows[start // DAY] = hour.total - hour.repeated, 1
    return Use({day: total for day, total in totals.items() if rows[day] == 1})


def _uses(log: Log) -> Use:
    days = list(log.by_day(lambda hour: hour.total).items())
    # A day without a row may have had no use, or no record. With few rows a day, either is likely.
    without = log.span[1] - log.span[0] + 1 - len(days)
    if 10 * without > len(days) and log.row_count < _MANY_USES * len(days):
        log.warn(
            f"Dropped {counted(without, 'day')} without a row, as not known. If no water was used "
            "then, the mean is too high: give each such day a row with 0."
        )
    return Use(dict(days[1:-1] if log.timed else days))  # the ends are part days


def _intervals(log: Log) -> Use:
    step = log.usual_step()[0]
    if repeats := log.row_count - log.stamp_count:
        log.note(f"Dropped {counted(repeats, 'row')} with the time of an earlier one.")
    if step > 0.75 * DAY:
        running = accumulate(hour.total - hour.repeated for hour in log.hours.values())
        return _between_readings(log, list(zip(log.hours, running, strict=True)))
    totals = log.by_day(lambda hour: hour.total - hour.repeated)
    stamps = log.by_day(lambda hour: hour.seen.bit_count())
    # 23 hours will do: the day on which clocks go forward has no more.
    return Use({day: use for day, use in totals.items() if stamps[day] * step >= 0.95 * DAY})


def _totals(log: Log) -> Use:
    """Return the daily use from any kind of running total."""
    if (reset := _daily_reset(log)) is not None:
        return _from_daily_counter(log, reset)
    readings, zeros = _readings_of(log), sum(hour.zeros for hour in log.hours.values())
    if start := _new_meter(log, readings):
        readings, zeros = [start, *readings], zeros - 1
    if zeros:
        log.note(f"Dropped {counted(zeros, 'reading')} of 0, taken as no reading.")
    steady = _without_strays(readings)
    if strays := len(readings) - len(steady):
        log.note(f"Dropped {counted(strays, 'reading')} out of line with the rest.")
    return (_from_changes if _is_written_on_change(steady) else _between_readings)(log, steady)


def _readings_of(log: Log) -> list[Reading]:
    """Return the first and last reading of each hour. A 0 stands for no reading."""
    return [
        (start + second, value)
        for start, hour in log.hours.items()
        for second, value in dict.fromkeys(filter(None, (hour.first, hour.last)))
    ]


def _with_zeros(log: Log) -> list[Reading]:
    return [
        (start + second, value)
        for start, hour in log.hours.items()
        for second, value in sorted({*filter(None, (hour.first, hour.peak, hour.zero, hour.last))})
    ]


def _without_strays(readings: list[Reading]) -> list[Reading]:
    """Drop each reading that lies outside its two neighbours, where they agree."""
    kept = readings[:1]
    for index in range(1, len(readings) - 1):
        before, value, after = kept[-1][1], readings[index][1], readings[index + 1][1]
        if before > after or before <= value <= after:
            kept.append(readings[index])
    return kept + readings[1:][-1:]


def _between_readings(log: Log, readings: list[Reading]) -> Use:
    """Return the use on each day whose readings span about 24 hours without a reset."""
    steps = [(a[0], b[0] - a[0], b[1] - a[1]) for a, b in pairwise(readings)]
    if not steps:
        return Use({})
    usual = statistics.median(length for _, length, _ in steps)
    daily = DAY * sum(max(rise, 0) for *_, rise in steps) / (readings[-1][0] - readings[0][0])
    resets = {start for start, _, rise in steps if rise < -_JITTER * daily}
    if resets:
        log.note(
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
        log.warn(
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


def _daily_reset(log: Log) -> int | None:
    """Return the second of the day at which the total goes back to 0, if it does so every day."""
    readings = _with_zeros(log)
    falls = [(a[0], b[0]) for a, b in pairwise(readings) if b[1] < a[1]]
    rises = sum(b[1] > a[1] for a, b in pairwise(readings))
    if len(falls) < max(2, log.day_count / 2) or rises < 1.5 * log.day_count:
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


def _from_daily_counter(log: Log, reset: int) -> Use:
    """Return the daily use from a total that goes back to 0 at the second `reset` of each day."""
    readings = [(second - reset, value) for second, value in _with_zeros(log)]
    days, last_rise = defaultdict[int, float](float), dict[int, float]()
    for (_, before), (second, value) in pairwise([(0, 0.0), *readings]):
        days[second // DAY] = max(days[second // DAY], value)
        last_rise[second // DAY] = max(value - before, 0)
    log.note(
        f"It goes back to 0 each day by {reset // HOUR:02}:{reset % HOUR // 60:02}, so a day's use "
        "is its highest reading."
    )
    steps = Counter(b[0] - a[0] for a, b in pairwise(readings))
    step, count = steps.most_common(1)[0]
    ends = statistics.median(DAY - a[0] % DAY for a, b in pairwise(readings) if b[1] < a[1])
    if 2 * count > len(readings) and ends > 0.9 * step:
        unseen = sum(last_rise.values()) / (sum(days.values()) or 1)
        if unseen > 0.02:
            log.warn(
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


def _from_changes(log: Log, readings: Sequence[Reading]) -> Use:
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
    log.note("Rows are written only when the total moves, so a silence is no use.")
    if unknown:
        log.note(f"Dropped {counted(len(unknown), 'day')} around a reset or an outage.")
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
