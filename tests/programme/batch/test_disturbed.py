"""A batch that is disturbed, and run again, gives the files of one that was not."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.samples import COMMAND, DRUM, in_a_process

pty = pytest.importorskip("pty", reason="These disturbances need POSIX signals and limits.")
resource = pytest.importorskip("resource")

ARGUMENTS = ("batch", "a.yaml", "--pack", "--jobs", "2")
SCENARIO = DRUM + "for_each: {tank.litres: [200, 250, 300, 350, 400, 450, 500, 550]}"


def files(folder):
    found = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in found}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    (folder / "a.yaml").write_text(SCENARIO)
    assert in_a_process(*ARGUMENTS, cwd=folder).returncode == 0
    return files(folder / "pamphlets")


def workers(process):
    return [
        child
        for child in psutil.Process(process.pid).children()
        if "spawn_main" in str(child.cmdline())
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("disturb", "code"),
    [
        (lambda process: os.killpg(process.pid, signal.SIGINT), 1),
        (lambda process: process.terminate(), 1),
        (lambda process: process.kill(), -signal.SIGKILL),
        (lambda process: workers(process)[0].kill(), 0),
    ],
    ids=["Ctrl-C", "terminated", "parent killed", "worker killed"],
)
def test_a_rerun_resumes(write, undisturbed, disturb, code):
    write("a.yaml", SCENARIO)
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen([*COMMAND, *ARGUMENTS], text=True, **options) as process:
        assert process.stderr.readline().startswith("[1/8]")
        disturb(process)
        # The pipe closes only once the workers, too, are gone.
        assert "Traceback" not in process.communicate(timeout=120)[1]
    assert process.returncode == code
    shown = {path.name for path in Path("pamphlets").glob("[!.]*")}
    assert shown == ({name for name in undisturbed if name[0] != "."} if code == 0 else set())
    again = in_a_process(*ARGUMENTS, text=True)
    assert (again.returncode, ", 0 up to date" in again.stdout) == (0, False)
    assert files("pamphlets") == undisturbed


@pytest.mark.slow
def test_a_disk_that_takes_no_more(write, undisturbed):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    write("a.yaml", SCENARIO)
    ran = in_a_process(*ARGUMENTS, preexec_fn=limit, text=True)
    assert (ran.returncode, "cannot be written" in ran.stderr, "Traceback" in ran.stderr) == (
        1,
        True,
        False,
    )
    assert not list(Path("pamphlets").rglob("*.p*"))
    assert in_a_process(*ARGUMENTS).returncode == 0
    assert files("pamphlets") == undisturbed


@pytest.mark.slow
def test_a_terminal_gets_a_bar(write):
    ours, theirs = pty.openpty()
    command = [*COMMAND, "batch", write("a.yaml", SCENARIO), "--format", "html"]
    shown = b""
    with (
        subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}),
        suppress(OSError),
    ):
        os.close(theirs)
        while chunk := os.read(ours, 4096):
            shown += chunk
    assert "━".encode() in shown
    assert b"8/8" in shown
    assert b"[8/8]" not in shown
