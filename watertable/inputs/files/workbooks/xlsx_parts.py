"""Find the sheets inside an .xlsx, and answer the questions that need no cell to be parsed."""

import re
from typing import NamedTuple
from zipfile import ZipFile

from watertable.inputs.files.workbooks.archive import chunks, links, xml_of
from watertable.inputs.files.workbooks.types import Merge

_MERGED = re.compile(rb"""mergeCell\s+ref=["']\$?([A-Z]{1,3})\$?(\d{1,7}):[$A-Z]+(\d{1,7})["']""")
_FORMULA = re.compile(rb"</(\w+:)?f>")
_RESULT = re.compile(rb"f>\s*<(\w+:)?v>(?!0?<)")


class SheetPart(NamedTuple):
    """The member that holds a sheet's cells, and whether the sheet is hidden."""

    member: str
    is_hidden: bool


class XlsxParts:
    """The members of the archive that make up the workbook."""

    def __init__(self, archive: ZipFile) -> None:
        main = next(n for n in links(archive, "").values() if re.search(r"(?i)book\d*\.xml$", n))
        book = xml_of(archive, main)
        self.archive, self.members = archive, links(archive, main)
        self.sheets = {
            sheet.get("name", ""): SheetPart(
                self.members.get(link, ""), sheet.get("state") in ("hidden", "veryHidden")
            )
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id")
        }
        self.is_strict = "purl.oclc.org" in book.tag
        """Whether it is Strict Open XML, whose namespaces have other names."""
        self.from_1904, self._asks_for_calculation = (
            any(element.get(attribute) in ("1", "true") for element in book.iterfind(f"{{*}}{tag}"))
            for tag, attribute in (("workbookPr", "date1904"), ("calcPr", "fullCalcOnLoad"))
        )

    def has_formulas(self, name: str) -> bool:
        """Tell whether the sheet has any formula."""
        return any(map(_FORMULA.search, chunks(self.archive, self.sheets[name].member)))

    def is_uncalculated(self, name: str) -> bool:
        """Tell whether a program that cannot calculate saved 0 for each of the sheet's results."""
        xml = chunks(self.archive, self.sheets[name].member)
        return self._asks_for_calculation and not any(map(_RESULT.search, xml))

    def merges(self, name: str) -> list[Merge]:
        """Return the sheet's merged ranges, which openpyxl gives only for a book held in memory."""
        ranges, tail = set(), b""
        for chunk in chunks(self.archive, self.sheets[name].member):
            ranges.update(_MERGED.findall(tail + chunk))
            tail = chunk[-100:]
        return [
            Merge(column_index(letters.decode()), int(first), int(last))
            for letters, first, last in ranges
        ]

    def count_rows(self, name: str, stop: int) -> int:
        """Count the sheet's rows that hold a value, and give up soon after `stop`."""
        count, open_row = 0, False
        for chunk in chunks(self.archive, self.sheets[name].member):
            *rows, rest = [b"</v>" in row or b"</is>" in row for row in chunk.split(b"</row>")]
            if rows:
                count += (rows[0] or open_row) + sum(rows[1:])
            open_row = rest or (open_row and not rows)
            if count > stop:
                break
        return count


def column_index(letters: str) -> int:
    """Return the index, from 0, of the column with these capital letters."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1
