"""The planner's report: the evidence for one table, in English."""

from pathlib import Path
from typing import Any

from markupsafe import escape

from watertable.advice.evidence.collect import Evidence, RoutineResult, TankSize
from watertable.advice.types import Advice
from watertable.inputs.quantities.supply import schedule_in_words
from watertable.inputs.scenario import Scenario
from watertable.model.household import Supply
from watertable.model.outcomes.cycles import DAYS_PER_YEAR, Outcomes
from watertable.notices import days_in_100
from watertable.outputs.explanation import Explanation, promised_days
from watertable.outputs.printing.folders import find_file, search_path
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates, data_url
from watertable.outputs.report.plots import MOST_AGES, as_svg, figures
from watertable.outputs.results import all_notes, all_warnings, sheet_code
from watertable.outputs.words import amount, share_in_100, tenths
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
    say = Explanation(scenario, advice)
    printed, fill_only = say.printed, evidence.fill_advice.printed.outcomes

    def cost_beside(outcomes: Outcomes, sheet: Outcomes = printed) -> str:
        return f"{outcomes.cost / sheet.cost - 1:+.1%}" if sheet.cost else "–"

    def terms(outcomes: Outcomes, *, plain: bool = False) -> dict[str, str]:
        found = say.terms(outcomes, plain=plain)
        return {label: found[label] for label in found if not label.startswith(("Scrubs", "Fills"))}

    # Some of these serve only report templates that users copied from an earlier release.
    return {
        "scenario": scenario,
        "household": say.household,
        "advice": advice,
        "evidence": evidence,
        "version": __version__,
        "warnings": all_warnings(scenario, advice),
        "sheet_code": sheet_code(scenario, advice),
        "headline": say.headline,
        "table": say.table(low=False),
        "reminders": say.reminders,
        "terms": terms,
        "promise": say.promise(),
        "options": say.options(),
        "calibration": say.calibration(),
        "choices": say.choices(),
        "settings": say.settings(),
        "remedies": say.remedies(),
        "money_counts": _money_counts(say),
        "score_counts": _score_counts(advice),
        "outcomes": [say.promise(), *_means(printed, scenario.currency)],
        "supply": _supply(say.household.supply),
        "plots": {
            name: [data_url(as_svg(figure), "image/svg+xml") for figure in drawn]
            for name, drawn in figures(advice, evidence, scenario.currency).items()
        },
        "ages_shown": min(len(evidence.curves), MOST_AGES),
        "habits": [(_name(one, advice), one, _verdict(one, fill_only)) for one in evidence.habits],
        "worst": min(evidence.cases, key=lambda case: -round(case.outcomes.runs_out, 3)),
        "most_regret": max(evidence.cases, key=lambda case: case.regret),
        "tank_helps": any(_helps(tank.outcomes, printed) for tank in evidence.tanks),
        "variation": evidence.demand.sd / evidence.demand.mean,
        "busy_day": float(evidence.demand.quantile(0.95)),
        "cost_beside": cost_beside,
        "verdict": " ".join(say.verdict()),
        "verdicts": say.verdict(),
        "low_lines": say.low_lines(),
        "effort": say.effort,
        "lasting": say.lasting(),
        "outage": say.outage(),
        "notes": all_notes(scenario, advice),
        "days_a_year": lambda share: tenths(DAYS_PER_YEAR * share),
        "felt": say.comparison("The habit"),
        "storage_verdict": _storage_verdict(evidence.tanks, say) if evidence.tanks else "",
        "amount": lambda value: "–" if value is None else amount(value),
        "tenths": tenths,
        "share": share_in_100,
        "percent": lambda share: f"{share:.1%}",
        "days_in_100": days_in_100,
        "how_many": promised_days,
    }


def _means(outcomes: Outcomes, currency: str) -> list[str]:
    """Give the daily and monthly outcomes as sentences, which stored templates ask for."""
    money = outcomes.money_per_month
    spent = "" if money is None else f"{amount(money)} {currency} on water and cleaning, and "
    return [
        f"Each day, on average: {amount(outcomes.litres_bought_per_day)} L bought, "
        f"{amount(outcomes.litres_short_per_day)} L short, "
        f"{amount(outcomes.litres_discarded_per_day)} L discarded.",
        f"Each month: {spent}{amount(outcomes.emptyings_per_month)} emptyings.",
    ]


def _supply(supply: Supply) -> str:
    """Say when water is due, how often it comes, and how much one supply gives."""
    usual = f", usually {supply.every_days}" if supply.irregular and not supply.is_range else ""
    parts = [f"Water is due {schedule_in_words(supply)}{usual}"]
    if supply.reliability < 1:
        parts.append(f"comes {100 * supply.reliability:.4g} times in 100")
    if supply.missed_in_a_row is not None and supply.reliability < 1:
        parts.append(f"is missed {supply.missed_in_a_row:.3g} times in a row on average")
    if supply.max_litres:
        parts.append(f"gives at most {amount(supply.max_litres)} L")
    return ", and ".join(parts) + "."


def _money_counts(say: Explanation) -> str:
    prices = say.household.prices
    if not prices.are_given:
        only = f"Only {say.units} have a price, so “money” is what they cost."
        return only if say.backup else "No prices are given, so no money is shown."
    fill = f"; each fill costs {amount(prices.fill)}" if prices.fill else ""
    return (
        f"Water costs {amount(1000 * prices.water)} {say.currency} for 1,000 L, and a scrub "
        f"{amount(prices.cleaning)}{fill}. “Money” is the sum of these"
        f"{f' and of the {say.units}' if say.backup else ''}."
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
    litres = f"{amount(level)} L"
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


def _storage_verdict(tanks: list[TankSize], say: Explanation) -> str:
    """Judge by full tanks, or by each tank's own sheet where the family saves or orders."""
    now, largest = tanks[0], tanks[-1]
    size = f"{amount(largest.litres)} L"
    if say.advice.printed.dry_day_rules:
        return f"A tank of {size} {say.trade(largest.outcomes, now.outcomes)}"
    dry, left = now.habit.dry_days_per_year, largest.habit.dry_days_per_year
    if dry - left < 1:
        return f"No. A tank of {size} would end less than one dry day a year."
    return (
        f"Yes, against dry days. Filled to the top, this tank leaves {tenths(dry)} a year, "
        f"and one of {size} would leave {tenths(left)}."
    )


def _helps(larger: Outcomes, printed: Outcomes) -> bool:
    return larger.cost < 0.98 * printed.cost or larger.enough_water > printed.enough_water + 0.01
