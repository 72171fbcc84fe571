"""The survey's questions as an XLSForm, for KoboToolbox or ODK."""

import io

from openpyxl import Workbook

from watertable.inputs.survey.questions import QUESTIONS, STORE_CHOICES, FormQuestion
from watertable.model.household import WEEKDAYS

_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def xlsform() -> bytes:
    """Return the form as the bytes of an .xlsx workbook."""
    choices = [("weekday", *day) for day in zip(WEEKDAYS, _DAY_NAMES, strict=True)]
    choices += [("store", *kind) for kind in STORE_CHOICES]
    sheets: dict[str, list[tuple[str, ...]]] = {
        "survey": [FormQuestion._fields, *QUESTIONS],
        "choices": [("list_name", "name", "label"), *choices],
        "settings": [
            ("form_title", "form_id", "instance_name"),
            ("Water storage at home", "watertable_homes", "${name}"),
        ],
    }
    book, file = Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for letter in "ABCDEFGH":
            sheet.column_dimensions[letter].width = 32
        for row in rows:
            sheet.append([cell or None for cell in row])
    book.save(file)
    return file.getvalue()
