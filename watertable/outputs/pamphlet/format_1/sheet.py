"""Fill and fit templates of format 1."""

from watertable.advice.types import Advice
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.format_1.fitting import Fit, first_fit, fitted
from watertable.outputs.pamphlet.format_1.values import pamphlet_values
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates


def format_1_sheet(
    templates: Templates,
    scenario: Scenario,
    advice: Advice,
    language: Language,
    *,
    pdf: bool,
    strip: bool,
) -> tuple[str, Layout | None]:
    def page(fit: Fit) -> str:
        values = pamphlet_values(scenario, advice, language, fit, strip=strip)
        return templates.render("pamphlet.html.j2", values)

    fit = first_fit(scenario, advice, language)
    html = page(fit)
    return html, fitted(html, page, fit, scenario.paper) if pdf else None


def keys_not_shown(scenario: Scenario) -> list[str]:
    """Those about which these templates would say something untrue, or too little."""
    household = scenario.task.household
    used = {
        "irregular supply": household.supply.irregular,
        "supply.carried": scenario.carried,
        "tank.containers": scenario.containers,
        "seasons": scenario.months,
        "a scenario without prices": not household.prices.are_given,
    }
    return [name for name, is_used in used.items() if is_used]
