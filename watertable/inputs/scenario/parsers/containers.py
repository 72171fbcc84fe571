"""Read a store's vessels, like "3 x 200" or "2000 L sump + 500 L roof tank", and their kinds."""

import re
from typing import Literal, NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import parse_number
from watertable.inputs.quantities.vessels import (
    MOST_VESSELS,
    VESSEL,
    Kind,
    VesselReader,
    kinds_named,
)
from watertable.inputs.quantities.words import LITRES_IN_WORD, fold, in_english
from watertable.inputs.scenario.parsers.values import LITRES, listed, number, split_amount, text
from watertable.inputs.scenario.stores import BY_SIZE, FilledBy, Vessel
from watertable.inputs.scenario.tree import Node

_CARRYING = r"stand ?(post|pipe)|well|kiosk|hand ?pump|(public|street) tap|fetch|carr[iy]"
_COUNT_NAME_LITRES = re.compile(r"(\d+) (?![xX] )([^\W\d]+) ((?:of )?\d[\d.]* ?[^\W\d]\w*)")
"""The one way to name vessels in version 0.2.0, which took any word for the name."""
_IGNORED_NAMES = (
    r"drms?|barris|futs?|barils?|(ma)?pipa|jer[iy]cans?|(ma)?dumu|mi?tungi|baldes?|seaux?"
)
_IGNORED_NAMES += r"|ndoo|balti|kodam|ug|[^a-z]+"
"""In that spelling these names told no kind in version 0.3.0, whose answers must stay."""
_FILLING_WORDS: dict[FilledBy, str] = {
    "hand": r"hand|hose|bucket|tap|manual(ly)?",
    "valve": r"(float |ball )?valve|float|ball ?cock",
    "pump": r"(electric )?(pump|motor)",
}


class Containers(NamedTuple):
    """The value of `tank.containers`."""

    vessels: tuple[Vessel, ...]
    """In the order typed, with a kind where one is named."""
    has_old_spelling: bool
    """Version 0.2.0 could read this text too, but it ignored the names."""
    is_in_doubt: bool
    """A size, as in "2 tanks 1000 L", is taken to be that of each, but may be that of all."""


def containers(node: Node) -> Containers:
    """Read vessels from a list, or from text whose terms are joined by + or "and"."""
    if node.is_mapping:
        raise BadValueError("This is a mapping, where vessels belong.", "Write it like 3 x 200.")
    if re.search(r"\d,\d\d|\d \d", typed := listed(node)):
        mend = (
            "For one, drop the comma or the space, like 1100 L. For two, write 2 x 200 or 20 + 200."
        )
        raise BadValueError(f"{quote(typed)} could be one number or two.", mend)
    plain = re.sub(r"[\d.]+(?:[eE]-?\d+|(?:['_]\d+)+)", lambda n: f"{parse_number(n[0]):f}", typed)
    terms = [term.strip() for term in re.split(r"(?i)[+;&]|, |\band\b|\bplus\b", plain)]
    reader = VesselReader(typed)
    store = reader.read(" and ".join(map(_in_english, terms)))
    if not store or not all(some.many >= 1 and some.many % 1 == 0 for some in store):
        raise reader.error("does not count whole vessels")
    if not all(0.01 <= some.litres <= 1e7 for some in store):
        raise reader.error("has a vessel outside the limits of 0.01 to 10000000 L")
    vessels = [
        Vessel(float(f"{some.litres:.15g}"), some.kind, form=some.form)
        for some in store
        for _ in range(int(some.many))
    ]
    if len(vessels) > MOST_VESSELS:
        cause = f"There are more vessels than the limit of {MOST_VESSELS}."
        raise BadValueError(cause, "Give their total as tank.litres.")
    is_old = all(_COUNT_NAME_LITRES.fullmatch(term) or not _has_a_name(term) for term in terms)
    return Containers(tuple(vessels), is_old, reader.doubt is not None)


def total_litres(node: Node) -> float:
    """Read a volume, which may be that of several vessels: "2 x 20 L"."""
    size, unit = split_amount(typed := text(node))
    if (size and in_english(unit.rstrip(".")) in LITRES) or not re.search(r"\d", in_english(typed)):
        return number(node, 0.01, 1e9, LITRES)
    return sum(vessel.litres for vessel in containers(node).vessels)


def names_a_vessel(node: Node) -> bool:
    """Tell whether text has a number and a vessel's name, like "1000 L roof tank"."""
    return bool(re.search(r"\d", node.text or "")) and _has_a_name(node.text or "")


def kind(node: Node) -> Kind | Literal["by size"]:
    """Read the kind of a store from everyday words, or BY_SIZE."""
    typed = text(node)
    if re.fullmatch(r"by[ _-]?size", typed.casefold()):
        return BY_SIZE
    if len(named := kinds_named(typed)) == 1 and not re.search(r"[\d+]", typed):
        return named[0]
    mend = "Use pot, drum, roof, sump or `by size`."
    if re.search(r"[\d+,&]|\band\b", typed):
        mend += " Give several like `containers: 2000 L sump + 500 L roof tank`."
    raise BadValueError(f"{quote(typed)} is not one kind of store.", mend)


def filled_by(node: Node) -> FilledBy:
    """Read how the store is filled."""
    words = re.sub(r"^(by )?(an? )?|s$", "", re.sub("[_-]", " ", text(node).casefold()))
    for way, pattern in _FILLING_WORDS.items():
        if re.fullmatch(pattern, words):
            return way
    cause = f"{quote(text(node))} is not a way to fill a store."
    if re.search(_CARRYING, words):
        mend = "If the family fetches its water, remove this key and add `supply.carried: yes`."
        raise BadValueError(cause, mend)
    raise BadValueError(cause, "Use hand, valve (a float valve) or pump.")


def _has_a_name(term: str) -> bool:
    return bool(kinds_named(term) or re.search(rf"\b{VESSEL}\b", in_english(term)))


def _in_english(term: str) -> str:
    old = _COUNT_NAME_LITRES.fullmatch(term)
    if old and in_english(old[2]) not in (*LITRES_IN_WORD, "of"):
        is_known = _has_a_name(old[2]) and not re.fullmatch(_IGNORED_NAMES, fold(old[2]))
        term = term if is_known else f"{old[1]} container {old[3]}"
    return in_english(term)
