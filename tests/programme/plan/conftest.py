import pytest

from benchmarks.homes import SURVEY_BASE


@pytest.fixture
def base(write):
    return write("base.yaml", SURVEY_BASE)
