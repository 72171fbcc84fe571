"""The first choice of PDF engine: WeasyPrint, loaded once and used by one thread at a time.

Parsing the stylesheet and drawing the small SVG pictures take a third of a sheet's time, so both
are reused from page to page. Neither short cut changes how a page looks, and each is skipped for
a page or picture where it might.
"""

import atexit
import base64
import ctypes.util
import gc
import io
import logging
import os
import re
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache, lru_cache
from logging.handlers import BufferingHandler
from typing import Any
from xml.etree.ElementTree import ParseError, fromstring

from watertable.outputs.printing import faults
from watertable.outputs.printing.faults import PdfUnavailableError
from watertable.outputs.printing.pages import Box

_STYLE = re.compile(r'<style( media="screen")?>(.*?)</style>', re.DOTALL)
_OTHER_STYLE = re.compile(r"<style|stylesheet", re.IGNORECASE)
_NEEDS_THE_PAGE = re.compile(r"@(?!page|media|top-|bottom-)|url\(", re.IGNORECASE)
"""Fonts, imports, layers and pictures in CSS, which WeasyPrint loads for one page at a time."""
_RESOURCE = re.compile(rb"/(?![aA][\d.]+ gs)")
"""In PDF operators, the name of a font, group or pattern. Opacities are easily carried along."""
_SVG_IMAGE = re.compile(r'(<img\b[^>]*?\ssrc=")data:image/svg\+xml;base64,([^"]+)"')
_MORE_THAN_LINES = re.compile(rb"<[\w:]*(?:text|tspan|image|style|a)\b|href=|<!(?!--)|\x00")
_NO_FONTS = """\
A PDF needs fonts, and none is installed where Fontconfig looks. `--format html` works without.
  Fix: Install fonts-noto-core and fontconfig (Debian's names; elsewhere, Noto Sans). If
    FONTCONFIG_FILE or FONTCONFIG_PATH is set, check what it points to."""
_FONT_FACE = re.compile(r"@font-face\s*\{[^}]*\}", re.IGNORECASE)
_PANGO = threading.RLock()


class WeasyDocument:
    """A page laid out by WeasyPrint, which may load nothing but data URLs."""

    _document: Any = None

    def __init__(self, html: str) -> None:
        self.remarks: list[str] = []
        with one_at_a_time():
            weasyprint = load_weasyprint()
            fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
            bare, images = _without_pictures(html)
            bare, stylesheets = _without_styles(bare, self.remarks)
            fonts = _fonts(*_FONT_FACE.findall(html))
            with _watching_log(self.remarks):
                # With a base, a relative URL reaches the fetcher and is refused, not dropped.
                page = weasyprint.HTML(string=bare, base_url="file:///", url_fetcher=fetcher)
                self._document = page.render(fonts, stylesheets=stylesheets, cache=images)
            if any("Font-face" in remark for remark in self.remarks):
                _fonts.cache_clear()  # or the next document would lack the font in silence

    def __del__(self) -> None:
        with one_at_a_time():
            self._document = None

    def boxes(self) -> dict[str, Box]:
        """Return the position of each element that has an id."""
        return {
            name: (number, box[1] * 25.4 / 96, box[3] * 25.4 / 96)
            for number, page in reversed(list(enumerate(self._document.pages)))
            for name, box in page.anchors.items()
        }

    def write(self) -> bytes:
        """Return the PDF."""
        with one_at_a_time(), _watching_log(self.remarks), _fixed_clock():
            return bytes(self._document.write_pdf())


@contextmanager
def _watching_log(remarks: list[str]) -> Iterator[None]:
    """Raise an error for a missing picture or glyph, and add other warnings to `remarks`."""
    logger, collector = logging.getLogger("weasyprint"), BufferingHandler(sys.maxsize)
    level = logger.level
    logger.setLevel(logging.WARNING)
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)
        logger.setLevel(level)
    missing: list[str] = []
    for record in collector.buffer:
        message = re.sub(r"(data:[\w/+]*)\S+", r"\1", record.getMessage())
        if ".notdef" in message:
            codes = re.findall(r"U\+([0-9A-F]+)", message)
            missing += [chr(int(code, 16)) for code in codes] or "?"
        elif record.levelno >= logging.ERROR:
            raise faults.incomplete(message)
        elif message.startswith("Font-face"):
            remarks.append(faults.bad_font(f"WeasyPrint: {message}"))
        elif "HarfBuzz-Subset" not in message:  # advice on installing, and not about the page
            remarks.append(f"WeasyPrint: {message}")
    if missing:
        raise faults.missing_glyphs(list(dict.fromkeys(missing)))


@contextmanager
def _fixed_clock() -> Iterator[None]:
    """Embedded fonts are stamped with the time unless this is set."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before


def _without_styles(html: str, remarks: list[str]) -> tuple[str, list[Any]]:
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
    with _watching_log(remarks):
        return load_weasyprint().CSS(string=css), remarks


def _without_pictures(html: str) -> tuple[str, dict[str, Any]]:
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
        self._drawings: dict[tuple[float, float], tuple[bytes, dict[str, Any]] | None] = {}

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        if (width, height) not in self._drawings:
            resources: dict[str, Any] = {name: {} for name in stream._resources}
            blank = stream.clone(resources=resources, fonts={}, images={}, compress=False)
            self._image.draw(blank, width, height, style)
            self._drawings[width, height] = _drawing_on(blank)
        if drawing := self._drawings[width, height]:
            operators, opacities = drawing
            stream.stream.append(operators)
            stream._resources["ExtGState"].update(opacities)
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


def _drawing_on(stream: Any) -> tuple[bytes, dict[str, Any]] | None:
    """Return its operators and opacities; or None if it failed, or uses a group or a pattern."""
    operators = stream.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
    if stream.stream.count(b"q") != stream.stream.count(b"Q") or _RESOURCE.search(operators):
        return None
    return operators, stream._resources["ExtGState"]


class NoFontsError(PdfUnavailableError):
    """Fontconfig finds no font at all."""


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Hold the lock on Pango, which is not safe for threads, even in freeing what it made.

    No other thread may collect garbage meanwhile, or be left this thread's garbage to collect.
    """
    with _PANGO:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                if threading.active_count() > 1:
                    gc.collect()
                gc.enable()


@cache
def load_weasyprint() -> Any:
    """Import WeasyPrint, or raise PdfUnavailableError if it could not print."""
    try:
        with _hushed(), _no_search_for_libraries():
            import weasyprint
            from weasyprint.text.ffi import fontconfig
    except (OSError, ImportError, AttributeError) as error:  # the last from too old a Pango
        cause = str(error).split(".  Additionally")[0].rstrip(".")
        raise PdfUnavailableError(f"WeasyPrint or Pango does not load: {cause}.") from error
    installed = fontconfig.FcConfigGetFonts(_fonts()._config, fontconfig.FcSetSystem)
    if not installed or not installed.nfont:  # Pango would crash
        raise NoFontsError(_NO_FONTS)
    return weasyprint


@lru_cache(maxsize=4)
def _fonts(*own: str) -> Any:
    """Return the system's fonts with a page's own, which other pages must not see."""
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


atexit.register(_fonts.cache_clear)  # a page's own fonts lie in a temporary folder until then


@contextmanager
def _hushed() -> Iterator[None]:
    """WeasyPrint prints advice of its own. Other threads' output must not be lost with it."""
    if threading.active_count() > 1:
        yield
        return
    with redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        yield


@contextmanager
def _no_search_for_libraries() -> Iterator[None]:
    """WeasyPrint tries Windows' names before Linux's, and each miss runs ldconfig, gcc and ld.

    Linux's names need no search.
    """
    search = ctypes.util.find_library

    def find_library(name: str) -> str | None:
        return None if re.search("gobject|pango|harfbuzz|fontconfig", name) else search(name)

    if sys.platform == "linux":
        ctypes.util.find_library = find_library
    try:
        yield
    finally:
        ctypes.util.find_library = search
