"""A home's advice in plain English, for the terminal and the planner's report."""

from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from watertable.advice.evidence.dry_days import changes_dry_days, without_low_lines
from watertable.advice.types import Choice, PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.model.outcomes.cycles import DAYS_PER_MONTH, DAYS_PER_YEAR, Outcomes
from watertable.model.table import WHEN_EMPTY
from watertable.notices import days_in_100
from watertable.outputs.languages.catalogue import Catalogue
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import content_for_home
from watertable.outputs.words import BACKUP_UNITS, amount, share_in_100, tenths
from watertable.outputs.zones import Wording, Zone, main_zones, zones_of

Columns = dict[str, dict[str, str]]
"""A table of figures, by the title of a column and then by the label of a row."""


class _Difference(NamedTuple):
    outcome: str
    phrase: str
    ways: tuple[str, str] = ("fewer", "more")
    least: float = 0.05
    """The smallest difference that is mentioned. For money, it is a share."""
    scale: float = 1.0


_ROUNDING_ERROR = 1e-6
_AGE = _Difference("water_age_days", "water {size} days {way}", ("younger", "older"))
_DRY_DAYS = _Difference("runs_out", "{size} {way} {days}", scale=DAYS_PER_YEAR)
_DIFFERENCES = (
    _DRY_DAYS,
    _Difference("saving_days", "{size} {way} saving days a year", scale=DAYS_PER_YEAR),
    _Difference("loads_per_month", "{size} {way} {loads} a year", scale=12),
    _Difference(
        "litres_discarded_per_day", "{size} L a day {way} tipped out", ("less", "more"), 0.5
    ),
    _Difference("money_per_month", "{size} {money} a month {way} spent", ("less", "more"), 0.005),
    _Difference("emptyings_per_month", "{size} {way} scrubs a month"),
    _Difference("fills_per_month", "{size} {way} fills a month", least=1.0),
)
_CHOICES = {
    "habit": "The habit",
    "same_money": "Same money",
    "twice_the_money": "Twice that",
    "aim": "For the aim",
}


class Explanation:
    """What a sheet says and promises, and what it gains and loses beside the family's habit.

    The sheet's sentences are in its own English, with each level in litres of the whole store.
    What its fill table and its low lines bring is kept apart.
    """

    def __init__(self, scenario: Scenario, advice: PrintedAdvice) -> None:
        self.advice, self.household, self.currency = advice, advice.household, scenario.currency
        self.printed, self.backup = advice.printed.outcomes, self.household.backup
        self.fill_only = without_low_lines(advice)
        self.units = BACKUP_UNITS[self.backup.kind if self.backup else "load"]
        """What `loads_per_month` counts: loads, cans or trips."""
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

    def promise(self) -> str:
        """Say how often water runs short, and what saving and backup that takes."""
        share, low = self.printed.enough_water, self.printed.enough_water_low
        exact = "over 99.9" if share >= 0.9995 else share_in_100(share)
        parts = [f"Enough water on {promised_days(share)} days in 100 ({exact}%)."]
        if cans := self.household.cans:
            days = tenths(self.printed.runs_out_days_per_year)
            action = "buys cans" if cans.kind == "cans" else "fetches water"
            parts = [f"The store runs out on {days} days a year, and the family then {action}."]
        elif low != share:
            parts.append(f"Nine homes in ten reach {share_in_100(min(low, 0.999))}% or more.")
        return " ".join(filter(None, (*parts, self.effort(self.printed))))

    def effort(self, outcomes: Outcomes) -> str:
        """Say which saving days and backup a share of days rests on; nothing if there are none."""
        parts = []
        if outcomes.saving_days:
            parts.append(f"{tenths(DAYS_PER_YEAR * outcomes.saving_days)} saving days a year")
        if (backup := self.backup) and (loads := outcomes.loads_per_month):
            count = amount(loads) if loads >= 0.01 else "under 0.01"
            hours = f" ({tenths(loads * backup.minutes / 60)} hours)" if backup.minutes else ""
            money = f"{amount(outcomes.money_per_month or 0.0)} {self.currency} a month"
            cost = f", which bring the money to {money}" if backup.price else ""
            parts.append(f"{count} {self.units} a month{hours}{cost}")
        return f"That takes {' and '.join(parts)}." if parts else ""

    def terms(self, got: Outcomes, *, plain: bool = False) -> dict[str, str]:
        """Give the outcomes that matter to this family, by their labels.

        With `plain`, they are those of a family with no saving and no backup.
        """
        home = self.household.without_dry_day_options() if plain else self.household
        backup, money, loads = home.backup, got.money_per_month, got.loads_per_month
        terms = {
            "Days a year that the store runs out": home.cans and tenths(got.runs_out_days_per_year),
            "Days in 100 with enough water": not home.cans and share_in_100(got.enough_water),
            "Dry days a year": tenths(got.dry_days_per_year),
            "Saving days a year": home.saving and tenths(DAYS_PER_YEAR * got.saving_days),
            f"{self.units.title()} a month": backup and amount(loads),
            "Hours a month": backup and backup.minutes and tenths(loads * backup.minutes / 60),
            f"Money a month, {self.currency}": money is not None and amount(money),
            "Age of the water, days": tenths(got.water_age_days),
            "Litres tipped out a day": tenths(got.litres_discarded_per_day),
            "Scrubs a month": tenths(got.emptyings_per_month),
            "Fills a month": tenths(got.fills_per_month),
        }
        return {label: text for label, text in terms.items() if isinstance(text, str)}

    def comparison(self, habit_title: str) -> Columns:
        """Give the figures of each side that differs: the sheet, its fill table and the habit."""
        advice, sides = self.advice, {}
        if changes_dry_days(advice):
            sides["This sheet"] = self.printed
        if not advice.is_habit:
            sides["Its fill table alone" if sides else "This sheet"] = self.fill_only
        if advice.habit:
            sides[habit_title] = advice.habit
        return {title: self.terms(outcomes) for title, outcomes in sides.items()}

    def verdict(self) -> list[str]:
        """Say what is traded, and lastly what that assumes. Without a tank there is no habit."""
        advice, habit = self.advice, self.advice.habit
        if habit is None:
            return []
        found, assumed, rules = [], [], advice.printed.dry_day_rules
        has_low_line = any(rule.save_under or rule.order_under for rule in rules)
        if advice.is_habit:
            why = "The table is the habit"
            if advice.task.best:
                why = "No fill line is worth following here"
            marking = "" if has_low_line and changes_dry_days(advice) else " Nothing needs marking."
            found.append(f"{why}: fill to the top whenever water comes.{marking}")
        else:
            # A fill line in a roof tank or a sump is there for the sake of the water's age.
            trade = self.trade(self.fill_only, habit, age_first=advice.task.plumbed)
            found.append(f"Beside the habit of filling to the top, the fill table {trade}")
        if changes_dry_days(advice):
            change = "the advice for dry days" if has_low_line else "never ordering a load"
            found.append(f"On top of that, {change} {self.trade(self.printed, self.fill_only)}")
        if rules:
            ordering = ", and orders a load when the store is empty" * bool(self.household.load)
            assumed.append(f"By habit, a family never saves water{ordering}.")
        if changes_dry_days(advice) or not advice.is_habit:
            assumed.append(self._scrubbing(habit))
        return found + [" ".join(assumed)] * bool(assumed)

    def trade(self, ours: Outcomes, theirs: Outcomes, *, age_first: bool = False) -> str:
        """End a sentence with each gain and each loss that is large enough to notice."""
        found: tuple[list[str], list[str]] = [], []
        days = "days a year that the store runs out" if self.household.cans else "dry days a year"
        nouns = {"days": days, "loads": self.units, "money": self.currency}
        differences = (_AGE, *_DIFFERENCES) if age_first else (*_DIFFERENCES, _AGE)
        for name, phrase, ways, least, scale in differences:
            new, old = (scale * (getattr(side, name) or 0.0) for side in (ours, theirs))
            is_money = name == "money_per_month"
            if abs(new - old) > (least * old if is_money else least):
                size = (amount if is_money else tenths)(abs(new - old))
                found[new > old].append(phrase.format(size=size, way=ways[new > old], **nouns))
        if not any(found):
            return "makes no difference that a family would notice."
        # Even a small rise in dry days is named, since that is what a family risks.
        if _ROUNDING_ERROR < DAYS_PER_YEAR * (ours.runs_out - theirs.runs_out) <= _DRY_DAYS.least:
            found[1].insert(0, f"under 0.1 more {days}")
        gains, losses = ("; ".join(side) or "nothing noticeable" for side in found)
        return f"gains: {gains}. It loses: {losses}."

    def _scrubbing(self, habit: Outcomes) -> str:
        ours, theirs = (DAYS_PER_MONTH / side.emptyings_per_month for side in (self.printed, habit))
        how = f"both sides scrub equally often, about {_every(theirs)}"
        if abs(ours / theirs - 1) > 0.01:
            how = f"the family scrubs {_every(theirs)} by habit, and {_every(ours)} with the table"
        return (
            f"The comparison assumes that {how}. "
            "A family that never drains its tank has no tipped-out water to save."
        )

    def outage(self) -> str:
        """Say what the fill table costs if outages come in runs; nothing without such a case."""
        if (outage := self.advice.outage) is None:
            return ""
        supply, ours = outage.supply, outage.printed.dry_days_per_year
        return (
            f"In the outage case, with water {100 * supply.reliability:.3g} times in 100 and "
            f"{supply.missed_in_a_row or 1 / supply.reliability:.2g} supplies missed in a row, the "
            f"fill table has {tenths(ours)} dry days a year, and filling to the top has "
            f"{tenths(outage.habit.dry_days_per_year)}"
            f"{', both without saving or a backup' if self.advice.printed.dry_day_rules else ''}."
        )

    def options(self) -> list[str]:
        """Say what the figures assume about the running tap, a saving day and the backup."""
        found = []
        if hours := self.household.supply.hours:
            found.append(f"The tap runs for {hours:.3g} h of the waking day, and meets that use.")
        if at_tap := self.household.at_tap:
            found.append(f"{at_tap:.0%} of the use waits for running water.")
        if saving := self.household.saving:
            found.append(f"On a saving day the family uses {saving.use:.0%} of the usual.")
        if backup := self.backup:
            price = f" for {amount(backup.price)} {self.currency}" if backup.price else ""
            wait = {0: "the same day", 1: "the next day"}.get(backup.wait_days)
            comes = f"comes {wait or f'after {backup.wait_days} days'}" if backup.is_ordered else ""
            takes = f"takes {backup.minutes:g} minutes" if backup.minutes else ""
            fails = f"fails {100 * (1 - backup.reliability):.3g} times in 100"
            size = f"A {self.units[:-1]} is {_litres(backup.litres)}{price}"
            parts = size, comes, takes, fails * (backup.reliability < 1)
            found.append(", and ".join(filter(None, parts)) + ".")
        return found

    def choices(self) -> Columns:
        """Give the habit, and what each sum spent on loads would buy. The sheet's is starred."""
        choices = self.advice.choices
        return {_CHOICES[one.name] + " *" * one.is_printed: self._column(one) for one in choices}

    def _column(self, choice: Choice) -> dict[str, str]:
        saves = self.household.saving is not None
        terms = {
            "Save under": saves and _line(choice.save_under),
            "Order under": _line(choice.order_under),
            "Dry days a year": tenths(DAYS_PER_YEAR * choice.runs_out),
            "Saving days a year": saves and tenths(DAYS_PER_YEAR * choice.saving_days),
            "Loads a year": tenths(12 * choice.loads_per_month),
            f"Loads, {self.currency} a month": amount(choice.money_per_month),
        }
        return {label: text for label, text in terms.items() if text}

    def settings(self) -> list[str]:
        """Say which choice the sheet prints, and how to print each of the others."""
        others = [one for one in self.advice.choices if one.settings and not one.is_printed]
        return ["* The sheet's own lines."] * any(one.is_printed for one in self.advice.choices) + [
            f"{_CHOICES[one.name]}: --set {' --set '.join(one.settings)}" for one in others
        ]

    def remedies(self) -> list[str]:
        """Say what washing at the tap and one more drum would do. The promise counts neither."""
        found, now = [], tenths(self.printed.runs_out_days_per_year)
        for one in self.advice.remedies:
            change = f"the home had one more drum of {_litres(one.amount)}"
            if one.name == "at_tap":
                change = f"{one.amount:.0%} of the use, such as laundry, waited for the running tap"
            days = tenths(one.dry_days_per_year)
            found.append(f"If {change}, the store would run out on {days} days a year, not {now}.")
        return found

    def calibration(self) -> str:
        """Say how the home's own count of dry days has corrected its use; nothing without one."""
        if not (fit := self.advice.calibration) or not (reported := fit.reported):
            return ""
        return (
            f"The home ran out on {reported.dry_days:g} of {reported.of_days:g} days, where the "
            f"figures as given forecast {tenths(fit.forecast * reported.of_days)}. So its use is "
            f"taken as {_litres(fit.litres_after)} a day, not {_litres(fit.litres_before)}, and "
            f"its uncertainty as {fit.uncertainty_after:.0%}, not {fit.uncertainty_before:.0%}."
        )

    def lasting(self) -> str:
        """Say how many days of usual use each fill line holds, and the full store."""
        brim, use = self.household.capacity, self.household.litres_per_day
        bands = (band for rule in self.advice.printed.rules for band in rule.bands)
        lines = sorted({band.fill_to for band in bands if band.fill_to} - {brim})
        places = {line: f"the {line:g} L line" for line in lines[:1] + lines[-1:]}
        places |= {brim: "the brim"} if brim else {}
        spans = [f"{tenths(litres / use)} days at {place}" for litres, place in places.items()]
        listed = " and ".join(filter(None, (", ".join(spans[:-1]), *spans[-1:])))
        return f"At the usual use, the water lasts {listed}." if spans else ""


def promised_days(share: float) -> str:
    """Give a share as the sheet promises it, in days of 100. No store covers every day."""
    return "more than 99" if share >= 0.995 else f"about {days_in_100(share)}"


def _litres(litres: float) -> str:
    return f"{round(litres, 0 if litres >= 100 else 1):,g} L"


def _line(litres: float | None) -> str:
    return "when empty" if litres == WHEN_EMPTY else _litres(litres) if litres else "never"


def _every(days: float) -> str:
    shown = f"{days:.0f}" if days >= 20 else f"{round(days, 1):g}"
    return "every day" if shown == "1" else f"every {shown} days"
