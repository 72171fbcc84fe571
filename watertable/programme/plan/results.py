"""The plan as data: its JSON, and the survey again with each home's answer."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.survey.table import shown
from watertable.outputs.results import JSON_FORMAT, rules_as_json
from watertable.programme.plan.remarks import notes_on
from watertable.programme.plan.storage import Remedies
from watertable.programme.plan.types import Plan, Planned, copies_for

_OUTCOMES = ("enough_water", "enough_water_low", "litres_discarded_per_day", "water_age_days")
_COLUMNS = (
    *("sheet", *_OUTCOMES, "habit_enough_water", "needs_litres", "needs_more_flow", "drums"),
    *("skipped", "id", "previous_sheet", "save_under", "order_under", "saving_days"),
    *("loads_per_month", "money_per_month", "needs_visit", "forgoes_lines"),
)
"""Programs read these by position, so a new one goes at the end."""
_FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d.,]+$)")


def sheet_file(letter: str, language: str, extension: str = "pdf") -> str:
    """Return the name of a sheet's file in one language."""
    return f"{letter}.{language}.{extension}"


def as_json(
    plan: Plan, remedies: Remedies, formats: Sequence[str], warnings: Sequence[str]
) -> dict[str, Any]:
    """Return what `plan --json` prints."""
    homes, drums = Counter(one.letter for one in plan.homes), Counter(d.row for d in remedies.given)
    copies = copies_for(plan.homes)
    sheets = [
        {
            "code": letter,
            "copies": homes[letter],
            "copies_by_language": copies[letter],
            "pdf": [sheet_file(letter, code) for code in copies[letter] if "pdf" in formats],
            "rules": rules_as_json(sheet.rules),
            "kind": sheet.routine.style.kind,
            "scrub_day": sheet.content.scrub_day,
            "files": [sheet_file(letter, code, x) for code in copies[letter] for x in formats],
        }
        for letter, sheet in plan.sheets.items()
    ]
    return {
        "format": JSON_FORMAT,
        "sheets": sheets,
        "homes": [{"row": one.home.row.number, **_answer(one, drums)} for one in plan.homes],
        "skipped": [
            {"row": one.row.number, "cause": one.problem.cause, "id": one.id, "ask": one.ask}
            for one in plan.survey.left_out
        ],
        "warnings": list(warnings),
        "notes": notes_on(plan),
        "sheets_to_serve_all": plan.sheets_to_serve_all,
        "dry_days_per_year": {
            "habit": sum(one.promise.habit.dry_days_per_year for one in plan.homes),
            "sheets": sum(one.outcomes.dry_days_per_year for one in plan.homes),
        },
        "drums": {
            "litres": remedies.drum_litres,
            "count": len(remedies.given),
            "dry_days_ended": sum(drum.dry_days_ended for drum in remedies.given),
        },
        "what_if": [change._asdict() for change in remedies.changes],
        "reading": plan.survey.reading.as_json(),
    }


def as_csv(plan: Plan, remedies: Remedies) -> bytes:
    """Return homes.csv. Text that a spreadsheet would run as a formula gets an apostrophe."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        for row in _rows(plan, remedies)
    )
    return file.getvalue().encode("utf-8-sig")  # Excel needs the mark


def as_workbook(plan: Plan, remedies: Remedies) -> bytes:
    """Return homes.xlsx, with every text as it was, leading zeros included."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("homes")

    def cell(value: object) -> object:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        if re.fullmatch(r"0|-?[1-9]\d{0,8}", value) or _is_stored_as_shown(value):
            return float(value)
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", shown(value)))
        text.data_type = "s"
        return text

    for row in _rows(plan, remedies):
        sheet.append([cell(value) for value in row])
    book.save(file)
    return file.getvalue()


def _is_stored_as_shown(cell: str) -> bool:
    return isinstance(cell, StoredNumber) and cell.shown == cell and not cell.endswith("%")


def _answer(one: Planned, drums: Counter[int]) -> dict[str, Any]:
    return {
        "sheet": one.letter,
        **{name: getattr(one.outcomes, name) for name in _OUTCOMES},
        "habit_enough_water": one.promise.habit.enough_water,
        "needs_litres": one.needs_litres,
        "needs_more_flow": one.shortfall is not None and one.needs_litres is None,
        "drums": drums[one.home.row.number],
        "id": one.home.id,
        "previous_sheet": one.previous.letter if one.previous else None,
        "save_under": one.low_lines.save_under,
        "order_under": one.low_lines.order_under,
        "saving_days": one.outcomes.saving_days,
        "loads_per_month": one.outcomes.loads_per_month,
        "money_per_month": one.outcomes.money_per_month,
        "needs_visit": one.needs_visit,
        "forgoes_lines": one.forgone is not None,
    }


def _rows(plan: Plan, remedies: Remedies) -> Iterator[list[Any]]:
    survey, drums = plan.survey, Counter(d.row for d in remedies.given)
    rows = [(one.home.row, _answer(one, drums)) for one in plan.homes]
    rows += [(one.row, {"skipped": one.problem.cause, "id": one.id}) for one in survey.left_out]
    width = max(len(survey.titles), *(len(row.cells) for row, _ in rows))
    added = [f"plan_{name}" if name in survey.titles else name for name in _COLUMNS]
    yield [*(survey.titles + [""] * width)[:width], *added]
    for row, answer in sorted(rows, key=lambda pair: pair[0].number):
        cells = [
            c if _is_stored_as_shown(c) else shown(c) for c in (row.cells + [""] * width)[:width]
        ]
        values = map(answer.get, _COLUMNS)
        yield [*cells, *(round(x, 4) if isinstance(x, float) else x for x in values)]
