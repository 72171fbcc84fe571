"""Read a store's vessels, like "3 x 200" or "2000 L sump + 500 L roof tank", and their kinds."""

import re
from typing import Literal, NamedTuple

from watertable.errors import BadValueError, quote
from watertable.inputs.files.numbers import ascii_digits
from watertable.inputs.scenario.parsers.values import (
    LITRES,
    NUMBER_WORDS,
    number,
    split_amount,
    text,
)
from watertable.inputs.scenario.stores import BY_SIZE, FilledBy, Kind, Vessel, kind_named, kinds_in
from watertable.inputs.scenario.tree import Node

MOST_VESSELS = 100
_EXAMPLE = "Write it like 3 x 200, 2 drums of 200 L, or 2000 L sump + 500 L roof tank."
_ONE_OR_TWO = (
    "For one, drop the comma or the space, like 1100 L. For two, write 2 x 200 or 20 + 200."
)
_CARRYING = r"stand ?(post|pipe)|well|kiosk|hand ?pump|(public|street) tap|fetch|carr[iy]"
_COUNT_NAME_LITRES = re.compile(r"(\d+) ([^\W\d]+) (?:of )?(\d[\d.]* ?[^\W\d]\w*)")
"""The one way to name vessels in version 0.2.0, which took any word for the name."""
_FILLING_WORDS: dict[FilledBy, str] = {
    "hand": r"hand|hose|bucket|tap|manual(ly)?",
    "valve": r"(float |ball )?valve|float|ball ?cock",
    "pump": r"(electric )?(pump|motor)",
}
_litres = number(0.01, 1e7, LITRES)
_count = number(1, MOST_VESSELS, whole=True)


class Containers(NamedTuple):
    """The value of `tank.containers`."""

    vessels: tuple[Vessel, ...]
    """In the order typed, with a kind where one is named."""
    has_old_spelling: bool
    """Version 0.2.0 could read this text too, but it ignored the names."""


def containers(node: Node) -> Containers:
    """Read vessels from a list, or from text whose terms are joined by + or "and"."""
    if node.is_mapping:
        raise BadValueError("This is a mapping, where vessels belong.", _EXAMPLE)
    typed = " + ".join(map(text, node.items if node.text is None else [node]))
    vessels, has_old_spelling = list[Vessel](), True
    for term in map(str.strip, re.split(r"(?i)[+;&]|, |\band\b|\bplus\b", typed)):
        old = _COUNT_NAME_LITRES.fullmatch(term)
        if old and old[2].casefold() not in (*LITRES, "x"):
            name, amounts = old[2], f"{old[1]} x {old[3]}"
        else:
            name, amounts = _split_off_name(term)
            has_old_spelling &= not name
        count, litres = _count_and_litres(Node(node.place, amounts), term)
        vessels += [Vessel(litres, kind_named(name))] * count
        if len(vessels) > MOST_VESSELS:
            cause = f"There are more vessels than the limit of {MOST_VESSELS}."
            raise BadValueError(cause, "Give their total as tank.litres.")
    return Containers(tuple(vessels), has_old_spelling)


def load_litres(node: Node) -> float:
    """Read the litres of one load, which may be several cans: "2 x 20 L"."""
    if re.search(r"[x×*]|\bof\b", text(node)):
        return sum(vessel.litres for vessel in containers(node).vessels)
    return _litres(node)


def names_a_vessel(node: Node) -> bool:
    """Tell whether text has litres and a word for a kind, like "1000 L roof tank"."""
    typed = node.text or ""
    return bool(re.search(r"\d", typed)) and any(map(kinds_in, re.findall(r"[^\W\d_]+", typed)))


def kind(node: Node) -> Kind | Literal["by size"]:
    """Read the kind of a store from everyday words, or BY_SIZE."""
    typed = text(node)
    if re.fullmatch(r"by[ _-]?size", typed.casefold()):
        return BY_SIZE
    if named := kind_named(typed):
        return named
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


def _split_off_name(term: str) -> tuple[str, str]:
    """Split "two drums of 200 L" into its name, "drums", and its amounts, "2 x 200 L"."""
    words = [w for w in re.finditer(r"[^\W\d_]+", term) if kinds_in(w[0]) is not None]
    if not words:
        return "", term
    name = term[words[0].start() : words[-1].end()]
    if (kinds := kinds_in(name)) is None or len(kinds) > 1:
        raise BadValueError(f"{quote(term)} is not one kind of vessel with its litres.", _EXAMPLE)
    before, after = (
        re.sub(r"\b(of|each)\b|[():]|(?<=\w)-(?=[a-z]|$)", " ", ascii_digits(part).casefold())
        for part in (term[: words[0].start()], term[words[-1].end() :])
    )
    first, _, rest = before.strip().partition(" ")
    if count := (NUMBER_WORDS | {"a": 1, "an": 1}).get(first):
        before = f"{count} x {rest.removeprefix('x')}"
    parts = [part for side in (before, after) if (part := side.strip(" x×*"))]
    if len(parts) == 1 and not re.search("[x×*]", parts[0]):
        size, unit = split_amount(parts[0])
        is_a_count = bool(before.strip()) and not unit and len(size) < 3
        if is_a_count or name.casefold().endswith("s"):
            cause = f"{quote(term)} does not say both how many there are and the litres of each."
            raise BadValueError(cause, _EXAMPLE)
    return name, " x ".join(parts)


def _count_and_litres(amounts: Node, term: str) -> tuple[int, float]:
    """Read "200", "3 x 200" or "200 L x 3". Errors quote the whole `term`."""
    parts = [part.strip() for part in re.split(r"[xX×*]", text(amounts))]
    split = list(map(split_amount, parts))
    if len(parts) > 2 or not all(size and unit.casefold() in LITRES for size, unit in split):
        raise BadValueError(f"{quote(term)} is not a vessel's litres.", _EXAMPLE)
    if re.search(r"\d,\d\d|\d \d", term):
        raise BadValueError(f"{quote(term)} could be one number or two.", _ONE_OR_TWO)
    count, size = ["1", *parts][-2:]
    if split_amount(count)[1]:
        count, size = size, count
    litres = _litres(Node(amounts.place, size))
    if not split_amount(size)[1] and count.isdecimal() and litres < min(10.0, float(count)):
        raise BadValueError(
            f"{quote(term)} does not say which number is the litres.",
            f"Add the unit: {size} x {count} L, or {count} x {size} L.",
        )
    return int(_count(Node(amounts.place, count))), litres
