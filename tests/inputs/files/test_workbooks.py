"""Every kind of workbook gives the same rows, and loses nothing that a person sees in it."""

import datetime
import re
import struct
import sys
from pathlib import Path

import pytest

from tests.inputs.files.workbooks import (
    KINDS,
    NOT_AVAILABLE,
    Formula,
    Styled,
    ods_of,
    record,
    rewrite,
    write_workbook,
)
from watertable import InputError
from watertable.inputs.files.cells import ErrorCell, StoredNumber, UnsavedFormula, cell_text
from watertable.inputs.files.sheets import count_rows, read_sheets

each_kind = pytest.mark.parametrize("kind", KINDS)
each_excel_kind = pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "ods"])
MARCH = datetime.datetime(2026, 3, 9)


def rows_of(path, **options):
    return {
        sheet.name: {row.number: trimmed(row.cells) for row in sheet.rows}
        for sheet in read_sheets(Path(path), **options)
    }


def trimmed(cells):
    return cells if cells[-1] else trimmed(cells[:-1])


@each_kind
def test_values_keep_their_places_and_hidden_sheets_stay_hidden(kind):
    path = write_workbook(kind, [[], [None, "पूर्व", 12], [], [None, 0.1, None, 0]], hidden=[[1]])
    assert rows_of(path) == {"Main": {2: ["", "पूर्व", "12"], 4: ["", "0.1", "", "0"]}}
    assert isinstance(rows_of(path)["Main"][4][1], StoredNumber)
    assert count_rows(path, 10) >= 2


@each_kind
def test_formats_that_bear_on_meaning(kind):
    cells = {
        "09845012345": Styled(9845012345, "00000000000", "09845012345"),
        "95%": Styled(0.95, "0%", "95%"),
        "90%": Styled(90, r"0\%", "90%"),
        "1500.256": Styled(1500.256, "#,##0.0", "1,500.3"),
        "2026-03-09": Styled(MARCH, "dd/mm/yy", "09/03/26"),
        "2026-03-09 00:00:00": Styled(MARCH, "dd/mm/yy hh:mm", "09/03/26 00:00"),
        "2026-03-09 07:00:00": Styled(MARCH.replace(hour=7), "dd/mm/yy hh:mm", "09/03/26 07:00"),
    }
    assert rows_of(write_workbook(kind, [cells.values()]))["Main"][1] == list(cells)


@each_kind
def test_an_error_is_not_an_empty_cell(kind):
    rows = rows_of(write_workbook(kind, [[1, NOT_AVAILABLE], [NOT_AVAILABLE]]))["Main"]
    assert rows == {1: ["1", "#N/A"], 2: ["#N/A"]}
    assert isinstance(rows[2][0], ErrorCell)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "xlsb"])
def test_a_formula_without_a_result_is_not_an_empty_cell(kind):
    rows = rows_of(write_workbook(kind, [[1, Formula("2*3")]]))["Main"]
    assert isinstance(rows[1][1], UnsavedFormula)


@pytest.mark.parametrize(("results", "read"), [("00", ["=1-1", "=2*3"]), ("06", ["0", "6"])])
def test_zeros_that_only_stand_in_for_results(results, read):
    left = iter(results)
    path = write_workbook("xlsx", [[Formula("1-1"), Formula("2*3")]])
    rewrite(path, lambda x: re.sub(rb"<v ?/>|<v></v>", lambda _: b"<v>%c</v>" % ord(next(left)), x))
    assert rows_of(path)["Main"][1] == read


@each_kind
def test_a_merged_cell_counts_in_each_of_its_rows(kind):
    path = write_workbook(kind, [["a", 8], ["b"], ["c"]], merge=(0, 1, 1))
    assert rows_of(path, fill_merged=True)["Main"] == {1: ["a", "8"], 2: ["b", "8"], 3: ["c"]}
    assert rows_of(path)["Main"][2] == ["b"]


@each_kind
@pytest.mark.parametrize("name", ["a.xls", "a.XLSX", "a.csv"])
def test_a_workbook_under_another_kinds_name(kind, name):
    assert rows_of(write_workbook(kind, [[7]]).rename(name)) == {"Main": {1: ["7"]}}


@each_kind
def test_a_workbook_that_is_cut_short(kind):
    path = write_workbook(kind, [[7]])
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(InputError, match="not a readable"):
        rows_of(path)


def test_exports_that_are_only_called_xls(write):
    assert rows_of(write("a.xls", "a\tb\n1\t2\n")) == {None: {1: ["a", "b"], 2: ["1", "2"]}}
    with pytest.raises(InputError, match="web page"):
        rows_of(write("a.xls", "<html><table><tr><td>1"))


@pytest.mark.parametrize(
    ("good", "odd"),
    [
        (rb"<fill><patternFill ?/></fill>", b"<fill/>"),
        (rb'<family val="2"', b'<family val="34"'),
        (rb'<color theme="1"', b'<color rgb="0F0"'),
        (rb"<left ?/>", b'<left style="none2"/>'),
        (rb'<cellStyle name="Normal"', b'<cellStyle odd="1"'),
    ],
)
def test_styles_that_openpyxl_rejects(good, odd):
    path = write_workbook("xlsx", [[Styled(0.95, "0%", ""), Styled(MARCH, "dd/mm/yy", "")]])
    changed = []
    rewrite(path, lambda xml: changed.extend(re.findall(good, xml)) or re.sub(good, odd, xml))
    assert changed
    assert rows_of(path)["Main"] == {1: ["95%", "2026-03-09"]}


def test_a_short_xlsb_cell_is_refused():
    short = record(146), record(13, bytes(4) + b"\x1e\0\0\0") + record(146)
    with pytest.raises(InputError, match="unusual way"):
        rows_of(rewrite(write_workbook("xlsb", [[1]]), lambda data: data.replace(*short)))


def test_ods_repeats_comments_and_text_with_no_type():
    tables = """<table:table table:name="A"><table:table-row table:number-rows-repeated="2">
<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="0.5">
<office:annotation><text:p>why?</text:p></office:annotation><text:p>50%</text:p></table:table-cell>
<table:table-cell><text:p>a<text:s/><text:span>b</text:span></text:p></table:table-cell>
</table:table-row></table:table>"""
    row = ["50%", "50%", "a b"]
    assert rows_of(ods_of("a.ods", tables.replace("\n", ""))) == {"A": {1: row, 2: row}}


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (7, "000", "007"),
        (9845012345, r"\+\9\1\ 00000\ 00000", "+91 98450 12345"),
        (712345678, '"0"#', "0712345678"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (2125551234, "[<=9999999]###-####;(###) ###-####", "(212) 555-1234"),
        (1.1, "0.00", "1.10"),
        (12, '"Ward "General', "Ward 12"),
        (1234.5, '[$₹-4009] #,##0.00"/kL"_);[Red](0)', "₹ 1,234.50/kL"),
        (0.955, "0.0%_)", "95.5%"),
        (2000, '0,"kL"', "2000"),
        (-3, "0;(0)", "-3"),
        (3, "", "3"),
    ],
)
def test_a_number_as_excel_shows_it(value, code, shown):
    assert cell_text(value, code).shown == shown


def test_escaped_control_characters():
    assert cell_text("Ward office_x000D_\n2nd floor_x000d_", "") == "Ward office\n2nd floor"
    assert cell_text("tank_x1000_b", "") == "tank_x1000_b"


@each_kind
@pytest.mark.parametrize(
    ("cell", "unit"),
    [
        (Styled(100, '0.0," kL"', "0.1 kL"), ""),
        (Styled(2_500_000, '0.0,," ML"', "2,5 ML"), ""),
        (Styled(1.5, '# ?/?" kL"', "1 1/2 kL"), "kL"),
        (Styled(1.5, '# ?/4" m3"', "1 2/4 m3"), "m3"),
        (Styled(1.5, '0.0?" kL"', "1.5 kL"), "kL"),
        (Styled(15, '0.0E+00" kL"', "1.5E+01 kL"), "kL"),
        (Styled(1500, '#,##0" gal"', "1,500 gal"), "gal"),
    ],
    ids=lambda value: getattr(value, "shown", ""),
)
def test_the_unit_in_a_format_counts_only_if_it_is_the_values(kind, cell, unit):
    (read,) = rows_of(write_workbook(kind, [[cell]]))["Main"][1]
    assert (float(read), read.unit) == (cell.value, unit)


@each_excel_kind
@pytest.mark.parametrize("code", ["[hh]:mm", "hh:mm"])
def test_the_end_of_a_day_is_24_hours(kind, code):
    assert rows_of(write_workbook(kind, [[Styled(1, code, "")]]))["Main"][1] == ["24:00:00"]


@each_excel_kind
def test_the_ends_of_the_calendar(kind):
    cells = [Styled(number, "dd/mm/yy", "") for number in (-1, 2_958_465, 1e11)]
    rows = rows_of(write_workbook(kind, [[*cells, Styled(-0.5, "[hh]:mm", "")]]))["Main"]
    assert rows[1] == ["#VALUE!", "9999-12-31", "#VALUE!", "-12:00:00"]


@pytest.mark.parametrize(
    ("cells", "read"),
    [
        ('<c><v>1</v></c><c/><c t="b"><v>0</v></c><c><v>a</v></c>', ["1", "", "False", "a"]),
        ('<c r="C1"><v>1</v></c><c r="A1"><v>2</v></c>', ["2", "", "1"]),
        ('<c t="str"><f>A2</f><v/></c><c t="d"><v>2026-03-09</v></c>', ["", "2026-03-09"]),
        ('<c t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is></c>', ["ab"]),
        (
            '<c r="A1"><f t="shared" si="0">A2*2</f></c><c r="B1"><f t="shared" si="0"/></c>',
            ["=A2*2", "=B2*2"],
        ),
    ],
    ids=["no addresses", "out of order", "types", "runs of text", "shared formula"],
)
def test_the_ways_in_which_xlsx_stores_a_cell(cells, read):
    path = write_workbook("xlsx", [[1]])
    rewrite(path, lambda xml: re.sub(rb'<c r="A1".*</c>', cells.encode(), xml))
    assert rows_of(path)["Main"][1] == read


@pytest.mark.parametrize(
    ("bits", "read"), [(-12 | 2, "-3"), (1234 << 2 | 3, "12.34"), (0x3FF80000, "1.5")]
)
def test_a_packed_number_in_xlsb(bits, read):
    one, other = (record(2, struct.pack("<8xi", number)) for number in (1 << 2 | 2, bits))
    path = rewrite(write_workbook("xlsb", [[1]]), lambda data: data.replace(one, other))
    assert rows_of(path)["Main"][1] == [read]


@pytest.mark.parametrize(
    ("said", "read"),
    [
        ('"boolean" office:boolean-value="true"', "True"),
        ('"date" office:date-value="2026-03-09+02:00"', "2026-03-09+02:00"),
        ('"float"', "#VALUE!"),
    ],
)
def test_other_values_in_opendocument(said, read):
    row = f"<table:table-row><table:table-cell office:value-type={said}/></table:table-row>"
    path = ods_of("a.ods", f'<table:table table:name="A">{row}</table:table>')
    assert rows_of(path) == {"A": {1: [read]}}


def test_the_end_of_a_day_in_opendocument():
    cell = '<table:table-cell office:value-type="time" office:time-value="PT24H00M00S"/>'
    table = f'<table:table table:name="A"><table:table-row>{cell}</table:table-row></table:table>'
    assert rows_of(ods_of("a.ods", table)) == {"A": {1: ["24:00:00"]}}


FILTER = (
    b'</sheetData><autoFilter ref="A1:A2"><filterColumn colId="0"><customFilters>'
    b'<customFilter operator="" val=" "/></customFilters></filterColumn></autoFilter>'
)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"</sheetData>", FILTER),
        (b'<c r="A2"', b'<c r="A2" s=""'),
        (b'<c r="A2"', b'<c r="A2" s="99"'),
        (b"/xl/styles.xml", b"/xl/Styles.xml"),
        (b"worksheets/sheet2.xml", b"worksheets/Sheet2.xml"),
        (b"xl/workbook.xml", b"xl/Workbook.xml"),
        (b'<pageMargins left="', b'<pageMargins left="x'),
    ],
    ids=range(7),
)
def test_what_only_openpyxl_objects_to_loses_nothing(old, new):
    rows = [["name", Styled(0.95, "0%", "")], [7, NOT_AVAILABLE], [Styled(MARCH, "dd/mm/yy", "")]]
    path = rewrite(write_workbook("xlsx", rows, hidden=[[1]]), lambda xml: xml.replace(old, new))
    read = rows_of(path)
    assert read == {"Main": {1: ["name", "95%"], 2: ["7", "#N/A"], 3: ["2026-03-09"]}}
    assert isinstance(read["Main"][2][1], ErrorCell)


@each_kind
def test_only_the_sheets_that_are_read_count_towards_a_limit(kind):
    path = write_workbook(kind, [["a"], ["b"]], hidden=[[n] for n in range(30)])
    assert [count_rows(path, 99, sheet) for sheet in (None, "main", "other")] == [2, 2, 0]


@pytest.mark.parametrize(
    ("kind", "library"), [("xlsx", "openpyxl"), ("xls", "xlrd"), ("ods", "defusedxml.ElementTree")]
)
def test_a_library_that_fails_to_load_is_blamed_and_not_the_file(cli, monkeypatch, kind, library):
    path = write_workbook(kind, [["date", "litres"]])
    monkeypatch.setitem(sys.modules, library, None)
    ran = cli("fit", path)
    assert ran.code != 0
    assert f"The library {library.partition('.')[0]} cannot be loaded" in ran.err
    assert "not a readable" not in ran.err
