"""When water comes, in the words of answers and under the titles of columns."""

import pytest

from tests.inputs.survey.surveys import households, schedule, warnings, with_column
from watertable.errors import InputError

DAILY = (
    *("24/7", "24x7", "24*7", "24 hours", "7/7", "Continuous", "always", "Everyday", "DAILY."),
    *("diario", "todos los días", "tous les jours", "quotidien", "diariamente", "todos os dias"),
    *("kila siku", "रोज़", "प्रतिदिन", "हर दिन", "दररोज", "हरेक दिन", "প্রতিদিন", "ಪ್ರತಿದಿನ", "ಪ್ರತಿ ದಿನ"),
    *("தினமும்", "தினசரி", "ప్రతిరోజూ", "ప్రతి రోజు", "روزانہ", "ہر روز", "يومياً", "كل يوم"),
    *(
        "daily 2 hrs",
        "daily, 6-8 am",
        "every morning",
        "1. Daily",
        "7 days a week",
        "2 times a day",
    ),
)
MEANT = dict.fromkeys(DAILY, 1) | {
    **dict.fromkeys(("alt days", "every other day", "un jour sur deux", "interdiario"), 2),
    **dict.fromkeys(("एक दिन छोड़कर", "every_2_days", "Alternate days (morning)", "كل يومين"), 2),
    **dict.fromkeys(("cada 3 días", "tous les trois jours", "kila siku tatu", "three"), 3),
    **dict.fromkeys(("3 दिन में एक बार", "once in 3 days", "3 days once", "every third day"), 3),
    **dict.fromkeys(("2 days a week", "2/week", "2 per week", "weekly twice", "2x/wk"), 3.5),
    **dict.fromkeys(("dos veces por semana", "हफ्ते में दो बार", "mara mbili kwa wiki"), 3.5),
    **dict.fromkeys(("2-3 times a week", "2 fois par semaine", "مرتين في الأسبوع"), 3.5),
    **dict.fromkeys(("lunes y jueves", "Mon & Thurs", "सोमवार, गुरुवार", "Jumatatu, Alhamisi"), "03"),
    **dict.fromkeys(("twice a week (Mon, Thu)", "segunda-feira e quinta-feira"), "03"),
    **dict.fromkeys(("semanal", "una vez por semana", "once a week", "kila wiki"), 7),
    **dict.fromkeys(("2_3_days", "2-3 days", "every 2 or 3 days", "2.5"), 2.5),
    "once in 2 weeks": 14,
    "3 times a month": 10,
    "MWF": "024",
    "Tuesday, Thrusday": "13",
    "gap of 4 days": 4,
    "every 48 hours": 2,
    "weekdays": "01234",
    "lunes a viernes": "01234",
    "daily except Sunday": "012345",
}
REFUSED = (
    *("sometimes", "biweekly", "2 weekly", "cada tercer día", "2 hours a day", "3 hrs", "twice"),
    *("Mon-Thu", "8-May", "never", "0", "3 days in 2 weeks", "9 days a week", "not daily"),
    *("3 times a week (Mon, Thu)", "daily in winter, weekly in summer", "2 or 7", "lunes-jueves"),
)


def test_everyday_answers_are_read_in_each_language(read):
    survey = read(with_column("supply", "supply", *MEANT, *REFUSED))
    found = zip(survey.homes, households(survey), strict=True)
    assert {home.row.cells[0]: schedule(household) for home, household in found} == MEANT


@pytest.mark.parametrize(
    ("title", "gaps"),
    [
        ("Days per week with water supply", [1, 7, 3.5]),
        ("In a typical week, on how many days does the tap run?", [1, 7, 3.5]),
        ("How many days every week do you get water", [1, 7, 3.5]),
        ("water_days_wk", [1, 7, 3.5]),
        ("SupplyDaysPerWeek", [1, 7, 3.5]),
        ("Days of water in the last 7 days", [1, 7, 3.5]),
        ("Days a week with at least 2 hours of water", [1, 7, 3.5]),
        ("Weekly supply frequency", [1, 7, 3.5]),
        ("Días por semana con agua", [1, 7, 3.5]),
        ("हफ़्ते में कितने दिन पानी आता है", [1, 7, 3.5]),
        ("Supply days a week (dry season)", [1, 7, 3.5]),
        ("Supplies per month", [4.29, 30, 15]),
        ("Days between supplies last week", [7, 1, 2]),
        ("Water comes every __ days", [7, 1, 2]),
        ("¿Cada cuántos días llega el agua?", [7, 1, 2]),
    ],
)
def test_a_number_counts_what_its_title_says(read, title, gaps):
    survey = read(with_column("supply", title, 7, "1 day", "two"), f"supply={title}")
    assert (list(map(schedule, households(survey))), survey.warnings) == (gaps, [])


def test_days_a_week_are_spread_evenly_and_words_keep_their_own_meaning(read):
    answers = (3, 5, "every 4 days", "Mon/Thu", 8, 0)
    survey = read(with_column("supply", "q7", *answers), "supply.days_a_week=q7")
    three, five, fourth, named = households(survey)
    assert dict(three.supply.irregular) == pytest.approx({2: 2 / 3, 3: 1 / 3})
    assert dict(five.supply.irregular) == pytest.approx({1: 3 / 5, 2: 2 / 5})
    assert (schedule(fourth), schedule(named), len(survey.left_out)) == (4, "03", 2)


@pytest.mark.parametrize(
    ("key", "title"),
    [
        ("supply", "Hours of supply per week"),
        ("supply", "Hours between supplies"),
        ("supply", "Supply duration"),
        ("supply", "Days without water per week"),
        ("supply", "Days water is off each week"),
        ("supply", "Days since the last supply"),
        ("supply", "Number of days with water"),
        ("supply", "Which day of the week does water come?"),
        ("supply.days_a_week", "Hours per week"),
        ("supply.days_a_week", "Days between supplies"),
        ("supply.every_days", "Days per week"),
        ("supply.every_days", "Hours a day"),
    ],
)
def test_numbers_that_are_not_this_supply_are_refused_until_a_unit_is_given(read, key, title):
    survey = with_column("supply", title, 2, 4)
    with pytest.raises(InputError, match="--unit"):
        read(survey, f"{key}={title}")
    settled = read(survey, f"supply={title}", units=[f"{title}: days between supplies"])
    assert list(map(schedule, households(settled))) == [2, 4]


def test_bare_numbers_draw_a_note_and_those_that_may_be_codes_a_warning(read):
    plain = read(with_column("supply", "supply", 1, 4))
    assert ('4 is "every 4 days"' in plain.reading.notes[0], plain.warnings) == (True, [])
    coded = read(with_column("supply", "q_code", 1, 4), "supply=q_code")
    assert "--recode" in warnings(coded)
    assert read(with_column("supply", "q_code", 1, 4), "supply.every_days=q_code").warnings == []


def test_a_few_numbers_among_words_are_not_suspected_of_being_codes(read):
    text = with_column("supply", "How often?", "4-5 days", *["daily"] * 4)
    assert read(text, "supply=How often?").warnings == []
