"""What the planner says about how to read a survey."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from watertable.errors import Place, quote, refuse

Texts = list[str] | None

_RECODING = re.compile(r"(.+):\s*([^:=]*=.*)", re.DOTALL)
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
    recodings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For a title, what each of its answers stands for."""
    units: Mapping[str, str] = field(default_factory=dict)
    """For a title, the unit to use in place of whatever that title says."""
    drum_litres: float = 200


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
        recodings=_recodings(recode or ()),
        units=_units(units or ()),
        **plain,
    )


def _recodings(options: Sequence[str]) -> dict[str, dict[str, str]]:
    """Parse `--recode "TITLE: 1=daily, 4=weekly"` options."""
    recodings: dict[str, dict[str, str]] = {}
    for option in options:
        place = Place(f"--recode {quote(option)}")
        match = _RECODING.fullmatch(option)
        parts = (pair.partition("=") for pair in _NEXT_PAIR.split(match[2] if match else ""))
        pairs = [(answer.strip(), meant.strip(" ,;")) for answer, _, meant in parts]
        if not match or not all(answer and meant and "=" not in meant for answer, meant in pairs):
            mend = 'Write it like --recode "Supply: 1=daily, 4=weekly".'
            raise refuse(place, "It is not a title, a colon and ANSWER=MEANING pairs.", mend)
        known = recodings.setdefault(match[1].strip(), {})
        for answer, meant in pairs:
            if known.setdefault(answer, meant) != meant:
                raise refuse(place, f"{quote(answer)} is given two meanings.", "Keep one.")
    return recodings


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
