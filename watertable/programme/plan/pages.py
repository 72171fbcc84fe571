"""The plan's pages as HTML: the field lists, the finder, the manager's page and the index."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from watertable.inputs.repeats import once_each
from watertable.inputs.survey.types import Home, LeftOut
from watertable.model.household import WEEKDAYS
from watertable.model.outcomes.types import DAYS_PER_MONTH
from watertable.notices import days_in_100, significant
from watertable.outputs.languages.catalogue import catalogue_for
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.shapes import ORDER_SHAPES, SAVE_SHAPE, shape_url
from watertable.outputs.printing.folders import find_file, search_path
from watertable.outputs.printing.templates import Templates
from watertable.outputs.words import amount
from watertable.programme.plan import remarks
from watertable.programme.plan.curve import curve_of
from watertable.programme.plan.lists import FieldList, lines_in_vessels
from watertable.programme.plan.results import sheet_file
from watertable.programme.plan.storage import DRUMS, Remedies, drums_on_offer
from watertable.programme.plan.types import Plan, aim_of, copies_for

_ROWS_A_PART = 136
"""A long list is laid out in parts, so that memory does not follow the survey's length."""
_LONGEST_CELL = 60


class PlanPages:
    """The field's pages are in the commonest language of the homes; the planner's in English."""

    def __init__(self, plan: Plan, templates: Path | None) -> None:
        self.plan, self.like = plan, plan.homes[0].home.scenario
        self._folders = search_path(templates)
        code = Counter(one.home.scenario.languages[0] for one in plan.homes).most_common(1)[0][0]
        self.language = Language(catalogue_for(self.like, code, self._folders), self.like.currency)
        self._templates = Templates(self._folders)
        self._saving = any(one.task.household.saving for one in plan.homes)
        self._backup = any(one.task.household.backup for one in plan.homes)
        self._warnings: dict[str, None] = {}

    @property
    def warnings(self) -> list[str]:
        """What the catalogue or a user's template lacked in the pages made so far."""
        return [*self._warnings, *self.language.warnings]

    def field_list(self, whole: FieldList, *, in_parts: bool) -> list[str]:
        """Return a list as one document, or as several of a few pages each."""
        survey, copies = self.plan.survey, copies_for(whole.homes)
        titles = [*filter(None, [survey.id_title]), *survey.shown_titles]
        counts = [((x, code), n) for x in copies for code, n in sorted(copies[x].items())]

        def cells(home: Home | LeftOut) -> list[str]:
            named = (*[home.id or ""] * bool(survey.id_title), *home.shown)
            return [cell[:_LONGEST_CELL] for cell in named]

        rows = len(whole.homes) + len(whole.left_out)
        size, parts = _ROWS_A_PART if in_parts else rows, []
        for start in range(0, rows, size):
            first, last = (max(x - len(whole.homes), 0) for x in (start, start + size))
            html = self._render(
                "list",
                title=whole.title[:_LONGEST_CELL],
                is_changes=whole.is_changes,
                copies=[] if start else counts,
                has_languages=len({code for (_, code), _ in counts}) > 1,
                titles=[title[:_LONGEST_CELL] for title in titles],
                homes=[(one, cells(one.home)) for one in whole.homes[start : start + size]],
                left_out=[(one, cells(one)) for one in whole.left_out[first:last]],
                lines_in_vessels=lines_in_vessels,
            )
            parts.append(html)
        if whole.homes and (self._saving or self._backup):
            self._require("list.html.j2", "low-lines", "the saving and order lines")
        if whole.left_out:
            self._require("list.html.j2", "left-out", "the homes to ask again")
        return parts

    def finder(self, values: dict[str, Any]) -> str:
        """Return the finder, given its own values."""
        for name in ("finder.html.j2", "finder.js"):
            if self._saving or self._backup:
                self._require(name, "low-lines", "the saving and order lines")
            if values["kinds"][1:]:
                self._require(name, "kinds", "the kinds of store")
        return self._render("finder", **values)

    def storage(self, remedies: Remedies) -> str:
        """Return the manager's page: what the sheets, drums and other changes would bring."""
        homes, left_out = self.plan.homes, [x for x in self.plan.survey.left_out if x.is_home]
        short = [one for one in homes if one.shortfall]
        sides = [one.outcomes for one in homes], [one.promise.habit for one in homes]
        dry_days = [sum(got.dry_days_per_year for got in side) for side in sides]
        prices = [backup.price if (backup := one.task.household.backup) else 0 for one in homes]
        others = {"The sheets": dry_days[0]} | {
            f"Change {number}": dry_days[1] - change.dry_days_ended
            for number, change in enumerate(remedies.changes, 1)
        }
        return self._render(
            "storage",
            count=len(homes),
            skipped=len(left_out),
            without_store=sum(one.stores_nothing for one in left_out),
            aims=sorted({round(100 * aim_of(one.task), 1) for one in homes}),
            dry_days=dry_days,
            sides=sides,
            tipped_out=[sum(got.litres_discarded_per_day for got in side) for side in sides],
            load_money=[
                sum(price * got.loads_per_month for price, got in zip(prices, side, strict=True))
                for side in sides
            ],
            short=len(short),
            short_dry_days=sum(one.outcomes.dry_days_per_year for one in short),
            short_of_flow=sum(one.needs_litres is None for one in short),
            litres_lacking=sum(h.needs_litres - h.capacity for h in short if h.needs_litres),
            drum_litres=remedies.drum_litres,
            drums=[(count, remedies.drums[:count]) for count in DRUMS],
            remedies=remedies,
            on_offer=drums_on_offer(remedies.budget, remedies.drum_price),
            curve=curve_of(dry_days[1], remedies.drums, others),
        )

    def index(
        self, lists: dict[str, FieldList], storage: str, formats: Sequence[str], warnings: list[str]
    ) -> str:
        """Return the planner's index. `lists` are by file name, and `storage` is a file name."""
        plan, copies = self.plan, copies_for(self.plan.homes)
        return self._render(
            "index",
            count=len(plan.homes),
            sheets=[(sheet, letter, copies[letter]) for letter, sheet in plan.sheets.items()],
            lists={name: one.title for name, one in lists.items() if not one.is_changes},
            changed_lists={name: one.title for name, one in lists.items() if one.is_changes},
            visits=sum(one.needs_visit for one in plan.homes) if plan.is_replanned else None,
            storage=storage,
            formats=formats,
            warnings=[text for text in warnings if not text.startswith("skipped:")],
            notes=remarks.notes_on(plan),
            skipped=once_each(replace(one.problem, mend="") for one in plan.survey.left_out),
            reading=plan.survey.reading,
            sheet_file=sheet_file,
            scrub_in_words=remarks.scrub_in_words,
            store_in_words=remarks.store_in_words,
            weekdays=WEEKDAYS,
        )

    def _render(self, name: str, **values: Any) -> str:
        language = self.language
        common = {
            "_": language.gettext,
            "ngettext": language.ngettext,
            "language": language,
            "scenario": self.like,
            "saving": self._saving,
            "backup": self._backup,
            "low_shapes": (shape_url(SAVE_SHAPE), shape_url(ORDER_SHAPES[0])),
            "days_covered": DAYS_PER_MONTH * (len(self.like.months) or 12),
            "amount": amount,
            "days_in_100": days_in_100,
            "significant": significant,
            "in_eighths": _in_eighths,
        }
        return self._templates.render(f"plan/{name}.html.j2", common | values)

    def _require(self, name: str, marker: str, what: str) -> None:
        """Warn if a user's template lacks a part, which ours marks with this word."""
        path = find_file(self._folders[:-1], f"plan/{name}")
        if path and marker.encode() not in path.read_bytes():
            mend = "Take it out of your folder, or make your changes again on a copy of today's."
            self._warnings[f"{path} does not show {what}. {mend}"] = None


def _in_eighths(fraction: float) -> str:
    """Write a level such as 3/8 or 1/4. A line that the user fixed in litres may be neither."""
    if round(8 * fraction, 6) % 1:
        return f"{100 * fraction:.0f}%"
    return "{}/{}".format(*Fraction(round(8 * fraction), 8).as_integer_ratio())
