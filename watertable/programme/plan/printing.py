"""What a worker process prints: a shared sheet, or a page of the plan."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from watertable.errors import WatertableError
from watertable.inputs.scenario import Scenario
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.programme.plan.sheets import PlanSheet


def print_sheet(
    sheet: PlanSheet,
    letter: str,
    language: str,
    like: Scenario,
    templates: Path | None,
    formats: Sequence[str],
) -> Pages:
    """Print a sheet in one language. `like` gives the name, contact, months and paper."""
    return _maker(templates).make_shared(sheet.content, letter, like, language, formats=formats)


def print_page(html: str) -> bytes | str:
    """Return the PDF, or else why there is none: a survey may hold letters that no font has."""
    try:
        return Layout(html).write()
    except WatertableError as error:
        return str(error)


@cache
def _maker(templates: Path | None) -> PamphletMaker:
    return PamphletMaker(templates)
