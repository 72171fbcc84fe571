import pytest

from tests.inputs.scenario.conftest import PLAIN
from watertable import InputError, load_scenario, load_scenarios

YEAR = f"""{PLAIN}\
supply: {{every_days: 2, reliability: 90%}}
seasons:
  Summer:
    months: mar to jun
    supply: {{every_days: 5 to 8}}
  cold spell:
    months: Dec-Jan
    demand.litres_per_person: 20
"""


@pytest.fixture
def year(write):
    return write("year.yaml", YEAR)


def gaps(path, *overrides):
    found = load_scenarios(path, overrides=overrides)
    return [scenario.task.household.supply.longest_gap for scenario in found]


def test_a_scenario_for_each_season_and_one_for_the_rest(year):
    found = load_scenarios(year)
    assert [(s.stem, s.months, round(s.task.household.litres_per_day)) for s in found] == [
        ("year-Summer", (3, 4, 5, 6), 120),
        ("year-cold-spell", (12, 1), 80),
        ("year-rest", (2, 7, 8, 9, 10, 11), 120),
    ]
    assert gaps(year) == [8, 2, 2]
    assert {s.task.household.supply.reliability for s in found} == {0.9}


def test_the_rest_runs_on_from_the_season_and_may_be_nothing(write):
    one = write("a.yaml", PLAIN + "seasons: {dry: {months: [3, April, may]}}")
    assert load_scenarios(one)[1].months == (6, 7, 8, 9, 10, 11, 12, 1, 2)
    assert len(load_scenarios(one, overrides=["seasons.wet.months=jun to feb"])) == 2


def test_one_season_can_be_chosen(year):
    with pytest.raises(InputError, match="Summer, cold-spell or rest, like `--set season=Summer`"):
        load_scenario(year)
    assert gaps(year, "season=summer") == [8]
    assert load_scenario(year, overrides=["season=Cold Spell"]).months == (12, 1)
    assert load_scenario(year, overrides=["season=rest"]).stem == "year-rest"
    with pytest.raises(InputError, match="no season"):
        gaps(year, "season=monsoon")


def test_a_child_changes_the_year_and_the_command_line_every_season(year, write):
    assert gaps(write("b.yaml", "extends: year.yaml\nsupply: 3")) == [8, 3, 3]
    assert gaps(write("c.yaml", "extends: year.yaml\nseasons: {Summer: {supply: 9}}")) == [9, 2, 2]
    assert gaps(write("d.yaml", "extends: year.yaml\nseasons:")) == [2]
    assert gaps(year, "supply=3") == [3, 3, 3]
    assert gaps(year, "seasons.Summer.supply=4", "supply=3") == [4, 3, 3]


def test_seasons_in_a_spreadsheet_and_under_for_each(year, write):
    write("_home.yaml", PLAIN)
    rows = "A,_home.yaml,Mar-May,4 to 6\nB,_home.yaml,,\n"
    sheet = write("w.csv", f"name,extends,seasons.dry.months,seasons.dry.supply\n{rows}")
    assert [s.stem for s in load_scenarios(sheet)] == ["A-dry", "A-rest", "B"]
    assert gaps(sheet) == [6, 1, 1]
    varied = load_scenarios(year, overrides=["for_each.tank.litres=[500, 700]"])
    assert [s.stem for s in varied[::3]] == ["year-500-Summer", "year-700-Summer"]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("Dec-Jan", "jun to jul", 11, "has June already"),
        ("Dec-Jan", "[jan, January]", 11, "twice"),
        ("Dec-Jan", "winter", 11, "not a month"),
        ("Dec-Jan", "01-Dec", 11, "is a date"),
        ("    months: Dec-Jan\n", "", 10, "missing"),
        ("cold spell", "Summer", 10, "twice"),
        ("5 to 8", "15 to 18", 9, "max_days"),
        ("supply: {every_days: 5 to 8}", "suply: 5", 9, "Did you mean supply"),
        ("supply: {every_days: 5 to 8}", "extends: a.yaml", 9, "cannot stand in a season"),
    ],
)
def test_faults(write, old, new, line, words):
    with pytest.raises(InputError) as caught:
        load_scenarios(write("year.yaml", YEAR.replace(old, new)))
    (problem,) = caught.value.problems
    assert problem.place.line == line
    assert words in str(problem)


@pytest.mark.slow
def test_commands(cli, year, tmp_path):
    assert "3 scenarios" in cli("check", year).out
    for command in ("solve", "simulate"):
        assert "--set season=" in cli(command, year).err
        assert "year (Summer)" in cli(command, year, "--set", "season=summer").out
    for command in ("pamphlet", "batch", "report"):
        assert cli(command, year, "--format", "html", "-o", command).code == 0
        stems = {path.name.split(".")[0] for path in (tmp_path / command).glob("year*.html")}
        assert stems == {"year-Summer", "year-cold-spell", "year-rest"}
