"""Excel's .xlsx, also as Strict Open XML, streamed a row at a time.

Only the parts that bear on values are parsed. openpyxl's own reader objects to styles, filters and
spellings that Excel accepts, and gives a formula or its result, never both.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.formula.translate import Translator
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from watertable.inputs.files.cells import ErrorCell, UnsavedFormula, cell_text
from watertable.inputs.files.workbooks.archive import chunks, elements, links, member_named, xml_of
from watertable.inputs.files.workbooks.book import Merge, Rows, Worksheet, too_large

_LAST_ROW = 1_048_576
_MERGED = re.compile(rb"""mergeCell\s+ref=["']\$?([A-Z]{1,3})\$?(\d{1,7}):[$A-Z]+(\d{1,7})["']""")
_RESULT = re.compile(rb"f>\s*<(\w+:)?v>(?!0?<)")
_is_date = lru_cache(maxsize=256)(is_date_format)
_is_duration = lru_cache(maxsize=256)(is_timedelta_format)


def value_text(value: object, code: str, *, from_1904: bool) -> str:
    """Write a value of any Excel workbook as text. A number with a date's format counts days."""
    if isinstance(value, bool) or not (isinstance(value, int | float) and _is_date(code)):
        return cell_text(value, code)
    epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
    if value >= 0 or _is_duration(code):
        with suppress(OverflowError, ValueError):
            return cell_text(from_excel(value, epoch, timedelta=_is_duration(code)), code)
    return ErrorCell("#VALUE!")


class XlsxBook:
    """A workbook's parts. Its texts and styles are parsed only when a cell needs them."""

    def __init__(self, archive: ZipFile) -> None:
        main = next(n for n in links(archive, "").values() if re.search(r"(?i)book\d*\.xml$", n))
        self._book = xml_of(archive, main)
        self._archive, self._members = archive, links(archive, main)
        self._from_1904 = self._says("workbookPr", "date1904")

    def _says(self, tag: str, attribute: str) -> bool:
        return any(one.get(attribute) in ("1", "true") for one in self._book.iterfind("{*}" + tag))

    def sheets(self) -> Iterator[Worksheet]:
        """Yield the visible sheets."""
        for sheet in self._book.iterfind("{*}sheets/{*}sheet"):
            link = next((said for name, said in sheet.items() if name.endswith("}id")), None)
            member = link and self._members.get(link)
            is_hidden = sheet.get("state") in ("hidden", "veryHidden")
            if member and not is_hidden and "chartsheets/" not in member:
                name, count = sheet.get("name", ""), partial(self._count_rows, member)
                yield Worksheet(name, self._rows(member), self._merges(member), count)

    def _count_rows(self, member: str, stop: int) -> int:
        """Count the sheet's rows that hold a value, and give up soon after `stop`."""
        count, open_row = 0, False
        for chunk in chunks(self._archive, member):
            *rows, rest = [b"</v>" in row or b"</is>" in row for row in chunk.split(b"</row>")]
            if rows:
                count += (rows[0] or open_row) + sum(rows[1:])
            open_row = rest or (open_row and not rows)
            if count > stop:
                break
        return count

    @cached_property
    def _shared(self) -> list[str]:
        return [cell_text(_words(item), "") for item in self._part("sharedStrings", "si")]

    def _part(self, kind: str, tag: str) -> Iterator[Element]:
        """Stream the elements of a part that a workbook may lack."""
        for name in (self._members.get(kind, ""), f"xl/{kind}.xml"):
            member = member_named(self._archive, name)
            if member in self._archive.namelist() and self._archive.getinfo(member).file_size:
                return elements(self._archive, member, tag)
        return iter(())

    @cached_property
    def _codes(self) -> dict[str, str]:
        """The number format of each cell style, by the style's index as text."""
        codes, used = {str(number): code for number, code in BUILTIN_FORMATS.items()}, []
        for styles in self._part("styles", "styleSheet"):
            for own in styles.iterfind("{*}numFmts/{*}numFmt"):
                codes[own.get("numFmtId", "")] = own.get("formatCode") or "General"
            used = [style.get("numFmtId", "") for style in styles.iterfind("{*}cellXfs/{*}xf")]
        return {str(index): codes.get(number, "General") for index, number in enumerate(used)}

    def _merges(self, member: str) -> Iterator[Merge]:
        """Merged ranges are listed after the rows, so the bytes are searched for them first."""
        ranges, tail = set(), b""
        for chunk in chunks(self._archive, member):
            ranges.update(_MERGED.findall(tail + chunk))
            tail = chunk[-100:]
        for letters, first, last in ranges:
            yield Merge(column_index_from_string(letters.decode()) - 1, int(first), int(last))

    def _rows(self, member: str) -> Rows:
        # A program that cannot calculate may save 0 for each of the sheet's results.
        results = map(_RESULT.search, chunks(self._archive, member))
        is_uncalculated = self._says("calcPr", "fullCalcOnLoad") and not any(results)
        no_result = ("", "0") if is_uncalculated else ("",)
        number, originals = 0, dict[str | None, tuple[str, str]]()
        for row in elements(self._archive, member, "row"):
            last, number = number, int(float(row.get("r") or number + 1))
            if number > max(last, _LAST_ROW) + 1:
                raise too_large(f"A sheet has a cell past Excel's limit of {_LAST_ROW:,} rows")
            space = row.tag.removesuffix("row")
            cells, column = list[str](), 0
            for cell in row.findall(f"{space}c"):
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                inline, formula = cell.find(f"{space}is"), cell.find(f"{space}f")
                stored = cell.findtext(f"{space}v", "") if inline is None else _words(inline)
                if formula is not None and formula.text and formula.get("t") == "shared":
                    originals[formula.get("si")] = f"={formula.text}", cell.get("r", "A1")
                # A formula whose result is text, even empty text, has a type that says so.
                is_text = inline is not None or cell.get("t") == "str"
                cells += [""] * (column - len(cells))
                if formula is not None and stored in no_result and not is_text:
                    cells[column - 1] = _unsaved(cell, formula, originals)
                elif is_text:
                    cells[column - 1] = cell_text(stored, "")
                elif stored:
                    cells[column - 1] = self._text(cell, stored)
            if cells:
                yield number, cells

    def _text(self, cell: Element, stored: str) -> str:
        """Write what is stored as the cell's type and style say. With no type, it may be text."""
        kind, style = cell.get("t"), cell.get("s", "").lstrip("0") or "0"
        if kind == "s":
            return self._shared[int(stored)]
        if kind == "e":
            return ErrorCell(stored)
        if kind == "b":
            return str(stored not in ("0", "false"))
        try:
            value = from_ISO8601(stored) if kind == "d" else float(stored) + 0.0  # -0 becomes 0
        except ValueError:
            if kind == "n":
                raise
            return cell_text(stored, "")
        return value_text(value, self._codes.get(style, "General"), from_1904=self._from_1904)


def _unsaved(cell: Element, formula: Element, originals: dict[str | None, tuple[str, str]]) -> str:
    """Return a cell's formula. One that was filled into many cells is stored only in the first."""
    if formula.text or formula.get("si") not in originals:
        return UnsavedFormula(f"={formula.text or ''}")
    original = Translator(*originals[formula.get("si")])
    return UnsavedFormula(original.translate_formula(cell.get("r")))


def _words(item: Element) -> str:
    """Join a text and its formatted runs, without its phonetic reading."""
    space = item.tag[: item.tag.find("}") + 1]
    return "".join(run.findtext(f"{space}t", "") for run in (item, *item.findall(f"{space}r")))
