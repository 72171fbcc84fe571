"""Days with the same advice, merged, as every output shows them."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from watertable.model.tables.rules import Band, Rule


class RuleGroup(NamedTuple):
    weekdays: tuple[str, ...]
    ages: tuple[int, ...]
    or_more: bool
    every_age: bool
    """On these weekdays the age makes no difference."""
    bands: tuple[Band, ...]


def groups_of(table: Sequence[Rule]) -> list[RuleGroup]:
    """Neighbouring ages are merged, and so are weekdays whose whole tables agree."""
    alike: dict[tuple[RuleGroup, ...], list[str]] = {}
    for weekday, rules in groupby(table, lambda rule: rule.weekday):
        spans = [list(span) for _, span in groupby(rules, lambda rule: rule.bands)]
        alone = len(spans) == 1
        groups = tuple(
            RuleGroup((), tuple(rule.age for rule in span), span[-1].or_more, alone, span[0].bands)
            for span in spans
        )
        if alone:
            groups = next(
                (key for key in alike if key[0].bands == groups[0].bands and not key[1:]), groups
            )
        alike.setdefault(groups, []).extend([weekday] if weekday else [])
    return [
        group._replace(weekdays=tuple(days)) for groups, days in alike.items() for group in groups
    ]


def marks_of(table: Sequence[Rule]) -> list[float]:
    """Every level that must be marked on the tank, ascending."""
    bands = (band for rule in table for band in rule.bands)
    return sorted({level for band in bands for level in (band.start, band.fill_to) if level})
