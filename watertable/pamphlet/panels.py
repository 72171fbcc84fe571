"""The printed table as panels: one for each run of days."""

from dataclasses import dataclass

from watertable.pamphlet.drawing import TAG_HEIGHT, Drawing, draw_tank, marks_in
from watertable.pamphlet.levels import Level, Ruler
from watertable.rules.groups import RuleGroup
from watertable.rules.types import Action, Band


@dataclass(frozen=True)
class Zone:
    """A band, with its levels named."""

    action: Action
    start: Level
    end: Level | None
    """None for the highest."""
    fill: Level | None
    """None where no water is added."""


@dataclass(frozen=True)
class Panel:
    weekdays: str
    first: int
    last: int
    or_more: bool
    every_age: bool
    zones: tuple[Zone, ...]
    """From the bottom of the tank up."""
    slot: float
    """The height of each zone's label, in mm."""
    drawing: Drawing


def zone_of(band: Band, bands: tuple[Band, ...], ruler: Ruler) -> Zone:
    end = None if band.end is None or band == bands[-1] else ruler.level(band.end)
    fill = ruler.level(band.fill_to) if band.fill_to else None
    return Zone(band.action, ruler.level(band.start), end, fill)


def least_slot(run: RuleGroup) -> float:
    """The lowest labels that leave room for the names of the lines."""
    return max(18.0, (len(marks_in(run.bands)) + 0.2) * TAG_HEIGHT) / len(run.bands)


def panel_of(run: RuleGroup, ruler: Ruler, top: float, *, whole: bool, slot: float) -> Panel:
    return Panel(
        ruler.language.weekdays(run.weekdays),
        run.ages[0],
        run.ages[-1],
        run.or_more,
        run.every_age,
        tuple(zone_of(band, run.bands, ruler) for band in run.bands),
        slot,
        draw_tank(run.bands, ruler, top, whole=whole, height=slot * len(run.bands)),
    )
