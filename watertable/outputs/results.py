"""A scenario's advice as data: its warnings, and the JSON that `solve` prints."""

import hashlib
from dataclasses import asdict
from typing import Any

from watertable.advice.types import Advice, OutageCase, Policy, PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.model.outcomes.cycles import DAYS_PER_YEAR
from watertable.model.table import Rule
from watertable.notices import Notice

JSON_FORMAT = 1


def sheet_code(scenario: Scenario, advice: PrintedAdvice) -> str:
    """Return the code to print: the scenario's, unless an earlier release printed another table."""
    if not advice.is_corrected:
        return scenario.fingerprint
    return hashlib.sha256(f"{scenario.fingerprint} corrected".encode()).hexdigest()[:8]


def all_warnings(scenario: Scenario, advice: PrintedAdvice) -> tuple[Notice, ...]:
    """Return the warnings about the scenario, and then those about its advice."""
    return scenario.warnings + advice.warnings


def all_notes(scenario: Scenario, advice: PrintedAdvice) -> tuple[str, ...]:
    """Return the notes for the planner. They are in English, and no sheet prints them."""
    return scenario.notes + advice.notes


def as_json(scenario: Scenario, advice: Advice) -> dict[str, Any]:
    """Return what `watertable solve --json` prints."""
    low_lines = [rule._asdict() for rule in advice.printed.dry_day_rules]
    return {
        "format": JSON_FORMAT,
        "name": scenario.name,
        "fingerprint": sheet_code(scenario, advice),
        "currency": scenario.currency,
        "shortage_price": advice.shortage_price,
        "step_litres": advice.step_litres,
        "warnings": [str(warning) for warning in all_warnings(scenario, advice)],
        "solver": asdict(advice.solver),
        "optimal": _policy_json(advice.optimal),
        "printed": _policy_json(advice.printed) | {"dry_day_rules": low_lines},
        "habit": advice.habit and asdict(advice.habit),
        "is_habit": advice.is_habit,
        "scrub_day": advice.printed.scrub_day,
        "months": list(scenario.months),
        "notes": list(all_notes(scenario, advice)),
        "outage": advice.outage and _outage_json(advice.outage),
        "choices": [asdict(one) | _dry_days(one.runs_out) for one in advice.choices],
        "remedies": [asdict(one) | _dry_days(one.runs_out) for one in advice.remedies],
        "calibration": advice.calibration and asdict(advice.calibration),
    }


def rules_as_json(rules: tuple[Rule, ...]) -> list[dict[str, Any]]:
    """Return a table's rules, each with its bands, as JSON values."""
    keys = ("from", "to", "action", "fill_to")
    return [
        rule._asdict() | {"bands": [dict(zip(keys, band, strict=True)) for band in rule.bands]}
        for rule in rules
    ]


def _dry_days(runs_out: float) -> dict[str, float]:
    return {"dry_days_per_year": DAYS_PER_YEAR * runs_out}


def _outage_json(outage: OutageCase) -> dict[str, Any]:
    return {
        "reliability": outage.supply.reliability,
        "missed_in_a_row": outage.supply.missed_in_a_row or 1 / outage.supply.reliability,
        "printed": asdict(outage.printed),
        "habit": asdict(outage.habit),
    }


def _policy_json(policy: Policy) -> dict[str, Any]:
    return asdict(policy.outcomes) | {"rules": rules_as_json(policy.rules)}
