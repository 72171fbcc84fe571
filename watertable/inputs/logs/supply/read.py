"""Read a diary of supplies, or a logger on the pipe, into the gaps between supplies."""

import statistics
from collections.abc import Iterable, Sequence
from itertools import chain

from watertable.errors import BadValueError, InputError, Place, one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.dates import Written, iso, read_stamp, settle_order
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import Sample, dated_sample, first_record
from watertable.inputs.logs.layout.series import refuse_mixed_series
from watertable.inputs.logs.supply.answers import (
    Answer,
    answer_column,
    is_by_logger,
    is_measurement,
    read_answer,
)
from watertable.inputs.logs.supply.gaps import count_gaps
from watertable.inputs.logs.supply.logger import (
    days_with_water,
    dry_threshold,
    is_error_code,
    stuck_days,
)
from watertable.inputs.logs.types import Hints, Remarks, Use, counted
from watertable.model.household import WEEKDAYS

_Days = dict[int, list[Answer]]
"""What the rows of each date say, by the date's ordinal. Blank cells are left out."""


def read_supplies(sheet: Sheet, head: Sequence[Row], hints: Hints, remarks: Remarks) -> Use:
    """Return the gaps, and as `days` a 1 where water came and a 0 where it did not."""
    start = first_record(head, needs_amount=False) or 0
    sample, date, clock = dated_sample(sheet, head, start, hints.date_column)
    home = _home_column(sample, [i for i in sample.filled if i not in (date, clock)], hints)
    column = answer_column(sample, date, clock, hints, remarks)
    rows = _of_one_home(sample, home, chain(head[start:], sheet.rows), hints)
    days = _read_days(sample, rows, date, column, hints, remarks)
    if column is None:
        remarks.notes.append("Each row is a day when water came.")
        known, lists_supplies = dict.fromkeys(days, True), True
    else:
        is_measured = is_measurement(sample, date, column)
        if is_by_logger(sample, date):
            refuse_mixed_series(sample, (date, clock), column, home, hints, remarks)
        known = _known_days(days, sample.place, hints, remarks, is_measured=is_measured)
        lists_supplies = not is_measured and all(known.values())
    came = {day for day, has_come in known.items() if has_come}
    if len(came) < 2:
        raise refuse(sample.place, "It shows fewer than two supplies.", "Give a longer diary.")
    unknown = days.keys() - known.keys()
    if not lists_supplies and not hints.unrecorded_dry:
        unknown |= _without_a_row(set(days), remarks)
    if not (gaps := count_gaps(came, unknown, remarks)):
        raise refuse(
            sample.place,
            "Every gap between supplies has a day with no record in it.",
            "Fill in those days. If no water came on them, add --unrecorded-dry.",
        )
    remarks.notes.append(
        f"From {iso(min(came))} to {iso(max(came))} water came on {len(came)} days."
    )
    if lists_supplies and not hints.unrecorded_dry:
        _doubt_the_longest(gaps, remarks)
    _remark_on(came, gaps, known, remarks)
    span = range(min(days), max(days) + 1)
    return Use({day: float(day in came) for day in span if day not in unknown}, gaps=gaps)


def _known_days(
    days: _Days, place: Place, hints: Hints, remarks: Remarks, *, is_measured: bool
) -> dict[int, bool]:
    """Return whether water came, for each day whose rows tell."""
    if is_measured:
        days = {day: [x for x in said if not is_error_code(x)] for day, said in days.items()}
    numbers = {day: [x for x in said if isinstance(x, float)] for day, said in days.items()}
    numbers = {day: values for day, values in numbers.items() if values}
    threshold = hints.dry_up_to or 0.0
    if is_measured and numbers and hints.dry_up_to is None:
        threshold = dry_threshold(numbers, place, remarks)
    if stuck := stuck_days(numbers, threshold):
        remarks.notes.append(
            f"Dropped {counted(len(stuck), 'day')} on which the reading was stuck."
        )
    wet = {
        day: [x if isinstance(x, bool) else x > threshold for x in said if x is not None]
        for day, said in days.items()
        if day not in stuck
    }
    told = (
        days_with_water({day: said for day, said in wet.items() if said})
        if any(wet.values())
        else {}
    )
    known = {day: has_come for day, has_come in told.items() if has_come is not None}
    blank = [day for day, said in days.items() if not said]
    if hints.unrecorded_dry:
        return dict.fromkeys(days, False) | known
    # A diary that never says no has only its blanks to say it with.
    if blank and all(known.values()) and not is_measured:
        remarks.notes.append("A row with a blank is a day when water did not come.")
        known |= dict.fromkeys(blank, False)
    return known


def _without_a_row(recorded: set[int], remarks: Remarks) -> set[int]:
    """Return the days that should have a row and have none.

    A diary may be kept only on the weekdays of a timetable. No water is due on the others.
    """
    span = range(min(recorded), max(recorded) + 1)
    weekdays = {day % 7 for day in recorded}
    if len(weekdays) > 4 or len(recorded) < 3 * len(weekdays):
        return set(span) - recorded
    remarks.warnings.append(
        "The diary is kept only on some weekdays, so water is taken never to come on the others. "
        "Confirm that with --unrecorded-dry."
    )
    return {day for day in span if day % 7 in weekdays} - recorded


def _doubt_the_longest(gaps: dict[int, int], remarks: Remarks) -> None:
    """In a list of supplies, a spell when nobody wrote looks the same as a drought."""
    usual = statistics.median(gap for gap, count in gaps.items() for _ in range(count))
    if max(gaps) >= max(4 * usual, 7):
        remarks.warnings.append(
            f"A gap of {max(gaps)} days is counted, but nobody may have kept the diary then. If "
            "so, add a column of yes for each supply and ? for a day in that gap. If water "
            "really did not come, add --unrecorded-dry."
        )


def _remark_on(
    came: set[int], gaps: dict[int, int], known: dict[int, bool], remarks: Remarks
) -> None:
    if (wait := sum(day > max(came) for day in known)) >= max(gaps):
        remarks.warnings.append(
            f"The diary ends in a wait of over {counted(wait, 'day')}, longer than any counted."
        )
    weekdays = sorted({(day - 1) % 7 for day in came})
    weeks = sum(gap * count for gap, count in gaps.items()) / 7
    due = max(round(weeks * len(weekdays)), kept := sum(gaps.values()))
    if len(came) >= 3 * len(weekdays) and kept >= 0.7 * due:
        listed = ", ".join(WEEKDAYS[day] for day in weekdays)
        form = "every_days: daily" if len(weekdays) == 7 else f"days: [{listed}]"
        remarks.notes.append(
            f"To have a scrub day, write `{form}` and `reliability: {kept / due:.0%}` in place of "
            "the gaps."
        )


def _home_column(sample: Sample, rest: list[int], hints: Hints) -> int | None:
    if hints.home_column is not None:
        return sample.named(hints.home_column, "--home-column")
    homes = set(sample.titled(titles.HOME, rest)) - set(sample.titled(titles.PRESSURE, rest))
    if hints.column is not None:
        homes.discard(sample.named(hints.column, "--column"))
    return min((i for i in homes if not sample.is_yes_or_no(i)), default=None)


def _of_one_home(sample: Sample, home: int | None, rows: Iterable[Row], hints: Hints) -> list[Row]:
    if home is None:
        if hints.home is not None:
            cause = "No column is plainly the home's."
            raise refuse(sample.place, cause, "Name it with --home-column.", "--home")
        return list(rows)
    by_home: dict[str, list[Row]] = {}
    for row in rows:
        by_home.setdefault("".join(row.cells[home : home + 1]).casefold(), []).append(row)
    wanted = (hints.home or "").casefold()
    names = [name for name in by_home if name and name.startswith(wanted)]
    names = [wanted] if wanted in names else names
    if len(names) != 1:
        listed = one_of([quote(name) for name in by_home if name][:8])
        cause = "The home is ambiguous, or unknown."
        raise refuse(sample.place, cause, f"Choose one with --home: {listed}.")
    return by_home[names[0]]


def _read_days(
    sample: Sample, rows: list[Row], date: int, column: int | None, hints: Hints, remarks: Remarks
) -> _Days:
    sheet, said, places = sample.sheet, dict[Written, list[Answer]](), dict[Written, Place]()
    # Only whether an amount is above the threshold matters, so a doubtful mark is no error.
    decimal = hints.decimal or ("," if sheet.delimiter == ";" else ".")
    for row in rows:
        cells, at_fault = row.cells + [""] * len(sample.titles), date
        try:
            if stamp := read_stamp(cells[date]):
                places.setdefault(stamp[0], sheet.place(row.number, date))
                answers = said.setdefault(stamp[0], [])
                if column is not None and cells[at_fault := column]:
                    answers.append(read_answer(cells[column], decimal))
            elif cells[date][:1].isdigit():
                cause = f"{quote(cells[date])} is not a date."
                raise BadValueError(cause, "Write it like 2026-01-31.")
        except BadValueError as error:
            place = sheet.place(row.number, at_fault)
            raise InputError(error.at(place, sample.titles[at_fault])) from None
    days: _Days = {}
    for written, day in settle_order(places, hints.date_order, remarks).items():
        if hints.includes(day):
            days.setdefault(day, []).extend(said[written])
    return dict(sorted(days.items()))
