"""Fill in the sheet's templates, and fit the result to its two pages."""

from pathlib import Path
from typing import NamedTuple

from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import SheetContent
from watertable.outputs.pamphlet.fitting import Fit, first_fit, fitted
from watertable.outputs.pamphlet.format_1 import fitting as panel_fitting
from watertable.outputs.pamphlet.format_1.values import pamphlet_values
from watertable.outputs.pamphlet.overrides import template_warnings
from watertable.outputs.pamphlet.values import sheet_values
from watertable.outputs.printing.folders import FORMAT_1
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates


class FilledSheet(NamedTuple):
    """A sheet as HTML, its layout if a PDF is wanted, and warnings about a user's templates."""

    html: str
    layout: Layout | None
    warnings: list[str]


class SheetTemplates:
    """The sheet's templates in a list of folders, of whichever format they are."""

    def __init__(self, folders: tuple[Path, ...]) -> None:
        self._all = Templates(folders)
        self._todays = Templates(tuple(folder for folder in folders if folder != FORMAT_1))

    def fill(
        self, content: SheetContent, language: Language, *, pdf: bool, strip: bool
    ) -> FilledSheet:
        """Fill in the templates, and lay the pages out if `pdf` is set."""
        if FORMAT_1 in self._all.folders and (home := content.home):

            def panels(fit: panel_fitting.PanelFit) -> str:
                filled = pamphlet_values(*home, language, fit, strip=strip)
                return self._all.render("pamphlet.html.j2", filled)

            html = panels(guess := panel_fitting.first_fit(*home, language))
            layout = panel_fitting.fitted(html, panels, guess, content.paper) if pdf else None
        else:
            values = sheet_values(content, language, strip=strip)

            def page(fit: Fit) -> str:
                return self._todays.render("sheet/frame.html.j2", values | {"fit": fit})

            fit, html = first_fit(page)
            layout = fitted(html, page, fit) if pdf else None
        return FilledSheet(html, layout, template_warnings(self._all.folders, content, html))
