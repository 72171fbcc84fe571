"""Days and outcomes in plain English, for the terminal and the planner's report."""

from itertools import groupby

from markupsafe import Markup

from watertable.advice.types import Choice, PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.model.household import Backup, Household, Supply
from watertable.model.outcomes.types import DAYS_PER_YEAR, Outcomes
from watertable.model.tables.dry_days import WHEN_EMPTY
from watertable.notices import days_in_100, significant
from watertable.outputs.languages.catalogue import Catalogue
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import content_for_home
from watertable.outputs.zones import Wording, Zone, main_zones, zones_of

Columns = dict[str, dict[str, str]]
"""A table of figures, by the title of a column and then by the label of a row."""

BACKUP_UNITS = {"load": "loads", "cans": "cans", "fetch": "trips"}
_CHOICES = {
    "habit": "The habit",
    "same_money": "Same money",
    "twice_the_money": "Twice that",
    "aim": "For the aim",
}


class SheetInWords:
    """What a sheet says, in its own English, with each level in litres of the whole store."""

    def __init__(self, scenario: Scenario, advice: PrintedAdvice) -> None:
        content = content_for_home(scenario, advice)
        english = Language(Catalogue("en", {}), scenario.currency)
        self._zones = zones_of(content)
        self._wording = Wording(content, english, lambda level: Markup(_litres(level.litres)))
        self.headline = Wording(content, english).headline(main_zones(content)).unescape()
        reminders = self._wording.cleaning(), self._wording.at_tap()
        self.reminders = [sentence.unescape() for sentence in reminders if sentence]

    def table(self, *, low: bool) -> list[list[tuple[str, ...]]]:
        """Give the rows of each run of days: the days (once), the levels and the action.

        With `low`, they are about saving water and getting more; otherwise, about filling.
        """
        zones = (zone for zone in self._zones if zone.is_low == low)
        runs = [list(run) for _, run in groupby(zones, lambda zone: (zone.occasion, zone.days))]
        return [[self._row(z, z is run[0]) for z in run] for run in runs if run[1:] or not low]

    def _row(self, zone: Zone, is_first: bool) -> tuple[str, ...]:
        say = self._wording
        when = say.occasion(zone)
        if zone.occasion == "water" and say.days(zone):
            when += " after the scrub" * zone.days[0].is_counted + ", when water comes"
        return tuple(x.unescape() for x in (when * is_first, say.span(zone), say.action(zone)))

    def low_lines(self) -> list[str]:
        """Give the low zones that ask for something, each as a sentence."""
        return [
            f"{rows[0][0]}: {span[0].lower()}{span[1:].rstrip('?')}. {action}"
            for rows in self.table(low=True)
            for _, span, action in rows[:-1]
        ]


def options_in_words(household: Household, currency: str) -> list[str]:
    """Say what the figures assume about the running tap, a saving day and the backup."""
    found = []
    if hours := household.supply.hours:
        found.append(f"The tap runs for {hours:.3g} h of the waking day, and meets that use.")
    if household.at_tap:
        found.append(f"{household.at_tap:.0%} of the use waits for running water.")
    if household.saving:
        found.append(f"On a saving day the family uses {household.saving.use:.0%} of the usual.")
    if backup := household.backup:
        price = f" for {amount(backup.price)} {currency}" if backup.price else ""
        wait = {0: "the same day", 1: "the next day"}.get(backup.wait_days)
        comes = f"comes {wait or f'after {backup.wait_days} days'}" if backup.is_ordered else ""
        takes = f"takes {backup.minutes:g} minutes" if backup.minutes else ""
        fails = f"fails {100 * (1 - backup.reliability):.3g} times in 100"
        parts = f"A {unit_of(backup)[:-1]} is {_litres(backup.litres)}{price}", comes, takes
        found.append(", and ".join(filter(None, (*parts, fails * (backup.reliability < 1)))) + ".")
    return found


def choices_in_words(advice: PrintedAdvice, currency: str) -> Columns:
    """Give the habit, and what each sum spent on loads would buy. The sheet's own is starred."""

    def line(litres: float | None) -> str:
        return "when empty" if litres == WHEN_EMPTY else _litres(litres) if litres else "never"

    def column(choice: Choice) -> dict[str, str]:
        saves = advice.household.saving is not None
        terms = {
            "Save under": saves and line(choice.save_under),
            "Order under": line(choice.order_under),
            "Dry days a year": tenths(DAYS_PER_YEAR * choice.runs_out),
            "Saving days a year": saves and tenths(DAYS_PER_YEAR * choice.saving_days),
            "Loads a year": tenths(12 * choice.loads_per_month),
            f"Loads, {currency} a month": amount(choice.money_per_month),
        }
        return {label: text for label, text in terms.items() if text}

    return {_CHOICES[one.name] + " *" * one.is_printed: column(one) for one in advice.choices}


def settings_in_words(advice: PrintedAdvice) -> list[str]:
    """Say which choice the sheet prints, and how to print each of the others."""
    others = [one for one in advice.choices if one.settings and not one.is_printed]
    return ["* The sheet's own lines."] * any(one.is_printed for one in advice.choices) + [
        f"{_CHOICES[one.name]}: --set {' --set '.join(one.settings)}" for one in others
    ]


def remedies_in_words(advice: PrintedAdvice) -> list[str]:
    """Say what washing at the tap and one more drum would do. Neither is part of the promise."""
    now = tenths(advice.printed.outcomes.runs_out_days_per_year)
    return [
        (
            f"If {one.amount:.0%} of the use, such as laundry, waited for the running tap"
            if one.name == "at_tap"
            else f"If the home had one more drum of {_litres(one.amount)}"
        )
        + f", the store would run out on {tenths(one.dry_days_per_year)} days a year, not {now}."
        for one in advice.remedies
    ]


def calibration_in_words(advice: PrintedAdvice) -> str:
    """Say how the home's own count of dry days has corrected its use; nothing without a count."""
    if not (fit := advice.calibration) or not (reported := fit.reported):
        return ""
    return (
        f"The home ran out on {reported.dry_days:g} of {reported.of_days:g} days, where the "
        f"figures as given forecast {tenths(fit.forecast * reported.of_days)}. So its use is taken "
        f"as {_litres(fit.litres_after)} a day, not {_litres(fit.litres_before)}, and its "
        f"uncertainty as {fit.uncertainty_after:.0%}, not {fit.uncertainty_before:.0%}."
    )


def _litres(litres: float) -> str:
    return f"{round(litres, 0 if litres >= 100 else 1):,g} L"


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
    if supply.particular_weekdays:
        return "on " + ", ".join(day.title() for day in supply.phases if day)
    return "every day" if max(supply.gaps) == 1 else f"every {supply.every_days} days"


def amount(value: float) -> str:
    """Write a figure to three digits and at most two decimals, never with an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{significant(round(value, 2)):g}"


def share_in_100(share: float) -> str:
    """Write a share of days as days in 100, to one decimal."""
    return f"{100 * share:.1f}"


def outcomes_in_words(outcomes: Outcomes, backup: Backup | None, currency: str) -> list[str]:
    """Give the outcomes as sentences, which stored report templates ask for."""
    money, scrubs = outcomes.money_per_month, f"{amount(outcomes.emptyings_per_month)} emptyings"
    spent = "" if money is None else f"{amount(money)} {currency} on water and cleaning, and "
    return [
        promise_in_words(outcomes, backup, currency),
        f"Each day, on average: {amount(outcomes.litres_bought_per_day)} L bought, "
        f"{amount(outcomes.litres_short_per_day)} L short, "
        f"{amount(outcomes.litres_discarded_per_day)} L discarded.",
        f"Each month: {spent}{scrubs}.",
    ]


def promised_days(share: float) -> str:
    """Give a share as the sheet promises it, in days of 100. No store covers every day."""
    return "more than 99" if share >= 0.995 else f"about {days_in_100(share)}"


def promise_in_words(outcomes: Outcomes, backup: Backup | None, currency: str) -> str:
    """Say how often water runs short, and what saving and backup that takes."""
    share, low = outcomes.enough_water, outcomes.enough_water_low
    exact = "over 99.9" if share >= 0.9995 else share_in_100(share)
    parts = [f"Enough water on {promised_days(share)} days in 100 ({exact}%)."]
    if backup and not backup.is_ordered:
        days = tenths(outcomes.runs_out_days_per_year)
        action = "buys cans" if backup.kind == "cans" else "fetches water"
        parts = [f"The store runs out on {days} days a year, and the family then {action}."]
    elif low != share:
        parts.append(f"Nine homes in ten reach {share_in_100(min(low, 0.999))}% or more.")
    return " ".join(filter(None, (*parts, effort_in_words(outcomes, backup, currency))))


def effort_in_words(outcomes: Outcomes, backup: Backup | None, currency: str) -> str:
    """Say which saving days and backup a share of days rests on; nothing if there are none."""
    parts = []
    if outcomes.saving_days:
        parts.append(f"{tenths(DAYS_PER_YEAR * outcomes.saving_days)} saving days a year")
    if backup and (loads := outcomes.loads_per_month):
        count = amount(loads) if loads >= 0.01 else "under 0.01"
        hours = f" ({tenths(loads * backup.minutes / 60)} hours)" if backup.minutes else ""
        money = f"{amount(outcomes.money_per_month or 0.0)} {currency} a month"
        cost = f", which bring the money to {money}" if backup.price else ""
        parts.append(f"{count} {unit_of(backup)} a month{hours}{cost}")
    return f"That takes {' and '.join(parts)}." if parts else ""


def unit_of(backup: Backup | None) -> str:
    """Name what `loads_per_month` counts: loads, cans or trips."""
    return BACKUP_UNITS[backup.kind if backup else "load"]


def family_terms(outcomes: Outcomes, advice: PrintedAdvice, currency: str) -> dict[str, str]:
    """Give the outcomes that matter to this advice's family, by their labels."""
    backup, money = advice.household.backup, outcomes.money_per_month
    loads, tops_up = outcomes.loads_per_month, advice.household.cans is not None
    terms = {
        "Days a year that the store runs out": tops_up and tenths(outcomes.runs_out_days_per_year),
        "Days in 100 with enough water": not tops_up and share_in_100(outcomes.enough_water),
        "Dry days a year": tenths(outcomes.dry_days_per_year),
        "Saving days a year": advice.household.saving
        and tenths(DAYS_PER_YEAR * outcomes.saving_days),
        f"{unit_of(backup).title()} a month": backup and amount(loads),
        "Hours a month": backup and backup.minutes and tenths(loads * backup.minutes / 60),
        f"Money a month, {currency}": money is not None and amount(money),
        "Age of the water, days": tenths(outcomes.water_age_days),
        "Litres tipped out a day": tenths(outcomes.litres_discarded_per_day),
        "Scrubs a month": tenths(outcomes.emptyings_per_month),
        "Fills a month": tenths(outcomes.fills_per_month),
    }
    return {label: text for label, text in terms.items() if isinstance(text, str)}


def tenths(value: float) -> str:
    """Write a figure to one decimal, or as a whole number from 100 up."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.1f}"
