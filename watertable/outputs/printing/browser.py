"""The PDF engine where WeasyPrint cannot load: a headless Edge, Chrome or Chromium.

What WeasyPrint would have told us about a page is read from the browser's PDF and its log.
"""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from html import escape, unescape
from itertools import count
from pathlib import Path
from urllib.parse import quote, unquote

from pypdf import PdfReader, PdfWriter

from watertable.errors import WatertableError
from watertable.outputs.printing import faults
from watertable.outputs.printing.faults import PdfUnavailableError
from watertable.outputs.printing.pages import Box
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
_WINDOWS_ROOTS = ("PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432", "LOCALAPPDATA")
_WINDOWS_PROGRAMS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_MACOS_APPLICATIONS = ("Google Chrome", "Microsoft Edge", "Chromium")
# Chromium comes last, as Ubuntu's is a snap, which cannot read the temporary folder.
_COMMANDS = (
    *("google-chrome", "google-chrome-stable", "microsoft-edge", "microsoft-edge-stable"),
    *("chromium", "chromium-browser"),
)
_OPTIONS = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-default-browser-check"),
    *("--disable-extensions", "--disable-breakpad", "--enable-logging"),
    # The second is the older name of the first.
    *("--no-pdf-header-footer", "--print-to-pdf-no-header"),
    # No network: no host name or address resolves, and no proxy resolves it instead.
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-quic"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    # Never ask for the password of the user's key ring.
    *("--use-mock-keychain", "--password-store=basic"),
    # On Windows a browser may otherwise hand over to a second process, which we could not stop.
    *("--do-not-de-elevate", "--edge-skip-compat-layer-relaunch"),
)
_SECONDS_TO_EXIT = 3.0
_FATAL = (r"\bFATAL\b|Check failed", r"error while loading|Received signal|Fatal error")
"""What a crash says, the most telling first. Other processes' errors may follow it."""
_NOISE = re.compile(
    r":(?:INFO|WARNING|VERBOSE\d*):|dbus|crashpad|gpu_|^#\d+ |^\w{2,3}: [0-9a-f]{8}|^\[end"
)
"""What a healthy browser logs too, and the rows of a stack trace."""


def working_browser(named: str) -> Path:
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
            return program
    raise PdfUnavailableError(" ".join(causes) or "No Edge, Chrome or Chromium was found.")


class BrowserDocument:
    """A page that a browser has printed."""

    def __init__(self, program: Path, html: str) -> None:
        pdf, log = print_page(program, _prepared(html), _SECONDS_FOR_A_PAGE)
        if refused := _REFUSED.search(log):
            raise faults.incomplete(f"{Path(refused[1]).name or refused[1]} was not loaded.")
        is_font_damaged = "Failed to decode downloaded font" in log
        self.remarks = [faults.bad_font("A font cannot be loaded")] if is_font_damaged else []
        # Without the time of printing, the same page always gives the same file.
        self._pdf = _DATE.sub(b"19700101000000", pdf, count=2)
        self._reader = PdfReader(io.BytesIO(self._pdf))
        self._start_strips_on_new_sheets()
        contents = (page.get_contents() for page in self._reader.pages)
        if any(
            _EMPTY_BOX.search(content.get_data()) for content in contents if content is not None
        ):
            printed = set(text_of(self._pdf))
            lost = (c for c in unescape(html) if not c.isascii() and c not in printed)
            raise faults.missing_glyphs([c for c in dict.fromkeys(lost) if c.isprintable()])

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


def installed_browsers(system: str = sys.platform) -> list[Path]:
    """Return the program of each installed browser, in the order in which to try them."""
    places: list[Path] = []
    if system == "win32":
        roots = [root for name in _WINDOWS_ROOTS if (root := os.getenv(name))]
        places += (Path(root, program) for program in _WINDOWS_PROGRAMS for root in roots)
    if system == "darwin":
        for name in _MACOS_APPLICATIONS:
            for root in ("/Applications", os.path.expanduser("~/Applications")):  # noqa: PTH111
                places.append(Path(root, f"{name}.app", "Contents", "MacOS", name))
    if system != "win32":  # there the PATH begins with whatever folder the user is in
        places += (Path(found) for command in _COMMANDS if (found := shutil.which(command)))
    return [path for path in dict.fromkeys(places) if path.is_file()]


class BrowserError(WatertableError):
    """The browser gave no PDF."""


def print_page(program: Path, html: str, seconds: float) -> tuple[bytes, str]:
    """Return a page's PDF and the browser's log, with a temporary profile and no network."""
    with tempfile.TemporaryDirectory(prefix="watertable-", ignore_cleanup_errors=True) as name:
        folder = Path(name).absolute()
        page, pdf, log, errors = (folder / n for n in ("page.html", "page.pdf", "log", "errors"))
        page.write_bytes(html.encode("utf-8-sig"))  # the mark settles the encoding
        command = [str(program), *_OPTIONS, f"--user-data-dir={folder / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # it will not start as root otherwise
        command += f"--log-file={log}", f"--print-to-pdf={pdf}", page.as_uri()
        # On Linux it would keep crash reports and caches in the user's folders, profile or not.
        environment = os.environ | {"CHROME_CONFIG_HOME": str(folder)}
        try:
            with errors.open("wb") as output:
                process = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=environment
                )
        except OSError as error:
            raise BrowserError(f"{program} does not start: {error.strerror}.") from None
        code = _wait(process, pdf, seconds)
        if _is_complete(pdf):
            return pdf.read_bytes(), _text_of(log)
        if code is None:
            fault = f"printed nothing within {seconds:g} seconds"
        elif code == 0:
            fault = f"ended with code 0, and no PDF came within {seconds:g} seconds"
        else:
            fault = f"ended with code {code} and no PDF"
        # On Windows a browser writes only to its log.
        cause = _cause_in(f"{_text_of(log)}\n{_text_of(errors)}")
        raise BrowserError(f"{program} {fault}. {cause}".strip())


def _cause_in(output: str) -> str:
    """Return the row of a browser's output that best says why it failed, if any does."""
    rows = [row.strip() for row in output.splitlines() if row.strip()]
    fatal = (row for pattern in _FATAL for row in rows if re.search(pattern, row))
    others = (row for row in reversed(rows) if not _NOISE.search(row))
    return re.sub(r"^\[.*?\] ", "", next(fatal, None) or next(others, ""))[:300]


def _wait(process: subprocess.Popen[bytes], pdf: Path, seconds: float) -> int | None:
    """Return the exit code, or None if the browser had to be stopped.

    Some linger when done. Others hand the page to a running copy, and exit before it has printed.
    """
    deadline = time.monotonic() + seconds
    try:
        while time.monotonic() < deadline:
            code, is_printed = process.poll(), _is_complete(pdf)
            if code or (code == 0 and is_printed):
                break
            if is_printed:
                deadline = min(deadline, time.monotonic() + _SECONDS_TO_EXIT)
            time.sleep(0.05)
        return process.poll()
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_EXIT)
        process.kill()
        process.wait()


def _is_complete(pdf: Path) -> bool:
    return _text_of(pdf).rstrip().endswith("%%EOF")


def _text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
