"""Kinds of store: their names, their order, their marks and their cleaning."""

import pytest

from watertable import InputError, load_scenario, load_scenarios

HOME = "demand: {people: 4, litres_per_person: 30, uncertainty: 0}\nenough_water: best\n"
SUMP_AND_ROOF = "tank.containers=2000 L sump + 500 L roof tank"


@pytest.fixture
def store(write):
    """A home with no tank and no max_days but those that are set."""
    return lambda *settings: load_scenario(write("a.yaml", HOME), overrides=settings)


def listed(scenario):
    return ", ".join(f"{vessel.litres:g} {vessel.kind}" for vessel in scenario.vessels)


@pytest.mark.parametrize(
    ("typed", "litres", "kind", "days", "filled_by"),
    [
        ("Overhead tank", 900, "roof", 180, "valve"),
        ("tinaco", 900, "roof", 180, "valve"),
        ("cistern", 900, "sump", 180, "valve"),
        ("plastic barrels", 900, "drum", 7, "hand"),
        ("jerry can", 900, "pot", 3, "hand"),
        ("garrafón", 900, "pot", 3, "hand"),
        ("by size", 59, "pot", 3, "hand"),
        ("by size", 60, "drum", 7, "hand"),
        ("by_size", 499, "drum", 7, "hand"),
        ("By size", 500, "roof", 180, "valve"),
    ],
)
def test_a_kind_brings_its_interval_and_its_filling(store, typed, litres, kind, days, filled_by):
    home = store(f"tank.litres={litres}", f"tank.kind={typed}")
    assert (listed(home), home.task.household.max_days) == (f"{litres} {kind}", days)
    assert (home.filled_by, home.task.plumbed) == (filled_by, filled_by == "valve")


@pytest.mark.parametrize(
    ("typed", "vessels"),
    [
        ("2000 L sump + 500 L roof tank", "500 roof, 2000 sump"),
        ("2 pots of 20 L + 1 drum of 50 L", "50 drum, 20 pot, 20 pot"),
        ("tinaco 1100 + 2 drums of 200", "1100 roof, 200 drum, 200 drum"),
        ("two 1000 L roof tanks", "1000 roof, 1000 roof"),
        ("2 x 1 m3 overhead tanks", "1000 roof, 1000 roof"),
        ("a drum of 50 litres and 2 clay pots of 15 L each", "50 drum, 15 pot, 15 pot"),
        ("[200 L barrel x 2, sump (3 kL)]", "3000 sump, 200 drum, 200 drum"),
        ("2000 sump plus one 500-litre tank", "500 roof, 2000 sump"),
        ("2x200L drums, 20", "200 drum, 200 drum, 20 pot"),
    ],
)
def test_named_vessels_stand_in_the_order_of_filling(store, typed, vessels):
    home = store(f"tank.containers={typed}")
    assert listed(home) == vessels
    assert home.containers == tuple(vessel.litres for vessel in home.vessels)


@pytest.mark.parametrize(
    "typed",
    [
        *("3 drums", "200 drums", "drums of 200 L", "20 drum", "sump", "two drums"),
        *("2 1000 L roof tanks", "-200 L drum"),
        *("500 L roof sump", "2 drums of 200 and 100 L lake", "2,000 L sump", "1.5 drums of 200"),
    ],
)
def test_named_vessels_in_doubt_are_refused(store, typed):
    with pytest.raises(InputError) as caught:
        store(f"tank.containers={typed}")
    assert [problem.key for problem in caught.value.problems] == ["tank.containers"]


def test_the_kind_is_for_vessels_that_name_none(store):
    home = store("tank.containers=2000 + 1 drum of 200 L", "tank.kind=sump")
    assert listed(home) == "2000 sump, 200 drum"


def test_marks_are_round_in_a_plumbed_tank_and_halves_in_a_drum(store):
    task = store(SUMP_AND_ROOF + " + 1 drum of 50 L").task
    assert task.marks == (*range(50, 500, 50), *range(500, 2501, 100), 2525, 2550)
    assert (task.lowest_fill, task.household.capacity) == (500, 2550)
    assert store("tank.containers=tinaco 1100 + 2 drums of 200").task.lowest_fill == 0


def test_one_named_tank_is_the_same_as_litres_and_a_kind(store):
    named = store("tank.containers=900 L roof tank", "tank.height_cm=110")
    plain = store("tank.litres=900", "tank.kind=roof", "tank.height_cm=110")
    assert (named.task, named.fingerprint) == (plain.task, plain.fingerprint)
    assert named.heights == ((0, 0), (900, 110))


def test_a_height_among_several_vessels_is_that_of_the_sump(store):
    home = store(SUMP_AND_ROOF, "tank.height_cm=150")
    assert ([vessel.height_cm for vessel in home.vessels], home.heights) == ([None, 150], ())
    assert home.fingerprint != store(SUMP_AND_ROOF).fingerprint
    with pytest.raises(InputError, match="differ in size"):
        store("tank.containers=tinaco 1100 + tinaco 450", "tank.height_cm=150")


@pytest.mark.parametrize(
    ("settings", "days"),
    [
        ("max_days=2 weeks", 14),
        ("max_days=6 months", 180),
        ("max_days=every three months", 90),
        ("max_days=twice a year", 180),
        ("max_days=1 year", 365),
        ("scrub_months=[jan, may, sep]", 120),
        ("tank.containers=2 pots of 20 L + 1 drum of 50 L", 7),
        ("tank.containers=9 pots of 20 L; supply=5 days", 5),
        ("tank.containers=9 pots of 20 L; scrub_day=sun", 7),
    ],
)
def test_the_time_between_scrubs(store, settings, days):
    assert store(SUMP_AND_ROOF, *settings.split("; ")).task.household.max_days == days


def test_scrub_months_must_keep_to_max_days(store):
    assert store(SUMP_AND_ROOF, "scrub_months=oct and apr").scrub_months == (4, 10)
    with pytest.raises(InputError, match="up to 10 months apart, but max_days is 180"):
        store(SUMP_AND_ROOF, "scrub_months=[apr, jun]", "max_days=6 months")
    monthly = store(SUMP_AND_ROOF, "scrub_months=[apr, oct]", "max_days=30")
    assert (monthly.scrub_months, "scrub_months is not used" in monthly.notes[0]) == ((), True)


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ("tank.kind=drum; max_days=8", "Mosquitoes"),
        ("tank.kind=pot; supply=10 days", "Mosquitoes"),
        ("tank.kind=drum; max_days=10; scrub_day=any", None),
        ("tank.kind=sump; max_days=3 weeks", "drained"),
        ("tank.kind=roof; scrub_day=sun", "drained"),
        ("tank.kind=roof; max_days=1 month", None),
        ("max_days=90", None),
    ],
)
def test_an_interval_that_does_not_suit_the_kind(store, settings, word):
    warnings = store("tank.litres=900", *settings.split("; ")).warnings
    assert [word in str(warning) for warning in warnings] == [True] * bool(word)


def test_a_large_store_without_a_kind_gets_a_note_that_passes_strict(store, cli):
    assert store("tank.litres=500", "max_days=7").notes == ()
    ran = cli("check", "a.yaml", "--strict", "--set", "tank.litres=501", "--set", "max_days=7")
    assert (ran.code, "Add tank.kind" in ran.err) == (0, True)


@pytest.mark.parametrize(
    ("named", "bare", "vessels"),
    [
        ("1 pot of 20 L + 1 drum of 200 L", "20 + 200", "20 pot, 200 drum"),
        ("1 drum of 200 L + 1 tinaco 1100 L", "200 + 1100", "200 None, 1100 None"),
    ],
)
def test_names_that_the_second_release_ignored_leave_its_table_alone(store, named, bare, vessels):
    old, plain = (
        store(f"tank.containers={typed}", "enough_water=95%", "max_days=14")
        for typed in (named, bare)
    )
    assert (old.task, old.fingerprint, old.warnings) == (plain.task, plain.fingerprint, ())
    assert (listed(old), "tank.kind: by size" in old.notes[-1]) == (vessels, True)
    best = store(f"tank.containers={named}", "max_days=14")
    assert (best.containers, best.warnings, len(best.notes)) == (old.containers[::-1], (), 1)
    new = store(f"tank.containers={named}", "enough_water=95%", "max_days=14", "tank.kind=by size")
    assert (new.vessels, len(new.warnings)) == (best.vessels, 1)


def test_kinds_vary_and_are_inherited(write):
    write("_base.yaml", HOME + "tank: {kind: by size, filled_by: by hand}")
    child = write("a.yaml", "extends: _base.yaml\nfor_each: {tank.litres: [40, 200, 900]}")
    found = [(home.task.household.max_days, home.filled_by) for home in load_scenarios(child)]
    assert found == [(3, "hand"), (7, "hand"), (180, "hand")]


@pytest.mark.parametrize(
    ("setting", "mend"),
    [
        ("tank.kind=tank", "pot, drum, roof"),
        ("tank.kind=sump and roof tank", "containers:"),
        ("tank.filled_by=gravity", "valve"),
    ],
)
def test_a_word_that_is_not_known(fault, setting, mend):
    assert mend in fault("", setting).mend
