"""HTML to PDF through WeasyPrint, with the faults that it only logs turned into errors."""

import contextlib
import io
import logging
import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Any

from watertable.errors import WatertableError

INSTALL_LIBRARIES = """\
A PDF needs the Pango library, which could not be loaded. `--format html` works without it.
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
fonts-noto-core
  macOS: brew install pango
  Windows: install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set
    WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder"""


class PdfUnavailableError(WatertableError):
    """WeasyPrint's system libraries are missing."""


class Layout:
    """A document that has been laid out, and can be measured and written."""

    def __init__(self, html: str) -> None:
        weasyprint, fonts = load_weasyprint()
        self.remarks: list[str] = []
        """What WeasyPrint passed over, such as a CSS property in a user's template."""
        fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
        with _watching_log(self.remarks):
            # With a base, a relative URL reaches the fetcher and is refused, not dropped.
            page = weasyprint.HTML(string=html, base_url="file:///", url_fetcher=fetcher)
            self._document = page.render(font_config=fonts)

    @property
    def pages(self) -> int:
        return len(self._document.pages)

    def boxes(self) -> dict[str, tuple[int, float, float]]:
        """For each element with an id: its first page from 0, and its top and bottom in mm."""
        return {
            name: (number, box[1] * 25.4 / 96, box[3] * 25.4 / 96)
            for number, page in reversed(list(enumerate(self._document.pages)))
            for name, box in page.anchors.items()
        }

    def write(self) -> bytes:
        with _watching_log(self.remarks), _fixed_clock():
            return bytes(self._document.write_pdf())


@cache
def load_weasyprint() -> tuple[Any, Any]:
    """The module and the system's fonts, loaded once a process."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own
            import weasyprint
            from weasyprint.text.fonts import FontConfiguration
    except (OSError, ImportError) as error:
        raise PdfUnavailableError(INSTALL_LIBRARIES) from error
    return weasyprint, FontConfiguration()


def pdf_trouble() -> PdfUnavailableError | None:
    """Why no PDF can be made here, if none can. HTML should then be written all the same."""
    try:
        load_weasyprint()
    except PdfUnavailableError as error:
        return error
    return None


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.records: list[logging.LogRecord] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append(record)


@contextlib.contextmanager
def _watching_log(remarks: list[str]) -> Iterator[None]:
    logger, collector = logging.getLogger("weasyprint"), _Collector()
    level = logger.level
    logger.setLevel(logging.WARNING)
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)
        logger.setLevel(level)
    missing: list[str] = []
    for record in collector.records:
        message = re.sub(r"(data:[\w/+]*)\S+", r"\1", record.getMessage())
        if ".notdef" in message:
            missing += [
                chr(int(code, 16)) for code in re.findall(r"U\+([0-9A-F]+)", message)
            ] or "?"
        elif record.levelno >= logging.ERROR:
            raise WatertableError(
                f"The PDF would be incomplete: {message}\n  Fix: Use only pictures that are in "
                "the templates folder, through asset(). Nothing is loaded from elsewhere."
            )
        else:
            remarks.append(f"WeasyPrint: {message}")
    if missing:
        raise _missing_glyphs(list(dict.fromkeys(missing)))


def _missing_glyphs(characters: list[str]) -> WatertableError:
    listed = ", ".join(f"{c} (U+{ord(c):04X})" for c in characters[:5])
    packages = " ".join(sorted(set(map(_font_package, characters))))
    return WatertableError(
        f"No installed font has {listed}, so the PDF would show empty boxes.\n"
        f"  Fix: Install {packages} (Debian's name; elsewhere, the Noto font for that script), "
        "or remove the character."
    )


def _font_package(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith(("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH")):
        return "fonts-noto-cjk"
    return "fonts-noto-color-emoji" if 0x1F000 <= ord(character) < 0x1FB00 else "fonts-noto-core"


@contextlib.contextmanager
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
