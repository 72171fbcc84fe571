"""The whole search behind `enough_water: best`, beside printing its answer."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import watertable
from benchmarks.homes import write_ordinary_homes
from benchmarks.measure import Ratio, medians
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.folders import OURS


def beside_a_render(scratch: Path) -> Iterator[Ratio]:
    starter = watertable.load_scenario(OURS / "scenario.yaml")
    render = partial(PamphletMaker().make, starter, watertable.solve(starter), "en")
    render()
    solves, renders = zip(
        *(
            medians(partial(watertable.solve, home), render, repeats=3, warm=False)
            for home in map(watertable.load_scenario, write_ordinary_homes(scratch / "best", 80))
        ),
        strict=True,
    )
    for name, ours, limit in (("median", median(solves), 1), ("worst", max(solves), 5)):
        work = f"{name} of 80 homes under best, beside a render"
        yield Ratio(work, 1e3 * ours, 1e3 * median(renders), "ms", limit)
