"""Days and outcomes in plain English, for the terminal and the planner's report."""

from watertable.notices import days_in_100, significant
from watertable.policy.runs import Run
from watertable.policy.types import Action, Outcomes

ACTIONS: dict[Action, str] = {"empty": "empty, scrub, refill", "top_up": "top up", "leave": "leave"}


def days_in_words(run: Run) -> str:
    first, last = run.ages[0], run.ages[-1]
    ages = f"{first} or later" if run.or_more else f"{first} to {last}" if first < last else first
    weekdays = ", ".join(day.title() for day in run.weekdays)
    return f"{weekdays} {'any day' if run.every_age else f'day {ages}'}".strip()


def amount(value: float) -> str:
    """Three figures at most after the point, and never an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{significant(round(value, 2)):g}"


def outcomes_in_words(outcomes: Outcomes, currency: str) -> list[str]:
    return [
        f"Enough water on about {days_in_100(outcomes.enough_water)} days in 100 "
        f"({outcomes.enough_water:.1%}).",
        f"Each day, on average: {amount(outcomes.litres_bought_per_day)} L bought, "
        f"{amount(outcomes.litres_short_per_day)} L short, "
        f"{amount(outcomes.litres_discarded_per_day)} L discarded.",
        f"Each month: {amount(outcomes.money_per_month)} {currency} on piped water and cleaning, "
        f"and {amount(outcomes.emptyings_per_month)} emptyings.",
    ]
