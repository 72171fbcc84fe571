"""The command `fit`, and the options that say how to read a log."""

import datetime
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from watertable.cli import options
from watertable.cli.progress import working
from watertable.cli.streams import note, result, result_json, warn
from watertable.errors import BadValueError, one_of, quote

if TYPE_CHECKING:
    from watertable.inputs.logs.fit import Fitted
    from watertable.inputs.logs.types import Hints, Tank, Use


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


Column = Annotated[str | None, _option("--column", "TITLE", "The log's column of water.")]
Unit = Annotated[
    str | None,
    _option(
        "--unit", "UNIT", "L, m3, usgal, ukgal, ft3, ccf, kgal, or like 20L; cm or % for a level."
    ),
]
Home = Annotated[str | None, _option("--home", "ID", "Which home; its first letters will do.")]
HomeColumn = Annotated[str | None, _option("--home-column", "TITLE", "The column of homes.")]
Kind = Annotated[
    str | None,
    _option("--kind", "KIND", "daily, uses, intervals, total (a running total), level or supply."),
]
DateOrder = Annotated[str | None, _option("--date-order", "ORDER", "dmy, mdy or ymd.")]
Decimal = Annotated[str | None, _option("--decimal", "MARK", "The decimal mark: point or comma.")]
SheetName = Annotated[str | None, _option("--sheet", "NAME", "Which worksheet.")]
First = Annotated[str | None, _option("--from", "DATE", "The first day to use, as 2026-01-31.")]
Last = Annotated[str | None, _option("--to", "DATE", "The last day to use.")]
DateColumn = Annotated[str | None, _option("--date-column", "TITLE", "The column of dates.")]
TimeZone = Annotated[
    str | None, _option("--time-zone", "NAME", "The home's zone, like Asia/Kolkata.")
]
TankShape = Annotated[
    str | None, _option("--tank", "SHAPE", "For depths: like '1000 L, 120 cm', or a scenario file.")
]
DropSpikes = Annotated[bool, typer.Option("--drop-spikes", help="Leave out freak days.")]
Where = Annotated[
    list[str] | None, _option("--where", "TITLE=VALUE", "Read only such rows. It may be repeated.")
]
SensorHeight = Annotated[
    str | None,
    _option("--sensor-height", "N", "For distances down to the water: an empty tank's reading."),
]
DryUpTo = Annotated[
    str | None, _option("--dry-up-to", "N", "For supplies: the highest reading of a dry pipe.")
]
UnrecordedDry = Annotated[
    bool, typer.Option("--unrecorded-dry", help="For supplies: a day with no record was dry.")
]
NoCheck = Annotated[
    bool, typer.Option("--no-check", help="Give the figures even if the log fails its checks.")
]


def fit(
    context: typer.Context,
    log: Annotated[
        Path, typer.Argument(metavar="LOG", help="A diary or meter export.", readable=False)
    ],
    json: options.Json = False,
    column: Column = None,
    unit: Unit = None,
    home: Home = None,
    home_column: HomeColumn = None,
    kind: Kind = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    sheet: SheetName = None,
    first: First = None,
    last: Last = None,
    drop_spikes: DropSpikes = False,
    date_column: DateColumn = None,
    tank: TankShape = None,
    plot: Annotated[
        Path | None, _option("--plot", "FILE", "Draw the log as read: .png, .svg or .pdf.")
    ] = None,
    strict: options.Strict = False,
    where: Where = None,
    sensor_height: SensorHeight = None,
    dry_up_to: DryUpTo = None,
    unrecorded_dry: UnrecordedDry = False,
    no_check: NoCheck = False,
    time_zone: TimeZone = None,
) -> None:
    """Find a household's demand or supply from a diary, a meter or a tank's level."""
    from watertable.inputs.logs.fit import fit_log

    hints = hints_from(context.params)
    with working("Reading the log"):
        found = fit_log(log, hints, _plotter(plot, is_supply=hints.kind == "supply"))
    note(found.notes)
    if json:
        figures = {("lambda" if k == "lam" else k): value for k, value in asdict(found).items()}
        result_json({"format": 1, **figures})
    else:
        result("\n".join(_block(found)))
    warn(found.warnings, strict=strict)


def _block(found: "Fitted") -> Iterator[str]:
    """Lines to paste into a scenario."""
    from watertable.inputs.logs.types import counted
    from watertable.inputs.scenario.keys import MOST_VARIATION

    if found.litres_per_day is not None:
        yield f"demand:  # from {counted(found.days, 'day')}"
        if found.variation is None:
            yield f"  litres_per_day: {found.litres_per_day:.5g}"
            yield "  # The variation is not known, so the default applies."
        elif found.variation > MOST_VARIATION:
            yield f"  lambda: {found.lam:.4g}\n  mu: {found.mu:.4g}"
        else:
            yield f"  litres_per_day: {found.litres_per_day:.5g}"
            yield f"  variation: {max(found.variation, 0.0142):.3g}"
            yield f"  # The same as lambda {found.lam:.4g} and mu {found.mu:.4g}."
        yield f"  uncertainty: {found.uncertainty:.0%}"
    if found.gaps:
        yield f"supply:  # from {counted(sum(found.gaps.values()), 'gap')}"
        yield f"  gaps: {found.gaps}"


def _plotter(path: Path | None, *, is_supply: bool) -> "Callable[[Use], None]":
    if path is None:
        return lambda _: None
    from watertable.inputs.files.atomic import write_atomically
    from watertable.inputs.files.libraries import require

    require("matplotlib")
    from watertable.inputs.logs.plot import FORMATS, plot_days

    if (kind := path.suffix[1:].lower()) not in FORMATS:
        raise typer.BadParameter(f"End its name with {one_of(FORMATS)}.", param_hint="--plot")
    return lambda use: write_atomically(path, plot_days(use, kind, is_supply=is_supply))


def hints_from(given: Mapping[str, Any]) -> "Hints":
    """Build the hints from a command's parameters, which are named as in `fit`."""
    from watertable.inputs.logs.amounts import asked_unit
    from watertable.inputs.logs.types import Hints
    from watertable.inputs.quantities.units import DEPTH_UNITS, LITRES_IN

    def choice(name: str, *choices: str) -> Any:
        word = given[name] and given[name].strip().lower()
        if word is not None and word not in choices:
            flag = "--" + name.replace("_", "-")
            raise typer.BadParameter(f"{quote(word)} is not {one_of(choices)}.", param_hint=flag)
        return word

    unit = given["unit"] and asked_unit(given["unit"])
    if given["unit"] is not None and not unit:
        raise typer.BadParameter(
            f"Use {one_of([*LITRES_IN, *DEPTH_UNITS])}, or a multiple like 20L.",
            param_hint="--unit",
        )
    mark = choice("decimal", "point", "comma", ".", ",")
    return Hints(
        column=given["column"],
        unit=unit,
        home=given["home"],
        home_column=given["home_column"],
        kind=choice("kind", "daily", "uses", "intervals", "total", "level", "supply"),
        date_order=choice("date_order", "dmy", "mdy", "ymd"),
        decimal=None if mark is None else "." if mark in ("point", ".") else ",",
        sheet=given["sheet"],
        time_zone=_zone(given.get("time_zone")),
        first=_date(given["first"], "--from"),
        last=_date(given["last"], "--to"),
        drop_spikes=given["drop_spikes"],
        date_column=given["date_column"],
        tank=_tank(given.get("tank")),
        where=tuple(map(_condition, given.get("where") or ())),
        sensor_height=_number(given.get("sensor_height"), "--sensor-height"),
        dry_up_to=_number(given.get("dry_up_to"), "--dry-up-to"),
        unrecorded_dry=given.get("unrecorded_dry", False),
        no_check=given.get("no_check", False),
    )


def _condition(text: str) -> tuple[str, str]:
    title, equals, value = text.partition("=")
    if not (equals and title.strip()):
        raise typer.BadParameter("Write it like --where code=depth.", param_hint="--where")
    return title.strip(), value.strip()


def _number(text: str | None, flag: str) -> float | None:
    from watertable.inputs.files.numbers import parse_number

    try:
        return None if text is None else parse_number(text)
    except BadValueError as error:
        mend = "Give a bare number, in the unit of the log's own column."
        raise typer.BadParameter(f"{error.cause} {mend}", param_hint=flag) from None


def _tank(text: str | None) -> "Tank":
    from watertable.inputs.logs.types import Tank
    from watertable.inputs.scenario import load_scenarios

    if text is None:
        return Tank()
    if Path(text).is_file():
        scenario = load_scenarios(text)[0]
        return Tank(scenario.task.household.capacity, scenario.heights)
    number = r"\s*(\d{1,9}(?:\.\d{1,2})?)\s*"
    match = re.fullmatch(rf"(?i){number}l(?:itres|iters)?\s*(?:(?:,|/|at)?{number}cm\s*)?", text)
    if not match or not all(map(float, filter(None, match.groups()))):
        mend = "Write it like '1000 L, 120 cm', with the depth when full, or name a scenario file."
        raise typer.BadParameter(mend, param_hint="--tank")
    litres = float(match[1])
    return Tank(litres, ((0.0, 0.0), (litres, float(match[2]))) if match[2] else ())


def _zone(name: str | None) -> datetime.tzinfo | None:
    import difflib
    import zoneinfo

    if name is None:
        return None
    known = {zone.casefold(): zone for zone in zoneinfo.available_timezones()} | {"utc": "UTC"}
    if zone := known.get(typed := name.strip().casefold()):
        return datetime.UTC if zone == "UTC" else zoneinfo.ZoneInfo(zone)
    cities = {key.rpartition("/")[2]: known[key] for key in sorted(known) if "gmt" not in key}
    close = difflib.get_close_matches(typed.rpartition("/")[2].replace(" ", "_"), cities, 1, 0.8)
    mend = f"Did you mean {cities[close[0]]}?" if close else "Write it like Asia/Kolkata."
    raise typer.BadParameter(f"No zone is named {quote(name)}. {mend}", param_hint="--time-zone")


def _date(text: str | None, flag: str) -> datetime.date | None:
    try:
        return None if text is None else datetime.date.fromisoformat(text.strip())
    except ValueError:
        raise typer.BadParameter("Write the date like 2026-01-31.", param_hint=flag) from None
