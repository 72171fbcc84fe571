"""Who gets which sheet, on surveys that each once went wrong, and on one that uses every key."""

import random
from pathlib import Path

import pytest

from benchmarks.homes import VARIED_SCHEDULES, write_varied_survey
from tests.programme.plan.following import planned, simulate, words
from watertable import solve
from watertable.outputs.results import rules_as_json
from watertable.programme.plan.remarks import warnings_on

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
    "supply.hours": ("", "", 3),
    "demand.at_tap": ("", "", "20%"),
    "reported.dry_days": ("", "", 0, 6),
    "saving.use,saving.most_days": (",", "50%,", "50%,30"),
    "backup.kind,backup.litres,backup.price,backup.wait_days,backup.reliability,backup.budget": (
        *(",,,,,", "load,500,300,1,,", "load,200,100,0,80%,300%", "load,200,100,1,,150"),
        *("cans,20,5,,90%,", "fetch,40,,,,"),
    ),
    "language": ("en", "es"),
}


def assert_promise_holds(one):
    seen = simulate(
        one.task.household, rules_as_json(one.sheet.rules), *one.low_lines[1:], days=882
    )
    got, use = one.outcomes, one.task.household.litres_per_day
    assert seen["enough"] == pytest.approx(got.enough_water, abs=0.005), one.home.row
    assert seen["runs_out"] == pytest.approx(got.runs_out, abs=0.005), one.home.row
    assert seen["saving"] == pytest.approx(got.saving_days, abs=0.005), one.home.row
    cans = one.task.household.cans
    noise = 0.02 * use / cans.litres if cans else 0.02  # one dry day may take many cans
    assert 30.44 * seen["loads"] == pytest.approx(got.loads_per_month, rel=0.04, abs=noise)
    if one.task.household.max_days <= 30:  # the simulation is too short to see many long cycles
        tipped_out = pytest.approx(got.litres_discarded_per_day, rel=0.04, abs=0.003 * use)
        assert seen["discarded"] == tipped_out, one.home.row


def assert_limits_hold(one):
    home, got, habit = one.task.household, one.outcomes, one.promise.habit
    assert all(x <= 3 / 4 for x in filter(None, one.promise.low_lines))
    if home.saving:
        assert 365.25 * got.saving_days <= (5 if one.sheet.lines else home.saving.most_days)
    if load := home.load:
        if one.promise.low_lines.order_under:
            assert one.capacity - one.low_lines.order_under >= 3 / 4 * load.litres
        if load.budget is not None:
            assert load.price * got.loads_per_month <= load.budget
        elif one.task.best:
            assert got.loads_per_month <= (load.budget_share or 1) * habit.loads_per_month + 0.005
    elif home.backup:
        assert one.low_lines.order_under is None


def test_a_simulation_confirms_each_promise_in_a_survey_that_uses_every_key(write, base):
    draw = random.Random(5)
    rows = [",".join(str(draw.choice(values)) for values in EVERY_KEY.values()) for _ in range(20)]
    plan = planned(write("a.csv", "\n".join([",".join(EVERY_KEY), *rows])), base, most_sheets=30)
    assert len(plan.homes) == 20
    assert any(one.low_lines.save_under for one in plan.homes)
    assert any(one.low_lines.order_under for one in plan.homes)
    assert any(one.sheet.lines for one in plan.homes if one.task.plumbed)
    backups = {
        one.letter: one.task.household.backup for one in plan.homes if one.task.household.backup
    }
    assert {backup.kind for backup in backups.values()} == {"load", "cans", "fetch"}
    for one in plan.homes:
        assert_promise_holds(one)
        assert_limits_hold(one)
        home, shown = one.task.household, one.sheet.content
        assert shown.saving >= bool(home.saving) and shown.at_tap >= bool(home.at_tap)
        assert not home.backup or (shown.backup, shown.backup_kind) == (True, home.backup.kind)
        seen = {round(litres / one.capacity, 12) for litres in one.task.landmarks + one.task.marks}
        marked = {*one.sheet.lines, *filter(None, set(one.promise.low_lines) - seen)}
        assert all(8 * x % 1 == 0 for x in marked)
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


def test_a_home_gets_a_higher_fill_line_sooner_than_save_or_buy_what_the_tap_gives(write, base):
    survey = write("a.csv", "demand.people,tank.litres,supply\n4,1500,Mon/Thu\n9,2000,Mon/Thu\n")
    alone = planned(survey, base).homes
    options = "saving.use=50%", "backup.litres=1000", "backup.price=500"
    able = planned(survey, base, *options).homes
    fills = [[one.sheet.table.highest_fill for one in homes] for homes in (alone, able)]
    assert fills[0] != fills[1]
    for one, without in zip(able, fills[0], strict=True):
        assert one.sheet.table.highest_fill >= without
        assert not one.forgone
        assert_limits_hold(one)


def test_homes_of_one_shape_share_their_lines_only_if_their_budgets_are_in_scale(write, base):
    titles = "demand.people,tank.litres,supply,backup.litres,backup.price,backup.budget\n"
    rows = "4,800,every 4 days,200,100,400\n8,1600,every 4 days,400,200,800\n"
    survey = write("a.csv", titles + rows + "8,1600,every 4 days,400,200,400\n")
    small, in_scale, poorer = planned(survey, base).homes
    assert small.promise.low_lines == in_scale.promise.low_lines != poorer.promise.low_lines
    spilled = [one.outcomes.litres_spilled_per_day for one in (small, in_scale)]
    assert spilled[1] == pytest.approx(2 * spilled[0])
    assert_limits_hold(poorer)


def test_low_lines_in_drums_are_whole_or_half_drums(write, base):
    rows = "".join(f"{people},3 x 200 L drum,Mon/Thu\n" for people in (3, 4, 5))
    survey = write("a.csv", "demand.people,tank.containers,supply\n" + rows + "4,600,Mon/Thu\n")
    *drums, tank = (
        one.low_lines.save_under for one in planned(survey, base, "saving.use=50%").homes
    )
    assert ([litres % 100 for litres in drums], tank % 75) == ([0, 0, 0], 0)


def test_cans_hide_neither_the_warning_nor_the_storage_that_is_needed(write, base):
    survey = write("a.csv", "id,demand.people,tank.litres,supply\nH-7,4,200,every 3 days\n")
    plan = planned(survey, base, "backup.kind=cans", "backup.litres=20", "backup.price=5")
    (one,), (without,) = plan.homes, planned(survey, base).homes
    assert (one.outcomes.enough_water, one.runs_short) == (pytest.approx(1), True)
    assert one.needs_litres == without.needs_litres > 200
    assert warnings_on(plan)[0].startswith('Home "H-7": The store will often run out')


def test_wards_that_are_spelt_nearly_alike_draw_a_note(plan):
    wards = "Naya Bazar", "Naya Bazaar", "Ward 1", "Ward 11", "Block A", "Block E", "São", "Sao"
    survey = "ward,demand.people,tank.litres\n" + "".join(f"{ward},5,100\n" for ward in wards)
    named = [note.partition(" get")[0] for note in plan(survey, "--by", "ward").json["notes"]]
    assert named == ['"Naya Bazaar" and "Naya Bazar"', '"Sao" and "São"']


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
