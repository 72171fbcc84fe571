"""Days and outcomes in plain English, for the terminal and the planner's report."""

from watertable.advice.types import Policy
from watertable.household import Supply
from watertable.notices import days_in_100, significant
from watertable.outcomes.types import Outcomes
from watertable.rules.groups import RuleGroup, groups_of
from watertable.rules.types import Action

_ACTIONS: dict[Action, str] = {
    "empty": "empty, scrub, refill",
    "top_up": "top up",
    "leave": "leave",
}


def table_in_words(policy: Policy) -> list[list[tuple[str, str, str, str]]]:
    """For each run of days, its rows: the days, the litres, the action and the level to fill to."""
    table = []
    for run in groups_of(policy.rules):
        rows = []
        for band in run.bands:
            first, last = band == run.bands[0], band == run.bands[-1]
            span = f"{band.start:g} or more" if last else f"{band.start:g} to under {band.end:g}"
            fill = "" if band.fill_to is None else f"{band.fill_to:g} L"
            days = _days_in_words(run) if first else ""
            rows.append((days, "any" if first and last else span, _ACTIONS[band.action], fill))
        table.append(rows)
    return table


def supply_in_words(supply: Supply) -> str:
    weekdays = ", ".join(day.title() for day in supply.phases if day)
    period = "every day" if supply.every_days == 1 else f"every {supply.every_days} days"
    parts = [f"Water is due {f'on {weekdays}' if weekdays else period}"]
    if supply.reliability < 1:
        parts.append(f"comes {100 * supply.reliability:.4g} times in 100")
    if supply.max_litres:
        parts.append(f"gives at most {amount(supply.max_litres)} L")
    return ", and ".join(parts) + "."


def _days_in_words(run: RuleGroup) -> str:
    first, last = run.ages[0], run.ages[-1]
    ages = f"{first} or later" if run.or_more else f"{first} to {last}" if first < last else first
    weekdays = ", ".join(day.title() for day in run.weekdays)
    return f"{weekdays} {'any day' if run.every_age else f'day {ages}'}".strip()


def amount(value: float) -> str:
    """Three figures at most after the point, and never an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{significant(round(value, 2)):g}"


def share_in_100(share: float) -> str:
    """To one decimal, and never 100, because no store covers every day."""
    return f"{min(100 * share, 99.9):.1f}"


def outcomes_in_words(outcomes: Outcomes, currency: str) -> list[str]:
    return [
        f"Enough water on about {days_in_100(outcomes.enough_water)} days in 100 "
        f"({share_in_100(outcomes.enough_water)}%).",
        f"Each day, on average: {amount(outcomes.litres_bought_per_day)} L bought, "
        f"{amount(outcomes.litres_short_per_day)} L short, "
        f"{amount(outcomes.litres_discarded_per_day)} L discarded.",
        f"Each month: {amount(outcomes.money_per_month)} {currency} on piped water and cleaning, "
        f"and {amount(outcomes.emptyings_per_month)} emptyings.",
    ]
