"""Read a diary of supplies, or a logger on the pipe, into the gaps between supplies."""

import statistics
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, groupby, pairwise

from watertable.errors import Place, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.logs.cells.dates import Written, iso
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.columns import home_column
from watertable.inputs.logs.layout.sample import Sample
from watertable.inputs.logs.layout.series import refuse_mixed_series
from watertable.inputs.logs.records import RecordReader
from watertable.inputs.logs.supply.answers import (
    Answer,
    answer_column,
    is_by_logger,
    is_measurement,
    read_answer,
)
from watertable.inputs.logs.supply.gaps import count_gaps
from watertable.inputs.logs.types import DAY, HOUR, Hints, Remarks, Use, counted
from watertable.model.household import WEEKDAYS

_Days = dict[int, list[Answer]]
"""What the rows of each date say, by the date's ordinal. Blank cells are left out."""
_ABOVE_DRY = 0.15
"""Water is on when the reading is this share of the way from a dry pipe's to a full one's."""
_ERROR_CODES = {-9999, -999.9, -999, -99.9, -99, -127, -32768, 999, 9999, 32767, 65535}
"""What loggers commonly write when the sensor does not answer."""


def read_supplies(sample: Sample, rows: Iterable[Row], hints: Hints, remarks: Remarks) -> Use:
    """Return the gaps, and as `days` a 1 where water came and a 0 where it did not."""
    column = answer_column(sample, hints, remarks)
    labels = [i for i in sample.others if i != column and not sample.is_yes_or_no(i)]
    home = home_column(
        sample, [i for i in labels if not titles.PRESSURE.search(sample.titles[i])], hints
    )
    reader = _AnswerReader(sample, home, sample.date if column is None else column, hints)
    records, days = reader.read(rows, remarks), _Days()
    if switched := _from_switch(records):
        remarks.notes.append(
            "Rows are written when the water comes or goes, so silence is no change."
        )
    for second, answers in switched or records:
        if hints.includes(second // DAY):
            days.setdefault(second // DAY, []).extend(answers)
    if column is None:
        remarks.notes.append("Each row is a day when water came.")
        known, lists_supplies = dict.fromkeys(days, True), True
    else:
        is_measured = not switched and is_measurement(sample, column)
        if is_by_logger(sample):
            refuse_mixed_series(sample, column, home, hints, remarks)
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
    if (lists_supplies or switched) and not hints.unrecorded_dry:
        _doubt_the_longest(gaps, remarks)
    _remark_on(came, gaps, known, remarks)
    span = range(min(days), max(days) + 1)
    return Use({day: float(day in came) for day in span if day not in unknown}, gaps=gaps)


def _from_switch(records: list[tuple[int, list[Answer]]]) -> list[tuple[int, list[Answer]]]:
    """Give each day one answer, if the rows go on, off, on, off as a switch writes them.

    A supply that merely crosses midnight counts once. A sensor that was offline for over an hour
    may have missed one.
    """
    rows = [(second, x if x is None else bool(x)) for second, said in records for x in said]
    spells = [next(run) for _, run in groupby(rows, lambda row: row[1])]
    lengths = [end - start for (start, is_on), (end, _) in pairwise(spells) if is_on]
    is_brief = len(lengths) > 1 and 0 < statistics.median(lengths) < 0.75 * DAY
    has_off = 2 * sum(is_on is False for _, is_on in spells) > len(lengths)
    if not (is_brief and has_off) or len(spells) < 0.8 * len(rows):
        return []
    days: dict[int, Answer] = dict.fromkeys(range(rows[0][0] // DAY, rows[-1][0] // DAY + 1), False)
    for (start, is_on), (end, _) in pairwise([*spells, rows[-1]]):
        first = start // DAY
        if is_on:
            days |= dict.fromkeys(range(first, first + max(round((end - start) / DAY), 1)), True)
        elif is_on is None and end - start > HOUR:
            days |= {day: days[day] or None for day in range(first, end // DAY + 1)}
    return [(day * DAY, [answer]) for day, answer in days.items()]


def _known_days(
    days: _Days, place: Place, hints: Hints, remarks: Remarks, *, is_measured: bool
) -> dict[int, bool]:
    """Return whether water came, for each day whose rows tell."""
    if is_measured:
        days = {day: [x for x in said if not _is_error_code(x)] for day, said in days.items()}
    numbers = {day: [x for x in said if isinstance(x, float)] for day, said in days.items()}
    numbers = {day: values for day, values in numbers.items() if values}
    threshold = hints.dry_up_to or 0.0
    if is_measured and numbers and hints.dry_up_to is None:
        threshold = _dry_threshold(numbers, place, remarks)
    if stuck := _stuck_days(numbers, threshold):
        remarks.notes.append(
            f"Dropped {counted(len(stuck), 'day')} on which the reading was stuck."
        )
    wet = {
        day: [x if isinstance(x, bool) else x > threshold for x in said if x is not None]
        for day, said in days.items()
        if day not in stuck
    }
    told = (
        _days_with_water({day: said for day, said in wet.items() if said})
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


class _AnswerReader(RecordReader[list[Answer]]):
    def keep(self, row: Row, date: Written, second: int | None, offset: int | None) -> None:
        answers = self.records.setdefault((date, second or 0), [])
        # Only whether an amount is above the threshold matters, so a doubtful mark is no error.
        decimal = self.hints.decimal or ("," if self.sample.sheet.delimiter == ";" else ".")
        if self.column != self.sample.date and (cell := row.cell(self.column)):
            answers.append(read_answer(cell, decimal))


def _is_error_code(value: object) -> bool:
    """Tell whether a logger's value stands for a failed reading."""
    return isinstance(value, float) and value in _ERROR_CODES


def _stuck_days(days: Mapping[int, Sequence[float]], threshold: float) -> set[int]:
    """Return the days that repeat one high reading, where another supply day's never would."""
    wet = {day: values for day, values in days.items() if max(values) > threshold}
    constant = {day for day, values in wet.items() if len(values) >= 6 and len(set(values)) == 1}
    others = [values for day, values in wet.items() if day not in constant]
    is_restless = 2 * sum(len(set(values)) > len(values) / 3 for values in others) > len(others)
    return constant if is_restless else set()


def _dry_threshold(days: Mapping[int, Sequence[float]], place: Place, remarks: Remarks) -> float:
    """Return the highest reading that a dry pipe gives, which is seldom exactly 0."""
    values = list(chain.from_iterable(days.values()))
    if len(set(values)) > 3 and all(b >= a for a, b in pairwise(values)):
        raise refuse(
            place,
            "The readings only rise, like a meter's total, so they do not show when water came.",
            "Name a column of pressure or flow with --column, or read it with --kind total.",
        )
    # A few freak readings at either end must not set the scale.
    peaks = sorted((max(day) for day in days.values()), reverse=True)
    wet = peaks[min(len(peaks) // 20 + 1, len(peaks) - 1)]
    troughs = sorted(min(day) for day in days.values())
    dry = troughs[len(troughs) // 10]
    threshold = float(f"{max(dry + _ABOVE_DRY * (wet - dry), 0):.3g}")
    if dry <= wet / 4:
        remarks.notes.append(
            f"A dry pipe reads about {dry:.3g}, so water is taken to be on above {threshold:g}. "
            "Change that with --dry-up-to."
        )
        return threshold
    if 10 * sum(peak <= dry + (wet - dry) / 3 for peak in peaks) > len(peaks) and wet > dry:
        raise refuse(
            place,
            f"The readings are never near 0, but on some days they stay near {dry:.3g} while on "
            f"others they reach {wet:.3g}. The lower ones may be a dry pipe's.",
            f"If they are, add --dry-up-to {float(f'{dry + (wet - dry) / 3:.3g}'):g}. If not, add "
            "--dry-up-to 0.",
        )
    remarks.warnings.append(
        f"The readings seldom fall under {dry:.3g}, so the pipe is taken never to be dry. Confirm "
        "that with --dry-up-to 0, or give there the highest reading of a dry pipe."
    )
    return 0.0


def _days_with_water(days: Mapping[int, Sequence[bool]]) -> dict[int, bool | None]:
    """Sum up each day's readings. None means that they do not tell whether water came.

    A day that lacks many of its readings is not surely dry. Nor did water surely come if one
    reading says so, in a log whose supplies last for many.
    """
    usual_count = statistics.median_low(map(len, days.values()))
    usual_wet = statistics.median([sum(day) for day in days.values() if any(day)] or [0])
    found: dict[int, bool | None] = {}
    for day, readings in days.items():
        if any(readings):
            found[day] = None if sum(readings) == 1 and usual_wet >= 4 else True
        else:
            found[day] = None if usual_count >= 3 and len(readings) < 0.75 * usual_count else False
    return found
