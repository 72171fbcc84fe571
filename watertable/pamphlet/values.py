"""The values that the pamphlet's templates get. docs/templates.md lists them."""

from typing import Any

from watertable.advice.types import Advice, all_warnings
from watertable.languages.language import Language
from watertable.notices import LOW_SHARE, days_in_100, significant
from watertable.outcomes.types import DAYS_PER_MONTH
from watertable.pamphlet.drawing import WIDTH
from watertable.pamphlet.fitting import MOST_BOXES_ON_SIDE_1, Fit, days_to_count, slots_for
from watertable.pamphlet.levels import Ruler
from watertable.pamphlet.panels import panel_of
from watertable.pamphlet.questions import cases_from
from watertable.pamphlet.strip import strip_pages
from watertable.rules.groups import groups_of, marks_of
from watertable.rules.marks import drawn_height
from watertable.scenario import Scenario
from watertable.version import __version__


def pamphlet_values(
    scenario: Scenario, advice: Advice, language: Language, fit: Fit, *, strip: bool
) -> dict[str, Any]:
    household, outcomes = scenario.task.household, advice.printed.outcomes
    runs, marks = groups_of(advice.printed.rules), marks_of(advice.printed.rules)
    ruler = Ruler(scenario, language, marks)
    top = drawn_height(household.capacity, max(marks, default=0.0))
    whole = top == household.capacity
    slots = slots_for(runs, fit)
    letters = max((len(ruler.level(mark).tag) for mark in marks), default=0)
    tag_width = 2.3 * letters + (8.5 if scenario.bucket_litres else 3.5)
    days, enough = days_to_count(runs), days_in_100(outcomes.enough_water)
    example, *questions = cases_from(runs, ruler, top)
    weekdays = [day for day in household.supply.phases if day]
    fresh = next(rule for rule in advice.printed.rules if rule.or_more).bands[0].fill_to
    return {
        "_": language.gettext,
        "ngettext": language.ngettext,
        "language": language,
        "scenario": scenario,
        "household": household,
        "outcomes": outcomes,
        "fit": fit,
        "short_name": _short_name(scenario),
        "version": __version__,
        "panels": [
            panel_of(run, ruler, top, whole=whole, slot=slot)
            for run, slot in zip(runs, slots, strict=True)
        ],
        "picture_size": min(min(slots) - 1.5, 15.0 if language.is_source else 13.0),
        "tag_width": tag_width,
        "zone_indent": tag_width + WIDTH + 0.5,
        "marks": [ruler.level(mark) for mark in marks],
        "picture_top": None if whole else ruler.level(significant(top)),
        "days": range(1, days + 1),
        "counter_page": days > MOST_BOXES_ON_SIDE_1,
        "skips_days": days > 0 and not weekdays and household.supply.every_days > 1,
        "enough_days": enough,
        "short_days_path": "".join(
            f"M{2 + d % 25 * 4} {2 + d // 25 * 4}h.1" for d in range(enough, 100)
        ),
        "is_low": outcomes.enough_water < LOW_SHARE,
        "warnings": [language.notice(warning) for warning in all_warnings(scenario, advice)],
        "example": example,
        "questions": questions,
        "supply_days": language.weekdays(weekdays),
        "start_day": language.weekdays(weekdays[:1]),
        "first_fill": ruler.level(fresh) if fresh else None,
        "figures": _figures(advice, ruler),
        "strip": strip_pages(marks, ruler, scenario.paper) if strip else [],
    }


def _figures(advice: Advice, ruler: Ruler) -> dict[str, Any]:
    household, outcomes, money = (
        advice.task.household,
        advice.printed.outcomes,
        ruler.language.money,
    )

    def litres(value: float | None) -> str | None:
        return None if value is None else ruler.litres(value)

    def about(value: float) -> str | None:
        return litres(significant(round(value, 1), 2))

    return {
        "use": litres(significant(household.litres_per_day)),
        "tank": litres(household.capacity),
        "limit": litres(household.supply.max_litres),
        "bucket": litres(ruler.bucket),
        "thousand_litres": litres(1000),
        "arrivals_in_100": min(round(100 * household.supply.reliability), 99),
        "water_price": money(1000 * household.prices.water),
        "shortage_price": money(1000 * advice.shortage_price),
        "bought": about(outcomes.litres_bought_per_day),
        "short": about(DAYS_PER_MONTH * outcomes.litres_short_per_day),
        "discarded": about(DAYS_PER_MONTH * outcomes.litres_discarded_per_day),
        "money": money(significant(outcomes.money_per_month or 0.0, 2)),
        "days_between_emptyings": round(DAYS_PER_MONTH / outcomes.emptyings_per_month),
    }


def _short_name(scenario: Scenario) -> str:
    """As much as fits one line."""
    both = " · ".join(filter(None, (scenario.title, scenario.contact)))
    return next((name for name in (both, scenario.title, scenario.name) if len(name) <= 70), "")
