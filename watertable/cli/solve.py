"""The command `solve`."""

import math
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli import options
from watertable.cli.streams import console, note, result, result_json, warn

if TYPE_CHECKING:
    from watertable.advice.types import Advice
    from watertable.inputs.scenario import Scenario


class Method(StrEnum):
    """The ways to search for the optimum, as `--method` names them."""

    BIDS = "bids"
    BISECT = "bisect"


def solve(
    file: options.File,
    json: options.Json = False,
    method: Annotated[
        Method, typer.Option(help="bids takes Newton steps; bisect is the paper's plain halving.")
    ] = Method.BIDS,
    cells: Annotated[
        int | None, typer.Option(metavar="N", min=10, max=1_000_000, help="Cells in the grid.")
    ] = None,
    tolerance: Annotated[
        float | None, typer.Option(metavar="E", help="The error allowed in the cost.")
    ] = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Show a scenario's table and what following it brings."""
    from watertable.inputs.scenario import load_scenario

    if tolerance is not None and not 0 < tolerance < math.inf:
        raise typer.BadParameter("It must be a number above 0.", param_hint="--tolerance")
    scenario = load_scenario(file, overrides=overrides or ())

    from watertable.advice.advise import advise
    from watertable.model.solver.solver import Accuracy
    from watertable.outputs.results import all_warnings, as_json

    advice = advise(scenario.task, Accuracy(method.value, cells, tolerance), scenario.place)
    if json:
        result_json(as_json(scenario, advice))
    else:
        _show(scenario, advice)
    warn(all_warnings(scenario, advice), strict=strict)


def _show(scenario: "Scenario", advice: "Advice") -> None:
    from watertable.outputs import words
    from watertable.outputs.results import all_notes
    from watertable.outputs.verdict import HabitComparison, outage_in_words

    comparison = HabitComparison(advice, scenario.currency)
    result(scenario.title)
    _show_rules(advice)
    for line in words.low_lines_in_words(advice, scenario.currency):
        result(line)
    result(words.promise_in_words(advice.printed.outcomes, scenario.currency))
    habit = "The habit" if advice.household.has_dry_day_options else "Filling to the top"
    _show_outcomes(comparison.columns("This table", habit))
    if scenario.months:
        result("Figures for a year are as if this season lasted all year.")
    sentences = *comparison.verdict(), words.lasting_in_words(advice), outage_in_words(advice)
    for sentence in filter(None, sentences):
        result(sentence)
    if scenario.task.target is not None and scenario.task.household.prices.are_given:
        result(
            f"Shortage price used for the target of {100 * scenario.task.target:g}%: "
            f"{advice.shortage_price:.4g} {scenario.currency} a litre."
        )
    printed, best, solver = advice.printed.outcomes, advice.optimal.outcomes, advice.solver
    result(
        "Judge the table by the figures above. The solver's own score is not money that anyone "
        f"pays, since it also puts a price on shortage and old water: {printed.cost:.5g} for this "
        f"table, {best.cost:.5g} for the unrounded rule, which need not fit on a sheet "
        f"({solver.sweeps} sweep{'s' * (solver.sweeps > 1)}, {solver.cells} cells, "
        f"error under {solver.error_bound:.1g})."
    )
    note(all_notes(scenario, advice))


def _show_rules(advice: "Advice") -> None:
    from rich import box
    from rich.table import Table

    from watertable.outputs.words import table_in_words

    days = "When water comes on" if advice.printed.scrub_day else "Days since emptying"
    table = Table(days, "Litres in the tank", "Do", "Fill to", box=box.SQUARE)
    for rows in table_in_words(advice.printed):
        for row in rows:
            table.add_row(*row)
        table.add_section()
    console().print(table)


def _show_outcomes(columns: dict[str, dict[str, str]]) -> None:
    from rich import box
    from rich.table import Column, Table

    table = Table("", *(Column(title, justify="right") for title in columns), box=box.SQUARE)
    for label in next(iter(columns.values())):
        table.add_row(label, *(terms[label] for terms in columns.values()))
    console().print(table)
