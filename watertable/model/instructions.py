"""The one grouping of days: a table's rules as a few instructions, each for a run of days."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, Protocol

from watertable.model.household import WEEKDAYS
from watertable.model.table import Band, Rule

_ByWeekday = dict[str | None, list[Rule]]


class Rulebook(Protocol):
    """What the grouping needs to know of a policy."""

    @property
    def rules(self) -> Sequence[Rule]: ...

    @property
    def scrub_day(self) -> str | None: ...


class Days(NamedTuple):
    """The days on which an instruction holds, by weekday and by days since emptying.

    Empty `weekdays` means every weekday, and a `last` of None means every later day.
    """

    weekdays: tuple[str, ...] = ()
    first: int = 1
    last: int | None = None
    is_late: bool = False
    """The instruction holds only if the scrub day was missed."""

    @property
    def is_counted(self) -> bool:
        """Whether the family must count the days since emptying."""
        return self.first > 1 or self.last is not None

    def covers(self, age: int) -> bool:
        """Whether this many days since emptying fall in the run."""
        return self.first <= age <= (self.last or age)


class Instruction(NamedTuple):
    """What to do at each level when water comes on these days."""

    days: Days
    bands: tuple[Band, ...]

    @property
    def is_scrub(self) -> bool:
        """Whether the tank is emptied whatever its level."""
        return len(self.bands) == 1 and self.bands[0].action == "empty"


def instructions_of(policy: Rulebook) -> list[Instruction]:
    """Group the rules into instructions that cover every day, with the scrubs last."""
    by_weekday = rules_by_weekday(policy.rules)
    if policy.scrub_day is not None:
        return _merged(_around_scrub_day(by_weekday, policy.scrub_day), len(by_weekday))
    apart = _merged(_by_weekday_and_age(by_weekday), len(by_weekday))
    together = _by_age(by_weekday)
    return together if together and len(together) <= len(apart) else apart


def rules_by_weekday(rules: Sequence[Rule]) -> _ByWeekday:
    """Split a table's rules by weekday. Each weekday's rules stay in order of age."""
    return {day: list(found) for day, found in groupby(rules, lambda rule: rule.weekday)}


def runs_of(rules: Sequence[Rule]) -> list[list[Rule]]:
    """Split rules that are in order of age into runs that give the same advice."""
    return [list(run) for _, run in groupby(rules, lambda rule: rule.bands)]


def _around_scrub_day(by_weekday: _ByWeekday, scrub_day: str) -> Iterator[Instruction]:
    others = {day: rules for day, rules in by_weekday.items() if day and day != scrub_day}
    for day, rules in others.items():
        (bands,) = {rule.bands for rule in rules[:-1]}  # The family does not count days.
        yield Instruction(Days((day,)), bands)
    yield Instruction(Days((scrub_day,)), by_weekday[scrub_day][-1].bands)
    for day, rules in others.items():
        yield Instruction(Days((day,), is_late=True), rules[-1].bands)


def _by_weekday_and_age(by_weekday: _ByWeekday) -> Iterator[Instruction]:
    """The scrub falls due at the same age on every weekday, where that changes no rule."""
    changes = {day: [run[0] for run in runs_of(rules)] for day, rules in by_weekday.items()}
    due = min((found[-1].age for found in changes.values() if found[1:]), default=0)
    kept = (r for day, rules in by_weekday.items() for r in rules if r.age < changes[day][-1].age)
    is_common = all(rule.age < due for rule in kept)
    for day, found in changes.items():
        if is_common:
            found[-1] = found[-1]._replace(age=due)
        yield from _from_changes(found, (day,) if day else ())


def _by_age(by_weekday: _ByWeekday) -> list[Instruction] | None:
    """Group by age alone, or return None if the weekday makes a difference."""
    rules = [rule for found in by_weekday.values() for rule in found]
    oldest = max(rule.age for rule in rules)
    for day, found in by_weekday.items():
        later = range(found[-1].age + 1, oldest + 8) if day else ()
        emptied_on = {age: WEEKDAYS[(WEEKDAYS.index(day or "") - age) % 7] for age in later}
        rules += [found[-1]._replace(age=age) for age in later if emptied_on[age] in by_weekday]
    rules.sort(key=lambda rule: rule.age)
    if any(a.age == b.age and a.bands != b.bands for a, b in pairwise(rules)):
        return None
    if len({found[-1].bands for found in by_weekday.values()}) > 1:
        return None
    return list(_from_changes([run[0] for run in runs_of(rules)], ()))


def _from_changes(changes: list[Rule], weekdays: tuple[str, ...]) -> Iterator[Instruction]:
    """Each of these rules holds from its own age until the next one's."""
    firsts = [1, *(rule.age for rule in changes[1:])]
    for rule, first, after in zip(changes, firsts, [*firsts[1:], None], strict=True):
        yield Instruction(Days(weekdays, first, after and after - 1), rule.bands)


def _merged(instructions: Iterator[Instruction], weekday_count: int) -> list[Instruction]:
    """Weekdays that agree are named together, or not at all if every weekday agrees."""
    alike: dict[Instruction, tuple[str, ...]] = {}
    for days, bands in instructions:
        key = Instruction(days._replace(weekdays=()), bands)
        alike[key] = (*alike.get(key, ()), *days.weekdays)
    merged = (
        Instruction(days._replace(weekdays=names if len(names) < weekday_count else ()), bands)
        for (days, bands), names in alike.items()
    )
    return sorted(merged, key=lambda one: (one.is_scrub, one.days.is_late, one.days.first))
