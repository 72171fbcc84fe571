"""The values that the sheet's templates get. docs/templates.md lists them."""

from typing import Any

from watertable.advice.types import Advice
from watertable.inputs.scenario import Scenario
from watertable.model.household import WEEKDAYS
from watertable.model.tables.days import instructions_of
from watertable.model.tables.groups import marks_of
from watertable.notices import LOW_SHARE, days_in_100
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.cards import cards_of, zones_of
from watertable.outputs.pamphlet.counter import counter_for
from watertable.outputs.pamphlet.drawing import Store
from watertable.outputs.pamphlet.figures import felt, figures_of
from watertable.outputs.pamphlet.levels import Ruler
from watertable.outputs.pamphlet.questions import cases_from
from watertable.outputs.pamphlet.shapes import shape_url
from watertable.outputs.pamphlet.strip import strip_pages
from watertable.outputs.results import all_warnings
from watertable.version import __version__


def common_values(
    scenario: Scenario, advice: Advice, ruler: Ruler, *, strip: bool
) -> dict[str, Any]:
    """Those that templates of format 1 get too."""
    household, outcomes, language = scenario.task.household, advice.printed.outcomes, ruler.language
    marks, enough = marks_of(advice.printed.rules), days_in_100(outcomes.enough_water)
    weekdays = [day for day in household.supply.phases if day]
    start = advice.printed.scrub_day or next(iter(weekdays), None)
    fresh = next(r for r in advice.printed.rules if r.or_more and r.weekday == start)
    return {
        "_": language.gettext,
        "ngettext": language.ngettext,
        "language": language,
        "scenario": scenario,
        "household": household,
        "outcomes": outcomes,
        "short_name": _short_name(scenario),
        "version": __version__,
        "marks": [ruler.level(mark) for mark in marks],
        "enough_days": enough,
        "short_days_path": "".join(
            f"M{2 + d % 25 * 4} {2 + d // 25 * 4}h.1" for d in range(enough, 100)
        ),
        "is_low": outcomes.enough_water < LOW_SHARE,
        "warnings": [language.notice(warning) for warning in all_warnings(scenario, advice)],
        "supply_days": language.weekdays(weekdays),
        "start_day": language.weekday(start) if start else "",
        "first_fill": ruler.level(litres) if (litres := fresh.bands[0].fill_to) else None,
        "figures": figures_of(advice, ruler),
        "strip": strip_pages(marks, ruler, scenario.paper) if strip else [],
    }


def sheet_values(
    scenario: Scenario, advice: Advice, language: Language, *, strip: bool, letter: str | None
) -> dict[str, Any]:
    household, policy = scenario.task.household, advice.printed
    marks, instructions = marks_of(policy.rules), instructions_of(policy)
    ruler = Ruler(scenario, language, marks, shared=bool(letter))
    store = Store(scenario, household.capacity or 1.25 * max(marks, default=1.0))
    cards = cards_of(instructions, ruler)
    example, *questions = cases_from(instructions, policy.rules, ruler, store.top)
    habit = None if advice.is_habit else advice.habit
    return common_values(scenario, advice, ruler, strip=strip) | {
        "letter": letter,
        "months": language.months(scenario.months) if scenario.months else "",
        "cards": cards,
        "counter": counter_for(household, cards),
        "table": [(one.days, zones_of(one.bands, ruler)) for one in instructions],
        "lines": [ruler.level(mark) for mark in reversed(marks) if mark != household.capacity],
        "store": store,
        "shape_url": shape_url,
        "scrub_day": policy.scrub_day,
        "days_after_scrub": _days_after(policy.scrub_day, household.supply.phases),
        "example": example,
        "questions": questions,
        "felt": [felt(one, language, scenario.months) for one in (policy.outcomes, habit) if one],
    }


def _days_after(scrub_day: str | None, due: tuple[str | None, ...]) -> list[str]:
    """The weekdays on which water is next due."""
    if scrub_day is None:
        return []
    later = (WEEKDAYS[(WEEKDAYS.index(scrub_day) + days) % 7] for days in range(1, 8))
    return [day for day in later if day in due]


def _short_name(scenario: Scenario) -> str:
    """As much as fits one line."""
    title = scenario.printed_title
    both = " · ".join(filter(None, (title, scenario.contact)))
    return next((name for name in (both, title, scenario.name) if len(name) <= 70), "")
