"""Make a pamphlet: fill the templates, then measure the pages and refit them if need be."""

from collections.abc import Sequence
from pathlib import Path

from watertable.advice.types import PrintedAdvice
from watertable.errors import refuse
from watertable.inputs.scenario import Scenario
from watertable.outputs.languages.catalogue import Catalogue, catalogue_for
from watertable.outputs.languages.language import Language
from watertable.outputs.message import message_text, sms_text
from watertable.outputs.pamphlet.content import (
    SharedSheet,
    SheetContent,
    content_for_home,
    content_for_plan,
)
from watertable.outputs.pamphlet.fitting import filled
from watertable.outputs.pamphlet.format_1.sheet import filled_panels
from watertable.outputs.pamphlet.overrides import template_warnings
from watertable.outputs.pamphlet.values import sheet_values
from watertable.outputs.printing.folders import FORMAT_1, search_path
from watertable.outputs.printing.pages import Pages, needs_pdf
from watertable.outputs.printing.templates import Templates


class PamphletMaker:
    """Keeps templates and catalogues loaded from one pamphlet to the next."""

    def __init__(self, templates: Path | None = None) -> None:
        self.folders = search_path(templates)
        self.templates = Templates(self.folders)
        self._todays = Templates(tuple(folder for folder in self.folders if folder != FORMAT_1))
        self._catalogues: dict[str, Catalogue] = {}

    def catalogue(self, scenario: Scenario, code: str) -> Catalogue:
        """Return the translations for a language that the scenario asks for."""
        if code not in self._catalogues:
            self._catalogues[code] = catalogue_for(scenario, code, self.folders)
        return self._catalogues[code]

    def make(
        self,
        scenario: Scenario,
        advice: PrintedAdvice,
        code: str,
        *,
        formats: Sequence[str] = ("pdf", "html"),
        strip: bool = False,
    ) -> Pages:
        """Make one home's own sheet in the language `code`."""
        if advice.task != scenario.task:
            raise ValueError("This advice was computed for a different scenario.")
        if strip:
            require_shape(scenario)
        language = Language(self.catalogue(scenario, code), scenario.currency)
        return self._pages(content_for_home(scenario, advice), language, formats, strip=strip)

    def make_shared(
        self,
        sheet: SharedSheet,
        letter: str,
        like: Scenario,
        code: str,
        *,
        formats: Sequence[str] = ("pdf", "html"),
    ) -> Pages:
        """Make a sheet for many homes. `like` gives its name, contact, months and paper."""
        language = Language(self.catalogue(like, code), like.currency)
        return self._pages(content_for_plan(sheet, letter, like), language, formats, strip=False)

    def _pages(
        self, content: SheetContent, language: Language, formats: Sequence[str], *, strip: bool
    ) -> Pages:
        """Fill in the templates, of whichever format, and make each of the `formats`."""
        pdf = needs_pdf(formats)
        if FORMAT_1 in self.folders and content.home:
            html, layout = filled_panels(content, language, self.templates, pdf=pdf, strip=strip)
        else:
            values = sheet_values(content, language, strip=strip)
            html, layout = filled(values, self._todays, pdf=pdf)
        warnings = template_warnings(self.folders, content, html)
        data = picture = None
        if layout:
            data = layout.write()
            warnings += layout.remarks
            # The strip's pages do not count, and a layout that cannot be measured counts as two.
            boxes = layout.boxes()
            pages = boxes["end"][0] + 1 if "end" in boxes else 2
            if pages > 2:
                warnings.append(
                    f"The {language.code} pamphlet does not fit one sheet: it has {pages} pages."
                )
            if "png" in formats:
                from watertable.outputs.printing.picture import phone_picture

                # Side 1 may be so long that it runs on to a second page.
                picture = phone_picture(data, boxes.get("household-end", (0,))[0] + 1)
        message = message_text(content, language, self.templates) if "txt" in formats else None
        sms = sms_text(content, language) if "sms" in formats else None
        warned = tuple(dict.fromkeys([*warnings, *language.warnings]))
        return Pages(html, data if "pdf" in formats else None, warned, picture, message, sms)


def require_shape(scenario: Scenario) -> None:
    """Refuse a scenario whose tank is not described well enough for a measuring strip."""
    if not scenario.heights:
        raise refuse(
            scenario.place,
            "A measuring strip needs to know how high the water stands.",
            "Add tank.height_cm for straight sides, or tank.marks for a pot.",
            "tank.height_cm",
        )
