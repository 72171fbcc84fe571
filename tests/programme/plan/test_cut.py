"""The messages, and an announced cut."""

import csv
import re
from pathlib import Path

import pytest

from tests.programme.plan.following import words
from tests.samples import pdf_text
from watertable.programme.plan.results import phone_number

SURVEY = """id,ward,Mobile,language,demand.people,tank.containers,supply
=A1,East,+1 202-555-0101,en,4,600 L roof tank,Mon/Thu
<b>B2,east,0202 555 0102,hi,6,200 L drum,Mon/Thu
C3,West,=2025550103,en,2,2000 L sump,5 to 8
D4,West,+1 202 555 0104,en,3,0,Mon/Thu
E5,West,,en,,200 L drum,Mon/Thu
"""
OPTIONS = "--by", "ward", "--set", "demand.litres_per_person=30", "--set", "saving.use=50%"


def rows_of(name):
    with Path("plan", name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("+1 202-555-0101", "+12025550101"),
        ("0020 2555\u00a00101", "002025550101"),
        ("\u202a०२०२५५५०१०१\u202c", "02025550101"),
        *((cell, "") for cell in ("2.02556E+09", "2025550101 / 2025550102", "none", "9999999999")),
        *((cell, "") for cell in ("=2025550101", "202+5550101", "99", "2025550101 2025550102")),
    ],
)
def test_a_phone_number_is_kept_whole_or_left_blank(cell, number):
    assert phone_number(cell) == number


@pytest.mark.slow
def test_each_home_gets_its_own_message_and_its_number_goes_nowhere_else(plan):
    found = plan(SURVEY, *OPTIONS, "--phone", "Mobile", "--show", "Mobile", "--cut", 5).json
    roof, hindi, sump = rows = rows_of("messages.csv")
    assert list(roof) == ["id", "phone", "language", "text", "parts"]
    assert [row["id"] for row in rows] == ["'=A1", "<b>B2", "C3"]
    assert [row["phone"] for row in rows] == ["+12025550101", "02025550102", ""]
    assert f"{found['homes'][0]['save_under']:.0f} L" in roof["text"]
    assert (hindi["language"], "पानी" in hindi["text"], roof["text"].isascii()) == (
        "hi",
        True,
        True,
    )
    assert int(sump["parts"]) == (1 if len(sump["text"]) <= 160 else 2)
    assert not any("_" in row["text"] or "{" in row["text"] for row in rows)
    assert any("not one plain number for C3." in warning for warning in found["warnings"])
    told = {
        path.name
        for path in Path("plan").glob("[!.]*")
        if b"555" in path.read_bytes()
        and any(x in path.read_bytes() for x in (b"555-010", b"555 010", b"555010"))
    }
    assert told == {"messages.csv", "cut-messages.csv", "homes.csv"}
    assert plan(SURVEY, "--phone", "Mobile", "--id", "Mobile").code == 2


@pytest.mark.slow
def test_a_cut_gives_each_home_its_ration_and_each_ward_its_litres(plan):
    survey = SURVEY.replace(",hi,", ",en,")
    plan(survey, *OPTIONS)
    sheets = {path: path.read_bytes() for path in Path("plan").glob("[A-Z].*")}
    dates = "--cut", "2027-03-04 to 2027-03-08", "--phone", "Mobile", "--format", "pdf,html"
    found = plan(survey, *OPTIONS, *dates).json
    homes = [*found["homes"], found["skipped"][0]]
    assert [home["cut_litres_per_day"] for home in homes] == [600 / 5, 200 / 5, 2 * 30, 0]
    assert [home["cut_short_litres"] for home in homes] == [0, 15 * 6 * 5 - 200, 0, 15 * 3 * 5]
    assert found["cut"]["litres_to_bring"] == {"East": 250, "West": 225}
    assert not any(home["needs_visit"] for home in found["homes"])
    page, (lists, slips) = words("plan/cut.html"), pdf_text("plan/cut.pdf")
    assert "East 2 1 250 West 2 1 225" in lists
    assert "Not counted, for lack of their figures: E5." in page
    assert "<b>B2" in slips
    assert "<b>B2" not in Path("plan/cut.html").read_text()
    enough, short, roomy, bare = (row["text"] for row in rows_of("cut-messages.csv"))
    assert enough.startswith("4 Mar - 8 Mar: No supply for 5 days.")
    assert enough.endswith("120 L (6 buckets of 20 L).")
    assert "at most 40 L (2 buckets of 20 L). Ask your field worker for help. Put off" in short
    assert roomy.endswith("60 L (3 buckets of 20 L).")
    assert bare.endswith("5 days. Ask your field worker for help.")
    assert all(path.read_bytes() == data for path, data in sheets.items())


@pytest.mark.slow
def test_a_long_cut_is_printed_in_parts_and_loses_no_home(plan, monkeypatch):
    monkeypatch.setattr("watertable.programme.plan.pages._ROWS_A_PART", 2)
    rows = "".join(f"H-{n},4,200\n" for n in range(5))
    plan("id,demand.people,tank.litres\n" + rows, "--cut", 9, "--format", "pdf")
    printed = " ".join(pdf_text("plan/cut.pdf"))
    assert re.findall(r"H-(\d)", printed) == [*"01234", *"01234"]


@pytest.mark.slow
def test_a_ration_is_counted_in_the_homes_own_vessels_and_people_may_be_unknown(plan):
    survey = "demand.litres_per_day,tank.containers\n300,2 x 200 L drum\n50,5 x 15 L jerrycan\n"
    found = plan(survey, "--cut", "2 days", "--set", "demand=").json
    assert [home["cut_short_litres"] for home in found["homes"]] == [None, None]
    page = words("plan/cut.html").replace("\xa0", " ")
    assert "200 L (1 drum of 200 L)" in page
    assert "for lack of their figures: row 2, row 3." in page


@pytest.mark.parametrize(
    "days", ["0", "-2", "2.5", "91", "soon", "2027-03-08 to 2027-03-04", "2027-02-30"]
)
def test_a_cut_that_is_no_number_of_days_is_refused(plan, days):
    ran = plan(SURVEY, "--cut", days)
    assert (ran.code, "--cut" in ran.err, Path("plan").exists()) == (2, True, False)
