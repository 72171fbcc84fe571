"""What version 0.2.0 gave must still be given, except for the tables of `best` and of plans."""

import json
import shutil
from pathlib import Path

import pytest

import watertable
from tests.release import program as first
from tests.release.compare import assert_holds
from tests.release.second import program
from tests.release.second.program import STORED

RECORDED = json.loads(STORED.with_name("recorded.json").read_text())
TEMPLATES, POTS = STORED / "templates", STORED / "scenarios/pots.yaml"
PLAN = ("plan", STORED / "surveys/kobo.csv", "--base", STORED / "surveys/_base.yaml", "-j", 1)


def templates_like(*patterns):
    found = (path for pattern in patterns for path in TEMPLATES.glob(pattern))
    return sorted(path.relative_to(TEMPLATES).as_posix() for path in found)


@pytest.mark.parametrize("file", program.SCENARIOS)
def test_a_stored_file_opens_whole_and_only_best_gets_a_new_code(file):
    scenarios = watertable.load_scenarios(STORED / "scenarios" / file)
    for scenario, code in zip(scenarios, RECORDED[f"codes {file}"], strict=True):
        assert (scenario.fingerprint != code) == scenario.task.best, scenario.title


@pytest.mark.slow
@pytest.mark.parametrize("file", program.SCENARIOS)
def test_a_stored_scenario_keeps_its_answer(file):
    scenarios = watertable.load_scenarios(STORED / "scenarios" / file)
    for scenario, released in zip(scenarios, RECORDED[f"answers {file}"], strict=True):
        today = program.answer(scenario)
        today["passes_strict"] &= released["passes_strict"]  # a warning may go, but none may come
        assert_holds(released, today)


@pytest.mark.slow
@pytest.mark.parametrize("name", program.COMMANDS)
def test_a_command_keeps_its_flags_files_json_and_columns(name):
    assert_holds(RECORDED[f"command {name}"], program.command(name))


@pytest.mark.slow
def test_a_stored_batch_is_taken_up(cli):
    shutil.copytree(STORED / "batch", "out")
    assert cli("batch", POTS, "-o", "out", "--format", "html", "-j", 1, "--strict").code == 0
    assert_holds(first.summary(STORED / "batch/summary.csv"), first.summary("out/summary.csv"))


@pytest.mark.slow
def test_a_stored_plan_is_replaced_but_never_a_file_that_was_edited(cli):
    shutil.copytree(STORED / "plan", "plan")
    homes, edited = Path("plan/homes.csv"), (STORED / "plan/homes.csv").read_bytes() + b"mine\n"
    homes.write_bytes(edited)
    ran = cli(*PLAN)
    assert (ran.code, "homes.csv" in ran.err, homes.read_bytes()) == (2, True, edited)
    shutil.copy(STORED / "plan/homes.csv", homes)
    assert cli(*PLAN, "--json", "--set", "name=Next year").json["homes"][0]["sheet"] == "A"
    assert "Next year" in Path("plan/index.html").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("file", program.PAGES)
def test_stored_templates_print_the_same_words(file):
    found = first.page_words(STORED / "scenarios" / file, TEMPLATES)
    assert found == (RECORDED[f"words {file}"].split(), ())


@pytest.mark.slow
@pytest.mark.parametrize("command", ["pamphlet", "batch", "report"])
def test_stored_templates_make_every_file(cli, command):
    ran = cli(command, STORED / "scenarios/weekdays.yaml", "--templates", TEMPLATES, "--strict")
    assert ran.code == 0, ran.err


@pytest.mark.slow
@pytest.mark.parametrize("name", templates_like("sheet/*"))
def test_one_stored_template_of_the_sheet_works_among_todays(write, name):
    comment = "<!-- mine -->" if name.endswith(".j2") else "/* mine */"
    write(f"mine/{name}", (TEMPLATES / name).read_text() + comment)
    files = (POTS, STORED / "scenarios/weekdays.yaml", STORED / "scenarios/starter.yaml")
    pages = [
        watertable.render(scenario, pdf=False, strip=bool(scenario.heights), templates="mine")
        for scenario in map(watertable.load_scenario, files)
    ]
    is_only_macros = name in ("sheet/parts.html.j2", "sheet/supply.html.j2")
    assert is_only_macros or any(comment in page.html for page in pages)
    assert pages[0].warnings == ()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("index.html.j2", ("batch", POTS, "--format", "html", "-j", 1)),
        ("report.html.j2", ("report", POTS, "--format", "html")),
        ("review.html.j2", ("translate", "es", "--review", "-o", "mine")),
        *((name, PLAN) for name in templates_like("plan/*")),
    ],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_one_stored_template_of_another_page_works_among_todays(cli, write, name, command):
    write(f"mine/{name}", (TEMPLATES / name).read_bytes())
    ran = cli(*command, *["--templates", "mine"] * (command[0] != "translate"))
    assert ran.code == 0, ran.err


@pytest.mark.slow
@pytest.mark.parametrize(("code", "without"), [("es", "nothing"), ("es", "locale"), ("hi", "none")])
def test_stored_templates_stay_translated(code, without):
    shutil.copytree(TEMPLATES, "mine", ignore=shutil.ignore_patterns(without))
    words, warnings = first.page_words(POTS, "mine", code)
    assert (warnings, {"tank", "the", "water"} & set(words)) == ((), set())


@pytest.mark.slow
def test_a_stored_catalogue_translates_the_whole_of_stored_templates():
    shutil.copytree(TEMPLATES, "mine")
    shutil.copytree(STORED / "catalogue", "mine", dirs_exist_ok=True)
    words, warnings = first.page_words(POTS, "mine", "it")
    assert (warnings, {"tank", "the", "water"} & set(words)) == ((), set())
    assert "THE WARD OFFICE" in " ".join(words)


@pytest.mark.slow
def test_a_stored_catalogue_still_serves_todays_templates():
    words, _ = first.page_words(POTS, STORED / "catalogue", "it")
    assert words.count("WATER") > 3
