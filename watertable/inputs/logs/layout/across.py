"""Turn a log whose dates run across the top into one with a row for each date."""

from collections.abc import Sequence

from watertable.errors import Place
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs.cells.amounts import is_amount
from watertable.inputs.logs.cells.dates import is_count, read_stamp
from watertable.inputs.logs.layout import titles

_TITLE_ROWS = 10


class _Turned(Sheet):
    """Its rows are numbered as the cells that they came from, so errors can name those."""

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        line, across = divmod(row or 0, _WIDEST)
        return super().place(line or None, across if line else column)


_WIDEST = 10**7


def turned(sheet: Sheet, head: Sequence[Row]) -> Sheet | None:
    """Return the sheet with a row for each date, or None if its dates do not run across.

    Where several lines lie under the dates, each becomes a home.
    """
    for index, top in enumerate(head[: min(_TITLE_ROWS, len(head) - 1)]):
        dates = [i for i, cell in enumerate(top.cells) if read_stamp(cell) and not is_count(cell)]
        under = [cell for i, cell in enumerate(head[index + 1].cells) if i in set(dates) and cell]
        if len(dates) >= 3 and 2 * sum(map(is_amount, under)) > len(under):
            return _turn(sheet, top, dates, head[index + 1 :])
    return None


def _turn(sheet: Sheet, top: Row, dates: list[int], lines: Sequence[Row]) -> Sheet:
    labels = top.cells[: dates[0]]
    units = [i for i, label in enumerate(labels) if titles.UNIT.search(label)]
    names = [i for i in range(len(labels)) if i not in units]

    def name_of(line: Row) -> str:
        return " ".join(line.cells[i] for i in names if i < len(line.cells)) or f"row {line.number}"

    said = " ".join(labels[i] for i in names) if lines[1:] else name_of(lines[0])
    amount = "water " + titles.NOT_WATER.sub("", said) + " level" * bool(titles.LEVEL.search(said))
    rows = [Row(top.number * _WIDEST, ["date", amount, "home", *(labels[i] for i in units)])]
    for line in lines:
        unit = [line.cell(i) for i in units]
        rows += [
            Row(line.number * _WIDEST + i, [top.cells[i], line.cells[i], name_of(line), *unit])
            for i in dates
            if i < len(line.cells)
        ]
    return _Turned(sheet.file, sheet.name, ";" if sheet.delimiter == ";" else "\t", iter(rows))
