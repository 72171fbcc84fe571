"""A level of water, in each unit that the scenario allows."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np
from markupsafe import Markup

from watertable.notices import significant
from watertable.outputs.languages.direction import directed
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.shapes import SHAPES

_PARTS = {0.0: "", 0.25: "¼", 0.5: "½", 0.75: "¾"}


@dataclass(frozen=True)
class Level:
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


class Ruler:
    """Names the levels of one scenario's tank; on a shared sheet, only as shares of it."""

    def __init__(self, content: SheetContent, language: Language, marks: list[float]) -> None:
        self.heights, self.bucket = content.heights, content.bucket_litres
        self.language, self.shared = language, content.home is None
        self.capacity = content.capacity
        self._brims = (0.0, *accumulate(content.containers)) if content.containers else ()
        heights = [self.height(mark) for mark in (0.0, *marks)]
        roomy = heights[-1] >= 40 and all(b - a >= 3 for a, b in pairwise(heights))
        self._decimals = 0 if roomy else 1
        lines = (mark for mark in reversed(marks) if mark != self.capacity)
        self._shapes = dict(zip(lines, SHAPES, strict=False))

    def height(self, litres: float) -> float:
        """In cm. If the tank's shape is unknown, in litres, as if its sides were straight."""
        if not self.heights:
            return litres
        above = min(max(bisect_left(self.heights, (litres,)), 1), len(self.heights) - 1)
        (litres_0, cm_0), (litres_1, cm_1) = self.heights[above - 1 : above + 1]
        return cm_0 + (cm_1 - cm_0) * (litres - litres_0) / (litres_1 - litres_0)

    def litres(self, amount: float) -> Markup:
        # Hint: litres, as short as possible.
        return _unbroken(self.language.gettext("{number} L", number=amount))

    def level(self, litres: float) -> Level:
        line = self._shapes.get(litres), litres == self.capacity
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
        name = units[-1]
        if self.heights:
            cm = round(self.height(litres), self._decimals)
            units.append(_unbroken(self.language.gettext("{number} cm", number=cm)))
        comma = Markup(", ")
        tag = name if buckets is None else self.language.number(buckets)
        others = comma.join(unit for unit in units if unit is not name)
        text = Markup("{} ({})").format(units[0], comma.join(units[1:])) if units[1:] else name
        return Level(litres, cm, buckets, vessels, name, tag, others, text, *line)

    def plain_level(self, start: float, end: float, share: float) -> Level:
        """A round figure strictly between two levels, about so far up from the first."""
        wanted = start + share * (end - start)
        if self._brims:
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
        near = (x for x in options if start < x < end and abs(x - wanted) <= wanted / 3)
        return self.level(next(near, wanted))

    def _share(self, litres: float) -> Markup:
        share = Fraction(litres / (self.capacity or litres)).limit_denominator(4096)
        # Hint: a level of water; {share} is like 3/4.
        return self.language.gettext("{share} full", share=directed(Markup(share), "ltr"))

    def _vessels(self, count: float) -> Markup:
        whole, part = divmod(count, 1)
        shown = self.language.number(count)
        if part in _PARTS and count:
            shown = (self.language.number(whole) if whole else "") + _PARTS[part]
        # Hint: drums or pots. {count} may be like 2½.
        return self.language.ngettext(
            "{count} vessel", "{count} vessels", max(count, 1), count=shown
        )


def _unbroken(text: Markup) -> Markup:
    return text.replace(" ", "\u00a0")
