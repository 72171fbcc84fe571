"""index.html and summary.csv. Both are written a row at a time."""

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from watertable.inputs.files.atomic import replacing
from watertable.notices import days_in_100
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.pages import FORMATS
from watertable.outputs.printing.templates import Templates
from watertable.outputs.words import amount, tenths
from watertable.programme.batch.folder import INDEX, PACK, SUMMARY, BatchFolder
from watertable.programme.batch.jobs import Job
from watertable.programme.batch.summary import COLUMNS

# Excel would run the first kind as a formula, and turn the others into numbers, dates or flags.
_NOT_TEXT_TO_EXCEL = re.compile(
    r"[=+\-@'].*|[\d\s.,:/%$₹()e+-]*\d[\d\s.,:/%$₹()e+-]*([ap]m)?|true|false"
    r"|(\d+[ /-]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
    r"(?(2)[ \d/-]*|[ /-]?\d[ \d,/-]*)",
    re.IGNORECASE,
)


def write_summary(folder: BatchFolder, jobs: Sequence[Job]) -> None:
    """Write summary.csv, with a row for each pamphlet."""
    with replacing(folder.path / SUMMARY, folder.state) as file:
        writer = csv.writer(codecs.getwriter("utf-8-sig")(file))  # Excel needs the mark
        writer.writerow(COLUMNS)
        for row in _rows(folder, jobs):
            row["warnings"] = " ".join(row["warnings"])
            writer.writerow(_cell(row[column]) for column in COLUMNS)


def write_index(folder: BatchFolder, jobs: Sequence[Job], own: Path | None, *, pack: bool) -> None:
    """Write index.html. `own` is the user's folder of templates, if any."""
    values = {
        "rows": _rows(folder, jobs),
        "count": len(jobs),
        "has_saving": any(job.scenario.task.household.saving for job in jobs),
        "has_backup": any(job.scenario.task.household.backup for job in jobs),
        "summary": SUMMARY,
        "pack": PACK if pack else None,
        "amount": amount,
        "tenths": tenths,
        "days_in_100": days_in_100,
    }
    with replacing(folder.path / INDEX, folder.state) as file:
        file.write(b"<!doctype html>\n<!-- watertable batch -->\n")
        for part in Templates(search_path(own)).stream("index.html.j2", values):
            file.write(part.encode())


def _rows(folder: BatchFolder, jobs: Sequence[Job]) -> Iterator[dict[str, Any]]:
    for job in jobs:
        receipt = folder.receipt(job.name)
        files = {k: f"{job.name}.{k}" if k in receipt["files"] else None for k in FORMATS}
        yield receipt["row"] | files | {"warnings": receipt["warnings"]}


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return f"'{value}" if isinstance(value, str) and _NOT_TEXT_TO_EXCEL.fullmatch(value) else value
