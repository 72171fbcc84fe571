"""The questions that `form` writes as an XLSForm, and that `plan` knows again in an export."""

import io
from typing import NamedTuple

from watertable.notices import DAY_NAMES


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


def _number(
    name: str, label: str, hint: str = "", most: int = 10**9, relevant: str = ""
) -> FormQuestion:
    """Make an optional question whose answer is a number from 0."""
    rule, message = f". >= 0 and . <= {most}", f"Give a number from 0 to {most}."
    return FormQuestion("decimal", name, label, hint, "no", relevant, rule, message)


STORE_CHOICES = (
    ("pot", "Pots, buckets or jerrycans"),
    ("drum", "Drums or barrels"),
    ("roof", "A tank on the roof or on a stand"),
    ("sump", "A sump or underground tank"),
)
"""The name and label of each kind of store. Exports hold the labels, so they must not change."""
BACKUP_CHOICES = (
    ("load", "Orders a load from a tanker"),
    ("cans", "Buys water by the can"),
    ("fetch", "Fetches it from a handpump, a well or a neighbour"),
    ("none", "Nothing"),
)

_DRY_DAYS = _number(
    "reported_dry_days",
    "On how many days of the last four weeks did the stored water run out?",
    "Count a day even if the home then bought or fetched water. Write 0 for none.",
    most=28,
)._replace(type="integer")
QUESTIONS: tuple[FormQuestion, ...] = (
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
    _number(
        "supply_hours",
        "For how many hours does the tap run on a day when water comes?",
        "Count only the hours when someone is awake. Half an hour is 0.5.",
        most=24,
    ),
    _DRY_DAYS,
    FormQuestion(
        "select_one backup",
        "backup_kind",
        "What does the home do when its stored water runs out?",
        "Choose what it does most often.",
        required="no",
    ),
    _number(
        "backup_litres",
        "How many litres is one load, one can or one trip?",
        relevant="${backup_kind} != '' and ${backup_kind} != 'none'",
    ),
    _number(
        "backup_price",
        "What does one load, one can or one trip cost?",
        "Write 0 if it is free.",
        relevant="${backup_kind} != '' and ${backup_kind} != 'none'",
    ),
    _number(
        "backup_minutes",
        "How many minutes does one trip take?",
        "There and back, with the wait.",
        most=720,
        relevant="${backup_kind} = 'fetch'",
    ),
    FormQuestion(
        "select_one yes_no",
        "may_text",
        "May we send this home messages about its water?",
        "Say that the number is used for nothing else, and that it gets a sheet either way.",
        required="no",
    ),
    FormQuestion(
        "text", "phone", "What is the phone number?", required="no", relevant="${may_text} = 'yes'"
    ),
)
FOLLOW_UP_QUESTIONS = (
    FormQuestion("text", "household_id", "Household ID", "Copy it from the field list."),
    _DRY_DAYS,
    _number(
        "spent",
        "How much did the home spend on water in the last four weeks?",
        "Count tankers and cans, but not the bill for piped water. Write 0 for nothing.",
    ),
    FormQuestion(
        "select_one yes_no",
        "on_wall",
        "Is the sheet still on the wall?",
        "Look, if you may. Leave it blank if the home has had no sheet.",
        required="no",
    ),
)
ALL_QUESTIONS = (*QUESTIONS, *FOLLOW_UP_QUESTIONS)


def xlsform(*, follow_up: bool = False) -> bytes:
    """Return the form for the first visit, or for a later one, as an .xlsx workbook."""
    from openpyxl import Workbook

    questions, settings = QUESTIONS, ("Water storage at home", "watertable_homes", "${name}")
    if follow_up:
        questions = FOLLOW_UP_QUESTIONS
        settings = ("Water storage: follow-up", "watertable_follow_up", "${household_id}")
    lists = {
        "weekday": [(day[:3].lower(), day) for day in DAY_NAMES],
        "store": STORE_CHOICES,
        "backup": BACKUP_CHOICES,
        "yes_no": [("yes", "Yes"), ("no", "No")],
    }
    used = dict.fromkeys(question.type.split()[-1] for question in questions)
    choices = [(name, *choice) for name in used for choice in lists.get(name, ())]
    sheets: dict[str, list[tuple[str, ...]]] = {
        "survey": [FormQuestion._fields, *questions],
        "choices": [("list_name", "name", "label"), *choices],
        "settings": [("form_title", "form_id", "instance_name"), settings],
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
