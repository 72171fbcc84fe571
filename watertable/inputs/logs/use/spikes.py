"""Freak days, such as a burst pipe, that would dominate the spread."""

import numpy as np

from watertable.inputs.logs.cells.dates import iso
from watertable.inputs.logs.types import Remarks, Use, counted

_FAR = 6
"""Standard deviations of the other days."""
_DOMINANT = 1 / 3
"""The share of the variance."""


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
