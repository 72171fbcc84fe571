"""Values through calamine, after a scan of the file for what calamine would not tell.

It gives an error cell as an empty one, and drops number formats and these kinds' merged ranges.
It also holds every cell from A1 to the farthest, and ends the process if memory runs out.
"""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from watertable.errors import quote
from watertable.inputs.files.text import MEGABYTE
from watertable.inputs.files.workbooks.archive import chunks
from watertable.inputs.files.workbooks.types import Merge, Rows, Worksheet, too_large

_MOST_CELLS = 5_000_000


class Cells(NamedTuple):
    """Neighbours in a row that hold the same, and how calamine's value becomes their text."""

    columns: range
    text: Callable[[Any], str]


@dataclass
class SheetLayout:
    """Where a sheet has something. Rows and columns count from 0."""

    name: str
    rows: list[tuple[range, list[Cells]]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    height: int = 0
    width: int = 0


class BookLayout:
    """Every sheet's layout, hidden ones too. It refuses as soon as a limit is passed."""

    def __init__(self, limit: int) -> None:
        self.sheets: list[SheetLayout] = []
        self._limit, self._letters, self._earlier_cells = limit, 0, 0

    def start(self, name: str) -> None:
        """Begin the layout of the next sheet."""
        self._earlier_cells += sum(sheet.height * sheet.width for sheet in self.sheets[-1:])
        self.sheets.append(SheetLayout(name))

    def add(self, rows: range, cells: list[Cells], letters: int) -> None:
        """Add equal rows to the latest sheet, each with that many letters of text."""
        sheet = self.sheets[-1]
        sheet.rows.append((rows, cells))
        sheet.height = max(sheet.height, rows.stop)
        sheet.width = max(sheet.width, *(run.columns.stop for run in cells))
        if self._earlier_cells + sheet.height * sheet.width > _MOST_CELLS:
            raise too_large(
                f"The sheet {quote(sheet.name)} spans {sheet.height:,} rows and {sheet.width:,} "
                f"columns; the limit is {_MOST_CELLS:,} cells a workbook"
            )
        self._letters += letters * len(rows)
        if self._letters > self._limit:
            raise too_large(
                f"The workbook's text is over the limit of {self._limit // MEGABYTE} MB"
            )


def calamine_sheets(archive: ZipFile, layout: BookLayout) -> Iterator[Worksheet]:
    """Yield each visible sheet of the layout, with calamine's values in its cells."""
    with CalamineWorkbook.from_filelike(_measured_copy(archive)) as book:
        hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
        for sheet in layout.sheets:
            if sheet.rows and sheet.name not in hidden:
                yield Worksheet(sheet.name, _rows(book, sheet), sheet.merges.copy)


def _measured_copy(archive: ZipFile) -> io.BytesIO:
    """calamine would unpack a member past the size that the archive declares for it."""
    file = io.BytesIO()
    with ZipFile(file, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            with copy.open(name.replace("\\", "/"), "w") as member:
                member.writelines(chunks(archive, name))
    file.seek(0)
    return file


def _rows(book: CalamineWorkbook, sheet: SheetLayout) -> Rows:
    values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
    for rows, cells in sheet.rows:
        for row in rows:
            found = values[row] if row < len(values) else []
            texts = [""] * max(run.columns.stop for run in cells)
            for columns, text in cells:
                value = found[columns.start] if columns.start < len(found) else ""
                texts[columns.start : columns.stop] = [text(value)] * len(columns)
            yield row + 1, texts


def present(value: Any) -> Any:
    """Return a value that the scan saw, and fail if calamine has lost it."""
    if value == "":
        raise ValueError("a cell's value is stored in an unusual way")
    return value
