"""Whole processes beside the least that they must do."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import psutil
from pypdf import PdfReader

from benchmarks.homes import write_ordinary_homes
from benchmarks.measure import Ratio, medians, require, seconds

BIN, CONFIGS = Path(sys.executable).parent, Path(__file__).resolve().parent.parent / "configs"
_REGIONS = ("bengaluru", "chennai", "delhi", "hyderabad", "nairobi")


def run(program: str, *arguments: object) -> str:
    command = [BIN / program, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def start_up() -> Iterator[Ratio]:
    ours, bare = (
        partial(run, "watertable", "--help"),
        partial(run, "python", "-c", "import typer, rich"),
    )
    times = medians(ours, bare, repeats=11)
    yield Ratio("--help beside importing typer and rich", *(1e3 * t for t in times), "ms", 2.5)


def pamphlet(scratch: Path) -> Iterator[Ratio]:
    run("watertable", "new", scratch / "starter.yaml")
    for name, path, limit, repeats in (
        ("the starter", scratch / "starter.yaml", 1.2, 11),
        ("paper example", CONFIGS / "paper.yaml", 1.6, 3),
        ("Chennai", CONFIGS / "chennai.yaml", 1.6, 3),
    ):
        ours = partial(run, "watertable", "pamphlet", path, "-o", scratch)
        pdf, html = ours().splitlines()[:2]
        theirs = partial(run, "weasyprint", html, scratch / "peer.pdf")
        theirs()
        require(_text(pdf) == _text(scratch / "peer.pdf"), f"the pages of {name}")
        times = medians(ours, theirs, repeats=repeats)
        yield Ratio(f"pamphlet beside weasyprint: {name}", *times, "s", limit)


def batch(scratch: Path) -> Iterator[Ratio]:
    """Time a batch of 200 ordinary homes, and the same batch when it is up to date."""
    built, again, rendering = time_batch(scratch)
    yield Ratio("batch of 200 beside one process rendering", built, rendering, "s", 0.55)
    yield Ratio("that batch again beside its first run", again, built, "s", 0.05)


class BatchTimes(NamedTuple):
    """The seconds of a batch's first run, of a second, and of only rendering its HTML."""

    first: float
    again: float
    rendering: float


@cache
def time_batch(scratch: Path) -> BatchTimes:
    """Run the batch of 200 twice. After each run, one process renders half of its sheets."""
    write_ordinary_homes(scratch / "homes", 200)
    first, again, halves = [], [], []
    for half in range(2):
        folder = scratch / f"batch-{half}"
        build = partial(run, "watertable", "batch", scratch / "homes", "-o", folder, "--jobs", 2)
        first.append(seconds(build))
        require(build().startswith("0 built, 200 up to date"), "the second run built something")
        again.append(seconds(build))
        pages = sorted(folder.glob("*.*.html"))[half::2]
        halves.append(float(run("python", Path(__file__).with_name("render_only.py"), *pages)))
    return BatchTimes(mean(first), mean(again), sum(halves))


def memory(scratch: Path) -> Iterator[Ratio]:
    peaks = []
    for size in (300, 30):
        folder = scratch / f"memory-{size}"
        used = watch("batch", _region(scratch, size), "-o", folder, "-j2", "--pack")
        pdfs = list(folder.glob("*.*.pdf"))
        require(len(pdfs) == size, f"{len(pdfs)} pamphlets, not {size}")
        written = sum(path.stat().st_size for path in folder.glob("*.*") if path.is_file())
        print(f"{size} pamphlets and their pack: {used.seconds:.1f} s, {written / 1e6:.0f} MB.")
        peaks.append(used.megabytes)
    yield Ratio("peak memory, 300 pamphlets beside 30", *peaks, "MB", 1.2)


class Used(NamedTuple):
    """A command's time, its peak memory and its standard output."""

    seconds: float
    megabytes: float
    output: str


def watch(*arguments: object) -> Used:
    """Run watertable, and note the most memory that it and its workers held together."""
    command, started, peak = [BIN / "watertable", *map(str, arguments)], time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as output:
        with psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, _resident(process))
                time.sleep(0.1)
        require(process.returncode == 0, f"{arguments[0]} failed")
        output.seek(0)
        return Used(time.perf_counter() - started, peak / 1e6, output.read())


def _region(scratch: Path, size: int) -> Path:
    """Five regions in their five languages, with targets. No two rows are the same problem."""
    rows = [
        f"Ward {n},{CONFIGS / _REGIONS[n % 5]}.yaml,{80 + 100 * n / size:.2f},95%"
        for n in range(size)
    ]
    path = scratch / f"wards-{size}.csv"
    path.write_text(
        "\n".join(["name,extends,demand.litres_per_day,enough_water", *rows]), encoding="utf-8"
    )
    return path


def _resident(process: psutil.Process) -> int:
    """The sum over a process and its workers."""
    try:
        return sum(
            member.memory_info().rss for member in (process, *process.children(recursive=True))
        )
    except psutil.Error:
        return 0


def _text(pdf: str | Path) -> list[str]:
    return [page.extract_text() for page in PdfReader(pdf).pages]
