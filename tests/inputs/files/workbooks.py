"""One description of a workbook, written as each kind. No writer here shares code with a reader."""

import datetime
import struct
import zipfile
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt


class Styled(NamedTuple):
    value: object
    code: str
    shown: str


class Formula(NamedTuple):
    """With no saved result."""

    text: str


NOT_AVAILABLE = "#N/A"
KINDS = ("xlsx", "strict.xlsx", "xls", "xlsb", "ods")


def write_workbook(kind, rows, merge=None, hidden=()):
    """A sheet "Main" of `rows`, after a hidden one. `merge` is (top, bottom, column), from 0."""
    path = Path(f"book.{kind}")
    writers = {"xlsx": _xlsx, "strict.xlsx": _strict, "xls": _xls, "xlsb": _xlsb, "ods": _ods}
    writers[kind](path, {"Hidden": hidden, "Main": rows}, merge)
    return path


def rewrite(path, change):
    """Pass each member of a zipped workbook through `change`."""
    with zipfile.ZipFile(path) as archive:
        members = {name: change(archive.read(name)) for name in archive.namelist()}
    return _zip(path, members)


def _zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, *(cell[:2] if isinstance(cell, Styled) else (cell, "General"))


def _xlsx(path, sheets, merge, iso_dates=False):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, column, value, code in _cells(rows):
            typed = f"={value.text}" if isinstance(value, Formula) else value
            sheet.cell(row + 1, column + 1, typed).number_format = code
    book["Hidden"].sheet_state, book.active = "hidden", 1
    if merge:
        top, bottom, column = (number + 1 for number in merge)
        sheet.merge_cells(None, top, column, bottom, column)
    book.save(path)


def _strict(path, sheets, merge):
    def rename(xml):
        for name in (b"spreadsheetml", b"officeDocument", b"drawingml"):
            usual = b"http://schemas.openxmlformats.org/%s/2006/" % name
            xml = xml.replace(usual, b"http://purl.oclc.org/ooxml/%s/" % name)
        return xml

    _xlsx(path, sheets, merge, iso_dates=True)
    rewrite(path, rename)


def _xls(path, sheets, merge):
    book, style = xlwt.Workbook(), cache(lambda code: xlwt.easyxf(num_format_str=code))
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name == "Hidden")
        for row, column, value, code in _cells(rows):
            typed = xlwt.Formula(value.text) if isinstance(value, Formula) else value
            if value == NOT_AVAILABLE:
                sheet.row(row).set_cell_error(column, 0x2A)
            else:
                sheet.write(row, column, typed, style(code))
    if merge:
        sheet.merge(*merge, merge[2])
    book.save(path)


def record(kind, body=b""):
    def seven_bits(number):
        low, high = number & 0x7F, number >> 7
        return bytes([low | 0x80]) + seven_bits(high) if high else bytes([low])

    return seven_bits(kind) + seven_bits(len(body)) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(*targets):
    base = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        + "".join(
            f'<Relationship Id="rId{n}" Type="{base}/{kind}" Target="{target}"/>'
            for n, (kind, target) in enumerate(targets)
        )
        + "</Relationships>"
    )


def _xlsb(path, sheets, merge):
    codes, texts, members, listed = ["General"], [], {}, b""
    for n, (name, rows) in enumerate(sheets.items()):
        body = record(129) + record(148, bytes(16)) + record(145)
        body += b"".join(_xlsb_cells(rows, codes, texts)) + record(146)
        if merge and name == "Main":
            body += record(177, b"\1\0\0\0") + record(176, struct.pack("<4I", *merge, merge[2]))
            body += record(178)
        members[f"xl/worksheets/sheet{n}.bin"] = body + record(130)
        state = struct.pack("<2I", name == "Hidden", n + 1)
        listed += record(156, state + _wide(f"rId{n}") + _wide(name))
    count = struct.pack("<I", len(codes))
    formats = (record(44, struct.pack("<H", 164 + n) + _wide(c)) for n, c in enumerate(codes))
    styles = (record(47, struct.pack("<2H12x", 0, 164 + n)) for n in range(len(codes)))
    parts = [("worksheet", name.removeprefix("xl/")) for name in members]
    parts += [("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")]
    members |= {
        "[Content_Types].xml": (
            '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default '
            'Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"'
            "/></Types>"
        ),
        "_rels/.rels": _links(("officeDocument", "xl/workbook.bin")),
        "xl/_rels/workbook.bin.rels": _links(*parts),
        "xl/workbook.bin": b"".join(
            (record(131), record(143), listed, record(144), record(157, bytes(26)), record(132))
        ),
        "xl/styles.bin": b"".join(
            (
                *(record(278), record(615, count), *formats, record(616)),
                *(record(617, count), *styles, record(618), record(279)),
            )
        ),
        "xl/sharedStrings.bin": record(159, struct.pack("<2I", len(texts), len(texts)))
        + b"".join(record(19, b"\0" + _wide(text)) for text in texts)
        + record(160),
    }
    _zip(path, members)


def _xlsb_cells(rows, codes, texts):
    last = None
    for row, column, value, code in _cells(rows):
        if row != last:
            yield record(0, struct.pack("<I21x", last := row))
        codes += [code] * (code not in codes)
        head = struct.pack("<2I", column, codes.index(code))
        if isinstance(value, datetime.datetime):
            value = (value - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)
        if value == NOT_AVAILABLE:
            yield record(3, head + b"\x2a")
        elif isinstance(value, str):
            texts += [value] * (value not in texts)
            yield record(7, head + struct.pack("<I", texts.index(value)))
        elif value == int(value) < 2**29:  # Excel packs a small whole number into four bytes
            yield record(2, head + struct.pack("<i", int(value) << 2 | 2))
        else:
            yield record(5, head + struct.pack("<d", value))


def ods_of(path, tables):
    """An .ods from the XML of its tables."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style", "manifest")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>"
        '<style:style style:name="Hidden" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": f"<manifest:manifest {spaces}/>",
        "content.xml": content,
    }
    return _zip(Path(path), members)


def _ods(path, sheets, merge):
    tables = ""
    for name, rows in sheets.items():
        tables += f'<table:table table:name="{name}" table:style-name="{name}">'
        for row, cells in enumerate(rows):
            spans = {merge[2]: merge[1] - row + 1} if merge and merge[0] == row else {}
            tables += "<table:table-row>"
            tables += "".join(_ods_cell(cell, spans.get(n, 1)) for n, cell in enumerate(cells))
            tables += '<table:table-cell table:number-columns-repeated="1000"/></table:table-row>'
        tables += '<table:table-row table:number-rows-repeated="1048000">'
        tables += '<table:table-cell table:number-columns-repeated="1024"/>'
        tables += "</table:table-row></table:table>"
    ods_of(path, tables)


def _ods_cell(cell, span):
    value, code, shown = cell if isinstance(cell, Styled) else (cell, "", str(cell))
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, Formula):
        return f"<table:table-cell table:formula={quoteattr('of:=' + value.text)}/>"
    if value == NOT_AVAILABLE:
        said = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""'
    elif isinstance(value, str):
        said = 'office:value-type="string"'
    elif isinstance(value, datetime.date):
        said = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    else:
        kind = "percentage" if code == "0%" else "float"
        said = f'office:value-type="{kind}" office:value="{value}"'
    return (
        f'<table:table-cell {said} table:number-rows-spanned="{span}">'
        f"<text:p>{escape(shown)}</text:p></table:table-cell>"
    )
