"""Spare WeasyPrint the work that is the same from one page to the next.

Parsing the stylesheet and drawing the small SVG pictures take a third of a sheet's time. Neither
short cut changes how a page looks, and each is skipped for a page or picture where it might.
"""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

from watertable.outputs.printing.complaints import watching_log
from watertable.outputs.printing.pango import load_weasyprint

_STYLE = re.compile(r'<style( media="screen")?>(.*?)</style>', re.DOTALL)
_OTHER_STYLE = re.compile(r"<style|stylesheet", re.IGNORECASE)
_NEEDS_THE_PAGE = re.compile(r"@(?!page|media|top-|bottom-)|url\(", re.IGNORECASE)
"""Fonts, imports, layers and pictures in CSS, which WeasyPrint loads for one page at a time."""
_RESOURCE = re.compile(rb"/(?![aA][\d.]+ gs)")
"""In PDF operators, the name of a font, group or pattern. Opacities are easily carried along."""
_MOST_DRAWINGS = 500


class _Drawing(NamedTuple):
    operators: bytes
    opacities: dict[str, Any]


_drawings: dict[tuple[str, float, float], _Drawing | None] = {}
"""By a picture's URL, width and height. None marks a picture that must be drawn every time."""


def without_styles(html: str, remarks: list[str]) -> tuple[str, list[Any]]:
    """Return the page without its <style> elements, and those as parsed stylesheets.

    WeasyPrint ranks these below a page's own styles, so either all are taken out or none.
    """
    head, end, body = html.partition("</head>")
    rest = _STYLE.sub("", head) + end + body
    styles = [css for on_screen, css in _STYLE.findall(head) if not on_screen]
    is_plain = end and "<!--" not in head and not _OTHER_STYLE.search(rest)
    if not is_plain or any(map(_NEEDS_THE_PAGE.search, styles)):
        return html, []
    parsed = [_stylesheet(css) for css in styles]
    remarks += (remark for _, its_remarks in parsed for remark in its_remarks)
    return rest, [stylesheet for stylesheet, _ in parsed]


@lru_cache(maxsize=32)
def _stylesheet(css: str) -> tuple[Any, list[str]]:
    remarks: list[str] = []
    with watching_log(remarks):
        return load_weasyprint().CSS(string=css), remarks


class PictureCache(dict[str, Any]):
    """WeasyPrint's cache of one page's images. It makes each SVG reuse its earlier drawings."""

    def __setitem__(self, url: str, image: Any) -> None:
        if isinstance(image, load_weasyprint().images.SVGImage):
            image.draw = partial(_draw, url, image.draw)
        super().__setitem__(url, image)


def _draw(
    url: str, draw: Callable[..., None], stream: Any, width: float, height: float, style: Any
) -> None:
    key = url, width, height
    if key not in _drawings:
        if len(_drawings) == _MOST_DRAWINGS:
            del _drawings[next(iter(_drawings))]
        _drawings[key] = _record(lambda blank: draw(blank, width, height, style), stream)
    if drawing := _drawings[key]:
        stream.stream.append(drawing.operators)
        stream._resources["ExtGState"].update(drawing.opacities)
    else:
        draw(stream, width, height, style)


def _record(draw: Callable[[Any], None], like: Any) -> _Drawing | None:
    """Draw on a blank stream. Return None if the drawing failed, or needs more than lines."""
    resources: dict[str, Any] = {name: {} for name in like._resources}
    blank = like.clone(resources=resources, fonts={}, images={}, compress=False)
    draw(blank)
    operators = blank.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
    is_finished = blank.stream.count(b"q") == blank.stream.count(b"Q")
    if is_finished and not _RESOURCE.search(operators):
        return _Drawing(operators, resources["ExtGState"])
    return None
