"""What version 0.3.0 gave must still be given, except for low lines that it chose to an aim."""

import json
import shutil

import pytest

import watertable
from tests.release import program as first
from tests.release.compare import assert_holds
from tests.release.third import program
from tests.release.third.program import STORED

RECORDED = json.loads(STORED.with_name("recorded.json").read_text())
TEMPLATES, PRICED = STORED / "templates", STORED / "scenarios/priced.yaml"
PLAN = ("plan", STORED / "surveys/kobo.csv", "--base", STORED / "surveys/_base.yaml", "-j", 1)
CORRECTED = ("chosen.yaml",)
ENGLISH = {"tank", "the", "water"}


def templates_like(*patterns):
    found = (path for pattern in patterns for path in TEMPLATES.glob(pattern))
    return sorted(path.relative_to(TEMPLATES).as_posix() for path in found)


@pytest.mark.slow
@pytest.mark.parametrize("file", program.SCENARIOS)
def test_a_stored_scenario_keeps_its_answer_or_else_changes_its_code(file):
    scenarios = watertable.load_scenarios(STORED / "scenarios" / file)
    for scenario, released in zip(scenarios, RECORDED[f"answers {file}"], strict=True):
        today = program.answer(scenario)
        if file in CORRECTED:
            assert today["fingerprint"] != released["fingerprint"]
            assert_holds(released["habit"], today["habit"])
        else:
            today["passes_strict"] &= released["passes_strict"]  # a warning may go, but none come
            assert_holds(released, today)


@pytest.mark.slow
@pytest.mark.parametrize("name", program.COMMANDS)
def test_a_command_keeps_its_flags_files_json_columns_and_shared_codes(name):
    assert_holds(RECORDED[f"command {name}"], program.command(name))


@pytest.mark.slow
def test_a_stored_batch_is_taken_up(cli):
    shutil.copytree(STORED / "batch", "out")
    assert cli("batch", PRICED, "-o", "out", "--format", "html,txt", "-j", 1).code == 0
    assert_holds(first.summary(STORED / "batch/summary.csv"), first.summary("out/summary.csv"))


@pytest.mark.slow
def test_a_stored_plan_keeps_its_letters_and_their_codes(cli):
    shutil.copytree(STORED / "plan", "plan")
    homes = cli(*PLAN, "--json", "--format", "html").json["homes"]
    assert [(home["previous_sheet"], home["sheet"]) for home in homes] == [(x, x) for x in "ABC"]
    assert program.shared_codes(STORED / "plan").items() <= program.shared_codes("plan").items()


@pytest.mark.slow
@pytest.mark.parametrize("file", program.PAGES)
def test_stored_templates_print_the_same_words(file):
    found = first.page_words(STORED / "scenarios" / file, TEMPLATES)
    assert found == (RECORDED[f"words {file}"].split(), ())


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        ("pamphlet", PRICED, "--format", "pdf,txt"),
        ("batch", STORED / "scenarios/kinds.yaml", "--format", "html,txt", "-j", 1),
        ("report", PRICED, "--format", "html"),
        (*PLAN, "--format", "html,txt"),
    ],
    ids=lambda command: command[0],
)
def test_stored_templates_make_every_file(cli, command):
    ran = cli(*command, "--templates", TEMPLATES)
    assert ran.code == 0, ran.err


@pytest.fixture(scope="module")
def solved():
    files = (STORED / "scenarios" / name for name in (*program.PAGES, "starter.yaml"))
    return [(one, watertable.solve(one)) for one in map(watertable.load_scenario, files)]


@pytest.mark.slow
@pytest.mark.xdist_group("third release")
@pytest.mark.parametrize("name", templates_like("sheet/*", "message.txt.j2"))
def test_one_stored_template_of_the_sheet_works_among_todays(write, solved, name):
    write(f"mine/{name}", (TEMPLATES / name).read_bytes())
    for scenario, advice in solved:
        options = {"txt": True, "strip": bool(scenario.heights), "templates": "mine"}
        pages = watertable.render(scenario, advice, pdf=False, **options)
        assert scenario.fingerprint in pages.html
        assert "water" in pages.txt


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("index.html.j2", ("batch", PRICED, "--format", "html", "-j", 1)),
        ("report.html.j2", ("report", PRICED, "--format", "html")),
        ("review.html.j2", ("translate", "es", "--review", "-o", "mine")),
        *((name, (*PLAN, "--format", "html")) for name in templates_like("plan/*.j2")),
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
    words, warnings = first.page_words(PRICED, "mine", code)
    assert (warnings, ENGLISH & set(words)) == ((), set())


@pytest.mark.slow
def test_a_stored_catalogue_translates_the_whole_of_stored_templates():
    shutil.copytree(TEMPLATES, "mine")
    shutil.copytree(STORED / "catalogue", "mine", dirs_exist_ok=True)
    words, warnings = first.page_words(PRICED, "mine", "it")
    assert (warnings, ENGLISH & set(words)) == ((), set())
    assert "THE WARD OFFICE" in " ".join(words)


@pytest.mark.slow
def test_a_stored_catalogue_still_serves_todays_templates():
    words, _ = first.page_words(PRICED, STORED / "catalogue", "it")
    assert words.count("WATER") > 3
