import csv
import shutil
from pathlib import Path

import pytest

from benchmarks.homes import SURVEY_BASE
from tests.programme.plan.following import words
from tests.release.third.program import STORED
from tests.samples import in_a_process, pdf_text

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("follow-up")]
SURVEY = """id,ward,round,demand.people,tank.litres,supply,reported.dry_days,sheet
A-1,East,first,4,300,daily,4,x
007,east,first,4,300,daily,8,x
=B2,<b>West</b>,second,4,300,daily,,x
C-3,<b>West</b>,second,1,300,daily,0,x
D-4,<b>West</b>,second,4,,daily,0,x
twin,East,first,4,300,daily,4,x
TWIN,East,first,4,300,daily,4,x
"""
ANSWERS = """id,reported.dry_days,spent,on_wall
 a-1 ,9,100,yes
007,20,300,yes
=b2,3,,no
c-3,1,0,yes
D-4,5,,yes
twin,5,,yes
<i>Z-9,5,,yes
A-1,0,50,yes
"""


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planned")
    (folder / "base.yaml").write_text(SURVEY_BASE)
    (folder / "homes.csv").write_text(SURVEY)
    options = "--base", "base.yaml", "--by", "ward", "--format", "txt", "-j", 1
    assert in_a_process("plan", "homes.csv", *options, cwd=folder).returncode == 0
    return folder / "plan"


@pytest.fixture
def follow_up(cli, write, planned):
    def run(answers, *options, plan=planned):
        return cli("follow-up", plan, write("later.csv", answers), "--format", "html", *options)

    return run


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_answers_stand_beside_the_promise_and_the_baseline(follow_up, planned):
    found = follow_up(ANSWERS, "--json", "--format", "pdf,html").json
    promised = [28 * float(row["runs_out"]) for row in rows_of(planned / "homes.csv")[:4]]
    assert (found["matched"], found["unmatched"]) == (4, ["D-4", "twin", "<i>Z-9"])
    assert found["promised"] == pytest.approx(sum(promised) / 4)
    means = found["reported"], found["baseline"], found["change"]
    assert means == pytest.approx(((0 + 20 + 3 + 1) / 4, (4 + 8 + 0) / 3, (-4 + 12 + 1) / 3))
    assert [(x["name"], x["reported"]) for x in found["by_ward"]] == [
        ("<b>West</b>", pytest.approx(2)),
        ("East", pytest.approx(10)),
    ]
    assert (found["visit_again"], found["on_wall"], found["spent"]) == (
        ["007", "=b2"],
        0.75,
        pytest.approx(350 / 3),
    )
    page = Path("follow-up/follow-up.html").read_text()
    assert ("<svg" in page, "<b>West" in page, "<i>Z" in page) == (True, False, False)
    assert "may come from the season, and proves no effect" in words("follow-up/follow-up.html")
    assert "Not in the plan (1): <i>Z-9" in " ".join(pdf_text("follow-up/follow-up.pdf"))


def test_groups_are_compared_by_a_column_of_either_survey(follow_up):
    (by_round,) = follow_up(ANSWERS, "--json", "--compare", "round").json["differences"]
    assert (by_round["group"], by_round["minus"]) == ("second", "first")
    assert (by_round["reported"], by_round["change"]) == pytest.approx((2 - 10, 1 - 4))
    assert by_round["reported_interval"][0] < -8 < by_round["reported_interval"][1]
    assert "proves no effect" not in words("follow-up/follow-up.html")
    (by_wall,) = follow_up(ANSWERS, "--json", "--compare", "on_wall").json["differences"]
    assert by_wall["reported"] == pytest.approx(21 / 3 - 3)


def test_counts_of_other_periods_are_brought_to_four_weeks(follow_up):
    answers = "House,Dry,Of\nA-1,2,7\n007,,7\nC-3,9,7\n"
    columns = "--column", "reported.dry_days=Dry", "--column", "reported.of_days=Of"
    found = follow_up(answers, "--json", "--id", "House", *columns).json
    assert (found["reported"], found["unanswered"]) == (pytest.approx(8), ["007", "C-3"])


@pytest.mark.parametrize(
    ("answers", "options", "cause"),
    [
        (
            "id,reported.dry_days\nX-1,3\nX-2,4\n",
            (),
            'No ID matches a home with a sheet. This has "X-1"',
        ),
        (ANSWERS, ("--compare", "supply"), '"supply" has 1 value'),
        (ANSWERS, ("--compare", "colour"), 'No column is titled "colour"'),
    ],
    ids=["no match", "one group", "no column"],
)
def test_what_cannot_be_followed_up_is_refused(follow_up, answers, options, cause):
    ran = follow_up(answers, *options)
    assert (ran.code, cause in ran.err, Path("follow-up").exists()) == (2, True, False)


def test_a_folder_without_a_plan_is_refused(follow_up, write):
    write("other/homes.csv", "id,people\nA-1,4\n")
    for folder in ("nowhere", "other", "later.csv"):
        ran = follow_up(ANSWERS, plan=folder)
        assert (ran.code, "There is no plan here." in ran.err) == (2, True)


@pytest.mark.parametrize("gone", ["index.html", "homes.csv"])
def test_a_plan_of_version_0_3_is_followed_up_by_its_wards(follow_up, gone):
    shutil.copytree(STORED / "plan", "old")
    homes = [row for row in rows_of("old/homes.csv") if row["sheet"]]
    Path("old", gone).unlink(missing_ok=True)
    wards = sorted({row["Which ward or street is it in?"] for row in homes})
    for ward in wards:  # as --by would have named them
        shutil.copy("old/list.html", f"old/list-{ward.lower()}.html")
    answers = "id,reported.dry_days\n" + "".join(f"{row['id']},2\n" for row in homes)
    found = follow_up(answers, "--json", plan="old").json
    promised = sum(28 * (1 - float(row["enough_water"])) for row in homes) / len(homes)
    assert (found["matched"], found["baseline"]) == (len(homes), None)
    assert (found["promised"], found["reported"]) == pytest.approx((promised, 2))
    assert [ward["name"] for ward in found["by_ward"]] == wards != ["Hill"]


def test_homes_with_a_sheet_that_were_not_visited_are_named(follow_up):
    found = follow_up("id,reported.dry_days\na-1,2\n=b2,0\ntwin,1\n", "--json").json
    assert found["unvisited"] == ["007", "C-3"]
    assert "not visited (2):</b> 007, C-3" in Path("follow-up/follow-up.html").read_text()
