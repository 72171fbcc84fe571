"""Fit the sheet to its two pages. Its layout flows, so only the sizes are left to choose."""

from collections.abc import Callable
from typing import NamedTuple

from watertable.outputs.pamphlet.estimate import estimated_heights
from watertable.outputs.printing.pdf import Layout

_PICTURE_SCALES = (1.0, 0.94, 0.88, 0.82, 0.76, 0.7, 0.64, 0.58, 0.52, 0.46, 0.4, 0.34)
"""Of side 1, whose type never shrinks."""
_TYPE_SCALES = (1.0, 0.95, 0.9, 0.85, 0.8, 0.76, 0.72, 0.68, 0.64, 0.6)
"""Of side 2."""
_PICTURE_POWER, _TYPE_POWER = 0.74, 1.7
"""A side's height grows about as its scale to this power. Smaller type also takes fewer lines."""
_FRONT_ROOM, _BACK_ROOM = 271.0, 262.0
"""The mm that an estimate may fill, of the 277 between an A4 page's margins. Text is less sure."""


class Fit(NamedTuple):
    """The scales of side 1's pictures and side 2's type, and whether two pages are too few."""

    pictures: float = 1.0
    type: float = 1.0
    long: bool = False


def first_fit(page: Callable[[Fit], str]) -> tuple[Fit, str]:
    """Return sizes at which both sides are estimated to fit, and the page at those sizes."""
    fit = Fit()
    front: dict[float, float] = {}
    back: dict[float, float] = {}
    while True:
        heights = estimated_heights(html := page(fit))
        front[fit.pictures] = heights.get("household", 0.0) / _FRONT_ROOM
        back[fit.type] = heights.get("worker", 0.0) / _BACK_ROOM
        better = Fit(
            _to_try(_PICTURE_SCALES, front, _PICTURE_POWER),
            _to_try(_TYPE_SCALES, back, _TYPE_POWER),
        )
        if better == fit:
            return fit, html
        fit = better


def fitted(html: str, page: Callable[[Fit], str], fit: Fit) -> Layout:
    """Lay out `html`, which is the page at `fit`. A side that spills over is made smaller."""
    layout = Layout(html)
    while not fit.long and (smaller := _smaller(fit, layout)) != fit:
        fit, layout = smaller, Layout(page(smaller))
    return layout


def pages_of_sheet(layout: Layout) -> int:
    """Count the pages but for the strip. A layout that cannot be measured counts as two."""
    boxes = layout.boxes()
    return boxes["end"][0] + 1 if "end" in boxes else 2


def _to_try(scales: tuple[float, ...], fullness: dict[float, float], power: float) -> float:
    """Return the largest scale that should fit, given how full each tried scale made the page."""
    fits = max((scale for scale in fullness if fullness[scale] <= 1), default=0.0)
    spills = min((scale for scale in fullness if fullness[scale] > 1), default=0.0)
    if not spills:
        return fits
    if fits:
        slope = (fullness[spills] - fullness[fits]) / (spills - fits)
        limit = fits + (1 - fullness[fits]) / slope
    else:
        limit = spills / fullness[spills] ** (1 / power)
    return next((scale for scale in scales if scale <= limit), scales[-1])


def _smaller(fit: Fit, layout: Layout) -> Fit:
    pages = {name: box[0] for name, box in layout.boxes().items()}
    if not pages.keys() >= {"household-end", "worker", "end"}:
        return fit
    front, back = pages["household-end"] > 0, pages["end"] > pages["worker"]
    pictures = _next(_PICTURE_SCALES, fit.pictures) if front else fit.pictures
    type_scale = _next(_TYPE_SCALES, fit.type) if back else fit.type
    if pictures is None or type_scale is None:
        return Fit(0.7, 0.9, long=True)
    return Fit(pictures, type_scale)


def _next(scales: tuple[float, ...], scale: float) -> float | None:
    """Return a scale that is clearly smaller, or else the smallest, or None after that."""
    smaller = [one for one in scales if one < 0.93 * scale or scale > one == scales[-1]]
    return smaller[0] if smaller else None
