"""Join PDFs into one, with a bookmark for each.

pypdf's writer holds a whole document in memory. So pypdf reads and serialises the objects here,
and each part's are written out before the next is opened.
"""

from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from pypdf import PdfReader
from pypdf.generic import IndirectObject, NameObject, PdfObject

_CATALOG, _PAGES, _OUTLINES, _INFO = 1, 2, 3, 4


class Part(NamedTuple):
    """One of the PDFs to join, with the title of its bookmark and its number of copies."""

    source: Path | BinaryIO
    bookmark: str
    copies: int = 1


def join_pdfs(
    file: BinaryIO,
    parts: Sequence[Part],
    title: str,
    *,
    comment: bytes = b"watertable",
    new_sheets: bool = True,
) -> None:
    """Write the parts to `file` as one PDF.

    The `comment` stands in its first bytes, so that a later run can recognise it.
    With `new_sheets`, each copy starts on a sheet of its own when printed on both sides.
    """
    file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n% " + comment + b"\n")
    writer, starts = _Writer(file), []
    for part in parts:
        with PdfReader(part.source) as reader:
            starts.append(writer.add(reader, part.copies, even=new_sheets))
    writer.finish(title, [part.bookmark for part in parts], starts)


def _text(text: str) -> str:
    return f"<FEFF{text.encode('utf-16-be').hex()}>"


class _Writer:
    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self.offsets = array("Q", [0] * (_INFO + 1))
        self.pages = array("Q")

    def add(self, reader: PdfReader, copies: int, *, even: bool) -> int:
        """Append a part, and return its first page's object number. Copies share contents."""
        numbers: dict[int, int] = {}
        waiting: list[IndirectObject] = []

        def renumber(value: Any) -> Any:
            if isinstance(value, IndirectObject):
                if value.pdf is None:  # done already: the object holding it is shared
                    return value
                if value.idnum not in numbers:
                    numbers[value.idnum] = self.reserve()
                    waiting.append(value)
                return IndirectObject(numbers[value.idnum], 0, None)
            if isinstance(value, dict | list):
                for key, item in list(
                    value.items() if isinstance(value, dict) else enumerate(value)
                ):
                    value[key] = renumber(item)
            return value

        first, size, pages = len(self.pages), reader.pages[0].mediabox, {}
        for page in reader.pages:
            assert page.indirect_reference is not None
            page[NameObject("/Parent")] = IndirectObject(_PAGES, 0, None)
            pages[page.indirect_reference.idnum] = page
            self.pages.append(renumber(page.indirect_reference).idnum)
        while waiting:
            old = waiting.pop().idnum
            self.put(numbers[old], renumber(pages.get(old) or reader.get_object(old)))
        box = f"/MediaBox[0 0 {size.width} {size.height}]"
        blank = [f"<</Type/Page/Parent {_PAGES} 0 R/Resources<<>>{box}>>"] * (even * len(pages) % 2)
        one_copy: list[str | PdfObject] = [*pages.values(), *blank]
        for body in (*blank, *one_copy * (copies - 1)):
            self.pages.append(self.reserve())
            self.put(self.pages[-1], body)
        return self.pages[first]

    def finish(self, name: str, titles: Sequence[str], starts: Sequence[int]) -> None:
        """Write the bookmarks, the list of pages and the cross-reference table."""
        marks = [self.reserve() for _ in titles]
        for mark, title, page in zip(marks, titles, starts, strict=True):
            links = f"/Prev {mark - 1} 0 R" * (mark != marks[0])
            links += f"/Next {mark + 1} 0 R" * (mark != marks[-1])
            goes = f"/Parent {_OUTLINES} 0 R/Dest[{page} 0 R/Fit]"
            self.put(mark, f"<</Title{_text(title)}{goes}{links}>>")
        ends = f"/First {marks[0]} 0 R/Last {marks[-1]} 0 R"
        self.put(_OUTLINES, f"<</Type/Outlines{ends}/Count {len(marks)}>>")
        kids = " ".join(f"{page} 0 R" for page in self.pages)
        self.put(_PAGES, f"<</Type/Pages/Count {len(self.pages)}/Kids[{kids}]>>")
        self.put(_INFO, f"<</Title{_text(name)}>>")
        view = "/PageMode/UseOutlines"
        view += "/ViewerPreferences<</Duplex/DuplexFlipLongEdge/PrintScaling/None>>"
        self.put(_CATALOG, f"<</Type/Catalog/Pages {_PAGES} 0 R/Outlines {_OUTLINES} 0 R{view}>>")
        table, size = self.file.tell(), len(self.offsets)
        self.file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self.file.writelines(b"%010d 00000 n \n" % offset for offset in self.offsets[1:])
        trailer = f"trailer\n<</Size {size}/Root {_CATALOG} 0 R/Info {_INFO} 0 R>>"
        self.file.write(f"{trailer}\nstartxref\n{table}\n%%EOF\n".encode())

    def reserve(self) -> int:
        """Return a new object number."""
        self.offsets.append(0)
        return len(self.offsets) - 1

    def put(self, number: int, body: str | PdfObject) -> None:
        """Write the object with this number."""
        self.offsets[number] = self.file.tell()
        self.file.write(b"%d 0 obj\n" % number)
        if isinstance(body, PdfObject):
            body.write_to_stream(self.file)
        else:
            self.file.write(body.encode())
        self.file.write(b"\nendobj\n")
