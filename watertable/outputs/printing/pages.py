"""A finished document, and the formats that it can have."""

from collections.abc import Sequence
from dataclasses import dataclass, field

EXTENSIONS = {"pdf": "pdf", "html": "html", "png": "png", "txt": "txt", "sms": "sms.txt"}
FORMATS = tuple(EXTENSIONS)
NEED_AN_ENGINE = frozenset(("pdf", "png"))
"""The picture is drawn from the PDF."""
Box = tuple[int, float, float]
"""An element's first page, counted from 0, and its top and bottom on that page in mm."""


def needs_pdf(formats: Sequence[str]) -> bool:
    """Say whether any of these formats needs a PDF engine."""
    return not NEED_AN_ENGINE.isdisjoint(formats)


@dataclass(frozen=True)
class Pages:
    """A pamphlet or a report. Each format but `html` is None unless it was asked for.

    Attributes:
        html: One web page that needs no other file.
        pdf: The same pages for printing.
        warnings: About the pages, such as a sentence with no translation. Those about the advice
            are the advice's own.
        png: A pamphlet's side 1 as a picture for a phone, under 300 kB.
        txt: A pamphlet's advice as a message for a chat app.
        sms: A pamphlet's zones alone, short enough for an SMS.
    """

    html: str = field(repr=False)
    pdf: bytes | None = field(repr=False)
    warnings: tuple[str, ...]
    png: bytes | None = field(default=None, repr=False)
    txt: str | None = field(default=None, repr=False)
    sms: str | None = field(default=None, repr=False)

    def files(self, formats: Sequence[str]) -> dict[str, bytes]:
        """Return the content of each format that was asked for and made, by file extension."""
        made = ((EXTENSIONS[name], getattr(self, name)) for name in formats)
        return {
            extension: data.encode() if isinstance(data, str) else data
            for extension, data in made
            if data is not None
        }
