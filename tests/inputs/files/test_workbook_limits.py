"""A small workbook that stands for a huge one is refused in 1 GB of memory."""

import struct
import zipfile

import pytest

from tests.inputs.files.workbooks import ods_of, record, rewrite, write_workbook
from tests.samples import in_a_process

resource = pytest.importorskip("resource", reason="Windows cannot limit a process in this way.")

pytestmark = pytest.mark.slow
CELL = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
MILLION = 'table:number-rows-repeated="1000000"'
WIDE = 'table:number-columns-repeated="16000"'


def refusal(path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    ran = in_a_process("check", path, preexec_fn=cap, text=True)
    assert (ran.returncode, "Traceback" in ran.stderr) == (2, False), ran.stderr
    return ran.stderr


def row(repeats, cells):
    return f"<table:table-row {repeats}>{cells}</table:table-row>"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (row(MILLION, CELL.format(WIDE, "a")), "5,000,000 cells"),
        (
            row("", CELL.format("", "a"))
            + row(MILLION, "")
            + row("", f"<table:table-cell {WIDE}/>" + CELL.format("", "a")),
            "1,000,002 rows and 16,001 columns",
        ),
        (row(MILLION, CELL.format("", "a" * 5000)), "200 MB"),
        (row("", CELL.format("", '<text:s text:c="2000000000"/>')), "200 MB"),
    ],
    ids=["repeated", "far-flung", "long text", "spaces"],
)
def test_ods(rows, words):
    hidden = f'<table:table table:name="A" table:style-name="Hidden">{rows}</table:table>'
    assert words in refusal(ods_of("a.ods", hidden))


def test_a_far_flung_cell_in_xlsb():
    far = record(0, struct.pack("<I21x", 1_000_000)) + record(5, struct.pack("<2Id", 16_000, 0, 1))
    path = write_workbook("xlsb", [[1]])
    rewrite(path, lambda data: data.replace(record(146), far + record(146)))
    assert "5,000,000 cells" in refusal(path)


def test_one_wide_row_that_is_stored_many_times_in_xlsb():
    wide = record(0, bytes(25)) + record(5, struct.pack("<2Id", 2_000_000, 0, 1))
    path = write_workbook("xlsb", [[1]])
    rewrite(path, lambda data: data.replace(record(146), wide * 100 + record(146)))
    assert "20,000,000 cells" in refusal(path)


def test_a_far_flung_row_in_xlsx():
    path = write_workbook("xlsx", [[1]])
    rewrite(path, lambda xml: xml.replace(b'<row r="1"', b'<row r="4000000000"'))
    assert "1,048,576 rows" in refusal(path)


def test_many_rows_that_each_reach_the_last_column():
    assert "20,000,000 cells" in refusal(
        write_workbook("xlsx", [["name", "extends"], *[[None] * 16_000 + [1]] * 1300])
    )


@pytest.mark.parametrize("kind", ["xlsb", "xls"])
def test_one_long_text_in_many_cells(kind):
    rows = [["name", "extends"], *[["a" * 30_000] * 100] * 70]
    assert "200 MB" in refusal(write_workbook(kind, rows))


@pytest.mark.parametrize("kind", ["ods", "xlsb", "strict.xlsx"])
def test_a_zip_bomb(kind):
    path = write_workbook(kind, [[1]])
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("more.xml", "w") as member,
    ):
        member.writelines([b" " * 1_000_000] * 201)
    assert "200 MB" in refusal(path)
