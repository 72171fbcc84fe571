"""The commands `simulate` and `report`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from watertable.cli import logs, options
from watertable.cli.progress import working
from watertable.cli.streams import console, note, result, result_json, warn, write_pages
from watertable.errors import Place, refuse

if TYPE_CHECKING:
    from watertable.advice.evidence.simulate import Estimate
    from watertable.advice.types import PrintedAdvice
    from watertable.inputs.logs.types import Hints
    from watertable.inputs.scenario import Scenario

_LABELS = {
    "enough_water": "Days in 100 with enough water",
    "runs_out": "Days in 100 that the store runs out",
    "saving_days": "Saving days in 100",
    "loads_per_month": "{backups} a month",
    "litres_spilled_per_day": "Litres a day that do not fit",
    "litres_bought_per_day": "Litres bought a day",
    "litres_short_per_day": "Litres short a day",
    "litres_discarded_per_day": "Litres tipped out a day",
    "money_per_month": "Money a month",
    "emptyings_per_month": "Scrubs a month",
    "mean_age_days": "Days since emptying",
    "water_age_days": "Age of the water, days",
    "cost": "Model's score (not money)",
}
_BACKUPS = {"load": "Loads", "cans": "Cans", "fetch": "Trips"}
_NO_WHOLE_CYCLE = (
    "The log is shorter than the time between scrubs, so the money, scrubs, water tipped out and "
    "ages cannot be compared with the promise."
)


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
    date_column: logs.DateColumn = None,
    where: logs.Where = None,
    sensor_height: logs.SensorHeight = None,
    no_check: logs.NoCheck = False,
    time_zone: logs.TimeZone = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Play the printed table day by day, beside its promise."""
    from watertable.advice.advise import printed_advice
    from watertable.advice.evidence.simulate import on_sampled_demand
    from watertable.inputs.logs.types import Hints
    from watertable.inputs.scenario import load_scenario
    from watertable.outputs.results import all_warnings

    scenario = load_scenario(file, overrides=overrides or ())
    hints = logs.hints_from(context.params)
    if log is None and hints != Hints():
        raise refuse(
            Place(str(file)), "An option for reading a log is given, but no log.", "Add --log LOG."
        )
    with working("Choosing the table, and playing it"):
        advice = printed_advice(scenario.task, scenario.place)
        if log is None:
            achieved, doubts = on_sampled_demand(advice, days, homes, seed), list[str]()
        else:
            achieved, days, doubts = _replay(scenario, advice, log, hints, homes, seed)
    warnings = [*map(str, all_warnings(scenario, advice)), *doubts]
    if json:
        source = "sampled" if log is None else "log"
        about = {"name": scenario.name, "source": source, "days": days, "homes": homes}
        found = _as_json(advice, achieved)
        result_json({"format": 1, **about, "seed": seed, **found, "warnings": warnings})
    else:
        source = f"{days} days of {log}" if log else f"{homes} homes for {days} sampled days"
        result(f"{scenario.title}: {source}")
        _show(advice, achieved)
    warn(warnings, strict=strict)


def _replay(
    scenario: "Scenario", advice: "PrintedAdvice", log: Path, hints: "Hints", homes: int, seed: int
) -> tuple[dict[str, "Estimate"], int, list[str]]:
    """Return what the table achieves on a log, the number of its days, and any warnings."""
    from watertable.advice.evidence.simulate import on_log
    from watertable.inputs.logs.read import read_log
    from watertable.inputs.logs.types import Tank

    if hints.kind == "supply":
        cause = "A diary of supplies holds no demand to replay."
        raise refuse(Place(str(log)), cause, "Put the gaps that `fit` finds into the scenario.")
    tank = Tank(scenario.task.household.capacity, scenario.heights)
    use, remarks = read_log(log, replace(hints, tank=tank))
    if len(use.days) < 2:
        cause = "The log has too few whole days to replay."
        raise refuse(Place(str(log)), cause, "Give one with a reading on every day.")
    note(remarks.notes)
    if len(use.days) < advice.household.max_days:
        note([_NO_WHOLE_CYCLE])
    achieved = on_log(advice.household, advice.printed, use.days, homes, seed)
    doubts = _doubts(advice, achieved["runs_out"])
    return achieved, len(use.days), [*remarks.warnings, *doubts]


def _as_json(advice: "PrintedAdvice", achieved: dict[str, "Estimate"]) -> dict[str, Any]:
    no_money = {"money_per_month": {"value": None, "low": None, "high": None}}
    estimates = no_money | {name: estimate._asdict() for name, estimate in achieved.items()}
    return {
        "enough_water": achieved["enough_water"].value,
        "promised": {name: getattr(advice.printed.outcomes, name) for name in estimates},
        "achieved": estimates,
    }


def report(
    file: options.File,
    output: options.Output = Path("reports"),
    formats: options.Formats = "pdf,html",
    templates: options.TemplateFolder = None,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Write the planner's report: plots, habits and what-ifs."""
    from watertable.inputs.scenario import load_scenarios

    wanted = options.formats_from(formats)
    scenarios = load_scenarios(file, overrides=overrides or ())

    from watertable.advice.advise import advise
    from watertable.advice.evidence.collect import collect_evidence
    from watertable.outputs.printing.pdf import printable
    from watertable.outputs.report.maker import make_report
    from watertable.outputs.results import all_warnings

    wanted, trouble = printable(wanted)
    # Scenarios that differ only in language share a stem, and need one report.
    for scenario in {scenario.stem: scenario for scenario in scenarios}.values():
        with working("Choosing the table"):
            advice = advise(scenario.task, place=scenario.place)
        warn(all_warnings(scenario, advice), strict=strict)
        with working("Writing the report"):
            evidence = collect_evidence(advice)
            pages = make_report(scenario, advice, evidence, templates, pdf="pdf" in wanted)
        warn(pages.warnings, strict=strict)
        write_pages(pages, wanted, output, f"{scenario.stem}.report")
    if trouble:
        raise trouble


def _doubts(advice: "PrintedAdvice", runs_out: "Estimate") -> list[str]:
    if runs_out.low is None:
        return ["The log is too short for a confidence interval, so trust these figures little."]
    if runs_out.low > (promised := advice.printed.outcomes.runs_out):
        what = "the store lasts" if advice.household.cans else "enough water"
        return [
            f"On this log the table falls short of its promise: {what} on "
            f"{1 - runs_out.value:.1%} of days, not {1 - promised:.1%}. Fit the demand again."
        ]
    return []


def _show(advice: "PrintedAdvice", achieved: dict[str, "Estimate"]) -> None:
    from rich import box
    from rich.table import Column, Table

    from watertable.outputs.words import amount, share_in_100

    titles = (Column(title, justify="right") for title in ("Promised", "Achieved", "95% interval"))
    table = Table("", *titles, box=box.SQUARE)
    household = advice.household
    applies = {"saving_days": household.saving, "loads_per_month": household.backup}
    applies |= {"runs_out": household.cans, "litres_spilled_per_day": household.load}
    backups = _BACKUPS[household.backup.kind] if household.backup else ""
    for name in (name for name in _LABELS if name in achieved and applies.get(name, True)):
        value, low, high = achieved[name]
        show = share_in_100 if name in ("enough_water", "runs_out", "saving_days") else amount
        interval = "" if low is None or high is None else f"{show(low)} to {show(high)}"
        promised = show(getattr(advice.printed.outcomes, name))
        table.add_row(_LABELS[name].format(backups=backups), promised, show(value), interval)
    console().print(table)
