"""The plan as data: its JSON, the survey again with each home's answer, and messages to send."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.logs.types import counted
from watertable.inputs.survey.table import shown
from watertable.inputs.survey.types import Home
from watertable.outputs.printing.pages import EXTENSIONS
from watertable.outputs.results import JSON_FORMAT, rules_as_json
from watertable.outputs.sms import sms_parts
from watertable.outputs.words import amount
from watertable.programme.plan.cut import LEAST_LITRES, Cut
from watertable.programme.plan.lists import commonest_language, name_of, names_of
from watertable.programme.plan.remarks import notes_on
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.plan.storage import Remedies
from watertable.programme.plan.types import Plan, Planned, copies_for

_OUTCOMES = ("enough_water", "enough_water_low", "litres_discarded_per_day", "water_age_days")
_COLUMNS = (
    *("sheet", *_OUTCOMES, "habit_enough_water", "needs_litres", "needs_more_flow", "drums"),
    *("skipped", "id", "previous_sheet", "save_under", "order_under", "saving_days"),
    *("loads_per_month", "money_per_month", "needs_visit", "forgoes_lines", "runs_out"),
    *("habit_runs_out", "backup_kind", "litres_per_day_before", "litres_per_day_after"),
    *("baseline_dry_days", "cut_litres_per_day", "cut_short_litres"),
)
"""Programs read these by position, so a new one goes at the end."""
_FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d.,]+$)")
_SPACES_AND_DASHES = re.compile(r"[\s\u2010-\u2015\u200e\u200f\u202a-\u202e-]")
"""With the unseen marks of direction that come with a number copied from a phone's contacts."""
_OF_A_CHANGE = ("setting", "dry_days_ended", "homes_better", "homes_worse", "homes_left_out")
_OF_THE_FIT = ("answers", "forecast_days", "reported_days", "rank_correlation", "factor", "is_poor")


def sheet_file(letter: str, language: str, extension: str = "pdf") -> str:
    """Return the name of a sheet's file in one language, given its format or its extension."""
    return f"{letter}.{language}.{EXTENSIONS.get(extension, extension)}"


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """Return the file. Text that a spreadsheet would run as a formula gets an apostrophe."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )
    return file.getvalue().encode("utf-8-sig")  # Excel needs the mark


def phone_number(cell: str) -> str:
    """Return the digits with any + before them, or nothing if the cell is not just one number."""
    text = ascii_digits(_SPACES_AND_DASHES.sub("", cell))
    return text if re.fullmatch(r"\+?[0-9]{5,15}", text) and len(set(text)) > 1 else ""


def messages_csv(texts: Iterable[tuple[Home, str]]) -> bytes:
    """Return a bulk-SMS service's row for each home, given its text in its first language."""
    rows = (
        (name_of(home), phone_number(home.phone), home.scenario.languages[0], text, sms_parts(text))
        for home, text in texts
    )
    return as_csv([("id", "phone", "language", "text", "parts"), *rows])


class PlanResults:
    """A plan with all that was worked out from it."""

    def __init__(self, plan: Plan, remedies: Remedies, cut: Cut | None) -> None:
        self.plan, self.remedies, self.cut = plan, remedies, cut

    def sentences(self) -> Iterator[str]:
        """Sum up the plan for the terminal."""
        plan, remedies = self.plan, self.remedies
        short = sum(one.shortfall is not None for one in plan.homes)
        yield (
            f"{counted(len(plan.homes), 'home')} planned with "
            f"{counted(len(plan.sheets), 'sheet')}; {counted(len(plan.survey.left_out), 'row')} "
            f"skipped. Storage is too small in {counted(short, 'home')}."
        )
        for letter, copies in copies_for(plan.homes).items():
            yield f"  Sheet {letter}: {', '.join(f'{n} in {code}' for code, n in copies.items())}"
        if plan.is_replanned:
            visits = sum(one.needs_visit for one in plan.homes)
            yield f"Homes that need a visit since the previous plan: {visits:,}."
        if remedies.on_offer is not None:
            ended = amount(sum(drum.dry_days_ended for drum in remedies.given))
            yield f"{counted(len(remedies.given), 'drum')} would end {ended} dry days a year."
        for change in remedies.changes:
            verb = "add" if change.dry_days_ended < 0 else "end"
            effect = f"{verb} {amount(abs(change.dry_days_ended))} dry days a year"
            worse = f", and leave {counted(change.homes_worse, 'home')} worse off"
            yield f"{change.setting} would {effect}{worse * bool(change.worse)}."
        if self.cut:
            yield (
                f"In the cut, {counted(self.cut.homes_short, 'home')} cannot reach {LEAST_LITRES} "
                f"L a person a day. Litres to bring: {self.cut.litres_to_bring:,}."
            )

    def without_number(self) -> Iterator[str]:
        """Name the homes that no message can reach. A cell may hold a number, so is not quoted."""
        homes = [store.home for store in self.remedies.stores if store.litres or self.cut]
        blank = [home for home in homes if not home.phone]
        faulty = [home for home in homes if home.phone and not phone_number(home.phone)]
        causes = {"No phone number is given": blank, "The phone is not one plain number": faulty}
        for cause, some in causes.items():
            if some:
                yield f"{cause} for {names_of(some)}. The messages have a blank there."

    def as_json(self, formats: Sequence[str], warnings: Sequence[str]) -> dict[str, Any]:
        """Return what `plan --json` prints."""
        plan, remedies, fit = self.plan, self.remedies, self.plan.fit
        homes, copies = Counter(one.letter for one in plan.homes), copies_for(plan.homes)

        def sheet_as_json(letter: str, sheet: PlanSheet) -> dict[str, Any]:
            codes = copies.get(letter) or [commonest_language(plan)]
            return {
                "code": letter,
                "copies": homes[letter],
                "copies_by_language": copies.get(letter, {}),
                "pdf": [sheet_file(letter, code) for code in codes if "pdf" in formats],
                "rules": rules_as_json(sheet.rules),
                "kind": sheet.routine.style.kind,
                "scrub_day": sheet.content.scrub_day,
                "files": [sheet_file(letter, code, x) for code in codes for x in formats],
            }

        return {
            "format": JSON_FORMAT,
            "sheets": [sheet_as_json(*pair) for pair in plan.sheets.items()],
            "spare_sheets": [sheet_as_json(*pair) for pair in plan.spares.items()],
            "homes": [{"row": one.home.row.number, **self._answer(one)} for one in plan.homes],
            "skipped": [
                {"row": one.row.number, "cause": one.problem.cause, "id": one.id, "ask": one.ask}
                | self._relief(one.row.number)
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
            "what_if": [
                {name: getattr(change, name) for name in _OF_A_CHANGE}
                | {"words": change.words, "worse": list(map(name_of, change.worse))}
                for change in remedies.changes
            ],
            "fit": fit and {name: getattr(fit, name) for name in _OF_THE_FIT},
            "cut": self.cut and self.cut.as_json(),
            "reading": plan.survey.reading.as_json(),
        }

    def as_workbook(self) -> bytes:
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

        for row in self.rows():
            sheet.append([cell(value) for value in row])
        book.save(file)
        return file.getvalue()

    def rows(self) -> Iterator[list[Any]]:
        """Yield the titles, and then each row of the survey with its answer."""
        survey, changes = self.plan.survey, self.remedies.changes
        rows = [(one.home.row, self._answer(one)) for one in self.plan.homes]
        rows += [
            (one.row, {"skipped": one.problem.cause, "id": one.id} | self._relief(one.row.number))
            for one in survey.left_out
        ]
        width = max(len(survey.titles), *(len(row.cells) for row, _ in rows))
        added = [f"plan_{name}" if name in survey.titles else name for name in _COLUMNS]
        added += (f"what_if_dry_days_ended: {change.setting}" for change in changes)
        yield [*(survey.titles + [""] * width)[:width], *added]
        for row, answer in sorted(rows, key=lambda pair: pair[0].number):
            cells = [c if _is_stored_as_shown(c) else shown(c) for c in map(row.cell, range(width))]
            values = *map(answer.get, _COLUMNS), *(x.ended_by_row.get(row.number) for x in changes)
            yield [*cells, *(round(x, 4) if isinstance(x, float) else x for x in values)]

    def _answer(self, one: Planned) -> dict[str, Any]:
        backup, reported = one.task.household.backup, one.home.scenario.task.reported
        return {
            "sheet": one.letter,
            **{name: getattr(one.outcomes, name) for name in _OUTCOMES},
            "habit_enough_water": one.promise.habit.enough_water,
            "needs_litres": one.needs_litres,
            "needs_more_flow": one.shortfall is not None and one.needs_litres is None,
            "id": one.home.id,
            "previous_sheet": one.previous.letter if one.previous else None,
            "save_under": one.low_lines.save_under,
            "order_under": one.low_lines.order_under,
            "saving_days": one.outcomes.saving_days,
            "loads_per_month": one.outcomes.loads_per_month,
            "money_per_month": one.outcomes.money_per_month,
            "needs_visit": one.needs_visit,
            "forgoes_lines": one.forgone is not None,
            "runs_out": one.outcomes.runs_out,
            "habit_runs_out": one.promise.habit.runs_out,
            "backup_kind": backup and backup.kind,
            "litres_per_day_before": one.use_before,
            "litres_per_day_after": one.use_after,
            "baseline_dry_days": reported and reported.in_four_weeks,
            **self._relief(one.home.row.number),
        }

    def _relief(self, row: int) -> dict[str, Any]:
        """Return what concerns a home without a store too: its drums, and its part in a cut."""
        found: dict[str, Any] = {"drums": self.remedies.drums_by_row[row]}
        if self.cut and (ration := self.cut.rations.get(row)):
            found["cut_litres_per_day"], found["cut_short_litres"] = ration[1:3]
        return found


def _is_stored_as_shown(cell: str) -> bool:
    return isinstance(cell, StoredNumber) and cell.shown == cell and not cell.endswith("%")
