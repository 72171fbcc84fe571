"""The unit that a log gives its water: in the title, the cells, another column or a heading."""

import math
import re

from watertable.errors import InputError, quote, refuse
from watertable.inputs.logs.cells.amounts import split_unit
from watertable.inputs.logs.cells.units import doubt_about, litres_in, unit_of_label
from watertable.inputs.logs.layout import titles
from watertable.inputs.logs.layout.sample import Pair, Sample
from watertable.inputs.logs.types import Hints, Remarks
from watertable.inputs.quantities.units import DEPTH_UNITS, depth_unit_in, unit_in

_DECLARED = re.compile(
    r"\b(?:units?(?: of measure(?:ment)?)?|uom|unidad|unit[eé]|einheit)\b[\s:=,]*(\S.*)", re.I
)
_MENTIONED = re.compile(
    r"\buse|usage|consum|verbrauch|volume|values|amounts|readings|measured", re.I
)
_GIVE = "Give the litres that 1 stands for, like --unit L or --unit 10ft3."


def stated_unit(
    sample: Sample, water: int, labels: list[int], pair: Pair | None, hints: Hints, remarks: Remarks
) -> tuple[str | None, int | None]:
    """Return the unit, and the column that names it row by row, if there is one.

    The title, the cells, other columns and the rows above the table must all agree.
    """
    title = sample.titles[water] if sample.header else ""
    label = _label_of(sample, water, labels)
    if label is not None:
        named = sample.cells(label)[0]
    else:
        named = _named_above(sample, water, is_titled=bool(unit_in(title)))
    if hints.unit:
        stated = unit_of_label(named)
        if stated and unit_in(hints.unit) and not _agree(stated, hints.unit):
            remarks.warnings.append(f"--unit overrides the log's own unit, {quote(named)}.")
        return hints.unit, None
    if hints.kind == "level" and not unit_in(title) and not unit_of_label(named):
        cells = sample.cells(water)[0]
        return split_unit(cells)[1] or depth_unit_in(title) or depth_unit_in(named), None
    if doubt := doubt_about(title) or (None if unit_of_label(named) else doubt_about(named)):
        raise InputError(doubt.at(sample.sheet.place(sample.place.line, water), title))
    _refuse_a_factor(sample, water)
    own = unit_in(title) or next(
        filter(None, (split_unit(c)[1] for c in sample.cells(water))), None
    )
    if own in DEPTH_UNITS:
        return own, None
    said = list(filter(None, (own, unit_of_label(named), _through(sample, water, pair))))
    if not all(_agree(said[0], other) for other in said):
        cause = f"The log's columns disagree on the unit of {quote(title)}: {' and '.join(said)}."
        raise refuse(sample.place, cause, _GIVE)
    return next(iter(said), None), label if unit_of_label(named) else None


def _named_above(sample: Sample, water: int, *, is_titled: bool) -> str:
    """Return the words for the unit in a row under the titles, or in a heading over them.

    A heading that only mentions a unit counts if the column's title has none.
    """
    above, header = sample.above, sample.header.number if sample.header else math.inf
    under = [row.cell(water) for row in above if row.number > header]
    lines = [" ".join(filter(None, row.cells)) for row in above if row.number < header]
    cells = [cell for row in above if row.number < header for cell in row.cells]
    declared = [match[1] for text in cells + lines if (match := _DECLARED.search(text))]
    # Dates and totals in such a heading are no multiples of its unit, but 100 or 1000 may be.
    plain = (re.sub(r"(?<![\w^])(?!1,?0+s?\b)\d[\d.,/-]*", "", line) for line in lines)
    mentioned = [line for line in plain if _MENTIONED.search(line) and not is_titled]
    for text in under + declared:
        if unit_in(text) or doubt_about(text) or depth_unit_in(text):
            return text
    return next((line for line in mentioned if unit_in(line)), "")


def _label_of(sample: Sample, water: int, labels: list[int]) -> int | None:
    """Of several unit columns, the one titled after the water, or else the next to its right."""
    title = sample.titles[water].casefold()
    labels = [i for i in labels if i != water]
    own = [i for i in labels if title in sample.titles[i].casefold()]
    return next(iter(own + [i for i in labels if i > water] + labels), None)


def _through(sample: Sample, water: int, pair: Pair | None) -> str | None:
    """The unit that follows from the title of its running total, or of its rises."""
    if pair is None:
        return None
    other, ratio = (pair.steps, pair.ratio) if water == pair.total else (pair.total, 1 / pair.ratio)
    title = sample.titles[other]
    if not (unit := unit_in(title)) or doubt_about(title):
        return None
    litres = litres_in(unit) * ratio
    return unit if ratio == 1 else "L" if math.isclose(litres, 1) else f"{litres:.6g} L"


def _refuse_a_factor(sample: Sample, water: int) -> None:
    for column in sample.titled(titles.FACTOR, sample.filled):
        if column != water and any(x not in (None, 1) for x in sample.numbers(column)):
            cause = f"The unit is ambiguous: {quote(sample.titles[column])} may multiply it."
            raise refuse(sample.place, cause, _GIVE)


def _agree(one: str, other: str) -> bool:
    is_gallons = "gal" in one and "gal" in other  # whose they are is settled later
    return math.isclose(litres_in(one), litres_in(other), rel_tol=0.21 if is_gallons else 0.02)
