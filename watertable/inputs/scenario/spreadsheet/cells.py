"""A spreadsheet's cell, as the text that would be typed for its key."""

import re
from collections.abc import Iterator
from contextlib import suppress

from watertable.errors import BadValueError, Place, quote
from watertable.inputs.files.cells import StoredNumber, require_value
from watertable.inputs.files.numbers import DecimalMark, ambiguous, ascii_digits, could_be_thousands
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.scenario.keys import KEYS, TEXT_KEYS
from watertable.inputs.scenario.tree import Node

_NUMBER = re.compile(r"\d(?:[\d.,]*\d)?")
_ROUNDED_OFF = re.compile(r"\d([.,]\d+)?E\+\d\d")
_LISTS = ("tank.containers", "supply.gaps", "scrub_months")
"""Keys in whose values a comma may part two numbers."""


class CellReader:
    """A reader of cells that settles decimal marks by the sheet's other numbers."""

    def __init__(self, sheet: Sheet, keys: list[str], rows: list[Row]) -> None:
        figures = [cell for row in rows for cell in _figures(keys, row)]
        typed = {_mark(cell) for cell in figures if not isinstance(cell, StoredNumber)}
        self._points_may_group = "," in typed or (sheet.delimiter == ";" and "." not in typed)
        self._commas_group = "." in typed and "," not in typed
        # A stored number hides how it was typed, so it speaks only for litres: 1.5 L is no tank.
        self._commas_group_litres = "," not in typed and "." in set(map(_mark, figures))

    def text(self, key: str, cell: str) -> str:
        """Return a cell as the text that would be typed for its key in a scenario file."""
        if not key:
            raise BadValueError(
                f"{quote(cell)} stands under no key.",
                "Give the column a title. In a CSV, put a value that holds a comma in quotation "
                "marks.",
            )
        require_value(cell)
        if isinstance(cell, StoredNumber):
            return cell.shown if key in TEXT_KEYS else _with_unit(key, cell)
        if key == "contact" and _ROUNDED_OFF.fullmatch(cell):
            raise BadValueError(
                f"{quote(cell)} is a number that a spreadsheet has rounded: digits are lost.",
                "Format the column as text, and type it again.",
            )
        return (
            cell if key in TEXT_KEYS else _NUMBER.sub(lambda m: self._plain(key, cell, m[0]), cell)
        )

    def _plain(self, key: str, cell: str, number: str) -> str:
        if self._points_may_group and could_be_thousands(number, "."):
            raise ambiguous(ascii_digits(number))
        groups = self._commas_group or (
            self._commas_group_litres and re.search("litres|under", key)
        )
        if groups and could_be_thousands(number, ",") and not _is_list(key, cell):
            return number.replace(",", "")
        return number


def _is_list(key: str, cell: str) -> bool:
    return key in _LISTS or cell.startswith(("[", "{"))


def _figures(keys: list[str], row: Row) -> Iterator[str]:
    for key, cell in zip(keys, row.cells, strict=False):
        if key not in TEXT_KEYS and not _is_list(key, cell):
            yield cell


def _mark(cell: str) -> DecimalMark | None:
    """Return the decimal mark that this cell surely has, or None."""
    for number in _NUMBER.findall(cell):
        if re.fullmatch(r"\d+,\d+", number) and not could_be_thousands(number, ","):
            return ","
        if re.fullmatch(r"[\d,]+\.\d+", number) and not could_be_thousands(number, "."):
            return "."
    return None


def _with_unit(key: str, cell: StoredNumber) -> str:
    """2 shown as "2 kL" is 2 kL. Words that the key does not know are only for show."""
    if key in KEYS and re.search(r"[^\W\d]", cell.unit):
        with suppress(BadValueError):
            value = KEYS[key].read(Node(Place(""), f"{cell} {cell.unit}"))
            if not getattr(value, "currency_sign", ""):
                return f"{cell} {cell.unit}"
    return str(cell)
