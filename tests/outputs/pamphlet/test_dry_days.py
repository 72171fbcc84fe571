"""The low lines on the sheet are those whose outcomes were computed."""

import re
from dataclasses import replace

import pytest

from tests.outputs.pamphlet.homes import (
    pictures,
    row,
    rows,
    sheet_of,
    side_1,
    side_2,
    solved,
    words,
)
from watertable import render
from watertable.model.household import WEEKDAYS
from watertable.model.table import WHEN_EMPTY, DryDayRule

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
    assert [name for name, _ in rows(html)] == ["usual", "save", "order", "top_up"]
    front, back = words(side_1(html)), words(side_2(html))
    for name, line in (("save", save), ("order", order)):
        shape = re.search(r'class="shape" src="[^"]*"', row(html, name))[0]
        assert f'{shape} alt="">{line:,.0f}' in side_2(html)
    assert {"no-laundry", "wash", "call-tanker"} <= pictures(side_1(html))
    for side, days, money in (
        (front, r"Saving days: (\d+)", r"Cost: ₹([\d,]+) a month"),
        (back, r"saving water ([\d.]+)", r"loads, a month ₹([\d,]+)"),
    ):
        saving, spent = (float(re.search(x, side)[1].replace(",", "")) for x in (days, money))
        assert saving == pytest.approx(365.25 * outcomes.saving_days, abs=0.5)
        assert spent == pytest.approx(1500 * outcomes.loads_per_month, rel=0.05)
    strip = words(html[html.index('<section class="strip"') :])
    assert all(f"{line:,.0f} L {line / 20:g} cm" in strip for line in (save, order))


def test_drums_get_cans_from_a_vendor():
    order = row(sheet_of("drums").html, "order")
    assert (pictures(order), "½ drum left?" in words(order)) == ({"then", "call-cans"}, True)


@pytest.mark.parametrize(
    ("name", "action", "lead"),
    [("cans", "buy", "Days a year of buying cans"), ("fetch", "fetch", "Days a year of fetching")],
)
def test_cans_and_trips_lead_with_their_days_and_need_no_phone(name, action, lead):
    html, outcomes = sheet_of(name).html, solved(name)[1].printed.outcomes
    assert pictures(row(html, action)) == {"then", action}
    assert not re.search("Phone|in 100 ?\\.|Order", words(side_1(html)))
    assert "Expect enough water" not in words(side_2(html))
    promise = words(side_1(html)).partition(lead)[2]
    assert promise.startswith(f": about {round(365.25 * outcomes.runs_out)}")
    each, found = (
        (20, r"Cost: ₹([\d,]+)") if name == "cans" else (0.5, r"Hours a month: (\d+\.?\d*)")
    )
    shown = float(re.search(found, promise)[1].replace(",", ""))
    assert shown == pytest.approx(each * outcomes.loads_per_month, rel=0.05)
    assert ("Dry days" in promise) == (name == "fetch")  # Its handpump sometimes fails.


def test_an_order_line_may_differ_by_weekday_or_be_when_empty():
    orders = [words(found) for name, found in rows(with_rules(BY_WEEKDAY)) if name == "order"]
    assert orders[0].startswith("Tue – Sat")
    assert orders[1].startswith("Sun, Mon No water left? Call for a tanker.")


def test_one_line_for_both_actions_is_one_row():
    html = with_rules((DryDayRule(None, 800.0, 800.0),))
    assert [name for name, _ in rows(html)] == ["usual", "save", "top_up"]
    assert pictures(row(html, "save")) == {"then", "no-laundry", "call-tanker"}


def test_a_line_that_is_not_printed_has_no_row():
    html = with_rules((DryDayRule(None, None, 800.0),))
    assert [name for name, _ in rows(html)] == ["usual", "order", "top_up"]


def test_a_saving_line_at_the_brim_is_a_whole_phrase():
    assert "Not full? Save water." in words(side_1(with_rules((DryDayRule(None, 4000.0, None),))))


def test_the_questions_are_answered_from_the_lines():
    back = words(side_2(with_rules((DryDayRule(None, 1200.0, 400.0),))))
    asked = re.findall(
        r"No water today: The water is at ([\d,]+) L .*?\. Save water\.( Call)?", back
    )
    levels = [(int(litres.replace(",", "")), bool(orders)) for litres, orders in asked]
    assert [orders for _, orders in levels] == [False, True]
    assert 0 < levels[1][0] < 400 < levels[0][0] < 1200
