"""Run the benchmarks, and print a Markdown table. Exit 1 if a ratio is over its limit."""

import argparse
import compileall
import os
import tempfile
import time
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command sets it

from benchmarks import best, commands, layouts, plans, solver
from benchmarks.plot import plot


def main(scratch: Path) -> int:
    parts = {
        "quantecon": solver.beside_quantecon,
        "sweeps": solver.sweeps,
        "scaling": solver.scaling,
        "best": partial(best.beside_a_render, scratch),
        "pamphlet": partial(commands.pamphlet, scratch),
        "layouts": partial(layouts.repeated_layouts, scratch),
        "batch": partial(commands.batch, scratch),
        "plan": lambda: plans.plans(scratch, commands.time_batch(scratch).first),
        "fieldwork": partial(plans.fieldwork, scratch),
        "memory": partial(commands.memory, scratch),
        "help": commands.start_up,
    }
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--plot", type=Path, help="draw the ratios in this PNG file")
    asked = parser.parse_args()
    compileall.compile_dir(commands.CONFIGS.parent / "watertable", quiet=1)  # as pip would
    ratios = []
    for name in asked.only:
        started = time.perf_counter()
        ratios += parts[name]()
        print(f"{name}: measured in {time.perf_counter() - started:.0f} s.", flush=True)
    print("\n| work | ours | other | ratio | limit |\n|---|--:|--:|--:|--:|", *ratios, sep="\n")
    if asked.plot:
        plot(ratios, asked.plot)
    return int(any(ratio.value > ratio.limit for ratio in ratios))


with tempfile.TemporaryDirectory() as folder:
    os.environ["WATERTABLE_CACHE"] = str(Path(folder, "cache"))
    raise SystemExit(main(Path(folder)))
