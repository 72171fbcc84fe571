"""The cells of a log's water column."""

import math
import re
from collections.abc import Sequence

from watertable.errors import BadValueError, Place, quote, refuse
from watertable.inputs.files.cells import StoredNumber, UnsavedFormula
from watertable.inputs.files.numbers import (
    DecimalMark,
    ascii_digits,
    could_be_thousands,
    parse_number,
)
from watertable.inputs.logs.cells.units import converted
from watertable.inputs.logs.types import Remarks
from watertable.inputs.quantities.units import DEPTH_UNITS, unit_in

_LARGEST = 1e15
_WITH_UNIT = re.compile(r"(.*?\d)\s*([^\W\d][^\d]*3?|%)")


def split_unit(cell: str) -> tuple[str, str | None]:
    """Split a cell such as "120 L" or "95%" into its number and its unit, if it has one."""
    if isinstance(cell, StoredNumber) and cell.unit and (shown := _unit_named(cell.unit)):
        return cell.removesuffix("%"), shown
    match = _WITH_UNIT.fullmatch(cell)
    unit = _unit_named(match[2]) if match else None
    return (match[1], unit) if match and unit else (cell, None)


def _unit_named(text: str) -> str | None:
    return unit_in(text) or (text if text in DEPTH_UNITS else None)


def is_amount(cell: str) -> bool:
    """Tell whether the cell is a number, with or without a unit, or a formula for one."""
    try:
        parse_number(split_unit(cell)[0], ".")
    except BadValueError:
        return isinstance(cell, UnsavedFormula)
    return True


def read_amount(cell: str, decimal: DecimalMark | None, unit: str | None) -> float | None:
    """Read an amount in `unit`. Return None for a cell with no digit, such as "n/a"."""
    if isinstance(cell, UnsavedFormula):
        raise cell.error()
    if len(cell) < 16 and cell.isdecimal():
        return float(cell)
    if not any(map(str.isdigit, cell)):
        return None
    number, own = split_unit(cell)
    amount = parse_number(number, "." if isinstance(cell, StoredNumber) else decimal)
    if own and not unit:
        raise BadValueError(f"Only some cells name a unit, as {quote(cell)} does.", "Add --unit.")
    if not math.fabs(amount) < _LARGEST:
        raise BadValueError(f"{quote(cell)} is too large.", "Correct it, or leave the cell empty.")
    return converted(amount, own, unit) if own and unit else amount


def decimal_mark(
    cells: Sequence[tuple[Place, str]], delimiter: str | None, remarks: Remarks
) -> DecimalMark | None:
    """Return the decimal mark that these cells show, or None if they show none."""
    typed = [
        (place, ascii_digits(split_unit(cell)[0]))
        for place, cell in cells
        if not isinstance(cell, StoredNumber) and is_amount(cell)
    ]
    marks: tuple[DecimalMark, ...] = (".", ",")
    for mark, other in (marks, marks[::-1]):
        for _, cell in typed:
            last = cell.rfind(mark) > cell.rfind(other) and cell.count(mark) == 1
            if (last and not could_be_thousands(cell, mark)) or cell.count(other) > 1:
                return mark
    for mark in marks:
        doubtful = [(place, cell) for place, cell in typed if could_be_thousands(cell, mark)]
        if not doubtful or (mark == "." and delimiter != ";"):
            continue
        if mark == "," and delimiter == ";" and len(doubtful) == len(typed):
            remarks.notes.append("Commas are decimal commas, as is usual with semicolons.")
            return mark
        place, cell = doubtful[0]
        raise refuse(
            place,
            f"{quote(cell)} is ambiguous: {quote(mark)} may mark decimals or thousands.",
            "Name the decimal mark, with --decimal point or --decimal comma.",
        )
    return None
