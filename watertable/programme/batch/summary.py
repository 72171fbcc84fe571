"""The figures of one pamphlet, as the summary and the index list them."""

from dataclasses import asdict
from typing import Any

from watertable.advice.types import PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.model.outcomes.types import DAYS_PER_YEAR
from watertable.model.tables.dry_days import WHEN_EMPTY
from watertable.outputs.results import all_notes, sheet_code

_HABIT_OUTCOMES = (
    *("enough_water", "dry_days_per_year", "litres_discarded_per_day", "money_per_month"),
    *("emptyings_per_month", "water_age_days"),
)
# Users' programs and formulas find columns by position, so new ones go at the end.
COLUMNS = (
    *("name", "language", "variant", "fingerprint", "tank_litres", "litres_per_day"),
    *("target", "enough_water", "litres_bought_per_day", "litres_short_per_day"),
    *("litres_discarded_per_day", "money_per_month", "emptyings_per_month", "currency"),
    *("cost", "shortage_price", "paper", "pdf", "html", "warnings"),
    *("water_age_days", "enough_water_low", "dry_days_per_year", "is_habit", "scrub_day"),
    *(f"habit_{name}" for name in _HABIT_OUTCOMES),
    *("png", "txt", "saving_days", "loads_per_month", "save_under", "order_under", "kind"),
    *("habit_loads_per_month", "sms", "runs_out", "habit_runs_out", "backup_kind"),
    "guessed_litres_per_day",
)


def summary_row(scenario: Scenario, advice: PrintedAdvice, language: str) -> dict[str, Any]:
    """Return a pamphlet's row, but for its files and warnings, with some values for the index."""
    household, printed = advice.household, advice.printed
    rules, calibration = printed.dry_day_rules, advice.calibration
    habit = (*_HABIT_OUTCOMES, "loads_per_month", "runs_out", "runs_out_days_per_year")
    return {
        "name": scenario.name,
        "language": language,
        "variant": scenario.variant,
        "fingerprint": sheet_code(scenario, advice),
        "tank_litres": household.capacity,
        "litres_per_day": household.litres_per_day,
        "target": scenario.task.target,
        **asdict(printed.outcomes),
        "currency": scenario.currency,
        "shortage_price": advice.shortage_price,
        "paper": scenario.paper,
        "dry_days_per_year": printed.outcomes.dry_days_per_year,
        "is_habit": advice.is_habit,
        "scrub_day": printed.scrub_day,
        **{f"habit_{name}": getattr(advice.habit, name, None) for name in habit},
        "save_under": _line({rule.weekday: rule.save_under for rule in rules}),
        "order_under": _line({rule.weekday: rule.order_under for rule in rules}),
        "kind": " + ".join(dict.fromkeys(v.kind for v in scenario.vessels if v.kind)),
        "backup_kind": household.backup and household.backup.kind,
        "guessed_litres_per_day": calibration and calibration.litres_before,
        "saving_days_per_year": household.saving and DAYS_PER_YEAR * printed.outcomes.saving_days,
        "runs_out_days_per_year": printed.outcomes.runs_out_days_per_year,
        "is_plain": advice.is_habit and not any(r.save_under or r.order_under for r in rules),
        "has_saving": household.saving is not None,
        "has_backup": household.backup is not None,
        "notes": all_notes(scenario, advice),
    }


def _line(by_weekday: dict[str | None, float | None]) -> float | str | None:
    """Return a low line in litres, with 0 for "when empty", or "mon 400; tue 250" if it varies."""
    litres = {day: 0.0 if level == WHEN_EMPTY else level for day, level in by_weekday.items()}
    if len(set(litres.values())) <= 1:
        return next(iter(litres.values()), None)
    return "; ".join(f"{day} {level:.10g}" for day, level in litres.items() if level is not None)
