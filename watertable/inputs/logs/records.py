"""Go through a log's rows, keep those of one home, and settle their dates."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Generic, TypeVar

from watertable.errors import BadValueError, InputError, Place, Problem, one_of, quote, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.logs.cells.amounts import is_amount
from watertable.inputs.logs.cells.dates import Written, read_clock, read_stamp, settle_order
from watertable.inputs.logs.layout.sample import Sample
from watertable.inputs.logs.types import DAY, Hints, Remarks, counted

_Record = TypeVar("_Record")
_MOST_PROBLEMS, _MOST_HOMES = 20, 8


class RecordReader(ABC, Generic[_Record]):
    """What the readers of amounts and of supplies share. `column` holds the rows' values."""

    def __init__(self, sample: Sample, home: int | None, column: int, hints: Hints) -> None:
        self.sample, self.home, self.column, self.hints = sample, home, column, hints
        self.wanted = (hints.home or "").casefold()
        self.homes: dict[str, None] = {}
        """The first few in the log."""
        self.matches: dict[str, str] = {}
        """Those that --home may mean. Only the rows of the first are kept."""
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.records: dict[tuple[Written, int], _Record] = {}
        """By their date, and the second of the day."""
        self.dates: dict[Written, Place] = {}
        self.problems: list[Problem] = []
        self.dropped: dict[str, tuple[int, int]] = {}

    @abstractmethod
    def keep(self, row: Row, date: Written, second: int | None) -> None:
        """Add a row to `records`, or raise BadValueError if its value cannot be read."""

    def read(self, rows: Iterable[Row], remarks: Remarks) -> list[tuple[int, _Record]]:
        """Return each record after its second, counted from the ordinal 0, in order of time."""
        for row in rows:
            if row.number >= self.sample.rows[0].number:
                self._take(row)
        if self.home is not None:
            self._settle_home(self.sample.sheet.place(self.sample.place.line, self.home), remarks)
        if self.problems:
            raise InputError(*self.problems)
        for reason, (count, first) in self.dropped.items():
            told = remarks.notes if reason in ("no amount", "no date") else remarks.warnings
            told.append(f"Dropped {counted(count, 'row')} with {reason}, from row {first} on.")
        days = settle_order(self.dates, self.hints.date_order, remarks) if self.dates else {}
        records = ((days[date] * DAY + at, record) for (date, at), record in self.records.items())
        return sorted(records, key=lambda pair: pair[0])

    def drop(self, row: Row, reason: str) -> None:
        """Count a row that is left out."""
        count, first = self.dropped.get(reason, (0, self.sample.sheet.place(row.number).line or 0))
        self.dropped[reason] = count + 1, first

    def _take(self, row: Row) -> None:
        sample, is_diary = self.sample, self.hints.kind == "supply"
        typed = row.cell(sample.date)
        if (stamp := read_stamp(typed)) is None:
            has_amount = not is_diary and is_amount(row.cell(self.column))
            if typed[:1].isdigit() and (has_amount or is_diary):
                error = BadValueError(f"{quote(typed)} is not a date.", "Write it like 2026-01-31.")
                self._fault(row, sample.date, error)
            else:
                self.drop(row, "an amount but no date" if has_amount else "no date")
            return
        if self.home is not None and not self._is_ours(row, row.cell(self.home)):
            return
        date, second = stamp
        if sample.clock is not None and (typed := row.cell(sample.clock)):
            second = read_clock(typed)
            if second is None and not is_diary:  # whose column of times may say "no water"
                error = BadValueError(f"{quote(typed)} is not a time.", "Write it like 18:30.")
                self._fault(row, sample.clock, error)
        if date not in self.dates:
            self.dates[date] = sample.sheet.place(row.number, sample.date)
        try:
            self.keep(row, date, second)
        except BadValueError as error:
            self._fault(row, self.column, error)

    def _is_ours(self, row: Row, home: str) -> bool:
        if not home and self.hints.kind == "supply":
            self.drop(row, "no home")
            return False
        if len(self.homes) <= _MOST_HOMES:
            self.homes[home] = None
        folded = home.casefold()
        if folded not in self.matches and folded.startswith(self.wanted):
            if self.wanted and folded == self.wanted:  # the whole name beats longer ones
                self.matches = {}
                self._start_afresh()
            is_settled = self.wanted and self.wanted in self.matches
            if not is_settled and len(self.matches) <= _MOST_HOMES:
                self.matches[folded] = home
        return folded == next(iter(self.matches), None)

    def _settle_home(self, place: Place, remarks: Remarks) -> None:
        if len(self.matches) == 1:
            remarks.notes.append(f"The home is {quote(*self.matches.values())}.")
            return
        homes = list(map(quote, self.matches.values() or self.homes or [""]))
        listed = one_of(homes[:_MOST_HOMES] + ["others"] * (len(homes) > _MOST_HOMES))
        several = "The home is ambiguous: the log has several."
        cause = several if self.matches else "No home has that name."
        raise refuse(place, cause, f"Choose one with --home: {listed}.")

    def _fault(self, row: Row, column: int, error: BadValueError) -> None:
        place = self.sample.sheet.place(row.number, column)
        self.problems.append(error.at(place, self.sample.titles[column]))
        if len(self.problems) >= _MOST_PROBLEMS:
            raise InputError(*self.problems)
