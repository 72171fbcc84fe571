"""A scenario's advice as data: its warnings, and the JSON that `solve` prints."""

from dataclasses import asdict
from typing import Any

from watertable.advice.types import Advice, Policy
from watertable.inputs.scenario import Scenario
from watertable.model.tables.rules import Rule
from watertable.notices import Notice

JSON_FORMAT = 1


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
