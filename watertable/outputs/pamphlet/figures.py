"""The figures that side 2 states, rounded and written out."""

from typing import Any

from watertable.advice.types import Advice
from watertable.model.outcomes.types import DAYS_PER_MONTH, Outcomes
from watertable.notices import days_in_100, significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.levels import Ruler


def figures_of(advice: Advice, ruler: Ruler) -> dict[str, Any]:
    """Return the figures behind one home's sheet, by their names in the templates."""
    household, outcomes = advice.task.household, advice.printed.outcomes
    money = ruler.language.money

    def litres(value: float | None) -> str | None:
        return None if value is None else ruler.litres(value)

    def about(value: float) -> str | None:
        return litres(significant(round(value, 1), 2))

    def if_priced(value: float | None) -> str:
        return money(value) if value is not None and household.prices.are_given else "–"

    spent = outcomes.money_per_month
    return {
        "use": litres(significant(household.litres_per_day)),
        "tank": litres(household.capacity),
        "limit": litres(household.supply.max_litres),
        "bucket": litres(ruler.bucket),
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


def expectations(
    outcomes: Outcomes, language: Language, months: tuple[int, ...]
) -> dict[str, str | None]:
    """Return the outcomes that a family notices, as text. A season counts only its own months."""

    def plain(value: float) -> str:
        return language.number(round(value, 0 if value >= 10 else 1))

    money = outcomes.money_per_month
    return {
        "dry_days": plain(outcomes.dry_days_per_year * (len(months) or 12) / 12),
        "tipped_out": plain(outcomes.litres_discarded_per_day),
        "money": None if money is None else language.money(money),
        "scrubs": plain(outcomes.emptyings_per_month),
        "age": plain(outcomes.water_age_days),
    }
