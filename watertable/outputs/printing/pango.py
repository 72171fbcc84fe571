"""WeasyPrint, Pango and the fonts: loaded once, and used by one thread at a time."""

import atexit
import ctypes.util
import gc
import io
import re
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache, lru_cache
from typing import Any

from watertable.outputs.printing.document import PdfUnavailableError

_NO_FONTS = """\
A PDF needs fonts, and none is installed where Fontconfig looks. `--format html` works without.
  Fix: Install fonts-noto-core and fontconfig (Debian's names; elsewhere, Noto Sans). If
    FONTCONFIG_FILE or FONTCONFIG_PATH is set, check what it points to."""
_FONT_FACE = re.compile(r"@font-face\s*\{[^}]*\}", re.IGNORECASE)
_PANGO = threading.RLock()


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
    installed = fontconfig.FcConfigGetFonts(fonts_for("")._config, fontconfig.FcSetSystem)
    if not installed or not installed.nfont:  # Pango would crash
        raise NoFontsError(_NO_FONTS)
    return weasyprint


def fonts_for(html: str) -> Any:
    """Return the system's fonts with the page's own, which other pages must not see."""
    return _fonts(tuple(_FONT_FACE.findall(html)))


@atexit.register  # a page's own fonts lie in a temporary folder until then
def forget_fonts() -> None:
    """Drop the loaded fonts, so that the next page loads them afresh."""
    _fonts.cache_clear()


@lru_cache(maxsize=4)
def _fonts(own: tuple[str, ...]) -> Any:
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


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
