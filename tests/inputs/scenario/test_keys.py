"""Prices that may be left out, vessels, languages by name, and the sheet code."""

import pytest

from tests.inputs.scenario.conftest import PLAIN
from tests.samples import ROOT, SHIPPED
from watertable import InputError, load_scenario, load_scenarios

PRICED = "prices: {water: 0.4/m3, flush: 0.1/m3, cleaning: 2}\n"


def test_a_target_needs_no_prices(home):
    task = home().task
    assert (task.best, task.target, task.household.prices.are_given) == (True, None, False)
    assert home("", "enough_water=90%").task.target == 0.9


def test_a_missing_health_price_scales_with_the_others(home):
    dinars = home(PRICED).task.household.prices
    fils = home("prices: {water: 400/m3, flush: 100/m3, cleaning: 2000}").task.household.prices
    assert dinars.health_at(5) == pytest.approx(0.0005 / 8)
    assert fils.health_at(5) == pytest.approx(1000 * dinars.health_at(5))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "override", "key"),
    [
        ("", "enough_water=", "enough_water"),
        ("", "enough_water=most", "enough_water"),
        ("prices: {water: 0.1, shortage: 2}", "enough_water=", "prices.health"),
        ("prices: {water: 0.1, health: 0.1}", "enough_water=", "prices.shortage"),
        ("", "prices.fill=3", "prices.water"),
        (PRICED, "prices.fill=3/20L", "prices.fill"),
        (PRICED, "prices.fill=$3", "prices.fill"),
        ("", "tank=", "tank.litres"),
        ("", "demand.uncertainty=30", "demand.uncertainty"),
        ("", "demand.uncertainty=-5%", "demand.uncertainty"),
        ("", "language=Hindu", "language"),
    ],
)
def test_what_is_missing_or_impossible(fault, more, override, key):
    assert fault(more, override).key == key


@pytest.mark.parametrize(
    ("typed", "vessels"),
    [
        ("3 x 200", (200, 200, 200)),
        ("1100 + 2 x 200 L", (1100, 200, 200)),
        ("1.1 kL and 2\u00d7200L", (1100, 200, 200)),
        ("[1100, 2 x 200]", (1100, 200, 200)),
        ("200, 150", (200, 150)),
        ("200 L x 2", (200, 200)),
        ("12 x 5 L", (5,) * 12),
    ],
)
def test_containers(home, typed, vessels):
    scenario = home("", f"tank.containers={typed}")
    assert (scenario.containers, scenario.task.household.capacity) == (vessels, sum(vessels))


def test_levels_are_whole_and_half_vessels(home):
    assert home("", "tank.containers=500 + 2 x 25").task.marks == (250, 500, 512.5, 525, 537.5, 550)


@pytest.mark.parametrize(
    "typed",
    ["0 x 200", "2.5 x 200", "20 x 3", "200,150", "200 150", "2 x", "3 drums", "2 x 50 kg"],
)
def test_containers_in_doubt(fault, typed):
    assert fault("", f"tank.containers={typed}").key == "tank.containers"


@pytest.mark.parametrize("other", ["litres: 500", "height_cm: 90"])
def test_containers_clash_in_one_file_and_replace_a_parents_tank(write, other):
    with pytest.raises(InputError, match=r"cannot be used with tank\.containers"):
        load_scenario(write("a.yaml", PLAIN.replace("litres: 900", f"containers: 2 x 90, {other}")))
    write("_base.yaml", PLAIN.replace("900", "900, height_cm: 90"))
    child = load_scenario(write("b.yaml", "extends: _base.yaml\ntank: {containers: 2 x 90}"))
    assert (child.task.household.capacity, child.heights) == (180, ())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "codes"),
    [
        ("Hindi", "hi"),
        ("हिन्दी", "hi"),
        ("[ENGLISH, Kiswahili, ta]", "en sw ta"),
        ("Espanol and français", "es fr"),
        ("Hindi English", "hi en"),
        ("Haitian Creole, Deutsch", "ht de"),
        ("en hi", "en hi"),
    ],
)
def test_language_by_name(home, typed, codes):
    assert home(f"language: {typed}").languages == tuple(codes.split())


def test_each_key_that_changes_the_advice_changes_the_code(home):
    base = PRICED + "supply: {reliability: 0.8}"
    changes = [
        "notes=none",
        "supply.every_days=3",
        "supply.every_days=2 to 4",
        "supply.every_days=1 to 5",
        "supply.gaps={2: 1, 3: 5}",
        "supply.gaps={2: 1, 3: 6}",
        "supply.missed_in_a_row=3",
        "demand.uncertainty=0.2",
        "prices.fill=1",
        "prices.health=[0.0000625]",
        "prices=",
        "enough_water=0.9",
        "scrub_day=mon",
        "scrub_day=tue",
        "tank.containers=2 x 450",
        "tank.containers=3 x 300",
    ]
    assert len({home(base, change).fingerprint for change in changes}) == len(changes)


@pytest.mark.parametrize(
    "idle",
    [
        "demand.uncertainty=0",
        "prices.fill=0",
        "supply.carried=yes",
        "supply.every_days=4 to 4",
        "supply.missed_in_a_row=1.25",
        "scrub_day=any",
    ],
)
def test_a_key_that_changes_no_advice_leaves_the_code(home, idle):
    base = PRICED + "supply: {every_days: 4, reliability: 0.8}"
    assert home(base, idle).fingerprint == home(base).fingerprint


def doubts_health(scenario):
    return any("prices.health" in str(warning) for warning in scenario.warnings)


@pytest.mark.parametrize(
    ("prices", "doubted"),
    [
        ("water: 0.4/m3, cleaning: 2, health: 0.003", True),
        ("water: 400/m3, cleaning: 2000, health: 3", True),
        ("water: 0, cleaning: 2, health: 0.003", True),
        ("water: 0.4/m3, health: [0, 0.003]", True),
        ("water: 6000/m3, cleaning: 50000, health: 0.003", True),
        ("water: 0.4/m3, cleaning: 2, health: 0.00005", False),
        ("water: 0.4/m3, health: [0, 0, 0, 1]", False),
        ("water: 0.4/m3, health: 0", False),
        ("water: 0.4/m3, cleaning: 2", False),
    ],
)
def test_a_health_price_out_of_scale(home, cli, prices, doubted):
    assert doubts_health(home(f"currency: JOD\nprices: {{{prices}}}")) == doubted
    assert cli("check", "home.yaml", "--strict").code == int(doubted)


def test_no_example_has_its_health_price_doubted():
    folders = (SHIPPED, ROOT / "tests" / "release" / "stored")
    files = [path for folder in folders for path in folder.rglob("[!_]*.yaml")]
    assert len(files) > 9
    assert [path for path in files if any(map(doubts_health, load_scenarios(path)))] == []
