"""Days and outcomes in plain English, for the terminal and the planner's report."""

from watertable.advice.types import Advice, Policy
from watertable.model.household import Supply
from watertable.model.outcomes.types import Outcomes
from watertable.model.tables.days import Instruction, instructions_of
from watertable.model.tables.rules import Action, Band
from watertable.notices import days_in_100, significant

_ACTIONS: dict[Action, str] = {
    "empty": "empty, scrub, refill",
    "top_up": "top up",
    "leave": "leave",
}
# An outcome, the least difference worth a word (for money, a share), and the words for each way.
_DIFFERENCES = (
    ("dry_days_per_year", 0.05, "{} fewer dry days a year", "{} more dry days a year"),
    ("litres_discarded_per_day", 0.5, "{} L a day less tipped out", "{} L a day more tipped out"),
    ("money_per_month", 0.005, "{} {} a month less spent", "{} {} a month more spent"),
    ("emptyings_per_month", 0.05, "{} fewer scrubs a month", "{} more scrubs a month"),
    ("fills_per_month", 1.0, "{} fewer fills a month", "{} more fills a month"),
    ("water_age_days", 0.05, "water {} days younger", "water {} days older"),
)


def table_in_words(policy: Policy) -> list[list[tuple[str, str, str, str]]]:
    """For each group of days, its rows: the days, the litres, the action and the fill level."""
    return [_rows(_days_in_words(one, policy), one.bands) for one in instructions_of(policy)]


def _rows(days: str, bands: tuple[Band, ...]) -> list[tuple[str, str, str, str]]:
    rows = []
    for band in bands:
        first, last = band == bands[0], band == bands[-1]
        span = f"{band.start:g} or more" if last else f"{band.start:g} to under {band.end:g}"
        fill = "" if band.fill_to is None else f"{band.fill_to:g} L"
        rows.append((days * first, "any" if first and last else span, _ACTIONS[band.action], fill))
    return rows


def supply_in_words(supply: Supply) -> str:
    parts = [f"Water is due {_schedule_in_words(supply)}"]
    if supply.reliability < 1:
        parts.append(f"comes {100 * supply.reliability:.4g} times in 100")
    if supply.missed_in_a_row is not None and supply.reliability < 1:
        parts.append(f"is missed {supply.missed_in_a_row:.3g} times in a row on average")
    if supply.max_litres:
        parts.append(f"gives at most {amount(supply.max_litres)} L")
    return ", and ".join(parts) + "."


def _schedule_in_words(supply: Supply) -> str:
    if supply.irregular:
        span = f"every {supply.irregular[0][0]} to {supply.longest_gap} days"
        return span if supply.is_range else f"{span}, usually {supply.every_days}"
    if 0 < len(supply.weekdays) < 7:
        return "on " + ", ".join(day.title() for day in supply.phases if day)
    return "every day" if max(supply.gaps) == 1 else f"every {supply.every_days} days"


def _days_in_words(instruction: Instruction, policy: Policy) -> str:
    names, first, last, is_late = instruction.days
    weekdays = ", ".join(day.title() for day in names)
    if is_late:
        return f"{weekdays} if the scrub was missed"
    if policy.scrub_day is not None:
        return f"{policy.scrub_day.title()}, scrub day" if instruction.is_scrub else weekdays
    ages = f"{first} or later" if last is None else f"{first} to {last}" if first < last else first
    return f"{weekdays} {f'day {ages}' if instruction.days.is_counted else 'any day'}".strip()


def amount(value: float) -> str:
    """Three figures at most after the point, and never an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{significant(round(value, 2)):g}"


def share_in_100(share: float) -> str:
    """To one decimal, and never 100, because no store covers every day."""
    return f"{min(100 * share, 99.9):.1f}"


def outcomes_in_words(outcomes: Outcomes, currency: str) -> list[str]:
    money, scrubs = outcomes.money_per_month, f"{amount(outcomes.emptyings_per_month)} emptyings"
    spent = "" if money is None else f"{amount(money)} {currency} on piped water and cleaning, and "
    return [
        promise_in_words(outcomes),
        f"Each day, on average: {amount(outcomes.litres_bought_per_day)} L bought, "
        f"{amount(outcomes.litres_short_per_day)} L short, "
        f"{amount(outcomes.litres_discarded_per_day)} L discarded.",
        f"Each month: {spent}{scrubs}.",
    ]


def promise_in_words(outcomes: Outcomes) -> str:
    share, low = outcomes.enough_water, outcomes.enough_water_low
    promise = f"Enough water on about {days_in_100(share)} days in 100 ({share_in_100(share)}%)."
    if low == share:
        return promise
    return f"{promise} Nine homes in ten reach {share_in_100(low)}% or more."


def family_terms(outcomes: Outcomes, currency: str) -> dict[str, str]:
    """What a family feels, by its label."""
    money = outcomes.money_per_month
    return {
        "Days in 100 with enough water": share_in_100(outcomes.enough_water),
        "Dry days a year": tenths(outcomes.dry_days_per_year),
        "Litres tipped out a day": tenths(outcomes.litres_discarded_per_day),
        **({} if money is None else {f"Money a month, {currency}": amount(money)}),
        "Scrubs a month": tenths(outcomes.emptyings_per_month),
        "Fills a month": tenths(outcomes.fills_per_month),
        "Age of the water, days": tenths(outcomes.water_age_days),
    }


def verdict_in_words(advice: Advice, currency: str) -> str:
    """What the table trades beside the habit. There must be a tank."""
    assert advice.habit is not None
    if advice.is_habit:
        why = "No table earns its lines here" if advice.task.best else "The table is the habit"
        return f"{why}: fill to the top whenever water comes. Nothing needs marking."
    gains, losses = gains_and_losses(advice.printed.outcomes, advice.habit, currency)
    return (
        f"Beside the habit of filling to the top, a family gains: {'; '.join(gains) or 'nothing'}. "
        f"It loses: {'; '.join(losses) or 'nothing'}."
    )


def gains_and_losses(
    table: Outcomes, habit: Outcomes, currency: str
) -> tuple[list[str], list[str]]:
    """Each difference that is large enough to notice."""
    found: tuple[list[str], list[str]] = [], []
    for name, least, less, more in _DIFFERENCES:
        ours, theirs = getattr(table, name) or 0.0, getattr(habit, name) or 0.0
        is_money = name == "money_per_month"
        if abs(ours - theirs) > (least * theirs if is_money else least):
            size = (amount if is_money else tenths)(abs(ours - theirs))
            found[ours > theirs].append((more if ours > theirs else less).format(size, currency))
    return found


def tenths(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.1f}"
