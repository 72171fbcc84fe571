"""A worksheet's titles and rows, with the planner's options matched to its columns."""

from collections.abc import Mapping, Sequence

from watertable.errors import BadValueError, InputError
from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.files.sheets import Row, Sheet
from watertable.inputs.survey.answers.codes import Recoding
from watertable.inputs.survey.columns import column_titled
from watertable.inputs.survey.options import ReadingOptions


class SurveyTable:
    """The rows under a survey's titles."""

    def __init__(self, sheet: Sheet, header: Row, rows: list[Row], options: ReadingOptions) -> None:
        self.sheet, self.titles, self.rows, self.options = sheet, header.cells, rows, options
        self.subtitles: dict[int, str] = {}
        """What a row of units under the titles, or a heading over them, says of a column."""
        self.place = sheet.place(header.number)
        self.recoded: dict[int, dict[str, str]] = {}
        for title, meanings in options.recodings.items():
            self.recoded.setdefault(self.column(title, "--recode"), {}).update(meanings)
        self.units = {self.column(title, "--unit"): unit for title, unit in options.units.items()}
        self._recodings: Mapping[int, Recoding] = {
            column: Recoding(meanings) for column, meanings in self.recoded.items()
        }

    def column(self, title: str, option: str) -> int:
        """Find the column that an option names, or raise InputError."""
        try:
            return column_titled(title, self.titles)
        except BadValueError as error:
            raise InputError(error.at(self.place, option)) from None

    def text(self, row: Row, column: int | None) -> str:
        """Return a cell as a spreadsheet shows it, or what --recode says that it stands for."""
        if column is None:
            return ""
        cell = cell_of(row, column)
        meant = self._recodings[column].of(cell) if column in self._recodings else None
        return meant or shown(cell)

    def filled(self, column: int, rows: Sequence[Row] | None = None) -> list[str]:
        """Return the cells of a column that are not blank."""
        cells = (cell_of(row, column) for row in (self.rows if rows is None else rows))
        return [cell for cell in cells if cell]


def cell_of(row: Row, column: int) -> str:
    """Return a cell, which is blank if the row ends before it."""
    return row.cells[column] if column < len(row.cells) else ""


def shown(cell: str) -> str:
    """Return a cell as a spreadsheet shows it. A long ID keeps the digits that 1E+11 would hide."""
    return cell.shown if isinstance(cell, StoredNumber) and "E+" not in cell.shown else str(cell)
