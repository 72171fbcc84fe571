"""Read a log into litres a day, saying what was assumed and what was dropped."""

import math
import statistics
from itertools import chain, islice
from pathlib import Path

from watertable.errors import Place, one_of, quote, refuse
from watertable.files.sheets import read_sheets
from watertable.logs.columns import Columns, find_columns, first_record
from watertable.logs.dates import iso
from watertable.logs.days import daily_use
from watertable.logs.hours import Log, read_hours
from watertable.logs.kinds import IN_WORDS, detect_kind
from watertable.logs.spikes import screened
from watertable.logs.types import DAY, Hints, Remarks, Use, counted
from watertable.logs.units import litres_per_unit

_HEAD = 5000
"""The rows from which the columns are told apart."""


def read_log(path: Path, hints: Hints) -> tuple[Use, Remarks]:
    remarks = Remarks()
    log, columns = _read_sheet(path, hints, remarks)
    kind = hints.kind or detect_kind(log, columns, remarks)
    remarks.notes.append(f"Each row is {IN_WORDS[kind]}.")
    use, span = daily_use(log, kind, remarks), [start // DAY for start in log.hours]
    first = max(span[0], hints.first.toordinal() if hints.first else 0)
    last = min(span[-1], hints.last.toordinal() if hints.last else span[-1])
    if first > span[0] or last < span[-1]:
        use = Use({day: litres for day, litres in use.days.items() if first <= day <= last})
    if not use.days and not use.overall:
        raise refuse(
            log.place,
            f"The log runs from {iso(span[0])} to {iso(span[-1])}, and gives no whole day"
            f"{' between --from and --to' if hints.first or hints.last else ''}.",
            f"Give a longer log. If its rows are not {IN_WORDS[kind]}, say so with --kind.",
        )
    mean = use.overall[0] if use.overall else statistics.fmean(use.days.values())
    if not 0 < mean < math.inf:
        raise refuse(log.place, "The log shows no use of water.", "Check --column and --kind.")
    use = use.scaled(litres_per_unit(columns.unit, mean, log.place, remarks))
    others = last - first + 1 - len(use.days)
    remarks.notes.append(
        f"From {iso(first)} to {iso(last)} it gives {counted(len(use.days), 'whole day')}."
        + f" Days dropped for having only part of a record, or none: {others:,}." * bool(others)
    )
    return screened(use, remarks, drop=hints.drop_spikes), remarks


def _read_sheet(path: Path, hints: Hints, remarks: Remarks) -> tuple[Log, Columns]:
    wanted = _choose_sheet(path, hints.sheet)
    for sheet in read_sheets(path):
        if sheet.name == wanted:
            head = list(islice(sheet.rows, _HEAD))
            columns = find_columns(sheet, head, hints, remarks)
            return read_hours(sheet, chain(head, sheet.rows), columns, hints, remarks), columns
    raise refuse(Place(str(path)), "The file changed while it was read.", "Run again.")


def _choose_sheet(path: Path, asked: str | None) -> str | None:
    names = [
        sheet.name
        for sheet in read_sheets(path)
        if first_record(list(islice(sheet.rows, _HEAD))) is not None
    ]
    if not names:
        cause = "No row with a date, year included, and an amount was found."
        raise refuse(
            Place(str(path), 1), cause, "Write rows like 2026-01-31,180 under date,litres."
        )
    chosen = [n for n in names if n is None or asked is None or n.casefold() == asked.casefold()]
    if len(chosen) != 1:
        cause = "Several sheets hold a log." if chosen else "No sheet of that name holds a log."
        listed = one_of(quote(name or "") for name in names)
        raise refuse(Place(str(path)), cause, f"Choose one with --sheet: {listed}.")
    return chosen[0]
