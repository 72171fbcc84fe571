"""Excel's binary .xlsb. Records and their numbers are those of Microsoft's [MS-XLSB]."""

from collections.abc import Callable, Iterator
from functools import partial
from struct import unpack_from
from typing import Any
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS

from watertable.inputs.files.workbooks.archive import chunks, links
from watertable.inputs.files.workbooks.binary import error_text, value_text
from watertable.inputs.files.workbooks.calamine import BookLayout, Cells, calamine_sheets, present
from watertable.inputs.files.workbooks.types import Merge, Worksheet

_BOOK = "xl/workbook.bin"
_ROW, _SHARED_TEXT, _SHARED_ITEM, _FORMAT, _STYLE = 0, 7, 19, 44, 47
_PROPERTIES, _SHEET, _MERGE, _CELL_STYLES = 153, 156, 176, 617
_ERRORS, _OWN_TEXTS, _NUMBERS = (3, 11), (6, 8), (2, 4, 5, 9, 10)
_UNREAD = (*range(13, 19), 62)
"""Short and rich-text cells, which calamine passes over."""


def xlsb_sheets(archive: ZipFile, limit: int) -> Iterator[Worksheet]:
    """Yield the visible sheets. A scan of their records finds what calamine leaves out."""
    book, members = list(_records(archive, _BOOK)), links(archive, _BOOK)
    from_1904 = any(kind == _PROPERTIES and body[0] & 1 for kind, body in book)
    styles = [partial(_number_text, code, from_1904) for code in _formats(archive) or ["General"]]
    shared = [len(b) for k, b in _records(archive, "xl/sharedStrings.bin") if k == _SHARED_ITEM]
    layout = BookLayout(limit)
    for body in (body for kind, body in book if kind == _SHEET):
        link = _string(body, 8)
        layout.start(_string(body, 12 + 2 * len(link)))
        _scan_sheet(layout, _records(archive, members[link]), styles, shared)
    return calamine_sheets(archive, layout)


def _scan_sheet(
    layout: BookLayout,
    records: Iterator[tuple[int, bytes]],
    styles: list[partial[str]],
    shared: list[int],
) -> None:
    row, cells, letters = 0, list[Cells](), 0
    for kind, body in records:
        if kind == _ROW:
            if cells:
                layout.add(range(row, row + 1), cells, letters)
            row, cells, letters = unpack_from("<I", body)[0], [], 0
        elif kind == _MERGE:
            top, bottom, column = unpack_from("<3I", body)
            layout.sheets[-1].merges.append(Merge(column, top + 1, bottom + 1))
        elif text := _reader(kind, body, styles):
            (column,) = unpack_from("<I", body)
            cells.append(Cells(range(column, column + 1), text))
            letters += shared[unpack_from("<I", body, 8)[0]] // 2 if kind == _SHARED_TEXT else 0
    if cells:
        layout.add(range(row, row + 1), cells, letters)


def _reader(kind: int, body: bytes, styles: list[partial[str]]) -> Callable[[Any], str] | None:
    """How to make a record's text from calamine's value. None if it is no cell with a value."""
    if kind in _UNREAD:
        raise ValueError("a cell's value is stored in an unusual way")
    if kind in _ERRORS:
        return lambda _: error_text(body[8])
    if kind in _NUMBERS:
        return styles[int.from_bytes(body[4:7], "little")]
    return _plain_text if kind in (*_OWN_TEXTS, _SHARED_TEXT) else None


def _number_text(code: str, from_1904: bool, value: Any) -> str:
    return value_text(present(value), code, from_1904=from_1904)


def _plain_text(value: Any) -> str:
    return value_text(value, "General", from_1904=False)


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
    return body[at + 4 : at + 4 + 2 * length].decode("utf-16-le")
