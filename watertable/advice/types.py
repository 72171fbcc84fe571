"""The advice, and the JSON that shows it."""

from dataclasses import asdict, dataclass
from typing import Any

from watertable.household import Task
from watertable.notices import Notice
from watertable.outcomes.types import Outcomes
from watertable.rules.types import Rule
from watertable.scenario import Scenario

JSON_FORMAT = 1


@dataclass(frozen=True, slots=True)
class Policy:
    rules: tuple[Rule, ...]
    outcomes: Outcomes

    def rule_for(self, age: int, weekday: str | None = None) -> Rule:
        """The rule for a day. An age that has none takes the next one's."""
        rules = [rule for rule in self.rules if rule.weekday == weekday]
        if not rules:
            raise ValueError(f"This policy has no rules for the weekday {weekday!r}.")
        return next(rule for rule in rules if age <= rule.age or rule.or_more)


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
    }


def _policy_json(policy: Policy) -> dict[str, Any]:
    keys = ("from", "to", "action", "fill_to")
    rules = [
        rule._asdict() | {"bands": [dict(zip(keys, band, strict=True)) for band in rule.bands]}
        for rule in policy.rules
    ]
    return asdict(policy.outcomes) | {"rules": rules}
