"""Spreadsheets as an office keeps them: remarks, units, totals, formats and failed look-ups."""

from pathlib import Path

import pytest

from tests.inputs.files.workbooks import KINDS, NOT_AVAILABLE, Formula, Styled, write_workbook
from tests.samples import DRUM
from watertable import InputError, load_scenario, load_scenarios
from watertable.errors import InputWarning

WARDS = "name,extends,tank.litres,prices.water\nEast,_b.yaml,300,0.25\nWest,_b.yaml,500,0.5\n"


@pytest.fixture(autouse=True)
def _base(write):
    write("_b.yaml", DRUM)


def tanks(path):
    return [scenario.task.household.capacity for scenario in load_scenarios(path)]


def one_row(kind, cells):
    return write_workbook(kind, [["extends", *cells], ["_b.yaml", *cells.values()]])


@pytest.mark.parametrize("kind", KINDS)
def test_cells_are_read_as_they_are_shown(kind):
    cells = {
        "name": Styled(7, '"Ward "00', "Ward 07"),
        "contact": Styled(9845012345, "00000-000000", "09845-012345"),
        "enough_water": Styled(95, r"0\%", "95%"),
        "tank.litres": Styled(0.25, '0.0" kL"', "0.3 kL"),
        "prices.water": Styled(26, '0"/kL"', "26/kL"),
        "max_days": Styled(9, '0" at most"', "9 at most"),
    }
    scenario = load_scenario(one_row(kind, cells))
    home = scenario.task.household
    assert (scenario.name, scenario.contact) == ("Ward 07", "09845-012345")
    assert (scenario.task.target, home.capacity, home.prices.water) == (0.95, 250, 0.026)
    assert home.max_days == 9


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("key", ["name", "contact", "tank.litres"])
def test_an_error_cell_is_named(kind, key):
    with pytest.raises(InputError, match=f'sheet Main, row 2, column B: {key}: .*error "#N/A"'):
        load_scenario(one_row(kind, {key: NOT_AVAILABLE}))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_formula_without_a_result_is_not_printed(kind):
    with pytest.raises(InputError, match=r"row 2, column B: contact: .*no saved result"):
        load_scenario(one_row(kind, {"contact": Formula("SUM(1)")}))


@pytest.mark.parametrize(
    "cell",
    ["#N/A", "#REF!", "#NAME?", "#¡VALOR!", "#NV", "Err:502", "=VLOOKUP(A2;B:C;2)", "9.1E+11"],
)
def test_a_csv_keeps_only_the_text_of_a_failure(write, cell):
    with pytest.raises(InputError, match="row 2, column B: contact"):
        load_scenario(write("a.csv", f"extends,contact\n_b.yaml,{cell}\n"))


@pytest.mark.parametrize("cell", ["#12 Main Road", "#water!", "+91 80 1234", "NA"])
def test_text_that_only_looks_like_a_failure(write, cell):
    assert load_scenario(write("a.csv", f"extends,contact\n_b.yaml,{cell}\n")).contact == cell


@pytest.mark.parametrize(
    "title", ["remarks", "S.No.", "Ward name", "Note", "Tank colour", "टिप्पणी"]
)
def test_a_column_that_is_no_key_is_warned_of_once(cli, write, title):
    write("a.csv", WARDS.replace("water\n", f"water,{title}\n").replace("5\n", "5,#N/A\n"))
    ran = cli("check", "a.csv")
    assert (ran.code, ran.err.count("warning:"), "in 2 scenarios" in ran.out) == (0, 1, True)
    assert f'row 1, column E: "{title}" is no key' in ran.err
    assert cli("check", "a.csv", "--strict").code == 1


@pytest.mark.parametrize(
    "title", ["tank.litre", "litres", "Tank litres (L)", "tnak.litres", "tank.size", "contacts"]
)
def test_a_column_that_is_nearly_a_key_is_an_error(write, title):
    with pytest.raises(InputError, match=r"row 1, column C.*no such key"):
        tanks(write("a.csv", WARDS.replace("tank.litres", title)))


def test_an_unread_column_does_not_swallow_half_a_number(write):
    with pytest.raises(InputError, match=r"row 2: .*comma"), pytest.warns(InputWarning):
        tanks(write("a.csv", "extends,prices.water,remarks\n_b.yaml,0,25,\n"))


@pytest.mark.parametrize(
    "row", ["Total,,800,0.75", "GRAND TOTAL:,,800,", ",Total,800,", ",,800,0.75", "Average,,400,"]
)
def test_a_row_of_totals(write, row):
    with pytest.warns(InputWarning, match="row 4: This is a row of totals"):
        assert tanks(write("a.csv", WARDS + row)) == [300, 500]


def test_a_ward_called_total_is_a_ward(write):
    assert tanks(write("a.csv", WARDS + "Total,_b.yaml,800,0.75")) == [300, 500, 800]


@pytest.mark.parametrize(
    "row", [",,L,INR/L", ",,-,$", "text,file,(litres),₹ per litre", "Units,,[L],JOD"]
)
def test_a_row_of_the_usual_units(write, row):
    with pytest.warns(InputWarning, match="row 2: This is a row of units"):
        assert tanks(write("a.csv", WARDS.replace("East", f"{row}\nEast"))) == [300, 500]


@pytest.mark.parametrize("row", [",,kL,", ",,L,Rs/kL", ",,gallons,", ",,L,per 1000 L", ",,m3,"])
def test_a_row_of_other_units_stops_the_whole_sheet(cli, write, row):
    ran = cli("batch", write("a.csv", WARDS.replace("East", f"{row}\nEast")))
    assert (ran.out.splitlines()[0], "row of units" in ran.err) == (
        "0 built, 0 up to date, 1 failed.",
        True,
    )


@pytest.mark.parametrize("typed", ["1,500", "1,500 L", "१,५००"])
def test_thousands_where_the_other_numbers_have_points(write, typed):
    assert tanks(write("a.csv", WARDS.replace("300", f'"{typed}"'))) == [1500, 500]
    assert tanks(one_row("xlsx", {"tank.litres": typed, "prices.water": 0.25})) == [1500]


@pytest.mark.parametrize("prices", [("1", "2"), ('"0,25"', "0.5"), ("1.250", "2")])
def test_thousands_stay_in_doubt_without_such_a_sign(write, prices):
    content = WARDS.replace("300,0.25", f'"1,500",{prices[0]}').replace("0.5\n", f"{prices[1]}\n")
    with pytest.raises(InputError, match="ambiguous"):
        tanks(write("a.csv", content))


def test_a_folder_gives_every_kind_but_no_original_of_a_copy(cli, write):
    Path("in").mkdir()
    for kind in KINDS:
        write_workbook(kind, [["extends"], ["../_b.yaml"]]).rename(f"in/{kind}-wards.{kind}")
    write_workbook("xls", [["item", "cost"], ["paper", 3]]).rename("in/budget.xls")
    assert cli("check", "in").out == "No problems in 5 scenarios.\n"
    write("in/ods-wards.csv", "extends\n../_b.yaml\n")
    assert cli("check", "in").out == "No problems in 5 scenarios.\n"


@pytest.mark.slow
def test_a_strict_batch_fails_the_sheet_and_builds_the_rest(cli, write):
    paths = write("a.csv", WARDS.replace("water\n", "water,remarks\n")), write("b.yaml", DRUM)
    assert cli("batch", *paths, "--format", "html", "--strict").out.startswith("1 built, 0 up")
    assert cli("batch", *paths, "--format", "html").out.startswith("2 built, 1 up")
    assert "remarks" not in Path("pamphlets/East.en.html").read_text()
