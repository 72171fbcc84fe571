"""Make a pamphlet: fill the templates, then measure the pages and refit them if need be."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from watertable.errors import refuse
from watertable.pages.catalogue import Catalogue, load_catalogue, require_language
from watertable.pages.folders import search_path
from watertable.pages.html import Templates
from watertable.pages.language import Language
from watertable.pages.pdf import Layout
from watertable.pages.types import Pages
from watertable.pages.values import Fit, first_fit, pamphlet_values
from watertable.policy.types import Advice
from watertable.scenario import Scenario

# Type size on each paper, relative to A4. pamphlet.css has the same figures.
_SCALES = {"A4": 1.0, "Letter": 0.935, "A5": 0.7}
_PAGE_HEIGHT = 276.0
"""Between the margins, in mm as on A4."""


class Press:
    """Keeps templates and catalogues loaded from one pamphlet to the next."""

    def __init__(self, templates: Path | None = None) -> None:
        self.folders = search_path(templates)
        self.templates = Templates(self.folders)
        self._catalogues: dict[str, Catalogue] = {}

    def catalogue(self, scenario: Scenario, code: str) -> Catalogue:
        if code not in self._catalogues:
            require_language(code, self.folders, scenario.language_place or scenario.place)
            self._catalogues[code] = load_catalogue(code, self.folders)
        return self._catalogues[code]

    def make(
        self,
        scenario: Scenario,
        advice: Advice,
        code: str,
        *,
        pdf: bool = True,
        strip: bool = False,
    ) -> Pages:
        if advice.task != scenario.task:
            raise ValueError("This advice was computed for a different scenario.")
        if strip:
            require_shape(scenario)
        language = Language(self.catalogue(scenario, code), scenario.currency)

        def page(fit: Fit) -> str:
            values = pamphlet_values(scenario, advice, language, fit, strip=strip)
            return self.templates.render("pamphlet.html.j2", values)

        fit = first_fit(scenario, advice, language)
        html, data, warnings = page(fit), None, []
        if pdf:
            layout, fit = _fitted(html, page, fit, _SCALES[scenario.paper])
            data, warnings = layout.write(), layout.remarks
            if fit.long:
                pages = layout.boxes()["end"][0] + 1
                warnings.append(
                    f"The {code} pamphlet does not fit one sheet: it has {pages} pages."
                )
        if count := len(language.untranslated):
            warnings.append(f"The {code} catalogue lacks {count} sentence(s), left in English.")
        if not language.has_formats:
            warnings.append(f"Weekdays and numbers are not known for {code}, so they are English.")
        return Pages(html, data, tuple(dict.fromkeys(warnings)))


def require_shape(scenario: Scenario) -> None:
    if not scenario.heights:
        raise refuse(
            scenario.place,
            "A measuring strip needs to know how high the water stands.",
            "Add tank.height_cm for straight sides, or tank.marks for a pot.",
            "tank.height_cm",
        )


def _fitted(html: str, page: Callable[[Fit], str], fit: Fit, scale: float) -> tuple[Layout, Fit]:
    layout = Layout(html)
    for _ in range(6):
        better = _refit(layout, fit, scale)
        if better == fit:
            break
        fit = better
        layout = Layout(page(fit))
    return layout, fit


def _refit(layout: Layout, fit: Fit, scale: float) -> Fit:
    """Text never overlaps, because boxes grow. But a label that grew would miss its arrow."""
    boxes = layout.boxes()
    if not boxes.keys() >= {"household", "household-end", "worker", "end"}:
        return fit  # the user's own layout
    slots = dict(fit.least_slots)
    for name, (_, top, bottom) in boxes.items():
        if name.startswith("zone-"):
            panel = int(name.split("-")[1])
            _, upper, lower = boxes.get(f"tank-{panel}", (0, 0, 1e9))
            count = sum(other.startswith(f"zone-{panel}-") for other in boxes)
            if bottom - top > (lower - upper) / count + 1:
                slots[panel] = max(slots.get(panel, 0), (bottom - top) / scale)
    better = replace(fit, least_slots=slots)
    page, _, bottom = boxes["household-end"]
    spills = boxes["end"][0] > boxes["worker"][0]
    if page > 0 and fit.room > 0:
        # Shrink by what spilled over; if that was tried already, as far as possible.
        over = (bottom - boxes["household"][1]) / scale + _PAGE_HEIGHT * (page - 1)
        better = replace(better, room=0 if fit.room % 1 else int(fit.room - over) - 0.5)
    better = replace(better, dense=fit.dense or spills)
    if better == fit and boxes["end"][0] > 1:
        return replace(fit, long=True)
    return better
