"""Make a pamphlet: fill the templates, then measure the pages and refit them if need be."""

from pathlib import Path

from watertable.advice.types import Advice
from watertable.errors import one_of, refuse
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.catalogue import Catalogue, catalogue_for
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.fitting import Fit, fitted, pages_of_sheet
from watertable.outputs.pamphlet.format_1.sheet import format_1_sheet, keys_not_shown
from watertable.outputs.pamphlet.values import sheet_values
from watertable.outputs.printing.folders import FORMAT_1, search_path
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.templates import Templates


class PamphletMaker:
    """Keeps templates and catalogues loaded from one pamphlet to the next."""

    def __init__(self, templates: Path | None = None) -> None:
        self.folders = search_path(templates)
        self.templates = Templates(self.folders)
        self._todays = Templates(tuple(folder for folder in self.folders if folder != FORMAT_1))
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

        warnings = []
        if FORMAT_1 in self.folders and not shared:
            html, layout = format_1_sheet(
                self.templates, scenario, advice, language, pdf=pdf, strip=strip
            )
        else:
            values = sheet_values(scenario, advice, language, strip=strip, letter=shared)

            def page(fit: Fit) -> str:
                return self._todays.render("sheet/frame.html.j2", values | {"fit": fit})

            html = page(Fit())
            layout = fitted(html, page) if pdf else None
        if FORMAT_1 in self.folders and (
            keys := ["a plan"] if shared else keys_not_shown(scenario)
        ):
            warnings.append(
                f"The templates in {self.folders[0]} are of format 1, which cannot show "
                f"{one_of(keys)}. docs/templates.md says how to move on from them."
            )
        data = None
        if layout:
            data = layout.write()
            warnings += layout.remarks
            if (pages := pages_of_sheet(layout)) > 2:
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
