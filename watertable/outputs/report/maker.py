"""The planner's report: the evidence for one table, in English."""

from pathlib import Path
from typing import Any

from markupsafe import escape

from watertable.advice.evidence.collect import Evidence
from watertable.advice.evidence.habits import RoutineResult
from watertable.advice.evidence.what_if import TankSize
from watertable.advice.types import Advice
from watertable.inputs.scenario import Scenario
from watertable.model.household import Household
from watertable.model.outcomes.types import DAYS_PER_YEAR, Outcomes
from watertable.notices import days_in_100
from watertable.outputs import words
from watertable.outputs.printing.folders import find_file, search_path
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates, data_url
from watertable.outputs.report.plots import as_svg, figures, shown_ages
from watertable.outputs.results import all_notes, all_warnings, sheet_code
from watertable.outputs.verdict import HabitComparison, outage_in_words, trade_in_words
from watertable.version import __version__

_TEMPLATE = "report.html.j2"


def make_report(
    scenario: Scenario, advice: Advice, evidence: Evidence, templates: Path | None, *, pdf: bool
) -> Pages:
    """Fill the report's template, and lay it out if a PDF is wanted."""
    values, folders = _values(scenario, advice, evidence), search_path(templates)
    html = Templates(folders).render(_TEMPLATE, values)
    warnings = []
    if not all(escape(line) in html for line in values["low_lines"]):
        warnings.append(
            f"The template {find_file(folders, _TEMPLATE)} does not show the lines for saving "
            "water and ordering a load, which its figures rely on. Print each sentence in "
            "`low_lines`, or copy the template afresh."
        )
    if not pdf:
        return Pages(html, None, tuple(warnings))
    layout = Layout(html)
    return Pages(html, layout.write(), (*warnings, *layout.remarks))


def _values(scenario: Scenario, advice: Advice, evidence: Evidence) -> dict[str, Any]:
    printed, household = advice.printed.outcomes, advice.household
    plots = {
        name: [data_url(as_svg(figure), "image/svg+xml") for figure in drawn]
        for name, drawn in figures(advice, evidence, scenario.currency).items()
    }

    def cost_beside(outcomes: Outcomes, sheet: Outcomes = printed) -> str:
        return f"{outcomes.cost / sheet.cost - 1:+.1%}" if sheet.cost else "–"

    currency, fill_only = scenario.currency, evidence.fill_advice.printed.outcomes
    comparison, sheet = HabitComparison(advice, currency), words.SheetInWords(scenario, advice)
    backup = household.backup

    def terms(outcomes: Outcomes, *, plain: bool = False) -> dict[str, str]:
        found = words.family_terms(outcomes, evidence.fill_advice if plain else advice, currency)
        return {label: found[label] for label in found if not label.startswith(("Scrubs", "Fills"))}

    # Some of these serve only report templates that users copied from an earlier release.
    return {
        "scenario": scenario,
        "household": household,
        "advice": advice,
        "evidence": evidence,
        "version": __version__,
        "warnings": all_warnings(scenario, advice),
        "sheet_code": sheet_code(scenario, advice),
        "headline": sheet.headline,
        "table": sheet.table(low=False),
        "reminders": sheet.reminders,
        "terms": terms,
        "promise": words.promise_in_words(printed, backup, currency),
        "options": words.options_in_words(household, currency),
        "calibration": words.calibration_in_words(advice),
        "choices": words.choices_in_words(advice, currency),
        "settings": words.settings_in_words(advice),
        "remedies": words.remedies_in_words(advice),
        "money_counts": _money_counts(household, currency),
        "score_counts": _score_counts(advice),
        "outcomes": words.outcomes_in_words(printed, backup, currency),
        "supply": words.supply_in_words(household.supply),
        "plots": plots,
        "ages_shown": len(shown_ages(evidence.curves)),
        "habits": [
            (_name(habit, advice), habit, _verdict(habit, fill_only)) for habit in evidence.habits
        ],
        "worst": min(evidence.cases, key=lambda case: -round(case.outcomes.runs_out, 3)),
        "most_regret": max(evidence.cases, key=lambda case: case.regret),
        "tank_helps": any(_helps(tank.outcomes, printed) for tank in evidence.tanks),
        "variation": evidence.demand.sd / evidence.demand.mean,
        "busy_day": float(evidence.demand.quantile(0.95)),
        "cost_beside": cost_beside,
        "verdict": " ".join(comparison.verdict()),
        "verdicts": comparison.verdict(),
        "low_lines": sheet.low_lines(),
        "effort": lambda outcomes: words.effort_in_words(outcomes, backup, currency),
        "lasting": words.lasting_in_words(advice),
        "outage": outage_in_words(advice),
        "notes": all_notes(scenario, advice),
        "days_a_year": lambda share: words.tenths(DAYS_PER_YEAR * share),
        "felt": comparison.columns("This sheet", "The habit"),
        "storage_verdict": _storage_verdict(evidence.tanks, advice, currency),
        "amount": lambda value: "–" if value is None else words.amount(value),
        "tenths": words.tenths,
        "share": words.share_in_100,
        "percent": lambda share: f"{share:.1%}",
        "days_in_100": days_in_100,
        "how_many": words.promised_days,
    }


def _money_counts(household: Household, currency: str) -> str:
    prices, backup = household.prices, household.backup
    units = words.unit_of(backup)
    if not prices.are_given:
        only = f"Only {units} have a price, so “money” is what they cost."
        return only if backup else "No prices are given, so no money is shown."
    fill = f"; each fill costs {words.amount(prices.fill)}" if prices.fill else ""
    return (
        f"Water costs {words.amount(1000 * prices.water)} {currency} for 1,000 L, and a scrub "
        f"{words.amount(prices.cleaning)}{fill}. “Money” is the sum of these"
        f"{f' and of the {units}' if backup else ''}."
    )


def _score_counts(advice: Advice) -> dict[str, str]:
    """Give the points that the model's score counts for each thing."""
    household, prices = advice.household, advice.household.prices
    points = {
        "a litre bought": prices.water,
        "a litre tipped out": prices.flush,
        "a scrub": prices.cleaning,
        "a fill": prices.fill or None,
        "a litre gone without": advice.shortage_price,
        "a saving day": household.saving_day_cost(advice.shortage_price) or None,
        "a load": household.load.price if household.load else None,
    }
    counts = {thing: f"{value:.4g}" for thing, value in points.items() if value is not None}
    if isinstance(prices.health, tuple):
        by_age = ", by days since emptying" * (len(prices.health) > 1)
        listed = ", ".join(f"{price:.4g}" for price in prices.health)
        return counts | {f"a litre left overnight{by_age}": listed}
    return counts | {"a litre left overnight, for each day since emptying": f"{prices.health:.4g}"}


def _name(habit: RoutineResult, advice: Advice) -> str:
    level, age, weekday = habit.routine
    litres = f"{words.amount(level)} L"
    brim = f"the brim ({litres})" if advice.household.capacity else litres
    if habit.name == "brim":
        return f"Fill to {brim}; empty only when forced"
    if habit.name == "refill":
        return f"Empty and refill to {brim} at every supply"
    when = f"every {weekday.title()}, and when forced" if weekday else f"from day {age}"
    return f"The best single level and emptying day: fill to {litres}; empty {when}"


def _verdict(habit: RoutineResult, printed: Outcomes) -> str:
    if habit.is_as_good:
        return "This habit is as good as the table. A family that has it need not change."
    extra = habit.outcomes.cost - printed.cost
    days = 100 * (habit.outcomes.enough_water - printed.enough_water)
    cost = "about the same"
    if extra > 0.005 * printed.cost:
        cost = f"{extra / printed.cost:.0%} more" if printed.cost else "more"
    water = f"{abs(days):.1f} {'more' if days > 0 else 'fewer'} days in 100"
    return (
        f"It costs {cost}, with enough water on {water if abs(days) >= 0.05 else 'as many days'}."
    )


def _storage_verdict(tanks: list[TankSize], advice: Advice, currency: str) -> str:
    """Judge by full tanks, or by each tank's own sheet where the family saves or orders."""
    if not tanks:
        return ""
    now, largest = tanks[0], tanks[-1]
    size = f"{words.amount(largest.litres)} L"
    if advice.printed.dry_day_rules:
        trade = trade_in_words(largest.outcomes, now.outcomes, advice.household.backup, currency)
        return f"A tank of {size} {trade}"
    dry, left = now.habit.dry_days_per_year, largest.habit.dry_days_per_year
    if dry - left < 1:
        return f"No. A tank of {size} would end less than one dry day a year."
    return (
        f"Yes, against dry days. Filled to the top, this tank leaves {words.tenths(dry)} a year, "
        f"and one of {size} would leave {words.tenths(left)}."
    )


def _helps(larger: Outcomes, printed: Outcomes) -> bool:
    return larger.cost < 0.98 * printed.cost or larger.enough_water > printed.enough_water + 0.01
