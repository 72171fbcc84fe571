"""Find, from the first rows of a log of amounts, which column holds the water, and in what unit."""

import math
import re
import statistics
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from watertable.errors import InputError, quote, refuse
from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.files.numbers import DecimalMark, ascii_digits, could_be_thousands
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.logs import titles
from watertable.inputs.logs.amounts import (
    doubt_about,
    is_amount,
    litres_in,
    split_unit,
    unit_of_label,
)
from watertable.inputs.logs.dates import is_count, read_stamp
from watertable.inputs.logs.sample import Sample
from watertable.inputs.logs.types import Hints, Remarks
from watertable.inputs.quantities.units import DEPTH_UNITS, LITRES_IN, depth_unit_in, unit_in

_FEW_ROWS = 28
"""In a shorter log, a column of use is read in place of its total, which lacks the first day."""
_DECLARED = re.compile(
    r"\b(?:units?(?: of measure(?:ment)?)?|uom|unidad|unit[eé]|einheit)\b[\s:=,]*(\S.*)", re.I
)
_MENTIONED = re.compile(
    r"\buse|usage|consum|verbrauch|volume|values|amounts|readings|measured", re.I
)
_GIVE = "Give the litres that 1 stands for, like --unit L or --unit 10ft3."


class Pair(NamedTuple):
    """A running total, and the column of its rises, which are `ratio` times as large."""

    total: int
    steps: int
    ratio: float


class Columns(Sample):
    """Where a log keeps its home and water, and how it writes them.

    They are worked out from the sample, following the user's hints where given.
    """

    def __init__(self, sheet: Sheet, head: Sequence[Row], hints: Hints, remarks: Remarks) -> None:
        super().__init__(sheet, head, hints, remarks)
        self.labels = [i for i in self.titled(titles.UNIT, self.others) if self._holds_units(i)]
        """The columns that name a unit."""
        numeric = [i for i in self.mostly(is_amount) if i in self.others and i not in self.labels]
        numeric = [i for i in numeric if not self._keeps_time(i)]
        if hints.home_column is not None:
            numeric = [i for i in numeric if i != self.column(hints.home_column, "--home-column")]
        self.numeric = numeric
        if hints.home is None and self._is_a_survey():
            self.object_to(
                "This looks like a survey with one row a home, not one home's log.",
                "Use `watertable plan` for a survey. For a log, give --kind, --column and --unit.",
                overruled=hints.is_explicit,
            )
        if hints.column is not None:
            water = self.column(hints.column, "--column")
        else:
            water = self._level_column() if hints.kind == "level" else self._water_column()
            self.note(f"The water is in the column {quote(self.titles[water])}.")
        self.water, self.title = water, self.titles[water]
        self.names_a_total = titles.TOTAL.search(self.title) is not None
        pair = None if hints.kind == "level" else self._pair_with(water)
        self.steps = self.titles[pair.steps] if pair and pair.total == water else None
        """The title of a column that holds the water's rises, which is then a running total."""
        self.home = self.home_column([column for column in self.others if column != water])
        if hints.kind != "uses":
            self.refuse_mixed_series(water, self.home)
        self.unit, self.unit_column = self._stated_unit(pair)
        self.decimal = hints.decimal or self._decimal_mark()
        levels = self.titled(titles.LEVEL, [water, *numeric])
        self.is_level = any(i == water or self._moves_with(water, i) for i in levels)
        """Its title, or that of a column that moves with it, speaks of a tank's contents."""

    def could_be_home(self, column: int) -> bool:
        """Tell whether a column's cells could name different homes."""
        is_size = titles.PEOPLE.search(self.titles[column])
        return self.varies(column) and not self.is_yes_or_no(column) and not is_size

    def _keeps_time(self, column: int) -> bool:
        """Tell whether a column of numbers is the time again, as Unix time or a day number."""
        rows = [row for row in self.rows if row.cell(column)]
        for row in (rows[0], rows[-1]):
            count, stamp = read_stamp(row.cell(column)), read_stamp(row.cell(self.date))
            if not (count and stamp and is_count(row.cell(column))):
                return False
            days = (stamp[0].ordinal(order) or 0 for order in ("dmy", "mdy"))
            if all(abs(day - (count[0].ordinal("ymd") or 0)) > 1 for day in days):
                return False
        return True

    def _holds_units(self, column: int) -> bool:
        """A column titled "units" may hold the amounts billed."""
        return not any(re.fullmatch(r"[\d.,]+", cell) for cell in self.cells(column)[:50])

    def _is_a_survey(self) -> bool:
        """Tell whether the rows are different homes, by their names, sizes and titles."""
        count = len(self.rows)
        names = self.titled(titles.HOME, self.others) + self.titled(titles.LABEL, self.others)
        if any(self.could_be_home(i) and self.repeats(i) for i in names):
            return False
        sizes = (self.cells(i) for i in self.titled(titles.PEOPLE, self.others))
        sizes_differ = any(3 * sum(a != b for a, b in pairwise(cells)) > count for cells in sizes)
        texts = (i for i in self.others if i in names or not is_amount(self.cells(i)[0]))
        has_codes = any(len(set(self.cells(i))) == count for i in texts)
        shares_dates = len(set(self.cells(self.date))) < 0.7 * count
        is_named_so = bool(self.titled(titles.SURVEY, self.filled))
        return count > 2 and sum((sizes_differ, is_named_so, has_codes or shares_dates)) >= 2

    def _water_column(self) -> int:
        ranks = {column: self._rank(column) for column in self.numeric}
        best = [column for column in ranks if ranks[column] == max(0, *ranks.values())]
        best = [column for column in best if self.varies(column) or ranks[column]] or best
        if not best:
            mend = "Use a log of volumes or meter readings, and name their column with --column."
            if self.titled(titles.LEVEL, self.numeric):
                mend = "For a tank's level, add --kind level. Or name the column with --column."
            raise self.refusal("No column plainly holds the water used.", mend)
        pair = self._pair_with(best[0])
        paired = {pair.total, pair.steps} if pair else set()
        if pair and set(best) <= paired:
            best = [self._better_of(pair)]
        if best[1:]:
            raise self.refusal(
                f"The column is ambiguous: the water could be in {self.listed(best)}.",
                "Name one with --column. If each holds only a part of it, first add them up in "
                "one.",
            )
        others = (i for i in ranks if ranks[i] == 0 and i not in {*best, *paired})
        if unknown := [i for i in others if any(self.numbers(i))]:
            self.warn(
                f"The numbers in {self.listed(unknown)} are not counted. If they are water too, "
                "add them up in one column; if not, confirm the choice with --column."
            )
        return best[0]

    def _rank(self, column: int) -> int:
        """Return 1 if the column seems to hold water, -1 if something else, and otherwise 0."""
        title = self.titles[column]
        if titles.NOT_WATER.search(title) or titles.FACTOR.search(title):
            return -1
        if unit_in(title) or split_unit(self.cells(column)[0])[1] in LITRES_IN:
            return 1
        if titles.TOTAL.search(title) or titles.AMOUNT.search(title):
            return 1
        return -bool(titles.HOME.search(title))

    def _better_of(self, pair: Pair) -> int:
        """With --unit, the column that is titled as water, since that is the one it speaks of."""
        if self.hints.kind is not None:
            return pair.total if self.hints.kind == "total" else pair.steps
        is_whole = all(self.numbers(pair.steps)) and len(self.rows) < _FEW_ROWS
        return pair.steps if is_whole and (pair.ratio == 1 or not self.hints.unit) else pair.total

    def _level_column(self) -> int:
        """Litres if the log has them, since they need no shape."""
        measured = (i for i in self.numeric if not re.search("(?i)batt|sig", self.titles[i]))
        varying = [i for i in measured if self.varies(i)]
        levels = self.titled(titles.LEVEL, varying)
        volumes = [i for i in varying if unit_in(self.titles[i])]
        for found in (
            [i for i in volumes if i in levels or any(self._moves_with(i, j) for j in levels)],
            [i for i in levels if depth_unit_in(self.titles[i])][:1],
            levels,
            volumes,
            varying,
        ):
            if len(found) == 1:
                return found[0]
        raise self.refusal("No one column plainly holds the level.", "Name it with --column.")

    def _pair_with(self, column: int) -> Pair | None:
        """Return the running total and its rises of which this column is one half, if any."""
        for other in (i for i in self.numeric if i != column):
            for total, steps in ((column, other), (other, column)):
                if ratio := _ratio(self._both(total, steps)):
                    return Pair(total, steps, ratio)
        return None

    def _moves_with(self, one: int, other: int) -> bool:
        """Tell whether two columns are one quantity in two units."""
        rows = self._both(one, other)
        if len(rows) < 4 or not np.ptp(rows, axis=0).all():
            return False
        return bool(abs(np.corrcoef(np.transpose(rows))[0, 1]) > 0.98)

    def _both(self, one: int, other: int) -> list[tuple[float, float]]:
        pairs = zip(self.numbers(one), self.numbers(other), strict=True)
        return [(a, b) for a, b in pairs if a is not None and b is not None]

    def _stated_unit(self, pair: Pair | None) -> tuple[str | None, int | None]:
        """Return the unit, and the column that names it row by row, if there is one.

        The title, the cells, other columns and the rows above the table must all agree.
        """
        title, asked = self.title if self.header else "", self.hints.unit
        label = self._label_column()
        if label is not None:
            named = self.cells(label)[0]
        else:
            named = self._named_above(is_titled=bool(unit_in(title)))
        stated = unit_of_label(named)
        if asked:
            if stated and unit_in(asked) and not _agree(stated, asked):
                self.warn(f"--unit overrides the log's own unit, {quote(named)}.")
            return asked, None
        in_cells = (split_unit(cell)[1] for cell in self.cells(self.water))
        if self.hints.kind == "level" and not unit_in(title) and not stated:
            return next(in_cells, None) or depth_unit_in(title) or depth_unit_in(named), None
        if doubt := doubt_about(title) or (None if stated else doubt_about(named)):
            raise InputError(doubt.at(self.sheet.place(self.place.line, self.water), title))
        for column in self.titled(titles.FACTOR, self.filled):
            if column != self.water and any(x not in (None, 1) for x in self.numbers(column)):
                cause = f"The unit is ambiguous: {quote(self.titles[column])} may multiply it."
                raise self.refusal(cause, _GIVE)
        own = unit_in(title) or next(filter(None, in_cells), None)
        if own in DEPTH_UNITS:
            return own, None
        said = list(filter(None, (own, stated, pair and self._unit_through(pair))))
        if not all(_agree(said[0], other) for other in said):
            listed = " and ".join(said)
            cause = f"The log's columns disagree on the unit of {quote(title)}: {listed}."
            raise self.refusal(cause, _GIVE)
        return next(iter(said), None), label if stated else None

    def _named_above(self, *, is_titled: bool) -> str:
        """Return the words for the unit in a row under the titles, or in a heading over them.

        A heading that only mentions a unit counts if the column's title has none.
        """
        above, header = self.above, self.header.number if self.header else math.inf
        under = [row.cell(self.water) for row in above if row.number > header]
        lines = [" ".join(filter(None, row.cells)) for row in above if row.number < header]
        cells = [cell for row in above if row.number < header for cell in row.cells]
        declared = [match[1] for text in cells + lines if (match := _DECLARED.search(text))]
        # Dates and totals in such a heading are no multiples of its unit, but 100 or 1000 may be.
        plain = (re.sub(r"(?<![\w^])(?!1,?0+s?\b)\d[\d.,/-]*", "", line) for line in lines)
        mentioned = [line for line in plain if _MENTIONED.search(line) and not is_titled]
        for text in under + declared:
            if unit_in(text) or doubt_about(text) or depth_unit_in(text):
                return text
        return next((line for line in mentioned if unit_in(line)), "")

    def _label_column(self) -> int | None:
        """Of several unit columns, the one titled after the water, or the next to its right."""
        labels = [i for i in self.labels if i != self.water]
        own = [i for i in labels if self.title.casefold() in self.titles[i].casefold()]
        return next(iter(own + [i for i in labels if i > self.water] + labels), None)

    def _unit_through(self, pair: Pair) -> str | None:
        """The unit that follows from the title of the water's running total, or of its rises."""
        other, ratio = (pair.steps, pair.ratio) if self.steps else (pair.total, 1 / pair.ratio)
        title = self.titles[other]
        if not (unit := unit_in(title)) or doubt_about(title):
            return None
        litres = litres_in(unit) * ratio
        return unit if ratio == 1 else "L" if math.isclose(litres, 1) else f"{litres:.6g} L"

    def _decimal_mark(self) -> DecimalMark | None:
        """Return the decimal mark that the water's cells show, or None if they show none."""
        typed = {
            row.number: ascii_digits(split_unit(cell)[0])
            for row in self.rows
            if not isinstance(cell := row.cell(self.water), StoredNumber) and is_amount(cell)
        }
        marks: tuple[DecimalMark, ...] = (".", ",")
        for mark, other in (marks, marks[::-1]):
            for cell in typed.values():
                last = cell.rfind(mark) > cell.rfind(other) and cell.count(mark) == 1
                if (last and not could_be_thousands(cell, mark)) or cell.count(other) > 1:
                    return mark
        for mark in marks:
            doubtful = [row for row, cell in typed.items() if could_be_thousands(cell, mark)]
            if not doubtful or (mark == "." and self.sheet.delimiter != ";"):
                continue
            if mark == "," and self.sheet.delimiter == ";" and len(doubtful) == len(typed):
                self.note("Commas are decimal commas, as is usual with semicolons.")
                return mark
            cell, place = typed[doubtful[0]], self.sheet.place(doubtful[0], self.water)
            cause = f"{quote(cell)} is ambiguous: {quote(mark)} may mark decimals or thousands."
            mend = "Name the decimal mark, with --decimal point or --decimal comma."
            raise refuse(place, cause, mend)
        return None


def _ratio(rows: list[tuple[float, float]]) -> float | None:
    """Sorted by their total, rows are in order, however they came and whatever homes they mix."""
    rows = sorted(rows, key=lambda row: (row[0], -row[1]))
    ratios = [step / (b - a) for (a, _), (b, step) in pairwise(rows) if b > a and step > 0]
    if len(ratios) < 2 or len({step for _, step in rows}) < 2:
        return None
    usual = statistics.median(ratios)
    agree = sum(abs(ratio - usual) <= 0.02 * usual for ratio in ratios)
    return float(f"{usual:.3g}") if 10 * agree > 8 * len(ratios) else None


def _agree(one: str, other: str) -> bool:
    is_gallons = "gal" in one and "gal" in other  # whose they are is settled later
    return math.isclose(litres_in(one), litres_in(other), rel_tol=0.21 if is_gallons else 0.02)
