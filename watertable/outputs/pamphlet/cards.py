"""The advice as cards, which is how the templates' values `cards` and `dry` give it.

Users' templates of versions 0.2 and 0.3 are built on these. Today's take their rows from the zones.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from watertable.model.tables.days import Days, Instruction
from watertable.model.tables.rules import Action, Band
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.levels import Level, Ruler
from watertable.outputs.zones import in_short, order_lines


@dataclass(frozen=True)
class Zone:
    """A range of levels with its action, as in `Band`, but with the levels named."""

    action: Action
    start: Level
    end: Level | None
    """None for the highest."""
    fill: Level | None
    """None where no water is added."""


@dataclass(frozen=True)
class FillCard:
    """Days on which the store is filled to one level, whatever is left in it."""

    level: Level | None
    """None where no water is added."""
    days: tuple[Days, ...]


@dataclass(frozen=True)
class ChoiceCard:
    """Days on which the water's level decides what to do."""

    zones: tuple[Zone, ...]
    days: tuple[Days, ...]


@dataclass(frozen=True)
class Cards:
    """The fill table as side 1 shows it."""

    fills: tuple[FillCard, ...]
    """The highest line first."""
    choices: tuple[ChoiceCard, ...]
    scrubs: tuple[FillCard, ...]
    """Each with the level to refill to."""
    late_scrubs: tuple[FillCard, ...]
    """Only those that do not refill to the line of their day."""

    @property
    def fill_levels(self) -> list[float]:
        """Every level that some card fills to, in litres."""
        zones = (zone for choice in self.choices for zone in choice.zones)
        levels = (*(fill.level for fill in self.fills + self.scrubs), *(z.fill for z in zones))
        return sorted({level.litres for level in levels if level})


def zones_of(bands: tuple[Band, ...], ruler: Ruler) -> tuple[Zone, ...]:
    """Name the levels of these bands."""
    ends = [*(ruler.level(band.start) for band in bands[1:]), None]
    return tuple(
        Zone(band.action, ruler.level(band.start), end, _level(band.fill_to, ruler))
        for band, end in zip(bands, ends, strict=True)
    )


def cards_of(instructions: list[Instruction], ruler: Ruler) -> Cards:
    """Group instructions into cards, with one card for all days that say the same."""
    short = list(in_short(instructions))
    scrubs = [one for one in short if one.is_scrub]
    fills = _fills((one for one in short if not one.is_scrub and not one.bands[1:]), ruler)
    choices = _days_by_bands(one for one in short if one.bands[1:])
    return Cards(
        tuple(sorted(fills, key=lambda fill: -fill.level.litres if fill.level else 0)),
        tuple(ChoiceCard(zones_of(bands, ruler), days) for bands, days in choices.items()),
        _fills((one for one in scrubs if not one.days.is_late), ruler),
        _fills((one for one in scrubs if one.days.is_late), ruler),
    )


def _fills(instructions: Iterable[Instruction], ruler: Ruler) -> tuple[FillCard, ...]:
    found = _days_by_bands(instructions)
    return tuple(FillCard(_level(bands[0].fill_to, ruler), days) for bands, days in found.items())


def _level(litres: float | None, ruler: Ruler) -> Level | None:
    return ruler.level(litres) if litres else None


def _days_by_bands(instructions: Iterable[Instruction]) -> dict[tuple[Band, ...], tuple[Days, ...]]:
    found: dict[tuple[Band, ...], tuple[Days, ...]] = {}
    for days, bands in instructions:
        found[bands] = (*found.get(bands, ()), days)
    return found


@dataclass(frozen=True)
class DryZone:
    """What to do on a day without water, from `start` up to `end`, which is None at the top."""

    start: Level
    end: Level | None
    saves: bool
    orders: bool


@dataclass(frozen=True)
class OrderLine:
    """The order line, if any, on some weekdays, and all that is done on their dry days.

    Empty `weekdays` means every day.
    """

    level: Level | None
    weekdays: tuple[str, ...]
    zones: tuple[DryZone, ...]


@dataclass(frozen=True)
class DryDayCard:
    """A sheet's low lines. On a shared sheet it `is_blank`, for a worker to draw them in."""

    save: Level | None
    table: tuple[OrderLine, ...]
    """Every weekday is in one entry, the highest line first. Without low lines there is none."""
    saves: bool
    has_order: bool
    by_tanker: bool
    is_blank: bool

    @property
    def orders(self) -> list[OrderLine]:
        """The entries of the table that have an order line."""
        return [entry for entry in self.table if entry.level]

    @property
    def orders_first(self) -> bool:
        """Whether, on every weekday, a family under the saving line is under the order line too."""
        zones = (zone for entry in self.table for zone in entry.zones)
        return bool(self.save) and all(zone.orders for zone in zones if zone.saves)

    @property
    def saves_first(self) -> bool:
        """Whether a family under an order line is always under the saving line too."""
        zones = (zone for entry in self.table for zone in entry.zones)
        return bool(self.save) and not self.orders_first and all(z.saves for z in zones if z.orders)

    @property
    def is_shown(self) -> bool:
        """Whether the sheet has any low line, or a blank for one."""
        return self.saves or self.has_order

    @property
    def lines(self) -> list[Level]:
        """The low lines that must be marked, highest first."""
        levels = {self.save, *(entry.level for entry in self.table)}
        return sorted((x for x in levels if x and not x.is_empty), key=lambda x: -x.litres)


def dry_day_card(content: SheetContent, ruler: Ruler) -> DryDayCard:
    """Return a sheet's low lines."""
    save, orders = content.save_under, order_lines(content)
    facts = bool(save), any(orders), content.by_tanker, content.shared is not None
    if content.shared or not (save or any(orders)):
        return DryDayCard(None, (), *facts)
    table = tuple(
        OrderLine(_level(order, ruler), days.weekdays, _zones(save or 0.0, order, ruler))
        for order, days in orders.items()
    )
    return DryDayCard(_level(save, ruler), table, *facts)


def dry_day_questions(card: DryDayCard, ruler: Ruler) -> list[tuple[str, Level, DryZone]]:
    """Return a weekday, a level and the answer for each zone in which the family must act."""
    questions = []
    for entry in card.table[:1]:
        weekday = ruler.language.weekday(entry.weekdays[0]) if entry.weekdays else ""
        for zone in reversed(entry.zones):
            if zone.end:
                start, end = zone.start.litres, zone.end.litres
                level = zone.end if zone.end.is_empty else ruler.plain_level(start, end, 0.5)
                questions.append((weekday, level, zone))
    return questions


def _zones(save: float, order: float, ruler: Ruler) -> tuple[DryZone, ...]:
    starts = sorted({0.0, save, order})
    ends = [*map(ruler.level, starts[1:]), None]
    return tuple(
        DryZone(ruler.level(start), end, start < save, start < order)
        for start, end in zip(starts, ends, strict=True)
    )
