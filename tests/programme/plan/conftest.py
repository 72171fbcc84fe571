import pytest

from benchmarks.homes import SURVEY_BASE


@pytest.fixture
def base(write):
    return write("base.yaml", SURVEY_BASE)


@pytest.fixture
def plan(cli, write, base):
    """Plan a survey, given as text, into plan/. It makes no PDF unless the options ask for one."""

    def run(survey, *options):
        path = write("survey.csv", survey)
        return cli("plan", path, "--base", base, "-j", 1, "--json", "--format", "html", *options)

    return run
