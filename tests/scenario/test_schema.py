import jsonschema
import pytest
import yaml

from tests.samples import CONFIGS, DRUM, ROOT
from watertable.scenario.keys import KEYS


@pytest.fixture
def validator(cli):
    schema = cli("schema").json
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize(
    "path",
    [*sorted(CONFIGS.glob("*.yaml")), ROOT / "templates" / "scenario.yaml"],
    ids=lambda p: p.name,
)
def test_shipped_files_are_valid(validator, path):
    assert list(validator.iter_errors(yaml.safe_load(path.read_bytes()))) == []


@pytest.mark.parametrize(("old", "new"), [("max_days: 7", "max_days: 400"), ("litres", "size")])
def test_mistakes_are_invalid(validator, old, new):
    assert not validator.is_valid(yaml.safe_load(DRUM.replace(old, new)))


def test_every_key_is_documented():
    text = (ROOT / "docs" / "scenarios.md").read_text(encoding="utf-8")
    assert [key for key in KEYS if f"`{key}`" not in text] == []
