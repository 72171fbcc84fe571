"""Each kind of store gets pictures and steps that can be followed in it."""

import re
from dataclasses import replace

import pytest

from tests.outputs.pamphlet.homes import (
    drawings,
    pictures,
    row,
    sheet_of,
    side_1,
    side_2,
    solved,
    words,
)
from tests.samples import CONFIGS
from watertable import load_scenario, render
from watertable.model.table import DryDayRule

slow = pytest.mark.slow


def water_heights(svg):
    """Return the depth of the water in each vessel that has any, in the picture's units."""
    paths = re.findall(r'd="M([^"q]*)q[^"]*" fill="#bbb"', svg)
    ys = [[float(point.split()[1]) for point in path.split("L")] for path in paths]
    return [max(one) - min(one) for one in ys]


def test_a_pot_is_washed_by_hand_and_nothing_is_dipped_in_it():
    html = sheet_of("pot").html
    assert {"pot/scrub", "pot/ladle", "pot/no-tip"} <= pictures(side_1(html))
    assert not {"scrub", "brush", "climb", "no-laundry"} & pictures(side_1(html))
    assert "tank" not in words(side_1(html) + side_2(html))


@slow
@pytest.mark.parametrize("kind", ["roof", "sump"])
def test_a_plumbed_tank_is_never_tipped_and_is_cleaned_by_months_on_side_2(kind):
    html = sheet_of(kind).html
    front, back = side_1(html), words(side_2(html))
    assert not {"tip", "bail", "scrub", "write", "tick"} & pictures(html)
    assert f"{kind}/climb" in pictures(front)
    assert {f"{kind}/scrub", "protect", "bleach"} <= pictures(side_2(html))
    assert not re.search(r"bleach|[Pp]aint|[Cc]lean|scrub|valve|plumber", words(front))
    for step in ("Close the inlet", "brush on a pole", "65 mL", "Never mix", "clean stick"):
        assert step in back
    assert back.index("Wear gloves and a mask.") < back.index("65 mL")
    assert "The strength of the bleach is from US CDC." in back
    months = "in April and October." if kind == "roof" else "every 6 months. Months:"
    assert f"Clean the tank {months}" in back


@slow
def test_a_planners_own_dose_replaces_ours_and_stays_text():
    html = sheet_of("roof", "pamphlet.disinfection=Use <2> capfuls.").html
    assert "Use &lt;2&gt; capfuls." in html
    assert not re.search("CDC|65 mL", words(side_2(html)))


@slow
@pytest.mark.parametrize("way", ["valve", "pump", "hand"])
def test_the_line_is_set_in_the_way_that_the_tank_is_filled(way):
    (line,) = {rule.bands[0].fill_to for rule in solved("roof")[1].printed.rules}
    back = words(side_2(sheet_of("roof", f"tank.filled_by={way}").html))
    assert (f"switch to stop at {line:,.0f} L" in back) == (way != "hand")


@slow
def test_a_store_that_is_filled_to_the_top_has_no_setting():
    html = sheet_of("sump and roof", "seasons.dry.months=mar to jun", "season=dry").html
    assert "stop at" not in html


@slow
@pytest.mark.parametrize(
    ("name", "overrides", "has_gauge"),
    [("roof", ["saving={use: 50%, under: 400}"], True), ("roof", [], False), ("sump", [], False)],
)
def test_a_low_line_on_a_roof_is_read_from_the_ground(name, overrides, has_gauge):
    back = side_2(sheet_of(name, *overrides).html)
    assert ("gauge" in pictures(back)) == has_gauge
    if has_gauge:  # 400 of 2,000 L stand 30 cm deep, which is 120 cm under the top.
        assert "400 L (30 cm) , + 120 cm. Weight above a line" in words(back)


@slow
@pytest.mark.parametrize("form", ["bucket", "jerrycan"])
def test_buckets_and_jerrycans_are_drawn_and_counted_as_such(form):
    def sheet(name):
        return sheet_of(
            "fetch", f"tank.containers=6 {name}s of 20 L", "saving={use: 70%, under: 40}"
        )

    html = sheet(form).html
    assert {f"{form}/scrub", f"{form}/lid"} <= pictures(side_1(html))
    assert drawings(html)[0] != drawings(sheet("pot").html)[0]
    assert f"Less than 2 {form}s left?" in words(side_1(html))
    assert f"Under 2 {form}s (40 L)" in words(side_2(html))


@slow
@pytest.mark.parametrize("name", ["roof", "drum"])
def test_a_line_is_drawn_at_its_true_height_and_a_cut_fills_to_the_top(name):
    scenario, advice = solved(name)
    line = advice.printed.rules[0].bands[0].fill_to
    html = sheet_of(name).html
    (at_line,), (at_top,) = (water_heights(drawings(row(html, x))[0]) for x in ("top_up", "cut"))
    assert line < scenario.task.household.capacity
    assert at_line / at_top == pytest.approx(line / scenario.task.household.capacity, abs=0.01)


@slow
def test_a_sheet_without_a_line_has_no_row_for_a_cut():
    assert "cut" not in pictures(sheet_of("sump").html)


@slow
def test_a_line_is_drawn_and_named_in_the_vessel_in_which_it_falls():
    html = sheet_of("every kind").html
    for name, share, vessel in (("save", 400 / 5000, 1), ("order", 600 / 1100, 0)):
        (svg,) = drawings(row(html, name))
        wall = re.findall(r'd="M([^"]*)" stroke-width="1.8"', svg)[vessel].split("L")
        ys = sorted({float(point.split()[1]) for point in wall})
        line = float(re.search(r'd="M\S+ (\S+)H[^"]*" stroke-width="2.4"', svg)[1])
        assert (ys[-1] - line) / (ys[-1] - ys[-2]) == pytest.approx(share, abs=0.01)
    assert "400 L (sump) , 8% of the way up" in words(side_2(html))  # 1,500 L, less the roof's
    assert "Scrub pots and drums weekly." in words(side_1(html))


@slow
def test_a_drum_among_pots_is_drawn_as_a_drum():
    svg = drawings(sheet_of("pots and drum").html)[0]
    corners = [path.count("L") for path in re.findall(r'd="(M[^"]*)" stroke-width="1.8"', svg)]
    assert corners[0] < corners[1] == corners[2]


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
    assert f"When {month} begins" in side_2(render(scenario, language="en", pdf=False).html)


@slow
def test_a_low_line_between_two_vessels_names_the_one_that_runs_dry():
    html = sheet_of("sump and roof", "saving.under=500").html
    assert "Sump empty? Save water." in words(row(html, "save"))
    assert "shape" not in row(html, "save")
    assert "100% of the way up" not in html


@slow
def test_both_sides_count_the_drums_the_same_way():
    html = sheet_of("cans").html
    assert water_heights(drawings(row(html, "save"))[0])[1:] == []
    assert "Last drum opened?" in words(side_1(html))
    assert "Under 1 drum (200 L)" in words(side_2(html))
    assert "vessel" not in words(side_1(html))


@slow
def test_remedies_are_on_side_2_and_stay_out_of_the_promise():
    html, advice = sheet_of("roof and drums").html, solved("roof and drums")[1]
    shown = re.findall(r"If [^:]*: Dry days a year: about (\d+)", words(side_2(html)))
    assert list(map(int, shown)) == [round(one.dry_days_per_year) for one in advice.remedies]
    assert len(shown) == 2
    promised = round(advice.printed.outcomes.dry_days_per_year)
    assert re.findall(r"Dry days a year: about (\d+)", words(side_1(html))) == [str(promised)]


@slow
def test_side_2_states_the_new_assumptions_and_the_use_before_and_after():
    keys = ("reported.dry_days=9", "supply.hours=3", "demand.at_tap=20%")
    html, calibration = sheet_of("fetch", *keys).html, solved("fetch", *keys)[1].calibration
    back = words(side_2(html))
    after = float(re.search(r"needs about ([\d.]+) L", back)[1])
    assert after == pytest.approx(calibration.litres_after, rel=0.01) != 60
    for stated in ("guess was 60 L", "tap runs: 3.", "20% of the use", "trip: 30.", "had 80% of"):
        assert stated in back
    assert "Wash clothes while the tap runs." in words(side_1(html))


@slow
def test_a_planned_line_that_is_no_quarter_of_a_drum_is_given_in_litres():
    scenario, advice = solved("cans")
    printed = replace(advice.printed, dry_day_rules=(DryDayRule(None, 225.0, None),))
    html = render(scenario, replace(advice, printed=printed), pdf=False).html
    assert "Less than 225 L left?" in words(side_1(html))
