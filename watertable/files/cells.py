"""Workbook cells whose text needs a label to be read correctly."""

from watertable.errors import BadValueError, quote


class StoredNumber(str):
    """A cell that holds a number, so its point is surely a decimal point."""


class UnsavedFormula(str):
    """A formula that no spreadsheet has calculated: its text is the formula."""

    def error(self) -> BadValueError:
        return BadValueError(
            f"The formula {quote(self)} has no saved result.",
            "Open the workbook in a spreadsheet and save it, or type the value.",
        )
