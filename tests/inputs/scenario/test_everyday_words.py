"""What a planner types before reading the manual is understood, or its mend is named."""

import pytest

from watertable.model.household import Backup, Saving


@pytest.mark.parametrize(
    ("typed", "vessels"),
    [
        ("2 pots of 20 litres", (20, 20)),
        ("1 tinaco 1100 L and 2 drums 200 L", (1100, 200, 200)),
        ("2 x 20 L", (20, 20)),
    ],
)
def test_vessels_by_name(home, typed, vessels):
    assert home("", f"tank.containers={typed}").containers == vessels


def test_a_language_with_its_country(home):
    assert home("language: Spanish (Mexico)").languages == ("es_MX",)


def test_a_price_in_dinars_as_people_write_them(home):
    prices = home("currency: JOD\nprices: {water: 0.60 JD/m3}").task.household.prices
    assert prices.water == pytest.approx(0.0006)


@pytest.mark.parametrize(
    ("setting", "mend"),
    [
        ("currency=Nepali rupees", "Did you mean NPR?"),
        ("currency=JD", "Did you mean JOD?"),
        ("currency=pesos", "MXN"),
        ("tank.containers=2 big pots", "3 x 200"),
        ("max_days=3 moons", "6 months"),
        ("max_days=2 years", "of days from 1 to 365"),
    ],
)
def test_the_mend_fits_the_key(fault, setting, mend):
    assert mend in fault("", setting).mend


def test_a_run_of_misses_is_counted_in_supplies(fault):
    problem = fault("supply: {days: mon wed fri, reliability: 80%, missed_in_a_row: 1 week}")
    assert "Count supplies" in problem.mend


def test_a_store_and_its_dry_days_in_a_new_users_words(home):
    typed = home(
        "currency: MXN\nsaving: {use: half}\n"
        "backup: {litres: 4 jerrycans of 20 L, price: 90 pesos, wait_days: same day}",
        "tank=a tinaco of 1100 L and two drums of 200 L",
        "tank.filled_by=float valves",
    )
    household = typed.task.household
    assert (typed.containers, typed.filled_by) == ((1100, 200, 200), "valve")
    assert (household.saving, household.backup) == (Saving(0.5), Backup(80, 90, 0))


def test_another_currencys_name_is_refused(fault):
    assert fault("backup: {litres: 80, price: 90 pesos}").key == "backup.price"


def test_a_bare_share_under_saving_could_be_what_is_saved_or_what_is_used(fault):
    assert "use: 60%" in fault("saving: 40%").mend
