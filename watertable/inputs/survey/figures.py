"""All the columns of a survey that hold figures, and what they say of each row."""

import math
import re
from collections.abc import Sequence

from watertable.errors import BadValueError, InputError, quote
from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.words import NUMBER, in_english, is_unanswered
from watertable.inputs.scenario.keys import TEXT_KEYS
from watertable.inputs.scenario.spreadsheet.cells import CellReader
from watertable.inputs.survey.answers.column import Column, Instructions, Outcome
from watertable.inputs.survey.answers.meaning import Meaning
from watertable.inputs.survey.answers.units import UNIT, VESSEL
from watertable.inputs.survey.answers.volumes import VOLUME_KEYS
from watertable.inputs.survey.columns import Source
from watertable.inputs.survey.table import SurveyTable, cell_of
from watertable.inputs.survey.ticks import is_ticked

_UNIT_TITLE = re.compile(r"\b(units?|uom|unidad|unite|unidade|measure\w*)\b")


class Figures:
    """Reads each key's columns. A column that cannot be used at all raises InputError."""

    def __init__(self, table: SurveyTable, sources: dict[str, Source], rows: Sequence[Row]) -> None:
        self.table, self.rows = table, rows
        self.sources = {key: source for key, source in sources.items() if key not in TEXT_KEYS}
        keys = {i: key for key, source in self.sources.items() for i in source.columns}
        every_key = [keys.get(i, "notes") for i in range(len(table.titles))]
        cells = CellReader(table.sheet, every_key, list(rows))
        self.unit_columns = {
            i: found
            for i, key in keys.items()
            if key in VOLUME_KEYS and (found := self._unit_column(i, keys)) is not None
        }
        """For a column of volumes, the column that names the unit of each row."""
        self.columns = {
            (key, i): self._column(key, i, cells)
            for key, source in self.sources.items()
            for i in (() if source.ticks else source.columns)
        }

    def outcome(self, key: str, row: Row) -> tuple[Outcome, int]:
        """Return what a row says for a key, and the column in which any fault stands."""
        source = self.sources[key]
        if source.ticks:
            return self._ticked(source, row)
        parts = {i: self.columns[key, i].outcome(self._answer(row, i)) for i in source.columns}
        first = source.columns[0]
        if len(parts) == 1 or not any(parts.values()):
            return parts[first], first
        total = []
        for column, part in parts.items():
            if part is None:
                title = self.table.titles[column]
                mend = (
                    f"Fill it in, with 0 for none. If a blank is none, add --recode "
                    f'"{title}: blank=0".'
                )
                part = BadValueError(f"{quote(title)} has no number to add to the others.", mend)
            if isinstance(part, BadValueError):
                return part, column
            total.append(part.amount or 0.0)
        return Meaning(key, f"{math.fsum(total):.15g}", "", math.fsum(total)), first

    def _column(self, key: str, index: int, cells: CellReader) -> Column:
        table, title = self.table, self.table.titles[index]
        said = Instructions(
            table.recoded.get(index, {}), table.units.get(index), table.subtitles.get(index, "")
        )
        answers = [self._answer(row, index) for row in self.rows]
        try:
            column = Column(key, title, answers, cells, table.options, said)
            if error := column.refusal():
                raise BadValueError(f"{quote(title)} cannot be read. {error.cause}", error.mend)
        except BadValueError as error:
            raise InputError(error.at(table.sheet.place(table.place.line, index), key)) from None
        return column

    def _answer(self, row: Row, column: int) -> str:
        """Return a cell, joined to its unit if that stands in another column."""
        cell = cell_of(row, column)
        if column not in self.unit_columns or not re.fullmatch(NUMBER, cell):
            return cell
        unit = self.table.text(row, self.unit_columns[column])
        return cell if is_unanswered(unit) else f"{cell} {unit}"

    def _unit_column(self, column: int, figures: dict[int, str]) -> int | None:
        """Find a column of units right after this one, or one that is titled after it."""
        table = self.table
        own = set(in_english(table.titles[column]).split())
        if column in table.units:
            return None
        for other in sorted(
            set(range(len(table.titles))) - set(figures), key=lambda i: i != column + 1
        ):
            words = in_english(table.titles[other])
            is_titled = bool(_UNIT_TITLE.search(words))
            rest = set(_UNIT_TITLE.sub("", words).split()) - {"of", "(", ")"}
            if other != column + 1 and not (is_titled and rest <= own):
                continue
            cells = [in_english(table.text(row, other)) for row in self.rows if cell_of(row, other)]
            pattern = rf"(\d+ litre )?({UNIT}|{VESSEL})" if is_titled else UNIT
            is_coded = is_titled and all(cell.isdecimal() for cell in cells) and rest <= own
            if cells and (
                is_coded or 2 * sum(bool(re.fullmatch(pattern, c)) for c in cells) > len(cells)
            ):
                return other
        return None

    def _ticked(self, source: Source, row: Row) -> tuple[Outcome, int]:
        days = []
        for column, day in zip(source.columns, source.ticks, strict=True):
            try:
                days += [day] * is_ticked(self.table.text(row, column), day)
            except BadValueError as error:
                mend = error.mend.replace("TITLE", self.table.titles[column])
                return BadValueError(error.cause, mend), column
        words = "on " + ", ".join(day.title() for day in days)
        return Meaning("supply.days", " ".join(days), words) if days else None, source.columns[0]
