"""The first choice of PDF engine: WeasyPrint."""

import contextlib
import os
from collections.abc import Iterator
from typing import Any

from watertable.outputs.printing.complaints import watching_log
from watertable.outputs.printing.document import Box
from watertable.outputs.printing.pango import (
    fonts_for,
    forget_fonts,
    load_weasyprint,
    one_at_a_time,
)
from watertable.outputs.printing.reuse import without_pictures, without_styles


class WeasyDocument:
    """A page laid out by WeasyPrint, which may load nothing but data URLs."""

    _document: Any = None

    def __init__(self, html: str) -> None:
        self.remarks: list[str] = []
        with one_at_a_time():
            weasyprint = load_weasyprint()
            fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
            bare, images = without_pictures(html)
            bare, stylesheets = without_styles(bare, self.remarks)
            with watching_log(self.remarks):
                # With a base, a relative URL reaches the fetcher and is refused, not dropped.
                page = weasyprint.HTML(string=bare, base_url="file:///", url_fetcher=fetcher)
                self._document = page.render(fonts_for(html), stylesheets=stylesheets, cache=images)
            if any("Font-face" in remark for remark in self.remarks):
                forget_fonts()  # or the next document would lack the font in silence

    def __del__(self) -> None:
        with one_at_a_time():
            self._document = None

    def boxes(self) -> dict[str, Box]:
        """Return the position of each element that has an id."""
        return {
            name: (number, box[1] * 25.4 / 96, box[3] * 25.4 / 96)
            for number, page in reversed(list(enumerate(self._document.pages)))
            for name, box in page.anchors.items()
        }

    def write(self) -> bytes:
        """Return the PDF."""
        with one_at_a_time(), watching_log(self.remarks), _fixed_clock():
            return bytes(self._document.write_pdf())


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
