"""Find, from a log's first rows, which columns hold the time, the home and the water."""

import re
from itertools import pairwise
from typing import NamedTuple

from watertable.errors import quote, refuse
from watertable.inputs.files.numbers import DecimalMark
from watertable.inputs.logs.cells.amounts import decimal_mark, is_amount, split_unit
from watertable.inputs.logs.cells.dates import is_count, read_stamp
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import Pair, Sample
from watertable.inputs.logs.layout.series import refuse_mixed_series
from watertable.inputs.logs.layout.stated_unit import stated_unit
from watertable.inputs.logs.types import Hints, Remarks
from watertable.inputs.quantities.units import LITRES_IN, depth_unit_in, unit_in

_FEW_ROWS = 28
"""In a shorter log, a column of use is read in place of its total, which lacks the first day."""


class Columns(NamedTuple):
    """Where a log keeps its time, home and water, and how it writes them. Columns count from 0."""

    sample: Sample
    home: int | None
    water: int
    unit: str | None
    unit_column: int | None
    decimal: DecimalMark | None
    steps: str | None
    """The title of a column that holds the rises of this one, which is then a running total."""
    is_level: bool
    """Its title, or that of a column that moves with it, speaks of a tank's contents."""

    @property
    def names_a_total(self) -> bool:
        """Whether the water's title speaks of a running total."""
        return titles.TOTAL.search(self.sample.titles[self.water]) is not None


def find_columns(sample: Sample, hints: Hints, remarks: Remarks) -> Columns:
    """Work out the columns from a log's first rows, following the user's hints where given."""
    sheet, date, rest = sample.sheet, sample.date, sample.others
    labels = [i for i in sample.titled(titles.UNIT, rest) if _holds_units(sample, i)]
    numeric = [i for i in sample.mostly(is_amount) if i in rest and i not in labels]
    numeric = [i for i in numeric if not _keeps_time(sample, i, date)]
    if hints.home_column is not None:
        numeric = [i for i in numeric if i != sample.column(hints.home_column, "--home-column")]
    if hints.home is None and _is_a_survey(sample, rest, date):
        cause = "This looks like a survey with one row a home, not one home's log."
        if not hints.is_explicit:
            mend = (
                "Use `watertable plan` for a survey. For a log, give --kind, --column and --unit."
            )
            raise refuse(sample.place, cause, mend)
        remarks.warnings.append(cause)
    if hints.column is not None:
        water = sample.column(hints.column, "--column")
    else:
        choose = _level_column if hints.kind == "level" else _water_column
        water = choose(sample, numeric, hints, remarks)
        remarks.notes.append(f"The water is in the column {quote(sample.titles[water])}.")
    pair = None if hints.kind == "level" else sample.pair_with(water, numeric)
    home = home_column(sample, [column for column in rest if column != water], hints)
    if hints.kind != "uses":
        refuse_mixed_series(sample, water, home, hints, remarks)
    cells = [(sheet.place(row.number, water), row.cell(water)) for row in sample.rows]
    unit, unit_column = stated_unit(sample, water, labels, pair, hints, remarks)
    decimal = hints.decimal or decimal_mark(cells, sheet.delimiter, remarks)
    steps = sample.titles[pair.steps] if pair and pair.total == water else None
    levels = sample.titled(titles.LEVEL, [water, *numeric])
    is_level = any(i == water or sample.moves_with(water, i) for i in levels)
    return Columns(sample, home, water, unit, unit_column, decimal, steps, is_level)


def _keeps_time(sample: Sample, column: int, date: int) -> bool:
    """Tell whether a column of numbers is the rows' time again, as Unix time or a day number."""
    rows = [row.cells for row in sample.rows if len(row.cells) > column and row.cells[column]]
    for cells in (rows[0], rows[-1]):
        count, stamp = read_stamp(cells[column]), read_stamp(cells[date])
        if not (count and stamp and is_count(cells[column])):
            return False
        days = (stamp[0].ordinal(order) or 0 for order in ("dmy", "mdy"))
        if all(abs(day - (count[0].ordinal("ymd") or 0)) > 1 for day in days):
            return False
    return True


def _holds_units(sample: Sample, column: int) -> bool:
    """A column titled "units" may hold the amounts billed."""
    return not any(re.fullmatch(r"[\d.,]+", cell) for cell in sample.cells(column)[:50])


def could_be_home(sample: Sample, column: int) -> bool:
    """Tell whether a column's cells could name different homes."""
    is_size = titles.PEOPLE.search(sample.titles[column])
    return sample.varies(column) and not sample.is_yes_or_no(column) and not is_size


def _is_a_survey(sample: Sample, rest: list[int], date: int) -> bool:
    """Tell whether the rows are different homes, by their names, sizes and titles."""
    count = len(sample.rows)
    names = sample.titled(titles.HOME, rest) + sample.titled(titles.LABEL, rest)
    if any(could_be_home(sample, i) and 2 * len(set(sample.cells(i))) <= count for i in names):
        return False
    sizes = (sample.cells(i) for i in sample.titled(titles.PEOPLE, rest))
    sizes_differ = any(3 * sum(a != b for a, b in pairwise(cells)) > count for cells in sizes)
    texts = (i for i in rest if i in names or not is_amount(sample.cells(i)[0]))
    has_codes = any(len(set(sample.cells(i))) == count for i in texts)
    shares_dates = len(set(sample.cells(date))) < 0.7 * count
    is_named_so = bool(sample.titled(titles.SURVEY, sample.filled))
    return count > 2 and sum((sizes_differ, is_named_so, has_codes or shares_dates)) >= 2


def _water_column(sample: Sample, numeric: list[int], hints: Hints, remarks: Remarks) -> int:
    def rank(column: int) -> int:
        title = sample.titles[column]
        if titles.NOT_WATER.search(title) or titles.FACTOR.search(title):
            return -1
        if unit_in(title) or split_unit(sample.cells(column)[0])[1] in LITRES_IN:
            return 1
        if titles.TOTAL.search(title) or titles.AMOUNT.search(title):
            return 1
        return -bool(titles.HOME.search(title))

    best = [column for column in numeric if rank(column) == max(0, *map(rank, numeric))]
    best = [column for column in best if sample.varies(column) or rank(column)] or best
    if not best:
        mend = "Use a log of volumes or meter readings, and name their column with --column."
        if sample.titled(titles.LEVEL, numeric):
            mend = "For a tank's level, add --kind level. Or name the column with --column."
        raise refuse(sample.place, "No column plainly holds the water used.", mend)
    pair = sample.pair_with(best[0], numeric)
    if pair and set(best) <= {pair.total, pair.steps}:
        best = [_better_of(sample, pair, hints)]
    if best[1:]:
        cause = f"The column is ambiguous: the water could be in {sample.listed(best)}."
        mend = "Name one with --column. If each holds only a part of it, first add them up in one."
        raise refuse(sample.place, cause, mend)
    known = {*best, *((pair.total, pair.steps) if pair else ())}
    others = (i for i in numeric if rank(i) == 0 and i not in known)
    if unknown := [i for i in others if any(sample.numbers(i))]:
        remarks.warnings.append(
            f"The numbers in {sample.listed(unknown)} are not counted. If they are water too, add "
            "them up in one column; if not, confirm the choice with --column."
        )
    return best[0]


def _better_of(sample: Sample, pair: Pair, hints: Hints) -> int:
    """With --unit, the column that is titled as water, since that is the one it speaks of."""
    if hints.kind is not None:
        return pair.total if hints.kind == "total" else pair.steps
    is_whole = all(sample.numbers(pair.steps)) and len(sample.rows) < _FEW_ROWS
    return pair.steps if is_whole and (pair.ratio == 1 or not hints.unit) else pair.total


def _level_column(sample: Sample, numeric: list[int], hints: Hints, remarks: Remarks) -> int:
    """Litres if the log has them, since they need no shape."""
    varying = [
        i for i in numeric if sample.varies(i) and not re.search("batt|sig", sample.titles[i], re.I)
    ]
    levels = sample.titled(titles.LEVEL, varying)
    volumes = [i for i in varying if unit_in(sample.titles[i])]
    for found in (
        [i for i in volumes if i in levels or any(sample.moves_with(i, j) for j in levels)],
        [i for i in levels if depth_unit_in(sample.titles[i])][:1],
        levels,
        volumes,
        varying,
    ):
        if len(found) == 1:
            return found[0]
    raise refuse(sample.place, "No one column plainly holds the level.", "Name it with --column.")


def home_column(sample: Sample, among: list[int], hints: Hints) -> int | None:
    """Return the column that says which home each row is of, if there is one."""
    if hints.home_column is not None:
        return sample.column(hints.home_column, "--home-column")
    texts = [
        i
        for i in among
        if not unit_in(sample.titles[i])
        and not re.search("size", sample.titles[i], re.IGNORECASE)
        and not (sample.is_yes_or_no(i) and not sample.cells(i)[0].isdigit())
    ]
    homes = sample.titled(titles.HOME, texts)
    homes += [
        i
        for i in sample.titled(titles.SENSOR if hints.kind == "supply" else titles.LABEL, texts)
        if not re.search("reading|event|fixture", sample.titles[i], re.IGNORECASE)
        and 2 * len(set(sample.cells(i))) <= len(sample.rows)
    ]
    if hints.home is not None and not homes:
        cause = "No column is plainly the home's."
        raise refuse(sample.place, cause, "Name it with --home-column.", "--home")
    return homes[0] if homes else None
