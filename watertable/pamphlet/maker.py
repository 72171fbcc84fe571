"""Make a pamphlet: fill the templates, then measure the pages and refit them if need be."""

from pathlib import Path

from watertable.advice.types import Advice
from watertable.errors import refuse
from watertable.languages.catalogue import Catalogue, catalogue_for
from watertable.languages.language import Language
from watertable.pamphlet.fitting import Fit, first_fit, fitted
from watertable.pamphlet.values import pamphlet_values
from watertable.printing.folders import search_path
from watertable.printing.pages import Pages
from watertable.printing.templates import Templates
from watertable.scenario import Scenario


class PamphletMaker:
    """Keeps templates and catalogues loaded from one pamphlet to the next."""

    def __init__(self, templates: Path | None = None) -> None:
        self.folders = search_path(templates)
        self.templates = Templates(self.folders)
        self._catalogues: dict[str, Catalogue] = {}

    def catalogue(self, scenario: Scenario, code: str) -> Catalogue:
        if code not in self._catalogues:
            self._catalogues[code] = catalogue_for(scenario, code, self.folders)
        return self._catalogues[code]

    def make(
        self,
        scenario: Scenario,
        advice: Advice,
        code: str,
        *,
        pdf: bool = True,
        strip: bool = False,
        shared: str | None = None,
    ) -> Pages:
        """`shared` is the letter of a sheet that many homes get.

        Its lines are named as shares of the scenario's tank, and it shows no figure of one home.
        """
        if advice.task != scenario.task:
            raise ValueError("This advice was computed for a different scenario.")
        if shared and (strip or not scenario.task.household.capacity):
            raise ValueError("A shared sheet needs a tank, and has no strip.")
        if strip:
            require_shape(scenario)
        language = Language(self.catalogue(scenario, code), scenario.currency)

        def page(fit: Fit) -> str:
            values = pamphlet_values(scenario, advice, language, fit, strip=strip)
            return self.templates.render("pamphlet.html.j2", values)

        fit = first_fit(scenario, advice, language)
        html, data, warnings = page(fit), None, []
        if pdf:
            layout, fit = fitted(html, page, fit, scenario.paper)
            data, warnings = layout.write(), layout.remarks
            if fit.long:
                pages = layout.boxes()["end"][0] + 1
                warnings.append(
                    f"The {code} pamphlet does not fit one sheet: it has {pages} pages."
                )
        return Pages(html, data, tuple(dict.fromkeys([*warnings, *language.warnings])))


def require_shape(scenario: Scenario) -> None:
    if not scenario.heights:
        raise refuse(
            scenario.place,
            "A measuring strip needs to know how high the water stands.",
            "Add tank.height_cm for straight sides, or tank.marks for a pot.",
            "tank.height_cm",
        )
