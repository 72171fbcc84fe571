"""A level of water, in each unit that the scenario allows."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from markupsafe import Markup

from watertable.languages.language import Language
from watertable.scenario import Scenario


@dataclass(frozen=True)
class Level:
    litres: float
    cm: float | None
    """As printed, so rounded."""
    buckets: float | None
    name: Markup
    """What the household calls this line: buckets if it counts in them, or else litres."""
    tag: str
    """The name as drawn beside the tank, where a picture stands for the word "buckets"."""
    others: Markup
    """The other units; may be empty."""
    text: Markup
    """All units, litres first."""


class Ruler:
    """Names the levels of one scenario's tank."""

    def __init__(self, scenario: Scenario, language: Language, marks: list[float]) -> None:
        self.heights, self.bucket = scenario.heights, scenario.bucket_litres
        self.language = language
        heights = [self.height(mark) for mark in (0.0, *marks)]
        roomy = heights[-1] >= 40 and all(b - a >= 3 for a, b in pairwise(heights))
        self._decimals = 0 if roomy else 1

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
        units, cm, buckets = [self.litres(litres)], None, None
        if self.bucket:
            buckets = round(litres / self.bucket, 2)
            units.append(self.language.ngettext("{count} bucket", "{count} buckets", buckets))
        if self.heights:
            cm = round(self.height(litres), self._decimals)
            units.append(_unbroken(self.language.gettext("{number} cm", number=cm)))
        name = units[1 if self.bucket else 0]
        comma = Markup(", ")
        return Level(
            litres,
            cm,
            buckets,
            name,
            tag=name if buckets is None else self.language.number(buckets),
            others=comma.join(unit for unit in units if unit is not name),
            text=Markup("{} ({})").format(units[0], comma.join(units[1:])) if units[1:] else name,
        )


def _unbroken(text: Markup) -> Markup:
    return text.replace(" ", "\u00a0")
