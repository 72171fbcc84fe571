"""`solve` and `render`, for programs."""

import os
from pathlib import Path

from watertable.advice.advise import advise, printed_advice
from watertable.advice.types import Advice
from watertable.bids import Method
from watertable.errors import BadValueError, InputError
from watertable.inputs.scenario import Scenario
from watertable.inputs.scenario.parsers.values import language_code
from watertable.model.solver.solver import Accuracy
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.pages import Pages


def solve(
    scenario: Scenario,
    *,
    method: Method = "bids",
    cells: int | None = None,
    tolerance: float | None = None,
) -> Advice:
    """Compute the optimal rule and the table to print, each with its outcomes."""
    if cells is not None and cells < 10:
        raise ValueError(f"cells must be at least 10, not {cells}.")
    return advise(scenario.task, Accuracy(method, cells, tolerance), scenario.place)


def render(
    scenario: Scenario,
    advice: Advice | None = None,
    *,
    language: str | None = None,
    pdf: bool = True,
    png: bool = False,
    txt: bool = False,
    strip: bool = False,
    templates: str | os.PathLike[str] | None = None,
) -> Pages:
    """Make the pamphlet, by default in the scenario's first language. No file is written.

    `png` adds side 1 as a picture for a phone, and `txt` adds the advice as a short message.
    """
    try:
        code = language_code(language or scenario.languages[0])
    except BadValueError as error:
        raise InputError(error.at(scenario.place, "language")) from None
    maker = PamphletMaker(None if templates is None else Path(templates))
    formats = [name for name, asked in (("pdf", pdf), ("png", png), ("txt", txt)) if asked]
    printed = advice or printed_advice(scenario.task, scenario.place)
    return maker.make(scenario, printed, code, formats=formats, strip=strip)
