"""The questions that `form` writes as an XLSForm, and that `plan` knows again in an export."""

import io
from typing import NamedTuple

from watertable.inputs.quantities.calendar import DAY_NAMES


class FormQuestion(NamedTuple):
    """One row of an XLSForm's `survey` sheet."""

    type: str
    name: str
    """A scenario key, with _ for its dot, or else a column that is only carried along."""
    label: str
    """KoboToolbox titles the column with this by default, so it must not be reworded."""
    hint: str = ""
    required: str = "yes"
    relevant: str = ""
    constraint: str = ""
    constraint_message: str = ""


STORE_CHOICES = (
    ("pot", "Pots, buckets or jerrycans"),
    ("drum", "Drums or barrels"),
    ("roof", "A tank on the roof or on a stand"),
    ("sump", "A sump or underground tank"),
)
"""The name and label of each kind of store. Exports hold the labels, so they must not change."""

QUESTIONS = (
    FormQuestion("text", "name", "What is this home called?", "A name or number to find it by."),
    FormQuestion("text", "area", "Which ward or street is it in?", required="no"),
    FormQuestion(
        "integer",
        "demand_people",
        "How many people use the stored water?",
        "Count the children too.",
        constraint=". >= 1 and . <= 200",
        constraint_message="Give a number from 1 to 200.",
    ),
    FormQuestion(
        "integer",
        "tank_litres",
        "How many litres can the home store?",
        "Add up its tanks, drums and pots. Write 0 if it stores nothing.",
        constraint=". >= 0 and . <= 100000",
        constraint_message="Give litres from 0 to 100000.",
    ),
    FormQuestion(
        "select_one store",
        "tank_kind",
        "What holds most of that water?",
        "Look at it, if you may.",
        relevant="${tank_litres} > 0",
    ),
    FormQuestion(
        "select_multiple weekday",
        "supply_days",
        "On which weekdays does water come?",
        "Tick all seven if it comes daily. Tick none if it keeps to no weekdays.",
        required="no",
    ),
    FormQuestion(
        "text",
        "supply_every_days",
        "How many days is it from one supply to the next?",
        "Write 2 for every other day. If it varies, write a range, like 5 to 8.",
        relevant="count-selected(${supply_days}) = 0",
        constraint="regex(., '^ *[1-9][0-9]?( *(to|-) *[1-9][0-9]?)? *$')",
        constraint_message="Write a number of days, like 2, or a range, like 5 to 8.",
    ),
)


def xlsform() -> bytes:
    """Return the form as the bytes of an .xlsx workbook."""
    from openpyxl import Workbook

    choices = [("weekday", day[:3], day.title()) for day in DAY_NAMES]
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
