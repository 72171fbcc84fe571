"""Turn a tank's level into litres, from whatever the sensor wrote."""

import re

import numpy as np

from watertable.errors import Place, quote, refuse
from watertable.inputs.logs.cells.units import CM_IN, DEPTH_UNITS, litres_per_unit
from watertable.inputs.logs.layout.columns import Columns
from watertable.inputs.logs.types import Hints, Remarks
from watertable.model.demand import Floats

_OVERFULL = 1.15
_DISTANCE = re.compile("dist(an|$|[^a-z])|abstand|ullage|air[ _]?gap", re.IGNORECASE)


def in_litres(
    values: Floats, columns: Columns, hints: Hints, place: Place, remarks: Remarks
) -> Floats:
    """Return the litres in the tank for each of the sensor's values."""
    unit, tank, title = columns.unit, hints.tank, columns.titles[columns.water]
    if hints.sensor_height is not None:
        values = hints.sensor_height - values
    elif _DISTANCE.search(title) and not hints.no_check:
        raise refuse(
            place,
            f"{quote(title)} seems to be the distance down to the water, not its depth.",
            "Add --sensor-height with the reading for an empty tank. If it is a depth, add "
            "--no-check.",
        )
    if unit is None:
        raise refuse(
            place,
            "The level has no unit: it may be litres, a depth or a percentage.",
            "Add --unit L; or --unit cm (or mm, m, in, %) with --tank '1000 L, 120 cm'.",
        )
    if unit not in DEPTH_UNITS:
        return values * litres_per_unit(unit, 0.0, place, remarks)
    shape = ((0.0, 0.0), (tank.litres, 100.0)) if unit == "%" and tank.litres else tank.heights
    if not shape:
        raise refuse(
            place,
            f"A level in {unit} cannot be turned into litres without the tank's shape.",
            "Add --tank '1000 L, 120 cm', with the depth when full, or name a scenario there.",
        )
    litres, heights = np.transpose(shape)
    depths = values * CM_IN.get(unit, 1.0)
    # The very highest readings may be false echoes, which say nothing of the tank.
    high = float(np.quantile(values, 0.8))
    if not heights[-1] / 20 < high * CM_IN.get(unit, 1.0) < _OVERFULL * heights[-1]:
        cause = f"The level is often about {high:.4g} {unit}, which does not suit this tank."
        if not hints.no_check:
            raise refuse(
                place, cause, "Correct --unit or --tank. If both are right, add --no-check."
            )
        remarks.warnings.append(cause)
    remarks.notes.append(f"The level is in {unit}, and is turned into litres by the tank's shape.")
    above = np.maximum(depths - heights[-1], 0) * np.diff(litres)[-1] / np.diff(heights)[-1]
    return np.asarray(np.interp(depths, heights, litres) + above)
