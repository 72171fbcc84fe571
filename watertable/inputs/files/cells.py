"""A workbook's cell as text, with a label where text alone would be misread."""

import datetime
import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.formats import is_percentage, shown_as
from watertable.inputs.files.text import plain_spaces

# Excel's errors, their commonest translations, and LibreOffice's.
_ERROR = re.compile(r"#(N/[AD]|NV|N/B|BEZUG!|[¡¿]?[^\W\d][\w/]*[!?])|Err:\d{3}")
_FORMULA = re.compile(r"=[A-Za-z_][\w.]*\(.*\)", re.DOTALL)
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)
_AFTER_NUMBER = re.compile(r"\D*\d[\d.,' ]*+(?:/ *\d+|[eE][+-]?\d+)?+(\D.*)")


class StoredNumber(str):
    """A cell that holds a number, so its point is surely a decimal point."""

    shown = ""
    """As the spreadsheet shows it: rounded, grouped, and with the words of its format."""

    @property
    def unit(self) -> str:
        """What its format shows after the number, such as "kL"."""
        match = _AFTER_NUMBER.fullmatch(self.shown)
        return match[1].strip() if match else ""


class UnsavedFormula(str):
    """A formula that no spreadsheet has calculated: its text is the formula."""

    def error(self) -> BadValueError:
        """Return the error that tells the user how to give the cell a value."""
        return BadValueError(
            f"The formula {quote(self)} has no saved result.",
            "Open the workbook in a spreadsheet and save it, or type the value.",
        )


class ErrorCell(str):
    """A formula that failed: its text is the spreadsheet's error, such as #N/A."""

    def error(self) -> BadValueError:
        """Return the error that tells the user how to give the cell a value."""
        return BadValueError(
            f"The cell holds the error {quote(self)}, and no value.",
            "Mend its formula, type the value, or leave the cell empty.",
        )


def is_error(text: str) -> bool:
    """Tell whether the text is one of a spreadsheet's errors, such as #N/A."""
    return _ERROR.fullmatch(text) is not None and text.upper() in (text, text.replace("rr", "RR"))


def require_value(cell: str) -> None:
    """Refuse an error or a bare formula, also where a CSV file has kept only its text."""
    if isinstance(cell, UnsavedFormula | ErrorCell):
        raise cell.error()
    if is_error(cell):
        raise ErrorCell(cell).error()
    if _FORMULA.fullmatch(cell):
        raise UnsavedFormula(cell).error()


def cell_text(value: object, code: str) -> str:
    """Write a value that has Excel's number format `code` as text."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value, shown_as(value, code), percentage=is_percentage(code))
    if isinstance(value, datetime.date) and value.year <= 1904 and _is_only_a_time(code):
        # A time of 24:00 or more comes as a moment just after the start of the workbook's calendar.
        start = (1904, 1, 1) if value.year == 1904 else (1899, 12, 31)
        value = datetime.datetime.fromisoformat(value.isoformat()) - datetime.datetime(*start)
    if isinstance(value, datetime.timedelta):
        return duration_text(value.total_seconds())
    if isinstance(value, datetime.date):
        return date_text(value, shows_time="h" in code.lower())
    text = str(value)
    if "_x" in text:  # how Excel writes a control character, such as half a line break
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text).replace("\r\n", "\n")
    return plain_spaces(text).strip()


def number_text(value: float, shown: str, *, percentage: bool) -> StoredNumber:
    """Write all of a number's digits, with the % or leading zeros that bear on its meaning."""
    text = f"{value:.15g}"
    if percentage:
        text = f"{value * 100:.13g}%"
    elif shown.endswith("%"):  # a sign that is only for show: 95 is 95%
        text += "%"
    elif shown.lstrip("0") == text:
        text = shown
    number = StoredNumber(text)
    number.shown = shown or text
    return number


def duration_text(seconds: float) -> str:
    """Write a time in hours, however many, so that the end of a day is 24:00:00."""
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{second:02}"


def _is_only_a_time(code: str) -> bool:
    letters = re.sub(r'"[^"]*"|\[\$[^\]]*\]|\\.', "", code).lower()
    return "h" in letters and not {"d", "y"} & set(letters)


def date_text(value: datetime.date, *, shows_time: bool) -> str:
    """Write a date in ISO form, with its time if it has one or its format shows one."""
    if not isinstance(value, datetime.datetime):
        return f"{value} 00:00:00" if shows_time else str(value)
    if value.microsecond >= 999_000:  # a time is stored as an inexact fraction of a day
        value += datetime.timedelta(microseconds=1_000_000 - value.microsecond)
    return str(value if shows_time or value.time() != datetime.time() else value.date())
