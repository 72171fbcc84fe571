import itertools
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import pytest

from benchmarks.homes import SURVEY_BASE
from tests.samples import DRUM
from watertable.errors import InputError
from watertable.inputs.files.atomic import UnwritableError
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


def test_a_drive_without_locks_is_refused_in_plain_words(monkeypatch):
    def acquire(*_):
        raise NotImplementedError("FileSystem does not appear to support flock")

    monkeypatch.setattr("filelock.FileLock.acquire", acquire)
    with pytest.raises(InputError, match="on a local disk"):
        OutputFolder(Path("out")).lock()


def published(folder):
    """Every file but the lock and our work in progress."""
    files = {path.relative_to(folder) for path in Path(folder).rglob("*") if path.is_file()}
    kept = (name for name in files if not {"lock", "draft", "replaced"} & set(name.parts))
    return {name.as_posix(): Path(folder, name).read_bytes() for name in kept}


@pytest.fixture
def fail_at(monkeypatch):
    """Count the steps that change files, and make some of them raise an error."""

    @contextmanager
    def failing(steps, error):
        counter, failed = itertools.count(), []

        def step(real, *arguments, **options):
            if next(counter) in steps:
                failed.append(arguments)
                raise error
            return real(*arguments, **options)

        with monkeypatch.context() as patch:
            for name in ("replace", "link", "unlink", "fsync"):
                patch.setattr(os, name, partial(step, getattr(os, name)))
            yield failed

    return failing


OLD = {"changed": b"old", "same": b"same", "gone": b"gone", "mine": b"the user's"}
NEW = {"changed": b"new", "same": b"same", "added": b"added", "mine": b"the user's"}


@pytest.mark.parametrize("error", [PermissionError(13, "Denied"), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize("lasting", [False, True], ids=["once", "as in a crash"])
def test_a_move_that_fails_at_any_step_is_whole_or_undone(write, fail_at, error, lasting):
    ends = []
    for step in itertools.count():
        folder = OutputFolder(Path(f"out-{step}"))
        for name, data in OLD.items():
            write(folder.path / name, data)
        for name in ("changed", "same", "added"):
            folder.add(name, NEW[name])
        with (
            fail_at(range(step, 1000 if lasting else step + 1), error) as failed,
            suppress(UnwritableError, KeyboardInterrupt),
        ):
            folder.move_in(["changed", "same", "added"], ["gone"])
        if lasting:
            folder.lock()()
        ends.append([OLD, NEW].index(published(folder.path)))
        if not failed:
            break
    assert (ends.count(0) > 6, ends[-1]) == (True, 1)


def test_undoing_a_crash_spares_a_file_that_was_edited_since(write, fail_at):
    folder = OutputFolder(Path("out"))
    for name in "ab":
        write(folder.path / name, "old")
        folder.add(name, b"new")
    for step in itertools.count():
        with fail_at(range(step, 1000), OSError()), suppress(UnwritableError):
            folder.move_in("ab")
        if Path("out/a").read_text() == "new":
            break
    Path("out/a").write_text("edited")
    folder.lock()()
    assert published("out") == {"a": b"edited", "b": b"old"}


@pytest.mark.slow
@pytest.mark.parametrize("command", ["plan", "batch"])
def test_any_file_that_is_open_leaves_the_last_run_whole(cli, write, monkeypatch, command):
    survey = write("a.csv", "name,demand.people,tank.litres\nEast,4,300\nWest,2,100\n")
    base = write("b.yaml", SURVEY_BASE)
    source = (survey, "--base", base) if command == "plan" else (write("a.yaml", DRUM),)
    first = (command, *source, "--format", "html", "-j", 1, "-o")
    changed = ("--set", "name=Next", "--set", "supply.reliability=60%")
    assert cli(*first, "out").code == 0
    shutil.copytree("out", "undisturbed")
    assert cli(*first, "undisturbed", *changed).code == 0
    before, after = published("out"), published("undisturbed")
    names = sorted(name for name in before if name in after)
    assert len(names) > 3
    for held in names if command == "batch" else names[::3]:

        def replace(source, target, real=os.replace, held=held):
            if Path(target) == Path("out", held):
                raise PermissionError(13, "Access is denied")
            real(source, target)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", replace)
            ran = cli(*first, "out", *changed)
        assert (ran.code, f"Close {Path(held).name}," in ran.err) == (1, True)
        assert published("out") == before
    assert cli(*first, "out", *changed).code == 0
    assert published("out").keys() == after.keys()
    assert published("out")["index.html"] == after["index.html"]
