"""Answers that could be misread in silence, and the options that messages suggest for them."""

import re
import shlex

import pytest

from tests.inputs.survey.surveys import KEYS, households, schedule, table, warnings, with_column
from watertable.errors import InputError

BY_SIZE = ["tank.kind=by size", "max_days="]


def stores(survey):
    return [
        (" ".join(f"{v.litres:g}{v.kind}" for v in home.scenario.vessels), household.max_days)
        for home, household in zip(survey.homes, households(survey), strict=True)
    ]


@pytest.mark.parametrize(
    ("title", "answer", "store"),
    [
        ("Storage", "3 drums", ("200drum 200drum 200drum", 7)),
        ("Storage", "3 tambos de 200", ("200drum 200drum 200drum", 7)),
        ("Storage", "3 x 200", ("200drum 200drum 200drum", 7)),
        ("Storage", "1.5 drums", ("200drum 100drum", 7)),
        ("Storage", "4 jerrycans", ("20pot 20pot 20pot 20pot", 3)),
        ("Storage", "5000 L sump + 1000 L roof tank", ("1000roof 5000sump", 180)),
        ("Storage", "cisterna de 3000 lts", ("3000sump", 180)),
        ("Storage", "300 L overhead tank", ("300roof", 180)),
        ("Storage", "1000+500", ("1500roof", 180)),
        ("Number of drums", 3, ("200drum 200drum 200drum", 7)),
        ("Sump (kL)", 2, ("2000sump", 180)),
        ("How many litres can families store?", 900, ("900roof", 180)),
        ("Litres in tanks and drums", 900, ("900roof", 180)),
    ],
)
def test_a_vessels_name_comes_before_its_size(read, title, answer, store):
    text = with_column("tank.litres", title, answer)
    assert stores(read(text, f"tank.litres={title}", overrides=BY_SIZE)) == [store]


def test_a_base_without_kinds_keeps_its_plain_tanks(read):
    assert stores(read(with_column("tank.litres", "tank.litres", "3 drums"))) == [("600None", 31)]


@pytest.mark.parametrize("product", ["How many*Size (gal)", "Size (gal) * How many"])
def test_a_count_times_a_size(read, product):
    rows = [[4, 2, 50], [4, 0, ""], [4, 2, ""], [4, "", 50], [4, "three", "20 L"]]
    text = table(["demand.people", "How many", "Size (gal)"], *rows)
    survey = read(text, f"tank.litres={product}", overrides=BY_SIZE)
    assert [h.capacity for h in households(survey)] == pytest.approx([378.5411784, 60])
    assert [one.stores_nothing for one in survey.left_out] == [True, False, False]


def test_products_are_added_up_and_keep_their_names(read):
    text = table(["demand.people", "No. of drums", "L each", "Sump (L)"], [4, 2, 150, 2000])
    survey = read(text, "tank.litres=No. of drums*L each+Sump (L)", overrides=BY_SIZE)
    assert stores(survey) == [("2000sump 150drum 150drum", 180)]


@pytest.mark.parametrize(
    ("title", "answer", "gap"),
    [
        ("Days per week with water", 1.95, 7 / 1.95),
        ("Days per week with water", 0.5, 14),
        ("Days per week with water", "4+", 7 / 4),
        ("Days per week with water", "3 or more", 7 / 3),
        ("Supplies per month", 2.5, 12),
        ("Supplies per month", 4, 7),
        ("Days between supplies", 2.2, 2.2),
        ("Water comes", "2,5 dias por semana", 2.8),
        ("Water comes", "4 or more days a week", 7 / 4),
        ("Water comes", "at least twice a week", 3.5),
        ("Water comes", "Two or more times weekly", 3.5),
        ("Water comes", "more than once a week", 3.5),
        ("Water comes", "De 2 a 3 dias na semana", 3.5),
        ("Water comes", "al menos 2 veces por semana", 3.5),
        ("Water comes", "au moins 2 fois par semaine", 3.5),
        ("Water comes", "between 2 and 3 days a week", 3.5),
        ("Water comes", "2½ days a week", 2.8),
        ("Water comes", "alternate days 06.00-09.00", 2),
        ("Water comes", "5 days out of 7", 1.4),
    ],
)
def test_fractions_keep_their_mean_and_bands_their_cautious_end(read, title, answer, gap):
    survey = read(with_column("supply", title, answer), f"supply={title}")
    assert schedule(households(survey)[0]) == pytest.approx(gap, abs=0.005)


def test_a_band_with_no_cautious_end_is_skipped(read):
    bands = ("less than once a week", "every 7 days or more", "up to 3 days a week", "{", "daily")
    assert len(read(with_column("supply", "supply", *bands)).left_out) == 4


def suggested(text):
    """The options in a message, as a shell would pass them."""
    found = re.findall(r'--(?:column|unit|recode|missing) (?:"[^"]*"|[^\s,]*[^\s,.])', text)
    return [shlex.split(option) for option in found]


def message(read, text, *columns):
    try:
        survey = read(text, *columns)
    except InputError as error:
        return str(error)
    return "\n".join([warnings(survey), *(str(one.problem) for one in survey.left_out)])


def gaps(survey):
    return list(map(schedule, households(survey)))


def litres(survey):
    return [round(one.capacity) for one in households(survey)]


def hours(survey):
    return [one.supply.hours for one in households(survey)]


# A column, and what its homes come to with each option in the message. "..." stands for `daily`.
SUGGESTIONS = [
    (
        ("supply", "mains_refills", 2, 5),
        gaps,
        {"every_days=": [2, 5], "days_a_week=": [3.5, 1.4], "days a month": [15, 6]},
    ),
    (("supply", "Turno", "por la tarde, 05:30"), gaps, {"05:30=": [1]}),
    (("supply", "Q: when", "ask A, or B: 6"), gaps, {"B: 6=": [1]}),
    (("supply.every_days", "Days per week", 2), gaps, {"supply=": [3.5]}),
    (("supply.every_days", "Hours a day", 2), hours, {"supply.hours=": [2]}),
    (("supply", "Supply duration", 2), hours, {"supply.hours=": [2]}),
    (("supply", "Days dry", 2), gaps, {"days a week": [3.5], "days between": [2]}),
    (("supply.hours", "Hours per week", 2), hours, {"hours a day": [2]}),
    (
        ("tank.litres", "Storage", 1, 2),
        litres,
        {"litres": [1, 2], "m3": [1000, 2000], "20 L": [20, 40], "1=200": [200, 500]},
    ),
    (("tank.litres", "Storage", "5 buckets"), litres, {"bucket=": [100]}),
    (
        ("tank.litres", "Storage", 999, 500),
        litres,
        {"missing 999": [500], "999=999": [999, 500], "missing none": [999, 500]},
    ),
]


@pytest.mark.parametrize(("column", "view", "right"), SUGGESTIONS)
def test_each_suggested_option_gives_the_right_answer(read, column, view, right):
    text, mapping = with_column(*column), f"{column[0]}={column[1]}"
    said = message(read, text, mapping).replace('or "Storage: 20', '--unit "Storage: 20')
    options = suggested(said.replace(', "Storage: m3', ' --unit "Storage: m3'))
    for words, expected in right.items():
        flag, value = next(option for option in options if words in " ".join(option))
        value = value.replace("...", "daily")
        if flag == "--column":
            survey = read(text, mapping, value)
        else:
            survey = read(text, mapping, **{flag[2:].replace("unit", "units"): [value]})
        assert (view(survey), "--unit" in warnings(survey)) == (expected, False)


def test_a_count_and_a_size_are_suggested_as_their_product(read):
    text = table(["demand.people", "Number of containers", "Litres per container"], [4, 3, 50])
    [(_, mapping)] = suggested(message(read, text))
    assert litres(read(text, mapping)) == [150]
    assert "A*B" in warnings(read(text, "tank.litres=Litres per container"))


def test_the_suggestions_for_blanks_ticks_rejections_and_each_persons_use(read):
    titles = ["demand.people", "Tank", "Drums", "W/Mon", "W/Thu", "ReviewState"]
    text = table(titles, [4, 500, "", 1, 2, "rejected"])
    columns, recode = ("tank.litres=Tank+Drums", "supply=W"), []
    for _ in range(3):
        with pytest.raises(InputError) as caught:
            read(text, *columns, recode=recode)
        recode.append(suggested(str(caught.value))[0][1])
    survey = read(text, *columns, recode=recode)
    assert (litres(survey), gaps(survey)) == ([500], ["0"])
    text, wrong = with_column("x", "lpcd", 40), "demand.litres_per_day=lpcd"
    [(_, mapping)] = suggested(message(read, text, wrong))
    assert households(read(text, wrong, mapping))[0].litres_per_day == pytest.approx(160)


def test_a_note_names_wards_that_are_nearly_twins_and_its_option_joins_them(read):
    wards = ["Naya Bazar", "Naya Bazaar", "Hill East", "Hill West", "Ward 1", "Ward 11", "Block A"]
    text = table([*KEYS, "Ward"], *([4, 500, 2, ward] for ward in (*wards, "Block B")))
    [note] = [note for note in read(text, by="Ward").reading.notes if "a list each" in note]
    joined = read(text, by="Ward", recode=[suggested(note)[0][1]])
    assert [home.group for home in joined.homes[:2]] == ["Naya Bazar"] * 2
    assert not any("a list each" in note for note in joined.reading.notes)


def test_a_count_of_vessels_stays_one_when_an_option_gives_their_size(read):
    text, units = with_column("tank.litres", "No. of containers", 4), ["No. of containers: 150 L"]
    survey = read(text, "tank.litres=No. of containers", units=units, overrides=BY_SIZE)
    assert stores(survey) == [("150drum 150drum 150drum 150drum", 7)]


def test_a_row_of_units_may_say_that_hours_are_minutes(read):
    survey = read(table([*KEYS, "supply.hours"], ["", "", "", "min"], [4, 500, "2e0", 15]))
    assert (hours(survey), gaps(survey)) == ([0.25], [2])
