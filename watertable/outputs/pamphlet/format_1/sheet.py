"""The values that templates of format 1 get: a panel with a tank for each run of days.

To fit the panels to the pages, we guess their sizes, measure the result, and correct them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from watertable.model.instructions import rules_by_weekday, runs_of
from watertable.model.marks import drawn_height
from watertable.model.table import Rule, marks_of
from watertable.notices import LOW_SHARE, significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.cards import PLACES_IN_A_ZONE, PracticeCase, zones_of, zones_to_ask
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.drawing import spread
from watertable.outputs.pamphlet.levels import Level, Ruler
from watertable.outputs.pamphlet.strip import strip_pages
from watertable.outputs.pamphlet.values import common_values
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates

# Type size on each paper, relative to A4. pamphlet.css has the same figures.
_SCALES = {"A4": 1.0, "Letter": 0.935, "A5": 0.7}
_PAGE_HEIGHT = 276.0
"""Between the margins, in mm as on A4."""
_SMALLEST_SLOT, _EASY_SLOT, _LARGEST_SLOT = 12.0, 16.0, 34.0
_ROOM = {"en": 150.0, "hi": 151.0, "te": 150.0, "ta": 134.0}
"""For the panels, where a language's other text is shorter or longer than is usual."""
_MOST_BOXES_ON_SIDE_1, _BOXES_IN_A_ROW = 42, 21
_DENSEST, _ROWS_ON_SIDE_2, _ROWS_A_SIZE = 3, 10, 6
_TAG_HEIGHT = 5.6
_LEFT, _RIGHT, _WIDTH = 3.0, 20.0, 28.0
_INSET = _TAG_HEIGHT / 2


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


@dataclass(frozen=True)
class Tag:
    """The name of a line, beside the tank."""

    level: Level
    is_fill: bool
    top: str
    """A CSS percentage, so that the picture may stretch on a narrow screen."""


class Drawing:
    """Bands at their true heights up to `top` litres, each with an arrow to its label.

    The labels share `height` equally. Each text is an SVG path, in millimetres from the
    picture's top left corner.
    """

    def __init__(self, rule: Rule, ruler: Ruler, top: float, height: float) -> None:
        self.width, self.height = _WIDTH, height
        bands, floor, brim, is_whole = rule.bands, height - 1.0, _INSET, top == ruler.capacity

        def y(litres: float | None) -> float:
            share = 1.0 if litres is None else min(ruler.height(litres) / ruler.height(top), 1.0)
            return floor - (floor - brim) * share

        self.stripes = self.dots = self.waves = self.arrows = ""
        for index, band in enumerate(reversed(bands)):
            upper, lower = y(band.end), y(band.start)
            if band.action == "empty":
                self.stripes += _stripes(upper, lower)
            elif band.action == "top_up":
                self.dots += _dots(upper, lower)
            else:
                self.waves += _waves(upper, lower)
            middle, label = (upper + lower) / 2, height * (index + 0.5) / len(bands)
            bend, tip = (_WIDTH - 3.5, label), (_WIDTH - 0.5, label)
            self.arrows += _path((_RIGHT, middle), (_RIGHT + 1.5, middle), bend, tip)
            self.arrows += _path((_WIDTH - 2, label - 1.3), tip, (_WIDTH - 2, label + 1.3))
        rim = brim - 1.2 if is_whole else brim + 1
        self.wall = _path((_LEFT, rim), (_LEFT, floor), (_RIGHT, floor), (_RIGHT, rim))
        walls_above = _path((_LEFT, rim), (_LEFT, 0)) + _path((_RIGHT, rim), (_RIGHT, 0))
        self.open_top = "" if is_whole else walls_above
        """Dashes, where the tank goes on above the picture."""
        fills = {band.fill_to for band in bands}
        edges = {top, *(band.start for band in bands)}  # a line across means that advice changes
        marks = marks_of([rule])[::-1]
        self.lines = "".join(
            _path((_LEFT, y(m)), (_RIGHT if m in edges else _LEFT + 2, y(m))) for m in marks
        )
        places = spread([y(mark) for mark in marks], _TAG_HEIGHT, _INSET, height - _INSET)
        tags = list(zip(marks, places, strict=True))
        self.leaders = "".join(_path((0, at), (_LEFT, y(mark))) for mark, at in tags)
        self.tags = tuple(
            Tag(ruler.level(mark), mark in fills, f"{100 * at / height:.2f}%") for mark, at in tags
        )


class Panel:
    """What a template draws for one run of days. It names only the ages at which water can come."""

    slot: float
    """The height of each zone's label, in mm. It and the drawing are set for each fit."""
    drawing: Drawing

    def __init__(self, run: list[Rule], weekdays: list[str], every_age: bool, ruler: Ruler) -> None:
        self.rules, self.weekdays = run, ruler.language.weekdays(weekdays)
        self.first, self.last, self.or_more = run[0].age, run[-1].age, run[-1].or_more
        self.every_age = every_age
        """On these weekdays the age makes no difference."""
        self.has_long_heading = bool(weekdays) and not every_age
        self.zones = zones_of(run[0].bands, ruler)
        """From the bottom of the tank up."""


def filled_panels(
    content: SheetContent, language: Language, templates: Templates, *, pdf: bool, strip: bool
) -> tuple[str, Layout | None]:
    """Fill in the templates. With `pdf`, lay them out, and correct the sizes until they hold."""
    ruler = Ruler(content, language)
    panels = list(_panels(content.rules, ruler))
    # The day from which the advice no longer changes; 0 if it never depends on the day.
    days = max((panel.first for panel in panels if not panel.every_age), default=0)
    top = drawn_height(content.capacity, max(content.marks, default=0.0))
    letters = max((len(ruler.level(mark).tag) for mark in content.marks), default=0)
    tag_width = 2.3 * letters + (8.5 if content.bucket_litres else 3.5)
    example, *questions = _cases(panels, ruler, top)
    values = common_values(content, ruler) | {
        "strip": strip_pages(content.marks, ruler, content.paper) if strip else [],
        "panels": panels,
        "tag_width": tag_width,
        "zone_indent": tag_width + _WIDTH + 0.5,
        "picture_top": None if top == content.capacity else ruler.level(significant(top)),
        "days": range(1, days + 1),
        "counter_page": days > _MOST_BOXES_ON_SIDE_1,
        "skips_days": days > 0 and not content.supply.weekdays and content.supply.every_days > 1,
        "example": example,
        "questions": questions,
    }

    def page(fit: PanelFit) -> str:
        slots = _slots(panels, fit)
        for panel, slot in zip(panels, slots, strict=True):
            panel.slot = slot
            panel.drawing = Drawing(panel.rules[0], ruler, top, slot * len(panel.zones))
        size = min(min(slots) - 1.5, 15.0 if language.is_source else 13.0)
        return templates.render("pamphlet.html.j2", values | {"fit": fit, "picture_size": size})

    fit = _first_fit(content, language, panels, days)
    html = page(fit)
    if not pdf:
        return html, None
    layout = Layout(html)
    for _ in range(8):
        better = _refit(layout, fit, _SCALES[content.paper])
        if better == fit:
            break
        fit, layout = better, Layout(page(better))
    return html, layout


def _panels(rules: tuple[Rule, ...], ruler: Ruler) -> Iterator[Panel]:
    """Give each run of days a panel. Weekdays share panels only if all their runs agree."""
    alike: dict[object, tuple[list[list[Rule]], list[str]]] = {}
    for weekday, found in rules_by_weekday(rules).items():
        runs = runs_of(found)
        key = tuple((rule.age, rule.bands) for rule in found) if runs[1:] else found[0].bands
        alike.setdefault(key, (runs, []))[1].extend([weekday] if weekday else [])
    return (Panel(run, days, not runs[1:], ruler) for runs, days in alike.values() for run in runs)


def _cases(panels: list[Panel], ruler: Ruler, top: float) -> Iterator[PracticeCase]:
    """Yield a worked example and three questions, about levels that the panels draw."""
    for index, zone, repeat in zones_to_ask([panel.zones for panel in panels], 4, examples=1):
        end = min(zone.end.litres, top) if zone.end else top
        level = ruler.plain_level(zone.start.litres, end, PLACES_IN_A_ZONE[repeat], strict=True)
        rules = panels[index].rules
        rule = rules[0 if rules[-1].or_more else repeat % len(rules)]
        weekday = ruler.language.weekday(rule.weekday) if rule.weekday else ""
        yield PracticeCase(weekday, rule.age, level, zone)


def _first_fit(
    content: SheetContent, language: Language, panels: list[Panel], days: int
) -> PanelFit:
    """A guess that is nearly always good, which saves laying the pages out twice."""
    room = _ROOM.get(language.locale.language, 144.0) if language.has_formats else 144.0
    room -= 7 * bool(content.outcomes and content.outcomes.enough_water < LOW_SHARE)
    room -= 9 * (_BOXES_IN_A_ROW < days <= _MOST_BOXES_ON_SIDE_1) - 28 * (days == 0)
    room -= 6 * (max(content.supply.gaps) > 1) + 6 * (content.supply.max_litres is not None)
    rows = sum(len(panel.zones) + 2 * panel.has_long_heading for panel in panels)
    rows += 2 * len(content.warnings)
    wide_script = language.locale.language in ("kn", "ta")
    dense = max(math.ceil((rows - _ROWS_ON_SIDE_2) / _ROWS_A_SIZE), int(wide_script))
    return PanelFit(room, heading=21 if language.is_source else 28, dense=min(dense, _DENSEST))


def _slots(panels: list[Panel], fit: PanelFit) -> list[float]:
    """The tallest labels with which all panels fit in the room."""
    least = []
    for index, panel in enumerate(panels):
        # The labels must leave room for the names of the lines, and for the heading.
        names = (len(marks_of(panel.rules)) + 0.2) * _TAG_HEIGHT
        heading = fit.heading if panel.has_long_heading and not fit.tight else 0.0
        needed = max(18.0, names, heading) / len(panel.zones)
        least.append(max(needed, fit.least_slots.get(index, 0)))
    slot = _LARGEST_SLOT * (2 if sum(len(panel.zones) for panel in panels) < 3 else 1)
    while True:
        slots = [max(slot, at_least) for at_least in least]
        height = sum(4.5 + s * len(panel.zones) for s, panel in zip(slots, panels, strict=True))
        if height <= fit.room or slot <= (_EASY_SLOT if fit.long else _SMALLEST_SLOT):
            return slots
        slot -= 0.5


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


def _path(*points: tuple[float, float]) -> str:
    return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in points)


def _rows(upper: float, lower: float, apart: float) -> list[float]:
    count = max(1, round((lower - upper) / apart))
    return [upper + (lower - upper) * (row + 0.5) / count for row in range(count)]


def _stripes(upper: float, lower: float) -> str:
    path, depth = "", lower - upper
    for step in range(1, int((_RIGHT - _LEFT + depth) / 2.4) + 1):
        reach = 2.4 * step
        start = _LEFT + max(reach - depth, 0), upper + min(reach, depth)
        end = min(_LEFT + reach, _RIGHT), upper + max(reach - (_RIGHT - _LEFT), 0)
        path += _path(start, end)
    return path


def _dots(upper: float, lower: float) -> str:
    """Lines, which the template strokes with round dashes."""
    rows = enumerate(_rows(upper, lower, 2.6))
    return "".join(_path((_LEFT + 1.7 + 1.7 * (i % 2), y), (_RIGHT - 1, y)) for i, y in rows)


def _waves(upper: float, lower: float) -> str:
    half = (_RIGHT - _LEFT) / 6
    wave = f"q{half / 2:.2f} -1 {half:.2f} 0" + f"t{half:.2f} 0" * 5
    return "".join(f"M{_LEFT} {y:.2f}{wave}" for y in _rows(upper, lower, 3.6))
