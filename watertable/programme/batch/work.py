"""What a worker process does: solve a task, or make one pamphlet."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from watertable.advice.types import PrintedAdvice
from watertable.errors import WatertableError
from watertable.inputs.scenario import Scenario
from watertable.outputs.printing.pages import needs_pdf
from watertable.outputs.results import all_warnings
from watertable.programme.batch.folder import BatchFolder, Receipt
from watertable.programme.batch.jobs import Job, Options
from watertable.programme.batch.summary import summary_row
from watertable.programme.folder import digest

if TYPE_CHECKING:
    from watertable.outputs.pamphlet.maker import PamphletMaker

_NO_STRIP = "It has no measuring strip, because the tank's height is not given."


class Built(NamedTuple):
    """What a worker reports once it has written a pamphlet."""

    warnings: list[str]
    no_pdf: WatertableError | None
    """Why this machine can make no PDF. The HTML is then written, asked for or not."""
    printer_note: str | None


def solve(scenario: Scenario) -> PrintedAdvice:
    """Compute the advice that all pamphlets with this scenario's task share."""
    from watertable.advice.advise import printed_advice

    return printed_advice(scenario.task, scenario.place)


def build(job: Job, advice: PrintedAdvice, options: Options) -> Built:
    """Draft a pamphlet's files and its receipt."""
    from watertable.outputs.printing.pdf import printable, printer_note

    scenario, strip = job.scenario, options.strip and bool(job.scenario.heights)
    formats, no_pdf = printable(options.formats)
    maker = _maker(options.templates)
    made = maker.make(scenario, advice, job.language, formats=formats, strip=strip)
    warnings = [*map(str, all_warnings(scenario, advice)), *made.warnings]
    if options.strip and not strip:
        warnings.append(_NO_STRIP)
    if options.strict and warnings:
        raise strict_failure(warnings)
    files, row = made.files(formats), summary_row(scenario, advice, job.language)
    hashes = {kind: digest(data) for kind, data in files.items()}
    receipt = Receipt(key=job.key, files=hashes, warnings=warnings, row=row)
    BatchFolder(options.output).store(job.name, files, receipt)
    return Built(warnings, no_pdf, printer_note() if needs_pdf(formats) else None)


def strict_failure(warnings: list[str]) -> WatertableError:
    """Return the error for a pamphlet that has warnings under --strict."""
    return WatertableError(f"--strict makes a warning a failure. {' '.join(warnings)}")


@cache
def _maker(templates: Path | None) -> "PamphletMaker":
    from watertable.outputs.pamphlet.maker import PamphletMaker

    return PamphletMaker(templates)
