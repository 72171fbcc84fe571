"""Read the vessels that make one store: "3 x 200", "1100 + 2 x 200 L", or a list."""

import re
from itertools import accumulate

from watertable.errors import BadValueError, quote
from watertable.inputs.scenario.parsers.values import LITRES, number, split_amount, text
from watertable.inputs.scenario.tree import Node

MOST_VESSELS = 100
_EXAMPLE = "Write it like 3 x 200, or 1100 + 2 x 200 L."
_COUNTED_BY_NAME = re.compile(r"(\d+) ([^\W\d]+) (?:of )?(\d[\d.]* ?[^\W\d]\w*)")
_litres = number(0.01, 1e7, LITRES)
_count = number(1, MOST_VESSELS, whole=True)


def containers(node: Node) -> tuple[float, ...]:
    """The litres of each vessel, in the order given."""
    if node.is_mapping:
        raise BadValueError("This is a mapping, where vessels belong.", _EXAMPLE)
    typed = " + ".join(map(text, node.items if node.text is None else [node]))
    vessels: list[float] = []
    for term in re.split(r"(?i)[+;&]|, |\band\b", typed):
        vessels += _alike(Node(node.place, term.strip()))
        if len(vessels) > MOST_VESSELS:
            cause = f"There are more vessels than the limit of {MOST_VESSELS}."
            raise BadValueError(cause, "Give their total as tank.litres.")
    return tuple(vessels)


def whole_and_half_vessels(vessels: tuple[float, ...]) -> tuple[float, ...]:
    """The litres in the store at each half and whole vessel, as they are filled in turn."""
    halves = (vessel / 2 for vessel in vessels for _ in range(2))
    return tuple(round(litres, 6) for litres in accumulate(halves))


def _without_names(typed: str) -> str:
    """Rewrite "2 pots of 20 litres" as "2 x 20 litres"."""
    named = _COUNTED_BY_NAME.fullmatch(typed)
    is_name = named and named[2].casefold() not in (*LITRES, "x")
    return f"{named[1]} x {named[3]}" if named and is_name else typed


def _alike(term: Node) -> list[float]:
    """Of "200", "3 x 200" or "200 L x 3"."""
    typed = text(term)
    parts = [part.strip() for part in re.split(r"[xX×*]", _without_names(typed))]
    amounts = list(map(split_amount, parts))
    if len(parts) > 2 or not all(size and unit.casefold() in LITRES for size, unit in amounts):
        raise BadValueError(f"{quote(typed)} is not a vessel's litres.", _EXAMPLE)
    if re.search(r"\d,\d\d|\d \d", typed):
        raise BadValueError(f"{quote(typed)} could be one number or two.", _EXAMPLE)
    count, size = ["1", *parts][-2:]
    if split_amount(count)[1]:
        count, size = size, count
    litres = _litres(Node(term.place, size))
    if not split_amount(size)[1] and count.isdecimal() and litres < min(10.0, float(count)):
        raise BadValueError(
            f"{quote(typed)} does not say which number is the litres.",
            f"Add the unit: {size} x {count} L, or {count} x {size} L.",
        )
    return [litres] * int(_count(Node(term.place, count)))
