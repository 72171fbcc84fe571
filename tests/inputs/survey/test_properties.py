"""One known survey, written in many ways, is read rightly or the reader says what it cannot."""

import random
import shlex
from typing import NamedTuple

import pytest

from tests.inputs.survey.surveys import schedule, table
from tests.samples import workbook
from watertable.errors import InputError

WORDS = ("", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
DEVANAGARI = str.maketrans("0123456789", "०१२३४५६७८९")
NOT_KNOWN = (99, 98, 999, 888, 9999, -1, -99, "DK", "don't know", "", "n/a", "no sabe", "#N/A")


class Known(NamedTuple):
    people: int
    litres: int
    days_a_week: int


class Style(NamedTuple):
    """A title and a way to write its answers. One that is not `clear` may be refused."""

    title: str
    write: object
    clear: bool = True


def in_words(*answers):
    return lambda home, draw: draw.choice(
        dict(zip((7, 2, 1), answers, strict=True))[home.days_a_week]
    )


PEOPLE = (
    Style("Household size", lambda home, _: home.people),
    Style("demo/total_members", lambda home, _: f"{home.people}.0"),
    Style("How many people live here?", lambda home, _: WORDS[home.people].title()),
    Style("Personas en el hogar", lambda home, _: f"{home.people} personas"),
    Style("परिवार के सदस्य", lambda home, _: str(home.people).translate(DEVANAGARI)),
    Style("Residents", lambda home, _: f"1 adult + {home.people - 1} children"),
)
STORAGE = (
    Style("Storage (L)", lambda home, _: home.litres),
    Style("Tank capacity", lambda home, draw: f"{home.litres:,}{draw.choice(('L', ' ltrs', ''))}"),
    Style("tank_volume_m3", lambda home, _: home.litres / 1000),
    Style("Stored water, kL", lambda home, _: home.litres / 1000),
    Style("Storage in US gallons", lambda home, _: round(home.litres / 3.7854, 2)),
    Style("Tank size (imperial gallons)", lambda home, _: round(home.litres / 4.5461, 2)),
    Style("Water storage", lambda home, _: f"{home.litres // 200} drums"),
    Style("Storage capacity", lambda home, _: f"{home.litres - 200} + 1 x 200"),
    Style("Number of 20 litre jerrycans", lambda home, _: home.litres // 20),
    Style("Storage", lambda home, _: home.litres / 1000, clear=False),
    Style("Storage (buckets)", lambda home, _: home.litres // 100, clear=False),
)
SUPPLY = (
    Style("Days per week with water", lambda home, _: home.days_a_week),
    Style("supply_days_wk", lambda home, _: f"{home.days_a_week} days"),
    Style("Jours d'eau par semaine", lambda home, _: home.days_a_week),
    Style("Days between supplies", in_words([1, "daily"], ["3-4", "3 to 4"], [7, "7 days"])),
    Style("Water comes", in_words(["24/7", "रोज", "kila siku"], ["2x a week"], ["weekly once"])),
    Style("Suministro", in_words(["diario"], ["2 veces por semana"], ["semanal", "cada 7 días"])),
    Style("Supply (1=daily, 2=twice a week, 3=weekly)", in_words([1], [2], [3])),
    Style("Hours of supply a day", lambda home, _: home.days_a_week + 1, clear=False),
    Style("Days a week without water", lambda home, _: 7 - home.days_a_week, clear=False),
    Style("Supply days", lambda home, _: home.days_a_week, clear=False),
    Style("Supply code", in_words([1], [2], [3]), clear=False),
)


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[pytest.mark.slow] * (n > 0)) for n in range(66)]
)
def test_a_known_survey_is_read_rightly_or_the_reader_says_what_it_cannot(read, write, seed):
    draw = random.Random(seed)
    known = [
        Known(draw.randint(2, 9), 200 * draw.randint(2, 7), (7, 2, 1)[home % 3])
        for home in range(12)
    ]
    styles = [PEOPLE[seed % 6], STORAGE[seed % 11], SUPPLY[(seed + seed // 11) % 11]]
    rows = [[style.write(home, draw) for style in styles] for home in known]
    spoilt = set(draw.sample(range(12), 3))
    for row in spoilt:
        rows[row][draw.randrange(3)] = draw.choice(NOT_KNOWN)
    cells = [["start", "HH ID", "Members under 5", *(style.title for style in styles)]]
    cells += [[f"2026-02-01T10:{n:02}", f"H{n}", n % 2, *row] for n, row in enumerate(rows)]
    if draw.random() < 0.3:
        path = workbook("survey.xlsx", homes=cells)
    else:
        path = write("survey.csv", table(*cells, delimiter=draw.choice(",;\t")))
    keys = ("demand.people", "tank.litres", "supply")
    mappings = [f"{key}={style.title}" for key, style in zip(keys, styles, strict=True)]

    with pytest.raises(InputError) as unmapped:
        read(path)
    suggested = shlex.split(unmapped.value.problems[0].mend.partition("perhaps with:")[2])[1::2]
    assert {one.replace(".days_a_week", "") for one in suggested} <= set(mappings)

    if not all(style.clear for style in styles):
        try:
            said = [warning.mend for warning in read(path, *mappings).warnings]
        except InputError as error:
            said = [error.problems[0].mend]
        assert any("--unit" in mend or "--recode" in mend for mend in said)
        return
    survey = read(path, *mappings)
    assert {one.id for one in survey.left_out} == {f"H{n}" for n in spoilt}
    for home in survey.homes:
        truth, household = known[int(home.id[1:])], home.scenario.task.household
        assert (home.people, schedule(household)) == (truth.people, 7 / truth.days_a_week)
        assert household.capacity == pytest.approx(truth.litres, abs=0.1)
