"""The zip archive that every workbook but .xls is, and the parts of an .xlsx inside it."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

from watertable.errors import BadValueError
from watertable.inputs.files.text import MEGABYTE
from watertable.inputs.files.workbooks.types import Merge

_CHUNK = 1 << 22
_MERGED = re.compile(rb"""mergeCell\s+ref=["']\$?([A-Z]{1,3})\$?(\d{1,7}):[$A-Z]+(\d{1,7})["']""")
_FORMULA = re.compile(rb"</(\w+:)?f>")
_RESULT = re.compile(rb"f>\s*<(\w+:)?v>(?!0?<)")


def open_archive(path: Path, limit: int) -> ZipFile:
    """Open the archive, unless it would unpack to more than `limit` bytes."""
    archive = ZipFile(path)
    if sum(member.file_size for member in archive.infolist()) > limit:
        archive.close()
        raise BadValueError(
            f"Unpacked, the workbook is over the limit of {limit // MEGABYTE} MB.",
            "Split it, or save the sheet that you need as CSV.",
        )
    return archive


def member_named(archive: ZipFile, name: str) -> str:
    """Return the member's name as the archive spells it. Excel ignores case and slash direction."""
    names = archive.namelist()
    alike = (own for own in names if own.replace("\\", "/").lstrip("/").lower() == name.lower())
    return name if name in names else next(alike, name)


def chunks(archive: ZipFile, name: str) -> Iterator[bytes]:
    """Yield a member's bytes. It is an error if there are more than the archive declares."""
    with archive.open(member_named(archive, name)) as member:
        while chunk := member.read(_CHUNK):
            yield chunk


def xml_of(archive: ZipFile, name: str) -> Element:
    """Parse a member as XML, and return its root."""
    root: Element = fromstring(b"".join(chunks(archive, name)))
    return root


def links(archive: ZipFile, part: str) -> dict[str, str]:
    """Return the members that an Excel part refers to, by their ids. The part "" is the whole."""
    folder, name = posixpath.split(part)
    listed = xml_of(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
    targets = {link.get("Id", ""): link.get("Target", "") for link in listed}
    return {
        key: posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        for key, target in targets.items()
    }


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
