"""The low lines on the sheet are those whose outcomes were computed."""

import re
from dataclasses import replace

import pytest

from tests.browser import width
from tests.outputs.pamphlet.homes import card, pictures, sheet_of, side_1, side_2, solved, words
from watertable import render
from watertable.model.household import WEEKDAYS
from watertable.model.tables.dry_days import WHEN_EMPTY, DryDayRule

pytestmark = pytest.mark.slow
BY_WEEKDAY = tuple(
    DryDayRule(day, 600.0, WHEN_EMPTY if day in ("sun", "mon") else 1000.0) for day in WEEKDAYS
)


def with_rules(rules, **options):
    scenario, advice = solved("sump by weekday")
    advice = replace(advice, printed=replace(advice.printed, dry_day_rules=rules))
    return render(scenario, advice, pdf=False, **options).html


def test_both_sides_and_the_strip_hold_the_lines_and_what_they_cost():
    printed = solved("sump")[1].printed
    ((_, save, order),), outcomes = printed.dry_day_rules, printed.outcomes
    html = sheet_of("sump", strip=True).html
    assert f"Under {save:,.0f} L , on any day?" in words(card(html, "save"))
    assert f"No water today, and under {order:,.0f} L ?" in words(card(html, "order"))
    assert {"no-laundry", "bath", "hands", "call", "tanker"} <= pictures(side_1(html))
    for side in (side_1(html), side_2(html)):
        found = re.search(r"saving water:? ([\d.]*\d).*?Loads a month:? ([\d.]*\d)", words(side))
        assert float(found[1]) == pytest.approx(365.25 * outcomes.saving_days, abs=0.5)
        assert float(found[2]) == pytest.approx(outcomes.loads_per_month, abs=0.05)
        money = re.search(r"loads, a month:? ₹([\d,]+)", words(side))[1].replace(",", "")
        assert float(money) == pytest.approx(1500 * outcomes.loads_per_month, rel=0.05)
    strip = words(html[html.index('<section class="strip"') :])
    assert all(f"{line:,.0f} L {line / 20:g} cm" in strip for line in (save, order))


def test_drums_get_cans_from_a_vendor():
    order = card(sheet_of("drums").html, "order")
    assert (pictures(order) & {"cans", "tanker"}, "½ vessel" in words(order)) == ({"cans"}, True)


def test_an_order_line_may_differ_by_weekday_or_be_when_empty():
    order = words(card(with_rules(BY_WEEKDAY), "order"))
    assert "Tue – Sat: No water today, and under 1,000 L ? Sun, Mon: No water left?" in order


def test_a_line_that_is_not_printed_has_no_card():
    html = with_rules((DryDayRule(None, None, 800.0),))
    assert ("bath" in pictures(html), "tanker" in pictures(html)) == (False, True)


def test_the_questions_are_answered_from_the_lines():
    back = words(side_2(with_rules((DryDayRule(None, 1200.0, 400.0),))))
    asked = re.findall(
        r"No water today: The water is at ([\d,]+) L .*?\. Save water\.( Order)?", back
    )
    levels = [(int(litres.replace(",", "")), bool(orders)) for litres, orders in asked]
    assert [orders for _, orders in levels] == [False, True]
    assert 0 < levels[1][0] < 400 < levels[0][0] < 1200


def test_the_lookup_follows_the_lines_on_each_weekday(visit, write):
    page = visit(write("page.html", with_rules(BY_WEEKDAY)))
    for days, unit, answers in (
        ("Tue – Sat", "litres", {599: "save order", 600: "order", 999: "order", 1000: "usual"}),
        ("Sun, Mon", "cm", {0: "save order", 1: "save", 23.9: "save", 24: "usual"}),
    ):
        page.select_option("[name=day]", label=f"No water today: {days}")
        page.select_option("[name=unit]", unit)
        for level, action in answers.items():
            page.fill("[name=level]", str(level))
            assert page.locator("output").get_attribute("data-action") == action
            assert width(page) <= 360


def test_the_lookup_takes_the_litres_in_one_of_several_vessels(visit, write):
    page = visit(write("page.html", sheet_of("every kind").html))
    page.select_option("[name=day]", label="No water today")
    for vessel, litres, action in (
        ("sump", 400, "usual"),
        ("sump", 399, "save"),
        ("roof tank", 600, "save"),
        ("roof tank", 599, "save order"),
    ):
        page.select_option("[name=unit]", label=f"litres ({vessel})")
        page.fill("[name=level]", str(litres))
        assert page.locator("output").get_attribute("data-action") == action
        assert width(page) <= 360
