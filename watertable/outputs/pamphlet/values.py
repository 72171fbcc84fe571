"""The values that the sheet's templates get. docs/templates.md lists them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from jinja2 import ChainableUndefined

from watertable.advice.types import PrintedAdvice, ServiceLevel
from watertable.inputs.scenario import Scenario
from watertable.model.household import WEEKDAYS
from watertable.model.outcomes.cycles import DAYS_PER_MONTH, Outcomes
from watertable.notices import LOW_SHARE, days_in_100, significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.back import Back, lookup_for
from watertable.outputs.pamphlet.cards import (
    Cards,
    DryDayCard,
    cases_from,
    counter_for,
    dry_day_questions,
    zones_of,
)
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.drawing import Store
from watertable.outputs.pamphlet.levels import Ruler
from watertable.outputs.pamphlet.panels import Front
from watertable.outputs.pamphlet.shapes import ORDER_SHAPES, SAVE_SHAPE, shape_url
from watertable.outputs.pamphlet.strip import strip_pages
from watertable.outputs.zones import days_in
from watertable.version import __version__


@dataclass(frozen=True)
class _AsPrinted:
    """A scenario whose `fingerprint` is the sheet's code, which templates of every age print."""

    _scenario: Scenario
    fingerprint: str

    def __getattr__(self, name: str) -> Any:
        return getattr(self._scenario, name)


def common_values(content: SheetContent, ruler: Ruler) -> dict[str, Any]:
    """Return the values that templates of format 1 get too."""
    language, marks = ruler.language, content.marks
    weekdays = [day for day in content.supply.phases if day]
    start = content.scrub_day or next(iter(weekdays), None)
    fresh = next(r for r in content.rules if r.or_more and r.weekday == start)
    return _home_values(content, ruler) | {
        "_": language.gettext,
        "ngettext": language.ngettext,
        "language": language,
        "short_name": _short_name(content),
        "version": __version__,
        "marks": [ruler.level(mark) for mark in marks],
        "warnings": [language.notice(warning) for warning in content.warnings],
        "supply_days": language.weekdays(weekdays),
        "start_day": language.weekday(start) if start else "",
        "first_fill": ruler.line(fresh.bands[0].fill_to),
    }


def sheet_values(content: SheetContent, language: Language, *, strip: bool) -> dict[str, Any]:
    """Return every value that the templates in `sheet/` get, but for `fit`."""
    marks, instructions = content.marks, content.instructions
    ruler, store = Ruler(content, language), Store(content)
    cards = Cards(instructions, ruler)
    example, *questions = cases_from(content, ruler)
    day_counter, back = counter_for(content, cards), Back(content, language)
    dry = DryDayCard(content, ruler)
    on_strip = sorted({*marks, *(line.litres for line in dry.lines)})
    changes = [month % 12 + 1 for month in content.months if month % 12 + 1 not in content.months]
    return common_values(content, ruler) | {
        "strip": strip_pages(on_strip, ruler, content.paper) if strip else [],
        "felt": _expectations(content, cards.fill_levels, language),
        "next_season": " / ".join(map(language.month, changes)),
        "cleaning": content.cleaning,
        "dry": dry,
        "dry_questions": dry_day_questions(dry, ruler),
        "brim": ruler.level(store.top),
        "is_set_once": store.filled_by != "hand"
        and len(cards.fill_levels) == 1
        and not cards.choices,
        "low_shapes": (SAVE_SHAPE, ORDER_SHAPES[0]),
        "disinfection": content.disinfection,
        "vessel_names": ruler.vessel_names,
        "letter": content.letter,
        "months": language.months(content.months) if content.months else "",
        "cards": cards,
        "counter": day_counter,
        "table": [(one.days, zones_of(one.bands, ruler)) for one in instructions],
        "lines": [ruler.level(mark) for mark in reversed(marks) if mark != content.capacity],
        "store": store,
        "shape_url": shape_url,
        "scrub_day": content.scrub_day,
        "days_after_scrub": _days_after(content.scrub_day, content.supply.phases),
        "example": example,
        "questions": questions,
        "front": Front(content, language, store, day_counter),
        "back": back,
        "say": back.say,
        "lookup_form": cache(partial(lookup_for, back)),
    }


def _home_values(content: SheetContent, ruler: Ruler) -> dict[str, Any]:
    """Return one home's figures. On a shared sheet they are blank."""
    if content.home is None:
        blank = dict.fromkeys(("outcomes", "enough_days", "short_days_path"), ChainableUndefined())
        figures = {"figures": defaultdict(str), "is_low": False}
        return {"scenario": content, "household": content, **blank, **figures}
    scenario, advice = content.home
    outcomes = advice.printed.outcomes
    enough = days_in_100(outcomes.enough_water)
    return {
        "scenario": _AsPrinted(scenario, content.fingerprint),
        "household": advice.household,
        "outcomes": outcomes,
        "enough_days": enough,
        "short_days_path": "".join(
            f"M{2 + d % 25 * 4} {2 + d // 25 * 4}h.1" for d in range(enough, 100)
        ),
        "is_low": 1 - outcomes.runs_out < LOW_SHARE,
        "figures": _figures(advice, ruler),
    }


def _figures(advice: PrintedAdvice, ruler: Ruler) -> dict[str, Any]:
    """Return the figures behind one home's sheet, by their names in the templates."""
    household, outcomes = advice.household, advice.printed.outcomes
    money = ruler.language.money

    def litres(value: float | None) -> str | None:
        return None if value is None else ruler.litres(value)

    def about(value: float) -> str | None:
        return litres(significant(round(value, 1), 2))

    def if_priced(value: float | None) -> str:
        return money(value) if value is not None and household.prices.are_given else "–"

    spent, backup, before = outcomes.money_per_month, household.backup, advice.calibration
    return {
        "use": litres(significant(household.litres_per_day)),
        "use_before": litres(significant(before.litres_before)) if before else None,
        "budget": money(backup.budget) if backup and backup.budget is not None else None,
        "tank": litres(household.capacity),
        "limit": litres(household.supply.max_litres),
        "bucket": litres(ruler.bucket),
        "load": litres(backup.litres) if backup else None,
        "load_price": money(backup.price) if backup else None,
        "thousand_litres": litres(1000),
        "arrivals_in_100": min(round(100 * household.supply.reliability), 99),
        "water_price": if_priced(1000 * household.prices.water),
        "shortage_price": if_priced(1000 * advice.shortage_price),
        "fill_price": if_priced(household.prices.fill),
        "bought": about(outcomes.litres_bought_per_day),
        "short": about(DAYS_PER_MONTH * outcomes.litres_short_per_day),
        "discarded": about(DAYS_PER_MONTH * outcomes.litres_discarded_per_day),
        "money": if_priced(spent and significant(spent, 2)),
        "days_between_emptyings": round(DAYS_PER_MONTH / outcomes.emptyings_per_month),
        # Rounded down, because the sentence says "or more".
        "enough_days_low": min(
            int(100 * outcomes.enough_water_low), days_in_100(outcomes.enough_water_low)
        ),
    }


def _expectations(
    content: SheetContent, fills: Sequence[float], language: Language
) -> list[dict[str, str | None]]:
    """Return what a family notices under the sheet, and then under the habit if that differs.

    `fills` are the levels that the sheet fills to. A season counts only its own months.
    """
    if content.home is None:
        return []
    _, advice = content.home
    household, outage = advice.household, advice.outage

    def plain(value: float) -> str:
        return language.number(round(value, 0 if value >= 10 else 1))

    def days(share: float) -> str:
        return plain(share * days_in(content.months))

    def column(
        outcomes: Outcomes, levels: Sequence[float], in_outages: ServiceLevel | None
    ) -> dict[str, str | None]:
        money, backup = outcomes.money_per_month, household.backup
        lasts = (plain(level / household.litres_per_day) for level in (*levels[:1], *levels[-1:]))
        load_money = backup.price * outcomes.loads_per_month if backup else 0.0
        return {
            "dry_days": days(1 - outcomes.enough_water),
            "runs_out": days(outcomes.runs_out),
            "hours": plain(outcomes.loads_per_month * ((backup and backup.minutes) or 0) / 60),
            "outage_dry_days": days(1 - in_outages.enough_water) if in_outages else None,
            "saving_days": days(outcomes.saving_days),
            "loads": plain(outcomes.loads_per_month),
            "load_money": language.money(round(load_money, 0 if load_money >= 10 else 1)),
            "lasts": "–".join(dict.fromkeys(lasts)),
            "tipped_out": plain(outcomes.litres_discarded_per_day),
            "money": None if money is None else language.money(round(money, 2)),
            "scrubs": plain(outcomes.emptyings_per_month),
            "age": plain(outcomes.water_age_days),
        }

    columns = [column(advice.printed.outcomes, fills, outage.printed if outage else None)]
    has_low_lines = content.save_under or any(content.order_lines)
    if advice.habit and household.capacity and (has_low_lines or not advice.is_habit):
        columns.append(column(advice.habit, [household.capacity], outage.habit if outage else None))
    return columns[:1] if columns[0] == columns[-1] else columns


def _days_after(scrub_day: str | None, due: tuple[str | None, ...]) -> list[str]:
    """Return the weekdays on which water is due, from the day after the scrub onwards."""
    if scrub_day is None:
        return []
    later = (WEEKDAYS[(WEEKDAYS.index(scrub_day) + days) % 7] for days in range(1, 8))
    return [day for day in later if day in due]


def _short_name(content: SheetContent) -> str:
    """Return as much of the title and contact as fits one line."""
    title = content.printed_title
    both = " · ".join(filter(None, (title, content.contact)))
    return next((name for name in (both, title, content.name) if len(name) <= 70), "")
