"""The advice, and the JSON that shows it."""

from dataclasses import asdict, dataclass
from itertools import count
from typing import Any

from watertable.household import WEEKDAYS, Task
from watertable.notices import Notice
from watertable.outcomes.types import Outcomes
from watertable.rules.types import Rule, rule_on
from watertable.scenario import Scenario

JSON_FORMAT = 1


@dataclass(frozen=True, slots=True)
class Policy:
    rules: tuple[Rule, ...]
    outcomes: Outcomes
    scrub_day: str | None = None

    def rule_for(self, age: int, weekday: str | None = None) -> Rule:
        """The rule for a day. An age that has none takes the next one's.

        With a scrub day and no `weekday`, the day is the one `age` days after a timely scrub; or
        the next on which water is due.
        """
        if weekday is None and self.scrub_day is not None:
            start, due = WEEKDAYS.index(self.scrub_day), {rule.weekday for rule in self.rules}
            age = next(day for day in count(max(age, 1)) if WEEKDAYS[(start + day) % 7] in due)
            weekday = WEEKDAYS[(start + age) % 7]
        return rule_on(self.rules, age, weekday)


@dataclass(frozen=True, slots=True)
class SolverReport:
    method: str
    sweeps: int
    cells: int
    error_bound: float
    seconds: float


@dataclass(frozen=True, slots=True)
class Advice:
    """The answer to a task. `printed` is what every output shows."""

    task: Task
    shortage_price: float
    optimal: Policy
    printed: Policy
    step_litres: float
    solver: SolverReport
    warnings: tuple[Notice, ...]
    habit: Outcomes | None = None
    """Of filling to the brim at every supply, and emptying only when forced; None with no tank."""
    is_habit: bool = False
    """The printed table is that habit, so nothing needs marking."""
    notes: tuple[str, ...] = ()
    """What a planner should know, though nothing is wrong."""


def all_warnings(scenario: Scenario, advice: Advice) -> tuple[Notice, ...]:
    return scenario.warnings + advice.warnings


def as_json(scenario: Scenario, advice: Advice) -> dict[str, Any]:
    """What `watertable solve --json` prints."""
    return {
        "format": JSON_FORMAT,
        "name": scenario.name,
        "fingerprint": scenario.fingerprint,
        "currency": scenario.currency,
        "shortage_price": advice.shortage_price,
        "step_litres": advice.step_litres,
        "warnings": [str(warning) for warning in all_warnings(scenario, advice)],
        "solver": asdict(advice.solver),
        "optimal": _policy_json(advice.optimal),
        "printed": _policy_json(advice.printed),
        "habit": advice.habit and asdict(advice.habit),
        "is_habit": advice.is_habit,
        "scrub_day": advice.printed.scrub_day,
        "months": list(scenario.months),
        "notes": list(advice.notes),
    }


def rules_as_json(rules: tuple[Rule, ...]) -> list[dict[str, Any]]:
    keys = ("from", "to", "action", "fill_to")
    return [
        rule._asdict() | {"bands": [dict(zip(keys, band, strict=True)) for band in rule.bands]}
        for rule in rules
    ]


def _policy_json(policy: Policy) -> dict[str, Any]:
    return asdict(policy.outcomes) | {"rules": rules_as_json(policy.rules)}
