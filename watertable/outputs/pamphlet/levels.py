"""A level of water, in each unit that the scenario allows."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import Any

import numpy as np
from markupsafe import Markup

from watertable.model.table import WHEN_EMPTY
from watertable.notices import significant
from watertable.outputs.languages.language import Language, directed
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.shapes import ORDER_SHAPES, SAVE_SHAPE, SHAPES

_UNITS = ("cm", "buckets", "vessels")
_PARTS = {0.0: "", 0.25: "¼", 0.5: "½", 0.75: "¾"}


@dataclass(frozen=True)
class Level:
    """A level of water, as numbers and as text."""

    litres: float
    cm: float | None
    """As printed, so rounded."""
    buckets: float | None
    vessels: float | None
    name: Markup
    """What the household calls this level: a share, vessels or buckets; or else litres."""
    tag: str
    """The name as drawn beside the tank, where a picture stands for the word "buckets"."""
    others: Markup
    """The other units; may be empty."""
    text: Markup
    """All units, litres first."""
    shape: str | None = None
    """Of a line that is marked."""
    is_brim: bool = False
    depth_share: float | None = None
    """Of the vessel in which it falls, if that has straight sides and no known depth."""
    empty_vessel: Markup | None = None
    """The name of the vessel that has just run dry at this level, in a mixed, plumbed store."""
    empty_kind: str | None = None
    """The kind of that vessel, if all of that kind have run dry."""

    @property
    def is_empty(self) -> bool:
        """Whether this is the order line that means "when the store is empty"."""
        return self.litres == WHEN_EMPTY


class Ruler:
    """Names the levels of one scenario's tank; on a shared sheet, only as shares of it.

    `by_kind` counts drums, pots and so on. Templates of earlier versions count "vessels".
    """

    def __init__(self, content: SheetContent, language: Language, *, by_kind: bool = False) -> None:
        self._forms, self._by_kind = content.forms, by_kind
        self._nouns = content.forms if by_kind else ("vessel",) * len(content.forms)
        self.heights, self.bucket = content.heights, content.bucket_litres
        self.language, self.shared = language, content.shared is not None
        self.capacity, marks = content.capacity, content.marks
        self._brims = (0.0, *accumulate(content.containers)) if content.containers else ()
        self.vessel_names = _vessel_names(content, language)
        """Where a roof tank or sump is one of several vessels, a level is named by its vessel."""
        self._depths = [vessel.height_cm for vessel in content.vessels]
        orders = (litres for litres in content.order_lines if litres not in (0.0, WHEN_EMPTY))
        low = {content.save_under: SAVE_SHAPE} if content.save_under else {}
        low |= {litres: ORDER_SHAPES[index > 0] for index, litres in enumerate(orders)}
        heights = [self.height(mark) for mark in sorted({0.0, *marks, *low})]
        roomy = heights[-1] >= 40 and all(b - a >= 3 for a, b in pairwise(heights))
        self._decimals = 0 if roomy else 1
        lines = (mark for mark in reversed(marks) if mark != self.capacity)
        taken = (SAVE_SHAPE, *ORDER_SHAPES) if low else ()
        free = (shape for shape in SHAPES if shape not in taken)
        self._shapes = low | dict(zip(lines, free, strict=False))

    def height(self, litres: float) -> float:
        """Return a level in cm, or in litres if the tank's shape is unknown."""
        if not self.heights:
            return litres
        above = min(max(bisect_left(self.heights, (litres,)), 1), len(self.heights) - 1)
        (litres_0, cm_0), (litres_1, cm_1) = self.heights[above - 1 : above + 1]
        return cm_0 + (cm_1 - cm_0) * (litres - litres_0) / (litres_1 - litres_0)

    def litres(self, amount: float) -> Markup:
        """Write an amount with its unit, so that no line breaks between them."""
        # Hint: litres, as short as possible.
        return _unbroken(self.language.gettext("{number} L", number=amount))

    def level(self, litres: float) -> Level:
        """Name a level in every unit that the sheet has."""
        if litres == WHEN_EMPTY:
            zero = self.level(0.0)
            tiny: dict[str, Any] = {x: litres for x in _UNITS if getattr(zero, x) is not None}
            return replace(zero, litres=litres, **tiny)
        brims = self._brims or (0.0, self.capacity or math.inf)
        index = min(max(bisect_left(brims, litres * (1 - 1e-9)), 1), len(brims) - 1) - 1
        within = round(litres - brims[index], 6)
        share = within / (brims[index + 1] - brims[index])
        line = self._shapes.get(litres), litres == self.capacity, share or None
        if self.vessel_names:
            amount, where = self.litres(within), self.vessel_names[index]
            if depth := self._depths[index]:
                where += ", " + self._centimetres(round(share * depth))
                line = *line[:2], None
            name = Markup("{} ({})").format(amount, where)
            name = self.litres(litres) if litres == self.capacity else name
            level = Level(litres, None, None, None, name, amount, Markup(), name, *line)
            if not math.isclose(share, 1) or index + 1 == len(self._forms):
                return level
            form = self._forms[index + 1]
            kind = form if form != self._forms[index] else None
            return replace(level, empty_vessel=self.vessel_names[index + 1], empty_kind=kind)
        if self.shared:
            name = self._share(litres)
            return Level(litres, None, None, None, name, name, Markup(), name, *line)
        units, cm, buckets, vessels = [self.litres(litres)], None, None, None
        if self.bucket:
            buckets = round(litres / self.bucket, 2)
            units.append(self.language.ngettext("{count} bucket", "{count} buckets", buckets))
        if self._brims:
            vessels = round(float(np.interp(litres, self._brims, range(len(self._brims)))), 2)
            units.append(self._vessels(vessels))
        # Nobody can judge less than a quarter of a vessel by eye.
        name = units[0] if self._by_kind and 4 * (vessels or 0) % 1 else units[-1]
        if self.heights:
            cm = round(self.height(litres), self._decimals)
            units.append(self._centimetres(cm))
        comma = Markup(", ")
        tag = name if buckets is None else self.language.number(buckets)
        others = comma.join(unit for unit in units if unit is not name)
        text = Markup("{} ({})").format(units[0], comma.join(units[1:])) if units[1:] else name
        return Level(litres, cm, buckets, vessels, name, tag, others, text, *line)

    def line(self, litres: float | None) -> Level | None:
        """Name a level that may be missing, for which 0 stands too."""
        return self.level(litres) if litres else None

    def plain_level(self, start: float, end: float, share: float, *, strict: bool = False) -> Level:
        """Return a round figure strictly between two levels, about so far up from the first.

        `strict` is the rule of format 1, which strays less far and counts no vessels.
        """
        wanted = start + share * (end - start)
        if self._brims and not strict:
            parts = (
                (a, b, part) for part in (1, 0.5, 0.25, 0.75) for a, b in pairwise(self._brims)
            )
            options = [a + part * (b - a) for a, b, part in parts]
        else:
            units = [self.bucket, self.bucket / 2] if self.bucket else []
            if self.shared and self.capacity:
                units = [self.capacity / 2**folds for folds in range(1, 12)]
            options = [round(wanted / unit) * unit for unit in units]
        options += [significant(wanted, digits) for digits in range(1, 8)]
        slack = wanted / (4 if strict else 3)
        near = (x for x in options if start < x < end and abs(x - wanted) <= slack)
        return self.level(next(near, wanted))

    def _centimetres(self, cm: float) -> Markup:
        return _unbroken(self.language.gettext("{number} cm", number=cm))

    def _share(self, litres: float) -> Markup:
        share = Fraction(litres / (self.capacity or litres)).limit_denominator(4096)
        # Hint: a level of water; {share} is like 3/4.
        return self.language.gettext("{share} full", share=directed(Markup(share), "ltr"))

    def _vessels(self, count: float) -> Markup:
        """Count vessels in the order of filling, each kind by its name: "1 drum + ½ pot"."""
        parts: list[Markup] = []
        for form, alike in groupby(self._nouns):
            here = min(count, len(list(alike)))
            if here or not parts:
                parts.append(self._counted(form, here))
            count = round(count - here, 2)
        return Markup(" + ").join(parts)

    def _counted(self, form: str, count: float) -> Markup:
        whole, part = divmod(count, 1)
        shown, ngettext, n = self.language.number(count), self.language.ngettext, max(count, 1)
        if part in _PARTS and count:
            shown = (self.language.number(whole) if whole else "") + _PARTS[part]
        if form == "drum":
            # Hint: barrels for water. {count} may be like 2½.
            return ngettext("{count} drum", "{count} drums", n, count=shown)
        if form == "bucket":
            return ngettext("{count} bucket", "{count} buckets", n, count=shown)
        if form == "jerrycan":
            return ngettext("{count} jerrycan", "{count} jerrycans", n, count=shown)
        if form == "pot":
            return ngettext("{count} pot", "{count} pots", n, count=shown)
        return ngettext("{count} vessel", "{count} vessels", n, count=shown)


def _vessel_names(content: SheetContent, language: Language) -> list[Markup]:
    if not content.is_plumbed or len(content.vessels) == 1:
        return []
    names = {
        # Hint: a small vessel for water, lifted by hand.
        "pot": language.gettext("pot"),
        # Hint: a barrel for water.
        "drum": language.gettext("drum"),
        "roof": language.gettext("roof tank"),
        # Hint: an underground water tank.
        "sump": language.gettext("sump"),
    }
    kinds = content.kinds
    return [
        names[kind] + (f" {kinds[: index + 1].count(kind)}" if kinds.count(kind) > 1 else "")
        for index, kind in enumerate(kinds)
    ]


def _unbroken(text: Markup) -> Markup:
    return text.replace(" ", "\u00a0")
