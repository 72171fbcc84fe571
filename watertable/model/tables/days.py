"""The printed table as a family reads it: a few instructions, each for a run of days."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from watertable.advice.types import Policy
from watertable.model.household import WEEKDAYS
from watertable.model.tables.rules import Band, Rule


class Days(NamedTuple):
    """The weekdays, none for any; and the days since emptying, with no `last` for ever after."""

    weekdays: tuple[str, ...] = ()
    first: int = 1
    last: int | None = None
    is_late: bool = False
    """Only when the scrub day was missed."""

    @property
    def is_counted(self) -> bool:
        return self.first > 1 or self.last is not None

    def covers(self, age: int) -> bool:
        return self.first <= age <= (self.last or age)


class Instruction(NamedTuple):
    days: Days
    bands: tuple[Band, ...]

    @property
    def is_scrub(self) -> bool:
        return len(self.bands) == 1 and self.bands[0].action == "empty"


def instructions_of(policy: Policy) -> list[Instruction]:
    """Every day has one, also a day on which water is never due."""
    by_weekday = {day: list(rules) for day, rules in groupby(policy.rules, lambda r: r.weekday)}
    if policy.scrub_day is not None:
        return _merged(list(_by_the_week(by_weekday, policy.scrub_day)), len(by_weekday))
    apart = _merged(list(_by_weekday_and_age(by_weekday)), len(by_weekday))
    together = _by_age(by_weekday)
    return together if together and len(together) <= len(apart) else apart


def _by_the_week(by_weekday: dict[str | None, list[Rule]], scrub: str) -> Iterator[Instruction]:
    others = {day: rules for day, rules in by_weekday.items() if day and day != scrub}
    for day, rules in others.items():
        (bands,) = {rule.bands for rule in rules[:-1]}  # nobody knows the age
        yield Instruction(Days((day,)), bands)
    yield Instruction(Days((scrub,)), by_weekday[scrub][-1].bands)
    for day, rules in others.items():
        yield Instruction(Days((day,), is_late=True), rules[-1].bands)


def _by_weekday_and_age(by_weekday: dict[str | None, list[Rule]]) -> Iterator[Instruction]:
    """Where it changes no rule, the scrub falls due at the same age on every weekday."""
    changes = {day: _changes(rules) for day, rules in by_weekday.items()}
    due = min((found[-1].age for found in changes.values() if found[1:]), default=0)
    kept = (r for day, rules in by_weekday.items() for r in rules if r.age < changes[day][-1].age)
    is_common = all(rule.age < due for rule in kept)
    for day, found in changes.items():
        if is_common:
            found[-1] = found[-1]._replace(age=due)
        yield from _runs(found, (day,) if day else ())


def _by_age(by_weekday: dict[str | None, list[Rule]]) -> list[Instruction] | None:
    """None if the weekday makes a difference."""
    rules = [rule for found in by_weekday.values() for rule in found]
    oldest = max(rule.age for rule in rules)
    for day, found in by_weekday.items():
        later = range(found[-1].age + 1, oldest + 8) if day else ()
        back = {age: WEEKDAYS[(WEEKDAYS.index(day or "") - age) % 7] for age in later}
        rules += [found[-1]._replace(age=age) for age in later if back[age] in by_weekday]
    rules.sort(key=lambda rule: rule.age)
    if any(a.age == b.age and a.bands != b.bands for a, b in pairwise(rules)):
        return None
    if len({found[-1].bands for found in by_weekday.values()}) > 1:
        return None
    return list(_runs(_changes(rules), ()))


def _changes(rules: list[Rule]) -> list[Rule]:
    return [next(alike) for _, alike in groupby(rules, lambda rule: rule.bands)]


def _runs(changes: list[Rule], weekdays: tuple[str, ...]) -> Iterator[Instruction]:
    firsts = [1, *(rule.age for rule in changes[1:])]
    for rule, first, after in zip(changes, firsts, [*firsts[1:], None], strict=True):
        yield Instruction(Days(weekdays, first, after and after - 1), rule.bands)


def _merged(instructions: list[Instruction], weekdays: int) -> list[Instruction]:
    """Weekdays that agree are named together, or not at all if they are all there are."""
    alike: dict[Instruction, tuple[str, ...]] = {}
    for days, bands in instructions:
        key = Instruction(days._replace(weekdays=()), bands)
        alike[key] = (*alike.get(key, ()), *days.weekdays)
    merged = (
        Instruction(days._replace(weekdays=names if len(names) < weekdays else ()), bands)
        for (days, bands), names in alike.items()
    )
    return sorted(merged, key=lambda one: (one.is_scrub, one.days.is_late, one.days.first))
