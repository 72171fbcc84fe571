"""Read how many people a home has, like 5, "five" or "2 adults and 3 children"."""

import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.words import in_english
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.inputs.survey.answers.meaning import Meaning, figure

PEOPLE = "demand.people"
ROLES = ("adult", "child", "infant", "elder", "man", "woman", "boy", "girl")

_ROLE = f"(?:{'|'.join(ROLES)}|tenants?|[acmf])"
_FILLER = re.compile(
    r"\b(about|we are|a family of|family of|nos?|people|(live|living|stay|staying)( here)?)\b"
    r"|^'|[.,!]$"
)
_PARTS = re.compile(
    rf"\d+(?: {_ROLE})?(?: and \d+(?: {_ROLE})?)*"
    rf"|\d+ {_ROLE}(?: (?:, |and |/ )?\d+ {_ROLE})+"
    rf"|{_ROLE} (?:to |: |= )?\d+(?: (?:, |and |; )?{_ROLE} (?:to |: |= )?\d+)+"
)
_WITH_REMARK = re.compile(r"(\d+) \( (.+) \)")


class PeopleInterpreter:
    """Reads a column that counts people."""

    unit = "people"

    def meaning(self, answer: str) -> Meaning:
        """Read a count, a sum of counts, or a narrow range, of which the upper end is taken."""
        number, after = split_amount(answer)
        words = " ".join(_FILLER.sub(" ", in_english(answer.lstrip("~"))).split())
        ends = re.fullmatch(r"(\d+) (?:to|or) (\d+)", words)
        people, assumed = _count(words), []
        if number[-1:].isdigit() and not after:
            people = parse_number(number)
        elif ends and int(ends[2]) - int(ends[1]) == 1:
            people, assumed = float(ends[2]), ["Of a range, the upper end is taken."]
        if people is None or people < 0:
            raise BadValueError(f"{quote(answer)} is not a number of people.", "Give one number.")
        shown = f"{figure(people)} {'person' if people == 1 else 'people'}"
        return Meaning(PEOPLE, f"{people:.15g}", shown, people, tuple(assumed))


def _count(words: str) -> float | None:
    if words in ("none", "alone", "lives alone"):
        return float(words != "none")
    numbers = [float(number) for number in re.findall(r"\d+", words)]
    if _PARTS.fullmatch(words) or re.fullmatch(rf"\d+ \( and \d+ {_ROLE} \)", words):
        return sum(numbers)
    remark = _WITH_REMARK.fullmatch(words)
    if remark and not re.search(
        r"^and|excl|famil(y|ies) of|^(families|households|adult)$", remark[2]
    ):
        return numbers[0] if sum(numbers[1:]) <= numbers[0] else None
    return None
