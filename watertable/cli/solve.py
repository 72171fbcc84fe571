"""The command `solve`."""

import math
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli import options
from watertable.cli.streams import console, result, result_json, warn

if TYPE_CHECKING:
    from watertable.advice.types import Advice
    from watertable.scenario import Scenario


class Method(StrEnum):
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
    from watertable.scenario import load_scenario

    if tolerance is not None and not 0 < tolerance < math.inf:
        raise typer.BadParameter("It must be a number above 0.", param_hint="--tolerance")
    scenario = load_scenario(file, overrides=overrides or ())

    from watertable.advice.advise import advise
    from watertable.advice.types import all_warnings, as_json
    from watertable.model.solver import Accuracy

    advice = advise(scenario, Accuracy(method.value, cells, tolerance))
    if json:
        result_json(as_json(scenario, advice))
    else:
        _show(scenario, advice)
    warn(all_warnings(scenario, advice), strict=strict)


def _show(scenario: "Scenario", advice: "Advice") -> None:
    from rich import box
    from rich.table import Table

    from watertable.advice.words import outcomes_in_words, table_in_words

    table = Table("Days since emptying", "Litres in the tank", "Do", "Fill to", box=box.SQUARE)
    for rows in table_in_words(advice.printed):
        for row in rows:
            table.add_row(*row)
        table.add_section()
    result(scenario.title)
    console().print(table)
    printed, best, solver = advice.printed.outcomes, advice.optimal.outcomes, advice.solver
    for sentence in outcomes_in_words(printed, scenario.currency):
        result(sentence)
    if scenario.task.target is not None:
        result(
            f"Shortage price used for the target of {100 * scenario.task.target:g}%: "
            f"{advice.shortage_price:.4g} {scenario.currency} a litre."
        )
    result(
        f"Discounted cost: {printed.cost:.5g} for this table, {best.cost:.5g} for the optimal "
        f"rule ({solver.sweeps} sweep{'s' * (solver.sweeps > 1)}, {solver.cells} cells, "
        f"error under {solver.error_bound:.1g})."
    )
