"""Write all that goes to the field and to the planner."""

import io
from collections.abc import Sequence
from pathlib import Path

from watertable.outputs.printing.joining import Part, join_pdfs
from watertable.programme.plan import finder, results
from watertable.programme.plan.assign import Plan
from watertable.programme.plan.pages import ROWS_A_PART, PlanPages
from watertable.programme.plan.printing import print_page, print_sheet
from watertable.programme.plan.storage import Drum
from watertable.programme.pool import Pool

INDEX = "index.html"
FILES = (INDEX, "pack.pdf", "storage.pdf", "finder.html", "homes.csv", "homes.xlsx")


def write_plan(
    plan: Plan,
    drums: Sequence[Drum],
    drum_litres: float,
    folder: Path,
    own: Path | None,
    pool: Pool,
) -> list[str]:
    """Into an empty folder. Returns the warnings."""
    pages, supplies = PlanPages(plan, own), finder.ladders_of(plan)
    _put(folder / "finder.html", pages.finder(supplies, finder.answers(plan, supplies, pool)))
    warnings = _write_sheets(plan, pages, folder, own, pool)
    groups = pages.groups()
    documents = {
        stem: [pages.field_list(title, homes, at) for at in range(0, len(homes), ROWS_A_PART)]
        for stem, (title, homes) in groups.items()
    }
    documents["storage"] = [pages.storage(drums, drum_litres)]
    names, troubles = _write_documents(documents, folder, pool)
    _put(folder / INDEX, pages.index({names[stem]: title for stem, (title, _) in groups.items()}))
    (folder / "homes.csv").write_bytes(results.as_csv(plan, drums))
    (folder / "homes.xlsx").write_bytes(results.as_workbook(plan, drums))
    return [*warnings, *troubles, *pages.language.warnings]


def _write_sheets(
    plan: Plan, pages: PlanPages, folder: Path, own: Path | None, pool: Pool
) -> list[str]:
    copies = {sheet: plan.copies(sheet) for sheet in plan.letters}
    calls = {
        (sheet, code): (sheet, letter, code, pages.like, own)
        for sheet, letter in plan.letters.items()
        for code in copies[sheet]
    }
    printed, parts = pool.map("Printing the sheets", print_sheet, calls), []
    for (sheet, code), made in printed.items():
        letter, count = plan.letters[sheet], copies[sheet][code]
        (path := folder / results.sheet_file(letter, code)).write_bytes(made.pdf or b"")
        parts.append(Part(path, f"Sheet {letter} ({code}) × {count}", count))
    with (folder / "pack.pdf").open("wb") as file:
        join_pdfs(file, parts, "Sheets to print on both sides")
    return [warning for made in printed.values() for warning in made.warnings]


def _write_documents(
    documents: dict[str, list[str]], folder: Path, pool: Pool
) -> tuple[dict[str, str], list[str]]:
    """Each as a PDF, or else as HTML. Returns their names, and why any is not a PDF."""
    calls = {
        (stem, i): (html,) for stem, parts in documents.items() for i, html in enumerate(parts)
    }
    printed, names, troubles = pool.map("Printing the lists", print_page, calls), {}, []
    for stem, parts in documents.items():
        made = [printed[stem, index] for index in range(len(parts))]
        pdfs = [Part(io.BytesIO(pdf), stem) for pdf in made if isinstance(pdf, bytes)]
        names[stem] = f"{stem}.pdf" if len(pdfs) == len(made) else f"{stem}.html"
        if len(pdfs) < len(made):
            _put(folder / names[stem], "".join(parts))
            why = next(pdf for pdf in made if isinstance(pdf, str))
            troubles.append(f"Print {names[stem]} from a browser. {why}")
            continue
        with (folder / names[stem]).open("wb") as file:
            join_pdfs(file, pdfs, stem, new_sheets=False)
    return names, troubles


def _put(path: Path, html: str) -> None:
    path.write_bytes(html.encode())
