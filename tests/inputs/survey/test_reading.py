"""What `plan --check` and the index show of how a survey was read."""

from pathlib import Path

from tests.inputs.survey.surveys import table
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.templates import Templates

SURVEY = table(
    ["Home", "demand.people", "Tank (m3)", "Days <b>a week</b>"],
    *(["A", 4, 1, 7], ["B", 4, 1, 2], ["C", 99, 0.5, 7]),
)
MAPPINGS = "tank.litres=Tank (m3)", "supply=Days <b>a week</b>"


def check(cli, base, write, *more):
    columns = [word for mapping in MAPPINGS for word in ("--column", mapping)]
    return cli("plan", write("a.csv", SURVEY), "--base", base, *columns, "--check", *more)


def test_check_shows_each_answer_beside_its_meaning_and_plans_nothing(cli, base, write):
    ran = check(cli, base, write)
    lines = [" ".join(line.split()) for line in ran.out.splitlines()]
    assert {'"Tank (m3)" gives tank.litres (m³)', "1 2 1,000 L", "7 2 every day"} <= set(lines)
    assert (ran.code, Path("plan").exists()) == (0, False)
    assert check(cli, base, write, "--strict").code != 0


def test_check_gives_json_with_each_homes_figures(cli, base, write):
    found = check(cli, base, write, "--json").json
    assert [(home["id"], home["litres"], home["supply"]) for home in found["homes"]] == [
        ("A", 1000, "every day"),
        ("B", 1000, "every 3 to 4 days"),
    ]
    assert [(one["id"], one["ask"]) for one in found["skipped"]] == [("C", ["people"])]
    commonest = found["reading"]["columns"][0]["answers"][0]
    assert commonest == {"answer": "1", "rows": 2, "meaning": "1,000 L", "is_read": True}


def test_the_index_shows_the_reading_with_users_text_as_text(read):
    values = {"reading": read(SURVEY, *MAPPINGS).reading}
    page = Templates(search_path(None)).render("plan/reading.html.j2", values)
    assert ("Days &lt;b&gt;a week" in page, "2 days a week" in page) == (True, True)
