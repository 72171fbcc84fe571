"""The keys for a home as it lives: its backup, its running tap and its own count of dry days."""

import pytest

from watertable import InputError, load_scenarios
from watertable.model.household import Backup, Reported

LOADS = "backup: {litres: 500, price: 300, wait_days: 2}\n"
CANS = "backup: {kind: cans, litres: 20, price: 5 per can}\n"


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("load", ["load", "Tanker", "buy a water truck", "pipa"]),
        ("cans", ["cans", "vendor", "jerry cans", "kiosk", "buy by the can"]),
        ("fetch", ["fetch", "handpump", "Hand pump", "neighbour's well", "cans from the borehole"]),
    ],
)
def test_kinds_of_backup_in_everyday_words(home, kind, words):
    found = [home(CANS, f"backup.kind={word}").task.household.backup.kind for word in words]
    assert found == [kind] * len(words)


def test_a_trip_needs_no_price(home):
    found = home("backup: {kind: fetch, litres: 2 x 20 L, minutes: 1 h 15, reliability: 90%}")
    assert found.task.household.backup == Backup(40, 0, kind="fetch", reliability=0.9, minutes=75)


@pytest.mark.parametrize(
    ("typed", "budget"),
    [
        ("200%", (None, 2)),
        ("0", (0, None)),
        ("Rs 500 a month", (500, None)),
        ("6000/year", (500, None)),
    ],
)
def test_a_budget_is_money_a_month_or_a_share(home, typed, budget):
    backup = home(LOADS, f"backup.budget={typed}").task.household.backup
    assert (backup.budget, backup.budget_share) == budget


@pytest.mark.parametrize(
    ("typed", "hours"),
    {"3": 3, "90 min": 1.5, "1:30": 1.5, "2 hrs a day": 2, "half an hour": 0.5, "24/7": 24}.items(),
)
def test_hours_of_running_water(home, typed, hours):
    assert home("", f"supply.hours={typed}").task.household.supply.hours == hours


@pytest.mark.parametrize(
    ("typed", "days"),
    {
        "0": 0,
        "never": 0,
        "3 to 10": 6.5,
        "Rarely (1-2 times)": 1.5,
        "more than 20": 24.5,
        "20+": 24,
        "every day": 28,
        "three days": 3,
    }.items(),
)
def test_a_band_of_dry_days_is_its_middle(home, typed, days):
    assert home("", f"reported.dry_days={typed}").task.reported == Reported(days, 28)


@pytest.mark.parametrize(
    ("more", "setting", "mend"),
    [
        (LOADS, "backup.budget=-5", "0 or more"),
        (LOADS, "backup.budget=plenty", "200%"),
        (LOADS, "backup.budget=90 pesos", "currency"),
        (LOADS, "backup.minutes=20", "backup.kind: fetch"),
        (LOADS, "backup.reliability=80", "80%"),
        (LOADS, "backup.kind=tanker or handpump", "fetch"),
        (CANS, "backup.wait_days=1", "Remove it"),
        (CANS, "backup.under=100", "Remove it"),
        (CANS, "backup.budget=100", "Remove it"),
        ("", "backup.budget=100", "Add backup.litres"),
        ("", "reported.dry_days=29", "reported.of_days"),
        ("reported: {of_days: 1 week}", "reported.dry_days=3 to 10", "reported.of_days"),
        ("", "reported.dry_days=-1", "0 or more"),
        ("", "reported.dry_days=10 to 3", "3 to 10"),
        ("", "reported.of_days=0", "from 1"),
        ("", "supply.hours=25", "90 min"),
        ("", "supply.hours=-2", "0 or more"),
        ("", "demand.at_tap=61%", "0.6"),
        ("saving: {use: 50%}", "saving.most_days=400", "365"),
    ],
)
def test_a_bad_value_names_its_key_and_its_mend(fault, more, setting, mend):
    problem = fault(more, setting)
    assert (problem.key, mend in problem.mend) == (setting.partition("=")[0], True)


def test_a_season_with_cans_drops_the_wait_of_the_years_loads(home, write):
    home(LOADS)
    text = f"extends: home.yaml\nseasons:\n  dry:\n    months: mar to may\n    {CANS}"
    backups = [one.task.household.backup for one in load_scenarios(write("a.yaml", text))]
    assert backups == [Backup(20, 5, kind="cans"), Backup(500, 300, 2)]


def test_a_tankers_litres_left_over_for_cans_draw_a_warning(home):
    assert "backup.litres" in str(home(LOADS, "backup.kind=cans").warnings[0])


def test_each_key_changes_the_sheet_code_unless_it_has_its_default(home):
    def code(*settings):
        return home(LOADS + "saving: {use: 50%}", *settings).fingerprint

    defaults = "backup.kind=load backup.reliability=1 saving.most_days=90 supply.hours=0"
    assert code(*defaults.split(), "demand.at_tap=0") == code()
    changes = [
        "backup.kind=cans",
        "backup.kind=fetch",
        "backup.budget=0",
        "backup.budget=0%",
        "backup.reliability=0.9",
        "saving.most_days=0",
        "supply.hours=2",
        "demand.at_tap=20%",
        "reported.dry_days=0",
    ]
    assert len({code(), *map(code, changes)}) == len(changes) + 1


def test_landmarks_are_the_boundaries_between_vessels(home):
    store = "tank.containers=2 drums of 200 L + 1000 L roof tank"
    assert (home("", store).task.landmarks, home().task.landmarks) == ((1000, 1200), ())


def test_one_count_of_dry_days_is_not_set_against_every_season(home, fault):
    text = "reported: {dry_days: 3}\nseasons: {dry: {months: mar to may, supply: 5}}"
    assert "--set season=" in fault(text).mend
    assert home(text, "season=dry").task.reported == Reported(3)


def test_a_spreadsheets_row_of_minutes_is_not_read_as_hours(home, write):
    home()
    path = write("a.csv", "extends,supply.hours\n,min\nhome.yaml,20\n")
    with pytest.raises(InputError, match="would not be applied"):
        load_scenarios(path)
