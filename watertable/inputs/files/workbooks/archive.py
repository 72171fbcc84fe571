"""The zip archive that every workbook but .xls is."""

import posixpath
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse

from watertable.errors import BadValueError
from watertable.inputs.files.sheets import SHEET_LIMIT
from watertable.inputs.files.text import MEGABYTE

_CHUNK = 1 << 22


def open_archive(path: Path) -> ZipFile:
    """Open the archive, unless it would unpack to more than the limit."""
    archive = ZipFile(path)
    if sum(member.file_size for member in archive.infolist()) > SHEET_LIMIT:
        archive.close()
        raise BadValueError(
            f"Unpacked, the workbook is over the limit of {SHEET_LIMIT // MEGABYTE} MB.",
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


def elements(archive: ZipFile, name: str, tag: str) -> Iterator[Element]:
    """Stream a member's elements that have this tag in any namespace, and empty each after use."""
    with archive.open(member_named(archive, name)) as xml:
        for _, element in iterparse(xml):
            if element.tag.rpartition("}")[2] == tag:
                yield element
                element.clear()


def links(archive: ZipFile, part: str) -> dict[str, str]:
    """Return the members that an Excel part refers to, by their ids and by kinds like "styles".

    The part "" is the whole.
    """
    folder, name = posixpath.split(part)
    return {
        key: posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        for link in xml_of(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
        for key in (link.get("Id", ""), posixpath.basename(link.get("Type", "")))
    }
