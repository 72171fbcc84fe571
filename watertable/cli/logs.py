"""The command `fit`, and the options that say how to read a log."""

import datetime
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from watertable.cli import options
from watertable.cli.streams import remark, result, result_json, warn
from watertable.errors import one_of, quote

if TYPE_CHECKING:
    from watertable.logs.types import Hints


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


Column = Annotated[str | None, _option("--column", "TITLE", "The log's column of water.")]
Unit = Annotated[
    str | None, _option("--unit", "UNIT", "L, dL, mL, kL, m3, usgal, ukgal, ft3, or like 20L.")
]
Home = Annotated[str | None, _option("--home", "ID", "Which home; its first letters will do.")]
HomeColumn = Annotated[str | None, _option("--home-column", "TITLE", "The column of homes.")]
Kind = Annotated[
    str | None, _option("--kind", "KIND", "daily, uses, intervals or total (a running total).")
]
DateOrder = Annotated[str | None, _option("--date-order", "ORDER", "dmy, mdy or ymd.")]
Decimal = Annotated[str | None, _option("--decimal", "MARK", "The decimal mark: point or comma.")]
SheetName = Annotated[str | None, _option("--sheet", "NAME", "Which worksheet.")]
First = Annotated[str | None, _option("--from", "DATE", "The first day to use, as 2026-01-31.")]
Last = Annotated[str | None, _option("--to", "DATE", "The last day to use.")]
DropSpikes = Annotated[bool, typer.Option("--drop-spikes", help="Leave out freak days.")]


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
    strict: options.Strict = False,
) -> None:
    """Find a household's demand from a diary or a meter export."""
    from watertable.logs.fit import fit_log
    from watertable.logs.types import counted
    from watertable.scenario.keys import MOST_VARIATION

    found = fit_log(log, hints_from(context.params))
    for note in found.notes:
        remark(f"note: {note}")
    if json:
        figures = {
            "litres_per_day": found.litres_per_day,
            "sd": found.sd,
            "variation": found.variation,
            "lambda": found.lam,
            "mu": found.mu,
            "days": found.days,
        }
        result_json({"format": 1, **figures, "notes": found.notes, "warnings": found.warnings})
    else:
        result(f"demand:  # from {counted(found.days, 'day')}")
        if found.variation is None:
            result(f"  litres_per_day: {found.litres_per_day:.5g}")
            result("  # The variation is not known, so the default applies.")
        elif found.variation > MOST_VARIATION:
            result(f"  lambda: {found.lam:.4g}\n  mu: {found.mu:.4g}")
        else:
            result(f"  litres_per_day: {found.litres_per_day:.5g}")
            result(f"  variation: {max(found.variation, 0.0142):.3g}")
            result(f"  # The same as lambda {found.lam:.4g} and mu {found.mu:.4g}.")
    warn(found.warnings, strict=strict)


def hints_from(given: Mapping[str, Any]) -> "Hints":
    """From a command's parameters, which are named as in `fit`."""
    from watertable.logs.types import Hints
    from watertable.logs.units import LITRES_IN, asked_unit

    def choice(name: str, *choices: str) -> Any:
        word = given[name] and given[name].strip().lower()
        if word is not None and word not in choices:
            flag = "--" + name.replace("_", "-")
            raise typer.BadParameter(f"{quote(word)} is not {one_of(choices)}.", param_hint=flag)
        return word

    unit = given["unit"] and asked_unit(given["unit"])
    if given["unit"] is not None and not unit:
        raise typer.BadParameter(
            f"Use {one_of(LITRES_IN)}, or a multiple like 20L.", param_hint="--unit"
        )
    mark = choice("decimal", "point", "comma", ".", ",")
    return Hints(
        column=given["column"],
        unit=unit,
        home=given["home"],
        home_column=given["home_column"],
        kind=choice("kind", "daily", "uses", "intervals", "total"),
        date_order=choice("date_order", "dmy", "mdy", "ymd"),
        decimal=None if mark is None else "." if mark in ("point", ".") else ",",
        sheet=given["sheet"],
        first=_date(given["first"], "--from"),
        last=_date(given["last"], "--to"),
        drop_spikes=given["drop_spikes"],
    )


def _date(text: str | None, flag: str) -> datetime.date | None:
    try:
        return None if text is None else datetime.date.fromisoformat(text.strip())
    except ValueError:
        raise typer.BadParameter("Write the date like 2026-01-31.", param_hint=flag) from None
