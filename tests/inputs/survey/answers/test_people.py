"""How many people a home has."""

from tests.inputs.survey.surveys import warnings, with_column

FIVE = (
    *("five", "Five.", "5.0", "5 people", "2+3", "2 adults, 3 kids", "2 adults and three children"),
    *("family of 5", "cinco", "पाँच", "५", "watu watano", "4-5", "5 (2 adults + 3 children)"),
)
FIVE += ("2A+3C", "Adults-2, Kids-3", "4 (+1 baby)", "5 (joint family)", "couple and 3 kids")
REFUSED = (
    "2 (families)",
    "many",
    "5+",
    "2 families",
    "3-8",
    "0",
    "-2",
    "2 3",
    "4 (3 adults + 3 children)",
)


def test_everyday_answers_are_read_and_vague_ones_are_not(read):
    survey = read(with_column("demand.people", "demand.people", *FIVE, *REFUSED))
    assert {home.row.cells[0]: home.people for home in survey.homes} == dict.fromkeys(FIVE, 5)


def test_a_part_of_the_family_and_a_huge_one_draw_warnings(read):
    title = "Members under 5"
    survey = read(with_column("demand.people", title, 1, 2, 2, 55), f"demand.people={title}")
    assert "only part of each family" in warnings(survey)
    assert '"55 people" is far more' in warnings(survey)
