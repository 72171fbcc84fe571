"""The command `translate`."""

from pathlib import Path
from typing import Annotated

import typer

from watertable.cli import options
from watertable.cli.streams import remark, result, warn, write_pages
from watertable.errors import Place, refuse


def translate(
    language: Annotated[str, typer.Argument(metavar="CODE", help="A language code, such as mr.")],
    output: options.Output = Path("my-templates"),
    update: Annotated[
        bool, typer.Option("--update", help="Add today's sentences to a catalogue that exists.")
    ] = False,
    review: Annotated[
        bool, typer.Option("--review", help="Write a sheet for a speaker to check, in its place.")
    ] = False,
) -> None:
    """Write a catalogue to translate or correct. Only --update changes one that exists."""
    from watertable.inputs.files.atomic import create, write_atomically
    from watertable.outputs.languages.catalogue import load_catalogue
    from watertable.outputs.languages.extract import catalogue_text
    from watertable.outputs.languages.sentences import sentence_keys
    from watertable.outputs.printing.folders import search_path

    code = options.language_from(language)
    path = output / "locale" / f"{code}.po"
    folders = search_path(output if output.is_dir() else None)
    if update:
        write_atomically(path, catalogue_text(code, folders).encode())
    elif not review and (path.exists() or not create(path, catalogue_text(code, folders).encode())):
        mend = "Edit it, add today's sentences to it with --update, or choose another -o."
        raise refuse(Place(str(path)), "This exists already.", mend)
    folders = search_path(output if output.is_dir() else None)
    catalogue, wanted = load_catalogue(code, folders), sentence_keys(folders)
    warn(catalogue.warnings)
    if not review:
        result(str(path))
        done = wanted & catalogue.sentences.keys()
        remark(f"{len(done)} of {len(wanted)} sentences are translated.")
        remark(f"Edit it, then add `--templates {output} --language {code}` to a command.")
        return
    if not catalogue.sentences:
        mend = f"Start a catalogue with `watertable translate {code}`, and name its folder with -o."
        raise refuse(Place(code), "Nothing is translated into this language yet.", mend, "--review")

    from watertable.outputs.languages.review import review_sheet
    from watertable.outputs.printing.pdf import printable

    formats, trouble = printable(("pdf", "html"))
    sheet = review_sheet(catalogue, folders, pdf=not trouble)
    write_pages(sheet, formats, output, f"review.{code}")
    if trouble:
        raise trouble
    remark(f"Put the speaker's corrections in the file that `watertable translate {code}` writes.")
