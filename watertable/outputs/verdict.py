"""What a sheet gains and loses beside the family's habit, in plain English."""

from typing import NamedTuple

from watertable.advice.evidence.dry_days import changes_dry_days, without_low_lines
from watertable.advice.types import PrintedAdvice
from watertable.model.household import Backup
from watertable.model.outcomes.types import DAYS_PER_MONTH, DAYS_PER_YEAR, Outcomes
from watertable.outputs.words import Columns, amount, family_terms, tenths, unit_of


class _Difference(NamedTuple):
    outcome: str
    least: float
    """The smallest difference that is mentioned. For money, it is a share."""
    less: str
    more: str
    scale: float = 1.0


_ROUNDING_ERROR = 1e-6
_AGE = _Difference("water_age_days", 0.05, "water {} days younger", "water {} days older")
_DRY_DAYS = _Difference("runs_out", 0.05, "{} fewer {days}", "{} more {days}", DAYS_PER_YEAR)
_DIFFERENCES = (
    _DRY_DAYS,
    _Difference(
        "saving_days",
        0.05,
        "{} fewer saving days a year",
        "{} more saving days a year",
        DAYS_PER_YEAR,
    ),
    _Difference("loads_per_month", 0.05, "{} fewer {loads} a year", "{} more {loads} a year", 12),
    _Difference(
        "litres_discarded_per_day", 0.5, "{} L a day less tipped out", "{} L a day more tipped out"
    ),
    _Difference("money_per_month", 0.005, "{} {} a month less spent", "{} {} a month more spent"),
    _Difference("emptyings_per_month", 0.05, "{} fewer scrubs a month", "{} more scrubs a month"),
    _Difference("fills_per_month", 1.0, "{} fewer fills a month", "{} more fills a month"),
)


class HabitComparison:
    """Sets a sheet beside the habit, keeping apart what its fill table and its low lines bring."""

    def __init__(self, advice: PrintedAdvice, currency: str) -> None:
        self.advice, self.currency = advice, currency
        self.fill_only = without_low_lines(advice)

    def columns(self, sheet: str, habit: str) -> Columns:
        """Return the figures of each side that differs, by column title and then by label."""
        advice, sides = self.advice, {}
        if changes_dry_days(advice):
            sides[sheet] = advice.printed.outcomes
        if not advice.is_habit:
            sides["Its fill table alone" if sides else sheet] = self.fill_only
        if advice.habit:
            sides[habit] = advice.habit
        return {title: family_terms(got, advice, self.currency) for title, got in sides.items()}

    def verdict(self) -> list[str]:
        """Say what is traded, and lastly what that assumes. Without a tank there is no habit."""
        advice, habit = self.advice, self.advice.habit
        if habit is None:
            return []
        found, assumed, backup = [], [], advice.household.backup
        rules = advice.printed.dry_day_rules
        has_low_line = any(rule.save_under or rule.order_under for rule in rules)
        if advice.is_habit:
            why = (
                "No fill line is worth following here"
                if advice.task.best
                else "The table is the habit"
            )
            marking = "" if has_low_line and changes_dry_days(advice) else " Nothing needs marking."
            found.append(f"{why}: fill to the top whenever water comes.{marking}")
        else:
            # A fill line in a roof tank or a sump is there for the sake of the water's age.
            trade = trade_in_words(
                self.fill_only, habit, backup, self.currency, age_first=advice.task.plumbed
            )
            found.append(f"Beside the habit of filling to the top, the fill table {trade}")
        if changes_dry_days(advice):
            trade = trade_in_words(advice.printed.outcomes, self.fill_only, backup, self.currency)
            change = "the advice for dry days" if has_low_line else "never ordering a load"
            found.append(f"On top of that, {change} {trade}")
        if rules:
            ordering = ", and orders a load when the store is empty" * bool(advice.household.load)
            assumed.append(f"By habit, a family never saves water{ordering}.")
        if changes_dry_days(advice) or not advice.is_habit:
            assumed.append(_scrubbing_in_words(advice.printed.outcomes, habit))
        return found + [" ".join(assumed)] * bool(assumed)


def trade_in_words(
    ours: Outcomes,
    theirs: Outcomes,
    backup: Backup | None,
    currency: str,
    *,
    age_first: bool = False,
) -> str:
    """End a sentence with each gain and each loss that is large enough to notice."""
    found: tuple[list[str], list[str]] = [], []
    days = "days a year that the store runs out" if backup and not backup.is_ordered else None
    nouns = {"days": days or "dry days a year", "loads": unit_of(backup)}
    differences = (_AGE, *_DIFFERENCES) if age_first else (*_DIFFERENCES, _AGE)
    for name, least, less, more, scale in differences:
        new, old = (scale * (getattr(side, name) or 0.0) for side in (ours, theirs))
        is_money = name == "money_per_month"
        if abs(new - old) > (least * old if is_money else least):
            size = (amount if is_money else tenths)(abs(new - old))
            found[new > old].append((more if new > old else less).format(size, currency, **nouns))
    if not any(found):
        return "makes no difference that a family would notice."
    # Even a small rise in dry days is named, since that is what a family risks.
    if _ROUNDING_ERROR < DAYS_PER_YEAR * (ours.runs_out - theirs.runs_out) <= _DRY_DAYS.least:
        found[1].insert(0, _DRY_DAYS.more.format("under 0.1", **nouns))
    gains, losses = ("; ".join(side) or "nothing noticeable" for side in found)
    return f"gains: {gains}. It loses: {losses}."


def outage_in_words(advice: PrintedAdvice) -> str:
    """Say what the fill table costs if outages come in runs; nothing if there is no such case."""
    if (outage := advice.outage) is None:
        return ""
    supply, ours = outage.supply, outage.printed.dry_days_per_year
    return (
        f"In the outage case, with water {100 * supply.reliability:.3g} times in 100 and "
        f"{supply.missed_in_a_row or 1 / supply.reliability:.2g} supplies missed in a row, the "
        f"fill table has {tenths(ours)} dry days a year, and filling to the top has "
        f"{tenths(outage.habit.dry_days_per_year)}"
        f"{', both without saving or a backup' if advice.printed.dry_day_rules else ''}."
    )


def _scrubbing_in_words(sheet: Outcomes, habit: Outcomes) -> str:
    ours, theirs = (DAYS_PER_MONTH / side.emptyings_per_month for side in (sheet, habit))
    how_often = f"both sides scrub equally often, about {_every(theirs)}"
    if abs(ours / theirs - 1) > 0.01:
        how_often = (
            f"the family scrubs {_every(theirs)} by habit, and {_every(ours)} with the table"
        )
    return (
        f"The comparison assumes that {how_often}. "
        "A family that never drains its tank has no tipped-out water to save."
    )


def _every(days: float) -> str:
    shown = f"{days:.0f}" if days >= 20 else f"{round(days, 1):g}"
    return "every day" if shown == "1" else f"every {shown} days"
