"""The printed table as panels: one for each run of days."""

from dataclasses import dataclass

from watertable.model.tables.groups import RuleGroup
from watertable.outputs.pamphlet.cards import Zone, zones_of
from watertable.outputs.pamphlet.format_1.drawing import TAG_HEIGHT, Drawing, draw_tank, marks_in
from watertable.outputs.pamphlet.levels import Ruler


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
        zones_of(run.bands, ruler),
        slot,
        draw_tank(run.bands, ruler, top, whole=whole, height=slot * len(run.bands)),
    )
