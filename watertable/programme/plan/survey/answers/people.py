"""Read how many people a home has, like 5, "five" or "2 adults and 3 children"."""

import re

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.scenario.parsers.values import split_amount
from watertable.programme.plan.survey.answers.meaning import Meaning, figure
from watertable.programme.plan.survey.answers.words import in_english

PEOPLE = "demand.people"
ROLES = ("adult", "child", "infant", "elder", "man", "woman", "boy", "girl")

_ROLE = f"(?:{'|'.join(ROLES)})"
_FILLER = re.compile(r"\b(about|we are|a family of|family of|family|per all|nos?|people)\b|[.!]$")
_PARTS = re.compile(
    rf"\d+(?: {_ROLE})?(?: and \d+(?: {_ROLE})?)*|\d+ {_ROLE}(?: (?:, |and )?\d+ {_ROLE})+"
)


class PeopleInterpreter:
    """Reads a column that counts people."""

    unit = "people"

    def meaning(self, answer: str) -> Meaning:
        """Read a count, a sum of counts, or a narrow range, of which the upper end is taken."""
        number, after = split_amount(answer)
        words = " ".join(_FILLER.sub(" ", in_english(answer.lstrip("~"))).split())
        assumption = ""
        if number and not after and not number.endswith("."):
            people = parse_number(number)
        elif words in ("none", "alone", "lives alone"):
            people = float(words != "none")
        elif _PARTS.fullmatch(words):
            people = sum(map(float, re.findall(r"\d+", words)))
        elif total := re.fullmatch(rf"(\d+) \( (?:incl\w* .*|{_PARTS.pattern}) \)", words):
            people = float(total[1])
            parts = sum(map(float, re.findall(r"\d+", words)[1:]))
            if parts > people:
                raise BadValueError(f"{quote(answer)} does not add up.", "Give one number.")
        elif (ends := re.fullmatch(r"(\d+) (?:to|or) (\d+)", words)) and (
            0 < int(ends[2]) - int(ends[1]) <= 1
        ):
            people, assumption = float(ends[2]), "Of a range, the upper end is taken."
        else:
            raise BadValueError(f"{quote(answer)} is not a number of people.", "Give one number.")
        if people < 0:
            raise BadValueError(f"{quote(answer)} is not a number of people.", "Give one number.")
        shown = f"{figure(people)} {'person' if people == 1 else 'people'}"
        return Meaning(PEOPLE, f"{people:.15g}", shown, people, assumption)
