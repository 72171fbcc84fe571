import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.homes import SURVEY_BASE
from tests.samples import DRUM
from watertable.errors import InputError
from watertable.programme.folder import OutputFolder

HOLD_THE_LOCK = """
from pathlib import Path
from watertable.programme.folder import OutputFolder
release = OutputFolder(Path("out")).lock()
print(flush=True)
input()
"""


@pytest.mark.slow
def test_a_second_run_is_refused_until_the_first_ends_even_by_a_crash(cli, write):
    survey, base = (
        write("a.csv", "demand.people,tank.litres\n4,300\n"),
        write("b.yaml", SURVEY_BASE),
    )
    commands = ("batch", write("a.yaml", DRUM)), ("plan", survey, "--base", base)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLD_THE_LOCK], **pipes) as first:
        first.stdout.readline()
        partial = write("out/.watertable/.watertable-1.part", "the first run's work")
        for command in commands:
            ran = cli(*command, "-o", "out", "--format", "html", "-j", 1)
            assert (ran.code, "Another batch or plan is writing" in ran.err) == (2, True)
        assert partial.exists()
        first.kill()
    assert cli(*commands[1], "-o", "out", "--format", "html", "-j", 1).code == 0
    assert not partial.exists()


def test_a_link_in_place_of_the_hidden_folder_is_refused(tmp_path):
    Path("out").mkdir()
    Path("out/.watertable").symlink_to(tmp_path)
    with pytest.raises(InputError, match="leads elsewhere"):
        OutputFolder(Path("out")).lock()
