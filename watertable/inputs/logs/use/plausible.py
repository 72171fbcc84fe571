"""Check that the days are ones that a home could have: their mean, frozen spells and freaks."""

import statistics
from itertools import groupby, pairwise

import numpy as np

from watertable.errors import Place, refuse
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.hours import Log
from watertable.inputs.logs.types import DAY, Hints, Kind, Remarks, Use, counted

_LEAST, _MOST = 1.0, 15_000.0
"""Litres a day. The most is twice that of a metered home with sprinklers."""
_FAR = 6
"""Standard deviations of the other days."""
_DOMINANT = 1 / 3
"""The share of the variance."""


def check_mean(use: Use, kind: Kind, hints: Hints, place: Place, remarks: Remarks) -> None:
    """Refuse a mean that no home could use. With both --kind and --unit given, only warn."""
    if _LEAST <= use.mean <= _MOST:
        return
    days = list(use.days.values())
    if kind != "total" and days[2:] and all(b >= a for a, b in pairwise(days)):
        likely, option = "The amounts only rise, as a meter's total does", "--kind total"
    elif kind == "intervals" and use.mean > _MOST:
        likely, option = (
            "They may be a tank's contents, or in a smaller unit",
            "--kind level or --unit",
        )
    else:
        size = "smaller" if use.mean > _MOST else "larger"
        likely, option = f"The unit is probably a {size} one", "--unit"
    shown = f"{use.mean:,.0f}" if use.mean > _MOST else f"{use.mean:.2g}"
    cause = f"As read, the log gives {shown} L a day, which no home could use. {likely}."
    if hints.kind and hints.unit:
        remarks.warnings.append(cause)
        return
    mend = (
        f"Settle it with {option}. If the figure is true, confirm it with both --kind and --unit."
    )
    raise refuse(place, cause, mend)


def without_frozen(use: Use, log: Log, kind: Kind, hints: Hints, remarks: Remarks) -> Use:
    """Leave out the days on which a meter stood still though water was used.

    The proof is a day after them that makes up for them. At the log's ends there can be none.
    Elsewhere the family may have been away, so such days stay, with a warning.
    """
    days, used = list(use.days), [litres for litres in use.days.values() if litres]
    if len(used) < 3 or kind == "uses" or hints.no_check:
        return use
    runs = [list(run) for is_used, run in groupby(days, lambda d: use.days[d] > 0) if not is_used]
    has_part_days = len(log.hours) > 2 * len({start // DAY for start in log.hours})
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
    _remark_on_frozen(caught_up, at_ends, kept if 20 * len(kept) > len(days) else [], remarks)
    rest = {day: litres for day, litres in use.days.items() if day not in caught_up | at_ends}
    if not use.overall or not at_ends:
        return Use(rest, use.overall)
    mean, span = use.overall
    total, span = mean * span - sum(use.days[day] for day in at_ends), span - len(at_ends)
    return Use(rest, (total / span, span) if span >= 1 else None)


def _remark_on_frozen(
    caught_up: set[int], at_ends: set[int], kept: list[int], remarks: Remarks
) -> None:
    if caught_up:
        remarks.notes.append(
            f"Dropped {counted(len(caught_up), 'day')}, from {iso(min(caught_up))} on, in which "
            "the meter stood still and then caught up. To keep them, add --no-check."
        )
    if at_ends:
        remarks.warnings.append(
            f"Dropped {counted(len(at_ends), 'day')}, from {iso(min(at_ends))} on, as the log "
            "starts or ends with no use, as if frozen. If none was used, add --no-check."
        )
    if kept:
        remarks.warnings.append(
            f"The log shows no use on {counted(len(kept), 'day')}, from {iso(kept[0])} on. If the "
            "meter was stuck, the mean is too low: delete those rows. If not, add --no-check."
        )


def screened(use: Use, remarks: Remarks, *, drop: bool) -> Use:
    """Warn of freak days, or with `drop` return the use without them."""
    spikes = _spikes(use.days)
    if not spikes:
        return use
    rest = {day: litres for day, litres in use.days.items() if day not in spikes}
    listed = ", ".join(f"{use.days[day]:,.0f} L on {iso(day)}" for day in spikes[:5])
    if drop:
        remarks.notes.append(f"Dropped {counted(len(spikes), 'spike')}: {listed}.")
        return Use(rest, gaps=use.gaps)
    others = np.array(list(rest.values()))
    remarks.warnings.append(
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
