"""The command `solve`."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from watertable.cli import options
from watertable.cli.progress import working
from watertable.cli.streams import console, note, result, result_json, warn

if TYPE_CHECKING:
    from watertable.advice.types import Advice
    from watertable.inputs.scenario import Scenario
    from watertable.outputs.explanation import Columns


def solve(
    file: options.File,
    json: options.Json = False,
    method: Annotated[
        Literal["bids", "bisect"],
        typer.Option(help="bids takes Newton steps; bisect is the paper's plain halving."),
    ] = "bids",
    cells: Annotated[
        int | None, typer.Option(metavar="N", min=10, max=1_000_000, help="Cells in the grid.")
    ] = None,
    tolerance: Annotated[
        float | None, typer.Option(metavar="E", help="The error allowed in the cost.")
    ] = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Show what a family can expect, and the table that brings it."""
    from watertable.inputs.scenario import load_scenario

    if tolerance is not None and not 0 < tolerance < math.inf:
        raise typer.BadParameter("It must be a number above 0.", param_hint="--tolerance")
    scenario = load_scenario(file, overrides=overrides or ())

    from watertable.advice.advise import advise
    from watertable.model.solver.solver import Accuracy
    from watertable.outputs.results import all_notes, all_warnings, as_json

    accuracy = Accuracy(method, cells, tolerance)
    with working("Choosing the table"):
        advice = advise(scenario.task, accuracy, scenario.place)
    if json:
        result_json(as_json(scenario, advice))
    else:
        _show(scenario, advice)
        if advice.household.prices.are_given or scenario.gives_lambda or accuracy != Accuracy():
            _show_model(scenario, advice)
        note(all_notes(scenario, advice))
    warn(all_warnings(scenario, advice), strict=strict)


def _show(scenario: "Scenario", advice: "Advice") -> None:
    """Lead with what the family experiences. Then give the advice, and what else would help."""
    from watertable.outputs.explanation import Explanation

    say = Explanation(scenario, advice)
    habit = "The habit" if advice.household.has_dry_day_options else "Filling to the top"
    _say(scenario.title, say.promise())
    if scenario.months:
        result("Figures for a year are as if this season lasted all year.")
    _show_figures(say.comparison(habit))
    _say(*say.verdict(), say.calibration(), f"\nThe sheet says: {say.headline}")
    _show_table(("When", "In the whole store", "Do"), say.table(low=False) + say.table(low=True))
    _say(*say.reminders, *say.options(), say.lasting(), say.outage())
    if advice.choices:
        result("\nWhat more money for loads would buy:")
        _show_figures(say.choices())
        _say(*say.settings())
    if advice.remedies:
        _say("\nWhat else would help, which the promise does not count:", *say.remedies())


def _show_model(scenario: "Scenario", advice: "Advice") -> None:
    household, solver = advice.household, advice.solver
    result(
        f"\nThe model: λ = {household.lam:.4g}, μ = {household.mu:.4g}, γ = {household.discount:g},"
        f" and {advice.shortage_price:.4g} {scenario.currency} for a missing litre. Its score is "
        "not money that anyone pays, since it also puts a price on shortage and old water: "
        f"{advice.printed.outcomes.cost:.5g} for this table, and "
        f"{advice.optimal.outcomes.cost:.5g} for the unrounded rule, which need not fit on a sheet "
        f"({solver.sweeps} sweep{'s' * (solver.sweeps > 1)}, {solver.cells} cells, "
        f"error under {solver.error_bound:.1g})."
    )


def _say(*sentences: str) -> None:
    for sentence in filter(None, sentences):
        result(sentence)


def _show_figures(columns: "Columns") -> None:
    labels = next(iter(columns.values()))
    rows = [(label, *(terms[label] for terms in columns.values())) for label in labels]
    _show_table(("", *columns), [rows], are_figures=True)


def _show_table(
    titles: Sequence[str], sections: list[list[tuple[str, ...]]], *, are_figures: bool = False
) -> None:
    from rich import box
    from rich.table import Column, Table

    others = (Column(title, justify="right" if are_figures else "left") for title in titles[1:])
    table = Table(titles[0], *others, box=box.SQUARE)
    for rows in sections:
        for row in rows:
            table.add_row(*row)
        table.add_section()
    console().print(table)
