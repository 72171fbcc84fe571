"""A finished document, and the formats that it can have."""

from collections.abc import Sequence
from dataclasses import dataclass, field

FORMATS = ("pdf", "html", "png", "txt")
NEED_AN_ENGINE = frozenset(("pdf", "png"))
"""The picture is drawn from the PDF."""


def needs_pdf(formats: Sequence[str]) -> bool:
    """Say whether any of these formats needs a PDF engine."""
    return not NEED_AN_ENGINE.isdisjoint(formats)


@dataclass(frozen=True)
class Pages:
    """A pamphlet or a report. Each format but `html` is None unless it was asked for."""

    html: str = field(repr=False)
    pdf: bytes | None = field(repr=False)
    warnings: tuple[str, ...]
    """About the pages. Those about the advice are the advice's own."""
    png: bytes | None = field(default=None, repr=False)
    """A pamphlet's side 1, for a phone."""
    txt: str | None = field(default=None, repr=False)
    """A pamphlet's advice as a short message."""

    def files(self, formats: Sequence[str]) -> dict[str, bytes]:
        """Return the content of each format that was asked for and made, by file extension."""
        text = None if self.txt is None else self.txt.encode()
        made = {"pdf": self.pdf, "html": self.html.encode(), "png": self.png, "txt": text}
        return {name: data for name in formats if (data := made[name]) is not None}
