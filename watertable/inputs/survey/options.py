"""What the planner says about how to read a survey."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from watertable.errors import Place, quote, refuse

Texts = list[str] | None

_NEXT_PAIR = re.compile(r"(?:;|(?<!\d),|,(?!\d{3}\b))(?=[^,;=]*(?:,\d{3})?[^,;=]*=)")


@dataclass(frozen=True)
class ReadingOptions:
    """The options of `plan` that bear on reading. Titles are as the planner typed them."""

    mappings: Mapping[str, str] = field(default_factory=dict)
    """The title of the column for each key."""
    by: str | None = None
    sheet: str | None = None
    id_title: str | None = None
    show: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    """Answers that mean "not known". With "none" among them, no other is suspected of that."""
    recodings: tuple[str, ...] = ()
    """Texts like "TITLE: 1=daily, 4=weekly". Only the survey's titles tell where TITLE ends."""
    units: Mapping[str, str] = field(default_factory=dict)
    """For a title, the unit to use in place of whatever that title says."""
    drum_litres: float = 200
    phone: str | None = None
    """The title of the phone numbers, which are kept off every list."""


def reading_options(
    *,
    columns: Texts = None,
    show: Texts = None,
    missing: Texts = None,
    recode: Texts = None,
    units: Texts = None,
    **plain: Any,
) -> ReadingOptions:
    """Parse the options as they were typed. `plain` has those that need no parsing."""
    from watertable.inputs.survey.columns import mappings_from

    codes = (code.strip() for text in missing or () for code in re.split("[,;]", text))
    return ReadingOptions(
        mappings_from(columns or ()),
        show=tuple(show or ()),
        missing=tuple(filter(None, codes)),
        recodings=tuple(recode or ()),
        units=_units(units or ()),
        **plain,
    )


def recoding_from(option: str, titles: Sequence[str]) -> tuple[str, list[tuple[str, str]]]:
    """Parse `--recode "TITLE: 1=daily, 4=weekly"`. A title or an answer may hold a colon too."""
    from watertable.inputs.files.tables import plain_title

    splits = [
        (option[: m.start()].strip(), option[m.end() :])
        for m in re.finditer(":(?=.*=)", option, re.DOTALL)
    ]
    known = set(map(plain_title, titles))
    titled = [split for split in splits if plain_title(split[0]) in known]
    title, text = (titled[::-1] or splits or [("", "")])[0]
    # A comma before the first = is part of the first answer.
    answer, equals, rest = text.partition("=")
    first, *others = _NEXT_PAIR.split(rest)
    parts = (pair.partition("=") for pair in (answer + equals + first, *others))
    pairs = [(answer.strip(), meant.strip(" ,;")) for answer, _, meant in parts]
    if not all(answer and meant and "=" not in meant for answer, meant in pairs):
        cause = "It is not a title, a colon and ANSWER=MEANING pairs."
        mend = 'Write it like --recode "Supply: 1=daily, 4=weekly".'
        raise refuse(Place(f"--recode {quote(option)}"), cause, mend)
    return title, pairs


def _units(options: Sequence[str]) -> dict[str, str]:
    """Parse `--unit "TITLE: m3"` options."""
    units = {}
    for option in options:
        title, _, unit = (part.strip() for part in option.rpartition(":"))
        if not (title and unit):
            place, mend = Place(f"--unit {quote(option)}"), 'Write it like --unit "Tank: m3".'
            raise refuse(place, "It is not a title, a colon and a unit.", mend)
        units[title] = unit
    return units
