"""Days and outcomes in plain English, for the terminal and the planner's report."""

from watertable.advice.types import Policy, PrintedAdvice
from watertable.model.household import Supply
from watertable.model.outcomes.types import DAYS_PER_YEAR, Outcomes
from watertable.model.tables.days import Instruction, instructions_of
from watertable.model.tables.dry_days import WHEN_EMPTY
from watertable.model.tables.rules import Action, Band
from watertable.notices import days_in_100, significant

_ACTIONS: dict[Action, str] = {
    "empty": "empty, scrub, refill",
    "top_up": "top up",
    "leave": "leave",
}


def table_in_words(policy: Policy) -> list[list[tuple[str, str, str, str]]]:
    """Give the rows for each run of days: the days, the litres, the action and the fill level."""
    return [_rows(_days_in_words(one, policy), one.bands) for one in instructions_of(policy)]


def _rows(days: str, bands: tuple[Band, ...]) -> list[tuple[str, str, str, str]]:
    rows = []
    for band in bands:
        first, last = band == bands[0], band == bands[-1]
        span = f"{band.start:g} or more" if last else f"{band.start:g} to under {band.end:g}"
        fill = "" if band.fill_to is None else f"{band.fill_to:g} L"
        rows.append((days * first, "any" if first and last else span, _ACTIONS[band.action], fill))
    return rows


def low_lines_in_words(advice: PrintedAdvice, currency: str) -> list[str]:
    """Say when the family saves water and when it orders a load, where it does."""
    saving, backup, rules = (
        advice.household.saving,
        advice.household.backup,
        advice.printed.dry_day_rules,
    )
    found = []
    if saving and (line := rules[0].save_under):
        found.append(
            f"Under {line:g} L, on any day: save water, using {saving.use:.0%} of the usual."
        )
    if backup and any(rule.order_under for rule in rules):
        wait = {0: "the same day", 1: "the next day"}.get(backup.wait_days)
        found.append(
            f"A load is {amount(backup.litres)} L for {amount(backup.price)} {currency}, and comes "
            f"{wait or f'after {backup.wait_days} days'}."
        )
        weekdays: dict[float | None, list[str]] = {}
        for rule in rules:
            weekdays.setdefault(rule.order_under, []).append((rule.weekday or "").title())
        for line, names in weekdays.items():
            day = (
                f"on {', '.join(names)} if no water comes"
                if len(weekdays) > 1
                else "on a day without supply"
            )
            when = "When the store is empty" if line == WHEN_EMPTY else f"Under {line or 0:g} L"
            found.append(f"{when}, {day}: order a load." if line else f"Order no load {day}.")
    return found


def lasting_in_words(advice: PrintedAdvice) -> str:
    """Say how many days of usual use each fill line holds, and the full store."""
    household = advice.household
    fills = {band.fill_to for rule in advice.printed.rules for band in rule.bands if band.fill_to}
    lines = sorted(fills - {household.capacity})
    places = [(line, f"at the {line:g} L line") for line in dict.fromkeys(lines[:1] + lines[-1:])]
    places += [(household.capacity, "at the brim")] if household.capacity else []
    spans = [f"{tenths(litres / household.litres_per_day)} days {at}" for litres, at in places]
    listed = " and ".join(filter(None, (", ".join(spans[:-1]), *spans[-1:])))
    return f"At the usual use, the water lasts {listed}." if spans else ""


def supply_in_words(supply: Supply) -> str:
    """Say when water is due, how often it comes, and how much one supply gives."""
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
    """Write a figure to three digits and at most two decimals, never with an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{significant(round(value, 2)):g}"


def share_in_100(share: float) -> str:
    """Write a share of days as days in 100, to one decimal."""
    return f"{100 * share:.1f}"


def outcomes_in_words(outcomes: Outcomes, currency: str) -> list[str]:
    """Give the outcomes as sentences, which stored report templates ask for."""
    money, scrubs = outcomes.money_per_month, f"{amount(outcomes.emptyings_per_month)} emptyings"
    spent = "" if money is None else f"{amount(money)} {currency} on water and cleaning, and "
    return [
        promise_in_words(outcomes, currency),
        f"Each day, on average: {amount(outcomes.litres_bought_per_day)} L bought, "
        f"{amount(outcomes.litres_short_per_day)} L short, "
        f"{amount(outcomes.litres_discarded_per_day)} L discarded.",
        f"Each month: {spent}{scrubs}.",
    ]


def promised_days(share: float) -> str:
    """Give a share as the sheet promises it, in days of 100. No store covers every day."""
    return "more than 99" if share >= 0.995 else f"about {days_in_100(share)}"


def promise_in_words(outcomes: Outcomes, currency: str) -> str:
    """Say how often there is enough water, and what saving and loads that takes."""
    share, low = outcomes.enough_water, outcomes.enough_water_low
    exact = "over 99.9" if share >= 0.9995 else share_in_100(share)
    parts = [f"Enough water on {promised_days(share)} days in 100 ({exact}%)."]
    if low != share:
        parts.append(f"Nine homes in ten reach {share_in_100(min(low, 0.999))}% or more.")
    return " ".join(filter(None, (*parts, effort_in_words(outcomes, currency))))


def effort_in_words(outcomes: Outcomes, currency: str) -> str:
    """Say which saving days and loads a share of days rests on; nothing if there are none."""
    parts = []
    if outcomes.saving_days:
        parts.append(f"{tenths(DAYS_PER_YEAR * outcomes.saving_days)} saving days a year")
    if loads := outcomes.loads_per_month:
        parts.append(
            f"{amount(loads) if loads >= 0.01 else 'under 0.01'} loads a month, "
            "which bring the money to "
            f"{amount(outcomes.money_per_month or 0.0)} {currency} a month"
        )
    return f"That takes {' and '.join(parts)}." if parts else ""


def family_terms(outcomes: Outcomes, advice: PrintedAdvice, currency: str) -> dict[str, str]:
    """Give the outcomes that matter to this advice's family, by their labels."""
    household, money = advice.household, outcomes.money_per_month
    age = {"Age of the water, days": tenths(outcomes.water_age_days)}
    saving = {"Saving days a year": tenths(DAYS_PER_YEAR * outcomes.saving_days)}
    return {
        "Days in 100 with enough water": share_in_100(outcomes.enough_water),
        "Dry days a year": tenths(outcomes.dry_days_per_year),
        **(saving if household.saving else {}),
        **({"Loads a month": amount(outcomes.loads_per_month)} if household.backup else {}),
        **(age if advice.task.plumbed else {}),
        "Litres tipped out a day": tenths(outcomes.litres_discarded_per_day),
        **({} if money is None else {f"Money a month, {currency}": amount(money)}),
        "Scrubs a month": tenths(outcomes.emptyings_per_month),
        "Fills a month": tenths(outcomes.fills_per_month),
        **age,
    }


def tenths(value: float) -> str:
    """Write a figure to one decimal, or as a whole number from 100 up."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.1f}"
