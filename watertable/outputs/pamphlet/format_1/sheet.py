"""Fill and fit templates of format 1."""

from watertable.advice.types import Advice
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.format_1.fitting import PanelFit, first_fit, fitted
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
    def page(fit: PanelFit) -> str:
        values = pamphlet_values(scenario, advice, language, fit, strip=strip)
        return templates.render("pamphlet.html.j2", values)

    fit = first_fit(scenario, advice, language)
    html = page(fit)
    return html, fitted(html, page, fit, scenario.paper) if pdf else None
