"""What lists a batch: its index, its summary and its pack, each written a pamphlet at a time."""

import codecs
import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from watertable.advice.types import PrintedAdvice
from watertable.inputs.scenario import Scenario
from watertable.model.outcomes.cycles import DAYS_PER_YEAR
from watertable.model.table import WHEN_EMPTY
from watertable.notices import days_in_100
from watertable.outputs.languages.locales import locale_for
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.pages import EXTENSIONS
from watertable.outputs.printing.templates import Templates
from watertable.outputs.results import all_notes, sheet_code
from watertable.outputs.words import amount, tenths
from watertable.programme.batch.folder import INDEX, MADE_BY, PACK, SUMMARY, BatchFolder, Pamphlet
from watertable.programme.batch.jobs import Job
from watertable.programme.folder import digest

_HABIT_OUTCOMES = (
    *("enough_water", "dry_days_per_year", "litres_discarded_per_day", "money_per_month"),
    *("emptyings_per_month", "water_age_days"),
)
# Users' programs and formulas find columns by position, so new ones go at the end.
_COLUMNS = (
    *("name", "language", "variant", "fingerprint", "tank_litres", "litres_per_day"),
    *("target", "enough_water", "litres_bought_per_day", "litres_short_per_day"),
    *("litres_discarded_per_day", "money_per_month", "emptyings_per_month", "currency"),
    *("cost", "shortage_price", "paper", "pdf", "html", "warnings"),
    *("water_age_days", "enough_water_low", "dry_days_per_year", "is_habit", "scrub_day"),
    *(f"habit_{name}" for name in _HABIT_OUTCOMES),
    *("png", "txt", "saving_days", "loads_per_month", "save_under", "order_under", "kind"),
    *("habit_loads_per_month", "sms", "runs_out", "habit_runs_out", "backup_kind"),
    "guessed_litres_per_day",
)
_OUTCOMES = {
    "dry_days_per_year": "Dry days a year",
    "runs_out_days_per_year": "Days a year that the store runs out",
    "saving_days_per_year": "Saving days a year",
    "loads_per_month": "Loads, cans or trips a month",
    "water_age_days": "Age of the water, days",
    "emptyings_per_month": "Scrubs a month",
    "litres_discarded_per_day": "Tipped out, L a day",
    "money_per_month": "Money a month",
}
# Excel would run the first kind as a formula, and turn the others into numbers, dates or flags.
_NOT_TEXT_TO_EXCEL = re.compile(
    r"[=+\-@'].*|[\d\s.,:/%$₹()e+-]*\d[\d\s.,:/%$₹()e+-]*([ap]m)?|true|false"
    r"|(\d+[ /-]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
    r"(?(2)[ \d/-]*|[ /-]?\d[ \d,/-]*)",
    re.IGNORECASE,
)

Listed = Mapping[Job, Pamphlet]
"""The jobs that succeeded, in their order, each with the place of its files."""


def summary_row(scenario: Scenario, advice: PrintedAdvice, language: str) -> dict[str, Any]:
    """Return a pamphlet's row, but for its files and warnings, with some values for the index."""
    household, printed = advice.household, advice.printed
    rules, calibration = printed.dry_day_rules, advice.calibration
    habit = (*_HABIT_OUTCOMES, "loads_per_month", "runs_out", "runs_out_days_per_year")
    return {
        "name": scenario.name,
        "language": language,
        "variant": scenario.variant,
        "fingerprint": sheet_code(scenario, advice),
        "tank_litres": household.capacity,
        "litres_per_day": household.litres_per_day,
        "target": scenario.task.target,
        **asdict(printed.outcomes),
        "currency": scenario.currency,
        "shortage_price": advice.shortage_price,
        "paper": scenario.paper,
        "dry_days_per_year": printed.outcomes.dry_days_per_year,
        "is_habit": advice.is_habit,
        "scrub_day": printed.scrub_day,
        **{f"habit_{name}": getattr(advice.habit, name, None) for name in habit},
        "save_under": _line({rule.weekday: rule.save_under for rule in rules}),
        "order_under": _line({rule.weekday: rule.order_under for rule in rules}),
        "kind": " + ".join(dict.fromkeys(v.kind for v in scenario.vessels if v.kind)),
        "backup_kind": household.backup and household.backup.kind,
        "guessed_litres_per_day": calibration and calibration.litres_before,
        "saving_days_per_year": household.saving and DAYS_PER_YEAR * printed.outcomes.saving_days,
        "runs_out_days_per_year": printed.outcomes.runs_out_days_per_year,
        "is_plain": advice.is_habit and not any(r.save_under or r.order_under for r in rules),
        "has_saving": household.saving is not None,
        "has_backup": household.backup is not None,
        "notes": all_notes(scenario, advice),
    }


def write_summary(folder: BatchFolder, listed: Listed) -> None:
    """Draft summary.csv, with a row for each pamphlet."""
    with folder.creating(SUMMARY) as file:
        writer = csv.writer(codecs.getwriter("utf-8-sig")(file))  # Excel needs the mark
        writer.writerow(_COLUMNS)
        for row in _rows(listed):
            row["warnings"] = " ".join(row["warnings"])
            writer.writerow(_cell(row[column]) for column in _COLUMNS)


def write_index(folder: BatchFolder, listed: Listed, own: Path | None, *, pack: bool) -> None:
    """Draft index.html. `own` is the user's folder of templates, if any."""
    households = [job.scenario.task.household for job in listed]
    backups = [household.backup for household in households if household.backup]
    shown = {
        "runs_out_days_per_year": not all(backup.is_ordered for backup in backups),
        "saving_days_per_year": any(household.saving for household in households),
        "loads_per_month": bool(backups),
    }
    values = {
        "rows": (
            row | {"language_name": _language_name(row["language"]), "figures": _figures(row)}
            for row in _rows(listed)
        ),
        "outcomes": {name: title for name, title in _OUTCOMES.items() if shown.get(name, True)},
        "count": len(listed),
        "has_saving": shown["saving_days_per_year"],
        "has_backup": bool(backups),
        "summary": SUMMARY,
        "pack": PACK if pack else None,
        "amount": amount,
        "tenths": tenths,
        "days_in_100": days_in_100,
    }
    with folder.creating(INDEX) as file:
        file.write(b"<!doctype html>\n<!-- watertable batch -->\n")
        for part in Templates(search_path(own)).stream("index.html.j2", values):
            file.write(part.encode())


def pack_is_current(folder: BatchFolder, listed: Listed) -> bool:
    """Say whether the published pack is complete, and was made from exactly these jobs."""
    try:
        with (folder.path / PACK).open("rb") as file:
            head = file.read(200)
            file.seek(-6, 2)
            return _pack_comment(listed) in head and file.read() == b"%%EOF\n"
    except OSError:
        return False


def write_pack(folder: BatchFolder, listed: Listed) -> None:
    """Draft the pack: the pamphlets' PDFs, each starting on a new sheet under a bookmark."""
    from watertable.outputs.printing.joining import Part, join_pdfs

    parts = [
        Part(pamphlet.file("pdf"), f"{job.scenario.title} ({job.language})")
        for job, pamphlet in listed.items()
    ]
    with folder.creating(PACK) as file:
        join_pdfs(file, parts, "Pamphlets to print on both sides", comment=_pack_comment(listed))


def _line(by_weekday: dict[str | None, float | None]) -> float | str | None:
    """Return a low line in litres, with 0 for "when empty", or "mon 400; tue 250" if it varies."""
    litres = {day: 0.0 if level == WHEN_EMPTY else level for day, level in by_weekday.items()}
    if len(set(litres.values())) <= 1:
        return next(iter(litres.values()), None)
    return "; ".join(f"{day} {level:.10g}" for day, level in litres.items() if level is not None)


def _pack_comment(listed: Listed) -> bytes:
    return MADE_BY + f" {digest(''.join(job.key for job in listed).encode())}".encode()


def _rows(listed: Listed) -> Iterator[dict[str, Any]]:
    for pamphlet in listed.values():
        receipt = pamphlet.receipt()
        files = {
            kind: pamphlet.file(kind).name if extension in receipt["files"] else None
            for kind, extension in EXTENSIONS.items()
        }
        yield receipt["row"] | files | {"warnings": receipt["warnings"]}


def _figures(row: dict[str, Any]) -> dict[str, str]:
    """Word a row's outcomes for the index, with the habit's in brackets where it differs."""
    shown = {}
    for name in _OUTCOMES:
        own, other = row.get(name), None if row["is_plain"] else row.get(f"habit_{name}")
        shown[name] = "–" if own is None else tenths(own)
        shown[name] += "" if other is None else f"\N{NO-BREAK SPACE}({tenths(other)})"
    if row["money_per_month"] is not None:
        shown["money_per_month"] += f"\N{NO-BREAK SPACE}{row['currency']}"
    return shown


@cache
def _language_name(code: str) -> str:
    """Name a language in English and in its own words, so that a search finds it by either."""
    locale, is_own = locale_for(code)
    names = (locale.english_name, locale.display_name) if is_own else ()
    return ", ".join(dict.fromkeys(filter(None, names)))


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    return f"'{value}" if isinstance(value, str) and _NOT_TEXT_TO_EXCEL.fullmatch(value) else value
