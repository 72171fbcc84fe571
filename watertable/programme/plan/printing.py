"""What a worker process prints: a shared sheet, or a page of the plan."""

from functools import cache
from pathlib import Path

from watertable.errors import WatertableError
from watertable.inputs.scenario import Scenario
from watertable.model.household import WEEKDAYS
from watertable.outputs.pamphlet.content import SharedSheet
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.programme.plan.sheets import PlanSheet


def print_sheet(
    sheet: PlanSheet, letter: str, code: str, like: Scenario, own: Path | None
) -> Pages:
    """Print a sheet in the language `code`. `like` gives the name, contact, months and paper."""
    due, max_days, day, carried = sheet.calendar
    content = SharedSheet(
        sheet.rules, due, max_days, None if day is None else WEEKDAYS[day], carried
    )
    return _maker(own).make_shared(content, letter, like, code)


def print_page(html: str) -> bytes | str:
    """The PDF, or why there is none: a survey may hold letters that no font has."""
    try:
        return Layout(html).write()
    except WatertableError as error:
        return str(error)


@cache
def _maker(own: Path | None) -> PamphletMaker:
    return PamphletMaker(own)
