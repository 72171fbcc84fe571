"""Spare WeasyPrint the work that is the same from one page to the next.

Parsing the stylesheet and drawing the small SVG pictures take a third of a sheet's time. Neither
short cut changes how a page looks, and each is skipped for a page or picture where it might.
"""

import base64
import re
from functools import lru_cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError, fromstring

from watertable.outputs.printing.complaints import watching_log
from watertable.outputs.printing.pango import load_weasyprint

_STYLE = re.compile(r'<style( media="screen")?>(.*?)</style>', re.DOTALL)
_OTHER_STYLE = re.compile(r"<style|stylesheet", re.IGNORECASE)
_NEEDS_THE_PAGE = re.compile(r"@(?!page|media|top-|bottom-)|url\(", re.IGNORECASE)
"""Fonts, imports, layers and pictures in CSS, which WeasyPrint loads for one page at a time."""
_RESOURCE = re.compile(rb"/(?![aA][\d.]+ gs)")
"""In PDF operators, the name of a font, group or pattern. Opacities are easily carried along."""
_SVG_IMAGE = re.compile(r'(<img\b[^>]*?\ssrc=")data:image/svg\+xml;base64,([^"]+)"')
_MORE_THAN_LINES = re.compile(rb"<[\w:]*(?:text|tspan|image|style|a)\b|href=|<!(?!--)|\x00")


class _Drawing(NamedTuple):
    operators: bytes
    opacities: dict[str, Any]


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


def without_pictures(html: str) -> tuple[str, dict[str, Any]]:
    """Return the page with short URLs for its line drawings, and those as WeasyPrint's images."""
    images: dict[str, Any] = {}

    def shorten(match: re.Match[str]) -> str:
        if (picture := _picture(match[2])) is None:
            return match[0]
        images[url := f"data:,picture-{len(images)}"] = picture
        return f'{match[1]}{url}"'

    return _SVG_IMAGE.sub(shorten, html), images


class _Picture:
    """An SVG image that replays its PDF operators when it is drawn again at the same size."""

    def __init__(self, image: Any) -> None:
        self._image = image
        self.get_intrinsic_size = image.get_intrinsic_size
        self._drawings: dict[tuple[float, float], _Drawing | None] = {}

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        if (width, height) not in self._drawings:
            resources: dict[str, Any] = {name: {} for name in stream._resources}
            blank = stream.clone(resources=resources, fonts={}, images={}, compress=False)
            self._image.draw(blank, width, height, style)
            self._drawings[width, height] = _drawing_on(blank)
        if drawing := self._drawings[width, height]:
            stream.stream.append(drawing.operators)
            stream._resources["ExtGState"].update(drawing.opacities)
        else:
            self._image.draw(stream, width, height, style)


@lru_cache(maxsize=200)
def _picture(encoded: str) -> _Picture | None:
    """Return None for a picture that needs a page's fonts or files, or that is damaged."""
    try:
        source = base64.b64decode(encoded)
        if _MORE_THAN_LINES.search(source):
            return None
        return _Picture(load_weasyprint().images.SVGImage(fromstring(source), None, None, None))
    except (ValueError, ParseError):
        return None


def _drawing_on(stream: Any) -> _Drawing | None:
    """Return None if the drawing failed half-way, or uses a group or a pattern."""
    operators = stream.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
    if stream.stream.count(b"q") != stream.stream.count(b"Q") or _RESOURCE.search(operators):
        return None
    return _Drawing(operators, stream._resources["ExtGState"])
