"""A finished document."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Pages:
    """A pamphlet or a report. `pdf` is None if none was asked for."""

    html: str = field(repr=False)
    pdf: bytes | None = field(repr=False)
    warnings: tuple[str, ...]
    """About the pages. Those about the advice are the advice's own."""

    def files(self, formats: Sequence[str]) -> dict[str, bytes]:
        """Return the content of each format that was asked for and made, by file extension."""
        made = {"pdf": self.pdf, "html": self.html.encode()}
        return {name: data for name in formats if (data := made[name]) is not None}
