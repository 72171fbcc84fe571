"""Excel's binary .xlsb. Records and their numbers are those of Microsoft's [MS-XLSB]."""

from collections.abc import Iterator
from struct import pack, unpack, unpack_from
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS

from watertable.inputs.files.cells import cell_text
from watertable.inputs.files.workbooks.archive import chunks, links
from watertable.inputs.files.workbooks.book import HeldBook, Merge, Runs, Worksheet
from watertable.inputs.files.workbooks.xls import error_text
from watertable.inputs.files.workbooks.xlsx import value_text

_BOOK = "xl/workbook.bin"
_ROW, _PACKED, _SHARED_TEXT, _SHARED_ITEM, _FORMAT, _STYLE = 0, 2, 7, 19, 44, 47
_PROPERTIES, _SHEET, _MERGE, _CELL_STYLES = 153, 156, 176, 617
_CELLS, _ERRORS, _TRUTHS, _OWN_TEXTS = range(2, 12), (3, 11), (4, 10), (6, 8)
_UNREAD = (*range(13, 19), 62)
"""Short and rich-text cells."""


def xlsb_sheets(archive: ZipFile) -> list[Worksheet]:
    """Return the visible sheets."""
    book, members, held = list(_records(archive, _BOOK)), links(archive, _BOOK), HeldBook()
    from_1904 = any(kind == _PROPERTIES and body[0] & 1 for kind, body in book)
    codes, items = _formats(archive) or ["General"], _records(archive, "xl/sharedStrings.bin")
    shared = [cell_text(_string(body, 1), "") for kind, body in items if kind == _SHARED_ITEM]

    def text_of(kind: int, body: bytes) -> str:
        """A cell's record has its column, its style, and from the eighth byte on its value."""
        if kind == _SHARED_TEXT:
            return shared[int.from_bytes(body[8:12], "little")]
        if kind in _OWN_TEXTS:
            return cell_text(_string(body, 8), "")
        if kind in _ERRORS:
            return error_text(body[8])
        if kind in _TRUTHS:
            return str(bool(body[8]))
        value = _unpacked(body) if kind == _PACKED else unpack_from("<d", body, 8)[0]
        return value_text(value, codes[int.from_bytes(body[4:7], "little")], from_1904=from_1904)

    for sheet in (body for kind, body in book if kind == _SHEET):
        link, row, runs = _string(sheet, 8), 0, Runs()
        held.start(_string(sheet, 12 + 2 * len(link)), is_hidden=bool(sheet[0]))
        for kind, body in _records(archive, members[link]):
            if kind in _CELLS:
                (column,) = unpack_from("<I", body)
                runs.append((range(column, column + 1), text_of(kind, body)))
            elif kind == _ROW:
                held.add(range(row, row + 1), runs)
                row, runs = unpack_from("<I", body)[0], []
            elif kind == _MERGE:
                top, bottom, column = unpack_from("<3I", body)
                held.merges.append(Merge(column, top + 1, bottom + 1))
            elif kind in _UNREAD:
                raise ValueError("a cell's value is stored in an unusual way")
        held.add(range(row, row + 1), runs)
    return held.sheets


def _unpacked(body: bytes) -> float:
    """An RkNumber: a bit for hundredths, a bit for an integer, and that or the top of a double."""
    (bits,) = unpack_from("<i", body, 8)
    value: float = bits >> 2 if bits & 2 else unpack("<d", pack("<4xi", bits & ~3))[0]
    return value / 100 if bits & 1 else value


def _formats(archive: ZipFile) -> list[str]:
    """The number format of each cell style."""
    codes, used = dict(BUILTIN_FORMATS), list[int]()
    for kind, body in _records(archive, "xl/styles.bin"):
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _string(body, 2)
        elif kind == _CELL_STYLES:  # the styles before these are named ones
            used.clear()
        elif kind == _STYLE:
            used += unpack_from("<H", body, 2)
    return [codes.get(number, "General") for number in used]


def _records(archive: ZipFile, name: str) -> Iterator[tuple[int, bytes]]:
    data, at = b"".join(chunks(archive, name)) if name in archive.namelist() else b"", 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        if at + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """A number in seven bits a byte, and where it ends."""
    number = 0
    for place, byte in enumerate(data[at : at + 4]):
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return number, at + place + 1
    raise ValueError("a record is damaged")


def _string(body: bytes, at: int) -> str:
    (length,) = unpack_from("<I", body, at)
    return body[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")
