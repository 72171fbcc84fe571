"""The commands `simulate` and `report`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from watertable.cli import logs, options
from watertable.cli.streams import console, remark, result, result_json, warn, write_pages
from watertable.errors import Place, refuse

if TYPE_CHECKING:
    from watertable.evidence.simulate import Estimate

_LABELS = {
    "enough_water": "Days in 100 with enough water",
    "litres_bought_per_day": "Litres bought a day",
    "litres_short_per_day": "Litres short a day",
    "litres_discarded_per_day": "Litres discarded a day",
    "money_per_month": "Money a month",
    "emptyings_per_month": "Emptyings a month",
    "mean_age_days": "Mean age of the water, days",
    "cost": "Discounted cost",
}


def simulate(
    context: typer.Context,
    file: options.File,
    log: Annotated[
        Path | None,
        typer.Option(
            "--log", metavar="LOG", help="Replay a diary or meter export.", readable=False
        ),
    ] = None,
    json: options.Json = False,
    days: Annotated[
        int, typer.Option(metavar="N", min=1, max=1_000_000, help="Days of sampled demand.")
    ] = 365,
    homes: Annotated[
        int, typer.Option(metavar="N", min=1, max=1_000_000, help="Independent runs.")
    ] = 1000,
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="For the random draws.")] = 0,
    column: logs.Column = None,
    unit: logs.Unit = None,
    home: logs.Home = None,
    home_column: logs.HomeColumn = None,
    kind: logs.Kind = None,
    date_order: logs.DateOrder = None,
    decimal: logs.Decimal = None,
    sheet: logs.SheetName = None,
    first: logs.First = None,
    last: logs.Last = None,
    drop_spikes: logs.DropSpikes = False,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Play the printed table day by day, beside its promise."""
    from watertable.advice.advise import advise
    from watertable.advice.types import all_warnings
    from watertable.evidence.simulate import on_log, on_sampled_demand
    from watertable.logs.read import read_log
    from watertable.logs.types import Hints
    from watertable.scenario import load_scenario

    scenario = load_scenario(file, overrides=overrides or ())
    hints = logs.hints_from(context.params)
    if log is None and hints != Hints():
        raise refuse(
            Place(str(file)), "An option for reading a log is given, but no log.", "Add --log LOG."
        )
    advice = advise(scenario)
    warnings = list(map(str, all_warnings(scenario, advice)))
    if log is None:
        achieved = on_sampled_demand(advice, days, homes, seed)
    else:
        use, remarks = read_log(log, hints)
        if len(use.days) < 2:
            cause = "The log has too few whole days to replay."
            raise refuse(Place(str(log)), cause, "Give one with a reading on every day.")
        for note in remarks.notes:
            remark(f"note: {note}")
        achieved = on_log(scenario.task.household, advice.printed, use.days, homes, seed)
        days = len(use.days)
        warnings += remarks.warnings
        warnings += _doubts(advice.printed.outcomes.enough_water, achieved["enough_water"])
    promised = {name: getattr(advice.printed.outcomes, name) for name in achieved}
    if json:
        result_json(
            {
                "format": 1,
                "name": scenario.name,
                "source": "sampled" if log is None else "log",
                "days": days,
                "homes": homes,
                "seed": seed,
                "enough_water": achieved["enough_water"].value,
                "promised": promised,
                "achieved": {name: estimate._asdict() for name, estimate in achieved.items()},
                "warnings": warnings,
            }
        )
    else:
        source = (
            f"{homes} homes for {days} sampled days" if log is None else f"{days} days of {log}"
        )
        result(f"{scenario.title}: {source}")
        _show(promised, achieved)
    warn(warnings, strict=strict)


def report(
    file: options.File,
    output: options.Output = Path("reports"),
    formats: options.Formats = "pdf,html",
    templates: options.TemplateFolder = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Write the planner's report: plots, habits and what-ifs."""
    from watertable.scenario import load_scenarios

    wanted = options.formats_from(formats)
    scenarios = load_scenarios(file, overrides=overrides or ())

    from watertable.advice.advise import advise
    from watertable.advice.types import all_warnings
    from watertable.evidence.collect import collect_evidence
    from watertable.printing.pdf import pdf_trouble
    from watertable.report.maker import make_report

    trouble = pdf_trouble() if "pdf" in wanted else None
    # Scenarios that differ only in language share a stem, and need one report.
    for scenario in {scenario.stem: scenario for scenario in scenarios}.values():
        advice = advise(scenario)
        warn(all_warnings(scenario, advice), strict=strict)
        pdf = "pdf" in wanted and trouble is None
        pages = make_report(scenario, advice, collect_evidence(advice), templates, pdf=pdf)
        warn(pages.warnings, strict=strict)
        write_pages(pages, wanted, output, f"{scenario.stem}.report")
    if trouble:
        raise trouble


def _doubts(promised: float, achieved: "Estimate") -> list[str]:
    if achieved.high is None:
        return ["The log is too short for a confidence interval, so trust these figures little."]
    if achieved.high < promised:
        return [
            f"On this log the table falls short of its promise: enough water on "
            f"{achieved.value:.1%} of days, not {promised:.1%}. Fit the demand again."
        ]
    return []


def _show(promised: dict[str, float], achieved: dict[str, "Estimate"]) -> None:
    from rich import box
    from rich.table import Column, Table

    from watertable.advice.words import amount

    titles = (Column(title, justify="right") for title in ("Promised", "Achieved", "95% interval"))
    table = Table("", *titles, box=box.SQUARE)
    for name, (value, low, high) in achieved.items():
        show = (lambda share: f"{100 * share:.1f}") if name == "enough_water" else amount
        interval = "" if low is None or high is None else f"{show(low)} to {show(high)}"
        table.add_row(_LABELS[name], show(promised[name]), show(value), interval)
    console().print(table)
