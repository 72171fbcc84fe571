"""Check that the days are ones that a home could have: their mean, and any freak among them."""

from itertools import pairwise

import numpy as np

from watertable.errors import Place, refuse
from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.types import Hints, Kind, Remarks, Use, counted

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
