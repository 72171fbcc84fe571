"""What an answer was taken to mean, and answers that are codes for a choice or for "not known"."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from watertable.errors import BadValueError, InputError, Place, quote
from watertable.inputs.quantities.vessels import Vessels
from watertable.inputs.quantities.words import fold
from watertable.inputs.scenario.keys import KEYS
from watertable.inputs.scenario.parsers import values
from watertable.inputs.scenario.tree import parse_value

FOLLOW_UP_KEYS = {"spent": values.money, "on_wall": values.yes_or_no}
"""The answers of a later visit that are no keys of a scenario, with their parsers."""
_LIKELY_UNKNOWN = re.compile(r"-\d+|9+[789]|9{2,}[56]|8{2,}|7{2,}|6{3,}|8{2,}[79]|9{2,}\.9+")
_CODE_IN_TITLE = re.compile(
    r"(?<![\w.-])(-?\d+) ?= ?(.+?)(?=[,;/]? +-?\d+ ?=|[,;]-?\d+ ?=|[)\]]|$)"
)
_LABELLED = re.compile(r"(?:[\[(]\d\d?[\])]|\d\d?(?:[.):]| ?=| -))\s*(?=[^\W\d])|\d\d?[.):] +")
_LARGEST_CODE = 12


class Meaning(NamedTuple):
    """An answer as a scenario's key and value."""

    key: str
    text: str
    """The value as it would be typed in a scenario."""
    words: str
    """The value as it is shown to the planner."""
    amount: float | None = None
    """The people or litres, for answers that can be added up."""
    assumptions: tuple[str, ...] = ()
    """Sentences on what had to be assumed, which become notes."""
    store: tuple[Vessels, ...] = ()
    """For a volume, the vessels whose litres make up `amount`."""


class UnitError(BadValueError):
    """A bare number cannot be read, because of what its column's title says or leaves unsaid."""


def middle(numbers: Sequence[float]) -> float:
    """Return the lower median of the numbers over zero, or 0 if there are none."""
    positive = sorted(number for number in numbers if number > 0)
    return positive[(len(positive) - 1) // 2] if positive else 0.0


def mostly(truths: Iterable[object]) -> bool:
    """Tell whether more than half are true."""
    return sum(1 if truth else -1 for truth in truths) > 0


def figure(value: float) -> str:
    """Write a number for the planner, with no more digits than are of use."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def as_code(answer: str) -> str:
    """Spell an answer so that "Daily" matches "daily", and "4.0" matches "04"."""
    folded = fold(answer)
    number = re.fullmatch(r"(-?)0*(\d+)(?:[.,]00?)?", folded)
    return number[1] + number[2] if number else folded or "blank"


def without_label_number(answer: str) -> str:
    """Drop the number of a choice from an answer like "2. Alternate days"."""
    match = _LABELLED.match(answer)
    return answer[match.end() :] if match and answer[match.end() :] else answer


def split_title(title: str) -> tuple[str, dict[str, str]]:
    """Separate a title like "Supply (1=daily, 2=weekly)" into its own words and its codes."""
    codes = {code: meant.strip(" ,;.") for code, meant in _CODE_IN_TITLE.findall(title)}
    # "Days a week (7 = daily)" and "Drums (1 = 200 L)" explain a number; they list no choices.
    if len(codes) == 1 and not _LIKELY_UNKNOWN.fullmatch(next(iter(codes))):
        codes = {}
    return re.sub(r"[(\[][^()\[\]]*=[^()\[\]]*[)\]]", "", _CODE_IN_TITLE.sub("", title)), codes


class Recoding:
    """What the answers of one column stand for."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self.meanings = {as_code(answer): meant for answer, meant in meanings.items()}
        changed = [code for code, meant in self.meanings.items() if as_code(meant) != code]
        self._lists_choices = sum(map(_is_small, changed)) > 1

    def of(self, answer: str) -> str | None:
        """Return the meaning of an answer or of several ticked codes, or None if it has none."""
        if (code := as_code(answer)) in self.meanings:
            return self.meanings[code]
        ticked = re.split(r"[ ,;/]+", code)
        if all(_is_small(one) and one in self.meanings for one in ticked):
            return ", ".join(self.meanings[one] for one in ticked)
        return None

    def refuse_unlisted(self, answer: str) -> None:
        """Refuse a small number in a column whose other small numbers are codes."""
        if self._lists_choices and _is_small(as_code(answer)):
            raise BadValueError(
                f"{quote(answer)} is a code whose meaning is not given.",
                f'Add it, like --recode "TITLE: {answer}=...".',
            )


def likely_unknown(answers: Iterable[str], *, is_measured: bool) -> set[str]:
    """Find the answers, like 99 or -1, that are probably codes for "not known".

    In a column of measurements, a 97 that is about as common as a 94 and a 101 is a measurement.
    """
    counts = Counter(map(as_code, answers))
    suspects = {code for code in counts if _LIKELY_UNKNOWN.fullmatch(code)}
    if not is_measured:
        return suspects
    unrounded = {
        float(code): count
        for code, count in counts.items()
        if code not in suspects and re.fullmatch(r"\d+(\.\d+)?", code) and float(code) % 5
    }

    def blends_in(code: str) -> bool:
        near = [count for value, count in unrounded.items() if abs(value / float(code) - 1) < 0.1]
        is_all_nines = not code.strip("9")
        return not is_all_nines and len(near) >= 3 and counts[code] <= 2 * max(near)

    return {code for code in suspects if float(code) <= 0 or not blends_in(code)}


def _is_small(code: str) -> bool:
    return code.isdecimal() and len(code) < 3 and int(code) <= _LARGEST_CODE


def value_of(key: str, text: str) -> Any:
    """Parse the text of a key, or raise BadValueError."""
    try:
        node = parse_value(text, Place("")).unquoted()
    except InputError as error:
        raise BadValueError(error.problems[0].cause, error.problems[0].mend) from None
    return FOLLOW_UP_KEYS[key](node) if key in FOLLOW_UP_KEYS else KEYS[key].read(node)
