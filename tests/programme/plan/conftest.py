from pathlib import Path

import pytest

from benchmarks.homes import SURVEY_BASE
from watertable.programme.plan.survey.columns import mappings_from
from watertable.programme.plan.survey.homes import read_base
from watertable.programme.plan.survey.read import Asked, read_survey


@pytest.fixture
def base(write):
    return write("base.yaml", SURVEY_BASE)


@pytest.fixture
def read(base, write):
    """Read a survey, given as text or as a file, without planning it."""

    def survey(source, *columns):
        path = source if isinstance(source, Path) else write("survey.csv", source)
        return read_survey(path, read_base(base, ()), Asked(mappings_from(columns)), lambda _: None)

    return survey
