"""What the two PDF engines, WeasyPrint and a browser, have in common."""

from typing import Protocol

from watertable.errors import WatertableError

Box = tuple[int, float, float]
"""An element's first page, counted from 0, and its top and bottom on that page in mm."""


class PdfUnavailableError(WatertableError):
    """An engine cannot make any PDF on this machine."""


class Document(Protocol):
    """An HTML page that an engine has laid out on paper."""

    remarks: list[str]
    """What the engine ignored, such as an unknown CSS property in a user's template."""

    def boxes(self) -> dict[str, Box]:
        """Return the position of each element that has an id."""

    def write(self) -> bytes:
        """Return the PDF."""
