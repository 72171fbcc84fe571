"""Input past a limit is refused within two seconds of processor time, in 1 GB of memory."""

import zipfile
from pathlib import Path

import pytest

from tests.samples import DRUM, in_a_process

resource = pytest.importorskip("resource", reason="Windows cannot limit a process in this way.")

ALIASES = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)
HUNDRED = str(list(range(101, 201)))


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (2, 2))


def refusal(*arguments):
    ran = in_a_process(*arguments, preexec_fn=cap, text=True)
    assert (ran.returncode, "Traceback" in ran.stderr) == (2, False), ran.stderr
    return ran.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "words"),
    [
        (DRUM + "#" * 1_000_000, "limit is 1 MB"),
        (ALIASES, "limit of 1 MB"),
        ("a: " + "[" * 100_000, "nest"),
        (DRUM.replace("max_days: 7", "max_days: 1000000000"), "365"),
        (DRUM.replace("lambda: 30", "lambda: 1e9"), "10000"),
    ],
    ids=range(5),
)
def test_scenario_limits(write, content, words):
    assert words in refusal("solve", write("a.yaml", content))


@pytest.mark.slow
def test_too_many_combinations(write):
    lists = f"for_each: {{k: {HUNDRED}, tank.litres: {HUNDRED}, demand.lambda: {HUNDRED}}}"
    assert "100,000" in refusal("batch", write("a.yaml", DRUM + lists))
    assert not Path("pamphlets").exists()


@pytest.mark.slow
def test_too_many_rows(write):
    assert "100,000" in refusal("batch", write("a.csv", "name,extends\n" + "a,b.yaml\n" * 100_001))


@pytest.mark.slow
def test_a_log_over_200_mb():
    with Path("log.csv").open("wb") as file:
        file.truncate(200_000_001)
    assert "200 MB" in refusal("fit", "log.csv")


@pytest.mark.slow
def test_a_workbook_that_unpacks_to_over_200_mb():
    with (
        zipfile.ZipFile("log.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as member,
    ):
        member.writelines([b" " * 1_000_000] * 201)
    assert "200 MB" in refusal("fit", "log.xlsx")
