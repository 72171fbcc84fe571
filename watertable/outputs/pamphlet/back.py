"""Side 2: the table, the lines to mark, the questions, and the figures rounded and written out."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import Any

from markupsafe import Markup

from watertable.advice.types import PrintedAdvice, ServiceLevel
from watertable.model.outcomes.types import DAYS_PER_MONTH, Outcomes
from watertable.model.tables.dry_days import WHEN_EMPTY
from watertable.notices import LOW_SHARE, days_in_100, significant
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.fitting import block_lines
from watertable.outputs.pamphlet.levels import Level, Ruler
from watertable.outputs.pamphlet.shapes import with_shape
from watertable.outputs.zones import Wording, Zone, zones_of

_LARGEST_TO_POUR = 500.0
"""Litres. Nobody can find the lines of a larger tank by pouring water in."""


class Back:
    """What side 2 shows beside the figures."""

    def __init__(self, content: SheetContent, language: Language) -> None:
        self._content, self.say = content, Wording(content, language, partial(_in_full, content))
        # A sentence under the table says that the saving line holds on a day with water too.
        zones = [zone for zone in zones_of(content) if zone.occasion != "any_day"]
        self.runs = [list(run) for _, run in groupby(zones, lambda x: (x.occasion, x.days))]
        low = {zone.start for zone in zones if zone.is_low}
        self.lines = sorted({*content.marks, *low} - {0.0, WHEN_EMPTY, content.capacity})[::-1]
        self._low, self.remedies = low, content.home[1].remedies if content.home else ()
        self.too_many_days = self.say.in_days(1 - LOW_SHARE)
        is_large = content.top > _LARGEST_TO_POUR and content.capacity and not content.bucket_litres
        self.by_depth = (
            not content.shared and not content.heights and (content.is_plumbed or is_large)
        )

    @property
    def to_mark(self) -> list[Level]:
        """The lines that the family cannot see without a mark, highest first."""
        levels = map(self.say.ruler.level, () if self._content.is_counted else self.lines)
        return [level for level in levels if not level.empty_vessel]

    @property
    def on_gauge(self) -> list[Level]:
        """Those that must be read every day, and are in a roof tank."""
        content = self._content
        on_roof = sum(
            x for x, kind in zip(content.sizes, content.kinds, strict=True) if kind == "roof"
        )
        return [line for line in self.to_mark if line.litres in self._low and line.litres < on_roof]

    @property
    def questions(self) -> list[tuple[Zone, Markup | None]]:
        """Zones to ask about, each with a level in it; or with none, if no figure suits."""
        dry = next(run for run in self.runs if run[0].is_low)
        asked = [*(self.runs[0][:2] if self.runs[0][1:] else ()), *reversed(dry[:-1])]
        return [(zone, self._level_in(zone)) for zone in asked]

    def _level_in(self, zone: Zone) -> Markup | None:
        if zone.end == WHEN_EMPTY or (zone.is_low and self._content.shared):
            return None
        level = self.say.ruler.plain_level(zone.start, zone.end or self._content.top, 0.5)
        return level.name if self._content.is_counted else level.text

    @staticmethod
    def left_width(left: str, right: str) -> int:
        """Share the width between two columns, in per cent, so that they end about level."""

        def longer(share: int) -> float:
            return max(block_lines(left, 2.2 * share), block_lines(right, 2.2 * (97 - share)))

        return min(range(40, 69, 4), key=longer)


def _in_full(content: SheetContent, level: Level) -> Markup:
    """Name a level as side 1 does, and then in litres and every other unit."""
    if content.is_counted:
        return Markup("{} ({})").format(level.name, level.others)
    is_each_homes_own = content.shared and level.litres not in content.marks
    text = Markup() if is_each_homes_own else level.text
    return with_shape(level.shape, text) if level.shape and not level.empty_vessel else text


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
    has_low_lines = any(
        rule.save_under or rule.order_under for rule in advice.printed.dry_day_rules
    )
    if advice.habit and household.capacity and (has_low_lines or not advice.is_habit):
        columns.append(column(advice.habit, [household.capacity], outage.habit if outage else None))
    return columns[:1] if columns[0] == columns[-1] else columns
