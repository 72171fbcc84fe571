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
    """Compute the optimal rule and the table to print, each with its outcomes.

    Args:
        scenario: One home, from `load_scenario` or `load_scenarios`.
        method: "bids" takes Newton steps; "bisect" is the paper's plain halving.
        cells: The cells of the solver's grid of levels, at least 10. By default, enough to keep
            the cost right to 0.1%, or to 0.2% where demand is uncertain.
        tolerance: The absolute error allowed in the cost. By default, about 1e-9 of the cost.

    Raises:
        InputError: The problem is too large to solve, or nothing limits how much to store.
        WatertableError: Floating point cannot reach the tolerance.
    """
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
    sms: bool = False,
    strip: bool = False,
    templates: str | os.PathLike[str] | None = None,
) -> Pages:
    """Make the pamphlet as HTML, and in any other format that is asked for. No file is written.

    Args:
        scenario: One home, from `load_scenario` or `load_scenarios`.
        advice: What `solve` gave for this same scenario. Without it, the scenario is solved.
        language: A code such as "hi", or a name. By default, the scenario's first language.
        pdf: Whether to lay the sheet out for printing.
        png: Whether to add side 1 as a picture for a phone.
        txt: Whether to add the advice as a message for a chat app.
        sms: Whether to add the zones alone, in at most three parts of an SMS.
        strip: Whether to add the true-scale measuring strip, which needs the tank's height.
        templates: A folder of your own templates and catalogues, which is searched before ours.

    Raises:
        InputError: The language or a template cannot be used.
        WatertableError: This machine cannot make the PDF, or lacks a font.
        ValueError: The advice is for another scenario.
    """
    try:
        code = language_code(language or scenario.languages[0])
    except BadValueError as error:
        raise InputError(error.at(scenario.place, "language")) from None
    maker = PamphletMaker(None if templates is None else Path(templates))
    asked = {"pdf": pdf, "png": png, "txt": txt, "sms": sms}
    formats = [name for name in asked if asked[name]]
    printed = advice or printed_advice(scenario.task, scenario.place)
    return maker.make(scenario, printed, code, formats=formats, strip=strip)
