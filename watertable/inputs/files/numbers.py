"""Numbers as people type them, in any digits and with either decimal mark."""

import math
import re
import unicodedata
from typing import Literal

from watertable.errors import BadValueError, quote

DecimalMark = Literal[".", ","]

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_ONE_GROUP = r"[+-]?[1-9]\d{0,2}%s\d{3}"
# Thousands as 1,000,000 or as the Indian 10,00,000.
_GROUPED = r"[+-]?[1-9]\d{0,2}(%(group)s\d{2,3})*%(group)s\d{3}(%(decimal)s\d*)?"
_GROUPINGS = [
    (group, re.compile(_GROUPED % {"group": re.escape(group), "decimal": decimal}))
    for group, decimal in ((",", r"\."), (".", ","), (" ", "[.,]"), ("'", "[.,]"), ("_", r"\."))
]


def ascii_digits(text: str) -> str:
    """Write the digits of any script, and their signs, in ASCII."""
    if text.isascii():
        return text
    # No compatibility folding here: it would read 10² as 102.
    text = "".join(str(unicodedata.decimal(c, c)) for c in text)
    return text.translate(str.maketrans("−–’٫，．％／", "--'.,.%/"))


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """Read a finite number.

    `decimal` is the file's decimal mark, if that is known. Without it a point is a decimal
    point, and "1,000", which could be one or a thousand, is refused.
    """
    typed = ascii_digits(text).strip()
    if decimal is None and re.fullmatch(_ONE_GROUP % ",", typed):
        raise ambiguous(typed)
    plain = _without_grouping(typed, decimal).replace(",", ".")
    if not _PLAIN.fullmatch(plain) or not math.isfinite(number := float(plain)):
        raise BadValueError(f"{quote(text)} is not a number.", "Write a number, such as 2.5.")
    return number + 0.0  # -0 becomes 0


def could_be_thousands(text: str, mark: DecimalMark) -> bool:
    """Tell whether `mark` in this number could be either a decimal mark or a thousands mark."""
    return re.fullmatch(_ONE_GROUP % re.escape(mark), ascii_digits(text).strip()) is not None


def ambiguous(typed: str) -> BadValueError:
    """Return the error for a number such as 1,500, which can be read in two ways."""
    whole, fraction = re.split("[.,]", typed)
    small = f"{whole}.{fraction}".rstrip("0").rstrip(".")
    clear = f"{small}0" if small == typed else small
    return BadValueError(
        f"{quote(typed)} is ambiguous: it could mean {whole}{fraction} or {small}.",
        f"Write {whole}{fraction} or {clear}.",
    )


def _without_grouping(typed: str, decimal: DecimalMark | None) -> str:
    mark = decimal or "."
    if could_be_thousands(typed, mark):
        return typed
    for group, pattern in _GROUPINGS:
        if pattern.fullmatch(typed):
            return typed.replace(group, "")
    return typed
