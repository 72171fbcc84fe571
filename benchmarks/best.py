"""The whole search behind `enough_water: best`, beside printing its answer."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import watertable
from benchmarks.homes import HARD_HOMES, write_ordinary_homes
from benchmarks.measure import Ratio, medians, seconds
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.folders import OURS


def beside_a_render(scratch: Path) -> Iterator[Ratio]:
    """Time 80 ordinary homes, as they are and with both saving and a backup, and hard ones."""
    starter = watertable.load_scenario(OURS / "scenario.yaml")
    render = partial(PamphletMaker().make, starter, watertable.solve(starter), "en")
    render()
    paths = write_ordinary_homes(scratch / "best", 80)
    for kind, homes, limits in (
        ("under best", map(watertable.load_scenario, paths), (1, 5)),
        ("with saving and backup", map(with_both_options, paths, range(80)), (2, 5)),
    ):
        times = (
            medians(partial(watertable.solve, h), render, repeats=1, warm=False) for h in homes
        )
        solves, renders = zip(*times, strict=True)
        for name, pick, limit in zip(("median", "worst"), (median, max), limits, strict=True):
            work = f"{name} of 80 homes {kind}, beside a render"
            yield Ratio(work, 1e3 * pick(solves), 1e3 * median(renders), "ms", limit)
    for name, text in HARD_HOMES.items():
        (path := scratch / "hard.yaml").write_text(text)
        solve = partial(watertable.solve, watertable.load_scenario(path))
        # One run each: a second would find the first one's work in the caches.
        times = seconds(solve), *medians(render, repeats=3, warm=False)
        yield Ratio(f"{name}, beside a render", *(1e3 * t for t in times), "ms", 15)


def with_both_options(path: Path, number: int) -> watertable.Scenario:
    """Add saving days at half the use, and loads of half the store after 0, 1 or 2 days."""
    litres = (watertable.load_scenario(path).task.household.capacity or 0) / 2
    backup = {"litres": litres, "price": litres / 2, "wait_days": number % 3}
    overrides = ["saving.use=50%", *(f"backup.{key}={value:g}" for key, value in backup.items())]
    return watertable.load_scenario(path, overrides=overrides)
