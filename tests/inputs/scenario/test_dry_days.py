"""The keys of saving days and of a backup supply."""

import pytest

from tests.inputs.scenario.conftest import PLAIN
from watertable import load_scenarios
from watertable.model.household import Backup, Saving
from watertable.model.table import WHEN_EMPTY

BOTH = "saving: {use: 50%}\nbackup: {litres: 800, price: 400}\n"


def test_the_defaults(home):
    household = home(BOTH).task.household
    assert (household.saving, household.backup) == (Saving(0.5, 5), Backup(800, 400, 1))
    assert household.without_dry_day_options() == home().task.household


@pytest.mark.parametrize("price", ["₹400", "400 per load", "Rs 400/trip", "500/kL", "10/20L"])
def test_the_price_of_a_load(home, price):
    assert home(BOTH, f"backup.price={price}").task.household.backup.price == 400


@pytest.mark.parametrize(
    ("typed", "litres"), [("0.3 kL", 300), ("0", WHEN_EMPTY), ("when empty", WHEN_EMPTY)]
)
def test_a_fixed_order_line(home, typed, litres):
    assert home(BOTH, f"backup.under={typed}").task.household.backup.under == litres


def test_a_saving_price_needs_no_other_price(home):
    household = home(BOTH, "prices.saving=40/kL").task.household
    assert (household.saving.price, household.prices.are_given) == (0.04, False)


@pytest.mark.parametrize(
    "setting",
    [
        *("saving.use=100%", "saving.use=0", "saving.use=50", "saving.days_per_dry_day=0"),
        *("saving.under=901", "backup.under=901", "backup.under=-1", "backup.litres=0"),
        *("backup.wait_days=15", "backup.wait_days=1.5", "backup.wait_days=1 to 3"),
        *(
            "backup.price=-1",
            "backup.price=$20",
            "prices.saving=$1",
            "backup.price=",
            "backup.litres=",
        ),
    ],
)
def test_impossible_or_missing_figures(fault, setting):
    assert fault(BOTH, setting).key == setting.partition("=")[0]


@pytest.mark.parametrize("more", BOTH.splitlines())
def test_either_needs_a_tank(fault, more):
    problem = fault(more, "tank=", "enough_water=95%")
    assert (problem.key, more.partition(":")[0] in problem.mend) == ("tank.litres", True)


def test_a_fixed_line_must_be_a_mark_of_the_vessels(home, fault):
    drums = "tank.containers=5 drums of 200 L"
    assert fault(BOTH, drums, "saving.under=130").mend == "Use 100 or 200."
    assert home(BOTH, drums, "saving.under=100").task.household.saving.under == 100


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("tanker: {litres: 800, price: 400}", "Did you mean backup?"),
        ("rain: 800 mm", "Rain is not modelled"),
        ("supply: {rainwater: yes}", "Rain is not modelled"),
        ("supply: rain", "Rain is not modelled"),
        ("prices: {water: 7/kL then 26/kL}", "last litre"),
        ("saving: {under: 300}", "share of its water"),
    ],
)
def test_the_error_says_what_to_give(fault, more, words):
    assert words in str(fault(more))


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("backup.litres=900", None),
        ("backup.litres=901", "A load is 901 L, but only 900 L"),
        ("saving.use=49%", "only 14.7 L a person"),
        ("backup.price=0.5", "backup.price is 0.5"),
        ("backup.price=free", None),
    ],
)
def test_warnings(home, setting, words):
    warnings = home(BOTH + "prices: {water: 26/kL}", setting).warnings
    assert [words in str(warning) for warning in warnings] == [True] * bool(words)


def test_each_key_that_changes_the_table_or_the_lines_changes_the_code(home):
    changes = [
        *("notes=none", "saving=", "backup=", "saving.use=60%", "saving.days_per_dry_day=4"),
        *("saving.under=300", "backup.under=300", "backup.under=0", "prices.saving=0"),
        *("backup.litres=700", "backup.price=0", "backup.wait_days=0", "tank.kind=roof"),
        *("scrub_day=any", "scrub_day=sun", "tank.containers=2 drums of 450 L"),
        *("tank.containers=2 sumps of 450 L", "tank.containers=tinaco 450 + sump 450"),
    ]
    assert len({home(BOTH, change).fingerprint for change in changes}) == len(changes)


@pytest.mark.parametrize(
    "idle",
    [
        *("saving.days_per_dry_day=5", "backup.wait_days=1", "tank.filled_by=pump"),
        *("tank.kind=drum", "pamphlet.disinfection=2 spoons", "scrub_months=apr"),
    ],
)
def test_a_default_or_a_change_of_words_leaves_the_code(home, idle):
    assert home(BOTH, idle).fingerprint == home(BOTH).fingerprint
    assert home("", idle).fingerprint == home().fingerprint


def test_seasons_and_for_each_change_one_figure_of_the_backup(write):
    more = "seasons: {dry: {months: mar to may, backup: {price: 900}, saving: ~}}\n"
    path = write("a.yaml", PLAIN + BOTH + more + "for_each: {backup.wait_days: [0, 2]}")
    homes = [scenario.task.household for scenario in load_scenarios(path)]
    assert [(h.backup.wait_days, h.backup.price, bool(h.saving)) for h in homes] == [
        *((0, 900, False), (0, 400, True), (2, 900, False), (2, 400, True))
    ]


def test_a_spreadsheet_has_the_keys_and_keeps_its_owners_columns(write, cli):
    write("_base.yaml", PLAIN)
    path = write(
        "a.csv",
        "extends,Saving use,backup.litres,backup.price,pamphlet.disinfection,Kind,Price,Backup\n"
        '_base.yaml,60%,0.8 kL,400,"[1,000 mg] a bucket",rented,high,none\n',
    )
    ran = cli("check", path)
    assert (ran.code, ran.err.count("is no key")) == (0, 3)
    with pytest.warns(UserWarning, match="no key"):
        (scenario,) = load_scenarios(path)
    household = scenario.task.household
    assert (household.saving, household.backup) == (Saving(0.6), Backup(800, 400))
    assert scenario.disinfection == "[1,000 mg] a bucket"
