"""The faults that WeasyPrint only logs, as errors and remarks."""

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
            raise WatertableError(
                f"The PDF would be incomplete: {message}\n  Fix: Use only pictures that are in "
                "the templates folder, through asset(). Nothing is loaded from elsewhere."
            )
        elif message.startswith("Font-face"):
            remarks.append(
                f"WeasyPrint: {message}. It must be a sound font file in the templates folder, "
                'written as url({{ asset("name.ttf") }}).'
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
