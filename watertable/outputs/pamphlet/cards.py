"""Side 1's cards: fill to a line, choose by the level, and scrub."""

from collections.abc import Iterable
from dataclasses import dataclass

from watertable.model.tables.days import Days, Instruction
from watertable.model.tables.rules import Action, Band
from watertable.outputs.pamphlet.levels import Level, Ruler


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
        Zone(band.action, ruler.level(band.start), end, _fill(band.fill_to, ruler))
        for band, end in zip(bands, ends, strict=True)
    )


def as_one_instruction(bands: tuple[Band, ...]) -> tuple[Band, ...]:
    """Join "top up" and the "leave" above it, since filling to a line says both."""
    kept = [bands[0]]
    for band in bands[1:]:
        if (
            band.action == "leave"
            and kept[-1].action == "top_up"
            and kept[-1].fill_to == band.start
        ):
            kept[-1] = kept[-1]._replace(end=band.end)
        else:
            kept.append(band)
    return tuple(kept)


def cards_of(instructions: list[Instruction], ruler: Ruler) -> Cards:
    """Group instructions into cards, with one card for all days that say the same."""
    short = [one._replace(bands=as_one_instruction(one.bands)) for one in instructions]
    scrubs = [one for one in short if one.is_scrub]
    fills = _fills((one for one in short if not one.is_scrub and not one.bands[1:]), ruler)
    choices = _days_by_bands(one for one in short if one.bands[1:])
    return Cards(
        tuple(sorted(fills, key=lambda fill: -fill.level.litres if fill.level else 0)),
        tuple(ChoiceCard(zones_of(bands, ruler), days) for bands, days in choices.items()),
        _fills((one for one in scrubs if not one.days.is_late), ruler),
        _fills((one for one in scrubs if one.days.is_late and _is_unusual(one, short)), ruler),
    )


def _is_unusual(late: Instruction, every: list[Instruction]) -> bool:
    """Whether a late scrub refills to another level than its weekdays fill to."""
    weekdays = set(late.days.weekdays)
    usual = (one for one in every if not one.days.is_late and weekdays & set(one.days.weekdays))
    return any(one.bands[0].fill_to != late.bands[0].fill_to for one in usual)


def _fills(instructions: Iterable[Instruction], ruler: Ruler) -> tuple[FillCard, ...]:
    found = _days_by_bands(instructions)
    return tuple(FillCard(_fill(bands[0].fill_to, ruler), days) for bands, days in found.items())


def _fill(litres: float | None, ruler: Ruler) -> Level | None:
    return ruler.level(litres) if litres else None


def _days_by_bands(instructions: Iterable[Instruction]) -> dict[tuple[Band, ...], tuple[Days, ...]]:
    found: dict[tuple[Band, ...], tuple[Days, ...]] = {}
    for days, bands in instructions:
        found[bands] = (*found.get(bands, ()), days)
    return found
