"""Read a log into litres a day, saying what was assumed and what was dropped."""

import math
from collections.abc import Callable
from itertools import chain, islice
from pathlib import Path

from watertable.errors import Place, one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet, read_sheets
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.cells.units import litres_per_unit
from watertable.inputs.logs.hours import Log, read_hours
from watertable.inputs.logs.layout.columns import find_columns
from watertable.inputs.logs.layout.sample import HEAD, Sample, first_record
from watertable.inputs.logs.layout.series import rows_where
from watertable.inputs.logs.layout.shapes import split_at_spaces, turned
from watertable.inputs.logs.supply.read import read_supplies
from watertable.inputs.logs.types import Hints, Kind, Remarks, Use, counted
from watertable.inputs.logs.use.kinds import IN_WORDS, daily_use, kind_of
from watertable.inputs.logs.use.plausible import check_mean, screened, without_frozen


def read_log(
    path: Path, hints: Hints, show: Callable[[Use], None] = lambda _: None
) -> tuple[Use, Remarks]:
    """Return a log's days, with notes and warnings on how they were read.

    `show` is given the days as read, even if they are then refused.
    """
    remarks, wanted = Remarks(), _choose_sheet(path, hints)
    for sheet in read_sheets(path):
        if sheet.name != wanted:
            continue
        for title, value in hints.where:
            sheet = sheet._replace(rows=rows_where(sheet, title, value))
        sheet, head = _with_head(sheet, hints)
        sample, rows = Sample(sheet, head, hints), chain(head, sheet.rows)
        if hints.kind == "supply":
            show(use := read_supplies(sample, rows, hints, remarks))
            return use, remarks
        columns = find_columns(sample, hints, remarks)
        log = read_hours(rows, columns, hints, remarks)
        kind = kind_of(log, columns, hints, remarks)
        remarks.notes.append(f"Each row is {IN_WORDS[kind]}.")
        if kind == "level":
            # Only a level log needs scipy's filters, which are slow to import.
            from watertable.inputs.logs.level.read import read_levels

            use = read_levels(log, columns, hints, remarks, show)
            _require_use(use, log, kind, hints)
        else:
            use = _within_span(daily_use(log, kind, remarks), log, hints)
            use = without_frozen(use, log, kind, hints, remarks)
            _require_use(use, log, kind, hints)
            show(use := use.scaled(litres_per_unit(columns.unit, use.mean, log.place, remarks)))
        _note_days(use, log, hints, remarks)
        check_mean(use, kind, hints, log.place, remarks)
        return screened(use, remarks, drop=hints.drop_spikes), remarks
    raise refuse(Place(str(path)), "The file changed while it was read.", "Run again.")


def _within_span(use: Use, log: Log, hints: Hints) -> Use:
    if log.span(hints) == log.span():
        return use
    return Use({day: litres for day, litres in use.days.items() if hints.includes(day)})


def _require_use(use: Use, log: Log, kind: Kind, hints: Hints) -> None:
    if not use.days and not use.overall:
        first, last = log.span()
        raise refuse(
            log.place,
            f"The log runs from {iso(first)} to {iso(last)}, and gives no whole day"
            f"{' between --from and --to' if hints.first or hints.last else ''}.",
            f"Give a longer log. If its rows are not {IN_WORDS[kind]}, say so with --kind."
            + " If no water is used outside its hours, add --kind uses." * (kind == "intervals"),
        )
    if not 0 < use.mean < math.inf:
        raise refuse(log.place, "The log shows no use of water.", "Check --column and --kind.")


def _note_days(use: Use, log: Log, hints: Hints, remarks: Remarks) -> None:
    first, last = log.span(hints)
    others = max(last - first + 1 - len(use.days), 0)
    remarks.notes.append(
        f"From {iso(first)} to {iso(last)} it gives {counted(len(use.days), 'whole day')}."
        + f" Days dropped for having only part of a record, or none: {others:,}." * bool(others)
    )


def _with_head(sheet: Sheet, hints: Hints) -> tuple[Sheet, list[Row]]:
    """Return the sheet with one row for each time, and the first rows, taken out of it."""
    head = list(islice(sheet.rows, HEAD))
    for reshape in (split_at_spaces, turned):
        if reshaped := reshape(sheet, head, hints):
            sheet, head = reshaped, list(islice(reshaped.rows, HEAD))
    return sheet, head


def _choose_sheet(path: Path, hints: Hints) -> str | None:
    plain, doubtful = [], []
    for sheet in read_sheets(path):
        is_wanted = (
            not hints.sheet or (sheet.name or hints.sheet).casefold() == hints.sheet.casefold()
        )
        head = _with_head(sheet, hints)[1] if is_wanted else list(islice(sheet.rows, HEAD))
        if first_record(head, hints) is not None:
            plain.append(sheet.name)
        elif is_wanted and first_record(head, hints, untitled=True) is not None:
            doubtful.append(sheet.name)
    names = plain + doubtful if hints.sheet else plain or doubtful
    if not names:
        raise refuse(
            Place(str(path), 1),
            "No row with a date, year included, and an amount was found.",
            "Write rows like 2026-01-31,180 under date,litres. For the days when water came, add "
            "--kind supply; for a survey of homes, use `watertable plan`.",
        )
    asked = hints.sheet
    chosen = [n for n in names if n is None or asked is None or n.casefold() == asked.casefold()]
    if len(chosen) != 1:
        cause = "Several sheets hold a log." if chosen else "No sheet of that name holds a log."
        listed = one_of(quote(name or "") for name in names)
        raise refuse(Place(str(path)), cause, f"Choose one with --sheet: {listed}.")
    return chosen[0]
