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


@pytest.mark.parametrize(("sign", "code"), [("JD", "JOD"), ("KSh", "KES"), ("₹", "INR")])
def test_a_sign_with_one_meaning_is_its_currency(home, sign, code):
    assert home(f"currency: {sign}").currency == code


@pytest.mark.parametrize(
    "typed",
    [
        *("Lunes y jueves", "lundi et jeudi", "segunda-feira e quinta-feira", "segunda, quinta"),
        *("Jumatatu na Alhamisi", "सोमवार और गुरुवार", "الاثنين والخميس"),
    ],
)
def test_weekdays_in_the_languages_of_the_sheets(home, typed):
    assert home("", f"supply.days={typed}").task.household.supply.weekdays == (0, 3)


def test_a_scrub_day_in_another_language(home):
    assert home("scrub_day: miercoles").task.household.scrub_day == 2


@pytest.mark.parametrize(
    ("language", "currency", "suggested"),
    [("Español", "MXN", ["es-MX"]), ("es-MX", "MXN", []), ("es", "COP", []), ("es", "USD", [])],
)
def test_a_note_suggests_the_country_whose_numbers_differ(home, language, currency, suggested):
    found = home(f"language: {language}\ncurrency: {currency}")
    notes = [note for note in found.notes if "language" in note]
    assert ([note.split()[-1].rstrip(".") for note in notes], found.warnings) == (suggested, ())


def test_guessed_use_without_an_uncertainty_gets_a_note_and_no_warning(home):
    def is_noted(*overrides):
        return any("demand.uncertainty" in note for note in home("", *overrides).notes)

    assert (is_noted(), home().warnings) == (True, ())
    assert not is_noted("demand.uncertainty=0")
    assert not is_noted("demand.litres_per_day=120")


def test_a_price_in_dinars_as_people_write_them(home):
    prices = home("currency: JOD\nprices: {water: 0.60 JD/m3}").task.household.prices
    assert prices.water == pytest.approx(0.0006)


@pytest.mark.parametrize(
    ("setting", "mend"),
    [
        ("currency=Nepali rupees", "Did you mean NPR?"),
        ("currency=R", "Did you mean ZAR?"),
        ("currency=Rs", "NPR"),
        ("tank.containers=1 tinaco 1,100 L", "drop the comma"),
        ("tank.filled_by=standpost", "supply.carried: yes"),
        ("tank.filled_by=hand pump", "supply.carried: yes"),
        ("supply.days=lunes-jueves", '"mon to thu"'),
        ("supply.days=y", "Use mon"),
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
