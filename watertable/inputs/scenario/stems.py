"""File names from users' text: safe on every system, and never shared."""

import hashlib
import re
import unicodedata

_LONGEST = 120  # bytes; file systems allow 255
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def slug(text: str) -> str:
    """Join the letters and digits of any script with hyphens. The result may be empty."""
    kept = (
        c if unicodedata.category(c)[0] in "LMN" or c == "_" else " "
        for c in unicodedata.normalize("NFC", text).replace("\u200c", "").replace("\u200d", "")
    )
    name = "-".join("".join(kept).split()).encode()[:_LONGEST].decode(errors="ignore")
    return f"{name}_" if _WINDOWS_DEVICES.fullmatch(name) else name


class Stems:
    """A register of file stems that differ even where a file system ignores case."""

    def __init__(self) -> None:
        self._taken: set[tuple[str, str]] = set()

    def claim(self, stem: str, languages: tuple[str, ...], identity: str) -> str:
        """Reserve `stem` in these languages. If it is taken, add a tag made from `identity`."""
        claimed = stem = stem.encode(errors="replace")[:200].decode(errors="ignore")
        while True:
            folded = unicodedata.normalize("NFKC", claimed).upper().casefold()
            names = {(folded, language.casefold()) for language in languages}
            if not names & self._taken:
                self._taken |= names
                return claimed
            identity = hashlib.sha256(identity.encode(errors="replace")).hexdigest()
            claimed = f"{stem}-{identity[:6]}"
