"""How a family knows the day: by the week, by ticks, by dates, or by the month."""

from dataclasses import dataclass
from typing import Literal

from watertable.model.household import WEEKDAYS
from watertable.model.tables.days import Days
from watertable.outputs.pamphlet.cards import Cards, FillCard
from watertable.outputs.pamphlet.content import SheetContent

_MOST_TICKS = 14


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
    """The way to know the day, and the days at which the advice changes."""

    kind: Literal["none", "week", "ticks", "dates"]
    cells: tuple[Cell, ...] = ()


def counter_for(content: SheetContent, cards: Cards) -> DayCounter:
    """Return the simplest way of knowing the day that these cards allow."""
    every = [days for card in (*cards.fills, *cards.scrubs) for days in card.days]
    every += [days for card in cards.choices for days in card.days]
    if not any(days.is_counted for days in every):
        if content.scrub_day is None and not any(days.weekdays for days in every):
            return DayCounter("none")
        return DayCounter("week", tuple(_weekday(day, content, cards) for day in WEEKDAYS))
    changes = sorted({1, *(days.first for days in every)})
    if changes[-1] <= _MOST_TICKS:
        return DayCounter(
            "ticks", tuple(_age(age, every, cards) for age in range(1, changes[-1] + 1))
        )
    return DayCounter("dates", tuple(_age(age, every, cards) for age in changes))


def _weekday(day: str, content: SheetContent, cards: Cards) -> Cell:
    def is_on(card: FillCard) -> bool:
        return any(day in (days.weekdays or content.supply.phases) for days in card.days)

    is_scrub = any(map(is_on, cards.scrubs))
    return Cell(day, is_scrub=is_scrub, fill=next(filter(is_on, cards.fills), None))


def _age(age: int, every: list[Days], cards: Cards) -> Cell:
    today = {days for days in every if days.covers(age)}
    scrubs = today & {days for card in cards.scrubs for days in card.days}
    fill = next((card for card in cards.fills if today <= set(card.days)), None)
    some = tuple(day for day in WEEKDAYS if any(day in days.weekdays for days in scrubs))
    return Cell(age=age, is_scrub=today == scrubs, fill=fill, scrubs_on=some)
