"""Days with the same advice, merged, as every output shows them."""

from itertools import groupby
from typing import NamedTuple

from watertable.policy.types import Band, Policy


class Run(NamedTuple):
    weekdays: tuple[str, ...]
    ages: tuple[int, ...]
    or_more: bool
    every_age: bool
    """On these weekdays the age makes no difference."""
    bands: tuple[Band, ...]


def runs_of(policy: Policy) -> list[Run]:
    """Neighbouring ages are merged, and so are weekdays whose whole tables agree."""
    alike: dict[tuple[Run, ...], list[str]] = {}
    for weekday, rules in groupby(policy.rules, lambda rule: rule.weekday):
        groups = [list(group) for _, group in groupby(rules, lambda rule: rule.bands)]
        alone = len(groups) == 1
        runs = tuple(
            Run((), tuple(rule.age for rule in group), group[-1].or_more, alone, group[0].bands)
            for group in groups
        )
        if alone:
            runs = next(
                (key for key in alike if key[0].bands == runs[0].bands and not key[1:]), runs
            )
        alike.setdefault(runs, []).extend([weekday] if weekday else [])
    return [run._replace(weekdays=tuple(days)) for runs, days in alike.items() for run in runs]


def marks_of(policy: Policy) -> list[float]:
    """Every level that must be marked on the tank, ascending."""
    bands = (band for rule in policy.rules for band in rule.bands)
    return sorted({level for band in bands for level in (band.start, band.fill_to) if level})
