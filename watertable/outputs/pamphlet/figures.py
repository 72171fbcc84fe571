"""The figures that side 2 states, rounded and written out."""

from collections.abc import Sequence
from typing import Any

from watertable.advice.types import PrintedAdvice, ServiceLevel
from watertable.model.outcomes.types import DAYS_PER_MONTH, Outcomes
from watertable.notices import days_in_100, significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.levels import Ruler


def figures_of(advice: PrintedAdvice, ruler: Ruler) -> dict[str, Any]:
    """Return the figures behind one home's sheet, by their names in the templates."""
    household, outcomes = advice.household, advice.printed.outcomes
    money = ruler.language.money

    def litres(value: float | None) -> str | None:
        return None if value is None else ruler.litres(value)

    def about(value: float) -> str | None:
        return litres(significant(round(value, 1), 2))

    def if_priced(value: float | None) -> str:
        return money(value) if value is not None and household.prices.are_given else "–"

    spent, backup = outcomes.money_per_month, household.backup
    return {
        "use": litres(significant(household.litres_per_day)),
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


def expectations(
    advice: PrintedAdvice, fills: Sequence[float], language: Language, months: tuple[int, ...]
) -> list[dict[str, str | None]]:
    """Return what a family notices under the sheet, and then under the habit if that differs.

    `fills` are the levels that the sheet fills to. A season counts only its own months.
    """
    household, outage = advice.household, advice.outage

    def plain(value: float) -> str:
        return language.number(round(value, 0 if value >= 10 else 1))

    def days(share: float) -> str:
        return plain(share * DAYS_PER_MONTH * (len(months) or 12))

    def column(
        outcomes: Outcomes, levels: Sequence[float], in_outages: ServiceLevel | None
    ) -> dict[str, str | None]:
        money, backup = outcomes.money_per_month, household.backup
        lasts = (plain(level / household.litres_per_day) for level in (*levels[:1], *levels[-1:]))
        load_money = backup.price * outcomes.loads_per_month if backup else 0.0
        return {
            "dry_days": days(1 - outcomes.enough_water),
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
    has_low_lines = any(
        rule.save_under or rule.order_under for rule in advice.printed.dry_day_rules
    )
    if advice.habit and household.capacity and (has_low_lines or not advice.is_habit):
        columns.append(column(advice.habit, [household.capacity], outage.habit if outage else None))
    return columns[:1] if columns[0] == columns[-1] else columns
