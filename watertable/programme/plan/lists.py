"""The field lists: which homes stand on which list, and where a home's lines fall."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from watertable.inputs.scenario.stems import Stems, slug
from watertable.inputs.scenario.stores import Kind
from watertable.inputs.survey.types import LeftOut
from watertable.programme.plan.types import Plan, Planned

CHANGED = "changed-"
"""The prefix of the lists and the pack that hold only the homes which need a visit."""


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


def field_lists(plan: Plan) -> list[FieldList]:
    """Return a list for each value of --by, whatever its capitals, and then those of changes."""
    lists, stems = dict[str, FieldList](), Stems()
    left_out = [one for one in plan.survey.left_out if one.is_home]

    def key_of(group: str) -> str:
        return " ".join(group.casefold().split())

    titles = [one.home.group for one in plan.homes] + [one.group for one in left_out]
    for title in sorted(dict.fromkeys(titles), key=key_of):
        if key_of(title) not in lists:
            name = f"list-{slug(title).casefold() or 'other'}"
            stem = stems.claim("list" if plan.survey.by is None else name, ("",), key_of(title))
            lists[key_of(title)] = FieldList(stem, title, [], [])
    for one in plan.homes:
        lists[key_of(one.home.group)].homes.append(one)
    for skipped in left_out:
        lists[key_of(skipped.group)].left_out.append(skipped)
    changes = (
        whole._replace(stem=CHANGED + whole.stem, homes=[h for h in whole.homes if h.needs_visit])
        for whole in lists.values()
        if plan.is_replanned
    )
    return [*lists.values(), *(some for some in changes if some.homes or some.left_out)]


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
