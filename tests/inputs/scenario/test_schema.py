import jsonschema
import pytest
import yaml

from tests.samples import DRUM, ROOT, SHIPPED
from watertable import load_scenarios
from watertable.inputs.scenario.keys import KEYS


@pytest.fixture
def validator(cli):
    schema = cli("schema").json
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [*sorted(SHIPPED.glob("*.yaml")), ROOT / "templates" / "scenario.yaml"],
    ids=lambda p: p.name,
)
def test_shipped_files_are_valid(validator, path):
    assert list(validator.iter_errors(yaml.safe_load(path.read_bytes()))) == []


@pytest.mark.parametrize(("old", "new"), [("max_days: 7", "max_days: 400"), ("litres", "size")])
def test_mistakes_are_invalid(validator, old, new):
    assert not validator.is_valid(yaml.safe_load(DRUM.replace(old, new)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "typed",
    [
        "tank:",
        "tank: {height_cm: ~}",
        "pamphlet: {paper: ~}\ncurrency:\nlanguage: ~\nseasons:\nfor_each:",
        "tank.litres: 300",
        "for_each: {tank.height_cm: [80, ~], supply: [daily, {days: [mon]}], k: [7, 8]}",
        "for_each: {tank: {litres: [300, 400]}}",
        "supply: {every_days: 2 to 3, reliability: 80%, missed_in_a_row: 2, carried: yes}",
        "supply: {gaps: {'2': 3, '3': 1}}",
        "supply: Mon/Thu\nscrub_day: any\nenough_water: best",
        "tank: {containers: [100, 2 x 50]}\nprices: {fill: 2}\ndemand: {uncertainty: 30%}",
        "tank: {kind: roof, filled_by: pump}\nmax_days: 6 months\nscrub_months: [apr, 10]",
        "saving: {use: 0.5, under: 50 L}\nbackup: {litres: 100, price: 9/kL, under: empty}",
        "seasons: {dry: {months: mar to jun, supply: {every_days: 3}, tank.litres: 250}}",
    ],
)
def test_what_loads_is_valid(validator, write, typed):
    write("_drum.yaml", DRUM)
    text = f"extends: _drum.yaml\n{typed}"
    assert load_scenarios(write("a.yaml", text))
    assert list(validator.iter_errors(yaml.safe_load(text))) == []


@pytest.mark.parametrize(
    "typed", ["seasons: {dry: {tank: {size: 1}}}", "for_each: {max_days: [0]}", "tank: 5"]
)
def test_mistakes_within_are_invalid(validator, typed):
    assert not validator.is_valid(yaml.safe_load(typed))


def test_every_key_is_documented():
    text = (ROOT / "docs" / "scenarios.md").read_text(encoding="utf-8")
    assert [key for key in KEYS if f"`{key}`" not in text] == []
