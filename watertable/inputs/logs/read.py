"""Read a log into litres a day that a home could have used, saying what was assumed and dropped."""

import math
import statistics
from collections.abc import Callable
from itertools import chain, groupby, pairwise
from pathlib import Path

import numpy as np

from watertable.errors import Place, refuse
from watertable.inputs.files.sheets import read_sheets
from watertable.inputs.logs.columns import Columns
from watertable.inputs.logs.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.shapes import choose_sheet, rows_where, with_head
from watertable.inputs.logs.supply import Diary, read_supplies
from watertable.inputs.logs.types import Hints, Kind, Remarks, Use, counted
from watertable.inputs.logs.use import daily_use, kind_of

_IN_WORDS: dict[Kind, str] = {
    "daily": "one day's use",
    "uses": "one use of water",
    "intervals": "the use in one interval",
    "total": "a meter's running total",
    "level": "a tank's level",
}
_LEAST, _MOST = 1.0, 15_000.0
"""Litres a day. The most is twice that of a metered home with sprinklers."""
_FAR = 6
"""Standard deviations of the other days."""
_DOMINANT = 1 / 3
"""The share of the variance."""


def read_log(
    path: Path, hints: Hints, show: Callable[[Use], None] = lambda _: None
) -> tuple[Use, Remarks]:
    """Return a log's days, with notes and warnings on how they were read.

    `show` is given the days as read, even if they are then refused.
    """
    remarks, wanted = Remarks(), choose_sheet(path, hints)
    for sheet in read_sheets(path):
        if sheet.name != wanted:
            continue
        for title, value in hints.where:
            sheet = sheet._replace(rows=rows_where(sheet, title, value))
        sheet, head = with_head(sheet, hints)
        rows = chain(head, sheet.rows)
        if hints.kind == "supply":
            show(use := read_supplies(Diary(sheet, head, hints, remarks), rows))
            return use, remarks
        return _use_in(Log(Columns(sheet, head, hints, remarks), rows), show), remarks
    raise refuse(Place(str(path)), "The file changed while it was read.", "Run again.")


def _use_in(log: Log, show: Callable[[Use], None]) -> Use:
    kind, (first, last) = kind_of(log), log.asked_span
    log.note(f"Each row is {_IN_WORDS[kind]}.")
    if kind == "level":
        # Only a level log needs scipy's filters, which are slow to import.
        from watertable.inputs.logs.level.read import read_levels

        use = read_levels(log, show)
        _require_use(log, kind, use)
    else:
        use = daily_use(log, kind)
        if log.asked_span != log.span:
            use = Use({day: litres for day, litres in use.days.items() if day in log.hints.days})
        use = _without_frozen(log, kind, use)
        _require_use(log, kind, use)
        show(use := use.scaled(log.litres_per_unit(use.mean)))
    others = max(last - first + 1 - len(use.days), 0)
    log.note(
        f"From {iso(first)} to {iso(last)} it gives {counted(len(use.days), 'whole day')}."
        + f" Days dropped for having only part of a record, or none: {others:,}." * bool(others)
    )
    _check_mean(log, kind, use)
    return _screened(log, use)


def _require_use(log: Log, kind: Kind, use: Use) -> None:
    if not use.days and not use.overall:
        raise log.refusal(
            f"The log runs from {iso(log.span[0])} to {iso(log.span[1])}, and gives no whole day"
            f"{' between --from and --to' if log.hints.first or log.hints.last else ''}.",
            f"Give a longer log. If its rows are not {_IN_WORDS[kind]}, say so with --kind."
            + " If no water is used outside its hours, add --kind uses." * (kind == "intervals"),
        )
    if not 0 < use.mean < math.inf:
        raise log.refusal("The log shows no use of water.", "Check --column and --kind.")


def _check_mean(log: Log, kind: Kind, use: Use) -> None:
    """Refuse a mean that no home could use. With both --kind and --unit given, only warn."""
    if _LEAST <= use.mean <= _MOST:
        return
    days = list(use.days.values())
    if kind != "total" and days[2:] and all(b >= a for a, b in pairwise(days)):
        likely, option = "The amounts only rise, as a meter's total does", "--kind total"
    elif kind == "intervals" and use.mean > _MOST:
        likely = "They may be a tank's contents, or in a smaller unit"
        option = "--kind level or --unit"
    else:
        size = "smaller" if use.mean > _MOST else "larger"
        likely, option = f"The unit is probably a {size} one", "--unit"
    shown = f"{use.mean:,.0f}" if use.mean > _MOST else f"{use.mean:.2g}"
    log.object_to(
        f"As read, the log gives {shown} L a day, which no home could use. {likely}.",
        f"Settle it with {option}. If the figure is true, confirm it with both --kind and --unit.",
        overruled=bool(log.hints.kind and log.hints.unit),
    )


def _without_frozen(log: Log, kind: Kind, use: Use) -> Use:
    """Leave out the days on which a meter stood still though water was used.

    The proof is a day after them that makes up for them. At the log's ends there can be none.
    Elsewhere the family may have been away, so such days stay, with a warning.
    """
    days, used = list(use.days), [litres for litres in use.days.values() if litres]
    if len(used) < 3 or kind == "uses" or log.hints.no_check:
        return use
    runs = [list(run) for is_used, run in groupby(days, lambda d: use.days[d] > 0) if not is_used]
    has_part_days = len(log.hours) > 2 * log.day_count
    caught_up, at_ends, kept = set[int](), set[int](), list[int]()
    for run in runs:
        # A coarse meter, or one on an intermittent supply, stands still as a rule. So a run
        # counts only if the share of other days without use makes one of its length unlikely.
        still = (len(days) - len(used) - len(run)) / (len(days) - len(run))
        is_unusual = len(run) > 1 and len(days) * still ** len(run) < 0.1
        makes_up = use.days.get(run[-1] + 1, 0) > (1.25 + len(run) / 4) * statistics.median(used)
        # Where a day has many readings, the days on either side were frozen in part.
        edges = {run[0] - 1, run[-1] + 1} if has_part_days else set()
        if makes_up and (is_unusual or (kind == "total" and still < 0.1)):
            caught_up |= {*run, *edges, run[-1] + 1} & set(days)
        elif is_unusual and (run[0] == days[0] or run[-1] == days[-1]):
            at_ends |= {*run, *edges} & set(days)
        elif is_unusual:
            kept += run
    if caught_up:
        log.note(
            f"Dropped {counted(len(caught_up), 'day')}, from {iso(min(caught_up))} on, in which "
            "the meter stood still and then caught up. To keep them, add --no-check."
        )
    if at_ends:
        log.warn(
            f"Dropped {counted(len(at_ends), 'day')}, from {iso(min(at_ends))} on, as the log "
            "starts or ends with no use, as if frozen. If none was used, add --no-check."
        )
    if 20 * len(kept) > len(days):
        log.warn(
            f"The log shows no use on {counted(len(kept), 'day')}, from {iso(kept[0])} on. If the "
            "meter was stuck, the mean is too low: delete those rows. If not, add --no-check."
        )
    rest = {day: litres for day, litres in use.days.items() if day not in caught_up | at_ends}
    if not use.overall or not at_ends:
        return Use(rest, use.overall)
    mean, span = use.overall
    total, span = mean * span - sum(use.days[day] for day in at_ends), span - len(at_ends)
    return Use(rest, (total / span, span) if span >= 1 else None)


def _screened(log: Log, use: Use) -> Use:
    """Warn of freak days, or with --drop-spikes return the use without them."""
    spikes = _spikes(use.days)
    if not spikes:
        return use
    rest = {day: litres for day, litres in use.days.items() if day not in spikes}
    listed = ", ".join(f"{use.days[day]:,.0f} L on {iso(day)}" for day in spikes[:5])
    if log.hints.drop_spikes:
        log.note(f"Dropped {counted(len(spikes), 'spike')}: {listed}.")
        return Use(rest, gaps=use.gaps)
    others = np.array(list(rest.values()))
    log.warn(
        f"The spread is dominated by {counted(len(spikes), 'spike')}: {listed}. The other days "
        f"have {others.mean():,.0f} ± {others.std(ddof=1):,.0f} L. If such a day is a leak or a "
        "misreading, add --drop-spikes."
    )
    return use


def _spikes(days: dict[int, float]) -> list[int]:
    """The most days, up to one in twenty, that stand far above all the others."""
    if len(days) < 7:
        return []
    order = sorted(days, key=days.__getitem__, reverse=True)
    litres = np.array([days[day] for day in order])
    for count in range(min(max(2, len(days) // 20), 50), 0, -1):
        rest = litres[count:]
        apart = litres[count - 1] > max(rest.mean() + _FAR * rest.std(ddof=1), 1.5 * rest[0])
        if apart and rest[0] > 0 and rest.var(ddof=1) < (1 - _DOMINANT) * litres.var(ddof=1):
            return order[:count]
    return []
