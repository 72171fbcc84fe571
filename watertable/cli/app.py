"""The commands, and what becomes of their errors.

A command imports what it needs when it runs, so that --help loads nothing heavy.
"""

import gc
import glob
import os
import sys
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import typer

from watertable.cli import (
    batch,
    evidence,
    logs,
    pamphlets,
    plan,
    scenarios,
    solve,
    survey,
    translate,
)
from watertable.cli.imports import defer_rare_imports
from watertable.cli.streams import prepare_streams, remark, result, showing_input_warnings
from watertable.errors import InputError, WatertableError
from watertable.inputs.repeats import once_each
from watertable.version import __version__

_EXPANDS_WILDCARDS = os.name == "nt"
"""Windows' shells leave wildcards to each program."""
_BEFORE_NO_INPUT = ("-o", "--output", "--plot", "--set", "--column", "new", "form")
_LARGE_BLOCK = 16 * 2**20

app = typer.Typer(
    help="When to top up, leave or empty a household water tank, as a printed pamphlet.",
    epilog="Example: watertable new home.yaml && watertable pamphlet home.yaml",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"]},
)

for _command, _example in (
    (scenarios.new, "home.yaml"),
    (scenarios.check, "configs/"),
    (solve.solve, "home.yaml --set tank.litres=750"),
    (pamphlets.pamphlet, "home.yaml --language hi --strip"),
    (batch.batch, "configs/ -o pamphlets --pack"),
    (plan.plan, "survey.csv --base town.yaml --by ward"),
    (survey.form, "survey-form.xlsx"),
    (plan.follow_up, "plan/ second-visit.csv --compare round"),
    (logs.fit, "diary.csv"),
    (evidence.simulate, "home.yaml --log diary.csv"),
    (evidence.report, "home.yaml"),
    (translate.translate, "mr -o my-templates"),
    (scenarios.schema, "> scenario.schema.json"),
):
    _name = _command.__name__.replace("_", "-")
    app.command(_name, epilog=f"Example: watertable {_name} {_example}")(_command)


def _show_version(asked: bool) -> None:
    if asked:
        result(f"watertable {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def expand_wildcards(arguments: Sequence[str]) -> list[str]:
    """Expand wildcards, except in the name of a file that exists or is to be written."""
    expanded = []
    for before, typed in pairwise(("", *arguments)):
        path = typed if os.path.lexists(typed) else os.path.expandvars(os.path.expanduser(typed))  # noqa: PTH111
        is_pattern = before not in _BEFORE_NO_INPUT and not os.path.lexists(path)
        expanded += (_matches(path) if is_pattern else []) or [path]
    return expanded


def _matches(pattern: str) -> list[str]:
    """Names may hold brackets, so these are a set of characters only if nothing else fits."""
    literal = pattern.replace("[", "[[]")
    return sorted(glob.glob(literal, recursive=True) or glob.glob(pattern, recursive=True))  # noqa: PTH207


def run(arguments: list[str] | None = None) -> int:
    """Run a command. The exit code is 0 when done, 2 for bad input, and 1 for anything else."""
    if arguments is None:
        arguments = expand_wildcards(sys.argv[1:]) if _EXPANDS_WILDCARDS else sys.argv[1:]
    try:
        with showing_input_warnings():
            app(arguments, prog_name="watertable")
    except SystemExit as stop:
        if stop.code == 130:  # how typer reports Ctrl-C
            remark("Interrupted.")
            return 1
        return int(stop.code or 0)
    except InputError as error:
        for problem in once_each(error.problems):
            remark(f"error: {problem}")
        return 2
    except (WatertableError, OSError, MemoryError) as error:
        remark(f"error: {str(error) or 'There is not enough memory.'}")
        return 1
    return 0


def main() -> None:
    """Run the command line as a program, and exit with the command's code."""
    prepare_streams()
    defer_rare_imports()
    # The arrays are small: BLAS threads would only compete with a batch's workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # glibc would return each freed array to the system, and fault the next one in: a seventh of a
    # solve. Workers are told not to. This process learns the same from freeing one large block.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(_LARGE_BLOCK))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2 * _LARGE_BLOCK))
    bytes(_LARGE_BLOCK)
    # Imports and page layout make many objects and little garbage.
    gc.set_threshold(100_000)
    code = run()
    gc.freeze()  # spares a last collection on the way out
    sys.exit(code)
