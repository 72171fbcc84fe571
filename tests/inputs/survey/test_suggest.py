"""The mappings that are suggested are right, or a choice is offered."""

import shlex

import pytest

from tests.inputs.survey.surveys import households, schedule, table, warnings, with_column
from watertable.errors import InputError

DECOYS = {
    "Members under 5": 1,
    "Persons over 60": 1,
    "Earning members": 2,
    "Members with diabetes": 1,
    "Language of interview": "fr",
    "Age of household head": 44,
    "Number of water tanks": 1,
    "Litres used per day": 150,
    "Tank cleaning frequency (days)": 30,
    "Tanker capacity (L)": 6000,
    "Hours of water per day": 2,
    "Electricity supply, days a week": 6,
    "Days without water last week": 1,
    "How often do you boil water?": "daily",
}


def mend_for(read, columns):
    with pytest.raises(InputError) as raised:
        read(table(columns, columns.values()))
    return raised.value.problems[0].mend


@pytest.mark.parametrize(
    "columns",
    [
        {"Total members": 5, "Storage capacity (L)": 500, "Days between supplies": 7},
        {"hh_size": 5, "tank_m3": 0.5, "water_days_per_week": 1},
        {"Adults (18+)": 2, "Children (0-17)": 3, 'Litres "stored"': 500, "Water comes": "weekly"},
        {"Personas en el hogar": 5, "Capacidad del tinaco": 500, "Días de agua por semana": 1},
    ],
)
def test_pasting_the_suggestion_reads_the_survey_rightly(read, columns):
    has_parts = "Adults (18+)" in columns
    columns = {k: v for k, v in DECOYS.items() if not (has_parts and v in (1, 2))} | columns
    options = shlex.split(mend_for(read, columns).partition("perhaps with:")[2])
    [home] = households(read(table(columns, columns.values()), *options[1::2]))
    assert (home.litres_per_day, home.capacity, schedule(home)) == (150, 500, 7)


def test_no_decoy_is_suggested(read):
    assert "perhaps with" not in mend_for(read, DECOYS)


@pytest.mark.parametrize(
    "columns",
    [
        {"Roof tank (L)": 500, "Sump (L)": 2000},
        {"Tank (L)": 500, "Number of drums": 2},
        {"Adults": 2, "Children": 3, "Children under 5": 1},
    ],
)
def test_columns_that_might_fit_are_offered_as_a_choice(read, columns):
    mend = mend_for(read, columns)
    assert "--column" not in mend
    assert all(f'"{title}"' in mend for title in columns)


def test_a_column_of_languages_is_suggested_until_it_is_mapped_or_ruled_out(read):
    text = with_column("language", "Preferred language", "Hindi")
    assert '--column "language=Preferred language"' in warnings(read(text))
    assert read(text, "language=").warnings == []
    assert read(text, "language=Preferred language").homes[0].scenario.languages == ("hi",)
