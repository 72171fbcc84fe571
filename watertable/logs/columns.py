"""Find, from a log's first rows, which columns hold the time, the home and the water."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from watertable.errors import InputError, one_of, quote, refuse
from watertable.files.numbers import DecimalMark
from watertable.files.sheets import Row, Sheet
from watertable.logs.amounts import decimal_mark, is_amount, split_unit
from watertable.logs.dates import is_count, read_clock, read_stamp
from watertable.logs.types import Hints, Remarks
from watertable.logs.units import doubt_about, unit_in

_TIME = re.compile("dat|time|zeit|day|stamp|epoch|fecha|tarehe|when", re.IGNORECASE)
_HOME = re.compile("home|house|haus|user|customer|account|family|consumer|propert", re.IGNORECASE)
_LABEL = re.compile(r"(\b|_)(id|key|site|serial|device|entity|flat|meter|name)(\b|_)|Id$", re.I)
_TOTAL = re.compile("reading|total|cumul|meter|stand|counter|index|register|state", re.IGNORECASE)
_AMOUNT = re.compile("water|wasser|vol|us(e|age)|consum|verbrauch|amount|diff|delta", re.IGNORECASE)
_OTHER = re.compile(
    r"flow ?_?rate|rate|[gl]pm|/ ?(s|min|h)|duration|peak|temp|press|price|cost|batter|people"
    r"|person|size|level|height|depth|(\b|_)(id|no|number|key)(\b|_)",
    re.IGNORECASE,
)


class Columns(NamedTuple):
    """Indices count from 0."""

    titles: list[str]
    first_row: int
    most_cells: int | None
    """The header's width, where a comma in a number would add a cell."""
    date: int
    clock: int | None
    home: int | None
    water: int
    unit: str | None
    decimal: DecimalMark | None
    spare: list[str]
    """The titles of the other columns that hold anything."""

    @property
    def names_a_total(self) -> bool:
        return _TOTAL.search(self.titles[self.water]) is not None


class _Sample:
    """The header and the dated rows under it."""

    def __init__(self, sheet: Sheet, header: Row | None, rows: Sequence[Row]) -> None:
        self.sheet, self.rows = sheet, rows
        width = max(len(row.cells) for row in (*rows, *filter(None, [header])))
        titles = [*(header.cells if header else ()), *[""] * width]
        self.titles = [titles[i] or str(sheet.place(1, i).column) for i in range(width)]
        self.place = sheet.place((header or rows[0]).number)
        self.filled = [i for i in range(width) if self.cells(i)]

    def cells(self, column: int) -> list[str]:
        return [r.cells[column] for r in self.rows if column < len(r.cells) and r.cells[column]]

    def mostly(self, test: Callable[[str], object]) -> list[int]:
        """The columns in which most cells with a digit pass."""
        some = {i: [c for c in self.cells(i) if re.search(r"\d", c)][:200] for i in self.filled}
        return [i for i, cs in some.items() if 2 * sum(bool(test(c)) for c in cs) > len(cs)]

    def named(self, title: str, flag: str) -> int:
        letters = [self.sheet.place(1, i).column or "" for i in range(len(self.titles))]
        for names in (self.titles, letters):
            folded = [" ".join(name.casefold().split()) for name in names]
            if (wanted := " ".join(title.casefold().split())) in folded:
                return folded.index(wanted)
        cause = f"No column is titled {quote(title)}."
        raise refuse(self.place, cause, f"Use {self.listed(self.filled)}.", flag)

    def listed(self, columns: Sequence[int]) -> str:
        return one_of(quote(self.titles[column]) for column in columns[:12])


def first_record(head: Sequence[Row]) -> int | None:
    """The index of the first row with a date and a number. Title lines may hold dates too."""
    timed: set[int] = set()
    for index, row in enumerate(head):
        dates = [
            i for i, c in enumerate(row.cells) if read_stamp(c) and (i in timed or not is_count(c))
        ]
        if dates and any(is_amount(c) for i, c in enumerate(row.cells) if i != dates[0]):
            while index and _has_date(head[index - 1], dates[0]):  # days with nothing written
                index -= 1
            return index
        timed |= {i for i, cell in enumerate(row.cells) if _TIME.search(cell)}
    return None


def find_columns(sheet: Sheet, head: Sequence[Row], hints: Hints, remarks: Remarks) -> Columns:
    start = first_record(head) or 0
    width = sum(map(bool, head[start].cells))
    above = [row for row in head[:start] if sum(map(bool, row.cells)) >= min(width, 2)]
    header = max(reversed(above[-2:]), key=_likeness_to_header, default=None)
    sample = _Sample(sheet, header, head[start:])
    date, clock = _time_columns(sample)
    sample = _Sample(sheet, header, [row for row in head[start:] if _has_date(row, date)])
    rest = [column for column in sample.filled if column not in (date, clock)]
    water = _water_column(sample, rest, hints, remarks)
    rest = [column for column in rest if column != water]
    home = _home_column(sample, rest, hints)
    cells = [(sheet.place(r.number, water), r.cells[water]) for r in sample.rows if r.cells[water:]]
    if header and not hints.unit and (doubt := doubt_about(sample.titles[water])):
        raise InputError(doubt.at(sheet.place(header.number, water), sample.titles[water]))
    labels = (
        c
        for i in rest
        if re.search("unit|einheit", sample.titles[i], re.I)
        for c in sample.cells(i)
    )
    units = (
        hints.unit,
        unit_in(sample.titles[water]) if header else None,
        *(split_unit(cell)[1] for _, cell in cells),
        *map(unit_in, labels),
    )
    return Columns(
        sample.titles,
        head[start].number,
        len(header.cells) if header and sheet.delimiter == "," else None,
        date,
        clock,
        home,
        water,
        unit=next(filter(None, units), None),
        decimal=hints.decimal or decimal_mark(cells, sheet.delimiter, remarks),
        spare=[sample.titles[column] for column in rest if column != home],
    )


def _has_date(row: Row, column: int) -> bool:
    return column < len(row.cells) and read_stamp(row.cells[column]) is not None


def _likeness_to_header(row: Row) -> int:
    return sum(bool(cell) and not is_amount(cell) and not read_stamp(cell) for cell in row.cells)


def _time_columns(sample: _Sample) -> tuple[int, int | None]:
    counts = sample.mostly(is_count)
    dated = [i for i in sample.mostly(read_stamp) if i not in counts]
    dated += [i for i in counts if _TIME.search(sample.titles[i])]
    if not dated:
        cause = "No column holds mostly dates."
        raise refuse(sample.place, cause, "Write each row's date like 2026-01-31.")
    clocks = sample.mostly(lambda cell: read_clock(cell) is not None)
    titled = (
        i
        for i in clocks
        if ":" in sample.cells(i)[0] or re.search("time|zeit", sample.titles[i], re.I)
    )
    return dated[0], next((i for i in titled if not _OTHER.search(sample.titles[i])), None)


def _water_column(sample: _Sample, rest: list[int], hints: Hints, remarks: Remarks) -> int:
    if hints.column is not None:
        return sample.named(hints.column, "--column")

    def rank(column: int) -> int:
        title = sample.titles[column]
        if _OTHER.search(title):
            return -1
        if unit_in(title) or split_unit(sample.cells(column)[0])[1]:
            return 1
        return 1 if _TOTAL.search(title) or _AMOUNT.search(title) else -bool(_HOME.search(title))

    numeric = [column for column in sample.mostly(is_amount) if column in rest]
    best = [column for column in numeric if rank(column) == max(0, *map(rank, numeric))]
    if len(best) == 2:
        best = [a for a, b in (best, best[::-1]) if _is_total_of(sample, a, b)][:1] or best
    if not best:
        mend = "Use a log of volumes or meter readings, and name their column with --column."
        raise refuse(sample.place, "No column plainly holds the water used.", mend)
    if best[1:]:
        cause = f"The column is ambiguous: the water could be in {sample.listed(best)}."
        raise refuse(sample.place, cause, "Name one with --column.")
    if unknown := [column for column in numeric if rank(column) == 0 and column not in best]:
        remarks.warnings.append(
            f"The numbers in {sample.listed(unknown)} are not counted. If they are water too, add "
            "them up in one column; if not, confirm the choice with --column."
        )
    remarks.notes.append(f"The water is in the column {quote(sample.titles[best[0]])}.")
    return best[0]


def _is_total_of(sample: _Sample, running: int, steps: int) -> bool:
    """Whether one column holds the steps of the other, whatever the order of the rows."""
    try:
        pairs = [(float(row.cells[running]), float(row.cells[steps] or 0)) for row in sample.rows]
    except (ValueError, IndexError):
        return False
    totals = {round(total, 6) for total, _ in pairs}
    agree = [round(total - step, 6) in totals for total, step in pairs if step]
    return 10 * sum(agree) > 8 * len(agree)


def _home_column(sample: _Sample, rest: list[int], hints: Hints) -> int | None:
    if hints.home_column is not None:
        return sample.named(hints.home_column, "--home-column")
    texts = [i for i in rest if not unit_in(sample.titles[i]) and "size" not in sample.titles[i]]
    homes = [i for i in texts if _HOME.search(sample.titles[i])]
    homes += [
        i
        for i in texts
        if _LABEL.search(sample.titles[i])
        and not re.search("reading|event|fixture", sample.titles[i], re.IGNORECASE)
        and 2 * len(set(sample.cells(i))) <= len(sample.rows)
    ]
    if hints.home is not None and not homes:
        cause = "No column is plainly the home's."
        raise refuse(sample.place, cause, "Name it with --home-column.", "--home")
    return homes[0] if homes else None
