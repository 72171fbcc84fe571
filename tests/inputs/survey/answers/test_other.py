"""Columns for the kind of store, the language, saving, backup and other keys."""

import pytest

from tests.inputs.survey.surveys import KEYS, households, table, warnings, with_column
from watertable.inputs.survey.form import STORE_CHOICES

KINDS = {label: name for name, label in STORE_CHOICES} | {
    "Overhead tank (Sintex)": "roof",
    "blue barrels": "drum",
    "tinaco": "roof",
    "under_ground_sump": "sump",
    "drums and pots": "drum",
    "ड्रम": "drum",
    "other": None,
    "no roof tank": None,
    "": None,
}


def test_the_kind_of_store_is_read_and_an_unknown_one_loses_no_home(read):
    survey = read(with_column("tank.kind", "Store", *KINDS), "tank.kind=Store")
    assert [home.scenario.vessels[0].kind for home in survey.homes] == list(KINDS.values())
    assert '"other" is not one kind of store' in warnings(survey)


def test_a_language_without_a_catalogue_gives_way_to_the_bases(read):
    text = with_column("language", "language", "Hindi", "Oromo", "Oromo, Tamil", "our own", "")
    survey = read(text, overrides=["language=sw"])
    assert [home.scenario.languages for home in survey.homes] == [
        (code,) for code in ("hi", "sw", "ta", "sw", "sw")
    ]
    assert [warning.place.line for warning in survey.warnings if warning.key] == [3, 4, 5]


def test_saving_and_backup_come_from_columns_and_a_home_may_have_neither(read):
    titles = [*KEYS, "Can cut to (%)", "Tanker (kL)", "backup.price"]
    text = table(titles, [4, 3000, 5, 60, 2, 900], [4, 3000, 5, "no", 0, ""])
    mappings = "saving.use=Can cut to (%)", "backup.litres=Tanker (kL)"
    first, second = households(read(text, *mappings, overrides=["saving.use=50%"]))
    assert (first.saving.use, first.backup.litres, first.backup.price) == (0.6, 2000, 900)
    assert (second.saving, second.backup) == (None, None)


def test_the_units_of_other_titles_count(read):
    titles = {
        "supply.reliability": "Reliability, percent",
        "max_days": "Cleaned every (weeks)",
        "prices.water": "Tariff (Rs/kL)",
    }
    text = table([*KEYS, *titles.values()], [4, 500, 2, 99, 2, 26])
    [home] = households(read(text, *(f"{key}={title}" for key, title in titles.items())))
    assert (home.supply.reliability, home.max_days) == (0.99, 14)
    assert home.prices.water == pytest.approx(0.026)
