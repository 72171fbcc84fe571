"""Tell supply days from dry days in a logger's readings of pressure or flow."""

import statistics
from collections.abc import Mapping, Sequence
from itertools import chain, pairwise

from watertable.errors import Place, refuse
from watertable.inputs.logs.types import Remarks

_ABOVE_DRY = 0.15
"""Water is on when the reading is this share of the way from a dry pipe's to a full one's."""
_ERROR_CODES = {-9999, -999.9, -999, -99.9, -99, -127, -32768, 999, 9999, 32767, 65535}
"""What loggers commonly write when the sensor does not answer."""


def is_error_code(value: object) -> bool:
    """Tell whether a logger's value stands for a failed reading."""
    return isinstance(value, float) and value in _ERROR_CODES


def stuck_days(days: Mapping[int, Sequence[float]], threshold: float) -> set[int]:
    """Return the days that repeat one high reading, where another supply day's never would."""
    wet = {day: values for day, values in days.items() if max(values) > threshold}
    constant = {day for day, values in wet.items() if len(values) >= 6 and len(set(values)) == 1}
    others = [values for day, values in wet.items() if day not in constant]
    is_restless = 2 * sum(len(set(values)) > len(values) / 3 for values in others) > len(others)
    return constant if is_restless else set()


def dry_threshold(days: Mapping[int, Sequence[float]], place: Place, remarks: Remarks) -> float:
    """Return the highest reading that a dry pipe gives, which is seldom exactly 0."""
    values = list(chain.from_iterable(days.values()))
    if len(set(values)) > 3 and all(b >= a for a, b in pairwise(values)):
        raise refuse(
            place,
            "The readings only rise, like a meter's total, so they do not show when water came.",
            "Name a column of pressure or flow with --column, or read it with --kind total.",
        )
    # A few freak readings at either end must not set the scale.
    peaks = sorted((max(day) for day in days.values()), reverse=True)
    wet = peaks[min(len(peaks) // 20 + 1, len(peaks) - 1)]
    troughs = sorted(min(day) for day in days.values())
    dry = troughs[len(troughs) // 10]
    threshold = float(f"{max(dry + _ABOVE_DRY * (wet - dry), 0):.3g}")
    if dry <= wet / 4:
        remarks.notes.append(
            f"A dry pipe reads about {dry:.3g}, so water is taken to be on above {threshold:g}. "
            "Change that with --dry-up-to."
        )
        return threshold
    if 10 * sum(peak <= dry + (wet - dry) / 3 for peak in peaks) > len(peaks) and wet > dry:
        raise refuse(
            place,
            f"The readings are never near 0, but on some days they stay near {dry:.3g} while on "
            f"others they reach {wet:.3g}. The lower ones may be a dry pipe's.",
            f"If they are, add --dry-up-to {float(f'{dry + (wet - dry) / 3:.3g}'):g}. If not, add "
            "--dry-up-to 0.",
        )
    remarks.warnings.append(
        f"The readings seldom fall under {dry:.3g}, so the pipe is taken never to be dry. Confirm "
        "that with --dry-up-to 0, or give there the highest reading of a dry pipe."
    )
    return 0.0


def days_with_water(days: Mapping[int, Sequence[bool]]) -> dict[int, bool | None]:
    """Sum up each day's readings. None means that they do not tell whether water came.

    A day that lacks many of its readings is not surely dry. Nor did water surely come if one
    reading says so, in a log whose supplies last for many.
    """
    usual_count = statistics.median_low(map(len, days.values()))
    usual_wet = statistics.median([sum(day) for day in days.values() if any(day)] or [0])
    found: dict[int, bool | None] = {}
    for day, readings in days.items():
        if any(readings):
            found[day] = None if sum(readings) == 1 and usual_wet >= 4 else True
        else:
            found[day] = None if usual_count >= 3 and len(readings) < 0.75 * usual_count else False
    return found
