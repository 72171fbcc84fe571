import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import CONFIGS, DRUM, PAPER_FILE, in_a_process, pdf_text
from watertable import __version__
from watertable.cli.app import app

COMMANDS = [command.callback.__name__.replace("_", "-") for command in app.registered_commands]
READERS = ["check", "solve", "pamphlet", "simulate", "report"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_an_example(cli, command):
    ran = cli(command, "--help")
    assert (ran.code, f"Example: watertable {command}" in ran.out) == (0, True)


def test_version_and_usage(cli):
    assert cli("--version")[:2] == (0, f"watertable {__version__}\n")
    assert cli("solve").code == cli("frobnicate").code == 2


def test_new_writes_a_working_household_and_never_overwrites(cli):
    assert cli("new", "a.yaml").code == 0
    solved = cli("solve", "a.yaml", "--json", "--strict").json
    assert solved["printed"]["enough_water"] >= 0.95
    Path("a.yaml").write_text("mine")
    assert cli("new", "a.yaml").code == 2
    assert Path("a.yaml").read_text() == "mine"


@pytest.mark.parametrize("method", ["bids", "bisect"])
def test_the_papers_example_as_json(cli, method):
    ran = cli("solve", PAPER_FILE, "--json", "--method", method)
    solved = ran.json
    assert solved.keys() >= {"format", "name", "shortage_price", "warnings", "optimal", "printed"}
    assert solved["solver"].keys() == {"method", "sweeps", "cells", "error_bound", "seconds"}
    assert solved["solver"]["method"] == method
    assert round(solved["optimal"]["cost"], 3) == 30.158
    first, *_, last = solved["optimal"]["rules"]
    assert [band["action"] for band in first["bands"]] == ["empty", "top_up", "leave", "empty"]
    fresh = pytest.approx(19.7, abs=0.05)
    band = {"from": 0, "to": None, "action": "empty", "fill_to": fresh}
    assert last == {"weekday": None, "age": 6, "or_more": True, "bands": [band]}
    assert f"warning: {solved['warnings'][0]}\n" == ran.err


def test_accuracy_can_be_set(cli):
    solver = cli("solve", PAPER_FILE, "--json", "--cells", 400, "--tolerance", 0.1).json["solver"]
    assert solver["cells"] == 400
    assert 1e-6 < solver["error_bound"] <= 0.1
    hopeless = cli("solve", PAPER_FILE, "--tolerance", 1e-30)
    assert (hopeless.code, hopeless.out, "--tolerance" in hopeless.err) == (1, "", True)


def test_the_terminal_shows_the_printed_table(cli, write):
    printed, shown = (
        cli("solve", write("a.yaml", DRUM), "--json").json["printed"],
        cli("solve", "a.yaml").out,
    )
    for band in (band for rule in printed["rules"] for band in rule["bands"] if band["fill_to"]):
        assert f" {band['fill_to']:g} L" in shown
    assert f"{printed['enough_water']:.1%}" in shown


@pytest.mark.parametrize("command", READERS)
def test_bad_input_exits_2_with_every_problem_and_no_file(cli, write, command):
    ran = cli(command, write("a.yaml", DRUM.replace("0.98", "1").replace("200", "x")))
    assert (ran.code, ran.out) == (2, "")
    assert "a.yaml, line 12: discount" in ran.err
    assert "a.yaml, line 14: tank.litres" in ran.err
    assert os.listdir() == ["a.yaml"]  # noqa: PTH208
    assert cli(command, "absent.yaml").code == 2


@pytest.mark.parametrize("command", READERS)
def test_strict_makes_a_warning_a_failure(cli, command):
    ran = cli(command, PAPER_FILE, "--strict", "--set", "prices.shortage=0.1")
    assert (ran.code, "storing water never pays" in ran.err) == (1, True)
    assert not list(Path().iterdir())


def test_check_reads_folders(cli):
    ran = cli("check", CONFIGS)
    assert (ran.code, ran.out, "warning" in ran.err) == (0, "No problems in 18 scenarios.\n", False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "Tank [/old]",
        "Ward [north]",
        "<link rel=attachment href=a.yaml>",
        "{{ 7*7 }}",
        "=1+1",
        "../x",
    ],
)
def test_a_name_stays_text_in_every_output(cli, write, name):
    write("a.yaml", DRUM.replace("Drum", name) + f"contact: {name}")
    assert cli("solve", "a.yaml").out.startswith(f"{name}\n")
    assert cli("pamphlet", "a.yaml").code == 0
    pdf = Path("pamphlets/a.en.pdf")
    assert f"Contact: {name}" in pdf_text(pdf)[1]
    assert b"EmbeddedFile" not in pdf.read_bytes()
    assert name.replace("<", "&lt;").replace(">", "&gt;") in pdf.with_suffix(".html").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_narrow_streams_do_not_crash(write, encoding):
    write("घर.yaml", DRUM.replace("Drum", "पानी ₹"))
    for arguments, code in (
        (["solve", "घर.yaml"], 0),
        (["solve", "घर.yaml", "--set", "λ=क"], 2),
        (["simulate", "घर.yaml", "--homes", 9], 0),
        (["fit", "--help"], 0),
    ):
        ran = in_a_process(*arguments, env=os.environ | {"PYTHONIOENCODING": encoding})
        assert (ran.returncode, b"Traceback" in ran.stderr) == (code, False)


@pytest.mark.slow
def test_a_pipe_gets_utf_8_whatever_the_systems_code_page(write):
    # Python gives a pipe the locale's encoding, as on Windows, once its UTF-8 mode is off.
    narrow = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    scenario = write("a.yaml", DRUM.replace("Drum", "पानी"))
    assert (
        in_a_process("solve", scenario, env=os.environ | narrow).stdout.decode().startswith("पानी")
    )


def test_help_loads_nothing_heavy():
    code = "import sys, watertable.cli.app as app; app.run(['--help']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "scipy", "weasyprint", "matplotlib", "yaml"} & set(loaded.stdout.split())
