"""Each kind of store gets pictures and steps that can be followed in it."""

import re

import pytest

from tests.outputs.pamphlet.homes import (
    card,
    drawings,
    pictures,
    sheet_of,
    side_1,
    side_2,
    solved,
    words,
)
from tests.samples import CONFIGS
from watertable import load_scenario, render

slow = pytest.mark.slow


def water_heights(svg):
    """Return the depth of the water in each vessel that has any, in the picture's units."""
    paths = re.findall(r'd="M([^"q]*)q[^"]*" fill="#bbb"', svg)
    ys = [[float(point.split()[1]) for point in path.split("L")] for path in paths]
    return [max(one) - min(one) for one in ys]


def test_a_pot_is_washed_by_hand_and_nothing_is_dipped_in_it():
    html = sheet_of("pot").html
    assert {"pot/wet-scrub", "pot/ladle", "pot/no-dip"} <= pictures(side_1(html))
    assert not {"scrub", "brush", "climb", "no-laundry"} & pictures(side_1(html))
    assert "tank" not in words(side_1(html) + side_2(html))


@slow
@pytest.mark.parametrize("kind", ["roof", "sump"])
def test_a_plumbed_tank_is_never_tipped_and_is_cleaned_by_months_on_side_2(kind):
    html = sheet_of(kind).html
    front, back = side_1(html), words(side_2(html))
    assert not {"tip", "bail", "scrub", "write", "tick"} & pictures(html)
    assert {f"{kind}/climb", f"{kind}/scrub"} <= pictures(front)
    assert not re.search(r"1[678]\d|bleach|[Pp]aint", words(front))
    for step in ("Close the inlet", "brush on a pole", "65 mL", "CDC", "Never mix", "clean stick"):
        assert step in back
    assert back.index("Age of the water") < back.index("Days a year without")
    marked = re.findall(r'<th class="due">(\w+)', front)
    assert marked == (["Apr", "Oct"] if kind == "roof" else [])
    assert ("Months from one to the next: 6." in back) == (kind == "sump")


@slow
def test_a_planners_own_dose_replaces_ours_and_stays_text():
    html = sheet_of("roof", "pamphlet.disinfection=Use <2> capfuls.").html
    assert "Use &lt;2&gt; capfuls." in html
    assert not re.search("CDC|65 mL", words(side_2(html)))


@slow
@pytest.mark.parametrize(
    ("way", "order"),
    [
        ("valve", "Set the valve once, to stop at"),
        ("pump", "Stop the pump at"),
        ("hand", "Fill to"),
    ],
)
def test_the_line_is_set_in_the_way_that_the_tank_is_filled(way, order):
    (line,) = {rule.bands[0].fill_to for rule in solved("roof")[1].printed.rules}
    html = sheet_of("roof", f"tank.filled_by={way}").html
    assert f"{order} {line:,.0f} L" in words(card(html, "fill"))
    assert ("a full tank is fine" in html) == (way != "hand")


@slow
@pytest.mark.parametrize("name", ["roof", "drum"])
def test_a_line_is_drawn_at_its_true_height_and_a_cut_fills_to_the_top(name):
    scenario, advice = solved(name)
    line = advice.printed.rules[0].bands[0].fill_to
    html = sheet_of(name).html
    (at_line,), (at_top,) = (water_heights(drawings(card(html, x))[0]) for x in ("fill", "cut"))
    assert line < scenario.task.household.capacity
    assert at_line / at_top == pytest.approx(line / scenario.task.household.capacity, abs=0.01)


@slow
def test_a_sheet_without_a_line_has_no_card_for_a_cut():
    assert "cut" not in pictures(sheet_of("sump").html)


@slow
def test_a_line_is_drawn_and_named_in_the_vessel_in_which_it_falls():
    html = sheet_of("every kind").html
    assert "Under 400 L (sump)" in words(card(html, "save"))  # 1,500 L, less the roof tank's 1,100
    assert "under 600 L (roof tank)" in words(card(html, "order"))
    for name, share, is_underground in (("save", 400 / 5000, True), ("order", 600 / 1100, False)):
        (svg,) = drawings(card(html, name))
        wall = re.search(r'd="M([^"]*)" stroke-width="1.8"', svg)[1].split("L")
        ys = sorted({float(point.split()[1]) for point in wall})
        line = float(re.search(r'd="M\S+ (\S+)H[^"]*" stroke-width="1.6"', svg)[1])
        assert (ys[-1] > 0) == is_underground
        assert (ys[-1] - line) / (ys[-1] - ys[-2]) == pytest.approx(share, abs=0.01)
    assert "400 L (sump) , 8% of the way up" in words(side_2(html))
    assert "at least weekly" in words(side_1(html))


@slow
def test_a_drum_among_pots_is_drawn_as_a_drum():
    svg = drawings(sheet_of("pots and drum").html)[0]
    corners = [path.count("L") for path in re.findall(r'd="(M[^"]*)" stroke-width="1.8"', svg)]
    assert corners[0] < corners[1] == corners[2]


@slow
def test_a_weekly_supply_shows_its_weekday_on_side_1():
    assert words(card(sheet_of("sump by weekday").html, "fill")) == "Tue Fill to the top."


@slow
def test_side_2_gives_the_days_that_the_water_lasts_and_what_longer_cuts_cost():
    advice, back = solved("roof")[1], words(side_2(sheet_of("roof").html))
    lasts = re.search(r"lasts after filling ([\d.]+) ([\d.]+)", back).groups()
    line = advice.printed.rules[0].bands[0].fill_to
    assert list(map(float, lasts)) == pytest.approx([line / 160, 2000 / 160], abs=0.5)
    dry = re.search(r"cuts last longer ([\d.]+) ([\d.]+)", back).groups()
    expected = [one.dry_days_per_year for one in (advice.outage.printed, advice.outage.habit)]
    assert list(map(float, dry)) == pytest.approx(expected, abs=0.051)
    assert "Both columns scrub equally often." in back


@slow
@pytest.mark.parametrize(("season", "month"), [("dry", "July"), ("rest", "March")])
def test_a_seasons_sheet_says_when_to_change(season, month):
    scenario = load_scenario(CONFIGS / "seasons.yaml", overrides=[f"season={season}"])
    assert f"When {month} begins" in side_1(render(scenario, language="en", pdf=False).html)


@slow
def test_a_low_line_between_two_vessels_names_the_one_that_runs_dry():
    html = sheet_of("sump and roof", "saving.under=500").html
    assert "sump: No water left? Put off washing clothes." in words(card(html, "save"))
    assert "100% of the way up" not in html


@slow
def test_only_a_scrub_that_is_due_is_put_off():
    assert "Day 3 or later: Scrub on the next day" in words(card(sheet_of("pot").html, "dry"))
