"""The advice as cards, with the day counter and the practice cases that go with them.

Users' templates of versions 0.2 and 0.3 are built on these. Today's take their rows from the zones.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from watertable.model.household import WEEKDAYS
from watertable.model.instructions import Days, Instruction
from watertable.model.table import WHEN_EMPTY, Action, Band
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.levels import Level, Ruler
from watertable.outputs.zones import in_short, ranges_from

_MOST_TICKS = 14
PLACES_IN_A_ZONE = (0.5, 0.2, 0.8, 0.35)
"""How far up a zone a case puts the water, each time that it asks about that zone."""


@dataclass(frozen=True)
class Zone:
    """A range of levels with its action, as in `Band`, but with the levels named."""

    action: Action
    start: Level
    end: Level | None
    """None for the highest."""
    fill: Level | None
    """None where no water is added."""


def zones_of(bands: tuple[Band, ...], ruler: Ruler) -> tuple[Zone, ...]:
    """Name the levels of these bands."""
    return tuple(
        Zone(band.action, ruler.level(start), ruler.line(end), ruler.line(band.fill_to))
        for band, (start, end) in zip(bands, ranges_from(x.start for x in bands), strict=True)
    )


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


class Cards:
    """The fill table as side 1 shows it, with one card for all days that say the same."""

    def __init__(self, instructions: list[Instruction], ruler: Ruler) -> None:
        def alike(some: Iterable[Instruction]) -> dict[tuple[Band, ...], tuple[Days, ...]]:
            found: dict[tuple[Band, ...], tuple[Days, ...]] = {}
            for days, bands in some:
                found[bands] = (*found.get(bands, ()), days)
            return found

        def fill_cards(some: Iterable[Instruction]) -> tuple[FillCard, ...]:
            groups = alike(some).items()
            return tuple(FillCard(ruler.line(bands[0].fill_to), days) for bands, days in groups)

        short = list(in_short(instructions))
        self.late_scrubs = fill_cards(one for one in short if one.is_scrub and one.days.is_late)
        """Only those that do not refill to the line of their day."""
        rest = [one for one in short if not (one.is_scrub and one.days.is_late)]
        self.scrubs = fill_cards(one for one in rest if one.is_scrub)
        """Each with the level to refill to."""
        fills = fill_cards(one for one in rest if not one.is_scrub and not one.bands[1:])
        self.fills = tuple(sorted(fills, key=lambda fill: -fill.level.litres if fill.level else 0))
        """The highest line first."""
        choices = alike(one for one in rest if one.bands[1:]).items()
        self.choices = tuple(ChoiceCard(zones_of(bands, ruler), days) for bands, days in choices)
        self.fill_levels = sorted({x.fill_to for one in rest for x in one.bands if x.fill_to})
        """Every level that some card fills to, in litres."""


@dataclass(frozen=True)
class Cell:
    """One day. Where it alone settles what to do, it is a scrub or has a `fill`."""

    weekday: str = ""
    age: int = 0
    is_scrub: bool = False
    fill: FillCard | None = None
    scrubs_on: tuple[str, ...] = ()
    """Where the weekday settles it: those on which this age is a scrub."""


@dataclass(frozen=True)
class DayCounter:
    """The way for a family to know the day, and the days at which the advice changes."""

    kind: Literal["none", "week", "ticks", "dates"]
    cells: tuple[Cell, ...] = ()


def counter_for(content: SheetContent, cards: Cards) -> DayCounter:
    """Return the simplest way of knowing the day that these cards allow."""
    scrubs = {days for card in cards.scrubs for days in card.days}
    every = scrubs.union(*(card.days for card in cards.fills + cards.choices))

    def on_weekday(day: str) -> Cell:
        today = {days for days in every if day in (days.weekdays or content.supply.phases)}
        fill = next((card for card in cards.fills if today & set(card.days)), None)
        return Cell(day, is_scrub=bool(today & scrubs), fill=fill)

    def at_age(age: int) -> Cell:
        today = {days for days in every if days.covers(age)}
        fill = next((card for card in cards.fills if today <= set(card.days)), None)
        some = tuple(day for day in WEEKDAYS if any(day in x.weekdays for x in today & scrubs))
        return Cell(age=age, is_scrub=today <= scrubs, fill=fill, scrubs_on=some)

    if not any(days.is_counted for days in every):
        if content.scrub_day is None and not any(days.weekdays for days in every):
            return DayCounter("none")
        return DayCounter("week", tuple(map(on_weekday, WEEKDAYS)))
    changes = sorted({1, *(days.first for days in every)})
    if changes[-1] <= _MOST_TICKS:
        return DayCounter("ticks", tuple(map(at_age, range(1, changes[-1] + 1))))
    return DayCounter("dates", tuple(map(at_age, changes)))


@dataclass(frozen=True)
class PracticeCase:
    """A day and a level, with the zone of the table that is the answer."""

    weekday: str
    """Empty where it makes no difference."""
    day: int
    """0 where days are not counted."""
    level: Level
    answer: Zone


def zones_to_ask(
    runs: Sequence[tuple[Zone, ...]], count: int, examples: int = 0
) -> Iterator[tuple[int, Zone, int]]:
    """Choose zones in as many different actions and runs of days as the table has.

    Each comes with the index of its run, and the number of times that it was chosen before.
    The actions of the first few, which are `examples`, do not count as asked.
    """
    pool = [(index, zone) for index, zones in enumerate(runs) for zone in zones]
    chosen: list[tuple[int, Zone]] = []

    def repetition(option: tuple[int, Zone]) -> tuple[int, int, int, bool]:
        index, zone = option
        asked = sum(zone.action == other.action for _, other in chosen[examples:])
        same_days = sum(index == other for other, _ in chosen)
        return asked, chosen.count(option), same_days, zone.action != "top_up"

    for _ in range(count):
        option = min(pool, key=repetition)
        yield *option, chosen.count(option)
        chosen.append(option)


def cases_from(content: SheetContent, ruler: Ruler) -> Iterator[PracticeCase]:
    """Yield a worked example and two questions, all taken from the printed table."""
    timely = [one for one in content.instructions if not one.days.is_late]
    is_counted = any(one.days.is_counted for one in timely)
    for index, zone, repeat in zones_to_ask([zones_of(one.bands, ruler) for one in timely], 3):
        end = zone.end.litres if zone.end else content.top
        level = ruler.plain_level(zone.start.litres, end, PLACES_IN_A_ZONE[repeat])
        days, bands = timely[index]
        alike = (rule for rule in content.rules if rule.bands == bands and days.covers(rule.age))
        rules = [rule for rule in alike if not days.weekdays or rule.weekday in days.weekdays]
        rule = rules[-repeat % len(rules)]
        weekday = ruler.language.weekday(rule.weekday) if rule.weekday else ""
        yield PracticeCase(weekday, rule.age * is_counted, level, zone)


@dataclass(frozen=True)
class DryZone:
    """What to do on a day without water, from `start` up to `end`, which is None at the top."""

    start: Level
    end: Level | None
    saves: bool
    orders: bool


class OrderLine:
    """The order line, if any, on some weekdays, and all that is done on their dry days.

    Empty `weekdays` means every day.
    """

    def __init__(self, save: float, order: float, days: Days, ruler: Ruler) -> None:
        self.level, self.weekdays = ruler.line(order), days.weekdays
        self.zones = tuple(
            DryZone(ruler.level(start), ruler.line(end), start < save, start < order)
            for start, end in ranges_from(sorted({0.0, save, order}))
        )


class DryDayCard:
    """A sheet's low lines. On a shared sheet it `is_blank`, for a worker to draw them in."""

    def __init__(self, content: SheetContent, ruler: Ruler) -> None:
        save, orders = content.save_under or 0.0, content.order_lines
        self.saves, self.has_order = bool(save), any(orders)
        self.by_tanker, self.is_blank = content.by_tanker, content.shared is not None
        self.is_shown = self.saves or self.has_order
        """Whether the sheet has any low line, or a blank for one."""
        if self.is_blank or not self.is_shown:
            save, orders = 0.0, {}
        self.save = ruler.line(save)
        self.table = tuple(OrderLine(save, order, days, ruler) for order, days in orders.items())
        """Every weekday is in one entry, the highest line first. Without low lines it has none."""
        self.orders = [entry for entry in self.table if entry.level]
        """The entries of the table that have an order line."""
        self.orders_first = bool(save) and save <= min(orders)
        """Whether, on every weekday, a family under the saving line is under the order line too."""
        self.saves_first = bool(save) and not self.orders_first and max(orders) <= save
        """Whether a family under an order line is always under the saving line too."""
        to_mark = sorted({save, *orders} - {0.0, WHEN_EMPTY}, reverse=True)
        self.lines = [ruler.level(litres) for litres in to_mark]
        """The low lines that must be marked, highest first."""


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
