"""Go through a log's rows, keep those of one home, and settle their dates and time zone."""

import datetime
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property
from typing import Generic, TypeVar

from watertable.errors import BadValueError, InputError, Place, Problem, one_of, quote, refuse
from watertable.inputs.files.sheets import Row
from watertable.inputs.logs import titles
from watertable.inputs.logs.amounts import is_amount
from watertable.inputs.logs.dates import Written, read_clock, read_stamp, settle_order, utc_offset
from watertable.inputs.logs.sample import Sample
from watertable.inputs.logs.types import DAY, HOUR, DateOrder, Reporter, counted

_Record = TypeVar("_Record")
_MOST_PROBLEMS, _MOST_HOMES = 20, 8
_ZONE_IN_TITLE = re.compile(r"(?:(?<![a-z])(?i:utc|gmt)|Utc|UTC)(?![a-z])(?: ?[+-][\d:]+)?")
_ZONE_NAME = re.compile(r"\b(?:[A-Z]{3,5}|\w+/[A-Za-z_]+)$")


class RecordReader(Reporter, ABC, Generic[_Record]):
    """What the readers of amounts and of supplies share. `column` holds the rows' values."""

    def __init__(self, sample: Sample, home: int | None, column: int) -> None:
        self.sample, self.home, self.column = sample, home, column
        self.hints, self.remarks, self.place = sample.hints, sample.remarks, sample.place
        self.wanted = (self.hints.home or "").casefold()
        self.homes: dict[str, None] = {}
        """The first few in the log."""
        self.matches: dict[str, str] = {}
        """Those that --home may mean. Only the rows of the first are kept."""
        times = [sample.titles[i] for i in sample.times]
        offsets = (utc_offset(zone[0]) for zone in map(_ZONE_IN_TITLE.search, times) if zone)
        self.titled_offset = next(offsets, None)
        self.zone_columns = sample.titled(titles.ZONE, sample.others)[:1]
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.records: dict[tuple[Written, int], _Record] = {}
        """By their date, and the second of the day."""
        self.dates: dict[Written, Place] = {}
        self.offsets: set[int | None] = set()
        self.zone_names: set[str] = set()
        """Such as IST, which stands for three different zones."""
        self.problems: list[Problem] = []
        self.dropped: dict[str, tuple[int, int]] = {}

    @abstractmethod
    def keep(self, row: Row, date: Written, second: int | None, offset: int | None) -> None:
        """Add a row to `records`, or raise BadValueError if its value cannot be read.

        The `offset` from UTC tells apart the two hours that a change of the clocks names alike.
        """

    def read(self, rows: Iterable[Row]) -> list[tuple[int, _Record]]:
        """Return each record after its second, counted from the ordinal 0, in order of time."""
        for row in rows:
            if row.number >= self.sample.rows[0].number:
                self._take(row)
        if self.home is not None:
            self._settle_home(self.sample.sheet.place(self.sample.place.line, self.home))
        if self.problems:
            raise InputError(*self.problems)
        for reason, (count, first) in self.dropped.items():
            tell = self.note if reason in ("no amount", "no date") else self.warn
            tell(f"Dropped {counted(count, 'row')} with {reason}, from row {first} on.")
        order = settle_order(self.dates, self.hints.date_order)
        if not self.hints.date_order and any(date.order is None for date in self.dates):
            self.note(f"Dates are in the order {order}.")
        days = {date: date.ordinal(order) or 0 for date in self.dates}
        records = [(days[date] * DAY + at, record) for (date, at), record in self.records.items()]
        self.records.clear()
        self._remark_on_zone(is_daily=len(records) <= len(days))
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
        if sample.clock is not None and row.cell(sample.clock):
            second = read_clock(typed := row.cell(sample.clock))
            if second is None and not is_diary:  # whose column of times may say "no water"
                error = BadValueError(f"{quote(typed)} is not a time.", "Write it like 18:30.")
                self._fault(row, sample.clock, error)
        offset = None if second is None else self._offset(row, typed)
        self.offsets.add(offset)
        if self.hints.time_zone and second is not None and offset is not None:
            date, second, offset = self._at_home(row, date, second - offset)
        if date not in self.dates:
            self.dates[date] = sample.sheet.place(row.number, sample.date)
        try:
            self.keep(row, date, second, offset)
        except BadValueError as error:
            self._fault(row, self.column, error)

    def _offset(self, row: Row, time: str) -> int | None:
        """Return a time's offset from UTC, as its cell, a column of zones or its title gives it."""
        text = " ".join([time, *map(row.cell, self.zone_columns)]).strip()
        if (offset := utc_offset(text)) is not None:
            return offset
        if self.hints.time_zone and (name := _ZONE_NAME.search(text)):
            self.zone_names.add(name[0])
        return self.titled_offset

    def _at_home(self, row: Row, date: Written, second: int) -> tuple[Written, int, int]:
        """Return the date, second and offset that the home's clocks show at a second of UTC."""
        day = date.ordinal(date.order or self._date_order)
        if day is None or not 1 < day < datetime.date.max.toordinal() - 1:
            cause = f"{quote(row.cell(self.sample.date))} is not a date."
            raise refuse(self.sample.sheet.place(row.number), cause, "Write it like 2026-01-31.")
        start = datetime.datetime.fromordinal(day).replace(tzinfo=datetime.UTC)
        local = (start + datetime.timedelta(seconds=second)).astimezone(self.hints.time_zone)
        offset = int((local.utcoffset() or datetime.timedelta()).total_seconds())
        return Written((local.year, local.month, local.day), "ymd"), (second + offset) % DAY, offset

    @cached_property
    def _date_order(self) -> DateOrder:
        """A time cannot be moved to another day until this is known, so the sample must tell."""
        return settle_order(self.sample.dates, self.hints.date_order)

    def _remark_on_zone(self, *, is_daily: bool) -> None:
        zone, offsets = self.hints.time_zone, self.offsets - {None}
        if zone and offsets:
            self.note(f"Days are counted in {zone}.")
        if zone and None in self.offsets:
            own = {datetime.datetime(2026, month, 1, tzinfo=zone).tzname() for month in (1, 7)}
            (self.warn if self.zone_names - own - {str(zone)} else self.note)(
                f"Times with no offset from UTC are taken to be those of {zone} already. If they "
                "are in UTC, put UTC in their column's title."
            )
        # Clocks that are on UTC in winter and an hour ahead in summer are the home's own.
        if not zone and 0 in offsets and offsets != {0, HOUR}:
            # With one amount a day, another zone would only rename the days.
            tell = self.note if is_daily and self.hints.kind != "supply" else self.warn
            tell(
                "The times are in UTC, so a day may not be the home's. Name the home's zone, like "
                "--time-zone Asia/Kolkata, or confirm it with --time-zone UTC."
            )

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

    def _settle_home(self, place: Place) -> None:
        if len(self.matches) == 1:
            self.note(f"The home is {quote(*self.matches.values())}.")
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
