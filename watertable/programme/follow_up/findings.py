"""What a follow-up found, as figures, as sentences and as a page."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from watertable.errors import quote, refuse
from watertable.inputs.logs.types import counted
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.templates import Templates
from watertable.outputs.results import JSON_FORMAT
from watertable.outputs.words import amount
from watertable.programme.follow_up.homes import Matched, Matching
from watertable.programme.follow_up.intervals import Estimate, mean_change, mean_days
from watertable.programme.plan.lists import LONGEST_CELL, Roster, by_group
from watertable.programme.plan.plots import axis_for

_MOST_COMPARED = 12


class Difference(NamedTuple):
    """One group's mean less another's."""

    group: str
    minus: str
    reported: Estimate
    change: Estimate | None


class Group(NamedTuple):
    """Some homes' mean days in four weeks on which the store runs out."""

    name: str
    homes: int
    promised: float
    reported: Estimate
    baseline: Estimate | None
    """Over those of them that gave one. So is `change`, from the baseline to the follow-up."""
    change: Estimate | None

    def less(self, other: "Group") -> Difference:
        """Subtract another group's means from its own."""
        change = self.change and other.change and self.change.minus(other.change)
        return Difference(self.name, other.name, self.reported.minus(other.reported), change)


def group_of(name: str, homes: Sequence[Matched]) -> Group:
    """Sum up some homes."""
    pairs = [(home.baseline, home.reported) for home in homes if home.baseline is not None]
    return Group(
        name,
        len(homes),
        fmean(home.promised for home in homes),
        mean_days([home.reported for home in homes]),
        mean_days([before for before, _ in pairs]) if pairs else None,
        mean_change([after - before for before, after in pairs]) if pairs else None,
    )


class Findings:
    """The matched homes summed up: in all, by sheet, by ward, and by the groups to compare."""

    def __init__(
        self, matching: Matching, by: str | None, show: Sequence[str], compare: str | None
    ) -> None:
        self._matching, self._homes, self._compare = matching, matching.homes, compare
        self._ward: Callable[[Matched], str] | None = None
        if by is not None:
            self._ward = matching.column(by, "--by")
        elif (ward := matching.plan.ward_column()) is not None:
            by, self._ward = matching.plan.titles[ward], lambda home: home.row.cell(ward)
        self._by, self._shown = by, {title: matching.column(title, "--show") for title in show}
        self.all = group_of("All homes", self._homes)
        self.by_sheet = _groups(self._homes, lambda home: home.sheet)
        self.by_ward = _groups(self._homes, self._ward) if self._ward else []
        self.compared = [] if compare is None else self._groups_to_compare(compare)
        self.differences = [one.less(self.compared[0]) for one in self.compared[1:]]
        visits = (home for home in self._homes if home.reasons_to_visit)
        self.visits = sorted(visits, key=lambda home: home.promised - home.reported)
        on_wall = [home.answer.on_wall for home in self._homes if home.answer.on_wall is not None]
        spent = [home.answer.spent for home in self._homes if home.answer.spent is not None]
        self.on_wall = fmean(on_wall) if on_wall else None
        self.spent = fmean(spent) if spent else None

    def sentences(self) -> Iterator[str]:
        """Say what was found, and what may be concluded from it."""
        _, homes, promised, reported, baseline, change = self.all
        yield (
            f"{counted(homes, 'home')} reported a mean of {_in_words(reported)} dry days in four "
            f"weeks. The plan promised {promised:.1f}, which is "
            f"{'inside' if reported.low <= promised <= reported.high else 'outside'} that interval."
        )
        if baseline and change:
            asked = counted(sum(home.baseline is not None for home in self._homes), "home")
            yield (
                f"Before the plan, the mean was {baseline.value:.1f} in {asked} of these. "
                f"Their change is {_in_words(change, '+')}."
            )
        if self.on_wall is not None:
            yield f"The sheet is on the wall in {self.on_wall:.0%} of the homes that said."
        if self.spent is not None:
            yield f"Homes spent a mean of {amount(self.spent)} on water in those weeks."
        for one in self.differences:
            groups, days = f"{quote(one.group)} less {quote(one.minus)}", one.reported
            doubt = " Chance alone could explain that." * (days.low <= 0 <= days.high)
            yield f"{groups}: {_in_words(days, '+')} dry days.{doubt}"
            if one.change:
                yield f"In their changes since the baseline: {_in_words(one.change, '+')}."
        if self.differences:
            yield (
                "A difference is the sheets' effect only if the groups were otherwise alike, as "
                "when homes are drawn by lot within each ward."
            )
        else:
            yield (
                "A change may come from the season, and proves no effect of the sheets. To measure "
                "one, compare homes that have had their sheet with homes that are still waiting."
            )

    def as_json(self, warnings: Sequence[str]) -> dict[str, Any]:
        """Return what `follow-up --json` prints."""
        means = _as_json(self.all)
        del means["name"]
        return {
            "format": JSON_FORMAT,
            "matched": means.pop("homes"),
            "unmatched": list(self._matching.unmatched),
            "unanswered": self._matching.unanswered,
            "unvisited": self._matching.unvisited,
            **means,
            "on_wall": self.on_wall,
            "spent": self.spent,
            "by_sheet": list(map(_as_json, self.by_sheet)),
            "by_ward": list(map(_as_json, self.by_ward)),
            "compared": list(map(_as_json, self.compared)),
            "differences": list(map(_as_json, self.differences)),
            "visit_again": [home.answer.id for home in self.visits],
            "warnings": list(warnings),
            "reading": self._matching.follow_up.reading.as_json(),
        }

    def as_html(self, templates: Path | None, warnings: Sequence[str]) -> str:
        """Return the page."""
        sections = {"": [self.all], "By sheet": self.by_sheet, f"By {self._by}": self.by_ward}
        sections[f"Compared by {self._compare}"] = self.compared
        ends = (
            end
            for groups in sections.values()
            for one in groups
            for end in (one.promised, one.reported.high, one.baseline.high if one.baseline else 0)
        )
        titles = ["ID", *self._shown, self._by or "Ward", "Sheet", "Promised", "Reported"]
        visits = list(map(self._cells, self.visits))
        unmatched = by_group(self._matching.unmatched, self._matching.unmatched.__getitem__)
        values = {
            "scenario": {"title": "Follow-up", "paper": "A4"},
            "sentences": list(self.sentences()),
            "sections": sections,
            "axis": axis_for(ends, 240),
            "rosters": [Roster("Homes to visit again", [*titles, "Baseline", "Why"], visits)],
            "unmatched": unmatched
            | {"without a count of dry days": self._matching.unanswered}
            | {"planned, but not visited": self._matching.unvisited},
            "warnings": warnings,
        }
        return Templates(search_path(templates)).render("plan/follow-up.html.j2", values)

    def _cells(self, home: Matched) -> list[str]:
        names = [home.answer.id, *(read(home) for read in self._shown.values())]
        counts = home.promised, home.reported, home.baseline
        return [
            *(text[:LONGEST_CELL] for text in (*names, self._ward(home) if self._ward else "")),
            home.sheet,
            *("–" if days is None else f"{round(days, 1):g}" for days in counts),
            "; ".join(home.reasons_to_visit),
        ]

    def _groups_to_compare(self, title: str) -> list[Group]:
        read = self._matching.column(title, "--compare")
        groups = _groups([home for home in self._homes if read(home)], read)
        if not 2 <= len(groups) <= _MOST_COMPARED:
            cause = f"{quote(title)} has {counted(len(groups), 'value')} among the matched homes."
            mend = f"Name a column with 2 to {_MOST_COMPARED}, such as who has had a sheet."
            raise refuse(self._matching.follow_up.table.place, cause, mend, "--compare")
        return groups


def _groups(homes: Sequence[Matched], name_of: Callable[[Matched], str]) -> list[Group]:
    return [group_of(name, some) for name, some in by_group(homes, name_of).items()]


def _in_words(days: Estimate, sign: str = "") -> str:
    value, low, high = (f"{x:{sign}.1f}" for x in days)
    return f"{value} (95% interval {low} to {high})"


def _as_json(figures: Group | Difference) -> dict[str, Any]:
    """Give each mean as a number, with its interval beside it."""
    found = figures._asdict()
    for name in [name for name in ("reported", "baseline", "change") if name in found]:
        mean = found[name]
        found[name], found[f"{name}_interval"] = (mean.value, mean[1:]) if mean else (None, None)
    return found
