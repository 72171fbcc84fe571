"""What a family could change, beside following its sheet. These figures are never promised."""

from collections.abc import Iterator
from dataclasses import replace

from watertable.advice.lines import with_levels
from watertable.advice.types import Policy, Remedy, RemedyName
from watertable.model.household import Household
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.outcomes.types import DAYS_PER_YEAR

LEAST_USE_WITH_LAUNDRY = 60
"""A store that gives fewer litres a day is for drinking and cooking, which cannot be put off."""
_MANY_DRY_DAYS, _FEWEST_ENDED = 5, 1
_SHARE_AT_TAP, _DRUM_LITRES = 0.2, 200.0


def remedies_for(household: Household, printed: Policy) -> Iterator[Remedy]:
    """Yield washing at the tap and one more drum, each with the same sheet, if they would help."""
    brim, now = household.capacity, printed.outcomes.runs_out
    if brim is None or DAYS_PER_YEAR * now <= _MANY_DRY_DAYS:
        return
    changes: list[tuple[RemedyName, float, Household]] = []
    if household.at_tap < _SHARE_AT_TAP and household.litres_per_day >= LEAST_USE_WITH_LAUNDRY:
        changes.append(("at_tap", _SHARE_AT_TAP, replace(household, at_tap=_SHARE_AT_TAP)))
    changes.append(("drum", _DRUM_LITRES, replace(household, capacity=brim + _DRUM_LITRES)))
    for name, amount, changed in changes:
        runs_out = _runs_out(changed, printed, brim)
        if DAYS_PER_YEAR * (now - runs_out) >= _FEWEST_ENDED:
            yield Remedy(name, amount, runs_out)


def _runs_out(household: Household, printed: Policy, old_brim: float) -> float:
    """The lines stay where they are, and "to the top" means the top of the new store."""
    evaluator, brim, rules = Evaluator(household), household.capacity or 0.0, printed.dry_day_rules
    table = with_levels(printed.table, lambda level: brim if level == old_brim else level, brim)
    if not any(rule.save_under or rule.order_under for rule in rules):
        return 1 - evaluator.service_level(table)
    if rules[1:]:
        return 1 - evaluator.follow_low_lines(table, rules, tracks_age=False).service_level
    return evaluator.of_pairs(table, rules)[0].runs_out
