"""Check that the mean use is one that a home could have, since a guess may have been wrong."""

from itertools import pairwise

from watertable.errors import Place, refuse
from watertable.inputs.logs.types import Hints, Kind, Remarks, Use

_LEAST, _MOST = 1.0, 15_000.0
"""Litres a day. The most is twice that of a metered home with sprinklers."""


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
