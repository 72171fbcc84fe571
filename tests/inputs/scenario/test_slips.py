"""What people type by mistake, and whether the message helps."""

import pytest

from tests.inputs.scenario.conftest import PLAIN
from watertable import InputError, load_scenarios


@pytest.mark.parametrize("marks", ["“”", "\u2018\u2019", "„“", "«»", "””"])
def test_a_word_processors_quotes(home, marks):
    def typed(a, b):
        return f"prices: {{water: {a}31/kL{b}}}\n{a}supply{b}: {{days: [{a}mon{b}, {a}fri{b}]}}"

    assert home(typed(*marks)).task == home(typed('"', '"')).task


def test_quotes_stay_in_a_name_and_inches_are_not_centimetres(home, fault):
    assert home("name: “Old town”").name == "“Old town”"
    assert fault("", "tank.height_cm=40”").key == "tank.height_cm"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("prices.tanker", "backup.price"),
        ("Tanker price", "backup.price"),
        ("tanker.size", "backup.litres"),
        ("backup.wait", "backup.wait_days"),
        ("backup.cost", "backup.price"),
        ("saving.below", "saving.under"),
        ("prices.bottled", "prices.shortage"),
        ("tank.type", "tank.kind"),
        ("tank.float_valve", "tank.filled_by"),
        ("cleaning months", "scrub_months"),
        ("prices.trip", "prices.fill"),
        ("prices.per_trip", "prices.fill"),
        ("prices.pumping", "prices.fill"),
        ("supply.flow", "supply.max_litres"),
        ("supply.hours_per_day", "supply.hours"),
        ("supply.frequency", "supply.every_days"),
        ("tank.capacity", "tank.litres"),
        ("family size", "demand.people"),
        ("include", "extends"),
        ("prices.watr", "prices.water"),
        ("price.health", "prices.health"),
        ("supply.reliabilty", "supply.reliability"),
        ("supply.every", "supply.every_days"),
        ("uncertainty", "demand.uncertainty"),
        ("max_day", "max_days"),
        ("Container type", "tank.kind"),
        ("House type", None),
        ("prices.meter", None),
        ("prices.rent", None),
        ("supply.source", None),
        ("tank.material", None),
        ("country", None),
        ("district", None),
    ],
)
def test_suggestions(fault, typed, meant):
    mend = fault(f"{typed}: 1").mend
    assert mend == f"Did you mean {meant}?" if meant else "Did you mean" not in mend


@pytest.mark.parametrize(
    "steps",
    [
        "[7/kL, 11/kL, 26/kL]",
        "[{up_to: 8, price: 7}, {price: 11}]",
        "{0-8 kL: 7, 8-25 kL: 11}",
        "7/kL up to 8 kL, then 11/kL",
    ],
)
def test_a_tariff_in_steps(fault, steps):
    assert "price of the last litre" in fault(f"prices:\n  water: {steps}").mend


@pytest.mark.parametrize(
    ("lists", "count"),
    [
        ("<<: {tank.litres: [300, 600]}, supply.every_days: [2, 3]", 4),
        ("<<: [{tank.litres: [300, 600]}, {k: [8, 9]}], supply.every_days: [2, 3]", 8),
        ("<<: {tank.litres: [300, 600]}, Tank.Liters: [1, 2, 3]", 3),
        ("tank: {<<: {litres: [300, 600]}, height_cm: [80, 90]}", 4),
    ],
)
def test_lists_merged_into_for_each(write, lists, count):
    assert len(load_scenarios(write("a.yaml", f"{PLAIN}for_each: {{{lists}}}"))) == count


@pytest.mark.parametrize(
    "typed",
    [
        "<<: _town.yaml",
        "<<: [_town.yaml]",
        "supply: {<<: _town.yaml}",
        "<<: !include _town.yaml",
        "contact: !include phone.txt",
        "supply: !file {every_days: 2}",
    ],
)
def test_other_ways_to_include_a_file_point_to_extends(fault, typed):
    problem = fault(typed)
    assert problem.place.line == 5
    assert "extends" in problem.mend


def test_yamls_own_tags_are_harmless(home):
    assert home("name: !!str 007").name == "007"


def rows(write, cell):
    write("_home.yaml", PLAIN)
    lines = (f"W{n},_home.yaml,{'0.9' if n == 50 else cell(n)}\n" for n in range(2, 123))
    return write("wards.csv", "name,extends,supply.reliability\n" + "".join(lines))


@pytest.mark.parametrize("command", ["check", "pamphlet"])
@pytest.mark.parametrize("cell", [lambda _: "often", lambda n: 60 + n % 30])
def test_one_fault_in_many_rows_is_one_error(cli, write, command, cell):
    err = cli(command, rows(write, cell)).err
    assert err.count("error:") == 1
    assert "120 rows: 2 to 49, 51 to 122" in err
    with pytest.raises(InputError) as caught:
        load_scenarios("wards.csv")
    assert len(caught.value.problems) == 120


def test_a_batch_tells_each_fault_once(cli, write):
    sheet = rows(write, lambda _: "often")
    write("_home.yaml", PLAIN + "discount: 7")
    ran = cli("batch", sheet, "--format", "html")
    assert ran.err.count("error:") == 2
    assert "row 2 and 120 more" in ran.err
    assert "121 failed" in ran.out


def test_check_tells_each_warning_once(cli, write):
    err = cli("check", rows(write, lambda _: 0.8), "--set", "tank.litres=50").err
    assert err.count("warning:") == 1
    assert "121 rows" in err


@pytest.mark.parametrize("language", ["Icelandic", "is"])
def test_check_reports_a_language_with_no_catalogue(cli, write, language):
    ran = cli("check", write("a.yaml", f"{PLAIN}language: [en, {language}]"))
    assert ran.code == 2
    assert 'line 5: language: There is no catalogue for "is"' in ran.err


@pytest.mark.parametrize(
    ("typed", "is_doubted"),
    {
        "2 tanks 1000 L": True,
        "2 tanks 1000": True,
        "2 tanks of 1000 L": False,
        "2 x 1000": False,
    }.items(),
)
def test_a_size_that_may_be_the_total_draws_a_warning(home, typed, is_doubted):
    scenario = home("", f"tank.containers={typed}")
    assert (scenario.task.household.capacity, len(scenario.warnings)) == (2000, is_doubted)


@pytest.mark.parametrize(
    "typed", ["2027-03-01 to 2027-06-30", "1 March to 30 June", "15/03 - 30/06", "1st Mar to June"]
)
def test_months_given_as_two_dates_are_told_the_true_cause(fault, typed):
    problem = fault(f"seasons: {{dry: {{months: {typed}}}}}")
    assert ("span of dates" in problem.cause, "whole months" in problem.mend) == (True, True)


def test_a_file_over_the_limit_hides_no_other_files_problems(cli, write):
    many = list(range(1, 400))
    write("big.yaml", PLAIN + f"for_each: {{tank.litres: {many}, demand.people: {many}}}")
    for name in "az":
        write(f"{name}.yaml", PLAIN + f"{name}_key: 1")
    ran = cli("check", "a.yaml", "big.yaml", "z.yaml")
    assert (ran.code, [x in ran.err for x in ("a_key", "100,000", "z_key")]) == (2, [True] * 3)
