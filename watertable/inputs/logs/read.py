"""Read a log into litres a day, saying what was assumed and what was dropped."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from watertable.errors import Place, one_of, quote, refuse
from watertable.inputs.files.sheets import Row, Sheet, read_sheets
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.cells.units import litres_per_unit
from watertable.inputs.logs.hours import Log, read_hours
from watertable.inputs.logs.layout.across import turned
from watertable.inputs.logs.layout.columns import find_columns
from watertable.inputs.logs.layout.sample import HEAD, first_record
from watertable.inputs.logs.level.depths import in_litres
from watertable.inputs.logs.level.read import from_levels, levels_of
from watertable.inputs.logs.supply import read_diary
from watertable.inputs.logs.types import DAY, Hints, Kind, Remarks, Use, counted
from watertable.inputs.logs.use.days import daily_use
from watertable.inputs.logs.use.kinds import IN_WORDS, kind_of
from watertable.inputs.logs.use.plausible import check_mean
from watertable.inputs.logs.use.spikes import screened


def read_log(
    path: Path, hints: Hints, show: Callable[[Use], None] = lambda _: None
) -> tuple[Use, Remarks]:
    """`show` is given the days as read, even if they are then refused as impossible."""
    remarks, wanted = Remarks(), _choose_sheet(path, hints)
    for sheet, head in _sheets(path):
        if sheet.name != wanted:
            continue
        if hints.kind == "supply":
            show(use := read_diary(sheet, head, hints, remarks))
            return use, remarks
        columns = find_columns(sheet, head, hints, remarks)
        log = read_hours(sheet, chain(head, sheet.rows), columns, hints, remarks)
        kind = kind_of(log, columns, hints, remarks)
        show(use := _use(log, kind, columns.unit, hints, remarks))
        check_mean(use, kind, hints, log.place, remarks)
        return screened(use, remarks, drop=hints.drop_spikes), remarks
    raise refuse(Place(str(path)), "The file changed while it was read.", "Run again.")


def _use(log: Log, kind: Kind, unit: str | None, hints: Hints, remarks: Remarks) -> Use:
    remarks.notes.append(f"Each row is {IN_WORDS[kind]}.")
    span = [start // DAY for start in log.hours]
    first = max(span[0], hints.first.toordinal() if hints.first else 0)
    last = min(span[-1], hints.last.toordinal() if hints.last else span[-1])
    if kind == "level":
        seconds, levels = levels_of(log)
        litres = in_litres(levels, unit, hints.tank, log.place, remarks)
        inside = (seconds >= first * DAY) & (seconds <= (last + 1) * DAY)
        use = from_levels(seconds[inside], litres[inside], log.place, remarks)
    else:
        use = daily_use(log, kind, remarks)
    if first > span[0] or last < span[-1]:
        days = {day: litres for day, litres in use.days.items() if first <= day <= last}
        use = replace(use, days=days, overall=None)
    if not use.days and not use.overall:
        raise refuse(
            log.place,
            f"The log runs from {iso(span[0])} to {iso(span[-1])}, and gives no whole day"
            f"{' between --from and --to' if hints.first or hints.last else ''}.",
            f"Give a longer log. If its rows are not {IN_WORDS[kind]}, say so with --kind.",
        )
    if not 0 < use.mean < math.inf:
        raise refuse(log.place, "The log shows no use of water.", "Check --column and --kind.")
    if kind != "level":
        use = use.scaled(litres_per_unit(unit, use.mean, log.place, remarks))
    others = max(last - first + 1 - len(use.days), 0)
    remarks.notes.append(
        f"From {iso(first)} to {iso(last)} it gives {counted(len(use.days), 'whole day')}."
        + f" Days dropped for having only part of a record, or none: {others:,}." * bool(others)
    )
    return use


def _sheets(path: Path) -> Iterator[tuple[Sheet, list[Row]]]:
    """Each with its first rows, which are no longer among its `rows`."""
    for sheet in read_sheets(path):
        head = list(islice(sheet.rows, HEAD))
        if upright := turned(sheet, head):
            sheet, head = upright, list(upright.rows)
        yield sheet, head


def _choose_sheet(path: Path, hints: Hints) -> str | None:
    names = [
        sheet.name
        for sheet, head in _sheets(path)
        if first_record(head, needs_amount=hints.kind != "supply") is not None
    ]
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
