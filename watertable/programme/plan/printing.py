"""What a worker process prints: a shared sheet, or a page of the plan."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from watertable.advice.types import Advice, Policy, SolverReport
from watertable.errors import WatertableError
from watertable.inputs.scenario import Scenario
from watertable.model.household import WEEKDAYS, Task
from watertable.model.outcomes.evaluate import Evaluator
from watertable.model.tables.table import rules_of
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.programme.plan.shares import Sheet

_LITRES = 1024.0
"""Of the home that stands in for all who get a sheet. None of its figures is printed."""


def print_sheet(sheet: Sheet, letter: str, code: str, like: Scenario, own: Path | None) -> Pages:
    """`like` gives the name, the contact, the months and the paper."""
    home, day = sheet.calendar.stand_in(_LITRES), sheet.calendar.scrub_day
    evaluator = Evaluator(home)
    table = sheet.as_read(evaluator.schedule)
    rules, outcomes = rules_of(table, evaluator.schedule), evaluator.of_table(table)
    policy = Policy(rules, outcomes, None if day is None else WEEKDAYS[day])
    task = Task(home, marks=(*(_LITRES * line for line in reversed(sheet.lines)), _LITRES))
    advice = Advice(task, 0.0, policy, policy, 0.0, SolverReport("", 0, 0, 0.0, 0.0), ())
    scenario = replace(
        like,
        task=task,
        carried=sheet.calendar.carried,
        containers=(),
        bucket_litres=None,
        heights=(),
    )
    return _maker(own).make(scenario, advice, code, shared=letter)


def print_page(html: str) -> bytes | str:
    """The PDF, or why there is none: a survey may hold letters that no font has."""
    try:
        return Layout(html).write()
    except WatertableError as error:
        return str(error)


@cache
def _maker(own: Path | None) -> PamphletMaker:
    return PamphletMaker(own)
