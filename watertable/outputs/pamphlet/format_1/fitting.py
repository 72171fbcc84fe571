"""Fit the pamphlet to its pages: guess the sizes, measure the result, and correct them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from watertable.advice.types import PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.notices import LOW_SHARE
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.format_1.panels import PanelDays, least_slot, panel_days
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.results import all_warnings

# Type size on each paper, relative to A4. pamphlet.css has the same figures.
_SCALES = {"A4": 1.0, "Letter": 0.935, "A5": 0.7}
_PAGE_HEIGHT = 276.0
"""Between the margins, in mm as on A4."""
_SMALLEST_SLOT, _EASY_SLOT, _LARGEST_SLOT = 12.0, 16.0, 34.0
_ROOM = {"en": 150.0, "hi": 151.0, "te": 150.0, "ta": 134.0}
"""For the panels, where a language's other text is shorter or longer than is usual."""
MOST_BOXES_ON_SIDE_1, _BOXES_IN_A_ROW = 42, 21
_DENSEST, _ROWS_ON_SIDE_2, _ROWS_A_SIZE = 3, 10, 6


@dataclass(frozen=True)
class PanelFit:
    """How the sheet is fitted to its pages. Lengths are in mm, as on A4."""

    room: float
    """The height that the panels may take."""
    least_slots: dict[int, float] = field(default_factory=dict)
    """By panel, where a label was measured and needs more."""
    heading: float = 0.0
    """The height of a heading that gives both a weekday and an age."""
    dense: int = 0
    """How many sizes smaller the type on side 2 is."""
    long: bool = False
    """Two pages do not hold it."""

    @property
    def tight(self) -> bool:
        """Side 1 gives up all the space that it can."""
        return self.room <= 0 and not self.long


def first_fit(scenario: Scenario, advice: PrintedAdvice, language: Language) -> PanelFit:
    """A guess that is nearly always good, which saves laying the pages out twice."""
    room = _ROOM.get(language.locale.language, 144.0) if language.has_formats else 144.0
    room -= 7 * (advice.printed.outcomes.enough_water < LOW_SHARE)
    runs = panel_days(advice.printed.rules)
    days = days_to_count(runs)
    room -= 9 * (_BOXES_IN_A_ROW < days <= MOST_BOXES_ON_SIDE_1) - 28 * (days == 0)
    supply = advice.household.supply
    room -= 6 * (max(supply.gaps) > 1) + 6 * (supply.max_litres is not None)
    rows = sum(len(run.bands) + 2 * _has_long_heading(run) for run in runs)
    rows += 2 * len(all_warnings(scenario, advice))
    wide_script = language.locale.language in ("kn", "ta")
    dense = max(math.ceil((rows - _ROWS_ON_SIDE_2) / _ROWS_A_SIZE), int(wide_script))
    return PanelFit(room, heading=21 if language.is_source else 28, dense=min(dense, _DENSEST))


def _has_long_heading(run: PanelDays) -> bool:
    return bool(run.weekdays) and not run.every_age


def days_to_count(runs: list[PanelDays]) -> int:
    """The day from which the advice no longer changes; 0 if it never depends on the day."""
    return max((run.ages[0] for run in runs if not run.every_age), default=0)


def slots_for(runs: list[PanelDays], fit: PanelFit) -> list[float]:
    """The tallest labels with which all panels fit in the room."""
    heading = 0.0 if fit.tight else fit.heading
    least = [
        max(
            least_slot(run),
            fit.least_slots.get(i, 0),
            heading * _has_long_heading(run) / len(run.bands),
        )
        for i, run in enumerate(runs)
    ]
    slot = _LARGEST_SLOT * (2 if sum(len(run.bands) for run in runs) < 3 else 1)
    while True:
        slots = [max(slot, at_least) for at_least in least]
        height = sum(4.5 + s * len(run.bands) for s, run in zip(slots, runs, strict=True))
        if height <= fit.room or slot <= (_EASY_SLOT if fit.long else _SMALLEST_SLOT):
            return slots
        slot -= 0.5


def fitted(html: str, page: Callable[[PanelFit], str], fit: PanelFit, paper: str) -> Layout:
    """Lay out `html`, which is the page at `fit`, and correct the sizes until they hold."""
    layout = Layout(html)
    for _ in range(8):
        better = _refit(layout, fit, _SCALES[paper])
        if better == fit:
            break
        fit = better
        layout = Layout(page(fit))
    return layout


def _refit(layout: Layout, fit: PanelFit, scale: float) -> PanelFit:
    """Text never overlaps, because boxes grow. But a label that grew would miss its arrow."""
    boxes = layout.boxes()
    if not boxes.keys() >= {"household", "household-end", "worker", "end"}:
        return fit  # the user's own layout
    slots = dict(fit.least_slots)
    for name, (_, top, bottom) in boxes.items():
        if name.startswith("zone-"):
            panel = int(name.split("-")[1])
            _, upper, lower = boxes.get(f"tank-{panel}", (0, 0, 1e9))
            count = sum(other.startswith(f"zone-{panel}-") for other in boxes)
            if bottom - top > (lower - upper) / count + 1:
                slots[panel] = max(slots.get(panel, 0), (bottom - top) / scale)
    better = replace(fit, least_slots=slots)
    page, _, bottom = boxes["household-end"]
    spills = boxes["end"][0] > boxes["worker"][0]
    if page > 0 and fit.room > 0:
        # Shrink by what spilled over; if that was tried already, as far as possible.
        over = (bottom - boxes["household"][1]) / scale + _PAGE_HEIGHT * (page - 1)
        better = replace(better, room=0 if fit.room % 1 else int(fit.room - over) - 0.5)
    better = replace(better, dense=min(fit.dense + spills, _DENSEST))
    if better == fit and boxes["end"][0] > 1:
        return replace(fit, long=True)
    return better
