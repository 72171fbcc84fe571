from pathlib import Path

import pytest

from tests.inputs.survey.surveys import BASE
from watertable.cli import survey


@pytest.fixture
def base(write):
    return write("base.yaml", BASE)


@pytest.fixture
def read(base, write):
    """Read a survey, given as text or as a file, without planning it."""

    def reader(source, *columns, overrides=(), forced=(), **options):
        path = source if isinstance(source, Path) else write("survey.csv", source)
        how = survey.reading_options(columns=list(columns), **options)
        return survey.read(path, base, overrides, how, None, forced)

    return reader
