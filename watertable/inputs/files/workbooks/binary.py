"""Read values as Excel stores them: errors are codes, and dates are counts of days."""

from functools import lru_cache

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from xlrd import error_text_from_code

from watertable.inputs.files.cells import ErrorCell, cell_text

_LAST_DAY = 2_957_000
"""Near the end of the year 9999."""
_is_date = lru_cache(maxsize=256)(is_date_format)


def error_text(code: int) -> ErrorCell:
    """Return the error that Excel stores as this code."""
    return ErrorCell(error_text_from_code.get(code, "#VALUE!"))


def value_text(value: object, code: str, *, from_1904: bool) -> str:
    """Write a value as text. A number whose format is that of a date counts days."""
    if isinstance(value, int | float) and not isinstance(value, bool) and _is_date(code):
        if not 0 <= value < _LAST_DAY:
            return ErrorCell("#VALUE!")
        epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        value = from_excel(value, epoch, timedelta=is_timedelta_format(code))
    return cell_text(value, code)
