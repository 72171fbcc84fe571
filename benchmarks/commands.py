"""Whole processes beside the least that they must do."""

import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median

import psutil
from pypdf import PdfReader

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
    times = medians(ours, bare, repeats=21)
    yield Ratio("--help beside importing typer and rich", *(1e3 * t for t in times), "ms", 2.5)


def pamphlet(scratch: Path) -> Iterator[Ratio]:
    run("watertable", "new", scratch / "starter.yaml")
    for name, path in (
        ("paper example", CONFIGS / "paper.yaml"),
        ("starter, with a target", scratch / "starter.yaml"),
        ("Chennai, with a target", CONFIGS / "chennai.yaml"),
    ):
        ours = partial(run, "watertable", "pamphlet", path, "-o", scratch)
        pdf, html = ours().splitlines()
        theirs = partial(run, "weasyprint", html, scratch / "peer.pdf")
        theirs()
        require(_text(pdf) == _text(scratch / "peer.pdf"), f"the pages of {name}")
        yield Ratio(
            f"pamphlet beside weasyprint: {name}", *medians(ours, theirs, repeats=9), "s", 1.6
        )


def batch(scratch: Path) -> Iterator[Ratio]:
    folders, sheet = (scratch / f"batch-{n}" for n in count()), _region(scratch, 200)
    first, again, rendering = [], [], []
    for folder in (next(folders) for _ in range(3)):
        build = partial(run, "watertable", "batch", sheet, "-o", folder, "--jobs", 2)
        first.append(seconds(build))
        require(build().startswith("0 built, 200 up to date"), "the second run built something")
        again.append(seconds(build))
        rendering.append(float(run("python", Path(__file__).with_name("render_only.py"), folder)))
    yield Ratio(
        "batch of 200 beside one process rendering", median(first), median(rendering), "s", 0.75
    )
    yield Ratio("that batch again beside its first run", median(again), median(first), "s", 0.05)


def memory(scratch: Path) -> Iterator[Ratio]:
    peaks = []
    for size in (500, 50):
        folder = scratch / f"memory-{size}"
        command = [
            BIN / "watertable",
            "batch",
            _region(scratch, size),
            "-o",
            folder,
            "-j2",
            "--pack",
        ]
        started, peak = time.perf_counter(), 0
        with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, _resident(process))
                time.sleep(0.1)
        took, pdfs = time.perf_counter() - started, list(folder.glob("*.*.pdf"))
        require(len(pdfs) == size, f"{len(pdfs)} pamphlets, not {size}")
        written = sum(path.stat().st_size for path in folder.glob("*.*") if path.is_file())
        print(f"{size} pamphlets and their pack: {took:.1f} s, {written / 1e6:.0f} MB on disk.")
        peaks.append(peak / 1e6)
    yield Ratio("peak memory, 500 pamphlets beside 50", *peaks, "MB", 1.2)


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
