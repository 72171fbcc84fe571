"""The gaps between supplies, from a diary of the days when water came."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from watertable.errors import BadValueError, InputError, Place, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.amounts import is_amount, read_amount
from watertable.inputs.logs.cells.dates import Written, iso, read_stamp, settle_order
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import NO, YES, Sample, dated_sample, first_record
from watertable.inputs.logs.types import Hints, Remarks, Use, counted
from watertable.model.household import WEEKDAYS

ENOUGH_GAPS = 20
_UNKNOWN = {"", "?", "na", "n/a", "away"}


def count_gaps(came: set[int], unknown: set[int]) -> dict[int, int]:
    """How often each gap was seen. One with an unknown day inside it might be two."""
    sure = (b - a for a, b in pairwise(sorted(came)) if unknown.isdisjoint(range(a + 1, b)))
    return dict(sorted(Counter(sure).items()))


def doubts_about_gaps(gaps: dict[int, int]) -> list[str]:
    if (count := sum(gaps.values())) >= ENOUGH_GAPS:
        return []
    return [
        f"The log has too few gaps to trust, only {count}: about one wait in {count + 1} will be "
        f"longer than any it shows, and long waits cause the dry days. Record {ENOUGH_GAPS}."
    ]


def read_diary(sheet: Sheet, head: Sequence[Row], hints: Hints, remarks: Remarks) -> Use:
    """Its `days` are 1 where water came and 0 where it did not."""
    start = first_record(head, needs_amount=False) or 0
    sample, date, clock = dated_sample(sheet, head, start, hints.date_column)
    rest = [column for column in sample.filled if column not in (date, clock)]
    answer = _answer_column(sample, rest, hints, remarks)
    rows = _of_one_home(sample, rest, chain(head[start:], sheet.rows), hints)
    answers = _answers(sample, rows, date, answer, hints, remarks)
    first = hints.first.toordinal() if hints.first else 0
    last = hints.last.toordinal() if hints.last else max(answers, default=0)
    answers = {day: said for day, said in sorted(answers.items()) if first <= day <= last}
    came, unknown = {day for day, said in answers.items() if said}, set[int]()
    if len(came) < 2:
        raise refuse(sample.place, "It shows fewer than two supplies.", "Give a longer diary.")
    if False in answers.values():  # otherwise a blank is the diary's way of saying no
        span = range(min(answers), max(answers) + 1)
        unknown = {day for day, said in answers.items() if said is None}
        unknown |= set(span) - answers.keys() if len(answers) > 0.75 * len(span) else set()
    if unknown:
        remarks.notes.append(f"Gaps around {counted(len(unknown), 'unrecorded day')} are dropped.")
    if not (gaps := count_gaps(came, unknown)):
        raise refuse(sample.place, "Every gap has an unrecorded day in it.", "Fill in those days.")
    remarks.notes.append(
        f"From {iso(min(came))} to {iso(max(came))} water came on {len(came)} days."
    )
    _remark_on(came, gaps, [day for day, said in answers.items() if said is False], remarks)
    return Use({day: float(day in came) for day in answers if day not in unknown}, gaps=gaps)


def _remark_on(came: set[int], gaps: dict[int, int], dry: list[int], remarks: Remarks) -> None:
    if (wait := max(dry, default=0) - max(came)) >= max(gaps):
        remarks.warnings.append(
            f"The diary ends in a wait of over {counted(wait, 'day')}, longer than any counted."
        )
    weekdays = sorted({(day - 1) % 7 for day in came})
    due = [day for day in range(min(came), max(came) + 1) if (day - 1) % 7 in weekdays]
    if len(came) >= 3 * len(weekdays) and len(came) >= 0.7 * len(due):
        listed = ", ".join(WEEKDAYS[day] for day in weekdays)
        form = "every_days: daily" if len(weekdays) == 7 else f"days: [{listed}]"
        remarks.notes.append(
            f"To have a scrub day, write `{form}` and `reliability: {len(came) / len(due):.0%}` "
            "in place of the gaps."
        )


def _answer_column(sample: Sample, rest: list[int], hints: Hints, remarks: Remarks) -> int | None:
    if hints.column is not None:
        return sample.named(hints.column, "--column")
    rest = [i for i in rest if i not in sample.titled(titles.HOME, rest)]
    found = [
        i
        for i in rest
        if 2 * sum(c.casefold() in YES | NO for c in sample.cells(i)) > len(sample.cells(i))
    ]
    found = found or [i for i in sample.mostly(is_amount) if i in rest and 0 in sample.numbers(i)]
    if len(found) == 1:
        remarks.notes.append(
            f"Whether water came is in the column {quote(sample.titles[found[0]])}."
        )
        return found[0]
    dates = len(sample.rows)
    few_words = [
        i for i in rest if 1 < len(set(sample.cells(i))) <= 3 < len(sample.cells(i)) == dates
    ]
    unclear = found or [i for i in few_words if sample.cells(i)[0][:3].casefold() not in WEEKDAYS]
    if unclear:
        cause = f"It is not plain whether {sample.listed(unclear)} says that water came."
        raise refuse(
            sample.place, cause, "Keep one column of yes and no, or name it with --column."
        )
    remarks.notes.append("Each row is a day when water came.")
    return None


def _of_one_home(sample: Sample, rest: list[int], rows: Iterable[Row], hints: Hints) -> list[Row]:
    homes = [i for i in sample.titled(titles.HOME, rest) if not sample.is_yes_or_no(i)]
    if hints.home_column is not None:
        homes = [sample.named(hints.home_column, "--home-column")]
    if not homes:
        return list(rows)
    by_home: dict[str, list[Row]] = {}
    for row in rows:
        by_home.setdefault("".join(row.cells[homes[0] :][:1]).casefold(), []).append(row)
    wanted = (hints.home or "").casefold()
    names = (
        [wanted]
        if wanted and wanted in by_home
        else [n for n in by_home if n and n.startswith(wanted)]
    )
    if len(names) != 1:
        raise refuse(sample.place, "The home is ambiguous, or unknown.", "Choose one with --home.")
    return by_home[names[0]]


def _answers(
    sample: Sample, rows: list[Row], date: int, answer: int | None, hints: Hints, remarks: Remarks
) -> dict[int, bool | None]:
    said, places = list[tuple[Written, bool | None]](), dict[Written, Place]()
    for row in rows:
        cells, column = row.cells + [""] * len(sample.titles), date
        try:
            if stamp := read_stamp(cells[date]):
                places.setdefault(stamp[0], sample.sheet.place(row.number, date))
                column = answer or 0
                said.append((stamp[0], True if answer is None else _came(cells[answer])))
            elif cells[date][:1].isdigit():
                raise BadValueError(
                    f"{quote(cells[date])} is not a date.", "Write it like 2026-01-31."
                )
        except BadValueError as error:
            place = sample.sheet.place(row.number, column)
            raise InputError(error.at(place, sample.titles[column])) from None
    ordinals, answers = settle_order(places, hints.date_order, remarks), dict[int, bool | None]()
    for written, came in said:  # water that came once in a day came that day
        before = answers.get(ordinals[written])
        answers[ordinals[written]] = before or (before if came is None else came)
    return answers


def _came(cell: str) -> bool | None:
    if (word := cell.casefold()) in _UNKNOWN:
        return None
    if word in YES | NO:
        return word in YES
    if is_amount(cell):
        return bool(read_amount(cell, ".", "L"))
    raise BadValueError(
        f"{quote(cell)} is neither yes nor no.", "Write yes or no, or leave it empty."
    )
