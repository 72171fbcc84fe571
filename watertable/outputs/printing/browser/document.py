"""Print a page through a browser, and read from the PDF what WeasyPrint would have told us."""

import io
import re
import shutil
from html import escape, unescape
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from pypdf import PdfReader, PdfWriter

from watertable.outputs.printing.browser.find import installed_browsers
from watertable.outputs.printing.browser.run import BrowserError, print_page
from watertable.outputs.printing.complaints import bad_font, incomplete, missing_glyphs
from watertable.outputs.printing.document import Box, PdfUnavailableError
from watertable.outputs.printing.picture import text_of

_SECONDS_FOR_A_TRIAL, _SECONDS_FOR_A_PAGE = 40, 120
# As under WeasyPrint, no script runs, nothing but data URLs loads, and backgrounds are printed.
# What is too wide is cut off, because a browser would shrink every page to fit it, and the strip.
_HEAD = (
    '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; '
    "font-src data:; style-src 'unsafe-inline' data:\">"
    "<style>html { -webkit-print-color-adjust: exact; print-color-adjust: exact }"
    "html, body { overflow-x: clip }</style>"
)
_PROLOGUE = re.compile(
    r"(?:\s|<!--.*?-->|<!doctype[^>]*>|<html\b[^>]*>|<head\b[^>]*>)*", re.I | re.S
)
_ID = re.compile(r"""<[a-z][^<>]*?\sid\s*=\s*(?:"([^"]+)"|'([^']+)'|([^\s"'>]+))""", re.I)
_STRIP = re.compile(r'<section class="strip"[^>]*>')
_STRIP_ID = "watertable-strip-"
_REFUSED = re.compile(r"(?:Loading|Refused to load) the (?:image|stylesheet|font) '([^']*)'")
_EMPTY_BOX = re.compile(rb"<(?:00|(?:[0-9A-F]{4})*?0000[0-9A-F]*)> Tj")
"""Glyph 0 of any font is the box that stands for a missing character."""
_DATE = re.compile(rb"(?<=Date \(D:)\d{14}")


class Browser(NamedTuple):
    """An installed browser that has been seen to print."""

    program: Path

    def lay_out(self, html: str) -> "BrowserDocument":
        """Print a page."""
        return BrowserDocument(self.program, html)


def working_browser(named: str) -> Browser:
    """Return the named browser, or else the first installed one, if it prints a trial page.

    The trial matters because an office's policy can forbid a browser to run headless.
    """
    programs = [Path(shutil.which(named) or named)] if named else installed_browsers()
    causes = []
    for program in programs:
        try:
            print_page(program, "<p>Trial</p>", _SECONDS_FOR_A_TRIAL)
        except BrowserError as error:
            causes.append(str(error))
        else:
            return Browser(program)
    raise PdfUnavailableError(" ".join(causes) or "No Edge, Chrome or Chromium was found.")


class BrowserDocument:
    """A page that a browser has printed."""

    def __init__(self, program: Path, html: str) -> None:
        printout = print_page(program, _prepared(html), _SECONDS_FOR_A_PAGE)
        if refused := _REFUSED.search(printout.log):
            raise incomplete(f"{refused[1].rsplit('/', 1)[-1] or refused[1]} was not loaded.")
        is_font_damaged = "Failed to decode downloaded font" in printout.log
        self.remarks = [bad_font("A font cannot be loaded")] if is_font_damaged else []
        # Without the time of printing, the same page always gives the same file.
        self._pdf = _DATE.sub(b"19700101000000", printout.pdf, count=2)
        self._reader = PdfReader(io.BytesIO(self._pdf))
        self._start_strips_on_new_sheets()
        contents = (page.get_contents() for page in self._reader.pages)
        if any(
            _EMPTY_BOX.search(content.get_data()) for content in contents if content is not None
        ):
            printed = set(text_of(self._pdf))
            lost = (c for c in unescape(html) if not c.isascii() and c not in printed)
            raise missing_glyphs([c for c in dict.fromkeys(lost) if c.isprintable()])

    def boxes(self) -> dict[str, Box]:
        """Return each element's page, and its distance below the margin as both top and bottom."""
        boxes = {}
        for name, target in self._reader.named_destinations.items():
            page = self._reader.get_destination_page_number(target) or 0
            top = (self._reader.pages[page].mediabox.height - float(target.top or 0)) * 25.4 / 72
            boxes[unquote(name.removeprefix("/"))] = page, top, top
        return boxes

    def write(self) -> bytes:
        """Return the PDF."""
        return self._pdf

    def _start_strips_on_new_sheets(self) -> None:
        """Insert blank pages, as `break-before: recto` would if browsers obeyed it.

        Cutting out a strip must not spoil what is on its back.
        """
        blanks: list[int] = []
        for page in sorted(b[0] for name, b in self.boxes().items() if name.startswith(_STRIP_ID)):
            if (page + len(blanks)) % 2:
                blanks.append(page + len(blanks))
        if blanks:
            writer, file = PdfWriter(clone_from=self._reader), io.BytesIO()
            for page in blanks:
                writer.insert_blank_page(index=page)
            writer.write(file)
            self._pdf, self._reader = file.getvalue(), PdfReader(file)


def _prepared(html: str) -> str:
    """Add our rules, and a hidden link to each id: a browser records only where links lead."""
    numbers = count()
    html = _STRIP.sub(lambda tag: f'{tag[0]}<div id="{_STRIP_ID}{next(numbers)}"></div>', html)
    prologue = _PROLOGUE.match(html)
    start = prologue.end() if prologue else 0
    ids = dict.fromkeys(unescape("".join(found)) for found in _ID.findall(html))
    links = "".join(f'<a href="#{escape(quote(name))}"></a>' for name in ids)
    return f'{html[:start]}{_HEAD}{html[start:]}<div style="display: none">{links}</div>'
