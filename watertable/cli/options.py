"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from watertable.errors import BadValueError, one_of, quote
from watertable.outputs.printing.pages import FORMATS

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
SheetFormats = Annotated[
    str,
    typer.Option(
        "--format",
        metavar="LIST",
        help="Any of pdf, html, png (side 1, for a phone), txt (a chat message) and sms.",
    ),
]
Languages = Annotated[
    list[str] | None,
    typer.Option("--language", metavar="CODE", help="In place of the scenario's. Repeatable."),
]
TemplateFolder = Annotated[
    Path | None,
    typer.Option("--templates", metavar="DIR", help="Your own templates and catalogues."),
]
Strip = Annotated[bool, typer.Option("--strip", help="Add the true-scale measuring strip.")]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", min=1, help="Processes. Default: one a core."),
]


def formats_from(text: str, known: tuple[str, ...] = ("pdf", "html")) -> tuple[str, ...]:
    """Read the value of --format. Commas or spaces separate the formats."""
    asked = set(text.lower().replace(",", " ").split())
    if not asked or not asked <= set(known):
        message = f"{quote(text)} is not {one_of(known)}, or a list such as pdf,html."
        raise typer.BadParameter(message, param_hint="--format")
    return tuple(name for name in known if name in asked)


def sheet_formats_from(text: str) -> tuple[str, ...]:
    """Read the value of --format for a command that makes household sheets."""
    return formats_from(text, FORMATS)


def with_languages(overrides: list[str] | None, languages: list[str] | None) -> list[str]:
    """Add --language to the overrides as language=..., which also pins a for_each over it."""
    return [*(overrides or ()), *([f"language={','.join(languages)}"] if languages else ())]


def language_from(text: str) -> str:
    """Read a language's code or name from the command line."""
    from watertable.inputs.scenario.parsers.values import language_code

    try:
        return language_code(text)
    except BadValueError as error:
        raise typer.BadParameter(f"{error.cause} {error.mend}") from None
