"""Choose the PDF engine: WeasyPrint where it loads, or else an installed browser."""

import os
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from watertable.errors import quote
from watertable.outputs.printing.faults import PdfUnavailableError
from watertable.outputs.printing.pages import FORMATS, NEED_AN_ENGINE, Box, needs_pdf
from watertable.outputs.printing.weasy import (
    NoFontsError,
    WeasyDocument,
    load_weasyprint,
    one_at_a_time,
)

if TYPE_CHECKING:
    from watertable.outputs.printing.browser import BrowserDocument

_GET_A_BROWSER = "Install Edge, Chrome or Chromium, or set WATERTABLE_BROWSER to its program."
_GET_PANGO = {
    "win32": "Install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set "
    "WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder.",
    "darwin": 'Run `brew install pango`, and export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)'
    '/lib".',
}.get(
    sys.platform,
    "Install Pango. On Debian or Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0 fonts-noto-core",
)


class _Engine(NamedTuple):
    lay_out: Callable[[str], "WeasyDocument | BrowserDocument"]
    note: str | None = None


class Layout:
    """An HTML page laid out on paper by this machine's engine, to be measured and written."""

    def __init__(self, html: str) -> None:
        engine = _engine()
        if isinstance(engine, PdfUnavailableError):
            raise PdfUnavailableError(*engine.args)
        self._document = engine.lay_out(html)
        self.remarks = self._document.remarks
        """What the engine ignored, such as an unknown CSS property in a user's template."""

    def boxes(self) -> dict[str, Box]:
        """Return the page, top and bottom of each element that has an id.

        A browser tells only the page and the top, so there the bottom equals the top.
        """
        return self._document.boxes()

    def write(self) -> bytes:
        """Return the PDF."""
        return self._document.write()


def printable(formats: Sequence[str]) -> tuple[tuple[str, ...], PdfUnavailableError | None]:
    """Return the formats that can be made here, and why not the rest. HTML stands in for those."""
    engine = _engine() if needs_pdf(formats) else None
    trouble = engine if isinstance(engine, PdfUnavailableError) else None
    possible = {*formats, "html"} - NEED_AN_ENGINE if trouble else set(formats)
    return tuple(name for name in FORMATS if name in possible), trouble


def printer_note() -> str | None:
    """Return a note for the user if PDFs are printed through a browser."""
    engine = _engine()
    return None if isinstance(engine, PdfUnavailableError) else engine.note


def _engine() -> _Engine | PdfUnavailableError:
    printer = os.getenv("WATERTABLE_PRINTER", "").strip().lower()
    return _choose(printer, os.getenv("WATERTABLE_BROWSER", "").strip(' "'))


@cache
def _choose(printer: str, program: str) -> _Engine | PdfUnavailableError:
    if printer not in ("", "weasyprint", "browser"):
        cause = f"WATERTABLE_PRINTER is {quote(printer)}."
        return _unavailable([cause], ["Set it to weasyprint or browser, or remove it."])
    causes, fixes = [], []
    if printer != "browser":
        try:
            with one_at_a_time():
                load_weasyprint()
            return _Engine(WeasyDocument)
        except PdfUnavailableError as error:
            if isinstance(error, NoFontsError) and sys.platform == "linux":
                return error  # a browser looks for fonts in the same place
            causes.append(str(error))
            fixes.append(_GET_PANGO)
    if printer != "weasyprint":
        from watertable.outputs.printing.browser import BrowserDocument, working_browser

        try:
            browser = working_browser(program)
        except PdfUnavailableError as error:
            causes.append(str(error))
            fixes.insert(0, _GET_A_BROWSER)
        else:
            why = "as WATERTABLE_PRINTER asks" if printer else "as WeasyPrint cannot run here"
            note = f"PDFs are printed through {browser}, {why}."
            return _Engine(partial(BrowserDocument, browser), note)
    return _unavailable(causes, fixes)


def _unavailable(causes: list[str], fixes: list[str]) -> PdfUnavailableError:
    lines = [
        "No PDF or PNG can be made here. The HTML files can be opened and printed in any browser, "
        "and `--format html` asks for those alone.",
        *(f"Cause: {cause}" for cause in causes),
        *(f"{'Or' if number else 'Fix'}: {fix}" for number, fix in enumerate(fixes)),
    ]
    return PdfUnavailableError("\n  ".join(lines))
