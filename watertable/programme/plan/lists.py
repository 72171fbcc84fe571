"""Lists of homes: who stands on which, how a home is named, and the figures beside its name."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple, TypeVar

from watertable.inputs.quantities.vessels import Kind
from watertable.inputs.scenario.stems import Stems, slug
from watertable.inputs.survey.types import Home, LeftOut, Survey
from watertable.outputs.languages.language import Language
from watertable.outputs.zones import backup_costs, days_in
from watertable.programme.plan.types import Plan, Planned

CHANGED = "changed-"
"""The prefix of the lists and the pack that hold only the homes which need a visit."""
LONGEST_CELL = 60
_SELDOM = 0.015
_Item = TypeVar("_Item")


class Roster(NamedTuple):
    """A plain table on a planner's page, in English. One without rows is not shown."""

    heading: str
    titles: list[str]
    rows: list[list[str]]


class FieldList(NamedTuple):
    """One worker's homes."""

    stem: str
    title: str
    homes: list[Planned]
    left_out: list[LeftOut]
    """Homes that must be asked again before they can have a sheet."""

    @property
    def is_changes(self) -> bool:
        """Whether it holds only the homes that need a visit."""
        return self.stem.startswith(CHANGED)


class LineInVessel(NamedTuple):
    """Where a fraction of the whole store falls, in a store of several kinds of vessel."""

    fraction: float
    kind: Kind | None
    fraction_of_kind: float


def by_group(items: Iterable[_Item], group_of: Callable[[_Item], str]) -> dict[str, list[_Item]]:
    """Group items in alphabetical order, whatever the capitals, under each first spelling."""
    groups: dict[str, list[_Item]] = {}
    for item in items:
        groups.setdefault(" ".join(group_of(item).casefold().split()), []).append(item)
    return {group_of(groups[key][0]): groups[key] for key in sorted(groups)}


def name_of(home: Home | LeftOut) -> str:
    """Name a home by its ID, or else by its row."""
    return home.id or f"row {home.row.number}"


def names_of(homes: Sequence[Home | LeftOut], most: int | None = None) -> str:
    """Name these homes, or the first `most` of them."""
    named = [name_of(home)[:LONGEST_CELL] for home in homes[:most]]
    return ", ".join(named) + f" and {len(homes) - len(named):,} more" * (len(named) < len(homes))


def naming_titles(survey: Survey) -> list[str]:
    """Return the titles of the columns by which a roster names a home."""
    ward = [] if survey.by is None else [survey.titles[survey.by]]
    return [
        text[:LONGEST_CELL] for text in (survey.id_title or "Home", *survey.shown_titles, *ward)
    ]


def naming_cells(survey: Survey, home: Home) -> list[str]:
    """Return a home's cells under `naming_titles`."""
    ward = [] if survey.by is None else [home.group]
    return [text[:LONGEST_CELL] for text in (name_of(home), *home.shown, *ward)]


def commonest_language(plan: Plan) -> str:
    """Return the code of the language in which the lists and the finder are written."""
    return Counter(one.home.scenario.languages[0] for one in plan.homes).most_common(1)[0][0]


def list_stem(group: str) -> str:
    """Return the name of a ward's list, without an extension."""
    return f"list-{slug(group).casefold() or 'other'}"


def field_lists(plan: Plan) -> list[FieldList]:
    """Return a list for each value of --by, and then those of changes."""
    lists, stems = list[FieldList](), Stems()
    entries: list[Planned | LeftOut] = [
        *plan.homes,
        *(x for x in plan.survey.left_out if x.is_home),
    ]
    wards = by_group(entries, lambda one: one.home.group if isinstance(one, Planned) else one.group)
    for title, ward in wards.items():
        stem = stems.claim("list" if plan.survey.by is None else list_stem(title), ("",), title)
        homes = [one for one in ward if isinstance(one, Planned)]
        lists.append(FieldList(stem, title, homes, [x for x in ward if isinstance(x, LeftOut)]))
    changes = (
        whole._replace(stem=CHANGED + whole.stem, homes=[h for h in whole.homes if h.needs_visit])
        for whole in lists
        if plan.is_replanned
    )
    return [*lists, *(some for some in changes if some.homes or some.left_out)]


def figures_of(one: Planned, language: Language) -> dict[str, str]:
    """Return the figures that a worker writes on a home's sheet, for the blanks that it has."""
    outcomes, backup = one.outcomes, one.task.household.backup
    days = days_in(one.home.scenario.months)
    money, hours = backup_costs(backup, outcomes.loads_per_month)
    # No store covers every day, so the promise is never 0.
    figures = {"dry_days": language.number(max(round(days * outcomes.runs_out), 1))}
    if one.promise.low_lines.save_under:
        figures["saving_days"] = language.number(max(round(days * outcomes.saving_days), 1))
    elif outcomes.runs_out > _SELDOM:  # no line pays, but saving still helps; it is not promised
        figures["save_under"] = language.gettext("Nearly empty?")
    if backup and backup.price:
        figures["cost"] = language.money(money)
    if backup and backup.minutes:
        figures["hours"] = language.number(hours)
    return figures


def in_eighths(fraction: float) -> str:
    """Write a level such as 3/8 or 1/4. A line that the user fixed in litres may be neither."""
    if round(8 * fraction, 6) % 1:
        return f"{100 * fraction:.0f}%"
    return "{}/{}".format(*Fraction(round(8 * fraction), 8).as_integer_ratio())


def lines_in_vessels(one: Planned) -> Iterator[LineInVessel]:
    """Place each of a home's lines, if its store mixes a roof tank or sump with another kind.

    The sheet has lines measured in a single tank, which would be wrong there.
    """
    by_kind = groupby(one.home.scenario.vessels, lambda vessel: vessel.kind)
    parts = [(kind, sum(vessel.litres for vessel in vessels)) for kind, vessels in by_kind]
    if not (one.task.plumbed and parts[1:]):
        return
    low_lines = (fraction for fraction in one.promise.low_lines if fraction and fraction < 1)
    for fraction in sorted({*one.sheet.lines, *low_lines}, reverse=True):
        litres = round(fraction * one.capacity, 6)
        for kind, size in parts:
            if litres <= size:
                yield LineInVessel(fraction, kind, litres / size)
                break
            litres = round(litres - size, 6)
