"""The plan's pages as HTML: the field lists, the finder, the storage page and the index."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from watertable.inputs.files.cells import StoredNumber
from watertable.inputs.repeats import once_each
from watertable.inputs.scenario.stems import slug
from watertable.model.household import WEEKDAYS
from watertable.notices import days_in_100
from watertable.outputs.languages.catalogue import catalogue_for
from watertable.outputs.languages.language import Language
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.templates import Templates
from watertable.outputs.words import amount
from watertable.programme.plan.assign import Plan, Planned
from watertable.programme.plan.finder import Ladder
from watertable.programme.plan.results import sheet_file
from watertable.programme.plan.storage import DRUMS, Drum

ROWS_A_PART = 136
"""A long list is laid out in parts, so that memory does not follow the survey's length."""
_LONGEST_CELL = 60


class PlanPages:
    """The field's pages are in the commonest language of the homes; the planner's in English."""

    def __init__(self, plan: Plan, own: Path | None) -> None:
        self.plan, self.like = plan, plan.homes[0].home.scenario
        folders = search_path(own)
        code = Counter(one.home.scenario.languages[0] for one in plan.homes).most_common(1)[0][0]
        self.language = Language(catalogue_for(self.like, code, folders), self.like.currency)
        self._templates = Templates(folders)

    def groups(self) -> dict[str, tuple[str, list[Planned]]]:
        """For each value of --by, whatever its capitals: a file's stem, its title and homes."""
        by, found = self.plan.survey.by, defaultdict[str, list[Planned]](list)
        for one in self.plan.homes:
            found[" ".join(self._cell(one, by).casefold().split())].append(one)
        groups: dict[str, tuple[str, list[Planned]]] = {}
        for _, homes in sorted(found.items()):
            title = self._cell(homes[0], by)
            stem = f"list-{slug(title).casefold() or 'other'}" if by is not None else "list"
            groups[f"{stem}-{len(groups) + 1}" if stem in groups else stem] = title, homes
        return groups

    def field_list(self, title: str, homes: Sequence[Planned], start: int) -> str:
        survey, part = self.plan.survey, homes[start : start + ROWS_A_PART]
        used = {survey.by, *(i for source in survey.sources.values() for i in source.columns)}
        named = survey.sources["name"].columns if "name" in survey.sources else ()
        spare = [i for i, text in enumerate(survey.titles) if i not in used and text[:1] != "_"]
        columns = named or spare[:2]
        copies = Counter(
            (one.letter, code) for one in homes for code in one.home.scenario.languages
        )
        return self._render(
            "list",
            title=title,
            copies=sorted(copies.items()) if not start else [],
            has_languages=len({code for _, code in copies}) > 1,
            titles=[survey.titles[i][:_LONGEST_CELL] for i in columns],
            homes=[(one, [self._cell(one, i) for i in columns]) for one in part],
        )

    def finder(self, supplies: list[list[Ladder]], answers: list[list[dict[str, Any]]]) -> str:
        pairs = [(some[0], found) for some, found in zip(supplies, answers, strict=True) if some]
        return self._render(
            "finder",
            supplies=[ladder for ladder, _ in pairs],
            answers=[found for _, found in pairs],
        )

    def storage(self, drums: Sequence[Drum], drum_litres: float) -> str:
        homes = self.plan.homes
        short = [one for one in homes if one.served.is_short_of_storage]
        needs = [(one.served.needs_litres, one.served.task.household.capacity) for one in short]
        sides = [one.outcomes for one in homes], [one.served.habit for one in homes]
        return self._render(
            "storage",
            count=len(homes),
            skipped=len(self.plan.survey.skipped),
            aims=sorted({round(100 * one.served.aim, 1) for one in homes}),
            dry_days=[sum(got.dry_days_per_year for got in side) for side in sides],
            tipped_out=[sum(got.litres_discarded_per_day for got in side) for side in sides],
            short=len(short),
            short_dry_days=sum(one.outcomes.dry_days_per_year for one in short),
            short_of_flow=sum(needed is None for needed, _ in needs),
            litres_lacking=sum(needed - (has or 0) for needed, has in needs if needed),
            drum_litres=drum_litres,
            drums=[(count, drums[:count]) for count in DRUMS],
        )

    def index(self, lists: dict[str, str]) -> str:
        plan = self.plan
        return self._render(
            "index",
            count=len(plan.homes),
            sheets=[(sheet, letter, plan.copies(sheet)) for sheet, letter in plan.letters.items()],
            lists=lists,
            skipped=once_each(replace(fault, mend="") for _, fault in plan.survey.skipped),
            sheet_file=sheet_file,
            weekdays=WEEKDAYS,
        )

    def _render(self, name: str, **values: Any) -> str:
        language = self.language
        common = {"_": language.gettext, "ngettext": language.ngettext, "language": language}
        helpers = {"scenario": self.like, "amount": amount, "days_in_100": days_in_100}
        return self._templates.render(f"plan/{name}.html.j2", common | helpers | values)

    @staticmethod
    def _cell(one: Planned, column: int | None) -> str:
        cells = one.home.row.cells
        cell = cells[column] if column is not None and column < len(cells) else ""
        return (cell.shown if isinstance(cell, StoredNumber) else cell)[:_LONGEST_CELL]
