"""What the first release gave must still be given. More keys and columns may be."""

import json
import re
import runpy
import shutil
from functools import cache
from pathlib import Path

import pytest

import watertable
from tests.release import program
from tests.release.compare import assert_holds
from tests.release.program import STORED
from tests.samples import SHIPPED

ANSWERS, COMMANDS, LIBRARY, PAGES = (
    json.loads((STORED.parent / "recorded" / f"{name}.json").read_text())
    for name in ("answers", "commands", "library", "pages")
)
SLOW_COMMANDS = ("pamphlet as it comes", "batch", "report")
scenarios_in = cache(watertable.load_scenarios)


def cases(names, is_slow):
    return [pytest.param(name, marks=[pytest.mark.slow] * is_slow(name)) for name in names]


@pytest.mark.parametrize("file", program.scenario_files())
def test_a_stored_file_opens_whole_with_the_same_sheet_codes(file):
    codes = [found["fingerprint"] for name, found in ANSWERS.items() if name.split()[0] == file]
    assert [scenario.fingerprint for scenario in scenarios_in(STORED / file)] == codes


@pytest.mark.slow
@pytest.mark.parametrize("name", cases(ANSWERS, lambda name: ".csv" in name))
def test_a_stored_scenario_keeps_its_answer(name):
    file, index = name.split()
    today = program.answer(scenarios_in(STORED / file)[int(index)])
    # A warning may go, but none may come.
    today["passes_strict"] &= ANSWERS[name]["passes_strict"]
    assert_holds(ANSWERS[name], today)


@pytest.mark.slow
@pytest.mark.parametrize("name", cases(COMMANDS, lambda name: name.startswith(SLOW_COMMANDS)))
def test_a_command_keeps_its_flags_files_json_and_columns(name):
    assert_holds(COMMANDS[name], program.command(name))


@pytest.mark.slow
def test_the_library_keeps_its_names_arguments_and_results():
    assert_holds(LIBRARY, program.library())


@pytest.mark.slow
def test_the_released_examples_run_on_todays_configs(capsys):
    shutil.copytree(SHIPPED, "configs")
    text = (STORED / "library.md").read_text(encoding="utf-8")
    for code in re.findall(r"(?ms)^```python\n(.*?)^```", text):
        exec(code, {})
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)
    assert Path("delhi.pdf").read_bytes().startswith(b"%PDF")
    runpy.run_path(str(STORED / "machine_replacement.py"), run_name="__main__")
    assert capsys.readouterr().out in text.partition("$ python examples")[2]


@pytest.mark.slow
def test_a_stored_batch_is_taken_up_and_loses_nothing(cli):
    shutil.copytree(STORED / "batch", "out")
    pot, starter = (STORED / "scenarios" / name for name in ("pot.yaml", "starter.yaml"))
    ran = cli("batch", pot, "-o", "out", "--pack", "-j", 1)
    assert (ran.code, "starter.en.pdf is stale" in ran.err) == (0, True), ran.err
    assert Path("out/starter.en.pdf").read_bytes() == (STORED / "batch/starter.en.pdf").read_bytes()
    assert cli("batch", pot, starter, "-o", "out", "--pack", "-j", 1, "--strict").code == 0
    assert_holds(program.summary(STORED / "batch/summary.csv"), program.summary("out/summary.csv"))


@pytest.mark.parametrize("file", PAGES)
def test_stored_templates_print_the_same_words(file):
    assert program.page_words(file, STORED / "templates") == (PAGES[file].split(), ())


@pytest.mark.slow
@pytest.mark.parametrize("command", ["pamphlet", "batch", "report"])
def test_stored_templates_make_every_file(cli, command):
    ran = cli(
        command, STORED / "configs/delhi.yaml", "--templates", STORED / "templates", "--strict"
    )
    assert ran.code == 0, ran.err


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(path.name for path in STORED.glob("templates/*.html.j2")))
def test_one_stored_template_works_among_todays(cli, write, name):
    write(f"mine/{name}", (STORED / "templates" / name).read_bytes())
    command = {"index.html.j2": "batch", "report.html.j2": "report"}.get(name, "pamphlet")
    options = ["--format", "html", "--templates", "mine", *["--strip"] * (command != "report")]
    ran = cli(command, STORED / "scenarios/starter.yaml", *options)
    assert ran.code == 0, ran.err


@pytest.mark.slow
@pytest.mark.parametrize("code", ["hi", "kn", "ta", "te", "sw"])
@pytest.mark.parametrize("without", ["nothing", "locale"])
def test_stored_templates_stay_translated(code, without):
    shutil.copytree(STORED / "templates", "mine", ignore=shutil.ignore_patterns(without))
    words, warnings = program.page_words("scenarios/pot.yaml", "mine", code)
    assert (warnings, {"tank", "the"} & set(words)) == ((), set())


def test_a_stored_catalogue_translates_the_whole_of_stored_templates():
    shutil.copytree(STORED / "templates", "mine")
    shutil.copytree(STORED / "catalogue", "mine", dirs_exist_ok=True)
    words, warnings = program.page_words("scenarios/pot.yaml", "mine", "it")
    left = {word for word in words if word.isalpha() and not word.isupper()}
    assert (warnings, left) == ((), {"Clay", "pot", "watertable"})
    assert "THE WARD OFFICE" in " ".join(words)
