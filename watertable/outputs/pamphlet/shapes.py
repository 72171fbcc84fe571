"""The shapes that name lines, on the sheet, the tank and the strip alike."""

from markupsafe import Markup

from watertable.outputs.printing.templates import data_url

# SVG paths around the origin, 10 across. Each is easy to paint, and unlike the others.
_OUTLINES = {
    "triangle": "M0-4.6L5 4.2H-5z",
    "circle": "M-4.4 0a4.4 4.4 0 1 0 8.8 0 4.4 4.4 0 1 0-8.8 0z",
    "square": "M-4-4H4V4H-4z",
    "star": "M0-5L1.3-1.4 5-1.3 2.1 1 3.1 4.7 0 2.5-3.1 4.7-2.1 1-5-1.3-1.3-1.4z",
    "diamond": "M0-5L3.6 0 0 5-3.6 0z",
    "heart": "M0 4.6L-4.2-.2C-6.4-3.6-1.8-6 0-2.4 1.8-6 6.4-3.6 4.2-.2z",
}
SHAPES = (*_OUTLINES, *(f"hollow {name}" for name in _OUTLINES))
SAVE_SHAPE, ORDER_SHAPES = "diamond", ("star", "hollow star")
"""The low lines have the same shapes on every sheet. A lower order line takes the second."""


def shape_element(shape: str, x: float = 0, y: float = 0, scale: float = 1) -> str:
    """Return a shape as an SVG element, centred on a point."""
    fill = "#fff" if shape.startswith("hollow") else "#000"
    return (
        f'<path transform="translate({x:.1f} {y:.1f}) scale({scale:.2f})" fill="{fill}" '
        f'stroke-width=".9" d="{_OUTLINES[shape.split()[-1]]}"/>'
    )


def shape_url(shape: str) -> str:
    """Return a shape as a picture of its own."""
    return svg_url("-5.6 -5.6 11.2 11.2", shape_element(shape))


def with_shape(shape: str, text: Markup) -> Markup:
    """Put a small shape before a level's name, in a box that keeps the two on one line."""
    image = Markup('<img class="shape" src="{}" alt="">').format(shape_url(shape))
    return Markup('<span style="display: inline-block">{}{}</span>').format(image, text)


def svg_url(view_box: str, body: str) -> str:
    """Return SVG elements as a data URL, drawn in black with round ends."""
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view_box}" fill="none" stroke="#000" '
        f'stroke-linecap="round" stroke-linejoin="round">{body}</svg>'
    )
    return data_url(svg.encode(), "image/svg+xml")
