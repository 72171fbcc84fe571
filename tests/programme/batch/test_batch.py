import csv
import re
import shutil
from pathlib import Path
from unittest.mock import Mock

import pytest
from pypdf import PdfReader

from tests.samples import CONFIGS, DRUM, pdf_text
from watertable.advice import advise
from watertable.programme.batch.jobs import Options
from watertable.programme.batch.run import Batch
from watertable.programme.pool import Pool

WARDS = "name,extends,tank.litres\nEast,_base.yaml,300\nWest,_base.yaml,400\n"
SUMP = """\
name: Sump
demand: {people: 5, litres_per_person: 60, uncertainty: 30%}
tank: {containers: 2000 L sump + 500 L roof tank}
supply: {every_days: 5 to 8}
saving: {use: 50%, under: 500}
backup: {litres: 1000, price: 1500, under: 250}
enough_water: best
"""
NEW_COLUMNS = [
    *("png", "txt", "saving_days", "loads_per_month", "save_under", "order_under", "kind"),
    *("habit_loads_per_month", "sms", "runs_out", "habit_runs_out", "backup_kind"),
    "guessed_litres_per_day",
]


@pytest.fixture
def batch(cli, write):
    write("in/_base.yaml", DRUM)
    write("in/wards.csv", WARDS)
    return lambda *flags: cli("batch", "in", "-o", "out", "--format", "html", *flags)


def summary():
    with Path("out/summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_all_configs_with_a_summary_that_matches_solve(cli):
    ran = cli("batch", CONFIGS, "-o", "out", "--pack")
    assert (ran.code, ran.out.splitlines()[0]) == (0, "20 built, 0 up to date, 0 failed.")
    assert "[20/20]" in ran.err
    assert Path("out/summary.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    row = next(row for row in summary() if row["pdf"] == "paper.en.pdf")
    solved = cli("solve", CONFIGS / "paper.yaml", "--json").json
    assert float(row["enough_water"]) == pytest.approx(solved["printed"]["enough_water"], abs=1e-6)
    assert [row["warnings"]] == solved["warnings"]
    row = next(row for row in summary() if row["pdf"] == "sump.en.pdf")
    habit = cli("solve", CONFIGS / "sump.yaml", "--json").json["habit"]
    assert float(row["habit_water_age_days"]) == pytest.approx(habit["water_age_days"], abs=1e-6)
    cli("pamphlet", CONFIGS / "chennai.yaml")
    assert Path("out/chennai.ta.pdf").read_bytes() == Path("pamphlets/chennai.ta.pdf").read_bytes()
    assert len(PdfReader("out/pack.pdf", strict=True).pages) == 40


@pytest.mark.slow
def test_low_lines_are_summed_up_as_solve_gives_them(batch, cli, write):
    write("in/sump.yaml", SUMP)
    assert batch().code == 0
    rows = {row["name"]: row for row in summary()}
    row, solved = rows["Sump"], cli("solve", "in/sump.yaml", "--json").json
    assert list(row)[31:] == NEW_COLUMNS
    assert (row["save_under"], row["order_under"], row["kind"]) == ("500", "250", "roof + sump")
    for name in ("saving_days", "loads_per_month"):
        assert 0 < float(row[name]) == pytest.approx(solved["printed"][name], abs=1e-6)
    assert [rows["East"][name] for name in NEW_COLUMNS][:9] == [
        "",
        "",
        "0",
        "0",
        "",
        "",
        "",
        "0",
        "",
    ]
    index = Path("out/index.html").read_text(encoding="utf-8")
    assert index.index("Dry days a") < index.index("Saving days a") < index.index("trips a month")
    shown = re.findall(r'"Saving days a year" class="number">([^<]*)', index)
    assert float(shown[0]) == pytest.approx(365.25 * solved["printed"]["saving_days"], abs=0.5)
    assert shown[1:] == ["–", "–"]
    assert "Plain sheet" not in index.split("<tbody>")[1]
    assert "both sides scrub equally often" in index


@pytest.mark.slow
def test_pictures_and_messages_are_listed_checked_and_go_stale(batch, write):
    def run(formats):
        return batch("--format", formats, "--templates", "out")

    write("out/custom.css", "")  # what the batch writes beside it is no template
    assert run("png,txt").out.startswith("2 built")
    assert {path.suffix for path in Path("out").glob("East.*")} == {".png", ".txt"}
    assert [summary()[0][name] for name in ("pdf", "png", "txt")] == [
        "",
        "East.en.png",
        "East.en.txt",
    ]
    assert '"./West.en.png">Picture' in Path("out/index.html").read_text(encoding="utf-8")
    write("out/East.en.png", "damaged")
    assert run("png,txt").out.startswith("1 built, 1 up to date")
    stale = re.findall(r"(\w+\.en\.\w+) is stale", run("txt").err)
    assert stale == ["East.en.png", "West.en.png"]


@pytest.mark.slow
def test_one_wrong_cell_costs_one_row_and_its_old_pamphlet_is_stale(batch, write):
    batch("--format", "pdf", "--pack")
    write("out/mine.txt", "keep")
    write("in/wards.csv", WARDS.replace("300", "lots"))
    ran = batch("--format", "pdf", "--pack")
    assert (ran.code, "row 2, column C: tank.litres" in ran.err) == (1, True)
    assert "East.en.pdf is stale" in ran.err
    assert [row["name"] for row in summary()] == ["West"]
    assert "East" not in Path("out/index.html").read_text() + " ".join(pdf_text("out/pack.pdf"))
    assert Path("out/East.en.pdf").exists()
    assert Path("out/mine.txt").read_text() == "keep"


@pytest.mark.slow
def test_a_rerun_judges_by_content(batch, write):
    def built(*flags):
        return int(batch("--templates", "own", *flags).out.split()[0])

    write("own/custom.css", "")
    assert built() == 2
    write("in/_base.yaml", "# a remark\n" + DRUM)
    assert built() == 0
    write("in/wards.csv", WARDS.replace("400", "500"))
    assert built() == 1
    write("out/East.en.html", "damaged")
    assert built() == 1
    write("own/locale/hi.po", 'msgid "Always"\nmsgstr "सदा"\n')
    assert built() == 0
    write("own/locale/en.po", 'msgid "Always"\nmsgstr "Each time"\n')
    assert built() == 2
    write("own/custom.css", "h1 { color: navy }")
    assert built() == 2
    assert built("--force") == 2


@pytest.mark.slow
def test_equal_problems_are_solved_once(write, monkeypatch):
    write("a.yaml", DRUM + "language: [en, sw]\nfor_each: {name: [A, B], tank.litres: [200, 300]}")
    work = Batch([Path("a.yaml")], [], Options(Path("out"), ("html",)))
    solve = Mock(wraps=advise.printed_advice)
    monkeypatch.setattr(advise, "printed_advice", solve)
    assert [done.state for _, done in work.run(Pool(0))] == ["built"] * 8
    assert solve.call_count == 2


@pytest.mark.slow
def test_no_name_overwrites_another_or_leaves_the_folder(batch, write, tmp_path):
    names = [
        "East",
        "east",
        "EAST",
        "East",
        "पूर्व",
        "पश्चिम",
        "../x",
        "/x",
        "=1+1",
        "007",
        "CON",
        "?",
        "y" * 300,
    ]
    write("in/wards.csv", "name,extends\n" + "".join(f"{name},_base.yaml\n" for name in names))
    write("in/other/East.yaml", DRUM)
    ran = batch()
    assert (ran.code, ran.err.count("has the same name as in/wards.csv, row 2")) == (0, 3)
    files = [row["html"] for row in summary()]
    assert len({name.casefold() for name in files}) == len(names) + 1
    assert {path.name for path in Path("out").glob("*.en.html")} == set(files)
    assert {path.name for path in tmp_path.iterdir()} == {"in", "out"}
    assert {"'=1+1", "'007", "पूर्व", "../x"} <= {row["name"] for row in summary()}


@pytest.mark.slow
def test_each_pamphlet_in_the_pack_starts_a_sheet_under_a_bookmark(batch):
    assert batch("--format", "pdf", "--strip", "--pack").code == 0
    pack = PdfReader("out/pack.pdf", strict=True)
    marks = [(mark.title, pack.get_destination_page_number(mark)) for mark in pack.outline]
    assert marks == [("East (en)", 0), ("West (en)", 4)]
    assert pdf_text("out/pack.pdf")[:7] == [
        *pdf_text("out/East.en.pdf"),
        "",
        *pdf_text("out/West.en.pdf"),
    ]


@pytest.mark.slow
def test_the_search_finds_a_language_by_its_english_or_its_own_name(batch, visit):
    assert batch("--language", "en,sw,hi").code == 0
    page = visit("out/index.html")
    for name, code in (("swahili", "sw"), ("Kiswahili", "sw"), ("Hindi", "hi"), ("हिन्दी", "hi")):
        page.fill("input", name)
        links = [link.get_attribute("href") for link in page.locator("tbody:visible a").all()]
        assert links == [f"./East.{code}.html", f"./West.{code}.html"]


@pytest.mark.slow
def test_a_short_message_is_listed_and_goes_stale(batch):
    assert batch("--format", "txt,sms").code == 0
    assert [summary()[0][name] for name in ("txt", "sms")] == ["East.en.txt", "East.en.sms.txt"]
    assert batch("--format", "txt,sms").out.startswith("0 built")
    stale = re.findall(r"(\S+) is stale", batch("--format", "txt").err)
    assert [Path(name).name for name in stale] == ["East.en.sms.txt", "West.en.sms.txt"]


def test_a_users_own_index_is_not_overwritten(batch, write):
    write("out/index.html", "mine")
    assert batch().code == 2
    assert Path("out/index.html").read_text() == "mine"


@pytest.mark.slow
def test_the_output_may_lie_inside_the_input(batch):
    assert [batch("-o", "in/out").code for _ in range(2)] == [0, 0]


@pytest.mark.slow
def test_strict_fails_only_those_with_warnings(batch, write):
    write("in/wards.csv", WARDS.replace("300", "50"))
    for _ in range(2):
        assert batch("--strict").code == 1
        assert [row["name"] for row in summary()] == ["West"]
        assert batch().code == 0


@pytest.mark.slow
def test_a_file_that_cannot_be_written_holds_up_the_rest_but_wastes_no_work(batch):
    Path("out/East.en.html/folder").mkdir(parents=True)
    ran = batch()
    assert (ran.code, "cannot be written" in ran.err) == (1, True)
    assert [path.name for path in Path("out").glob("[!.]*")] == ["East.en.html"]
    shutil.rmtree("out/East.en.html")
    assert batch().out.startswith("0 built, 2 up to date")
    assert [row["html"] for row in summary() if Path("out", row["html"]).is_file()] == [
        "East.en.html",
        "West.en.html",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("output", "own"), [(".", "t"), ("t", "t"), ("t/out", "t"), (".", ".")])
def test_templates_count_wherever_the_output_lies(batch, write, output, own):
    def built():
        return int(batch("-o", output, "--templates", own).out.split()[0])

    write(f"{own}/custom.css", "")
    assert [built(), built()] == [2, 0]
    write(f"{own}/custom.css", "h1 { color: navy }")
    assert built() == 2
    assert "navy" in Path(output, "East.en.html").read_text()
