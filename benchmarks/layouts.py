"""How often a sheet must be laid out again because it did not fit its pages."""

import random
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

from benchmarks.homes import write_ordinary_homes
from benchmarks.measure import Ratio
from watertable import load_scenario, solve
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.folders import OURS
from watertable.outputs.printing.pdf import Layout

_SHEETS = 60


def repeated_layouts(scratch: Path) -> Iterator[Ratio]:
    """Count the ordinary sheets, in languages drawn at random, that need a second layout."""
    languages = ["en", *sorted(path.stem for path in (OURS / "locale").glob("*.po"))]
    maker, again = PamphletMaker(), 0
    homes = write_ordinary_homes(scratch / "layouts", _SHEETS)
    for path, code in zip(
        homes, random.Random(3).sample(languages * _SHEETS, _SHEETS), strict=True
    ):
        scenario = load_scenario(path)
        with mock.patch.object(
            Layout, "__init__", autospec=True, side_effect=Layout.__init__
        ) as counted:
            maker.make(scenario, solve(scenario), code)
        again += counted.call_count != 1
    yield Ratio("ordinary sheets laid out more than once", again, _SHEETS, "sheets", 0.1)
