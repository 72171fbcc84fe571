"""The faults that either PDF engine can find in a page, as errors and warnings."""

import unicodedata

from watertable.errors import WatertableError


class PdfUnavailableError(WatertableError):
    """An engine cannot make any PDF on this machine."""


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
