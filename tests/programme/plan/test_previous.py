import csv
import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from benchmarks.homes import write_survey
from tests.programme.plan.following import words

pytestmark = pytest.mark.slow
TITLES = "id,demand.people,tank.litres,supply\n"


def meanings(found):
    return {sheet["code"]: (sheet["rules"], sheet["kind"]) for sheet in found["sheets"]}


def test_new_homes_and_one_wards_new_supply_change_no_letter_elsewhere(plan):
    title, *rows = write_survey(Path("all.csv"), 80).read_text().splitlines()
    options = "--by", "ward", "--id", "name", "--most-sheets", 6
    before = plan("\n".join([title, *rows[:60]]), *options).json
    assert any(home["forgoes_lines"] for home in before["homes"])
    moved = [row.rpartition(",")[0] + ",Tue/Sat" if "Ward 2," in row else row for row in rows]
    after = plan("\n".join([title, *reversed(moved)]), *options).json
    was, ward = ({h["id"]: h for h in before["homes"]}), dict(row[:2] for row in csv.reader(rows))
    for home in after["homes"]:
        assert home["previous_sheet"] == was.get(home["id"], {}).get("sheet")
        if ward[home["id"]] != "Ward 2" and home["id"] in was:
            assert (home["sheet"], home["needs_visit"]) == (home["previous_sheet"], False)
        elif home["sheet"] != home["previous_sheet"]:
            assert home["needs_visit"]
    old, new = meanings(before), meanings(after)
    assert all(old[letter] == new[letter] for letter in old.keys() & new.keys())
    assert len(new) > 6
    listed = words("plan/changed-list-ward-1.html")
    assert [n for n in range(1, 81) if f"Home {n} " in listed] == [61, 67, 73, 79]


def test_the_pack_of_changes_and_a_retired_letter(plan):
    first = plan(TITLES + "a,4,200,weekly\nb,4,200,daily\n", "-o", "first").json
    survey = TITLES + "a,4,200,every 2 days\nb,4,200,daily\nc,4,250,daily\n"
    second = plan(survey, "--previous", "first", "--format", "pdf").json
    assert [home["sheet"] for home in first["homes"] + second["homes"]] == list("ABCBB")
    assert [len(PdfReader(f"plan/{x}pack.pdf").pages) for x in ("", "changed-")] == [6, 4]
    third = plan(TITLES + "a,4,200,weekly\nb,4,300,daily\n").json
    assert [(h["sheet"], h["needs_visit"]) for h in third["homes"]] == [("A", True), ("B", True)]
    assert "daily" not in Path("plan/letters.json").read_text()


def test_without_ids_a_home_is_known_by_its_answers(plan):
    titles, rows = "demand.people,tank.litres,supply\n", ["4,200,weekly\n", "4,200,daily\n"]
    plan(titles + "".join(rows))
    homes = plan(titles + "".join([rows[1], rows[1], rows[0]])).json["homes"]
    assert [(h["sheet"], h["previous_sheet"]) for h in homes] == [
        ("B", "B"),
        ("B", None),
        ("A", "A"),
    ]


def test_only_the_homes_that_start_to_save_need_a_sheet_with_that_card(plan):
    plan(TITLES + "a,4,500,weekly\nb,4,500,weekly\n")
    rows = "a,4,500,weekly,\nb,4,500,weekly,50%\n"
    homes = plan(TITLES.replace("\n", ",saving.use\n") + rows).json["homes"]
    assert [(h["sheet"], h["needs_visit"]) for h in homes] == [("A", False), ("B", True)]


def test_a_changed_limit_changes_only_the_sheets_that_it_must(plan):
    survey = "demand.people,tank.litres\n5,100\n5,1000\n1,2000\n"
    limits = [("--most-sheets", 2), (), ("--most-sheets", 13), ("--most-sheets", 2)]
    found = ["".join(h["sheet"] for h in plan(survey, *limit).json["homes"]) for limit in limits]
    assert found == ["AAB", "AAB", "ACB", "AAB"]


@pytest.mark.parametrize("also_lost", ["index.html", ".watertable-plan/files.json"])
def test_a_plan_whose_record_was_deleted_is_refused(plan, also_lost):
    survey = TITLES + "a,4,900,daily\n"
    plan(survey)
    for name in ("letters.json", also_lost):
        Path("plan", name).unlink()
    before = {path: path.read_bytes() for path in Path("plan").glob("[!.]*")}
    ran = (
        plan(survey) if also_lost == "index.html" else plan(survey, "--previous", "plan", "-o", "b")
    )
    assert (ran.code, "letters.json" in ran.err, "afresh" in ran.err) == (2, True, True)
    assert {path: path.read_bytes() for path in before} == before


def test_the_lists_of_changes_stay_until_something_changes(plan):
    def visits(*rows, options=()):
        homes = plan(TITLES + "".join(f"{row}\n" for row in rows), *options).json["homes"]
        return [home["id"] for home in homes if home["needs_visit"]]

    first, moved, new = "a,4,200,weekly", "b,4,200,every 2 days", "c,4,250,daily"
    visits(first, "b,4,200,daily")
    assert visits(first, moved) == ["b"]
    listed = Path("plan/changed-list.html").read_bytes()
    assert visits(first, moved) == visits(first, moved) == ["b"]
    assert Path("plan/changed-list.html").read_bytes() == listed
    assert visits(first, moved, options=("--previous", "plan", "-o", "next")) == []
    assert visits(first, moved, new) == ["c"]


def test_a_missing_or_damaged_previous_plan_is_refused(plan, write):
    survey = TITLES + "a,4,900,daily\n"
    assert "There is no plan here" in plan(survey, "--previous", "nowhere").err
    plan(survey)
    record = json.loads(Path("plan/letters.json").read_text())
    record["sheets"][0]["letter"] = "../A"
    for text in ("{", "[]", json.dumps(record)):
        write("old/letters.json", text)
        ran = plan(survey, "--previous", "old")
        assert (ran.code, "damaged" in ran.err) == (2, True)
