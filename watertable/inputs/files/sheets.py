"""Stream the rows of a CSV file or a workbook as trimmed text."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from watertable.errors import Place, refuse
from watertable.inputs.files.libraries import require
from watertable.inputs.files.text import MEGABYTE, first_bytes, open_text, plain_spaces

SHEET_LIMIT = 200 * MEGABYTE
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
SHEET_SUFFIXES = (".csv", ".tsv", *WORKBOOK_SUFFIXES)
XLS_MARK = b"\xd0\xcf\x11\xe0"
_WORKBOOK_MARKS = (b"PK\x03\x04", XLS_MARK)
_END = "\uffff"
"""A last line for a CSV file, which an unclosed quotation swallows and so gives itself away."""


class Row(NamedTuple):
    """A row with something in it. `number` counts from 1, empty rows included."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """Return a cell, which is blank if the row ends before it. Columns count from 0."""
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    """A worksheet, or a whole CSV file. Read its rows before asking for the next sheet."""

    file: str
    name: str | None
    """None for CSV."""
    delimiter: str | None
    """None for a workbook."""
    rows: Iterator[Row]
    quick_count: Callable[[int], int] | None = None
    """Counts the rows without parsing them, where the format allows that."""

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        """Return the place of a row or a cell. Columns count from 0."""
        return Place(self.file, row, self.name, "" if column is None else column_letters(column))


def read_sheets(path: Path, *, fill_merged: bool = False) -> Iterator[Sheet]:
    """Yield a workbook's visible sheets, or a CSV file as one sheet.

    With `fill_merged`, a cell that is merged over several rows counts in each of them.
    """
    if _is_workbook(path):
        require("defusedxml.ElementTree")
        from watertable.inputs.files.workbooks.read import read_workbook

        yield from read_workbook(path, fill_merged=fill_merged)
        return
    with open_text(path, SHEET_LIMIT) as file:
        delimiter = _delimiter(file.read(65536))
        file.seek(0)
        yield Sheet(str(path), None, delimiter, _rows(path, iter(file), delimiter))


def count_rows(path: Path, stop: int, sheet: str | None = None) -> int:
    """Count the rows with something in them, quickly, giving up soon after `stop`.

    Hidden worksheets do not count. With `sheet`, only the worksheet of that name does.
    """
    return sum(
        one.quick_count(stop) if one.quick_count else sum(1 for _ in islice(one.rows, stop + 1))
        for one in read_sheets(path)
        if not (sheet and one.name) or one.name.casefold() == sheet.casefold()
    )


def _is_workbook(path: Path) -> bool:
    """Go by the first bytes, for many an export named .xls is text or a web page."""
    head, suffix = first_bytes(path, SHEET_LIMIT), path.suffix.lower()
    is_markup = head.removeprefix(codecs.BOM_UTF8).lstrip().startswith((b"<", b"MIME-"))
    if suffix in (".numbers", ".fods") or (suffix == ".xls" and is_markup):
        cause = "This is a web page or XML named .xls." if suffix == ".xls" else None
        mend = "Open it in a spreadsheet, and save it as .xlsx or CSV."
        raise refuse(Place(str(path)), cause or "This format cannot be read.", mend)
    return head.startswith(_WORKBOOK_MARKS) or (suffix in WORKBOOK_SUFFIXES and suffix != ".xls")


def _rows(path: Path, lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    number = 0
    reader = csv.reader(chain(lines, [_END]), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, cells in enumerate(reader, 1):
            cells = [plain_spaces(cell).strip() for cell in cells]
            if cells and cells[-1].endswith(_END):
                if cells != [_END]:
                    raise csv.Error("a quotation mark is never closed")
            elif any(cells) and not (number == 1 and cells[0].lower().startswith("sep=")):
                yield Row(number, cells)
    except csv.Error as error:
        raise refuse(
            Place(str(path), number, column=""),
            f"The CSV cannot be read from here on: {error}.",
            "Close the quotation mark, or save the file again from a spreadsheet.",
        ) from None


def _delimiter(head: str) -> str:
    """The delimiter that splits most rows into the same number of cells.

    csv.Sniffer is misled by titles and decimal commas. On a tie the comma loses, because it
    also occurs inside numbers and lists.
    """
    if declared := re.match(r'"?sep=(.)"?\s*\n', head, re.IGNORECASE):
        return declared[1]

    def agreement(delimiter: str) -> tuple[int, bool]:
        try:
            rows = list(csv.reader(io.StringIO(head), delimiter=delimiter))
        except csv.Error:
            return 0, False
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0), bool(widths) == (delimiter != ",")

    return max("\t;|,", key=agreement)


def column_letters(column: int) -> str:
    """Return the letters by which a spreadsheet knows a column: A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
