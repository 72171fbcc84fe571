"""A tank's level in litres, from whatever the sensor wrote."""

import numpy as np

from watertable.errors import Place, refuse
from watertable.inputs.logs.cells.units import CM_IN, DEPTH_UNITS, litres_per_unit
from watertable.inputs.logs.types import Remarks, Tank
from watertable.model.demand import Floats

_OVERFULL = 1.15


def in_litres(
    levels: Floats, unit: str | None, tank: Tank, place: Place, remarks: Remarks
) -> Floats:
    if unit is None:
        raise refuse(
            place,
            "The level has no unit: it may be litres, a depth or a percentage.",
            "Add --unit L; or --unit cm (or mm, m, in, %) with --tank '1000 L, 120 cm'.",
        )
    if unit not in DEPTH_UNITS:
        return levels * litres_per_unit(unit, 0.0, place, remarks)
    shape = ((0.0, 0.0), (tank.litres, 100.0)) if unit == "%" and tank.litres else tank.heights
    if not shape:
        raise refuse(
            place,
            f"A level in {unit} cannot be turned into litres without the tank's shape.",
            "Add --tank '1000 L, 120 cm', with the depth when full, or name a scenario there.",
        )
    litres, heights = np.transpose(shape)
    depths = levels * CM_IN.get(unit, 1.0)
    highest = float(np.quantile(depths, 0.99))
    if not heights[-1] / 20 < highest < _OVERFULL * heights[-1]:
        cause = f"The level reaches {np.quantile(levels, 0.99):.4g} {unit}, unlike this tank's."
        raise refuse(place, cause, "Check --unit and --tank.")
    remarks.notes.append(f"The level is in {unit}, and is turned into litres by the tank's shape.")
    above = np.maximum(depths - heights[-1], 0) * np.diff(litres)[-1] / np.diff(heights)[-1]
    return np.asarray(np.interp(depths, heights, litres) + above)
