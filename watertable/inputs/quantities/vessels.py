"""Read the vessels in text like "250 gallons", "3 tambos de 200" or "1000 L sump + 2 drums"."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Literal, NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.words import LITRES_IN_WORD, NUMBER, UNIT, in_english

Kind = Literal["roof", "sump", "drum", "pot"]
Form = Literal["bucket", "jerrycan"]
"""Pots that are drawn and counted under a name of their own."""

MOST_VESSELS = 100
FEWEST_LITRES = 10
"""A smaller number with no unit is probably a count, or in cubic metres."""
USUAL_LITRES = {"drum": 200.0, "jerrycan": 20.0}
VESSELS = ("drum", "jerrycan", "bucket", "pot", "can", "bottle", "container", "tank")
VESSEL = f"(?:{'|'.join(VESSELS)})"

_KINDS: dict[Kind, str] = {
    "sump": "underground",
    "roof": "roof",
    "drum": "drum",
    "pot": "pot|jerrycan|bucket|can|bottle",
}
_NAME = f"(?:{VESSEL}|roof|underground)"
_FILLER = (
    "about|a|an|every|big|large|small|plastic|blue|black|steel|metal|clay|earthen|cement|concrete|"
    "pvc|drinking|water|storage|capacity|on( the)?(?= roof)|top|ground|pcs"
)
_REWRITINGS = (
    (r" / to$", ""),  # "1000/-"
    (r"(?<=[a-z]) to (?=[a-z])", " "),  # "roof-tank"
    (r"(?:to |, |\( )?(\d+) nos(?: \))?$", r"x \1"),  # "500 L - 2 nos"
    (r"(\d+) (?:and )?(?:a )?(?:half|1 / 2)\b", r"\1.5"),
    (r"\bhalf\b|\b1 / 2\b", "0.5"),
    (rf"\b({_FILLER}|nos)\b|[()=:!?]|(?<!\d)\.(?!\d)", " "),
    (r"\s+", " "),
    (rf"(?<=\d )((?:{_NAME} )+)(?=\d+ {_NAME})", r"\1and "),  # "2 drums 3 pots"
    (rf"\b(\d\d? (?:{_NAME} )+)[,;] (?={NUMBER}( {UNIT})? ?($|and|,))", r"\1"),  # "2 drums, 200 L"
)
_AMOUNT = re.compile(rf"({NUMBER})(?: (?:to )?({UNIT})\b)?")
# The order of a term's parts, with N for each amount and V for the vessel's name.
_SHAPE = re.compile(
    r"V|(V (of |x |to |@ )?)?N( (x|of))?(( per)? V( (of|x|to|@))?)?( N)?(( of| per)? V)?(?<=[NV])"
)
_PLURAL = re.compile(r"(drum|barrel|can|pot|bucket|tank|tambo|tinaco)s\b", re.IGNORECASE)


class Vessels(NamedTuple):
    """Some vessels of one size. `kind` is None where their name does not tell it."""

    many: float
    litres: float
    kind: Kind | None = None
    form: Form | None = None


def kinds_named(text: str) -> list[Kind]:
    """List the kinds of store that a text names, from the one that is usually largest."""
    words = in_english(text)
    if re.search(r"\b(none|not|without)\b", words):
        return []
    return [kind for kind, named in _KINDS.items() if re.search(rf"\b({named})\b", words)]


def form_named(text: str) -> Form | None:
    """Tell whether a text names buckets or jerrycans, and no other vessel."""
    named = set(re.findall(rf"\b{VESSEL}\b", in_english(text)))
    if named == {"bucket"}:
        return "bucket"
    return "jerrycan" if named and named <= {"can", "jerrycan"} else None


def litres_of(store: list[Vessels]) -> float:
    """Add up the litres of a store."""
    return math.fsum(some.many * some.litres for some in store)


class VesselReader:
    """Reads one text that gives a volume.

    `sizes` has the litres of each unit and of each vessel whose size is known, by its English
    word. Under "" it has the litres that a number with no unit stands for.
    """

    def __init__(self, text: str, sizes: Mapping[str, float] = LITRES_IN_WORD | {"": 1.0}) -> None:
        self.text, self._sizes = text, sizes
        self.relied_on: list[str] = []
        """The key of each size that was used, or that was needed and is not known."""
        self.doubt: BadValueError | None = None
        """Set where a size, as in "2 tanks 1000 L", was taken to be of each and not of all."""
        self._counted = 0

    def read(self, words: str) -> list[Vessels]:
        """Read the English words that stand for the text, or for a part of it."""
        if explained := re.fullmatch(r"([^()]+) \( ([^()]+) \)", words):  # "3 drums (600 L)"
            with suppress(BadValueError):
                said, again = map(self._terms, explained.groups())
                if math.isclose(litres_of(said), litres_of(again)):
                    return max(said, again, key=lambda store: sum(some.many for some in store))
        if re.search(r"\d [(=:] \d", words):
            raise self.error("gives figures that may not agree")
        return self._terms(words)

    def amount(self, number: str, unit: str) -> float:
        """Return the litres in a number of a unit."""
        self.relied_on.append(unit)
        if re.fullmatch(r"\d{4,},\d{3}", number):
            raise self.error("could be one number or two")
        if self._sizes[unit] < 5 and re.fullmatch(r"[1-9],\d{3}", number):
            number = number.replace(",", "")  # nobody counts millilitres
        return parse_number(number) * self._sizes[unit]

    def error(self, fault: str) -> BadValueError:
        """Make an error that quotes the text."""
        mend = "Write it like 500 L, 3 x 200, 2 drums of 200 L, or 2000 L sump + 500 L roof tank."
        return BadValueError(f"{quote(self.text)} {fault}.", mend)

    def _terms(self, words: str) -> list[Vessels]:
        for pattern, replacement in _REWRITINGS:
            words = re.sub(pattern, replacement, words).strip()
        if re.fullmatch(rf"none(?: {VESSEL}| store)?", words):
            return []
        if re.search(r"\d \d", self.text.replace("1/2", "")):
            raise self.error("could be one number or two")
        store = [self._term(term) for term in re.split(r" (?:, and|and|with|,|;) ", words)]
        if len(_PLURAL.findall(self.text)) > self._counted:
            raise self.error("does not say how many there are")
        return store

    def _term(self, term: str) -> Vessels:
        """Read one kind of vessel: how many there are, and the size of each."""
        kinds = kinds_named(term)
        term = re.sub(r"roof|underground", "" if re.search(VESSEL, term) else "tank", term)
        term = re.sub(rf"({VESSEL})( {VESSEL})+\b", r"\1", " ".join(term.split()))  # "Sintex tank"
        vessel = "".join(re.findall(rf"\b{VESSEL}\b", term))
        shape = re.sub(rf"\b{VESSEL}\b", "V", _AMOUNT.sub("N", term))
        amounts = sorted(_AMOUNT.findall(term), key=lambda amount: bool(amount[1]))
        units = sum(bool(unit) for _, unit in amounts)
        if not _SHAPE.fullmatch(shape) or shape.count("V") > 1 or units > 1:
            raise self.error("is not a volume of water")
        if kinds[1:]:
            raise self.error("is not one kind of vessel with its litres")
        count, size = self._count_and_size(amounts, shape, vessel)
        # "400 L in drums" is their total, and so needs no count.
        self._counted += bool(count or (vessel and size and size[1] and "V of" not in shape))
        many = parse_number(count or "1")
        if many > MOST_VESSELS:
            raise self.error(f"counts more vessels than the limit of {MOST_VESSELS}")
        each = self.amount(*size) if size else self._usual_size(vessel)
        if size and not size[1] and each < min(FEWEST_LITRES, many):
            raise self.error("does not say which number is the litres")
        named = "jerrycan" if vessel == "can" else vessel
        is_of_each = re.search(r"of|x|@|V$", shape) or "every" in in_english(self.text)
        is_usual = each in (self._sizes.get(named), USUAL_LITRES.get(named))
        if many > 1 and vessel and not (is_of_each or is_usual):
            self.doubt = self.error("could give the size of each, or of all")
        return Vessels(many, each, kinds[0] if kinds else None, form_named(vessel))

    def _count_and_size(
        self, amounts: list[tuple[str, str]], shape: str, vessel: str
    ) -> tuple[str, tuple[str, str] | None]:
        """Tell the count from the size, of which either may be missing. A size's unit is last."""
        if not amounts:
            return "", None
        (first, unit), last = amounts[0], amounts[-1]
        number = parse_number(first, ".")
        if amounts[1:]:  # the size may come first, as in "200 x 3"
            is_swapped = number > MOST_VESSELS and not last[1] and len(last[0]) == 1
            return (last[0], amounts[0]) if is_swapped else (first, last)
        if shape in ("N V", "N x V"):  # "2 drums", but "1000 tank"
            is_count = number < MOST_VESSELS or (number == MOST_VESSELS and vessel in self._sizes)
        else:  # "drums: 2"
            is_count = (
                len(first) == 1 and vessel in self._sizes and shape in ("V N", "V x N", "V to N")
            )
        return (first, None) if is_count and not unit else ("", last)

    def _usual_size(self, vessel: str) -> float:
        self.relied_on.append(vessel)
        if vessel not in self._sizes:
            raise self.error(f"does not say how much a {vessel} holds")
        return self._sizes[vessel]
