"""Who gets which sheet, on surveys that each once went wrong, and on one that uses every key."""

import random
from pathlib import Path

import pytest

from benchmarks.homes import VARIED_SCHEDULES, write_varied_survey
from tests.programme.plan.following import planned, simulate, words
from watertable import solve
from watertable.outputs.results import rules_as_json

pytestmark = pytest.mark.slow
ROOMY = "demand.people,tank.litres\n4,900\n5,1100\n3,1000\n4,700\n6,1400\n2,1200\n"
EVERY_KEY = {
    "demand.people": (2, 3, 5, 8),
    "demand.litres_per_person": (25, 40),
    "demand.variation": ("", "", "80%"),
    "demand.uncertainty": ("", "", "15%"),
    "tank.containers": (
        "4 x 20 L pot",
        "3 x 200 L drum",
        "1200",
        "1500 L roof tank",
        "3000 L sump + 1000 L roof tank",
    ),
    "supply": ("daily", "every 3 days", "Mon/Thu", "Mon/Wed/Fri", "2 to 5"),
    "supply.reliability": ("85%", "95%"),
    "supply.missed_in_a_row": ("", "", 2),
    "supply.max_litres": ("", "", 700),
    "prices.water,prices.cleaning,prices.fill": (",,", "30/kL,40,", "30/kL,,5", "0,,"),
    "max_days": (7, 14, 30),
    "enough_water": ("", "", "", "92%"),
    "saving.use": ("", "50%"),
    "backup.litres,backup.price,backup.wait_days": (",,", ",,", "500,300,1", "200,100,0"),
    "language": ("en", "es"),
}


def assert_promise_holds(one):
    seen = simulate(
        one.task.household, rules_as_json(one.sheet.rules), *one.low_lines[1:], days=882
    )
    got, use = one.outcomes, one.task.household.litres_per_day
    assert seen["enough"] == pytest.approx(got.enough_water, abs=0.005), one.home.row
    assert seen["saving"] == pytest.approx(got.saving_days, abs=0.005), one.home.row
    assert 30.44 * seen["loads"] == pytest.approx(got.loads_per_month, rel=0.04, abs=0.02)
    if one.task.household.max_days <= 30:  # the simulation is too short to see many long cycles
        tipped_out = pytest.approx(got.litres_discarded_per_day, rel=0.04, abs=0.003 * use)
        assert seen["discarded"] == tipped_out, one.home.row


def test_a_simulation_confirms_each_promise_in_a_survey_that_uses_every_key(write, base):
    draw = random.Random(5)
    rows = [",".join(str(draw.choice(values)) for values in EVERY_KEY.values()) for _ in range(20)]
    plan = planned(write("a.csv", "\n".join([",".join(EVERY_KEY), *rows])), base, most_sheets=30)
    assert len(plan.homes) == 20
    assert any(one.low_lines.save_under for one in plan.homes)
    assert any(one.low_lines.order_under for one in plan.homes)
    assert any(one.sheet.lines for one in plan.homes if one.task.plumbed)
    for one in plan.homes:
        assert_promise_holds(one)
        assert all(8 * x % 1 == 0 for x in (*one.sheet.lines, *filter(None, one.promise.low_lines)))
        if one.task.plumbed and one.sheet.lines:
            (line,) = one.sheet.lines
            assert line >= 1 / 4
            assert line * one.capacity > one.task.lowest_fill


def test_thirty_forms_of_supply_and_three_kinds_of_store_need_at_most_24_sheets(write):
    base = write(
        "kinds.yaml",
        "demand: {litres_per_person: 30, uncertainty: 30%}\ntank: {kind: by size}\n"
        "supply: {reliability: 90%}\nenough_water: best\nscrub_day: any\n",
    )
    plan = planned(write_varied_survey(Path("a.csv"), 160), base)
    assert len({one.home.row.cells[-1] for one in plan.homes}) == len(VARIED_SCHEDULES) == 30
    assert {sheet.routine.style.kind for sheet in plan.sheets.values()} == {"pot", "drum", "roof"}
    assert len(plan.sheets) <= 24
    for one in plan.homes[::20]:
        assert_promise_holds(one)


def test_sharing_takes_no_home_below_its_target(plan):
    ran = plan(ROOMY, "--set", "enough_water=95%", "--set", "supply.reliability=100%", "--strict")
    assert min(home["enough_water"] for home in ran.json["homes"]) >= 0.95
    assert any(band["fill_to"] < 1 for s in ran.json["sheets"] for band in s["rules"][-1]["bands"])


def test_a_shared_sheet_keeps_most_of_a_saving_in_fills(write, base):
    plan = planned(write("a.csv", ROOMY), base, "prices.water=0", "prices.fill=10")
    for one in plan.homes:
        own = solve(one.home.scenario)
        saved = own.habit.fills_per_month - own.printed.outcomes.fills_per_month
        assert own.habit.fills_per_month - one.outcomes.fills_per_month > saved / 2 > 2


def test_sheets_that_print_alike_are_one_and_lines_are_eighths(plan):
    rows = "2,5000,daily\n5,500,every 4 days\n5,500,every 5 days\n5,500,weekly\n5,500,Tue\n"
    found = plan("demand.people,tank.litres,supply\n" + rows).json
    assert [home["sheet"] for home in found["homes"]] == list("ABBBB")
    levels = {band["fill_to"] for rule in found["sheets"][0]["rules"] for band in rule["bands"]}
    assert levels - {None} == {1 / 8}


def test_a_home_with_rarer_supply_than_max_days_scrubs_at_every_supply(plan):
    found = plan("demand.people,tank.litres,supply\n5,900,every 12 days\n5,900,every 5 days\n")
    assert [home["sheet"] for home in found.json["homes"]] == ["A", "A"]
    assert "less often than max_days in 1 of the homes, first in row 2" in found.err


def test_the_limit_gives_the_plain_sheet_to_those_who_gain_least_and_says_the_cost(plan):
    survey = "demand.people,tank.litres\n5,100\n5,1000\n1,2000\n"
    free, limited = plan(survey, "-o", "free").json, plan(survey, "--most-sheets", 2).json
    assert [home["sheet"] for home in free["homes"]] == list("ABC")
    assert [home["sheet"] for home in limited["homes"]] == list("AAB")
    assert [home["forgoes_lines"] for home in limited["homes"]] == [False, True, False]
    more = limited["homes"][1]["litres_discarded_per_day"]
    more -= free["homes"][1]["litres_discarded_per_day"]
    (note,) = limited["notes"]
    assert float(note.split("tip out ")[1].split()[0]) == pytest.approx(more, rel=0.01)
    assert "--most-sheets 3" in note
    assert note in words("plan/index.html")


def test_scrub_routines_may_force_more_sheets_than_the_limit(plan):
    found = plan(
        "demand.people,tank.litres,supply\n5,200,daily\n5,200,weekly\n", "--most-sheets", 1
    )
    assert len(found.json["sheets"]) == 2
    assert "There are 2 sheets, not 1" in found.err


def test_a_weak_flow_moves_the_scrub_day_as_for_a_single_home(write, base):
    survey = write(
        "a.csv", "demand.people,tank.litres,supply,supply.max_litres\n4,900,Mon/Tue/Wed,400\n"
    )
    base.write_text(base.read_text().replace("scrub_day: any", ""))
    (one,) = planned(survey, base).homes
    own = solve(one.home.scenario).printed
    assert one.sheet.content.scrub_day == own.scrub_day == "mon"
    assert_promise_holds(one)


def test_the_advices_warnings_are_kept_and_fail_a_strict_plan(plan):
    survey = (
        "demand.people,tank.litres,supply\n4,2000,daily\n4,200,every 3 days\n4,250,every 3 days\n"
    )
    (warning,) = plan(survey).json["warnings"]
    assert warning.startswith("2 homes (rows 3, 4). In row 3: Water will run short often")
    assert plan(survey, "--strict", "-o", "strict").code == 1
    assert not Path("strict/index.html").exists()
