"""The ID and the other columns by which a home is known."""

import pytest

from tests.inputs.survey.surveys import KEYS, table, warnings

COLUMNS = {
    "start": ("2026-05-01T09:00", "2026-05-01T09:20"),
    "Visited": ("01/05/2026", "02/05/2026"),
    "deviceid": ("collect:a", "collect:b"),
    "Enumerator ID": ("E1", "E2"),
    "Enumerator name": ("first", "second"),
    "Ward no": ("1", "2"),
    "Phone number": ("0700000001", "0700000002"),
}


def survey_with(columns):
    rows = zip(*columns.values(), strict=True)
    return table([*columns, *KEYS], *([*row, 4, 500, "daily"] for row in rows))


@pytest.mark.parametrize("title", ["Household ID", "hhid", "grp/hh_no", "House No.", "ID", "_id"])
def test_the_id_is_found_among_timestamps_and_other_numbers(read, title):
    survey = read(survey_with(COLUMNS | {"Head of family": ("a", "b"), title: ("007", "008")}))
    assert (survey.id_title, survey.shown_titles) == (title, ("Head of family",))
    assert [(home.id, home.shown) for home in survey.homes] == [("007", ("a",)), ("008", ("b",))]
    assert f'identified by "{title}"' in survey.reading.notes[-1]


def test_no_timestamp_stands_in_for_a_missing_id(read):
    survey = read(survey_with(COLUMNS))
    assert (survey.id_title, survey.shown_titles, survey.homes[0].id) == (None, (), None)


def test_options_name_the_columns_and_a_home_that_is_left_out_keeps_them(read):
    text = table(["Tag", "Ward", "Lane", *KEYS], ["a", 1, "x", 4, 500, 2], ["b", 2, "y", 4, "", 2])
    survey = read(text, id_title="lane", show=["Tag"], by="Ward", recode=["Ward: 2=Hill"])
    assert [(one.id, one.shown, one.group) for one in (*survey.homes, *survey.left_out)] == [
        ("x", ("a",), "1"),
        ("y", ("b",), "Hill"),
    ]


def test_a_repeated_id_draws_a_warning(read):
    survey = read(survey_with({"Home": ("H1", "H2", "h1", "", "")}))
    assert (len(survey.homes), len(survey.warnings)) == (5, 1)
    assert "is repeated, in rows 2, 4" in warnings(survey)
