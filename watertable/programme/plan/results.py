"""The plan as data: its JSON, and the survey again with each home's answer."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

from watertable.inputs.files.cells import StoredNumber
from watertable.outputs.results import JSON_FORMAT, rules_as_json
from watertable.programme.plan.assign import Plan, Planned
from watertable.programme.plan.storage import Drum

_OUTCOMES = ("enough_water", "enough_water_low", "litres_discarded_per_day", "water_age_days")
_ADDED = ("sheet", *_OUTCOMES, "habit_enough_water", "needs_litres", "needs_more_flow", "drums")
_FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d.,]+$)")


def sheet_file(letter: str, code: str) -> str:
    return f"{letter}.{code}.pdf"


def as_json(plan: Plan, drums: Sequence[Drum]) -> dict[str, Any]:
    copies, given = Counter(one.letter for one in plan.homes), Counter(drum.row for drum in drums)
    return {
        "format": JSON_FORMAT,
        "sheets": [
            {
                "code": letter,
                "copies": copies[letter],
                "copies_by_language": plan.copies(sheet),
                "pdf": [sheet_file(letter, code) for code in plan.copies(sheet)],
                "rules": rules_as_json(sheet.rules),
            }
            for sheet, letter in plan.letters.items()
        ],
        "homes": [{"row": one.home.row.number, **_answer(one, given)} for one in plan.homes],
        "skipped": [
            {"row": row.number, "cause": fault.cause} for row, fault in plan.survey.skipped
        ],
    }


def as_csv(plan: Plan, drums: Sequence[Drum]) -> bytes:
    """Text that a spreadsheet would run as a formula gets an apostrophe."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        for row in _rows(plan, drums)
    )
    return file.getvalue().encode("utf-8-sig")  # Excel needs the mark


def as_workbook(plan: Plan, drums: Sequence[Drum]) -> bytes:
    """Every text as it was, with its leading zeros."""
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("homes")

    def cell(value: object) -> object:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        if re.fullmatch(r"0|-?[1-9]\d{0,8}", value) or _is_stored_as_shown(value):
            return float(value)
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", _shown(value)))
        text.data_type = "s"
        return text

    for row in _rows(plan, drums):
        sheet.append([cell(value) for value in row])
    book.save(file)
    return file.getvalue()


def _shown(cell: str) -> str:
    return cell.shown if isinstance(cell, StoredNumber) else cell


def _is_stored_as_shown(cell: str) -> bool:
    return isinstance(cell, StoredNumber) and cell.shown == cell and not cell.endswith("%")


def _answer(one: Planned, drums: Counter[int]) -> dict[str, Any]:
    served = one.served
    values = (
        one.letter,
        *(getattr(one.outcomes, name) for name in _OUTCOMES),
        served.habit.enough_water,
        served.needs_litres,
        served.is_short_of_storage and served.needs_litres is None,
        drums[one.home.row.number],
    )
    return dict(zip(_ADDED, values, strict=True))


def _rows(plan: Plan, drums: Sequence[Drum]) -> Iterator[list[Any]]:
    survey, given = plan.survey, Counter(drum.row for drum in drums)
    rows = [(one.home.row, [*_answer(one, given).values(), ""]) for one in plan.homes]
    rows += [(row, [*[""] * len(_ADDED), fault.cause]) for row, fault in survey.skipped]
    width = max(len(survey.titles), *(len(row.cells) for row, _ in rows))
    added = [f"plan_{name}" if name in survey.titles else name for name in (*_ADDED, "skipped")]
    yield [*(survey.titles + [""] * width)[:width], *added]
    for row, answer in sorted(rows, key=lambda pair: pair[0].number):
        cells = [
            c if _is_stored_as_shown(c) else _shown(c) for c in (row.cells + [""] * width)[:width]
        ]
        yield [*cells, *(round(x, 4) if isinstance(x, float) else x for x in answer)]
