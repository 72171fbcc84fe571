"""The low lines as the sheet shows them: when to save water, and when to order a load."""

from dataclasses import dataclass

from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.levels import Level, Ruler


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
    rules, shared = content.dry_day_rules, content.shared
    if shared:
        orders = bool(rules[0].order_under)
        return DryDayCard(None, (), shared.saving, orders, content.by_tanker, True)
    save = content.save_under
    levels = sorted({rule.order_under or 0.0 for rule in rules}, reverse=True)
    table = tuple(
        OrderLine(
            ruler.level(order) if order else None,
            tuple(r.weekday or "" for r in rules if levels[1:] and (r.order_under or 0.0) == order),
            _zones(save or 0.0, order, ruler),
        )
        for order in levels
        if save or any(levels)
    )
    line = ruler.level(save) if save else None
    return DryDayCard(line, table, bool(save), any(levels), content.by_tanker, False)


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
