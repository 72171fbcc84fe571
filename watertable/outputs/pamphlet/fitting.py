"""Fit the sheet to its two pages. Its layout flows, so only the sizes are left to choose."""

from collections.abc import Callable
from typing import NamedTuple

from watertable.outputs.printing.pdf import Layout

_PICTURE_SCALES = (1.0, 0.88, 0.76, 0.64, 0.52)
"""Of side 1, whose type never shrinks."""
_TYPE_SCALES = (1.0, 0.91, 0.83, 0.76)
"""Of side 2."""


class Fit(NamedTuple):
    pictures: float = _PICTURE_SCALES[0]
    type: float = _TYPE_SCALES[0]
    long: bool = False
    """Two pages do not hold it."""


def fitted(html: str, page: Callable[[Fit], str]) -> Layout:
    """`html` is the page at full size. A side that spills over is made a size smaller."""
    fit, layout = Fit(), Layout(html)
    while not fit.long and (smaller := _smaller(fit, layout)) != fit:
        fit, layout = smaller, Layout(page(smaller))
    return layout


def pages_of_sheet(layout: Layout) -> int:
    """Without the strip. A user's own layout, which cannot be measured, counts as two."""
    boxes = layout.boxes()
    return boxes["end"][0] + 1 if "end" in boxes else 2


def _smaller(fit: Fit, layout: Layout) -> Fit:
    pages = {name: box[0] for name, box in layout.boxes().items()}
    if not pages.keys() >= {"household-end", "worker", "end"}:
        return fit
    front, back = pages["household-end"] > 0, pages["end"] > pages["worker"]
    pictures = _next(_PICTURE_SCALES, fit.pictures) if front else fit.pictures
    type_scale = _next(_TYPE_SCALES, fit.type) if back else fit.type
    if pictures is None or type_scale is None:
        return Fit(_PICTURE_SCALES[1], long=True)
    return Fit(pictures, type_scale)


def _next(scales: tuple[float, ...], scale: float) -> float | None:
    return next((smaller for smaller in scales if smaller < scale), None)
