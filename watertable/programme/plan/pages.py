"""The plan's pages as HTML: the lists, the finder, the manager's page, the cut and the index."""

import sys
from calendar import month_name
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from watertable.inputs.logs.types import counted
from watertable.inputs.quantities.supply import schedule_in_words
from watertable.inputs.survey.types import Home, LeftOut
from watertable.model.household import WEEKDAYS
from watertable.notices import days_in_100, significant
from watertable.outputs.languages.catalogue import catalogue_for
from watertable.outputs.languages.language import Language
from watertable.outputs.message import sms_text
from watertable.outputs.pamphlet.content import content_for_listed_home
from watertable.outputs.pamphlet.shapes import ORDER_SHAPES, SAVE_SHAPE, shape_url
from watertable.outputs.printing.folders import find_file, search_path
from watertable.outputs.printing.templates import Templates
from watertable.outputs.words import amount
from watertable.outputs.zones import days_in
from watertable.programme.plan import lists, remarks
from watertable.programme.plan.cut import LEAST_LITRES, Cut, Ration, Slip
from watertable.programme.plan.lists import LONGEST_CELL, FieldList, Roster
from watertable.programme.plan.manager import manager_rosters, manager_values
from watertable.programme.plan.plots import axis_for
from watertable.programme.plan.results import sheet_file
from watertable.programme.plan.sheets import PlanSheet
from watertable.programme.plan.storage import Remedies
from watertable.programme.plan.types import Plan, copies_for

_ROWS_A_PART = 136
"""A long list is laid out in parts, so that memory does not follow the survey's length."""


class PlanPages:
    """The field's pages are in the commonest language of the homes; the planner's in English.

    A page that may be long is returned as one document, or `in_parts` as several of a few pages.
    """

    def __init__(self, plan: Plan, templates: Path | None) -> None:
        self.plan, self.like = plan, plan.homes[0].home.scenario
        self._folders = search_path(templates)
        self._languages: dict[str, Language] = {}
        self.language = self._language(lists.commonest_language(plan))
        self._templates = Templates(self._folders)
        self._saving = any(one.task.household.saving for one in plan.homes)
        self._backups = {x for one in plan.homes if (x := one.task.household.backup)}
        self._tops_up = not all(backup.is_ordered for backup in self._backups)
        self._slips: dict[object, Slip] = {}
        self._warnings: dict[str, None] = {}

    @property
    def warnings(self) -> list[str]:
        """What a catalogue or a user's template lacked in the pages made so far."""
        return [*self._warnings, *(text for x in self._languages.values() for text in x.warnings)]

    def field_list(self, whole: FieldList, *, in_parts: bool) -> list[str]:
        """Return a worker's list."""
        survey, copies = self.plan.survey, copies_for(whole.homes)
        titles = [*filter(None, [survey.id_title]), *survey.shown_titles]
        counts = [((x, code), n) for x in copies for code, n in sorted(copies[x].items())]
        columns = {
            "old_sheet": whole.is_changes,
            "save_under": self._saving,
            "order_under": any(backup.is_ordered for backup in self._backups),
            "dry_days": True,
            "saving_days": self._saving,
            "cost": any(backup.price for backup in self._backups),
            "hours": any(backup.minutes for backup in self._backups),
        }

        def cells(home: Home | LeftOut) -> list[str]:
            named = (*[home.id or ""] * bool(survey.id_title), *home.shown)
            return [cell[:LONGEST_CELL] for cell in named]

        rows = len(whole.homes) + len(whole.left_out)
        size, parts = _ROWS_A_PART if in_parts else rows, []
        for start in range(0, rows, size):
            first, last = (max(x - len(whole.homes), 0) for x in (start, start + size))
            homes = whole.homes[start : start + size]
            html = self._render(
                "list",
                title=whole.title[:LONGEST_CELL],
                is_changes=whole.is_changes,
                copies=[] if start else counts,
                has_languages=len({code for (_, code), _ in counts}) > 1,
                titles=[title[:LONGEST_CELL] for title in titles],
                columns=[name for name, is_shown in columns.items() if is_shown],
                tops_up=self._tops_up,
                some_run_short=any(one.runs_short for one in homes),
                homes=[(one, cells(one.home)) for one in homes],
                left_out=[(one, cells(one)) for one in whole.left_out[first:last]],
                figures_of=lists.figures_of,
                lines_in_vessels=lists.lines_in_vessels,
            )
            parts.append(html)
        if whole.homes and (self._saving or self._backups):
            self._require("plan/list.html.j2", "low-lines", "the saving and order lines")
        self._require_the_same_promise("plan/list.html.j2")
        if whole.left_out:
            self._require("plan/list.html.j2", "left-out", "the homes to ask again")
        return parts

    def finder(self, values: dict[str, Any]) -> str:
        """Return the finder, given its own values."""
        for name in ("plan/finder.html.j2", "plan/finder.js"):
            if self._saving or self._backups:
                self._require(name, "low-lines", "the saving and order lines")
            self._require_the_same_promise(name)
            if values["kinds"][1:]:
                self._require(name, "kinds", "the kinds of store")
        return self._render("finder", **values)

    def storage(self, remedies: Remedies, *, in_parts: bool) -> list[str]:
        """Return the manager's page: what the sheets, drums and other changes would bring."""
        values, rosters = manager_values(self.plan, remedies), manager_rosters(self.plan, remedies)
        return self._with_rosters("storage", values, rosters, in_parts=in_parts)

    def cut(self, cut: Cut, *, in_parts: bool) -> list[str]:
        """Return the water that must be brought in a cut, and then each home's slip, by ward."""
        survey = self.plan.survey
        slips = [
            (" · ".join(filter(None, lists.naming_cells(survey, x.store.home))), self._slip(cut, x))
            for x in chain.from_iterable(cut.wards.values())
        ]
        skipped = (x for x in survey.left_out if x.is_home and not x.with_drum)
        without_people = (x.store.home for x in cut.rations.values() if x.short_litres is None)
        values = {
            "cut": cut,
            "least_litres": LEAST_LITRES,
            "short_litres": cut.litres_to_bring,
            "unknown": lists.names_of([*skipped, *without_people]),
            "slips": [] if in_parts else slips,
        }
        parts = self._with_rosters("cut", values, cut.deliveries(survey), in_parts=in_parts)
        for start in range(0, len(slips) * in_parts, _ROWS_A_PART):
            parts.append(self._render("cut", rosters=[], slips=slips[start : start + _ROWS_A_PART]))
        return parts

    def messages(self) -> Iterator[tuple[Home, str]]:
        """Yield each home that has a sheet, with its advice as an SMS in its own litres."""
        texts: dict[object, str] = {}
        for one in self.plan.homes:
            scenario, low = one.home.scenario, one.low_lines
            code, home = scenario.languages[0], scenario.task.household
            own = scenario.vessels, scenario.bucket_litres, home.backup, home.at_tap
            if (key := (one.letter, low, code, own)) not in texts:
                content = content_for_listed_home(one.sheet.content, one.letter, scenario, low)
                texts[key] = sms_text(content, self._language(code))
            yield one.home, texts[key]

    def cut_messages(self, cut: Cut) -> Iterator[tuple[Home, str]]:
        """Yield each home that has a slip, with that as an SMS."""
        for ration in cut.rations.values():
            yield ration.store.home, self._slip(cut, ration).sms

    def index(self, names: dict[str, str], formats: Sequence[str], warnings: list[str]) -> str:
        """Return the planner's index. `names` gives the file to link for each document's stem."""
        plan, copies = self.plan, copies_for(self.plan.homes)
        by_name = {names[one.stem]: one for one in lists.field_lists(plan)}
        skipped = lists.by_group(plan.survey.left_out, lambda one: one.problem.cause)
        points = Counter((round(x, 1), round(y, 1)) for x, y in plan.fit.points) if plan.fit else {}
        return self._render(
            "index",
            count=len(plan.homes),
            sheets=[(sheet, letter, copies[letter]) for letter, sheet in plan.sheets.items()],
            spares=plan.spares,
            told_apart=_told_apart(plan.printed),
            lists={name: one.title for name, one in by_name.items() if not one.is_changes},
            changed_lists={name: one.title for name, one in by_name.items() if one.is_changes},
            visits=sum(one.needs_visit for one in plan.homes) if plan.is_replanned else None,
            storage=names["storage"],
            files=names,
            formats=formats,
            warnings=[text for text in warnings if not text.startswith("skipped:")],
            notes=remarks.notes_on(plan),
            skipped=[one.problem for one in plan.survey.left_out],
            skipped_homes={cause: lists.names_of(some) for cause, some in skipped.items()},
            fit=plan.fit,
            fit_points=points,
            fit_axis=axis_for([max(point) for point in points], 240),
            reading=plan.survey.reading,
            sheet_file=sheet_file,
            scrub_in_words=remarks.scrub_in_words,
            store_in_words=remarks.store_in_words,
            weekdays=WEEKDAYS,
        )

    def _language(self, code: str) -> Language:
        if code not in self._languages:
            catalogue = catalogue_for(self.like, code, self._folders)
            self._languages[code] = Language(catalogue, self.like.currency)
        return self._languages[code]

    def _slip(self, cut: Cut, ration: Ration) -> Slip:
        scenario = ration.store.home.scenario
        code = scenario.languages[0]
        key = code, scenario.vessels, scenario.bucket_litres, ration.store.litres, ration[1:]
        if key not in self._slips:
            self._slips[key] = cut.slip_for(ration, self._language(code))
        return self._slips[key]

    def _with_rosters(
        self, name: str, values: dict[str, Any], rosters: list[Roster], *, in_parts: bool
    ) -> list[str]:
        """Return a page that ends in rosters. In parts, their further rows follow on new pages."""
        size = _ROWS_A_PART if in_parts else sys.maxsize
        first = [roster._replace(rows=roster.rows[:size]) for roster in rosters]
        parts = [self._render(name, **values, rosters=first)]
        for roster in rosters:
            for start in range(size, len(roster.rows), size):
                further = roster._replace(rows=roster.rows[start : start + size])
                parts.append(self._render("planner", rosters=[further]))
        return parts

    def _render(self, name: str, **values: Any) -> str:
        language = self.language
        common = {
            "_": language.gettext,
            "ngettext": language.ngettext,
            "language": language,
            "scenario": self.like,
            "saving": self._saving,
            "backup": bool(self._backups),
            "low_shapes": (shape_url(SAVE_SHAPE), shape_url(ORDER_SHAPES[0])),
            "days_covered": days_in(self.like.months),
            "amount": amount,
            "days_in_100": days_in_100,
            "significant": significant,
            "in_eighths": lists.in_eighths,
            "counted": counted,
        }
        return self._templates.render(f"plan/{name}.html.j2", common | values)

    def _require_the_same_promise(self, name: str) -> None:
        """Warn unless a page gives the figure that side 1 has a blank for.

        Older templates of both have days in 100, which will do except for cans and trips.
        """
        page, side_1 = (name, "dry-days"), ("sheet/household.html.j2", "days-run-out")
        if self._tops_up or not (self._lacking(*page) and self._lacking(*side_1)):
            for template in (page, side_1):
                self._require(*template, "the days on which each store runs out")

    def _lacking(self, name: str, marker: str) -> Path | None:
        """Return a user's template if it lacks a part, which ours marks with this word."""
        path = find_file(self._folders[:-1], name)
        return path if path and marker.encode() not in path.read_bytes() else None

    def _require(self, name: str, marker: str, what: str) -> None:
        if path := self._lacking(name, marker):
            mend = "Take it out of your folder, or make your changes again on a copy of today's."
            self._warnings[f"{path} does not show {what}. {mend}"] = None


def _told_apart(sheets: dict[str, PlanSheet]) -> dict[str, str]:
    """Say in what each sheet differs from those with the same store, scrub and lines."""
    rows: dict[object, dict[str, list[str]]] = {}
    for letter, sheet in sheets.items():
        row = remarks.store_in_words(sheet), remarks.scrub_in_words(sheet), *sheet.lines
        rows.setdefault(row, {})[letter] = _facts_of(sheet)
    return {
        letter: "; ".join(x for x in own if x and any(x not in other for other in alike.values()))
        for alike in rows.values()
        for letter, own in alike.items()
    }


def _facts_of(sheet: PlanSheet) -> list[str]:
    """List in words what a sheet shows beyond its store, its scrub and its lines."""
    content, days = sheet.content, dict[str, list[str]]()
    for rule in sheet.rules:
        levels = (band.fill_to for band in rule.bands if band.fill_to)
        fill = " or ".join("the top" if x == 1 else lists.in_eighths(x) for x in levels)
        day = rule.weekday.title() if rule.weekday else f"day {rule.age}{'+' * rule.or_more}"
        is_late_scrub = rule.or_more and rule.weekday not in (None, content.scrub_day)
        if not is_late_scrub:
            days.setdefault(fill or "no level", []).append(day)
    by_day = [f"to {fill} on {', '.join(dict.fromkeys(some))}" for fill, some in days.items()]
    backups = {"load": "orders loads", "cans": "buys cans", "fetch": "fetches"}
    return [
        f"water {schedule_in_words(sheet.routine.due)}",
        f"fill {'; '.join(by_day)}" if by_day[1:] else "one level on every day",
        backups[content.backup_kind] if content.backup else "no backup",
        f"filled by {content.filled_by}",
        ", ".join(month_name[month] for month in content.scrub_months),
        content.disinfection or "",
    ]
