from dataclasses import replace

import pytest

from watertable import load_scenario, solve
from watertable.advice.evidence.collect import cases
from watertable.advice.evidence.dry_days import low_line_evidence, without_low_lines
from watertable.advice.evidence.simulate import on_sampled_demand
from watertable.model.table import WHEN_EMPTY, DryDayRule

pytestmark = pytest.mark.slow

HOME = """
demand: {litres_per_day: 200, uncertainty: 20%}
tank: {litres: 1200}
prices: {water: 20/kL, cleaning: 30}
max_days: 14
enough_water: best
saving: {use: 60%, under: 500}
backup: {litres: 800, price: 300, wait_days: 2, under: 400}
"""
SUPPLIES = [
    "{every_days: 5, reliability: 85%}",
    "{days: [tue, sat], reliability: 80%}",
    "{every_days: 4 to 9}",
    "{every_days: 2, reliability: 70%, missed_in_a_row: 3, max_litres: 700}",
]


def advice_for(write, supply=SUPPLIES[0]):
    return solve(load_scenario(write("a.yaml", f"{HOME}supply: {supply}\n")))


def assert_achieved(advice, promised):
    for measure, (value, low, high) in on_sampled_demand(advice, 150, 1200, seed=0).items():
        exact = getattr(promised, measure)
        assert value == pytest.approx(exact, abs=high - low + 1e-3 * exact), measure


def following(advice, save_under, order_under):
    rules = (DryDayRule(None, save_under, order_under),)
    return replace(advice, printed=replace(advice.printed, dry_day_rules=rules))


@pytest.mark.parametrize("supply", SUPPLIES)
def test_a_family_that_follows_both_lines_gets_what_was_promised(write, supply):
    advice = advice_for(write, supply)
    assert advice.printed.outcomes.saving_days > 0.01 < advice.printed.outcomes.loads_per_month
    assert_achieved(advice, advice.printed.outcomes)


def test_each_rule_of_thumb_is_what_its_name_says(write):
    advice = advice_for(write)
    lines = {
        "Never saving, ordering as printed": (None, 400),
        "Ordering when empty, saving as printed": (500, WHEN_EMPTY),
        "Never saving, and ordering when empty": (None, WHEN_EMPTY),
        "Saving and ordering at a quarter full": (300, 300),
    }
    found = low_line_evidence(advice)
    assert list(found.alternatives) == list(lines)
    for name, outcomes in found.alternatives.items():
        assert_achieved(following(advice, *lines[name]), outcomes)
    assert without_low_lines(advice).saving_days == 0
    for curve, effort in (
        (found.by_saving_line, "saving_days"),
        (found.by_order_line, "loads_per_month"),
    ):
        assert advice.printed.outcomes in curve
        efforts = [getattr(point, effort) for point in curve]
        assert efforts == sorted(efforts)


def test_what_ifs_keep_the_low_lines(write):
    advice = advice_for(write)
    assumed, more, less, *_ = (case.outcomes for case in cases(advice))
    assert less.loads_per_month < assumed.loads_per_month < more.loads_per_month
    assert 0 < less.saving_days < assumed.saving_days < more.saving_days
