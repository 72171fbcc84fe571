"""One plan of 120 made-up homes, checked from outside."""

import csv
import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from benchmarks.homes import SURVEY_BASE, write_survey
from tests.programme.plan.following import ask, simulate
from tests.samples import in_a_process, pdf_text
from watertable import load_scenario
from watertable.model.outcomes.evaluate import Evaluator

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("plan")]
SUPPLIES = {
    "daily": ("supply.every_days=1", "every day"),
    "alternate days": ("supply.every_days=2", "every 2 days"),
    "Mon/Thu": ("supply.days=mon thu", "Monday and Thursday"),
    "5 to 8": ("supply.every_days=5 to 8", "5 to 8"),
}


class Town:
    def __init__(self, folder):
        self.base, self.out = folder / "base.yaml", folder / "plan"
        self.base.write_text(SURVEY_BASE)
        survey = write_survey(folder / "survey.csv", 120)
        options = ("--base", self.base, "--by", "ward", "-o", self.out, "--json")
        ran = in_a_process("plan", survey, *options)
        assert ran.returncode == 0, ran.stderr
        self.plan = json.loads(ran.stdout)
        self.sheets = {sheet["code"]: sheet for sheet in self.plan["sheets"]}
        rows = csv.DictReader(survey.read_text().splitlines())
        self.homes = [row | home for row, home in zip(rows, self.plan["homes"], strict=True)]

    def scenario(self, home):
        own = [f"{key}={home[key]}" for key in ("demand.people", "tank.litres")]
        return load_scenario(self.base, overrides=[*own, SUPPLIES[home["supply"]][0]])


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return Town(tmp_path_factory.mktemp("town"))


def test_a_few_sheets_with_foldable_lines_serve_every_home(town):
    assert (len(town.homes), town.plan["skipped"]) == (120, [])
    assert len(town.sheets) <= 12
    copies = {code: sheet["copies"] for code, sheet in town.sheets.items()}
    assert copies == Counter(home["sheet"] for home in town.homes)
    bands = [b for sheet in town.sheets.values() for rule in sheet["rules"] for b in rule["bands"]]
    assert all((band["fill_to"] or 0) * 8 in range(9) for band in bands)


def test_a_simulation_finds_each_sheet_as_promised_and_all_but_as_safe_as_a_full_store(town):
    pairs = {(home["sheet"], home["supply"]): home for home in town.homes}
    for home in pairs.values():
        household, rules = town.scenario(home).task.household, town.sheets[home["sheet"]]["rules"]
        seen = simulate(household, rules)
        assert seen["enough"] == pytest.approx(home["enough_water"], abs=0.004), home
        tipped_out = pytest.approx(home["litres_discarded_per_day"], rel=0.03, abs=0.1)
        assert seen["discarded"] == tipped_out
        to_the_top = [{"from": 0, "action": "top_up", "fill_to": 1}]
        scrub = [{"from": 0, "action": "empty", "fill_to": 1}]
        habit = [rule | {"bands": scrub if rule["or_more"] else to_the_top} for rule in rules]
        if any(0 < (band["fill_to"] or 0) < 1 for rule in rules for band in rule["bands"]):
            full = simulate(household, habit)
            assert seen["enough"] > full["enough"] - 0.006, home
            assert full["discarded"] - seen["discarded"] > 0.09 * household.litres_per_day, home


def test_the_litres_needed_reach_ninety_and_much_less_would_not(town):
    assert all(
        (home["needs_litres"] is None) == (home["enough_water"] >= 0.9) for home in town.homes
    )
    for home in [home for home in town.homes if home["needs_litres"]][::20]:
        household = town.scenario(home).task.household
        less, enough = (
            Evaluator(replace(household, capacity=share * home["needs_litres"])).habit()
            for share in (0.88, 1)
        )
        assert less.enough_water < 0.9 <= enough.enough_water


def test_the_drums_end_the_dry_days_that_the_planner_is_told(town):
    ended = 0
    for home in (home for home in town.homes if home["drums"]):
        before = town.scenario(home).task.household
        after = replace(before, capacity=before.capacity + 200 * home["drums"])
        ended += 365.25 * (Evaluator(after).habit().enough_water - home["habit_enough_water"])
    page, *_ = pdf_text(town.out / "storage.pdf")
    assert sum(home["drums"] for home in town.homes) == 100
    assert town.plan["drums"]["dry_days_ended"] == pytest.approx(ended, rel=1e-3)
    assert f" {town.plan['drums']['dry_days_ended']:,.0f} " in page


def test_no_two_sheets_look_alike_on_the_index(town):
    rows = re.findall(
        r"(?s)<tr><th>[A-Z]+</th>(.*?)<td>\s*<a", (town.out / "index.html").read_text()
    )
    assert len(set(rows)) == len(town.sheets) + len(town.plan["spare_sheets"])


def test_what_goes_to_the_field(town):
    assert len(PdfReader(town.out / "pack.pdf").pages) == 2 * 120
    for code, sheet in town.sheets.items():
        front, _ = pdf_text(town.out / sheet["pdf"][0])
        assert code in front.split()
        assert "Dry days a year:" in front
    listed = " ".join(pdf_text(town.out / "list-ward-2.pdf"))
    for home in town.homes[1::6]:
        assert f"{home['name']} {int(home['tank.litres']):,} {home['sheet']} " in listed
    assert listed.count("Home ") == 20
    again = csv.DictReader((town.out / "homes.csv").read_text("utf-8-sig").splitlines())
    keys = ("name", "ward", "supply", "sheet")
    assert [[row[k] for k in keys] for row in again] == [[h[k] for k in keys] for h in town.homes]


def test_the_finder_agrees_with_the_plan_and_holds_no_home(town, visit):
    page = visit(town.out / "finder.html")
    assert "Home 1" not in page.content()
    assert "Ward" not in page.content()
    lists = " ".join(text for path in town.out.glob("list*") for text in pdf_text(path))
    listed = {name: int(days) for name, days in re.findall(r"(Home \d+) \S+ [A-Z] (\d+)", lists)}
    for home in town.homes[::4]:
        supply = SUPPLIES[home["supply"]][1]
        found = ask(page, home["demand.people"], home["tank.litres"], supply)
        assert found == (home["sheet"], min(round(100 * home["enough_water"]), 99))
        assert listed[home["name"]] == max(round(365.25 * home["runs_out"]), 1)
        assert f"Dry days a year\t{listed[home['name']]}" in page.inner_text("#found")
    assert ask(page, 4, 500, "None of these")[0] == town.plan["spare_sheets"][0]["code"]


def test_the_finders_promise_holds_for_a_home_that_is_not_on_the_list(town, visit):
    page = visit(town.out / "finder.html")
    for people, litres in ((3, 430), (7, 1130), (11, 2600), (9, 350), (2, 1234)):
        letter, days = ask(page, people, litres, "every 2 days")
        home = {"demand.people": people, "tank.litres": litres, "supply": "alternate days"}
        seen = simulate(town.scenario(home).task.household, town.sheets[letter]["rules"])
        assert days == pytest.approx(min(100 * seen["enough"], 99), abs=0.9)


def test_survey_text_stays_text_and_each_language_gets_its_copies(cli, base, write):
    rows = ['=1+1,<b>W</b>,007,"hi,en",4,300', "<script>x</script>,../up,0300,hi,4,300"]
    write("a.csv", "name,ward,phone,language,demand.people,tank.litres\n" + "\n".join(rows))
    (sheet,) = cli("plan", "a.csv", "--base", base, "--by", "ward", "--json", "-j", 1).json[
        "sheets"
    ]
    assert sheet["copies_by_language"] == {"hi": 2, "en": 1}
    assert len(PdfReader("plan/pack.pdf").pages) == 6
    cells = openpyxl.load_workbook("plan/homes.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in cells[:3:2]] == [("=1+1", "s"), ("007", "s")]
    assert "'=1+1" in Path("plan/homes.csv").read_text("utf-8-sig")
    assert "<b>W" not in Path("plan/index.html").read_text()
    lists = sorted(Path().rglob("list*"))
    assert [path.parent.name for path in lists] == ["plan", "plan"]
    assert "<script>x</script>" in " ".join(page for path in lists for page in pdf_text(path))
    assert 'lang="hi"' in Path("plan/finder.html").read_text()


def test_a_new_plan_replaces_the_old_one_but_never_a_file_that_was_edited(cli, base, write):
    survey = write("a.csv", "demand.people,tank.litres,ward\n4,300,East\n")
    assert cli("plan", survey, "--base", base, "--by", "ward", "-j", 1).code == 0
    assert cli("plan", survey, "--base", base, "-j", 1).code == 0
    assert [path.name for path in Path("plan").glob("list*")] == ["list.pdf"]
    write("plan/homes.csv", "my notes")
    ran = cli("plan", survey, "--base", base, "-j", 1)
    assert (ran.code, Path("plan/homes.csv").read_text()) == (2, "my notes")
