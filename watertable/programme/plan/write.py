"""Write all that goes to the field and to the planner."""

import io
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from watertable.errors import WatertableError
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.joining import Part, join_pdfs
from watertable.outputs.printing.pages import Pages
from watertable.outputs.printing.pdf import Layout
from watertable.programme.plan import finder
from watertable.programme.plan.folder import PlanFolder
from watertable.programme.plan.lists import CHANGED, field_lists
from watertable.programme.plan.pages import PlanPages
from watertable.programme.plan.previous import LETTERS, record_of
from watertable.programme.plan.results import PlanResults, as_csv, messages_csv, sheet_file
from watertable.programme.plan.types import Planned, copies_for
from watertable.programme.pool import Pool, Step

INDEX, PACK = "index.html", "pack.pdf"
_Documents = dict[str, Callable[..., list[str]]]
"""For each file's stem, the function that gives its HTML, whole or `in_parts`."""
_maker = cache(PamphletMaker)


def main_files(formats: Sequence[str], *, messages: bool, cut: bool) -> list[str]:
    """Name the files that every plan with these options has."""
    page = "pdf" if "pdf" in formats else "html"
    names = [INDEX, *[PACK] * (page == "pdf"), f"storage.{page}", "finder.html"]
    names += ["homes.csv", "homes.xlsx", *["messages.csv"] * messages, *[f"cut.{page}"] * cut]
    return names + ["cut-messages.csv"] * (messages and cut)


class PlanWriter:
    """Drafts a plan's files into its folder."""

    def __init__(
        self,
        results: PlanResults,
        folder: PlanFolder,
        templates: Path | None,
        formats: Sequence[str],
    ) -> None:
        self._results, self._plan, self._folder = results, results.plan, folder
        self._templates, self._formats = templates, formats
        self._pages = PlanPages(results.plan, templates)
        self._warnings: list[str] = []
        _maker.cache_clear()  # an earlier plan in this process may have loaded other templates

    def write(self, earlier_warnings: list[str], pool: Pool, *, messages: bool) -> list[str]:
        """Write every file, and return the warnings that arose. The index shows both kinds."""
        plan, pages, folder, cut = self._plan, self._pages, self._folder, self._results.cut
        choices = finder.choices_of(plan)
        documents: _Documents = {x.stem: partial(pages.field_list, x) for x in field_lists(plan)}
        documents["storage"] = partial(pages.storage, self._results.remedies)
        if cut:
            documents["cut"] = partial(pages.cut, cut)
        steps = finder.climbing(plan, choices), self._printing_sheets(), self._printing(documents)
        climbed, sheets, printed = pool.map_together("Filling the finder, and printing", *steps)
        kind = "html" if "html" in self._formats else self._formats[0]
        link = partial(sheet_file, language=pages.language.code, extension=kind)
        values = finder.page_values(plan, choices, climbed, link)
        folder.add("finder.html", pages.finder(values).encode())
        self._write_sheets(sheets)
        names = self._write_documents(documents, printed)
        if messages:
            names["messages"] = "messages.csv"
            folder.add(names["messages"], messages_csv(pages.messages()))
        if messages and cut:
            names["cut-messages"] = "cut-messages.csv"
            folder.add(names["cut-messages"], messages_csv(pages.cut_messages(cut)))
        folder.add("homes.csv", as_csv(self._results.rows()))
        with folder.creating("homes.xlsx") as file:  # openpyxl writes temporary files
            file.write(self._results.as_workbook())
        folder.add(LETTERS, record_of(plan))
        warnings = list(dict.fromkeys([*self._warnings, *pages.warnings]))
        folder.add(INDEX, pages.index(names, self._formats, earlier_warnings + warnings).encode())
        return warnings

    def _printing_sheets(self) -> Step:
        """Print each sheet in its homes' languages, and in the finder's, which links to it."""
        like, copies = self._pages.like, copies_for(self._plan.homes)
        calls = {
            (letter, code): (self._templates, self._formats, sheet.content, letter, like, code)
            for letter, sheet in self._plan.printed.items()
            for code in (*copies.get(letter, ()), self._pages.language.code)
        }
        return Step(_print_sheet, calls)

    def _write_sheets(self, sheets: dict[tuple[str, str], Pages]) -> None:
        plan = self._plan
        for (letter, code), made in sheets.items():
            self._warnings += made.warnings
            for extension, data in made.files(self._formats).items():
                self._folder.add(sheet_file(letter, code, extension), data)
        if "pdf" in self._formats:
            self._write_pack(PACK, plan.homes)
            if plan.is_replanned:
                self._write_pack(CHANGED + PACK, (one for one in plan.homes if one.needs_visit))

    def _write_pack(self, name: str, homes: Iterable[Planned]) -> None:
        parts = [
            Part(self._folder.drafted(sheet_file(x, code)), f"Sheet {x} ({code}) × {n}", n)
            for x, copies in copies_for(homes).items()
            for code, n in copies.items()
        ]
        if parts:
            with self._folder.creating(name) as file:
                join_pdfs(file, parts, "Sheets to print on both sides")

    def _printing(self, documents: _Documents) -> Step:
        calls = {
            (stem, number): (html,)
            for stem, parts_of in (documents.items() if "pdf" in self._formats else ())
            for number, html in enumerate(parts_of(in_parts=True))
        }
        return Step(_print_page, calls)

    def _write_documents(
        self, documents: _Documents, printed: dict[tuple[str, int], bytes | str]
    ) -> dict[str, str]:
        """Write each document, and return the file to link for each stem."""
        names = {}
        for stem, parts_of in documents.items():
            made = [pdf for (of, _), pdf in printed.items() if of == stem]
            pdfs = [Part(io.BytesIO(pdf), stem) for pdf in made if isinstance(pdf, bytes)]
            names[stem] = f"{stem}.html"
            if why_not := next((pdf for pdf in made if isinstance(pdf, str)), None):
                self._warnings.append(f"Print {names[stem]} from a browser. {why_not}")
            if why_not or not pdfs or "html" in self._formats:
                self._folder.add(names[stem], parts_of(in_parts=False)[0].encode())
            if pdfs and not why_not:
                names[stem] = f"{stem}.pdf"
                with self._folder.creating(names[stem]) as file:
                    join_pdfs(file, pdfs, stem, new_sheets=False)
        return names


def _print_sheet(templates: Path | None, formats: Sequence[str], *sheet: Any) -> Pages:
    """Call `make_shared` on this process's own maker, which keeps the templates loaded."""
    return _maker(templates).make_shared(*sheet, formats=formats)


def _print_page(html: str) -> bytes | str:
    """Return the PDF, or else why there is none: a survey may hold letters that no font has."""
    try:
        return Layout(html).write()
    except WatertableError as error:
        return str(error)
