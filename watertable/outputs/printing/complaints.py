"""Turn the faults that a PDF engine only logs into errors and warnings."""

import contextlib
import logging
import re
import unicodedata
from collections.abc import Iterator

from watertable.errors import WatertableError


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.records: list[logging.LogRecord] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append(record)


@contextlib.contextmanager
def watching_log(remarks: list[str]) -> Iterator[None]:
    """Raise an error for a missing picture or glyph, and add other warnings to `remarks`."""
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
            raise incomplete(message)
        elif message.startswith("Font-face"):
            remarks.append(bad_font(f"WeasyPrint: {message}"))
        elif "HarfBuzz-Subset" not in message:  # advice on installing, and not about the page
            remarks.append(f"WeasyPrint: {message}")
    if missing:
        raise missing_glyphs(list(dict.fromkeys(missing)))


def incomplete(cause: str) -> WatertableError:
    """Return the error for a picture or stylesheet that was not loaded."""
    return WatertableError(
        f"The PDF would be incomplete: {cause}\n  Fix: Use only pictures that are in "
        "the templates folder, through asset(). Nothing is loaded from elsewhere."
    )


def bad_font(cause: str) -> str:
    """Return the warning for a template's font that could not be used."""
    return (
        f"{cause}. It must be a sound font file in the templates folder, "
        'written as url({{ asset("name.ttf") }}).'
    )


def missing_glyphs(characters: list[str]) -> WatertableError:
    """Return the error for characters that no font has. The list is empty if they are unknown."""
    listed = ", ".join(f"{c} (U+{ord(c):04X})" for c in characters[:5]) or "one of the characters"
    packages = " ".join(sorted(set(map(_font_package, characters or "?"))))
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
