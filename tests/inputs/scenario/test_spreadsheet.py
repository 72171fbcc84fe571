import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.samples import DRUM, workbook
from watertable import InputError, load_scenarios

HEADER = ["name", "extends", "tank.litres", "prices.water", "enough_water"]
CLEAN = ",".join(HEADER) + "\nSão João,_base.yaml,300,0.25,95%\nEast,_base.yaml,,,\n"
FIGURES = [("São João", 300, 0.25, 0.95), ("East", 200, 0.02, None)]


@pytest.fixture(autouse=True)
def _base(write):
    write("_base.yaml", DRUM)


def figures(path):
    return [
        (s.name, s.task.household.capacity, s.task.household.prices.water, s.task.target)
        for s in load_scenarios(path)
    ]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("cp1252"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace("0.25", "0,25"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("0.25", '"0,25"'),
        "Wards of the east zone, 2026\n\n" + CLEAN,
        CLEAN.replace("\n", "\n,,,,\n\n"),
        "".join(f",{line},,\n" for line in CLEAN.splitlines()),
        CLEAN.replace("tank.litres", " Tank.Liters ").replace("enough_water", "ENOUGH WATER"),
        CLEAN.replace("\n", ",# mine\n"),
    ],
    ids=range(12),
)
def test_csv_as_people_save_it(write, content):
    assert figures(write("wards.csv", content)) == FIGURES


def test_workbook_percentages_and_formulas():
    rows = [
        ["Survey"],
        [],
        HEADER,
        ["São João", "_base.yaml", "=100*3", 0.25, 0.95],
        ["East", "_base.yaml"],
    ]
    path = workbook("wards.xlsx", Notes=[["Read me"]], Wards=rows)
    book = openpyxl.load_workbook(path)
    book["Wards"]["E4"].number_format = "0%"
    book.save(path)
    with pytest.raises(
        InputError, match=r"sheet Wards, row 4, column C: tank.litres.*no saved result"
    ):
        figures(path)
    # A spreadsheet saves each formula's result beside it.
    with zipfile.ZipFile(path) as old, zipfile.ZipFile("saved.xlsx", "w") as new:
        for name in old.namelist():
            xml = old.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            new.writestr(name, xml.replace(b"</f><v>", b"</f><v>300"))
    assert figures(Path("saved.xlsx")) == FIGURES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("300", "lots"), "row 2, column C: tank.litres"),
        (CLEAN.replace("300,0.25", '"1,000",1'), "row 2, column C.*ambiguous"),
        (CLEAN.replace(",", ";").replace("0.25", "0,25").replace("300", "1.000"), "ambiguous"),
        (CLEAN.replace("0.25", "0,25"), "column F.*under no key"),
        (CLEAN.replace("tank.litres", "tank.ltrs"), r"(?s)row 1, column C.*tank\.litres"),
        (CLEAN.replace("prices.water", "Tank Liters"), "twice"),
        (CLEAN.replace("East", '"East'), "never closed"),
        ("a,b\n1,2\n", "No row of keys"),
        (b"\x89PNG\0\0\0\x81\xff", "not text"),
    ],
)
def test_errors_name_the_cell(write, content, message):
    with pytest.raises(InputError, match=message):
        figures(write("wards.csv", content))


def test_a_merged_cell_counts_in_each_of_its_rows():
    rows = [
        ["name", "extends", "tank.litres"],
        ["A", "_base.yaml", 800],
        ["B"],
        ["C", "_base.yaml"],
    ]
    book = openpyxl.load_workbook(workbook("wards.xlsx", Wards=rows))
    for cells in ("B2:B3", "C2:C3"):
        book.active.merge_cells(cells)
    book.save("wards.xlsx")
    assert [row[:2] for row in figures(Path("wards.xlsx"))] == [("A", 800), ("B", 800), ("C", 200)]


def test_a_tilde_takes_an_inherited_value_away(write):
    (scenario,) = load_scenarios(write("wards.csv", "extends,tank\n_base.yaml,~\n"))
    assert scenario.task.household.capacity is None


def test_a_damaged_workbook_is_an_input_error(write):
    with pytest.raises(InputError, match="not a readable xlsx"):
        figures(write("wards.xlsx", CLEAN))
