import resource
import shutil
from pathlib import Path

import pytest

from tests.programme.plan.following import ask, words
from tests.release.second.program import STORED
from tests.samples import in_a_process
from watertable.model.table import WHEN_EMPTY
from watertable.notices import significant

pytestmark = pytest.mark.slow
DRY_DAYS = ("--set", "saving.use=50%", "--set", "backup.litres=500", "--set", "backup.price=80")


def test_wards_whose_file_names_would_collide_each_get_a_list(plan):
    wards = ("Ward 3", "Ward/3", "Ward 3 2", "ward-3-3", "WARD  3")
    rows = (f"H-{n},{ward},4,900\n" for n, ward in enumerate(wards))
    found = plan("id,ward,demand.people,tank.litres\n" + "".join(rows), "--by", "ward").json
    assert found["notes"][0].startswith('"Ward 3" and "Ward/3" get lists of their own.')
    pages = [words(path) for path in Path("plan").glob("list*")]
    homes = sorted([n for n in range(5) if f"H-{n}" in page] for page in pages)
    assert homes == [[0, 4], [1], [2], [3]]


def test_every_home_is_on_a_list_by_its_id_and_name_with_what_to_ask_again(plan):
    survey = (
        "start,Household ID,Name of head,ward,demand.people,tank.litres,supply\n"
        "2026-01-01T10:00,H-17,Head one,East,4,900,daily\n"
        "2026-01-01T11:00,H-18,Head two,East,4,,sometimes\n"
        "2026-01-01T12:00,H-19,Head three,West,4,0,daily\n"
    )
    found = plan(survey, "--by", "ward").json
    assert [home["id"] for home in found["homes"] + found["skipped"]] == ["H-17", "H-18", "H-19"]
    east, west = words("plan/list-east.html"), words("plan/list-west.html")
    assert "H-17 Head one 900 A 1 " in east
    assert "H-18 Head two " in east
    assert "Litres that the home can store ________" in east
    assert "When does water come? ________" in east
    assert "H-19 Head three This home has nothing to store water in." in west
    assert "2026" not in east
    assert "without a sheet: 1. Left out of every figure: 1 home." in words("plan/storage.html")
    assert "H-19 : This home stores no water." in words("plan/index.html")


def test_low_lines_stand_on_the_list_with_their_costs_and_add_no_sheets(plan):
    rows = "5,1600 L sump + 400 L roof tank,5 to 8\n9,2000 L sump,5 to 8\n1,2000 L sump,5 to 8\n"
    rows += "5,500 L sump,5 to 8\n"
    survey = "demand.people,tank.containers,supply\n" + rows
    found = plan(
        survey, *DRY_DAYS, "--set", "max_days=60", "--set", "backup.budget=300%", "--most-sheets", 1
    ).json
    assert len(found["sheets"]) == 1
    mixed, tight, roomy, small = found["homes"]
    page = words("plan/list.html").replace("\xa0", " ")
    assert (roomy["save_under"], roomy["order_under"]) == (None, WHEN_EMPTY)
    assert tight["order_under"] % 250 == 0
    for home in (tight, small):
        dry, saving = (round(365.25 * home[name]) for name in ("runs_out", "saving_days"))
        money = significant(80 * home["loads_per_month"], 2)
        warned = " !" * (home["runs_out"] > 0.1)
        assert f"{home['order_under']:,.0f} L) {dry}{warned} {saving or '–'} ₹{money:,.0f} " in page
    line = max(mixed["order_under"], mixed["save_under"] or 0)
    vessel, part = ("Sump", (line - 400) / 1600) if line > 400 else ("Roof tank", line / 400)
    assert f"{vessel}, {100 * part:.0f}% of the way up" in page
    assert "Keep the roof tank full from the sump." in page
    titles = Path("plan/homes.csv").read_text("utf-8-sig").splitlines()[0].split(",")
    assert titles[12:17] == ["skipped", "id", "previous_sheet", "save_under", "order_under"]


def test_a_rare_dear_load_is_not_shown_as_free(plan, visit):
    tanker = ("--set", "backup.litres=500", "--set", "backup.price=5000")
    (home,) = plan("demand.people,tank.litres,supply\n4,1750,every 3 days\n", *tanker).json["homes"]
    assert 0.002 < home["loads_per_month"] < 0.005
    money = 5000 * home["loads_per_month"]
    assert words("plan/list.html").endswith(f" ₹{money:.0f}")
    ask(page := visit("plan/finder.html"), 4, 1750, "every 3 days")
    assert float(page.inner_text("#money")) == pytest.approx(money, rel=0.2)


def test_homes_that_buy_cans_or_fetch_are_listed_with_their_days_money_and_hours(plan):
    survey = "id,demand.people,tank.litres,supply,backup.kind,backup.price,backup.minutes\n"
    survey += "C-1,4,300,Mon/Thu,cans,20,\nF-2,4,300,Mon/Thu,fetch,,30\n"
    cans, trips = plan(survey, "--set", "backup.litres=20").json["homes"]
    page, days = words("plan/list.html"), round(365.25 * cans["runs_out"])
    assert (cans["enough_water"], days > 37) == (pytest.approx(1), True)
    assert "Days a year without stored water Cost a month Hours a month" in page
    assert f"{days} ! ₹{round(20 * cans['loads_per_month'], -2):,.0f} – " in page
    assert f"{days} ! – {trips['loads_per_month'] / 2:.0f} " in page
    assert ("Order" in page, cans["backup_kind"]) == (False, "cans")
    assert f"Dry days a year {days} {days} Cans or trips a month" in words("plan/storage.html")


def test_the_index_plots_the_forecast_against_the_answers(plan):
    rows = "".join(
        f"4,{litres},Mon/Thu,{dry}\n" for litres, dry in ((200, 20), (400, 9), (2000, 0))
    )
    found = plan(
        "demand.people,tank.litres,supply,reported.dry_days\n" + rows + "4,400,Mon/Thu,\n"
    ).json
    fit, (asked, *_, silent) = found["fit"], found["homes"]
    assert (fit["answers"], fit["reported_days"], fit["rank_correlation"]) == pytest.approx(
        (3, 29, 1)
    )
    assert Path("plan/index.html").read_text().count("<circle") == 3
    assert (asked["baseline_dry_days"], silent["baseline_dry_days"]) == (20, None)
    assert asked["litres_per_day_after"] != asked["litres_per_day_before"]
    assert silent["litres_per_day_after"] == silent["litres_per_day_before"]


def test_the_driest_home_keeps_the_advice_to_save_when_nearly_empty(plan):
    found = plan("demand.people,tank.litres,supply\n9,100,weekly\n", "--set", "saving.use=60%").json
    assert found["homes"][0]["save_under"] is None
    page, needed = words("plan/list.html"), found["homes"][0]["needs_litres"]
    dry = round(365.25 * found["homes"][0]["runs_out"])
    assert "! = Water will often run short." in page
    assert f"Nearly empty? {dry} ! – {needed:,.0f} (+{needed - 100:,.0f})" in page


def test_a_second_plan_in_one_process_reads_the_templates_again(plan, write):
    for colour in ("tomato", "teal"):
        write("mine/custom.css", f"h1 {{ color: {colour} }}")
        assert plan("demand.people,tank.litres\n4,900\n", "--templates", "mine").code == 0
        assert f"color: {colour}" in next(Path("plan").rglob("*A.en.html")).read_text()


def test_stored_templates_that_cannot_show_low_lines_are_named(plan):
    shutil.copytree(STORED / "templates/plan", "mine/plan")
    survey = "demand.people,tank.litres\n4,400\n"
    found = plan(survey, "--templates", "mine", "--set", "saving.use=50%").json
    named = {Path(warning.split()[0]).name for warning in found["warnings"]}
    assert named == {"list.html.j2", "finder.html.j2", "finder.js"}


@pytest.mark.parametrize(
    ("stored", "named"),
    [
        (["plan", "sheet"], set()),
        (["plan"], {"list.html.j2", "finder.html.j2", "finder.js"}),
        (["sheet"], {"household.html.j2"}),
    ],
)
def test_a_list_and_a_sheet_that_count_days_differently_are_named(plan, stored, named):
    for folder in stored:
        shutil.copytree(STORED / "templates" / folder, f"mine/{folder}")
    found = plan("demand.people,tank.litres\n4,900\n", "--templates", "mine").json
    assert {Path(warning.split()[0]).name for warning in found["warnings"]} == named


def test_each_format_of_a_sheet_is_written_and_linked(plan):
    found = plan("demand.people,tank.litres\n4,900\n", "--format", "pdf,html,png,txt,sms").json
    (sheet,) = found["sheets"]
    assert sheet["files"] == ["A.en.pdf", "A.en.html", "A.en.png", "A.en.txt", "A.en.sms.txt"]
    index = Path("plan/index.html").read_text()
    assert all(Path("plan", name).stat().st_size and name in index for name in sheet["files"])


def test_without_a_pdf_engine_everything_is_written_as_html(write, base, monkeypatch):
    monkeypatch.setenv("WATERTABLE_PRINTER", "browser")
    monkeypatch.setenv("WATERTABLE_BROWSER", "no-such-browser")
    survey = write("a.csv", "demand.people,tank.litres\n4,900\n")
    ran = in_a_process("plan", survey, "--base", base, "-j", 1, text=True)
    assert (ran.returncode, "Traceback" in ran.stderr) == (1, False)
    pages = {path.name for path in Path("plan").glob("*.html")}
    assert pages == {
        "A.en.html",
        "Z.en.html",
        "list.html",
        "storage.html",
        "finder.html",
        "index.html",
    }
    assert ".pdf" not in Path("plan/index.html").read_text()


def test_a_full_disk_names_the_file_and_leaves_the_last_plan_whole(plan, base):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9_000, 9_000))

    plan("demand.people,tank.litres\n4,900\n")
    before = {path: path.read_bytes() for path in Path("plan").glob("[!.]*")}
    arguments = "plan", "survey.csv", "--base", base, "--format", "html", "-j", 1
    ran = in_a_process(*arguments, preexec_fn=limit, text=True)
    assert (ran.returncode, "plan/finder.html: It cannot be written" in ran.stderr) == (1, True)
    assert before == {path: path.read_bytes() for path in Path("plan").glob("[!.]*")}
