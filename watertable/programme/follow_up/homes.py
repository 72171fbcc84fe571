"""Match the answers of a follow-up to the homes of a plan, by their IDs."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from watertable.errors import BadValueError, InputError, Place, quote, refuse
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.files.sheets import Row, read_sheets
from watertable.inputs.files.tables import column_titled
from watertable.inputs.survey.follow_up import FollowUp, Revisit
from watertable.programme.follow_up.intervals import DAYS, is_beyond_chance
from watertable.programme.plan.lists import list_stem
from watertable.programme.plan.previous import read_previous


class Matched(NamedTuple):
    """A home of the plan that answered. Each count is of the days in four weeks that it ran out."""

    answer: Revisit
    row: Row
    """In the plan's table of homes."""
    sheet: str
    promised: float
    reported: float
    baseline: float | None
    """As it reported in the plan's own survey."""

    @property
    def reasons_to_visit(self) -> list[str]:
        """Why a field worker should go back to it, if at all."""
        reasons = {
            "more dry days than promised": is_beyond_chance(self.reported, self.promised),
            "no sheet on the wall": self.answer.on_wall is False,
        }
        return [reason for reason, holds in reasons.items() if holds]


class StoredPlan:
    """A plan's table of homes: its survey's own columns, and then the plan's."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        path = next((x for x in (folder / "homes.csv", folder / "homes.xlsx") if x.is_file()), None)
        rows = next((list(sheet.rows) for sheet in read_sheets(path)), []) if path else []
        titles, self.rows, self.file = rows[0].cells if rows else [], rows[1:], str(path)
        # The plan's columns come last, and take a prefix if the survey has the same title.
        self._columns = {title.removeprefix("plan_"): i for i, title in enumerate(titles)}
        if not {"sheet", "enough_water", "needs_litres"} <= self._columns.keys():
            mend = "Name the folder that `watertable plan` wrote, with its homes.csv."
            raise refuse(Place(str(folder)), "There is no plan here.", mend)
        first = self._columns["sheet"]
        self.titles = titles[:first]
        self._columns = {name: i for name, i in self._columns.items() if i >= first}

    def text(self, row: Row, name: str) -> str:
        """Return a cell of the plan's own, which is blank if its version had no such column."""
        return row.cell(self._columns[name]) if name in self._columns else ""

    def number(self, row: Row, name: str) -> float | None:
        """Return a figure of the plan's own, or None for a blank."""
        text = self.text(row, name)
        try:
            return parse_number(text.replace(",", "."), ".") if text else None
        except BadValueError as error:
            raise InputError(error.at(Place(self.file, row.number), name)) from None

    def ward_column(self) -> int | None:
        """Return the column of the plan's --by. Version 0.3.0 kept it only in its lists' names."""
        recorded = read_previous(self.folder)
        if recorded and recorded.by_title in self.titles:
            return self.titles.index(recorded.by_title)
        stems = {path.stem for path in self.folder.glob("list-*")}
        homes = [row for row in self.rows if self.text(row, "sheet")]
        wards = {}
        for column in range(len(self.titles)) if stems else ():
            if (found := set(map(list_stem, {row.cell(column) for row in homes}))) <= stems:
                wards[column] = len(found)
        return max(wards, key=wards.__getitem__, default=None)


class Matching:
    """The homes that a follow-up shares with a plan, and the IDs that it does not."""

    def __init__(self, plan: StoredPlan, follow_up: FollowUp) -> None:
        self.plan, self.follow_up = plan, follow_up
        self.unmatched: dict[str, str] = {}
        """Each ID that names no one home with a sheet, with the cause."""
        self.unanswered: list[str] = []
        """The IDs that match, but come without a count of dry days."""
        rows: dict[str, list[Row]] = {}
        for row in plan.rows:
            rows.setdefault(_key(plan.text(row, "id")), []).append(row)
        rows.pop("", None)
        found = {}
        for answer in follow_up.answers:
            key = _key(answer.id)
            if home := self._match(answer, rows.get(key, [])):
                found[key] = home  # of several answers, the last counts
        self.homes = list(found.values())
        self.unanswered = [x for x in dict.fromkeys(self.unanswered) if _key(x) not in found]
        asked = {_key(answer.id) for answer in follow_up.answers}
        absent = (some[0] for key, some in rows.items() if key not in asked)
        self.unvisited = [plan.text(row, "id") for row in absent if plan.text(row, "sheet")]
        """The IDs of the homes with a sheet that the follow-up lacks."""
        if not self.homes:
            raise self._nothing_matches([plan.text(some[0], "id") for some in rows.values()])

    def column(self, title: str, option: str) -> Callable[[Matched], str]:
        """Return the reader of a column: the follow-up's own, or else one of the plan's survey."""
        table = self.follow_up.table
        try:
            own = table.named(title, option)
        except InputError:
            with suppress(BadValueError):
                if (planned := column_titled(title, self.plan.titles)) is not None:
                    return lambda home: home.row.cell(planned)
            raise
        return lambda home: table.text(home.answer.row, own)

    def _match(self, answer: Revisit, rows: list[Row]) -> Matched | None:
        plan, name = self.plan, answer.id or f"row {answer.row.number}"
        planned = [row for row in rows if plan.text(row, "sheet")]
        if len(planned) != 1:
            none = "without a sheet in the plan" if rows else "not in the plan"
            self.unmatched[name] = "shared by several homes in the plan" if planned else none
        elif answer.reported is None:
            self.unanswered.append(name)
        else:
            (row,) = planned
            # Before there were cans and trips, the store ran out on just the days without enough.
            if (runs_out := plan.number(row, "runs_out")) is None:
                runs_out = 1 - (plan.number(row, "enough_water") or 0)
            reported = answer.reported.in_four_weeks
            sheet, baseline = plan.text(row, "sheet"), plan.number(row, "baseline_dry_days")
            return Matched(answer, row, sheet, DAYS * runs_out, reported, baseline)
        return None

    def _nothing_matches(self, ids: list[str]) -> InputError:
        place = self.follow_up.table.place
        if not ids:
            mend = "Plan again, and name the column of IDs with --id."
            return refuse(Place(self.plan.file), "This plan's homes have no IDs.", mend)
        if self.unanswered:
            mend = 'Name its column, like --column "reported.dry_days=TITLE".'
            return refuse(place, "No home of the plan has a count of dry days here.", mend)
        theirs, ours = (", ".join(map(quote, some[:3])) for some in ([*self.unmatched], ids))
        cause = (
            f"No ID matches a home with a sheet. This has {theirs or 'none'}, and the plan {ours}."
        )
        return refuse(place, cause, "Check the plan's folder, or name the column of IDs with --id.")


def _key(text: str) -> str:
    """IDs match whatever their case and outer spaces, and the apostrophe that homes.csv may add."""
    return text.strip().lstrip("'").casefold()
