"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from watertable.errors import BadValueError, one_of, quote

File = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario file.", readable=False)]
Paths = Annotated[
    list[Path],
    typer.Argument(metavar="PATH...", help="YAML files, spreadsheets or folders.", readable=False),
]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a scenario's key. Repeatable."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Make a warning a failure.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")]
Formats = Annotated[str, typer.Option("--format", metavar="LIST", help="pdf, html, or both.")]
Languages = Annotated[
    list[str] | None,
    typer.Option("--language", metavar="CODE", help="In place of the scenario's. Repeatable."),
]
TemplateFolder = Annotated[
    Path | None,
    typer.Option("--templates", metavar="DIR", help="Your own templates and catalogues."),
]
Strip = Annotated[bool, typer.Option("--strip", help="Add the true-scale measuring strip.")]


def _log_option(name: str, metavar: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        name, metavar=metavar, help=text, rich_help_panel="Reading the log"
    )
    return option


Column = Annotated[str | None, _log_option("--column", "TITLE", "The column that holds the water.")]
Unit = Annotated[str | None, _log_option("--unit", "UNIT", "L, dL, mL, kL, m3, gal, ukgal or ft3.")]
Home = Annotated[str | None, _log_option("--home", "ID", "Which home; its first letters will do.")]
Kind = Annotated[
    str | None,
    _log_option("--kind", "KIND", "daily, uses, intervals or total (a meter's running total)."),
]
DateOrder = Annotated[str | None, _log_option("--date-order", "ORDER", "dmy, mdy or ymd.")]
Decimal = Annotated[str | None, _log_option("--decimal", "MARK", "point or comma.")]
SheetName = Annotated[str | None, _log_option("--sheet", "NAME", "Which worksheet.")]
First = Annotated[str | None, _log_option("--from", "DATE", "The first day to use, as 2026-01-31.")]
Last = Annotated[str | None, _log_option("--to", "DATE", "The last day to use.")]
DropSpikes = Annotated[
    bool,
    typer.Option("--drop-spikes", help="Leave out freak days.", rich_help_panel="Reading the log"),
]

_FORMATS = ("pdf", "html")


def formats_from(text: str) -> tuple[str, ...]:
    asked = {word.strip().lower() for word in text.split(",")}
    if not asked <= set(_FORMATS):
        message = f"{quote(text)} is not {one_of((*_FORMATS, 'pdf,html'))}."
        raise typer.BadParameter(message, param_hint="--format")
    return tuple(name for name in _FORMATS if name in asked)


def with_languages(overrides: list[str] | None, languages: list[str] | None) -> list[str]:
    """--language is --set language=..., which also pins a for_each over languages."""
    return [*(overrides or ()), *([f"language={','.join(languages)}"] if languages else ())]


def language_from(text: str) -> str:
    from watertable.scenario.values import language_code

    try:
        return language_code(text)
    except BadValueError as error:
        raise typer.BadParameter(f"{error.cause} {error.mend}") from None
