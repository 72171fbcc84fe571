import re
from dataclasses import replace

import pytest

from tests.households import NAMED, PAPER, advice_for, between_days
from tests.samples import CONFIGS
from watertable import load_scenarios, solve
from watertable.model.household import Supply
from watertable.model.instructions import instructions_of
from watertable.model.table import marks_of
from watertable.notices import days_in_100

UNPRICED = NAMED["alternate-days"].at_shortage_price(0)


def warnings(advice):
    return " ".join(map(str, advice.warnings))


@pytest.mark.slow
@pytest.mark.parametrize("target", [0.8, 0.9, 0.95])
@pytest.mark.parametrize("name", ["alternate-days", "twice-weekly", "drum"])
def test_the_printed_table_meets_the_target_at_the_lowest_price(name, target):
    household = NAMED[name].at_shortage_price(0)
    advice = advice_for(household, target)
    assert advice.printed.outcomes.enough_water >= target
    assert advice_for(household.at_shortage_price(advice.shortage_price)).printed == advice.printed
    for lower in (0.5, 0.8, 1 / 1.02):
        cheaper = advice_for(household.at_shortage_price(lower * advice.shortage_price))
        assert cheaper.printed.outcomes.enough_water < target


def test_a_given_shortage_price_is_never_lowered():
    assert advice_for(NAMED["drum"], 0.5).shortage_price == 1.5


@pytest.mark.slow
def test_the_tank_that_is_named_reaches_the_target_and_a_smaller_one_does_not():
    advice = advice_for(replace(UNPRICED, capacity=400), 0.95)
    reached = float(re.search(r"reaches ([\d.]+)\.", warnings(advice))[1])
    assert reached == round(100 * advice.printed.outcomes.enough_water, 1)
    litres = float(re.search(r"A tank of (\d+) L would", warnings(advice))[1])
    assert (
        advice_for(replace(UNPRICED, capacity=litres), 0.95).printed.outcomes.enough_water >= 0.95
    )
    assert "aim" in warnings(advice_for(replace(UNPRICED, capacity=0.95 * litres), 0.95))


@pytest.mark.slow
def test_a_weak_tap_is_not_blamed_on_the_tank():
    weak = replace(UNPRICED, supply=Supply(2, max_litres=300))
    flow = float(re.search(r"up to (\d+) L at each", warnings(advice_for(weak, 0.95)))[1])
    mended = advice_for(replace(weak, supply=Supply(2, max_litres=flow)), 0.95)
    assert mended.printed.outcomes.enough_water >= 0.95


@pytest.mark.slow
@pytest.mark.parametrize("uncertainty", [0, 0.3])
@pytest.mark.parametrize(
    ("tank", "supply"),
    [
        (300, Supply(2, reliability=0.9)),
        (1500, Supply(2, max_litres=250)),
        (300, Supply(2, max_litres=200)),
        (500, between_days(2, 5, reliability=0.9, missed_in_a_row=2)),
        (400, between_days(2, 4, max_litres=300)),
        (400, Supply(1, (0, 3), 0.85, 500, missed_in_a_row=2)),
    ],
)
def test_following_a_remedy_reaches_the_target(tank, supply, uncertainty):
    home = replace(UNPRICED, capacity=tank, supply=supply, uncertainty=uncertainty)
    figures = dict(advice_for(home, 0.95).warnings[-1].figures)
    flow = figures.get("flow", supply.max_litres)
    mended = replace(
        home, capacity=figures.get("litres", tank), supply=replace(supply, max_litres=flow)
    )
    assert advice_for(mended, 0.95).printed.outcomes.enough_water >= 0.95


def test_a_low_share_is_warned_of():
    assert "only about 39 days in 100" in warnings(advice_for(PAPER))
    assert not advice_for(NAMED["drum"]).warnings


@pytest.mark.parametrize(("share", "days"), [(0.8996, 89), (0.9, 90), (0.9999, 99), (0.377, 38)])
def test_no_frequency_contradicts_its_warning_or_promises_every_day(share, days):
    assert days_in_100(share) == days


def test_a_chosen_step_is_kept_and_its_loss_is_told():
    fine, coarse = advice_for(NAMED["drum"], step=20), advice_for(PAPER, step=15)
    assert all(mark % 20 == 0 for mark in marks_of(fine.printed.rules))
    assert not fine.warnings
    assert all(mark % 15 == 0 for mark in marks_of(coarse.printed.rules))
    told = float(re.search(r"costs ([\d.]+)% more", warnings(coarse))[1])
    extra = coarse.printed.outcomes.cost / coarse.optimal.outcomes.cost - 1
    assert told == pytest.approx(100 * extra, rel=0.01)


def test_printing_merges_days_and_rounds_marks():
    advice = advice_for(NAMED["drum"])
    assert len(instructions_of(advice.printed)) < len(instructions_of(advice.optimal))
    assert all(mark % 10 == 0 for mark in marks_of(advice.printed.rules))


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(CONFIGS.glob("[a-z]*")), ids=lambda path: path.name)
def test_shipped_configs_give_short_tables_with_enough_water(path):
    for scenario in load_scenarios(path):
        advice = solve(scenario)
        if path.stem != "paper":
            assert len(marks_of(advice.printed.rules)) <= 3
            assert advice.printed.outcomes.enough_water >= 0.9
            assert not advice.warnings + scenario.warnings
