"""The planner's report: the evidence for one table, in English."""

from pathlib import Path
from typing import Any

from watertable.advice.evidence.collect import Evidence
from watertable.advice.evidence.habits import RoutineResult
from watertable.advice.evidence.what_if import TankSize
from watertable.advice.types import Advice
from watertable.inputs.scenario import Scenario
from watertable.model.outcomes.types import Outcomes
from watertable.notices import days_in_100
from watertable.outputs import words
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates, data_url
from watertable.outputs.report.plots import as_svg, figures, shown_ages
from watertable.outputs.results import all_warnings
from watertable.version import __version__


def make_report(
    scenario: Scenario, advice: Advice, evidence: Evidence, templates: Path | None, *, pdf: bool
) -> Pages:
    values = _values(scenario, advice, evidence)
    html = Templates(search_path(templates)).render("report.html.j2", values)
    if not pdf:
        return Pages(html, None, ())
    layout = Layout(html)
    return Pages(html, layout.write(), tuple(layout.remarks))


def _values(scenario: Scenario, advice: Advice, evidence: Evidence) -> dict[str, Any]:
    printed, household = advice.printed.outcomes, advice.task.household
    plots = {
        name: [data_url(as_svg(figure), "image/svg+xml") for figure in drawn]
        for name, drawn in figures(advice, evidence).items()
    }

    def cost_beside(outcomes: Outcomes) -> str:
        return f"{outcomes.cost / printed.cost - 1:+.1%}" if printed.cost else "–"

    sides = {"This sheet": printed}
    if advice.habit and not advice.is_habit:
        sides["The habit"] = advice.habit
    # Some of these serve only report templates that users copied from an earlier release.
    return {
        "scenario": scenario,
        "household": household,
        "advice": advice,
        "evidence": evidence,
        "version": __version__,
        "warnings": all_warnings(scenario, advice),
        "table": words.table_in_words(advice.printed),
        "outcomes": words.outcomes_in_words(printed, scenario.currency),
        "supply": words.supply_in_words(household.supply),
        "plots": plots,
        "ages_shown": len(shown_ages(evidence.curves)),
        "habits": [
            (_name(habit, advice), habit, _verdict(habit, printed)) for habit in evidence.habits
        ],
        "worst": min(evidence.cases, key=lambda case: round(case.outcomes.enough_water, 3)),
        "most_regret": max(evidence.cases, key=lambda case: case.regret),
        "tank_helps": any(_helps(tank.outcomes, printed) for tank in evidence.tanks),
        "variation": evidence.demand.sd / evidence.demand.mean,
        "busy_day": float(evidence.demand.quantile(0.95)),
        "cost_beside": cost_beside,
        "verdict": advice.habit and words.verdict_in_words(advice, scenario.currency),
        "felt": {name: words.family_terms(got, scenario.currency) for name, got in sides.items()},
        "storage_verdict": _storage_verdict(evidence.tanks) if evidence.tanks else "",
        "amount": lambda value: "–" if value is None else words.amount(value),
        "tenths": words.tenths,
        "share": words.share_in_100,
        "percent": lambda share: f"{share:.1%}",
        "days_in_100": days_in_100,
    }


def _name(habit: RoutineResult, advice: Advice) -> str:
    level, age, weekday = habit.routine
    litres = f"{words.amount(level)} L"
    brim = f"the brim ({litres})" if advice.task.household.capacity else litres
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


def _storage_verdict(tanks: list[TankSize]) -> str:
    """By the fewest dry days that each tank allows, which are the habit's."""
    now, largest = tanks[0], tanks[-1]
    ended = now.habit.dry_days_per_year - largest.habit.dry_days_per_year
    size, dry = f"{words.amount(largest.litres)} L", words.tenths(now.habit.dry_days_per_year)
    if ended < 1:
        return f"No. A tank of {size} would end less than one dry day a year."
    return (
        f"Yes, against dry days. No sheet can bring them below {dry} a year in this tank; "
        f"one of {size} could end {words.tenths(ended)} of those."
    )


def _helps(larger: Outcomes, printed: Outcomes) -> bool:
    return larger.cost < 0.98 * printed.cost or larger.enough_water > printed.enough_water + 0.01
