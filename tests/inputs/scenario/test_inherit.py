import pytest

from tests.samples import DRUM
from watertable import InputError, load_scenario, load_scenarios


def test_mappings_merge_and_a_childs_form_replaces_its_parents(write):
    write("bases/_drum.yaml", DRUM + "supply: {every_days: 2, reliability: 0.9}")
    child = "extends: ../bases/_drum.yaml\ndemand: {litres_per_day: 50}\n"
    child += "supply: {days: [mon]}\nprices: {flush: 1}"
    household = load_scenario(write("wards/east.yaml", child)).task.household
    assert (household.lam, household.litres_per_day) == (8, 50)
    assert (household.supply.gaps, household.supply.reliability) == ((7,), 0.9)
    assert (household.prices.flush, household.prices.water) == (1, 0.02)


def test_an_inherited_error_names_where_it_was_written(write):
    write("base.yaml", DRUM.replace("0.98", "2"))
    with pytest.raises(InputError, match=r"base\.yaml, line 12: discount"):
        load_scenario(write("child.yaml", "extends: base.yaml"))
    assert load_scenario("child.yaml", overrides=["gamma=0.5"]).task.household.discount == 0.5


def test_a_cycle_names_its_files(write):
    write("b.yaml", "extends: a.yaml")
    with pytest.raises(InputError, match=r"a\.yaml -> b\.yaml -> a\.yaml"):
        load_scenario(write("a.yaml", "extends: b.yaml"))


def test_for_each_gives_every_combination_its_own_stem(write):
    path = write("a.yaml", DRUM + "for_each:\n  tank.litres: [200, 500, 900]\n  max_days: [3, 7]")
    found = load_scenarios(path)
    pairs = [(s.task.household.capacity, s.task.household.max_days) for s in found]
    assert pairs == [(litres, days) for litres in (200, 500, 900) for days in (3, 7)]
    assert len({s.stem for s in found}) == len({s.fingerprint for s in found}) == 6
    with pytest.raises(InputError, match="holds 6 scenarios"):
        load_scenario(path)
    assert load_scenario(path, overrides=["tank.litres=500", "k=3"]).task == found[2].task


@pytest.mark.parametrize(
    ("override", "words"),
    [("tank.litres", "no ="), ("tank.liter=3x", "tank.litres"), ("max_days=0", "below the limit")],
)
def test_a_bad_override_is_named(write, override, words):
    with pytest.raises(InputError, match=words) as caught:
        load_scenario(write("a.yaml", DRUM), overrides=[override])
    assert override in str(caught.value)


def test_the_fingerprint_follows_the_figures_and_not_the_name(write):
    path = write("a.yaml", DRUM)
    assert load_scenario(path, overrides=["name=Other"]).fingerprint == "a9235eb1"  # on old prints
    assert load_scenario(path, overrides=["tank.height_cm=89"]).fingerprint != "a9235eb1"
