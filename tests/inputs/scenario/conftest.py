import pytest

from watertable import InputError, load_scenario

PLAIN = """\
demand: {people: 4, litres_per_person: 30}
tank: {litres: 900}
enough_water: best
max_days: 10
"""


@pytest.fixture
def home(write):
    """A short scenario, with more lines after its four, and with --set values."""

    def load(more="", *overrides):
        return load_scenario(write("home.yaml", PLAIN + more), overrides=overrides)

    return load


@pytest.fixture
def fault(home):
    """The one problem of such a scenario."""

    def find(more="", *overrides):
        with pytest.raises(InputError) as caught:
            home(more, *overrides)
        (problem,) = caught.value.problems
        return problem

    return find
