"""Add up the litres in an answer like "250 gallons", "2 drums" or "1000 L tank + 2 x 200"."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.words import NUMBER, in_english
from watertable.inputs.scenario.parsers.containers import MOST_VESSELS
from watertable.inputs.survey.answers.meaning import UnitError
from watertable.inputs.survey.answers.units import FEWEST_LITRES, UNIT, VESSEL, Unit

RANGE = "range"
_WIDEST_RANGE = 1.5
"""A range whose ends are further apart than this ratio is too vague to plan for."""
_FILLER = (
    "about|a|an|every|big|large|plastic|blue|black|steel|metal|clay|cement|concrete|pvc|water|"
    "storage|capacity|overhead|over head|on (the )?roof|roof|rooftop|underground|u / g|ground|pcs"
)
_REWRITINGS = (
    (rf"\b({VESSEL}) tank\b", r"\1"),  # "Sintex tank"
    (r" / to$", ""),  # "1000/-"
    (r"(?:to |, |\( )?(\d+) nos(?: \))?$", r"x \1"),  # "500 L - 2 nos"
    (r"(\d+) (?:and )?(?:a )?(?:half|1 / 2)\b", r"\1.5"),
    (r"\bhalf\b|\b1 / 2\b", "0.5"),
    (rf"\b({_FILLER}|nos)\b|[()=:!?]|(?<!\d)\.(?!\d)", " "),
    (r"\s+", " "),
    (rf"(?<=\d )({VESSEL}) (?=\d+ {VESSEL})", r"\1 and "),  # "2 drums 3 pots"
    (rf"({VESSEL}) [,;] (?={NUMBER}( {UNIT})? ?($|and|,))", r"\1 "),  # "2 drums, 200 L each"
)
_AMOUNT = rf"(?P<size>{NUMBER})(?: (?:to )?(?P<unit>{UNIT}))?"
_COUNT, _VESSEL = rf"(?P<count>{NUMBER})", rf"(?P<vessel>{VESSEL})"
_TERMS = (
    rf"{_COUNT} (?:x )?{_VESSEL}",  # 2 drums
    rf"{_VESSEL}(?: (?:x |to )?(?P<count>\d))?",  # drum x 2
    rf"(?:{_COUNT} (?:x )?)?{_VESSEL} (?:of |x |to |@ )?{_AMOUNT}",  # 2 drums of 220 L
    rf"(?:{_COUNT} (?:x |of )?)?{_AMOUNT}(?: (?:of |per )?{_VESSEL})?",  # 2 x 220 L drums
    rf"{_AMOUNT}(?: {_VESSEL})? x {_COUNT}",  # 220 L x 2
)
_PLURAL = re.compile(r"(drum|barrel|can)s\b", re.IGNORECASE)


class VolumeAnswer:
    """One answer that gives a volume. `unit` is that of bare numbers, or why they have none."""

    def __init__(self, answer: str, unit: Unit | UnitError, sizes: Mapping[str, float]) -> None:
        self._answer, self._unit, self._sizes = answer, unit, sizes
        self.relied_on: list[str] = []
        """The word of each unit or vessel whose size was used, and RANGE for a range."""

    def amount(self, number: str, unit: str) -> float:
        """Return the litres in a number of a unit, which is the column's if it is empty."""
        if unit:
            each = self._sizes[unit]
        elif isinstance(self._unit, UnitError):
            raise UnitError(self._unit.cause, self._unit.mend)
        else:
            each, unit = self._unit.litres, self._unit.word
        self.relied_on.append(unit)
        if re.fullmatch(r"\d{4,},\d{3}", number):
            raise self._error("could be one number or two")
        if each < 5 and re.fullmatch(r"[1-9],\d{3}", number):  # nobody counts millilitres
            number = number.replace(",", "")
        return parse_number(number) * each

    def span(self, words: str) -> tuple[float, float]:
        """Return the least and the most litres that the answer's English words allow."""
        if explained := re.fullmatch(r"([^()]+) \( ([^()]+) \)", words):  # "3 drums (600 L)"
            with suppress(BadValueError):
                said, again = (self._sum(_tidied(part)) for part in explained.groups())
                if math.isclose(said, again):
                    return said, said
        if re.search(r"\d [(=:] \d", words):
            raise self._error("gives figures that may not agree")
        words = _tidied(words)
        ends = re.fullmatch(rf"({NUMBER})( {UNIT})? (?:to|or) ({NUMBER})( \w+)?", words)
        if ends is None:
            return self._sum(words), self._sum(words)
        low = self._term(ends[1] + (ends[2] or ends[4] or ""))
        high = self._term(ends[3] + (ends[4] or ends[2] or ""))
        if not low <= high <= _WIDEST_RANGE * low:
            raise self._error("is too wide a range")
        self.relied_on.append(RANGE)
        return low, high

    def _sum(self, words: str) -> float:
        if re.fullmatch(rf"none(?: {VESSEL}| store)?", words):
            return 0.0
        if re.search(r"\d \d", self._answer.replace("1/2", "")):
            raise self._error("could be one number or two")
        terms = re.split(r" (?:, and|and|with|,|;) ", words)
        litres = {term: self._term(term) for term in terms}
        if any(re.fullmatch(NUMBER, term) and 0 < litres[term] < FEWEST_LITRES for term in terms):
            raise self._error("has a number that is too small for litres")
        return math.fsum(litres[term] for term in terms)

    def _term(self, term: str) -> float:
        """Read one kind of vessel: how many there are, and the size of each."""
        match = next(filter(None, (re.fullmatch(pattern, term) for pattern in _TERMS)), None)
        if match is None:
            raise self._error("is not a volume of water")
        parts = match.groupdict()
        count, size, unit, vessel = (
            parts.get(n) or "" for n in ("count", "size", "unit", "vessel")
        )
        many = parse_number(count or "1")
        if many > MOST_VESSELS:  # the size comes first, as in "200 x 3" or "1000 tank"
            if unit or not re.fullmatch("[1-9]?", size):
                raise self._error("counts too many vessels")
            return int(size or 1) * self.amount(count, "")
        if not size:
            return many * self._usual_size(vessel, is_counted=bool(count))
        if not unit and many >= FEWEST_LITRES > parse_number(size):
            raise self._error("does not say which number is the litres")
        each = self.amount(size, unit)
        is_of_each = (
            re.search(rf"\b(of|x)\b|@|{VESSEL}$", term)
            or "every" in in_english(self._answer)
            or each == self._sizes.get("jerrycan" if vessel == "can" else vessel)
        )
        if many > 1 and vessel and not is_of_each:
            raise self._error("could give the size of each, or of all")
        return many * each

    def _usual_size(self, vessel: str, *, is_counted: bool) -> float:
        if vessel not in self._sizes:
            raise BadValueError(
                f"{quote(self._answer)} does not say how much a {vessel} holds.",
                f'Give its litres, or a size for all with --recode "TITLE: {vessel}=20 L".',
            )
        if not is_counted and _PLURAL.search(self._answer):
            raise self._error("does not say how many there are")
        self.relied_on.append(vessel)
        return self._sizes[vessel]

    def _error(self, fault: str) -> BadValueError:
        mend = "Write it like 500, 250 gallons, 2 drums or 1000 + 2 x 200 L."
        return BadValueError(f"{quote(self._answer)} {fault}.", mend)


def _tidied(words: str) -> str:
    for pattern, replacement in _REWRITINGS:
        words = re.sub(pattern, replacement, words).strip()
    return words
