"""The zones say just what the table and the low lines say, whose outcomes were computed."""

from dataclasses import replace
from itertools import product

import pytest

from tests.households import random_household
from tests.outputs.pamphlet.homes import solved
from tests.outputs.pamphlet.test_content import one_line
from tests.samples import CONFIGS
from watertable import load_scenario, solve
from watertable.inputs.scenario import Scenario
from watertable.model.household import WEEKDAYS, Task
from watertable.model.table import WHEN_EMPTY, DryDayRule
from watertable.outputs.pamphlet.content import content_for_home, content_for_listed_home
from watertable.outputs.zones import main_zones, zones_of


def at(zones, occasion, litres, weekday=None, age=1):
    return [
        zone
        for zone in zones
        for days in zone.days
        if (zone.occasion, days.is_late) == (occasion, False) and zone.holds(litres)
        if days.covers(age) and (not days.weekdays or weekday in days.weekdays)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["paper", "standpost", *range(8)])
def test_each_day_and_level_with_water_is_in_one_zone_with_the_rules_action(name):
    if isinstance(name, str):
        scenario = load_scenario(CONFIGS / f"{name}.yaml")
    else:
        scenario = Scenario("Test", Task(replace(random_household(name), max_days=9)))
    advice = solve(scenario)
    content = content_for_home(scenario, advice)
    day = advice.printed.scrub_day
    rules = [
        rule for rule in advice.printed.rules if not rule.or_more or day in (None, rule.weekday)
    ]
    for rule, step in product(rules, range(41)):
        band = rule.band_at(litres := content.top * step / 40)
        (zone,) = at(zones_of(content), "water", litres, rule.weekday, rule.age)
        assert (zone.actions, zone.fill_to) == ((band.action,), band.fill_to)
        # In short, a scrub that is due comes before the fill, and a fill never takes water out.
        short = at(main_zones(content), "water", litres, rule.weekday, rule.age)[-1]
        kept = 0 if short.actions == ("empty",) else litres
        assert max(kept, short.fill_to or 0) == (band.fill_to or litres)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("save", "order"), [*product((None, 500.0), (None, WHEN_EMPTY, 500.0, 900.0))]
)
def test_each_level_without_water_gets_the_actions_of_the_lines_above_it(save, order):
    lines = tuple(DryDayRule(day, save, 200.0 if day == "sun" else order) for day in WEEKDAYS)
    content = replace(content_for_home(*solved("sump")), dry_day_rules=lines)
    for rule, litres in product(lines, (0, 1, 199, 200, 499, 500, 899, 900, 3000)):
        due = {"save": rule.save_under, "order": rule.order_under}
        expected = [action for action, line in due.items() if line and litres < line]
        (zone,) = at(zones_of(content), "no_water", litres, rule.weekday)
        assert list(zone.actions) == (expected or ["usual"])
        passed = [
            action
            for one in main_zones(content)
            if one.is_low and litres < (one.end or 0)
            if rule.weekday in (one.days[0].weekdays or WEEKDAYS)
            for action in one.actions
        ]
        assert sorted(passed) == sorted(expected)


@pytest.mark.slow
def test_cans_are_bought_on_any_day_but_only_when_the_store_is_empty():
    zones = zones_of(content_for_home(*solved("cans")))
    for occasion in ("no_water", "any_day"):
        actions = [at(zones, occasion, litres)[0].actions for litres in (0, 1, 200)]
        assert actions == [("save", "buy"), ("save",), ("usual",)]


@pytest.mark.slow
def test_a_listed_home_reads_a_shared_sheet_in_its_own_litres():
    low = DryDayRule(None, 600.0, None)
    content = content_for_listed_home(one_line(5 / 8, 7), "B", solved("sump")[0], low)
    assert [(zone.actions, zone.end, zone.fill_to) for zone in main_zones(content)] == [
        (("top_up",), None, 1875),
        (("empty",), None, 1875),
        (("top_up",), None, 3000),
        (("usual",), None, None),
        (("save",), 600, None),
    ]


@pytest.mark.slow
def test_a_cut_never_comes_first():
    low = DryDayRule(None, None, None)
    content = content_for_listed_home(one_line(7 / 8, 1), "B", solved("sump")[0], low)
    assert [zone.occasion for zone in main_zones(content)] == ["water", "cut"]
