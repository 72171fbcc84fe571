"""What one of scenarios, logs and surveys reads, the others read."""

import pytest

from tests.inputs.survey.surveys import BASE, households, table
from watertable import load_scenario
from watertable.cli import survey
from watertable.inputs.quantities.units import UNITS, spellings_of, unit_in
from watertable.inputs.quantities.words import LITRES_IN_WORD, in_english


@pytest.fixture
def both(write):
    """The household of a store and a supply, as a scenario and as a survey read them."""

    def read(store, supply):
        base = write("base.yaml", BASE)
        path = write("a.csv", table(["demand.people", "tank.litres", "supply"], [4, store, supply]))
        settings = ["demand.people=4", f"tank.litres={store}", f"supply={supply}"]
        [surveyed] = households(survey.read(path, base, (), survey.reading_options(), None))
        return load_scenario(base, overrides=settings).task.household, surveyed

    return read


@pytest.mark.parametrize(
    ("store", "litres"),
    {
        "500 lts": 500,
        "250 gallons": 946.352946,
        "3 tambos de 200": 600,
        "५०० लीटर": 500,
        "drums: 2 x 200 L": 400,
        "one thousand litres": 1000,
        "1 ccf": 2831.6846592,
    }.items(),
)
def test_a_volume(both, store, litres):
    assert [one.capacity for one in both(store, "daily")] == pytest.approx([litres] * 2)


@pytest.mark.parametrize(
    ("supply", "weekdays", "every_days"),
    [
        ("lunes y jueves", (0, 3), 1),
        ("daily except Sunday", (0, 1, 2, 3, 4, 5), 1),
        ("Martes y Sábado de 05:30 a 11:00 hrs", (1, 5), 1),
        ("Miércoles y Domingo de 14:00 a 20:00", (2, 6), 1),
        ("lundi et vendredi de 6h à 10h30", (0, 4), 1),
        ("Mon & Thu, 6:30am-9am", (0, 3), 1),
        ("cada 3 días", (), 3),
        ("fortnightly", (), 14),
        ("एक दिन छोड़कर", (), 2),
    ],
)
def test_a_supply(both, supply, weekdays, every_days):
    found = [(one.supply.weekdays, one.supply.every_days) for one in both("500", supply)]
    assert found == [(weekdays, every_days)] * 2


def test_each_spelling_has_one_size_in_a_logs_title_and_in_an_answer():
    for symbol, unit in UNITS.items():
        for spelling in spellings_of(symbol):
            in_a_title = UNITS[unit_in(f"use ({spelling})")].litres
            assert (in_a_title, LITRES_IN_WORD[in_english(spelling)]) == (unit.litres,) * 2


def test_a_scenario_says_which_gallon_it_takes_and_keeps_its_buckets(write):
    settings = ["demand.people=4", "tank.containers=50 gallon drum + 2 baldes de 10 L"]
    scenario = load_scenario(write("a.yaml", BASE), overrides=settings)
    assert [vessel.form for vessel in scenario.vessels] == [None, "bucket", "bucket"]
    assert any("US one" in note for note in scenario.notes)
