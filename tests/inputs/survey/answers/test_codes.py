"""Codes for "not known", and codes for choices."""

import pytest

from tests.inputs.survey.surveys import (
    TITLES,
    households,
    rows_left_out,
    schedule,
    with_column,
)
from watertable.errors import InputError

CODES = (99, 98, 88, 999, 998, 888, 777, 9999, 99999, "999.0", -1, -99)


@pytest.mark.parametrize("key", ["demand.people", "tank.litres", "supply", "demand.litres_per_day"])
def test_likely_codes_are_skipped_with_the_options_that_settle_them(read, key):
    survey = read(with_column(key, key, 20, *CODES))
    assert len(survey.homes) == 1
    assert all("--missing" in one.problem.mend for one in survey.left_out)


def test_round_figures_and_figures_with_a_unit_are_no_codes(read):
    survey = read(with_column("tank.litres", "tank.litres", 1000, 100, 990, 900, 80, "999 L"))
    assert survey.left_out == []


def test_a_measurement_among_its_like_is_no_code(read):
    key = "demand.litres_per_day"
    assert rows_left_out(read(with_column(key, key, 93, 97, 101, 104, 999))) == [6]


@pytest.mark.parametrize("how", [{"missing": ["none"]}, {"recode": ["Use: 99=99"]}])
def test_a_true_99_can_be_kept(read, how):
    key = "demand.litres_per_day"
    survey = read(with_column(key, "Use", 99), f"{key}=Use", **how)
    assert households(survey)[0].litres_per_day == pytest.approx(99)


def test_missing_names_further_answers_and_every_topic_is_asked_again(read):
    survey = read(TITLES + "4,500,3\n9,555.0,later\n4,pata nahi,3", missing=["9,555", "Later"])
    assert [one.ask for one in survey.left_out] == [("people", "storage", "supply"), ("storage",)]
    assert all("not known" in one.problem.cause for one in survey.left_out)


def test_recode_gives_codes_their_meaning_and_an_unlisted_code_is_not_a_gap(read):
    text = with_column("supply", "Q3: supply", 1, "4.0", 3, 2, 9, "every 2 days")
    survey = read(text, "supply=Q3: supply", recode=["Q3: supply: 1=daily, 3=Mon, Thu, 4=weekly"])
    assert list(map(schedule, households(survey))) == [1, 7, "03", 2]
    assert rows_left_out(survey) == [5, 6]


def test_codes_that_a_title_explains_need_no_option(read):
    title = "How often? (1=daily, 2=twice a week, 3=weekly, 8=don't know)"
    survey = read(with_column("supply", title, 1, 2, 3, 8), f"supply={title}")
    assert (list(map(schedule, households(survey))), rows_left_out(survey)) == ([1, 3.5, 7], [5])


def test_codes_may_stand_for_litres_or_for_ticked_days(read):
    sizes = read(
        with_column("tank.litres", "tank.litres", 1, 2), recode=["tank.litres: 1=200, 2=1,000"]
    )
    assert [home.capacity for home in households(sizes)] == [200, 1000]
    days = read(with_column("supply", "supply_days", "1 4"), recode=["supply_days: 1=mon, 4=thu"])
    assert schedule(households(days)[0]) == "03"


@pytest.mark.parametrize(
    "option", ["1=daily", "supply: daily", "supply: 1=", "Nope: 1=daily", "supply: 1=2, 1=3"]
)
def test_a_recoding_that_cannot_be_used_is_refused(read, option):
    with pytest.raises(InputError, match="--recode"):
        read(TITLES + "4,500,1", recode=[option])
