"""Keep text in its own order among text that runs the other way.

WeasyPrint knows neither dir="auto" nor <bdi>, and forgets Unicode's isolating characters at a tag
or a line break. A span with an explicit direction works there as it does in a browser.
"""

import re
import unicodedata
from typing import Literal

from markupsafe import Markup, escape

Direction = Literal["ltr", "rtl"]

_DIGIT_GROUPS = re.compile(r"((?:\+|\((?=\d+\)))?\d+(?:(?:\) ?| \(|[ /-])\d+)+|\+\d+)")


def direction_of(text: str) -> Direction:
    """That of its first letter. Figures alone run left to right."""
    kinds = map(unicodedata.bidirectional, text)
    return "ltr" if next((k for k in kinds if k in ("L", "R", "AL")), "L") == "L" else "rtl"


def directed(html: Markup, direction: Direction) -> Markup:
    """Wrap HTML so that it runs in one direction, whichever way the page does."""
    # With no space and no quotation mark, the tag survives being put in an attribute, and
    # having its spaces made unbreakable.
    return Markup("<span\tdir={}>{}</span>").format(direction, html)


def isolated(text: str, around: Direction) -> Markup:
    """Plain text as HTML that reads rightly inside a line of the direction `around`."""
    own = direction_of(text)
    if own == "ltr":
        is_safe = around == "ltr" or re.fullmatch(r"[\d.,]*", text)
        return escape(text) if is_safe else directed(escape(text), own)
    # The groups of a phone number would be laid out from the right.
    parts = map(escape, _DIGIT_GROUPS.split(text))
    html = Markup().join(directed(part, "ltr") if i % 2 else part for i, part in enumerate(parts))
    return html if around == "rtl" else directed(html, own)
