"""The values that templates of format 1 get."""

from typing import Any

from watertable.advice.types import PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.model.tables.marks import drawn_height
from watertable.model.tables.rules import marks_of
from watertable.notices import significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import content_for_home
from watertable.outputs.pamphlet.format_1.drawing import WIDTH
from watertable.outputs.pamphlet.format_1.fitting import (
    MOST_BOXES_ON_SIDE_1,
    PanelFit,
    days_to_count,
    slots_for,
)
from watertable.outputs.pamphlet.format_1.panels import cases_from, panel_days, panel_of
from watertable.outputs.pamphlet.levels import Ruler
from watertable.outputs.pamphlet.strip import strip_pages
from watertable.outputs.pamphlet.values import common_values


def pamphlet_values(
    scenario: Scenario, advice: PrintedAdvice, language: Language, fit: PanelFit, *, strip: bool
) -> dict[str, Any]:
    """Return every value that the templates of format 1 get."""
    household = advice.household
    runs, marks = panel_days(advice.printed.rules), marks_of(advice.printed.rules)
    content = content_for_home(scenario, advice)
    ruler = Ruler(content, language)
    top = drawn_height(household.capacity, max(marks, default=0.0))
    whole, slots, days = top == household.capacity, slots_for(runs, fit), days_to_count(runs)
    letters = max((len(ruler.level(mark).tag) for mark in marks), default=0)
    tag_width = 2.3 * letters + (8.5 if scenario.bucket_litres else 3.5)
    example, *questions = cases_from(runs, ruler, top)
    supply = household.supply
    return common_values(content, ruler) | {
        "strip": strip_pages(marks, ruler, scenario.paper) if strip else [],
        "fit": fit,
        "panels": [
            panel_of(run, ruler, top, whole=whole, slot=slot)
            for run, slot in zip(runs, slots, strict=True)
        ],
        "picture_size": min(min(slots) - 1.5, 15.0 if language.is_source else 13.0),
        "tag_width": tag_width,
        "zone_indent": tag_width + WIDTH + 0.5,
        "picture_top": None if whole else ruler.level(significant(top)),
        "days": range(1, days + 1),
        "counter_page": days > MOST_BOXES_ON_SIDE_1,
        "skips_days": days > 0 and not supply.weekdays and supply.every_days > 1,
        "example": example,
        "questions": questions,
    }
