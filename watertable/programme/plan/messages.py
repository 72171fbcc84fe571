"""Each home's own advice as a row for a bulk-SMS service. Nothing is sent from here."""

import re
from collections.abc import Iterable, Sequence

from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.survey.types import Home
from watertable.outputs.sms import sms_parts
from watertable.programme.plan.lists import name_of, names_of
from watertable.programme.plan.results import as_csv

_SPACES_AND_DASHES = re.compile(r"[\s\u2010-\u2015\u200e\u200f\u202a-\u202e-]")
"""With the unseen marks of direction that come with a number copied from a phone's contacts."""


def phone_number(cell: str) -> str:
    """Return the digits with any + before them, or nothing if the cell is not just one number."""
    text = ascii_digits(_SPACES_AND_DASHES.sub("", cell))
    return text if re.fullmatch(r"\+?[0-9]{5,15}", text) and len(set(text)) > 1 else ""


def messages_csv(texts: Iterable[tuple[Home, str]]) -> bytes:
    """Return a row for each home, given its text in its first language."""
    rows = (
        (name_of(home), phone_number(home.phone), home.scenario.languages[0], text, sms_parts(text))
        for home, text in texts
    )
    return as_csv([("id", "phone", "language", "text", "parts"), *rows])


def without_number(homes: Sequence[Home]) -> list[str]:
    """Name the homes that no message can reach. Their cells may hold numbers, so are not quoted."""
    blank = [home for home in homes if not home.phone]
    faulty = [home for home in homes if home.phone and not phone_number(home.phone)]
    causes = ("No phone number is given", blank), ("The phone is not one plain number", faulty)
    return [
        f"{cause} for {names_of(some)}. The messages have a blank there."
        for cause, some in causes
        if some
    ]
