"""A copy of an .xlsx in the dialect that openpyxl reads, with no style but its number formats."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import IO
from xml.etree.ElementTree import Element
from xml.sax.saxutils import quoteattr
from zipfile import ZipFile

from watertable.inputs.files.workbooks.archive import chunks, xml_of

_STYLES = "xl/styles.xml"
# "Strict Open XML" differs from the usual kind in the names of its namespaces.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"


def is_strict(root: Element) -> bool:
    return _STRICT.search(root.tag.encode()) is not None


@contextmanager
def plain_copy(archive: ZipFile) -> Iterator[IO[bytes]]:
    with TemporaryFile() as file:
        with ZipFile(file, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                if name == _STYLES:
                    copy.writestr(name, _number_formats(xml_of(archive, name)))
                elif name.endswith((".xml", ".rels")) and not name.startswith("docProps/"):
                    copy.writestr(name, _STRICT.sub(_USUAL, b"".join(chunks(archive, name))))
        yield file


def _number_formats(styles: Element) -> str:
    codes = "".join(
        f'<numFmt numFmtId="{_id(code)}" formatCode={quoteattr(code.get("formatCode", ""))}/>'
        for code in styles.iterfind("{*}numFmts/{*}numFmt")
    )
    cells = "".join(f'<xf numFmtId="{_id(xf)}"/>' for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return (
        '<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f"<numFmts>{codes}</numFmts><cellXfs>{cells}</cellXfs></styleSheet>"
    )


def _id(style: Element) -> int:
    return int(style.get("numFmtId") or 0)
